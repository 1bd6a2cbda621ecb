//! The ranges that integer operations give. Each covers every result that can come out, wrapping included.

use smallvec::SmallVec;

use super::IntSet;
pub use crate::arithmetic::IntOp;

/// Up to this many pairs of operands are tried one by one, so that small unions distribute exactly.
pub const MAX_EXACT_PAIRS: u128 = 64;

/// A set of more intervals than this is taken as one.
const MAX_INTERVALS: usize = 8;

type Interval = (i64, i64);

impl IntOp {
    /// Never empty: an operation that always fails is simply an `int`.
    pub fn range(self, a: &IntSet, b: &IntSet) -> IntSet {
        let mut results: SmallVec<[Interval; 8]> = SmallVec::new();
        if a.count().saturating_mul(b.count()) <= MAX_EXACT_PAIRS {
            let values = a.values().flat_map(|a| b.values().filter_map(move |b| self.apply(a, b)));
            results.extend(values.map(|value| (value, value)));
        } else {
            let (left, right) = (by_sign(a), by_sign(b));
            for (a, b) in left.iter().flat_map(|&a| right.iter().map(move |&b| (a, b))) {
                let Some(result) = self.cover(a, b) else { return IntSet::all() };
                results.push(result);
            }
        }
        Some(IntSet::from_intervals(results)).filter(|set| !set.is_empty()).unwrap_or_else(IntSet::all)
    }

    /// Neither interval has both negative and other values. `None` if the result could wrap.
    fn cover(self, a: Interval, b: Interval) -> Option<Interval> {
        let nonzero = (if b.0 == 0 { 1 } else { b.0 }, b.1);
        let counts = if b.0 >> 6 == b.1 >> 6 { (b.0 & 63, b.1 & 63) } else { (0, 63) };
        let magnitude = |(low, high): Interval| if low < 0 { !low } else { high };
        let mask = u64::MAX.checked_shr((magnitude(a) | magnitude(b)).leading_zeros()).unwrap_or(0) as i64;
        match (self, a.0 < 0, b.0 < 0) {
            (Self::Divide | Self::Mod | Self::Rem, ..) if b == (0, 0) => Some((1, 0)),
            (Self::Add, ..) => corners(a, b, |a, b| a + b),
            (Self::Subtract, ..) => corners(a, b, |a, b| a - b),
            (Self::Multiply, ..) => corners(a, b, |a, b| a * b),
            (Self::Divide, ..) => corners(a, nonzero, |a, b| a / b),
            (Self::Min, ..) => corners(a, b, i128::min),
            (Self::Max, ..) => corners(a, b, i128::max),
            (Self::Power, _, true) => Some((0, 0)),
            (Self::Power, negative, false) => {
                let largest = a.0.checked_abs()?.max(a.1.abs()).checked_pow(b.1.try_into().ok()?)?.max(1);
                let is_even = b.0 == b.1 && b.0 % 2 == 0;
                let least = if negative { if is_even { 1 } else { -largest } } else { a.0.pow(b.0 as u32).min(a.0) };
                Some((least, largest))
            }
            (Self::Mod | Self::Rem, false, false) if a.1 < nonzero.0 => Some(a),
            (Self::Mod, true, false) => Some((0, b.1 - 1)),
            (Self::Mod, _, true) => Some((b.0 + 1, 0)),
            (Self::Mod | Self::Rem, negative, _) => {
                let largest = if b.0 < 0 { !b.0 } else { b.1 - 1 };
                Some(if negative { (a.0.max(-largest), 0) } else { (0, a.1.min(largest)) })
            }
            (Self::And, false, false) => Some((0, a.1.min(b.1))),
            (Self::And, true, true) => Some((!mask, a.1.min(b.1))),
            (Self::And, ..) => Some((0, a.1.max(b.1))),
            (Self::Or, false, false) => Some((a.0.max(b.0), mask)),
            (Self::Or, true, true) => Some((a.0.max(b.0), -1)),
            (Self::Or, ..) => Some((a.0.min(b.0), -1)),
            (Self::Xor, left, right) => Some(if left == right { (0, mask) } else { (!mask, -1) }),
            (Self::Shl, ..) => corners(a, counts, |a, count| a << count),
            (Self::Shr, ..) | (Self::Ushr, false, _) => corners(a, counts, |a, count| a >> count),
            (Self::Ushr, true, _) => corners(a, counts, |a, count| (a + (1 << 64)) >> count),
        }
    }
}

/// The results of `abs`, which leaves the least integer as it is.
pub fn absolute(set: &IntSet) -> IntSet {
    let halves = set.intervals().iter().flat_map(|&(low, high)| {
        let mirrored = (high.clamp(-i64::MAX, -1).abs(), low.saturating_neg());
        let wrapped = (low, i64::MIN);
        [(low.max(0), high), if high == i64::MIN { wrapped } else { mirrored }, wrapped]
    });
    IntSet::from_intervals(halves)
}

fn by_sign(set: &IntSet) -> SmallVec<[Interval; 4]> {
    let hull = [(set.min(), set.max())];
    let intervals = if set.intervals().len() > MAX_INTERVALS { &hull } else { set.intervals() };
    let halves = intervals.iter().flat_map(|&(low, high)| [(low, high.min(-1)), (low.max(0), high)]);
    halves.filter(|(low, high)| low <= high).collect()
}

/// For an operation that is monotonic in each operand.
fn corners(a: Interval, b: Interval, operation: impl Fn(i128, i128) -> i128) -> Option<Interval> {
    let values = [(a.0, b.0), (a.0, b.1), (a.1, b.0), (a.1, b.1)].map(|(a, b)| operation(a.into(), b.into()));
    Some((values.into_iter().min()?.try_into().ok()?, values.into_iter().max()?.try_into().ok()?))
}
