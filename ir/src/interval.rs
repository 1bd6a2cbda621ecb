//! Closed intervals of signed words.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub const FULL: Self = Self::new(i64::MIN, i64::MAX);
    pub const BOOL: Self = Self::new(0, 1);
    /// Marks a reference that is sure to point to an object. Nothing else may be given exactly this range.
    pub const OBJECT: Self = Self::new(crate::abi::FIRST_ADDRESS, (1 << 57) - 3);

    pub const fn new(low: i64, high: i64) -> Self {
        Self { low, high }
    }

    pub const fn single(value: i64) -> Self {
        Self::new(value, value)
    }

    pub fn contains(self, value: i64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn covers(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    /// The smallest interval that covers both.
    pub fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }
}
