//! The operations that are too rare to have instructions of their own.

use counterpoint_ir::ssa::{FloatOp, IntOp};

/// The divisor, if any, has been checked.
#[inline(always)]
pub fn int(op: IntOp, a: i64, b: i64) -> i64 {
    op.evaluate(a, b).unwrap_or_default()
}

#[inline(always)]
pub fn float(op: FloatOp, a: f64, b: f64) -> f64 {
    op.evaluate(a, b)
}
