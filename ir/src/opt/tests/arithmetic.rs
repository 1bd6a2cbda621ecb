//! Interval arithmetic against the arithmetic of single words.

use crate::interval::Interval;
use crate::ssa::Condition::{Above, AboveOrEq, Below, BelowOrEq, Eq, Ge, Gt, Le, Lt, Ne};
use crate::ssa::IntOp::{
    Add, And, Div, Max, Min, Mod, Mul, Or, Rem, Shl, Shr, Sub, UnsignedDiv, UnsignedRem, UnsignedShr, Xor,
};

const EDGES: [i64; 14] =
    [i64::MIN, i64::MIN + 1, -(1 << 32), -7, -2, -1, 0, 1, 2, 63, 64, 1 << 32, i64::MAX - 1, i64::MAX];

/// Every interval between two edge cases, with the edge cases within it.
fn intervals() -> impl Iterator<Item = (Interval, &'static [i64])> + Clone {
    (0..EDGES.len()).flat_map(|low| {
        (low..EDGES.len()).map(move |high| (Interval::new(EDGES[low], EDGES[high]), &EDGES[low..=high]))
    })
}

fn for_each_case(check: impl Fn(Interval, Interval, i64, i64)) {
    for ((left, lefts), (right, rights)) in intervals().flat_map(|left| intervals().map(move |right| (left, right))) {
        lefts.iter().for_each(|&a| rights.iter().for_each(|&b| check(left, right, a, b)));
    }
}

#[test]
fn results_lie_in_their_intervals_even_when_they_wrap() {
    for op in [Add, Sub, Mul, Div, Rem, Mod, UnsignedDiv, UnsignedRem, And, Or, Xor, Shl, Shr, UnsignedShr, Min, Max] {
        for_each_case(|left, right, a, b| {
            let fits = op.evaluate(a, b).is_none_or(|result| left.apply(op, right).contains(result));
            assert!(fits, "{op:?} of {a} in {left:?} and {b} in {right:?}");
        });
    }
}

#[test]
fn narrowing_keeps_every_word_for_which_the_condition_holds() {
    for condition in [Eq, Ne, Lt, Le, Gt, Ge, Below, BelowOrEq, Above, AboveOrEq] {
        for_each_case(|left, right, a, b| {
            let is_kept = left.where_holds(condition, right).is_some_and(|kept| kept.contains(a));
            assert!(
                is_kept || !condition.holds_for_words(a, b),
                "{condition:?} of {a} in {left:?} and {b} in {right:?}"
            );
        });
    }
}
