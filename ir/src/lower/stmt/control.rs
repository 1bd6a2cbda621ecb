//! Blocks, branches and loops. Conditions become jumps (short-circuit evaluation), and every loop tests at its head.
//!
//! ```text
//! if a && b then x else y       if !a goto else; if !b goto else; x; goto done; else: y; done:
//! for i from a to b do body     i = a; while i < b do { body; i += 1 }
//! for x of list do body         i = 0; while i < list.count do { x = list.[i]; body; i += 1 }
//! for e of table do body        c = 0; while (c = next(table, c)) != 0 do { e = entry(table, c); body }
//! ```

use counterpoint_frontend::hir::{Arm, BinaryOp, ExprId, ExprKind, FunctionId, UnaryOp, VariableId};
use counterpoint_frontend::types::{CollectionKind, Type, TypeId};

use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::lower::Body;
use crate::lower::value::collection::COUNTS;
use crate::lower::value::typed::{Join, Typed};
use crate::ssa::{Block, Condition, Fault, IntOp, LoopData, Op, Value};

#[derive(Clone, Copy)]
pub struct LoopExits {
    /// Where `continue` goes.
    pub next: Block,
    /// Where `break` goes.
    pub done: Block,
}

/// The source loops around the code being lowered, innermost last.
#[derive(Default)]
pub struct EnclosingLoops(Vec<LoopExits>);

