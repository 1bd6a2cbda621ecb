//! Loop versioning and unswitching: makes an inner loop's checks once, before it, and keeps a cold copy of the loop for
//! when one of them fails.
//!
//! ```text
//! for i from 0 to n:           →   if k and n - 1 + k are in bounds: for i: use a[i + k]
//!   check i + k; use a[i + k]      else: the loop as it was
//! ```
//!
//! The copy raises any error at the right iteration, so the checks before the loop may be stricter than those that they
//! stand for. An index that is linear in the loop's counters is checked at the first iteration and the last. A simple
//! loop that appends to a list is checked to have room for all its items, after which it can be vectorised.

use cranelift_entity::SecondaryMap;

use super::Context;
use super::counted::{Counted, MAX_SPAN};
use super::edit::{Copies, Cursor, Nest};
use super::hoist::FirstIteration;
use crate::analysis::{Loop, defining_blocks};
use crate::interval::Interval;
use crate::ssa::{
    Access, Block, Condition, Edge, Fault, Function, Inst, InstData, IntOp, Op, Region, Terminator, Value,
};

const MAX_LOOP_SIZE: usize = 300;
const BUDGET: usize = 2000;
const MAX_DEPTH: u32 = 6;
/// An invariant factor of an index is checked to be below this.
const MAX_FACTOR: i64 = 1 << 28;

/// If it has changed anything, says whether a branch was taken out of a loop, after which more of it may be invariant.
pub fn run(function: &mut Function, context: &mut Context) -> Option<bool> {
    let nest = Nest::new(function);
    let mut homes = defining_blocks(function, &nest.cfg);
    let mut copies = Copies::default();
    let (mut spent, mut unswitched) = (0, false);
    for id in nest.hot_innermost(function).into_iter().rev() {
        let info = &nest.loops[id];
        let size = function.size_of(info.blocks.iter().copied());
        if size > MAX_LOOP_SIZE || spent + size > BUDGET {
            continue;
        }
        spent += size;
        let origin = function.blocks[info.header].terminator_origin;
        let slow = function.add_block(origin);
        let target = copies.duplicate(function, &info.blocks)[0];
        function.blocks[slow].cold = true;
        function.blocks[slow].terminator = Terminator::Jump(Edge { target, ..info.entries[0].of(function).clone() });

        let counted = Counted::new(function, &nest, id, |value| !nest.loops.contains(id, homes[value]));
        let iteration = FirstIteration::new(function, context, &nest, id);
        let before = Cursor { function, block: nest.preheader(id), origin };
        unswitched |=
            Lifter { before, nest: &nest, id, homes: &mut homes, slow, counted, span: None }.lift(context, iteration);
    }
    copies.repair(function);
    (spent > 0).then_some(unswitched)
}

struct Lifter<'a> {
    before: Cursor<'a>,
    nest: &'a Nest,
    id: Loop,
    homes: &'a mut SecondaryMap<Value, Block>,
    slow: Block,
    counted: Option<Counted>,
    span: Option<Value>,
}

