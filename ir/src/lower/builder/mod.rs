//! Builds a function's blocks and instructions, folding what is constant as it goes.
//!
//! Code after a jump or return is built like any other, into a block that nothing reaches. No edge leaves such a block,
//! so callers never have to ask whether they are in one.

pub mod locals;
mod scratch;

use counterpoint_frontend::source::Span;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::lower::builder::locals::Locals;
use crate::ssa::{
    Access, Block, Class, Condition, Edge, Fault, FuncId, Function, Inst, IntOp, LoopId, Op, Origin, OriginData,
    Terminator, Value, Values,
};

pub struct Builder {
    function: Function,
    /// The source of what is built next.
    pub source: OriginData,
    current: Block,
    /// For each block, the edges that lead to it: their source and position.
    predecessors: SecondaryMap<Block, Vec<(Block, usize)>>,
    locals: Locals,
    constants: FxHashMap<Op, Value>,
    /// Constants go to the head of the entry block, where they dominate everything.
    prologue: Vec<Inst>,
    /// For a value picked from constants, the truth value that stands for each.
    choices: FxHashMap<Value, Vec<(Value, i64)>>,
    is_scratch: bool,
}

/// Paths that are to meet, each with its values.
#[derive(Default)]
pub struct Merge(Vec<(Block, Values)>);

impl Builder {
    pub fn new(id: FuncId, span: Span) -> Self {
        let mut function = Function { span, ..Function::default() };
        let source = OriginData { span, function: id, within: None, caller: None };
        let origin = function.origins.push(source);
        let current = function.add_block(origin);
        Self {
            function,
            source,
            current,
            predecessors: SecondaryMap::new(),
            locals: Locals::default(),
            constants: FxHashMap::default(),
            prologue: Vec::new(),
            choices: FxHashMap::default(),
            is_scratch: false,
        }
    }

    /// A builder for code that never runs, and is only read for the constants that it would make.
    pub fn scratch(&self) -> Self {
        Self { is_scratch: true, ..Self::new(self.source.function, self.source.span) }
    }

    pub fn is_scratch(&self) -> bool {
        self.is_scratch
    }

    pub fn finish(mut self) -> Function {
        let entry = self.function.entry();
        self.function.blocks[entry].insts.splice(0..0, self.prologue);
        self.function
    }

    pub fn parameter(&mut self, class: Class) -> Value {
        self.function.add_parameter(self.function.entry(), class)
    }

    pub fn class(&self, value: Value) -> Class {
        self.function.class(value)
    }

    pub fn definition(&self, value: Value) -> Option<(&Op, &[Value])> {
        self.function.definition(value).map(|inst| (&inst.op, &inst.arguments[..]))
    }

    pub fn known(&self, value: Value) -> Option<i64> {
        self.function.constant_word(value)
    }

    pub fn ranged(&mut self, value: Value, range: Interval) -> Value {
        self.function.values[value].range = range;
        value
    }

    fn origin(&mut self) -> Origin {
        match self.function.origins.last() {
            Some((origin, source)) if *source == self.source => origin,
            _ => self.function.origins.push(self.source),
        }
    }

    pub fn emit(&mut self, op: Op, arguments: &[Value], results: &[Class]) -> Values {
        let origin = self.origin();
        let inst = self.function.add_inst(op, arguments, results, origin);
        self.function.blocks[self.current].insts.push(inst);
        let results = self.function.insts[inst].results.clone();
        if matches!(self.function.insts[inst].op, Op::New { .. }) {
            self.ranged(results[0], Interval::OBJECT);
        }
        results
    }

    pub fn word_op(&mut self, op: Op, arguments: &[Value]) -> Value {
        self.emit(op, arguments, &[Class::Word])[0]
    }

    pub fn float_op(&mut self, op: Op, arguments: &[Value]) -> Value {
        self.emit(op, arguments, &[Class::Float])[0]
    }

    pub fn constant(&mut self, op: Op) -> Value {
        if let Some(&value) = self.constants.get(&op) {
            return value;
        }
        let class = if matches!(op, Op::Float(_)) { Class::Float } else { Class::Word };
        let origin = self.function.blocks[self.function.entry()].terminator_origin;
        let inst = self.function.add_inst(op.clone(), &[], &[class], origin);
        self.prologue.push(inst);
        let value = self.function.insts[inst].results[0];
        self.constants.insert(op, value);
        value
    }

    pub fn word(&mut self, word: i64) -> Value {
        self.constant(Op::Word(word))
    }

    pub fn truth(&mut self, truth: bool) -> Value {
        self.word(truth.into())
    }

    pub fn zero(&mut self, class: Class) -> Value {
        self.constant(if class == Class::Float { Op::Float(0) } else { Op::Word(0) })
    }

