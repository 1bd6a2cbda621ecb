//! The few identities of floats that keep every bit, `-0.0` and NaN included.

use counterpoint_frontend::arithmetic::{float_to_int, int_to_float};

use super::Simpler;
use crate::opt::edit::Cursor;
use crate::ssa::{Class, FloatOp, FloatUnaryOp, Function, Inst, Op, Value};

pub fn constant_float(function: &Function, value: Value) -> Option<f64> {
    match function.constant(value)? {
        Op::Float(bits) => Some(f64::from_bits(*bits)),
        _ => None,
    }
}

fn float(number: f64) -> Option<Simpler> {
    Simpler::op(Op::Float(number.to_bits()), &[])
}

pub fn binary(at: &mut Cursor, op: FloatOp, a: Value, b: Value) -> Option<Simpler> {
    let Some(right) = constant_float(at.function, b) else {
        // On the right, the processor can read a constant straight from memory.
        let swaps = matches!(op, FloatOp::Add | FloatOp::Mul) && constant_float(at.function, a).is_some();
        return swaps.then(|| Simpler::op(Op::FloatBinary(op), &[b, a]))?;
    };
    match (op, constant_float(at.function, a)) {
        (_, Some(left)) => float(op.evaluate(left, right)),
        (FloatOp::Mul, None) if right == 2.0 => Simpler::op(Op::FloatBinary(FloatOp::Add), &[a, a]),
        (FloatOp::Div, None) if is_power_of_two(right) && is_power_of_two(right.recip()) => {
            let reciprocal = at.emit(Op::Float(right.recip().to_bits()), &[], Class::Float);
            Simpler::op(Op::FloatBinary(FloatOp::Mul), &[a, reciprocal])
        }
        _ => None,
    }
}

fn is_power_of_two(number: f64) -> bool {
    number.is_normal() && number.to_bits().trailing_zeros() >= f64::MANTISSA_DIGITS - 1
}

pub fn unary(function: &Function, op: FloatUnaryOp, a: Value) -> Option<Simpler> {
    float(op.evaluate(constant_float(function, a)?))
}

pub fn conversion(function: &Function, inst: Inst) -> Option<Simpler> {
    let data = &function.insts[inst];
    let source = function.definition(data.arguments[0])?;
    match (&data.op, &source.op) {
        (Op::IntToFloat, &Op::Word(word)) => float(int_to_float(word)),
        (Op::FloatToInt, &Op::Float(bits)) => Simpler::word(float_to_int(f64::from_bits(bits))),
        (Op::FloatToBits, &Op::Float(bits)) => Simpler::word(bits.cast_signed()),
        (Op::BitsToFloat, &Op::Word(word)) => Simpler::op(Op::Float(word.cast_unsigned()), &[]),
        (Op::FloatToBits, Op::BitsToFloat) | (Op::BitsToFloat, Op::FloatToBits) => {
            Some(Simpler::Value(source.arguments[0]))
        }
        _ => None,
    }
}