impl Lifter<'_> {
    fn lift(mut self, context: &Context, mut iteration: FirstIteration) -> bool {
        if self.lift_growth().is_some() {
            return true;
        }
        let mut unswitched = false;
        for &block in &self.nest.loops[self.id].blocks {
            iteration.enter(block);
            let runs_every_iteration = self.nest.runs_every_iteration(self.id, block);
            for inst in std::mem::take(&mut self.before.function.blocks[block].insts) {
                if !(runs_every_iteration && self.lift_inst(context, &iteration, inst)) {
                    iteration.pass(&self.before.function.insts[inst].op);
                    self.before.function.blocks[block].insts.push(inst);
                }
            }
            unswitched |= self.lift_branch(block);
            iteration.leave(self.before.function, block);
        }
        unswitched
    }

    fn is_invariant(&self, value: Value) -> bool {
        !self.nest.loops.contains(self.id, self.homes[value])
    }

    fn require(&mut self, condition: Condition, a: Value, b: Value) {
        let truth = self.before.compare(condition, a, b);
        self.before.continue_if(truth, Edge::to(self.slow));
    }

    /// Says whether the instruction has left the loop.
    fn lift_inst(&mut self, context: &Context, iteration: &FirstIteration, inst: Inst) -> bool {
        let data = self.before.function.insts[inst].clone();
        let is_invariant = data.arguments.iter().all(|&value| self.is_invariant(value));
        match (&data.op, &data.arguments[..]) {
            (&Op::Guard(condition, _), &[a, b]) if is_invariant => {
                self.require(condition, a, b);
                return true;
            }
            (Op::Guard(Condition::Below, Fault::Index), &[index, count]) => {
                return self.require_in_bounds(index, count);
            }
            (Op::Index, &[index, count]) => {
                if self.before.function.evident_range(index).high < 0 || !self.require_in_bounds(index, count) {
                    return false;
                }
                let zero = self.before.constant(0);
                self.before.function.rewrite(inst, Op::Int(IntOp::Add), &[index, zero]);
            }
            _ => {}
        }
        if !is_invariant {
            return false;
        }
        let early = iteration.can_run_early(self.before.function, context, &self.before.function.insts[inst]);
        let Some(keeps_ranges) =
            early.or_else(|| (iteration.is_unchanged(&data.op) && self.require_item(iteration, &data)).then_some(true))
        else {
            return false;
        };
        for &result in &data.results {
            self.homes[result] = self.before.block;
            if !keeps_ranges {
                self.before.function.values[result].range = Interval::FULL;
            }
        }
        self.before.function.blocks[self.before.block].insts.push(inst);
        true
    }

    /// Makes a load of a list's item safe before the loop, whatever protected it within.
    fn require_item(&mut self, iteration: &FirstIteration, load: &InstData) -> bool {
        let Op::Load(Access { region: Region::Item(shape), .. }) = load.op else { return false };
        let function = &*self.before.function;
        let (buffer, position) = match function.definition(load.arguments[0]) {
            Some(InstData { op: Op::Offset { .. }, arguments, .. }) => (arguments[0], Some(arguments[1])),
            _ => (load.arguments[0], None),
        };
        let load_count = Op::Load(Access::list_count(shape));
        let Some(source) = function.definition(buffer).filter(|data| data.op == Op::Load(Access::list_buffer(shape)))
        else {
            return false;
        };
        if !iteration.is_unchanged(&source.op) || !iteration.is_unchanged(&load_count) {
            return false;
        }
        let count = self.before.word(load_count, &[source.arguments[0]]);
        let position = position.unwrap_or_else(|| self.before.constant(0));
        self.require(Condition::Below, position, count);
        true
    }

    /// Takes out an invariant branch to a cold path through the loop.
    fn lift_branch(&mut self, block: Block) -> bool {
        let function = &*self.before.function;
        let Terminator::Branch(truth, edges) = &function.blocks[block].terminator else { return false };
        let is_detour =
            |edge: &Edge| function.blocks[edge.target].cold && self.nest.loops.contains(self.id, edge.target);
        let (Some(detour), true) = (edges.iter().position(is_detour), self.is_invariant(*truth)) else { return false };
        let (truth, kept) = (*truth, edges[1 - detour].clone());
        if function.blocks[kept.target].cold {
            return false;
        }
        let wanted = self.before.constant(detour as i64);
        self.require(Condition::Eq, truth, wanted);
        self.before.function.blocks[block].terminator = Terminator::Jump(kept);
        true
    }

    /// Takes out the test for a full list, if that is the loop's only branch and room has been reserved. What the list's
    /// growth kept changing is then invariant, so the loop's other checks wait for the next run.
    fn lift_growth(&mut self) -> Option<()> {
        let (function, info, counted) = (&*self.before.function, &self.nest.loops[self.id], self.counted.as_ref()?);
        let warm: Vec<Block> = info.blocks.iter().copied().filter(|&block| !function.blocks[block].cold).collect();
        let (&[header, latch], Terminator::Branch(truth, edges)) =
            (&warm[..], &function.blocks[info.header].terminator)
        else {
            return None;
        };
        let (count, capacity, roomy) = match function.word_comparison(*truth)? {
            (Condition::Ne, count, capacity) => (count, capacity, &edges[0]),
            (Condition::Eq, count, capacity) => (count, capacity, &edges[1]),
            _ => return None,
        };
        let insts = |block: &Block| function.blocks[*block].insts.iter().map(|&inst| &function.insts[inst]);
        let list = info.blocks.iter().flat_map(insts).find(|inst| matches!(inst.op, Op::Grow(_)))?.arguments[0];
        let is_reserved =
            function.insts.values().any(|inst| matches!(inst.op, Op::Reserve(_)) && inst.arguments[0] == list);
        let is_simple = warm.iter().flat_map(insts).all(|inst| !matches!(inst.op, Op::Builtin(_) | Op::New { .. }));

        // With the test gone, the capacity must come round unchanged, and the count must keep step with the counter.
        let position = function.blocks[header].parameters.iter().position(|&parameter| parameter == capacity)?;
        let next = info.latches[0].of(function).arguments[position];
        let joined = function.blocks[latch].parameters.iter().position(|&parameter| parameter == next);
        let count = counted.inductions.iter().find(|induction| induction.parameter == count)?;
        let is_steady = roomy.target == latch
            && info.latches[0].block == latch
            && joined.map_or(next, |joined| roomy.arguments[joined]) == capacity
            && (count.known_step, counted.counter.known_step) == (Some(1), Some(1));
        (is_reserved && is_simple && is_steady).then_some(())?;

        let (count, capacity, roomy) = (count.start, info.entries[0].of(function).arguments[position], roomy.clone());
        let (span, room) = (self.span()?, self.before.int(IntOp::Sub, capacity, count));
        self.require(Condition::Below, span, room);
        self.before.function.blocks[header].terminator = Terminator::Jump(roomy);
        Some(())
    }

    fn require_in_bounds(&mut self, index: Value, count: Value) -> bool {
        let mut factors = Vec::new();
        let slope = self.slope(index, MAX_DEPTH, &mut factors).filter(|_| self.is_invariant(count));
        let Some(slope) = slope else { return false };
        for factor in factors {
            let limit = self.before.constant(MAX_FACTOR);
            self.require(Condition::Below, factor, limit);
        }
        let first = self.at_end(index, None);
        self.require(Condition::Below, first, count);
        if slope > 0 {
            let span = self.span();
            let last = self.at_end(index, span);
            self.require(Condition::Below, last, count);
        }
        true
    }

    /// If a word is linear in the inductions, a bound on how many spans it can move by. That is small enough that the
    /// word cannot wrap right round between two iterations at which it is in bounds.
    fn slope(&self, value: Value, depth: u32, factors: &mut Vec<Value>) -> Option<i64> {
        if self.is_invariant(value) {
            return Some(0);
        }
        let (function, counted, depth) = (&*self.before.function, self.counted.as_ref()?, depth.checked_sub(1)?);
        if value == counted.counter.parameter {
            return Some(1);
        }
        if let Some(induction) = counted.inductions.iter().find(|induction| induction.parameter == value) {
            return counted.counter.known_step.and(induction.known_step).map(i64::abs);
        }
        let InstData { op: Op::Int(op), arguments, .. } = function.definition(value)? else { return None };
        let slope = match (op, arguments[0], arguments[1]) {
            (IntOp::Add | IntOp::Sub, a, b) => self.slope(a, depth, factors)? + self.slope(b, depth, factors)?,
            (IntOp::Mul, rest, factor) | (IntOp::Mul, factor, rest) if self.is_invariant(factor) => {
                let known = function.constant_word(factor);
                factors.extend(known.is_none().then_some(factor));
                self.slope(rest, depth, factors)?.checked_mul(known.unwrap_or(MAX_FACTOR).checked_abs()?)?
            }
            _ => return None,
        };
        (slope <= MAX_SPAN).then_some(slope)
    }

    fn span(&mut self) -> Option<Value> {
        if self.span.is_none() {
            let (span, truths) = self.counted.as_ref()?.span(&mut self.before);
            truths.into_iter().for_each(|truth| self.before.continue_if(truth, Edge::to(self.slow)));
            self.span = Some(span);
        }
        self.span
    }

    /// Computes a linear word as it is on the first iteration, or given the span, on the last.
    fn at_end(&mut self, value: Value, span: Option<Value>) -> Value {
        let Some(counted) = self.counted.as_ref().filter(|_| !self.is_invariant(value)) else { return value };
        if let Some(induction) = counted.inductions.iter().find(|induction| induction.parameter == value) {
            return span.map_or(induction.start, |span| counted.furthest(&mut self.before, induction, span));
        }
        let InstData { op, arguments, .. } = self.before.function.definition(value).expect("it has a slope").clone();
        let arguments = [self.at_end(arguments[0], span), self.at_end(arguments[1], span)];
        self.before.word(op, &arguments)
    }
}
