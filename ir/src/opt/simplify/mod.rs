//! Constant folding, algebraic simplification and global value numbering, in one walk down the dominator tree.
//!
//! ```text
//! x = add a, 0      y = mul a, b
//! y = mul x, b  →   z = y
//! z = mul b, a
//! ```

mod floats;
mod integers;
mod objects;
mod truths;

use cranelift_entity::SecondaryMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Context;
use super::edit::{Aliases, Cursor};
use crate::analysis::{Cfg, Dominators, Visit};
use crate::interval::Interval;
use crate::ssa::{Block, Class, Function, Inst, IntOp, Op, Terminator, Value, Values};

/// Whether a value may be used far from where it was computed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    /// The interpreter does best when each result is used at once.
    None,
    /// Equal computations are made once, and constants move to the entry.
    Global,
}

/// A simpler form of an instruction. A rule may also emit instructions for it to use.
enum Simpler {
    Value(Value),
    Op(Op, Values),
    Nothing,
}

impl Simpler {
    fn op(op: Op, arguments: &[Value]) -> Option<Self> {
        Some(Self::Op(op, arguments.into()))
    }

    fn word(word: i64) -> Option<Self> {
        Self::op(Op::Word(word), &[])
    }
}

/// Says whether any edge was removed, which may let another run find more.
pub fn run(function: &mut Function, context: &mut Context, sharing: Sharing) -> bool {
    let cfg = Cfg::new(function);
    let capacity = if sharing == Sharing::Global { function.size_of(cfg.order().iter().copied()) } else { 0 };
    let mut pass = Simplifier {
        context,
        sharing,
        aliases: Aliases::sized_for(function),
        known: FxHashMap::with_capacity_and_hasher(capacity, FxBuildHasher),
        learnt: Vec::with_capacity(capacity),
        constants: Vec::new(),
        reached: function.block_map(),
    };
    pass.reached[function.entry()] = true;
    let mut scopes = Vec::new();
    let mut pruned = false;
    for visit in Dominators::new(&cfg).walk() {
        let Visit::Enter(block) = visit else {
            for key in pass.learnt.drain(scopes.pop().unwrap_or(0)..) {
                pass.known.remove(&key);
            }
            continue;
        };
        scopes.push(pass.learnt.len());
        if pass.reached[block] {
            pass.parameters(function, &cfg, block);
            pass.instructions(function, block);
            pruned |= pass.terminator(function, block);
        }
    }
    let entry = function.entry();
    function.blocks[entry].insts.splice(..0, pass.constants);
    pruned
}

struct Simplifier<'a, 'b> {
    context: &'a mut Context<'b>,
    sharing: Sharing,
    aliases: Aliases,
    known: FxHashMap<(Op, Values), Inst>,
    /// The keys of `known` that hold only below some block, oldest first.
    learnt: Vec<(Op, Values)>,
    constants: Vec<Inst>,
    reached: SecondaryMap<Block, bool>,
}

impl Simplifier<'_, '_> {
    /// Replaces parameters that have one value now that some edges are gone, so that a chain of tests folds in one walk.
    fn parameters(&mut self, function: &Function, cfg: &Cfg, block: Block) {
        if cfg.is_loop_header(block) {
            return;
        }
        for (position, &parameter) in function.blocks[block].parameters.iter().enumerate() {
            let reached = cfg.predecessors(block).iter().filter(|incoming| self.reached[incoming.block]);
            // Only a switch is sure to have kept its edges in place.
            let edges = reached.flat_map(|incoming| match &function.blocks[incoming.block].terminator {
                Terminator::Switch(_, edges) => &edges[incoming.edge..=incoming.edge],
                terminator => terminator.edges(),
            });
            let mut given = edges.filter(|edge| edge.target == block).map(|edge| edge.arguments[position]);
            if let Some(first) = given.next()
                && given.all(|value| value == first)
            {
                self.aliases.set(parameter, first);
            }
        }
    }

    fn instructions(&mut self, function: &mut Function, block: Block) {
        let mut pending = std::mem::take(&mut function.blocks[block].insts);
        let mut done = Vec::with_capacity(pending.len());
        pending.reverse();
        while let Some(inst) = pending.pop() {
            self.aliases.resolve_arguments(function, inst);
            match self.simpler(function, block, inst) {
                Some(Simpler::Value(value)) => self.aliases.set(function.insts[inst].results[0], value),
                Some(Simpler::Op(op, arguments)) => {
                    function.rewrite(inst, op, &arguments);
                    pending.push(inst);
                }
                Some(Simpler::Nothing) => {}
                None if self.share(function, inst) => {}
                None => done.push(inst),
            }
            while let Some(added) = function.blocks[block].insts.pop() {
                pending.push(added);
            }
        }
        function.blocks[block].insts = done;
    }

