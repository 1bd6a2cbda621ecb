//! Recognises a rotated loop that steps a counter towards a fixed bound.

use super::edit::{Cursor, Nest};
use crate::analysis::Loop;
use crate::ssa::{Condition, Function, IntOp, Terminator, Value};

/// A longer constant step is treated as an unknown one.
const MAX_STEP: u64 = 1 << 16;
/// The distance from the first value of the counter to the last is checked to be below this.
pub const MAX_SPAN: i64 = 1 << 31;

/// A parameter of a loop's header that each iteration adds the same amount to.
#[derive(Clone, Copy)]
pub struct Induction {
    pub parameter: Value,
    pub start: Value,
    pub step: Value,
    /// The step, if it is a small constant.
    pub known_step: Option<i64>,
    next: Value,
}

pub struct Counted {
    pub counter: Induction,
    /// Including the counter.
    pub inductions: Vec<Induction>,
    /// The loop goes on while `tested condition bound` holds.
    condition: Condition,
    bound: Value,
    /// Whether the counter is tested after it is stepped.
    tests_next: bool,
}

impl Counted {
    pub fn new(function: &Function, nest: &Nest, id: Loop, is_invariant: impl Fn(Value) -> bool) -> Option<Self> {
        let info = &nest.loops[id];
        let [latch] = info.latches[..] else { return None };
        let Terminator::Branch(truth, edges) = &function.blocks[latch.block].terminator else { return None };
        if nest.loops.contains(id, edges[1 - latch.edge].target) {
            return None;
        }
        let carried = info.entries[0].of(function).arguments.iter().zip(&latch.of(function).arguments);
        let induction = |(&parameter, (&start, &next))| {
            let step = match function.operands_of(IntOp::Add, next)? {
                (same, step) | (step, same) if same == parameter && is_invariant(step) => step,
                _ => return None,
            };
            let known_step = function.constant_word(step).filter(|step| (1..=MAX_STEP).contains(&step.unsigned_abs()));
            Some(Induction { parameter, start, step, known_step, next })
        };
        let inductions: Vec<_> =
            function.blocks[info.header].parameters.iter().zip(carried).filter_map(induction).collect();

        let (condition, a, b) = function.word_comparison(*truth)?;
        let condition = if latch.edge == 0 { condition } else { condition.negated() };
        let (condition, tested, bound) = if is_invariant(b) { (condition, a, b) } else { (condition.swapped(), b, a) };
        let counter = *inductions.iter().find(|induction| [induction.parameter, induction.next].contains(&tested))?;
        let approaches = match condition {
            Condition::Lt | Condition::Le => counter.known_step.is_none_or(|step| step > 0),
            Condition::Gt | Condition::Ge => counter.known_step.is_some_and(|step| step < 0),
            _ => false,
        };
        let tests_next = tested == counter.next;
        (approaches && is_invariant(bound)).then_some(Self { counter, inductions, condition, bound, tests_next })
    }

    /// How many iterations the loop makes unless it is left early, if that is known and no more than `most`.
    pub fn iterations(&self, function: &Function, most: usize) -> Option<usize> {
        let (start, bound) = (function.constant_word(self.counter.start)?, function.constant_word(self.bound)?);
        let step = self.counter.known_step?;
        let tested = |iteration: usize| start.wrapping_add(step * (iteration as i64 - i64::from(!self.tests_next)));
        (1..=most).find(|&iteration| !self.condition.holds_for_words(tested(iteration), bound))
    }

    /// Emits, before the loop, a span and some truth values. If they all hold, the span is below [`MAX_SPAN`] and the
    /// counter never gets further than that from its start. With a known step, it gets exactly that far unless the loop is
    /// left early, and the start is on the near side of the bound.
    pub fn span(&self, at: &mut Cursor) -> (Value, Vec<Value>) {
        let Induction { start, step, known_step, .. } = self.counter;
        let inward = match self.condition {
            Condition::Lt => -1,
            Condition::Gt => 1,
            _ => 0,
        };
        let mut limit = at.int_with(IntOp::Add, self.bound, inward);
        if !self.tests_next {
            limit = at.int(IntOp::Add, limit, step);
        }
        let (low, high) = if known_step.is_some_and(|step| step < 0) { (limit, start) } else { (start, limit) };
        let mut span = at.int(IntOp::Sub, high, low);
        let mut truths = vec![at.compare_with(Condition::Below, span, MAX_SPAN)];
        let stride = known_step.map(i64::abs);
        if stride != Some(1) || inward == 0 || !self.tests_next {
            // Far from the ends of the words, no step can wrap.
            let shifted = at.int_with(IntOp::Add, self.bound, 1 << 61);
            truths.push(at.compare_with(Condition::Below, shifted, 1 << 62));
        }
        match stride {
            Some(1) => {}
            Some(stride) => {
                let excess = at.int_with(IntOp::UnsignedRem, span, stride);
                span = at.int(IntOp::Sub, span, excess);
            }
            None => truths.push(at.compare_with(Condition::Below, step, MAX_SPAN)),
        }
        (span, truths)
    }

    /// Emits the furthest value of an induction, given the span. Unless it is the counter, both steps must be known.
    pub fn furthest(&self, at: &mut Cursor, induction: &Induction, span: Value) -> Value {
        let distance = match (self.counter.known_step, induction.known_step) {
            (Some(own), Some(step)) if own.abs() == step.abs() => at.int_with(IntOp::Mul, span, step.signum()),
            (Some(own), Some(step)) => {
                let iterations = at.int_with(IntOp::UnsignedDiv, span, own.abs());
                at.int_with(IntOp::Mul, iterations, step)
            }
            _ => span,
        };
        at.int(IntOp::Add, induction.start, distance)
    }
}
