//! Arithmetic, comparisons and conversions.

use counterpoint_ir::interval::Interval;
use counterpoint_ir::ssa::{Class, Condition, FloatOp, FloatUnaryOp, IntOp, Op, Value};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I8, I16, I32, I64};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData};

use super::Translator;

pub fn condition_codes(condition: Condition) -> (IntCC, FloatCC) {
    match condition {
        Condition::Eq => (IntCC::Equal, FloatCC::Equal),
        Condition::Ne => (IntCC::NotEqual, FloatCC::NotEqual),
        Condition::Lt => (IntCC::SignedLessThan, FloatCC::LessThan),
        Condition::Le => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        Condition::Gt => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
        Condition::Ge => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        Condition::Below => (IntCC::UnsignedLessThan, FloatCC::LessThan),
        Condition::BelowOrEq => (IntCC::UnsignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        Condition::Above => (IntCC::UnsignedGreaterThan, FloatCC::GreaterThan),
        Condition::AboveOrEq => (IntCC::UnsignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
    }
}

impl Translator<'_, '_> {
    pub(super) fn range(&self, value: Value) -> Interval {
        self.function.constant_word(value).map_or(self.function.values[value].range, Interval::single)
    }

    pub(super) fn int(&mut self, op: IntOp, left: Value, right: Value) -> ir::Value {
        if op.divides() {
            return self.division(op, left, right);
        }
        let (a, b) = (self.value(left), self.value(right));
        match op {
            IntOp::RotateLeft => self.rotate(a, right),
            IntOp::RotateLeft32 => self.rotate_part(I32, a, right),
            IntOp::RotateLeft16 => self.rotate_part(I16, a, right),
            IntOp::RotateLeft8 => self.rotate_part(I8, a, right),
            _ => self.plain_int(op, a, b),
        }
    }

    /// A negated count to the left is a count to the right.
    fn rotate(&mut self, bits: ir::Value, count: Value) -> ir::Value {
        if let Some((zero, count)) = self.function.operands_of(IntOp::Sub, count)
            && self.function.constant_word(zero) == Some(0)
        {
            let count = self.value(count);
            return self.builder.ins().rotr(bits, count);
        }
        let count = self.value(count);
        self.builder.ins().rotl(bits, count)
    }

    fn rotate_part(&mut self, part: ir::Type, word: ir::Value, count: Value) -> ir::Value {
        let bits = self.builder.ins().ireduce(part, word);
        let rotated = self.rotate(bits, count);
        self.builder.ins().uextend(I64, rotated)
    }

    /// Any operation but a division or a rotation, on words or vectors.
    pub(super) fn plain_int(&mut self, op: IntOp, a: ir::Value, b: ir::Value) -> ir::Value {
        let ins = self.builder.ins();
        match op {
            IntOp::Add => ins.iadd(a, b),
            IntOp::Sub => ins.isub(a, b),
            IntOp::Mul => ins.imul(a, b),
            IntOp::And => ins.band(a, b),
            IntOp::Or => ins.bor(a, b),
            IntOp::Xor => ins.bxor(a, b),
            IntOp::Shl => ins.ishl(a, b),
            IntOp::Shr => ins.sshr(a, b),
            IntOp::UnsignedShr => ins.ushr(a, b),
            IntOp::Min => ins.smin(a, b),
            IntOp::Max => ins.smax(a, b),
            IntOp::CountOnes => ins.popcnt(a),
            IntOp::LeadingZeros => ins.clz(a),
            IntOp::TrailingZeros => ins.ctz(a),
            _ => unreachable!("a division or a rotation is not plain"),
        }
    }

    pub(super) fn float(&mut self, op: FloatOp, a: ir::Value, b: ir::Value) -> ir::Value {
        let ins = self.builder.ins();
        match op {
            FloatOp::Add => ins.fadd(a, b),
            FloatOp::Sub => ins.fsub(a, b),
            FloatOp::Mul => ins.fmul(a, b),
            FloatOp::Div => ins.fdiv(a, b),
            FloatOp::Min => ins.fmin(a, b),
            FloatOp::Max => ins.fmax(a, b),
        }
    }

    pub(super) fn float_unary(&mut self, op: FloatUnaryOp, a: ir::Value) -> ir::Value {
        let ins = self.builder.ins();
        match op {
            FloatUnaryOp::Negate => ins.fneg(a),
            FloatUnaryOp::Abs => ins.fabs(a),
            FloatUnaryOp::Sqrt => ins.sqrt(a),
            FloatUnaryOp::Floor => ins.floor(a),
            FloatUnaryOp::Ceil => ins.ceil(a),
        }
    }

    pub(super) fn convert(&mut self, op: &Op, a: Value) -> ir::Value {
        let a = self.value(a);
        let ins = self.builder.ins();
        match op {
            Op::IntToFloat => ins.fcvt_from_sint(F64, a),
            Op::FloatToInt => ins.fcvt_to_sint_sat(I64, a),
            Op::FloatToBits => ins.bitcast(I64, MemFlagsData::new(), a),
            _ => ins.bitcast(F64, MemFlagsData::new(), a),
        }
    }

    /// Gives a byte, which Cranelift folds into the branch or selection that uses it.
    pub(super) fn compare(&mut self, condition: Condition, a: Value, b: Value) -> ir::Value {
        let (class, a, b) = (self.function.class(a), self.value(a), self.value(b));
        let (words, floats) = condition_codes(condition);
        match class {
            Class::Float => self.builder.ins().fcmp(floats, a, b),
            _ => self.builder.ins().icmp(words, a, b),
        }
    }

    /// A truth value, as something to branch on.
    pub(super) fn truth(&mut self, value: Value) -> ir::Value {
        match self.function.definition(value) {
            Some(inst) if let Op::Compare(condition) = inst.op => {
                self.compare(condition, inst.arguments[0], inst.arguments[1])
            }
            _ => self.value(value),
        }
    }
}