    /// The same bits, in a register of the given class.
    pub fn reinterpret(&mut self, value: Value, class: Class) -> Value {
        match self.definition(value) {
            _ if self.class(value) == class => value,
            Some((&Op::Float(bits), _)) => self.word(bits.cast_signed()),
            Some((&Op::Word(bits), _)) => self.constant(Op::Float(bits.cast_unsigned())),
            _ if class == Class::Float => self.float_op(Op::BitsToFloat, &[value]),
            _ => self.word_op(Op::FloatToBits, &[value]),
        }
    }

    pub fn int(&mut self, op: IntOp, a: Value, b: Value) -> Value {
        match (op, self.known(a), self.known(b)) {
            (IntOp::Add | IntOp::Sub | IntOp::Xor, _, Some(0)) => a,
            (IntOp::Add, Some(a), Some(b)) => self.word(a.wrapping_add(b)),
            _ => self.word_op(Op::Int(op), &[a, b]),
        }
    }

    pub fn int_by(&mut self, op: IntOp, a: Value, b: i64) -> Value {
        let b = self.word(b);
        self.int(op, a, b)
    }

    pub fn compare(&mut self, condition: Condition, a: Value, b: Value) -> Value {
        match (condition, self.known(a), self.known(b)) {
            (_, Some(a), Some(b)) => self.truth(condition.holds_for_words(a, b)),
            (Condition::Eq, _, Some(word)) if self.choices.contains_key(&a) => {
                let choices = self.choices[&a].iter().filter(|choice| choice.1 == word);
                let truths: Vec<_> = choices.map(|choice| choice.0).collect();
                self.any(truths)
            }
            _ => self.word_op(Op::Compare(condition), &[a, b]),
        }
    }

    pub fn compare_with(&mut self, condition: Condition, a: Value, b: i64) -> Value {
        let b = self.word(b);
        self.compare(condition, a, b)
    }

    pub fn within(&mut self, value: Value, range: Interval) -> Value {
        match range {
            Interval { low, high } if low == high => self.compare_with(Condition::Eq, value, low),
            Interval { low: i64::MIN, high } => self.compare_with(Condition::Le, value, high),
            Interval { low, high: i64::MAX } => self.compare_with(Condition::Ge, value, low),
            Interval { low, high } => {
                let distance = self.int_by(IntOp::Sub, value, low);
                self.compare_with(Condition::BelowOrEq, distance, high.wrapping_sub(low))
            }
        }
    }

    pub fn not(&mut self, truth: Value) -> Value {
        match self.definition(truth) {
            Some((&Op::Compare(condition), &[a, b]))
                if self.class(a) == Class::Word || matches!(condition, Condition::Eq | Condition::Ne) =>
            {
                self.compare(condition.negated(), a, b)
            }
            _ => self.compare_with(Condition::Eq, truth, 0),
        }
    }

    pub fn any(&mut self, truths: impl IntoIterator<Item = Value>) -> Value {
        self.combine(IntOp::Or, false, truths)
    }

    pub fn all(&mut self, truths: impl IntoIterator<Item = Value>) -> Value {
        self.combine(IntOp::And, true, truths)
    }

    fn combine(&mut self, op: IntOp, neutral: bool, truths: impl IntoIterator<Item = Value>) -> Value {
        let (neutral, decisive) = (self.truth(neutral), self.truth(!neutral));
        truths.into_iter().fold(neutral, |so_far, truth| match (so_far, truth) {
            _ if so_far == decisive || truth == neutral => so_far,
            _ if so_far == neutral || truth == decisive => truth,
            _ => self.int(op, so_far, truth),
        })
    }

    pub fn select(&mut self, truth: Value, a: Value, b: Value) -> Value {
        match (self.known(truth), self.known(a), self.known(b)) {
            (Some(0), ..) => b,
            (Some(_), ..) => a,
            _ if a == b => a,
            (_, Some(1), Some(0)) => truth,
            (_, Some(0), Some(1)) => self.not(truth),
            _ => self.emit(Op::Select, &[truth, a, b], &[self.class(a)])[0],
        }
    }

    /// The constant whose truth value holds; exactly one does. Comparing the result with a constant gives that truth
    /// value back, which is what turns `shape.kind == .CIRCLE` into a test of the union's own tag.
    pub fn choose(&mut self, choices: Vec<(Value, i64)>) -> Value {
        let mut chosen = self.word(choices.last().map_or(0, |choice| choice.1));
        for &(truth, word) in choices.iter().rev().skip(1) {
            let word = self.word(word);
            chosen = self.select(truth, word, chosen);
        }
        if matches!(self.definition(chosen), Some((Op::Select, _))) {
            self.choices.insert(chosen, choices);
        }
        chosen
    }