    fn simpler(&self, function: &mut Function, block: Block, inst: Inst) -> Option<Simpler> {
        let data = &function.insts[inst];
        let (a, b) = (data.arguments.first().copied(), data.arguments.get(1).copied());
        let at = &mut Cursor { block, origin: data.origin, function };
        match at.function.insts[inst].op {
            Op::Word(_) | Op::Float(_) | Op::New { .. } => None,
            Op::Int(op) => integers::arithmetic(at, op, a?, b?),
            Op::Index => integers::index(at, a?, b?),
            Op::Compare(condition) => truths::comparison(at, condition, a?, b?),
            Op::Guard(condition, fault) => truths::guard(at, condition, fault, a?, b?),
            Op::Select => truths::select(at, a?, b?, at.function.insts[inst].arguments[2]),
            Op::FloatBinary(op) => floats::binary(at, op, a?, b?),
            Op::FloatUnary(op) => floats::unary(at.function, op, a?),
            Op::IntToFloat | Op::FloatToInt | Op::FloatToBits | Op::BitsToFloat => {
                floats::conversion(at.function, inst)
            }
            Op::Builtin(crate::builtin::Builtin::IntPower) => integers::power(at, a?, b?),
            _ => objects::simpler(at.function, self.context, inst),
        }
    }

    /// Says whether the instruction can leave its block, being a repeat or a constant.
    fn share(&mut self, function: &mut Function, inst: Inst) -> bool {
        let data = &function.insts[inst];
        if self.sharing == Sharing::None || !self.context.effects.is_repeatable(&data.op) {
            return false;
        }
        let mut key = (data.op.clone(), Values::from_slice(&data.arguments));
        if matches!(data.op, Op::Int(op) if op.commutes()) {
            key.1.sort_unstable();
        }
        if let Some(&first) = self.known.get(&key) {
            let results = data.results.iter().zip(&function.insts[first].results);
            results.for_each(|(&repeat, &result)| self.aliases.set(repeat, result));
            return true;
        }
        let is_constant = data.op.is_constant();
        if is_constant {
            // Its range was only promised where it was.
            function.values[data.results[0]].range = Interval::FULL;
            self.constants.push(inst);
        } else {
            self.learnt.push((key.0.clone(), Values::from_slice(&key.1)));
        }
        self.known.insert(key, inst);
        is_constant
    }

    /// Says whether edges were removed.
    fn terminator(&mut self, function: &mut Function, block: Block) -> bool {
        let mut terminator = std::mem::replace(&mut function.blocks[block].terminator, Terminator::Unreachable);
        terminator.map_uses(|value| self.aliases.resolve(value));
        if let Terminator::Branch(truth, edges) = &mut terminator
            && let Some((opposite, 1)) = function.with_constant(IntOp::Xor, *truth)
            && truths::is_truth(function, opposite)
        {
            *truth = opposite;
            edges.reverse();
        }
        let taken = match terminator {
            Terminator::Branch(value, _) | Terminator::Switch(value, _) => function.constant_word(value),
            _ => None,
        };
        if let Some(word) = taken {
            terminator = Terminator::Jump(terminator.edges()[terminator.edge_for(word)].clone());
        }
        if let Terminator::Branch(truth, edges) = &mut terminator {
            // Each edge knows the truth that chose it, and its opposite.
            let opposite = function.word_comparison(*truth).map(|(condition, a, b)| (condition.negated(), a, b));
            for (edge, word) in edges.iter_mut().zip([1, 0]) {
                for argument in &mut edge.arguments {
                    let is_opposite = opposite.is_some() && function.word_comparison(*argument) == opposite;
                    if argument != truth && !is_opposite {
                        continue;
                    }
                    let inst = function.add_inst(
                        Op::Word(word ^ i64::from(is_opposite)),
                        &[],
                        &[Class::Word],
                        function.blocks[block].terminator_origin,
                    );
                    if !self.share(function, inst) {
                        function.blocks[block].insts.insert(0, inst);
                    }
                    *argument = self.aliases.resolve(function.insts[inst].results[0]);
                }
            }
        }
        terminator.edges().iter().for_each(|edge| self.reached[edge.target] = true);
        function.blocks[block].terminator = terminator;
        taken.is_some()
    }
}
