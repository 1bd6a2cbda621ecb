//! Integer sets, and the ranges of operations on them.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::types::IntSet;
use crate::types::arithmetic::{IntOp, absolute};

const OPS: [IntOp; 15] = {
    use IntOp::*;
    [Add, Subtract, Multiply, Divide, Power, Mod, Rem, Min, Max, And, Or, Xor, Shl, Shr, Ushr]
};

/// A number near zero, a power of two or an end.
fn edge(rng: &mut Rng) -> i64 {
    let centre = match rng.u8(..4) {
        0 => 0,
        1 => i64::MIN,
        2 => 1 << rng.u32(..8),
        _ => 1i64 << rng.u32(..63),
    };
    let value = centre.wrapping_add(rng.i64(-3..=3));
    if rng.bool() { value } else { value.wrapping_neg() }
}

fn wide_set(rng: &mut Rng) -> IntSet {
    IntSet::from_intervals((0..rng.usize(1..=2)).map(|_| {
        let a = edge(rng);
        let b = if rng.bool() { edge(rng) } else { a.saturating_add(rng.i64(0..20)) };
        (a.min(b), a.max(b))
    }))
}

fn samples(set: &IntSet, rng: &mut Rng) -> Vec<i64> {
    let mut values = vec![-1, 0, 1, 63, 64];
    for &(low, high) in set.intervals() {
        values.extend([low, low.saturating_add(1), high.saturating_sub(1), high, rng.i64(low..=high)]);
    }
    values.retain(|&value| set.contains(value));
    values
}

#[test]
fn sets_behave_as_sets() {
    let mut rng = Rng::with_seed(1);
    for base in [i64::MIN, -10, i64::MAX - 23].into_iter().cycle().take(3000) {
        let [a, b] = [(); 2].map(|()| (0..rng.usize(..14)).map(|_| base + rng.i64(0..24)).collect::<BTreeSet<_>>());
        let held = |values: &mut dyn Iterator<Item = &i64>| IntSet::from_intervals(values.map(|&value| (value, value)));
        let (left, right) = (held(&mut a.iter()), held(&mut b.iter()));
        assert_eq!(left.values().collect::<BTreeSet<_>>(), a);
        assert_eq!(left.count(), a.len() as u128);
        assert_eq!(left.intersection(&right), held(&mut a.intersection(&b)));
        assert_eq!(left.difference(&right), held(&mut a.difference(&b)));
        assert_eq!(left.is_subset(&right), a.is_subset(&b));
    }
}

#[test]
fn every_result_lies_in_the_computed_range() {
    let mut rng = Rng::with_seed(2);
    for op in OPS.into_iter().cycle().take(45_000) {
        let (left, right) = (wide_set(&mut rng), wide_set(&mut rng));
        let range = op.range(&left, &right);
        for a in samples(&left, &mut rng) {
            assert!(absolute(&left).contains(a.wrapping_abs()), "abs {a} of {left:?}");
            for b in samples(&right, &mut rng) {
                let covered = op.apply(a, b).is_none_or(|result| range.contains(result));
                assert!(covered, "{op:?} of {a} and {b}, from {left:?} and {right:?}, is outside {range:?}");
            }
        }
    }
}

#[test]
fn ranges_of_sums_products_and_quotients_have_exact_ends() {
    let mut rng = Rng::with_seed(3);
    let ops = [IntOp::Add, IntOp::Subtract, IntOp::Multiply, IntOp::Divide, IntOp::Min, IntOp::Max];
    for op in ops.into_iter().cycle().take(3000) {
        let [left, right] = [(); 2].map(|()| rng.i64(-30..10)).map(|low| IntSet::range(low, low + rng.i64(1..30)));
        let results: BTreeSet<i64> =
            left.values().flat_map(|a| right.values().filter_map(move |b| op.apply(a, b))).collect();
        let range = op.range(&left, &right);
        assert_eq!(
            (Some(&range.min()), Some(&range.max())),
            (results.first(), results.last()),
            "{op:?} {left:?} {right:?}"
        );
        assert_eq!(absolute(&left), IntSet::from_intervals(left.values().map(|value| (value.abs(), value.abs()))));
    }
}