impl Body<'_> {
    pub fn block(&mut self, functions: &[FunctionId], statements: &[ExprId], ty: TypeId) -> Typed {
        functions.iter().for_each(|&function| self.declare(function));
        let Some((&last, others)) = statements.split_last() else {
            return self.convert_outcome(self.subject_of(Typed::VOID), ty);
        };
        others.iter().for_each(|&statement| self.statement(statement));
        self.expr_as(last, ty)
    }

    pub fn conditional(&mut self, arms: &[Arm], otherwise: Option<ExprId>, ty: TypeId) -> Typed {
        let mut join = Join::new(ty);
        for arm in arms {
            let next = self.b.block();
            self.proceed_if(arm.condition, true, next);
            let value = self.expr_as(arm.body, ty);
            self.arrive(&mut join, value);
            self.b.enter(next);
        }
        let value = match otherwise {
            Some(body) => self.expr_as(body, ty),
            None => self.convert_outcome(self.subject_of(Typed::VOID), ty),
        };
        self.arrive(&mut join, value);
        self.finish_join(join)
    }

    /// Goes on where the condition's truthiness is as `wanted`, and leaves for `otherwise` where it is not. Logical
    /// operators become jumps, and never values.
    fn proceed_if(&mut self, condition: ExprId, wanted: bool, otherwise: Block) {
        let expr = &self.program.exprs[condition];
        match &expr.kind {
            &ExprKind::Unary(UnaryOp::Not, inner) => self.proceed_if(inner, !wanted, otherwise),
            ExprKind::Chain(first, links)
                if let Some((last, others)) = links.split_last()
                    && matches!(last.op, BinaryOp::And | BinaryOp::Or)
                    && others.iter().all(|link| link.op == last.op) =>
            {
                let undecided = last.op == BinaryOp::And;
                let passed = self.b.block();
                let decided = if undecided == wanted { otherwise } else { passed };
                for operand in std::iter::once(*first).chain(others.iter().map(|link| link.operand)) {
                    self.proceed_if(operand, undecided, decided);
                }
                self.proceed_if(last.operand, wanted, otherwise);
                self.b.jump(passed);
                self.b.enter(passed);
            }
            _ => self.at(expr.span, |this| {
                let operand = this.operand(condition);
                let (truthy, passed) = (this.truthy(&operand), this.b.block());
                let (yes, no) = if wanted { (passed, otherwise) } else { (otherwise, passed) };
                this.b.branch(truthy, yes, no);
                this.b.enter(passed);
            }),
        }
    }

    /// Builds a loop from one iteration, which is given the block after the loop.
    pub fn build_loop(&mut self, iteration: impl FnOnce(&mut Self, Block)) {
        let (outside, done) = (self.b.source, self.b.block());
        let id =
            self.module.loops.push(LoopData { span: outside.span, function: outside.function, parent: outside.within });
        self.b.source.within = Some(id);
        let header = self.b.open_loop(id);
        if self.shared.options.interruptible {
            self.b.emit(Op::Poll, &[], &[]);
        }
        iteration(self, done);
        self.b.jump(header);
        self.b.close_loop(header);
        self.b.source = outside;
        self.b.enter(done);
    }

    fn loop_body(&mut self, body: ExprId, done: Block) {
        let next = self.b.block();
        self.loops.0.push(LoopExits { next, done });
        self.statement(body);
        self.loops.0.pop();
        self.b.jump(next);
        self.b.enter(next);
    }

    pub fn leave_iteration(&mut self, target: impl FnOnce(LoopExits) -> Block) {
        if let Some(&exits) = self.loops.0.last() {
            self.b.jump(target(exits));
        }
    }

    pub fn while_loop(&mut self, condition: ExprId, body: ExprId, test_first: bool) {
        self.build_loop(|this, done| {
            if test_first {
                this.proceed_if(condition, true, done);
            }
            this.count_iteration();
            this.loop_body(body, done);
            if !test_first {
                this.proceed_if(condition, true, done);
            }
        });
    }

    pub fn range_loop(&mut self, variable: VariableId, bounds: [ExprId; 2], step: Option<ExprId>, body: ExprId) {
        let [from, to] = bounds.map(|bound| self.scalar(bound, TypeId::INT));
        let iteration = |this: &mut Self, counter, done| {
            let ty = this.variable_type(variable);
            let counter = this.assume_result(Typed::int(counter), ty);
            this.bind(variable, counter);
            this.loop_body(body, done);
        };
        let Some(step) = step else { return self.count_by_one(from, |_| to, 1, iteration) };
        let step = self.value(step);
        let (steps, step) = (self.int_range(step.ty), self.register(&step));
        match self.b.known(step) {
            Some(step @ (1 | -1)) => self.count_by_one(from, |_| to, step, iteration),
            _ => self.count_by(from, to, step, steps, iteration),
        }
    }

    fn int_range(&self, ty: TypeId) -> Interval {
        match self.kind(ty) {
            Type::Int(set) => Interval::new(set.min(), set.max()),
            _ => Interval::FULL,
        }
    }

    /// Counts up or down to a bound that is read on each iteration. A step of one cannot pass the bound, so it cannot wrap.
    pub fn count_by_one(
        &mut self,
        from: Value,
        bound: impl FnOnce(&mut Self) -> Value,
        step: i64,
        iteration: impl FnOnce(&mut Self, Value, Block),
    ) {
        let local = self.b.local(from, Interval::FULL);
        self.build_loop(|this, done| {
            let (counter, bound) = (this.b.read(local), bound(this));
            let more = this.b.compare(if step > 0 { Condition::Lt } else { Condition::Gt }, counter, bound);
            this.b.proceed_if(more, done);
            this.count_iteration();
            iteration(this, counter, done);
            let next = this.b.int_by(IntOp::Add, counter, step);
            this.b.write(local, next);
        });
    }

    /// A longer step could wrap, so each iteration ends by asking whether there is room for another. Flipping all bits reverses
    /// the order of words, which lets one test serve both directions.
    fn count_by(
        &mut self,
        from: Value,
        to: Value,
        step: Value,
        steps: Interval,
        iteration: impl FnOnce(&mut Self, Value, Block),
    ) {
        let nonzero = self.b.compare_with(Condition::Ne, step, 0);
        self.b.guard(nonzero, Fault::ZeroStep);
        let flip = if steps.low >= 0 { self.b.word(0) } else { self.b.int_by(IntOp::Shr, step, 63) };
        let [start, end, flipped_step] = [from, to, step].map(|word| self.b.int(IntOp::Xor, word, flip));
        let stride = self.b.int(IntOp::Sub, flipped_step, flip);
        let least_end = self.b.int_by(IntOp::Add, stride, i64::MIN);
        let clamped_end = self.b.int(IntOp::Max, end, least_end);
        let last_start = self.b.int(IntOp::Sub, clamped_end, stride);
        let any = self.b.compare(Condition::Lt, start, end);
        self.if_then(any, |this| {
            let local = this.b.local(from, Interval::FULL);
            this.build_loop(|this, done| {
                let counter = this.b.read(local);
                this.count_iteration();
                iteration(this, counter, done);
                let position = this.b.int(IntOp::Xor, counter, flip);
                let more = this.b.compare(Condition::Lt, position, last_start);
                this.b.proceed_if(more, done);
                let next = this.b.int(IntOp::Add, counter, step);
                this.b.write(local, next);
            });
        });
    }

    pub fn each_loop(&mut self, variable: VariableId, source: ExprId, body: ExprId) {
        let source = self.value(source);
        self.for_each(&source, |this, item, done| {
            this.bind(variable, item);
            this.loop_body(body, done);
        });
    }

    /// Loops over what `for … of` gives for a string or collection.
    pub fn for_each(&mut self, source: &Typed, iteration: impl FnOnce(&mut Self, Typed, Block)) {
        match self.collection(source.ty).map(|collection| collection.kind) {
            Some(CollectionKind::List) => self.for_each_item(source, |this, item, _, done| iteration(this, item, done)),
            Some(kind) => self.for_each_entry(source, |this, key, value, done| {
                let item = if kind == CollectionKind::Set { key } else { this.pair(key, value) };
                iteration(this, item, done);
            }),
            None => self.for_each_character(source, iteration),
        }
    }

    /// Loops over the items of a list, with their positions.
    pub fn for_each_item(&mut self, list: &Typed, iteration: impl FnOnce(&mut Self, Typed, Value, Block)) {
        let zero = self.b.word(0);
        self.count_by_one(
            zero,
            |this| this.count(list),
            1,
            |this, position, done| {
                this.b.ranged(position, COUNTS);
                let item = this.item(list, position);
                iteration(this, item, position, done);
            },
        );
    }

    /// Loops over the keys and values of a map, set or dict.
    pub fn for_each_entry(&mut self, table: &Typed, iteration: impl FnOnce(&mut Self, Typed, Typed, Block)) {
        let start = self.b.word(0);
        let local = self.b.local(start, Interval::FULL);
        self.build_loop(|this, done| {
            let previous = this.b.read(local);
            let cursor = this.b.builtin(Builtin::TableNext, &[table.slots[0], previous]);
            this.b.write(local, cursor);
            let more = this.b.compare_with(Condition::Ne, cursor, 0);
            this.b.proceed_if(more, done);
            this.count_iteration();
            let (key, value) = this.entry_at(table, cursor);
            iteration(this, key, value, done);
        });
    }

    fn for_each_character(&mut self, text: &Typed, iteration: impl FnOnce(&mut Self, Typed, Block)) {
        let (text, start) = (self.register(text), self.b.word(0));
        let (local, end) = (self.b.local(start, Interval::new(0, u32::MAX.into())), self.text_count(text));
        self.build_loop(|this, done| {
            let offset = this.b.read(local);
            let more = this.b.compare(Condition::Lt, offset, end);
            this.b.proceed_if(more, done);
            this.count_iteration();
            let (character, width) = this.character(text, offset);
            let next = this.b.int(IntOp::Add, offset, width);
            this.b.write(local, next);
            iteration(this, Typed::text(character), done);
        });
    }
}
