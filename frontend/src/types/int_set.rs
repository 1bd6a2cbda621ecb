//! Sets of integers, held as intervals so that their width costs nothing.

use smallvec::{SmallVec, smallvec};

/// Inclusive intervals: sorted, and neither overlapping nor touching.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct IntSet(SmallVec<[(i64, i64); 1]>);

impl IntSet {
    /// From `low` to `high`, both included; empty if `low > high`.
    pub fn range(low: i64, high: i64) -> Self {
        if low <= high { Self(smallvec![(low, high)]) } else { Self::default() }
    }

    pub fn all() -> Self {
        Self::range(i64::MIN, i64::MAX)
    }

    pub fn only(value: i64) -> Self {
        Self::range(value, value)
    }

    /// The union of inclusive intervals that come in any order.
    pub fn from_intervals(intervals: impl IntoIterator<Item = (i64, i64)>) -> Self {
        let mut intervals: SmallVec<[(i64, i64); 1]> =
            intervals.into_iter().filter(|(low, high)| low <= high).collect();
        intervals.sort();
        intervals.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(intervals)
    }

    pub fn intervals(&self) -> &[(i64, i64)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The least member; `i64::MAX` if there is none.
    pub fn min(&self) -> i64 {
        self.0.first().map_or(i64::MAX, |interval| interval.0)
    }

    /// The greatest member; `i64::MIN` if there is none.
    pub fn max(&self) -> i64 {
        self.0.last().map_or(i64::MIN, |interval| interval.1)
    }

    pub fn single(&self) -> Option<i64> {
        (self.min() == self.max()).then(|| self.min())
    }

    pub fn count(&self) -> u128 {
        self.0.iter().map(|&(low, high)| u128::from(high.abs_diff(low)) + 1).sum()
    }

    pub fn values(&self) -> impl Iterator<Item = i64> + '_ {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    pub fn contains(&self, value: i64) -> bool {
        self.covers(value, value)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().all(|&(low, high)| other.covers(low, high))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        if other.0.len() < self.0.len() {
            return other.intersection(self);
        }
        let mut shared = SmallVec::new();
        for &(low, high) in &self.0 {
            let reached = other.0[other.first_reaching(low)..].iter().take_while(|interval| interval.0 <= high);
            shared.extend(reached.map(|interval| (interval.0.max(low), interval.1.min(high))));
        }
        Self(shared)
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.intersection(&other.complement())
    }

    fn complement(&self) -> Self {
        let mut gaps = SmallVec::new();
        let mut next = Some(i64::MIN);
        for &(low, high) in &self.0 {
            gaps.extend(next.filter(|&start| start < low).map(|start| (start, low - 1)));
            next = high.checked_add(1);
        }
        gaps.extend(next.map(|start| (start, i64::MAX)));
        Self(gaps)
    }

    fn covers(&self, low: i64, high: i64) -> bool {
        self.0.get(self.first_reaching(low)).is_some_and(|interval| interval.0 <= low && high <= interval.1)
    }

    fn first_reaching(&self, value: i64) -> usize {
        self.0.partition_point(|interval| interval.1 < value)
    }
}
