//! Arithmetic, comparisons and conversions.

use counterpoint_ir::interval::Interval;
use counterpoint_ir::ssa::{Class, Condition, FloatOp, FloatUnaryOp, InstData, IntOp, Op, Value};
use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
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

/// Whether a product with it is one shift and a sum or difference, as with the 31 and 33 of hashes.
pub fn is_beside_power_of_two(factor: i64) -> bool {
    (3..=i32::MAX.into()).contains(&factor) && [factor - 1, factor + 1].iter().any(|near| near.count_ones() == 1)
}

impl Translator<'_, '_> {
    pub(super) fn range(&self, value: Value) -> Interval {
        self.function.constant_word(value).map_or(self.function.values[value].range, Interval::single)
    }

    pub(super) fn int(&mut self, op: IntOp, inst: &InstData) -> ir::Value {
        let (left, right) = (inst.arguments[0], inst.arguments[1]);
        if op.divides() {
            return self.division(op, left, right);
        }
        let (a, b) = (self.value(left), self.value(right));
        match op {
            IntOp::Mul if let Some(factor) = self.function.constant_word(right) => self.multiply(a, factor),
            // Cranelift would fold a sum into each of its uses, keeping both it and its operand alive. It leaves a
            // difference, but that needs a copy first if the operand lives on anyway.
            IntOp::Add
                if let Some(addend) = self.function.constant_word(right)
                    && self.uses[inst.results[0]] > 1
                    && self.uses_left[left] == 0 =>
            {
                let negated = self.word(addend.wrapping_neg().cast_unsigned());
                self.builder.ins().isub(a, negated)
            }
            IntOp::Or | IntOp::Xor if let Some((word, count)) = self.rotation(left, right, i64::BITS) => {
                let word = self.value(word);
                self.builder.ins().rotl_imm_u(word, count)
            }
            IntOp::Xor if self.function.constant_word(right) == Some(-1) => self.builder.ins().bnot(a),
            IntOp::RotateLeft => self.rotate(a, right),
            IntOp::RotateLeft32 => self.rotate_part(I32, a, right),
            IntOp::RotateLeft16 => self.rotate_part(I16, a, right),
            IntOp::RotateLeft8 => self.rotate_part(I8, a, right),
            _ => self.plain_int(op, a, b),
        }
    }

    /// Uses shifts and sums where the machine does them in one or two quick steps.
    pub(super) fn multiply(&mut self, word: ir::Value, factor: i64) -> ir::Value {
        let shift = factor.trailing_zeros() % i64::BITS;
        let odd_multiple = match factor >> shift {
            1 => word,
            odd @ (3 | 5 | 9) => {
                let scaled = self.builder.ins().ishl_imm_u(word, i64::from(odd.ilog2()));
                self.builder.ins().iadd(word, scaled)
            }
            odd if is_beside_power_of_two(factor) => {
                let scaled = self.builder.ins().ishl_imm_u(word, i64::from((odd + 1).ilog2()));
                self.plain_int(if odd & 2 == 0 { IntOp::Add } else { IntOp::Sub }, scaled, word)
            }
            _ => return self.builder.ins().imul_imm_s(word, factor),
        };
        if shift == 0 { odd_multiple } else { self.builder.ins().ishl_imm_u(odd_multiple, i64::from(shift)) }
    }

    /// If two values are the parts of one word, rotated within its low `bits`: that word, and the count to the left.
    pub(super) fn rotation(&self, a: Value, b: Value, bits: u32) -> Option<(Value, i64)> {
        let function = self.function;
        let (low_part, high_part) = if function.operands_of(IntOp::Shl, a).is_some() { (b, a) } else { (a, b) };
        let (word, left) = function.with_constant(IntOp::Shl, high_part)?;
        let is_short =
            Interval::new(0, (u64::MAX >> (i64::BITS - bits)).min(i64::MAX as u64) as i64).covers(self.range(word));
        let logical = function.with_constant(IntOp::UnsignedShr, low_part).filter(|_| is_short || bits == i64::BITS);
        let (same, right) = logical.or(function.with_constant(IntOp::Shr, low_part).filter(|_| is_short))?;
        (same == word && (1..bits.into()).contains(&left) && right == i64::from(bits) - left).then_some((word, left))
    }

    /// A negated count to the left is a count to the right.
    pub(super) fn rotate(&mut self, bits: ir::Value, count: Value) -> ir::Value {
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
        // A float equals itself unless it is NaN, which one flag tells.
        let is_number = condition == Condition::Eq && a == b;
        self.compare_by(if is_number { (IntCC::Equal, FloatCC::Ordered) } else { condition_codes(condition) }, a, b)
    }

    fn compare_by(&mut self, (words, floats): (IntCC, FloatCC), a: Value, b: Value) -> ir::Value {
        let (class, a, b) = (self.function.class(a), self.value(a), self.value(b));
        match class {
            Class::Float => self.builder.ins().fcmp(floats, a, b),
            _ => self.builder.ins().icmp(words, a, b),
        }
    }

    pub(super) fn select(&mut self, truth: Value, yes: Value, no: Value) -> ir::Value {
        let (a, b) = (self.value(yes), self.value(no));
        let less_first = self.function.definition(truth).and_then(|inst| match (&inst.op, &inst.arguments[..]) {
            (Op::Compare(Condition::Lt), &[less, more]) | (Op::Compare(Condition::Gt), &[more, less]) => {
                Some([less, more])
            }
            _ => None,
        });
        // Only in these forms does Cranelift see the lesser or the greater of two floats, and not branch.
        let test = match less_first.filter(|_| self.function.class(yes) == Class::Float) {
            Some(operands) if operands == [yes, no] => self.builder.ins().fcmp(FloatCC::LessThan, a, b),
            Some(operands) if operands == [no, yes] => self.builder.ins().fcmp(FloatCC::LessThan, b, a),
            _ => self.truth(truth),
        };
        self.builder.ins().select(test, a, b)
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

    /// The opposite of [`Self::truth`].
    pub(super) fn falsehood(&mut self, value: Value) -> ir::Value {
        match self.function.definition(value) {
            Some(inst) if let Op::Compare(condition) = inst.op => {
                let (words, floats) = condition_codes(condition);
                self.compare_by((words.complement(), floats.complement()), inst.arguments[0], inst.arguments[1])
            }
            _ => {
                let truth = self.value(value);
                self.builder.ins().icmp_imm_s(IntCC::Equal, truth, 0)
            }
        }
    }
}
