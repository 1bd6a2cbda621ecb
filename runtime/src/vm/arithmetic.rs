//! The operations that are too rare to have instructions of their own.

use counterpoint_ir::ssa::{FloatOp, IntOp};

/// The divisor, if any, has been checked.
#[inline(always)]
pub fn int(op: IntOp, a: i64, b: i64) -> i64 {
    op.evaluate(a, b).unwrap_or_default()
}

#[inline(always)]
pub fn float(op: FloatOp, a: f64, b: f64) -> f64 {
    match op {
        FloatOp::Add => a + b,
        FloatOp::Sub => a - b,
        FloatOp::Mul => a * b,
        FloatOp::Div => a / b,
        FloatOp::Min | FloatOp::Max if a.is_nan() || b.is_nan() => a + b,
        FloatOp::Min => std::cmp::min_by(a, b, f64::total_cmp),
        FloatOp::Max => std::cmp::max_by(a, b, f64::total_cmp),
    }
}
