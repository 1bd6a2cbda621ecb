//! What operations and comparisons do to intervals. A result that might wrap is the full interval.

use crate::abi::{self, MAX_COUNT};
use crate::interval::Interval;
use crate::ssa::{Access, Condition, Function, IntOp, Op, Region, Value};

impl Function {
    /// The range of a word as far as its type and its own definition show it.
    pub fn evident_range(&self, value: Value) -> Interval {
        let declared = self.values[value].range;
        let own = match self.definition(value).map(|data| &data.op) {
            Some(&Op::Word(word)) => return Interval::single(word),
            Some(Op::Compare(_) | Op::IsView { .. }) => Interval::BOOL,
            Some(Op::Text(_) | Op::Closure(_)) => Interval::OBJECT,
            Some(op) if op.makes_object() => Interval::OBJECT,
            Some(Op::Byte) => Interval::new(0, u8::MAX.into()),
            Some(Op::Load(access)) => access.range(),
            _ => return declared,
        };
        own.meet(declared).unwrap_or(own)
    }
}

impl Access {
    /// The words that the slot can hold.
    pub fn range(self) -> Interval {
        match (self.region, self.offset) {
            (Region::List(_), abi::list::COUNT) | (Region::Table, abi::table::COUNT) => Interval::new(0, MAX_COUNT),
            _ => self.storage.range(),
        }
    }
}

impl Interval {
    pub fn as_single(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    /// The words in both, if there are any.
    pub fn meet(self, other: Self) -> Option<Self> {
        Some(Self::new(self.low.max(other.low), self.high.min(other.high))).filter(|both| both.low <= both.high)
    }

    /// The results of adding, subtracting or multiplying, unless one of them could wrap.
    pub fn exactly(self, op: IntOp, other: Self) -> Option<Self> {
        match op {
            IntOp::Add => Some(Self::new(self.low.checked_add(other.low)?, self.high.checked_add(other.high)?)),
            IntOp::Sub => Some(Self::new(self.low.checked_sub(other.high)?, self.high.checked_sub(other.low)?)),
            IntOp::Mul => self.at_corners(other, i64::checked_mul),
            _ => None,
        }
    }

    /// For an operation that is monotonic in each operand.
    fn at_corners(self, other: Self, op: impl Fn(i64, i64) -> Option<i64>) -> Option<Self> {
        let row = |a| Some(Self::single(op(a, other.low)?).hull(Self::single(op(a, other.high)?)));
        Some(row(self.low)?.hull(row(self.high)?))
    }

    /// An interval that holds every result of the operation.
    pub fn apply(self, op: IntOp, other: Self) -> Self {
        if let (Some(a), Some(b)) = (self.as_single(), other.as_single()) {
            return op.evaluate(a, b).map_or(Self::FULL, Self::single);
        }
        let natural = self.low >= 0 && other.low >= 0;
        let shift = other.meet(Self::new(0, 63)).filter(|&shift| shift == other);
        let known = match op {
            IntOp::Add | IntOp::Sub | IntOp::Mul => self.exactly(op, other),
            IntOp::Div => self.quotient(other),
            IntOp::UnsignedDiv | IntOp::NarrowDiv => self.quotient(other).filter(|_| natural),
            IntOp::Rem => Some(self.remainder(other)),
            IntOp::UnsignedRem | IntOp::NarrowRem if natural => Some(self.remainder(other)),
            IntOp::UnsignedRem | IntOp::NarrowRem => (other.low >= 0).then(|| Self::new(0, (other.high - 1).max(0))),
            IntOp::Mod if natural => Some(self.remainder(other)),
            IntOp::Mod => Some(Self::new(other.low.saturating_add(1).min(0), other.high.saturating_sub(1).max(0))),
            IntOp::And => {
                [self, other].iter().filter(|a| a.low >= 0).map(|a| a.high).min().map(|high| Self::new(0, high))
            }
            IntOp::Or | IntOp::Xor => {
                let ones = i64::MAX >> ((self.high | other.high).leading_zeros().max(1) - 1);
                natural.then_some(Self::new(0, ones))
            }
            IntOp::Shl => {
                shift.and_then(|shift| self.at_corners(shift, |a, by| Some(a << by).filter(|b| b >> by == a)))
            }
            IntOp::UnsignedShr if self.low < 0 => {
                shift.filter(|shift| shift.low > 0).map(|shift| Self::new(0, i64::MAX >> (shift.low - 1)))
            }
            IntOp::Shr | IntOp::UnsignedShr => {
                self.at_corners(shift.unwrap_or(Self::new(0, 63)), |a, by| Some(a >> by))
            }
            IntOp::Min => Some(Self::new(self.low.min(other.low), self.high.min(other.high))),
            IntOp::Max => Some(Self::new(self.low.max(other.low), self.high.max(other.high))),
            IntOp::RotateLeft => None,
            IntOp::RotateLeft32 => Some(Self::new(0, u32::MAX.into())),
            IntOp::RotateLeft16 => Some(Self::new(0, u16::MAX.into())),
            IntOp::RotateLeft8 => Some(Self::new(0, u8::MAX.into())),
            IntOp::CountOnes | IntOp::LeadingZeros | IntOp::TrailingZeros => Some(Self::new(0, 64)),
        };
        known.unwrap_or(Self::FULL)
    }

    fn quotient(self, divisor: Self) -> Option<Self> {
        let by = |side| divisor.meet(side).map(|divisor| self.at_corners(divisor, i64::checked_div));
        match (by(Self::new(i64::MIN, -1)), by(Self::new(1, i64::MAX))) {
            (Some(negative), Some(positive)) => Some(negative?.hull(positive?)),
            (negative, positive) => negative.or(positive)?,
        }
    }

    fn remainder(self, divisor: Self) -> Self {
        let largest = divisor.low.unsigned_abs().max(divisor.high.unsigned_abs()).saturating_sub(1).cast_signed();
        Self::new(self.low.clamp(-largest, 0), self.high.clamp(0, largest))
    }

    /// The part of this interval for which the condition can hold against a word of the other.
    pub fn where_holds(self, condition: Condition, other: Self) -> Option<Self> {
        let natural = self.low >= 0 && other.low >= 0;
        self.meet(match condition {
            Condition::Eq => other,
            Condition::Ne if other.as_single() == Some(self.low) => Self::new(self.low.checked_add(1)?, i64::MAX),
            Condition::Ne if other.as_single() == Some(self.high) => Self::new(i64::MIN, self.high - 1),
            Condition::Lt => Self::new(i64::MIN, other.high.checked_sub(1)?),
            Condition::Le => Self::new(i64::MIN, other.high),
            Condition::Gt => Self::new(other.low.checked_add(1)?, i64::MAX),
            Condition::Ge => Self::new(other.low, i64::MAX),
            Condition::Below if other.low >= 0 => Self::new(0, other.high - 1),
            Condition::BelowOrEq if other.low >= 0 => Self::new(0, other.high),
            Condition::Above if natural => Self::new(other.low.checked_add(1)?, i64::MAX),
            Condition::AboveOrEq if natural => Self::new(other.low, i64::MAX),
            _ => self,
        })
    }

    /// The outcome of a comparison, if it is the same for every pair of words.
    pub fn decide(self, condition: Condition, other: Self) -> Option<bool> {
        match (self.where_holds(condition, other), self.where_holds(condition.negated(), other)) {
            (None, _) => Some(false),
            (_, None) => Some(true),
            _ => None,
        }
    }
}
