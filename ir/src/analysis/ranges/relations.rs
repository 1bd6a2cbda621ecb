//! What is known of words relative to each other, such as that an index is below a count.

use super::Knowledge;
use crate::interval::Interval;
use crate::ssa::{Condition, Function, IntOp, Op, Value};

/// How many of the latest facts a proof looks at, and how many steps it takes.
const RECENT: usize = 32;
const MAX_STEPS: u32 = 40;
const MAX_DEPTH: u32 = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fact {
    /// `lesser + gap <= greater`, without wrapping.
    Ordered {
        lesser: Value,
        gap: i64,
        greater: Value,
    },
    Differ(Value, Value),
    /// These bits of the value are zero.
    Clear {
        value: Value,
        bits: i64,
    },
}

impl Knowledge {
    fn recent_facts(&self) -> impl Iterator<Item = Fact> {
        self.facts.iter().rev().take(RECENT).copied()
    }

    /// Records a comparison that holds, once the ranges have been narrowed by it.
    pub(super) fn relate(&mut self, condition: Condition, a: Value, b: Value) {
        let (left, right) = (self.range(a), self.range(b));
        let natural = left.low >= 0 && right.low >= 0;
        let ordered = |lesser, gap, greater| Fact::Ordered { lesser, gap, greater };
        match condition {
            Condition::Ne if right.as_single().is_none_or(|word| left.contains(word)) => {
                self.facts.push(Fact::Differ(a, b))
            }
            // The ranges say it all.
            _ if left.as_single().is_some() || right.as_single().is_some() => {}
            Condition::Eq => self.facts.extend([ordered(a, 0, b), ordered(b, 0, a)]),
            Condition::Lt => self.facts.push(ordered(a, 1, b)),
            Condition::Le => self.facts.push(ordered(a, 0, b)),
            Condition::Gt => self.facts.push(ordered(b, 1, a)),
            Condition::Ge => self.facts.push(ordered(b, 0, a)),
            Condition::Below if natural => self.facts.push(ordered(a, 1, b)),
            Condition::BelowOrEq if natural => self.facts.push(ordered(a, 0, b)),
            _ => {}
        }
    }

    /// The outcome of a comparison, if it is known.
    pub fn decide(&self, function: &Function, condition: Condition, a: Value, b: Value) -> Option<bool> {
        if function.class(a) != crate::ssa::Class::Word {
            return None;
        }
        self.range(a).decide(condition, self.range(b)).or_else(|| {
            let holds = self.proves(function, condition, a, b);
            (holds || self.proves(function, condition.negated(), a, b)).then_some(holds)
        })
    }

    fn proves(&self, function: &Function, condition: Condition, a: Value, b: Value) -> bool {
        match condition {
            Condition::Eq => false,
            Condition::Ne => self.recent_facts().any(|fact| fact == Fact::Differ(a, b) || fact == Fact::Differ(b, a)),
            Condition::Lt => self.proves_at_most(function, a, 1, b),
            Condition::Le => self.proves_at_most(function, a, 0, b),
            Condition::Below => self.range(a).low >= 0 && self.proves_at_most(function, a, 1, b),
            Condition::BelowOrEq => self.range(a).low >= 0 && self.proves_at_most(function, a, 0, b),
            _ => self.proves(function, condition.swapped(), b, a),
        }
    }

    /// Whether these bits of a word are known to be zero.
    pub fn has_clear(&self, word: Value, wanted: i64) -> bool {
        self.recent_facts()
            .any(|fact| matches!(fact, Fact::Clear { value, bits } if value == word && wanted & !bits == 0))
    }

    /// Whether `a + gap <= b` is known, the sum being exact.
    pub fn proves_at_most(&self, function: &Function, a: Value, gap: i64, b: Value) -> bool {
        Proof { knowledge: self, function, steps: MAX_STEPS }.at_most(a, gap.into(), b, MAX_DEPTH)
    }
}

struct Proof<'a> {
    knowledge: &'a Knowledge,
    function: &'a Function,
    steps: u32,
}

impl Proof<'_> {
    fn at_most(&mut self, a: Value, gap: i128, b: Value, depth: u32) -> bool {
        let knowledge = self.knowledge;
        let (left, right) = (knowledge.range(a), knowledge.range(b));
        if a == b {
            return gap <= 0;
        }
        if i128::from(left.high) + gap <= right.low.into() {
            return true;
        }
        if depth == 0 || self.steps == 0 || i128::from(left.low) + gap > right.high.into() {
            return false;
        }
        self.steps -= 1;
        let depth = depth - 1;
        let related = knowledge.recent_facts().filter_map(|fact| match fact {
            Fact::Ordered { lesser, gap, greater } if lesser == a => Some((greater, -i128::from(gap))),
            _ => None,
        });
        let mut above =
            related.chain(self.bounds_above(a).into_iter().flatten()).chain(knowledge.ceilings[a].map(|top| (top, 0)));
        above.any(|(bound, offset)| self.at_most(bound, gap + offset, b, depth))
            || self.bound_below(b).is_some_and(|(bound, offset)| self.at_most(a, gap - offset, bound, depth))
    }

    fn operation(&self, value: Value) -> Option<(IntOp, [(Value, Interval); 2])> {
        let data = self.function.definition(value)?;
        let Op::Int(op) = data.op else { return None };
        Some((op, [0, 1].map(|position| (data.arguments[position], self.knowledge.range(data.arguments[position])))))
    }

    /// Pairs of an operand and an offset whose sum the value does not exceed.
    fn bounds_above(&self, value: Value) -> [Option<(Value, i128)>; 2] {
        use IntOp::{
            Add, And, Div, Min, Mod, NarrowDiv, NarrowRem, Rem, Shr, Sub, UnsignedDiv, UnsignedRem, UnsignedShr,
        };
        let Some((op, [(a, left), (b, right)])) = self.operation(value) else { return [None; 2] };
        match op {
            Add if left.exactly(op, right).is_some() => [Some((a, right.high.into())), Some((b, left.high.into()))],
            Sub if left.exactly(op, right).is_some() => [Some((a, -i128::from(right.low))), None],
            Min => [Some((a, 0)), Some((b, 0))],
            And => [(left.low >= 0).then_some((a, 0)), (right.low >= 0).then_some((b, 0))],
            Mod | Rem | UnsignedRem | NarrowRem if right.low > 0 => [Some((b, -1)), None],
            Div | UnsignedDiv | NarrowDiv | Shr | UnsignedShr if left.low >= 0 && right.low > 0 => [Some((a, 0)), None],
            _ => [None; 2],
        }
    }

    /// An operand and an offset whose sum the value is at least.
    fn bound_below(&self, value: Value) -> Option<(Value, i128)> {
        let (op, [(a, left), (_, right)]) = self.operation(value)?;
        (op == IntOp::Add && left.exactly(op, right).is_some()).then_some((a, right.low.into()))
    }
}