    pub fn guard(&mut self, truth: Value, fault: Fault) {
        match self.definition(truth) {
            Some((Op::Word(1), _)) => {}
            Some((&Op::Compare(condition), &[a, b])) => _ = self.emit(Op::Guard(condition, fault), &[a, b], &[]),
            _ => {
                let zero = self.word(0);
                self.emit(Op::Guard(Condition::Ne, fault), &[truth, zero], &[]);
            }
        }
    }

    pub fn load(&mut self, access: Access, base: Value, range: Interval) -> Value {
        let value = self.emit(Op::Load(access), &[base], &[access.storage.class()])[0];
        self.ranged(value, range)
    }

    pub fn store(&mut self, access: Access, base: Value, value: Value) {
        self.emit(Op::Store(access), &[base, value], &[]);
    }

    /// Calls a built-in; one without a result gives zero.
    pub fn builtin(&mut self, builtin: Builtin, arguments: &[Value]) -> Value {
        let results = self.emit(Op::Builtin(builtin), arguments, builtin.result().as_slice());
        results.first().copied().unwrap_or_else(|| self.word(0))
    }

    pub fn block(&mut self) -> Block {
        let origin = self.origin();
        self.function.add_block(origin)
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.block();
        self.function.blocks[block].cold = true;
        block
    }

    /// Goes on in a block to which all edges have been made.
    pub fn enter(&mut self, block: Block) {
        self.locals.start(block, &self.predecessors[block]);
        self.current = block;
    }

    pub fn is_reachable(&self) -> bool {
        self.current == self.function.entry() || !self.predecessors[self.current].is_empty()
    }

    pub fn terminate(&mut self, terminator: Terminator) {
        if self.is_reachable() {
            for (position, edge) in terminator.edges().iter().enumerate() {
                self.predecessors[edge.target].push((self.current, position));
            }
            let origin = self.origin();
            let block = &mut self.function.blocks[self.current];
            (block.terminator, block.terminator_origin) = (terminator, origin);
            self.current = self.block();
        }
    }

    pub fn jump(&mut self, target: Block) {
        self.terminate(Terminator::Jump(Edge::to(target)));
    }

    pub fn branch(&mut self, truth: Value, yes: Block, no: Block) {
        match self.known(truth) {
            Some(word) => self.jump(if word == 0 { no } else { yes }),
            None => self.terminate(Terminator::Branch(truth, [Edge::to(yes), Edge::to(no)])),
        }
    }

    /// Goes on where the truth value holds, and leaves for `otherwise` where it does not.
    pub fn proceed_if(&mut self, truth: Value, otherwise: Block) {
        if self.known(truth) != Some(1) {
            let next = self.block();
            self.branch(truth, next, otherwise);
            self.enter(next);
        }
    }

    /// As `proceed_if`, giving a new block for the other path.
    pub fn split(&mut self, truth: Value) -> Block {
        let otherwise = self.block();
        self.proceed_if(truth, otherwise);
        otherwise
    }

    /// Gives a block for each position; the last also takes any other word.
    pub fn switch(&mut self, position: Value, count: usize) -> Vec<Block> {
        let blocks: Vec<_> = (0..count).map(|_| self.block()).collect();
        match self.known(position) {
            Some(known) => self.jump(blocks[usize::try_from(known).unwrap_or(count).min(count - 1)]),
            None => self.terminate(Terminator::Switch(position, blocks.iter().copied().map(Edge::to).collect())),
        }
        blocks
    }

    /// Starts a loop, whose header stays open to back edges until [`Builder::close_loop`].
    pub fn open_loop(&mut self, id: LoopId) -> Block {
        let header = self.block();
        self.function.blocks[header].header_of = Some(id);
        self.jump(header);
        self.locals.open(header);
        self.enter(header);
        header
    }

    /// Ends the current path at a merge.
    pub fn arrive(&mut self, merge: &mut Merge, values: Values) {
        if self.is_reachable() {
            merge.0.push((self.current, values));
            self.current = self.block();
        }
    }

    /// Goes on where the paths meet, with their values; `None` if none arrived.
    pub fn merge(&mut self, Merge(mut arrivals): Merge) -> Option<Values> {
        if arrivals.len() <= 1 {
            let (block, values) = arrivals.pop()?;
            self.enter(block);
            return Some(values);
        }
        let target = self.block();
        let mut merged = arrivals[0].1.clone();
        let differing: Vec<_> =
            (0..merged.len()).filter(|&at| arrivals.iter().any(|path| path.1[at] != merged[at])).collect();
        for &at in &differing {
            merged[at] = self.function.add_parameter(target, self.class(merged[at]));
        }
        for (block, values) in arrivals {
            self.enter(block);
            self.terminate(Terminator::Jump(Edge {
                target,
                arguments: differing.iter().map(|&at| values[at]).collect(),
            }));
        }
        self.enter(target);
        Some(merged)
    }
}
