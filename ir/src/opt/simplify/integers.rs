//! Identities of wrapping arithmetic. Constants go to the right, and to the outside of sums.

use counterpoint_frontend::arithmetic;

use super::Simpler;
use super::truths::is_truth;
use crate::opt::edit::Cursor;
use crate::ssa::IntOp::{
    self, Add, And, Div, Max, Min, Mod, Mul, NarrowDiv, NarrowRem, Or, Rem, Shl, Shr, Sub, UnsignedDiv, UnsignedRem,
    UnsignedShr, Xor,
};
use crate::ssa::{Condition, Fault, Op, Value};

const MAX_EXPANDED_POWER: i64 = 16;

pub fn arithmetic(at: &mut Cursor, op: IntOp, a: Value, b: Value) -> Option<Simpler> {
    match (at.function.constant_word(a), at.function.constant_word(b)) {
        (Some(a), Some(b)) => Simpler::word(op.evaluate(a, b)?),
        (Some(_), None) if op.commutes() => Simpler::op(Op::Int(op), &[b, a]),
        (_, Some(b)) => with_constant(at, op, a, b),
        (_, None) => with_variable(at, op, a, b),
    }
}

fn instead(at: &mut Cursor, op: IntOp, a: Value, b: i64) -> Option<Simpler> {
    Simpler::op(Op::Int(op), &[a, at.constant(b)])
}

fn with_constant(at: &mut Cursor, op: IntOp, a: Value, b: i64) -> Option<Simpler> {
    let is_power_of_two = b > 0 && b & (b - 1) == 0;
    match (op, b) {
        (Add | Sub | Or | Xor | Shl | Shr | UnsignedShr, 0) | (Mul | Div | UnsignedDiv | NarrowDiv, 1) | (And, -1) => {
            Some(Simpler::Value(a))
        }
        (Mul | And, 0) | (Rem | Mod, 1 | -1) => Simpler::word(0),
        (Mul | Div, -1) => Simpler::op(Op::Int(Sub), &[at.constant(0), a]),
        (Sub, _) => instead(at, Add, a, b.wrapping_neg()),
        (Mod | UnsignedRem | NarrowRem, _) if is_power_of_two => instead(at, And, a, b - 1),
        (UnsignedDiv | NarrowDiv, _) if is_power_of_two => instead(at, UnsignedShr, a, b.trailing_zeros().into()),
        (Xor, 1) if let Some((condition, x, y)) = at.function.word_comparison(a) => {
            Simpler::op(Op::Compare(condition.negated()), &[x, y])
        }
        (And, 1) if is_truth(at.function, a) => Some(Simpler::Value(a)),
        _ if op.commutes() => {
            let (inner, first) = at.function.with_constant(op, a)?;
            instead(at, op, inner, op.evaluate(first, b)?)
        }
        _ => None,
    }
}

fn with_variable(at: &mut Cursor, op: IntOp, a: Value, b: Value) -> Option<Simpler> {
    let function = &*at.function;
    let ((left, left_offset), (right, right_offset)) = (function.split_sum(a), function.split_sum(b));
    match op {
        Sub if left == right => Simpler::word(left_offset.wrapping_sub(right_offset)),
        Xor if a == b => Simpler::word(0),
        And | Or | Min | Max if a == b => Some(Simpler::Value(a)),
        Sub => match function.operands_of(Add, a)? {
            (rest, same) | (same, rest) if same == b => Some(Simpler::Value(rest)),
            _ => None,
        },
        Add => match (function.operands_of(Sub, a), function.operands_of(Sub, b)) {
            (Some((rest, same)), _) if same == b => Some(Simpler::Value(rest)),
            (_, Some((rest, same))) if same == a => Some(Simpler::Value(rest)),
            _ => None,
        },
        _ => None,
    }
}

pub fn index(at: &mut Cursor, index: Value, count: Value) -> Option<Simpler> {
    let written = at.function.constant_word(index)?;
    if written >= 0 {
        at.effect(Op::Guard(Condition::Below, Fault::Index), &[index, count]);
        return Some(Simpler::Value(index));
    }
    Some(Simpler::Value(at.position_from_end(index, count)))
}

pub fn power(at: &mut Cursor, base: Value, exponent: Value) -> Option<Simpler> {
    let exponent = at.function.constant_word(exponent)?;
    if let Some(base) = at.function.constant_word(base) {
        return Simpler::word(arithmetic::IntOp::Power.apply(base, exponent)?);
    }
    if !(1..=MAX_EXPANDED_POWER).contains(&exponent) {
        return None;
    }
    let mut product = base;
    for bit in (0..exponent.ilog2()).rev() {
        product = at.int(Mul, product, product);
        if exponent >> bit & 1 == 1 {
            product = at.int(Mul, product, base);
        }
    }
    Some(Simpler::Value(product))
}
