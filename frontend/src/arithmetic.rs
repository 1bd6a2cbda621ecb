//! What each operation on numbers gives.
//!
//! This is the one definition. The checker folds with it to find the type of an operation, the optimiser folds constants
//! with it, and the interpreter runs it. If they differed by a single bit, a value could lie outside its type.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Mod,
    Rem,
    Min,
    Max,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Ushr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Mod,
    Rem,
    Min,
    Max,
}

impl IntOp {
    /// `None` for a division by zero. Results wrap, and shift counts are taken modulo 64.
    #[inline(always)]
    pub fn apply(self, a: i64, b: i64) -> Option<i64> {
        Some(match self {
            Self::Divide | Self::Mod | Self::Rem if b == 0 => return None,
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide => a.wrapping_div(b),
            Self::Power => wrapping_power(a, b),
            Self::Mod => match a.wrapping_rem(b) {
                rest if rest != 0 && (rest < 0) != (b < 0) => rest + b,
                rest => rest,
            },
            Self::Rem => a.wrapping_rem(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Shl => a.wrapping_shl(b as u32),
            Self::Shr => a.wrapping_shr(b as u32),
            Self::Ushr => (a as u64).wrapping_shr(b as u32) as i64,
        })
    }
}

impl FloatOp {
    /// The result by IEEE 754. It is for the caller to refuse a division by zero, or a result that is not a number.
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            // `powf` may be off by one bit. A square is defined as a product, so that compiled code can multiply.
            Self::Power if b == 2.0 => a * a,
            Self::Power => a.powf(b),
            Self::Mod => match a % b {
                0.0 => 0f64.copysign(b),
                rest if (rest < 0.0) != (b < 0.0) => rest + b,
                rest => rest,
            },
            Self::Rem => a % b,
            Self::Min | Self::Max if a.is_nan() || b.is_nan() => a + b,
            Self::Min => std::cmp::min_by(a, b, f64::total_cmp),
            Self::Max => std::cmp::max_by(a, b, f64::total_cmp),
        }
    }
}

/// `int x`: drops the fraction and saturates, and gives zero for NaN.
#[inline(always)]
pub fn float_to_int(number: f64) -> i64 {
    number as i64
}

/// `float n`: the nearest float.
#[inline(always)]
pub fn int_to_float(number: i64) -> f64 {
    number as f64
}

/// A negative exponent gives zero.
fn wrapping_power(mut base: i64, mut exponent: i64) -> i64 {
    let mut result = i64::from(exponent >= 0);
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = result.wrapping_mul(base);
        }
        base = base.wrapping_mul(base);
        exponent >>= 1;
    }
    result
}
