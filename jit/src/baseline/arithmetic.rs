//! The parts of templates that compute and compare. A word is left in `Result`, and a float in the first float register.

use counterpoint_ir::ssa::{Condition, FloatOp, FloatUnaryOp, IntOp};
use counterpoint_runtime::bytecode::{FrameSlot, Operand, Test};

use super::{Compiler, slot, source};
use crate::assembler::Register::{Result, Temp1};
use crate::assembler::{Encode, Flags, FloatRegister, Source};

const FLOAT: FloatRegister = FloatRegister(0);
const SECOND_FLOAT: FloatRegister = FloatRegister(1);

pub fn word(k: impl Into<i64>) -> Operand {
    Operand::Bits(k.into().cast_unsigned())
}

pub fn float(k: f64) -> Operand {
    Operand::Bits(k.to_bits())
}

impl Compiler<'_> {
    /// Computes `a`, then each operation on the result in turn, into `to`.
    pub(super) fn words(&mut self, to: FrameSlot, a: FrameSlot, operations: &[(IntOp, Operand)]) {
        self.load(Result, a);
        operations.iter().for_each(|&(op, b)| self.int(op, source(b)));
        self.store(to, Result);
    }

    pub(super) fn int(&mut self, op: IntOp, b: Source) {
        let b = if op.divides() { self.positive_divisor(b) } else { b };
        if self.code.int(op, b).is_err() {
            self.always_slow();
        }
    }

    /// Any other divisor takes the slow path.
    fn positive_divisor(&mut self, divisor: Source) -> Source {
        self.code.load(Temp1, divisor);
        if !matches!(divisor, Source::Constant(1..)) {
            self.slow_when(Condition::Le, Temp1, Source::Constant(0));
        }
        Temp1.into()
    }

    /// A negative dividend is first raised by the divisor less one, so that the shift rounds toward zero.
    pub(super) fn divide_by_power(&mut self, to: FrameSlot, a: FrameSlot, exponent: u32) {
        let mask = word(!(-1i64).wrapping_shl(exponent));
        let bias = [(IntOp::Shr, word(63)), (IntOp::And, mask)];
        self.words(to, a, &[bias[0], bias[1], (IntOp::Add, Operand::Slot(a)), (IntOp::Shr, word(exponent))]);
    }

    /// Gives the flags that say that the condition holds.
    pub(super) fn compare(&mut self, condition: Condition, a: FrameSlot, b: Operand) -> Flags {
        self.code.compare(condition, slot(a).into(), source(b))
    }

    pub(super) fn test_words(&mut self, test: Test, a: FrameSlot, b: Operand) -> Flags {
        self.compare(test.word_condition().expect("a test of words is made from a condition"), a, b)
    }

    pub(super) fn test_floats(&mut self, test: Test, a: FrameSlot, b: Operand) -> Flags {
        let (condition, when) = test.float_condition().expect("a test of floats is made from a condition");
        let holds = self.code.compare_floats(condition, slot(a), source(b));
        if when { holds } else { holds.negated() }
    }

    pub(super) fn store_truth(&mut self, to: FrameSlot, holds: Flags) {
        self.code.load_truth(Result, holds);
        self.store(to, Result);
    }

    pub(super) fn select(&mut self, to: FrameSlot, truth: FrameSlot, a: FrameSlot, b: FrameSlot) {
        self.load(Result, b);
        let holds = self.compare(Condition::Ne, truth, word(0));
        self.code.load_if(holds, Result, slot(a).into());
        self.store(to, Result);
    }

    /// As [`words`](Self::words), for floats.
    pub(super) fn floats(&mut self, to: FrameSlot, a: FrameSlot, operations: &[(FloatOp, Operand)]) {
        self.code.load_float(FLOAT, slot(a).into());
        operations.iter().for_each(|&(op, b)| self.float(op, FLOAT, source(b)));
        self.code.store_float(slot(to), FLOAT);
    }

    fn float(&mut self, op: FloatOp, a: FloatRegister, b: Source<FloatRegister>) {
        if self.code.float(op, a, b).is_err() {
            self.always_slow();
        }
    }

    /// `c - a * b`.
    pub(super) fn subtract_product(&mut self, to: FrameSlot, a: FrameSlot, b: FrameSlot, c: FrameSlot) {
        self.code.load_float(SECOND_FLOAT, slot(a).into());
        self.float(FloatOp::Mul, SECOND_FLOAT, slot(b).into());
        self.code.load_float(FLOAT, slot(c).into());
        self.float(FloatOp::Sub, FLOAT, Source::Register(SECOND_FLOAT));
        self.code.store_float(slot(to), FLOAT);
    }

    pub(super) fn divide_floats(&mut self, to: FrameSlot, a: FrameSlot, b: FrameSlot) {
        // Doubling the bits drops the sign, and leaves zero only for a zero.
        self.load(Result, b);
        self.int(IntOp::Add, Result.into());
        self.slow_when(Condition::Eq, Result, Source::Constant(0));
        self.floats(to, a, &[(FloatOp::Div, Operand::Slot(b))]);
    }

    pub(super) fn float_unary(&mut self, op: FloatUnaryOp, to: FrameSlot, a: FrameSlot) {
        match op {
            FloatUnaryOp::Negate => self.words(to, a, &[(IntOp::Xor, word(i64::MIN))]),
            FloatUnaryOp::Abs => self.words(to, a, &[(IntOp::And, word(i64::MAX))]),
            FloatUnaryOp::Sqrt => {
                self.code.load_float(FLOAT, slot(a).into());
                self.code.square_root(FLOAT);
                self.code.store_float(slot(to), FLOAT);
            }
            FloatUnaryOp::Floor | FloatUnaryOp::Ceil => self.interpret(),
        }
    }

    pub(super) fn int_to_float(&mut self, to: FrameSlot, a: FrameSlot) {
        self.code.int_to_float(FLOAT, slot(a));
        self.code.store_float(slot(to), FLOAT);
    }

    pub(super) fn float_to_int(&mut self, to: FrameSlot, a: FrameSlot) {
        if let Some(failed) = self.code.float_to_int(slot(a)) {
            self.slow_if(failed);
        }
        self.store(to, Result);
    }
}
