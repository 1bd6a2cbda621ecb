//! The parts of templates that compute and compare. A word is left in `RAX`, and a float in `XMM0`.

use counterpoint_ir::ssa::{Condition, FloatOp, FloatUnaryOp, IntOp};
use counterpoint_runtime::bytecode::{FrameSlot, Operand, Test};
use cranelift_assembler_x64::{Fixed, GprMem, TrapCode, XmmMem};

use super::assembler::{Flags, RAX, RCX, RDX, Register, XMM0, emit};
use super::{Compiler, slot};

const XMM1: Register = XMM0 + 1;
/// The assembler asks what a division would trap with, but no division here can.
const NO_TRAP: TrapCode = TrapCode(std::num::NonZeroU8::MAX);

pub fn word(k: impl Into<i64>) -> Operand {
    Operand::Bits(k.into().cast_unsigned())
}

pub fn float(k: f64) -> Operand {
    Operand::Bits(k.to_bits())
}

fn as_immediate(operand: Operand) -> Option<i32> {
    match operand {
        Operand::Bits(bits) => i32::try_from(bits.cast_signed()).ok(),
        Operand::Slot(_) => None,
    }
}

impl Compiler<'_> {
    pub(super) fn load_operand(&mut self, register: Register, operand: Operand) {
        match operand {
            Operand::Slot(from) => self.load(register, from),
            Operand::Bits(bits) => self.code.constant(register, bits.cast_signed()),
        }
    }

    /// A constant goes through `RCX`.
    fn word_operand(&mut self, operand: Operand) -> GprMem<Register, Register> {
        match operand {
            Operand::Slot(from) => slot(from).into(),
            Operand::Bits(_) => {
                self.load_operand(RCX, operand);
                RCX.into()
            }
        }
    }

    /// Computes `a`, then each operation on the result in turn, into `to`.
    pub(super) fn words(&mut self, to: FrameSlot, a: FrameSlot, operations: &[(IntOp, Operand)]) {
        self.load(RAX, a);
        operations.iter().for_each(|&(op, b)| self.int(op, b));
        self.store(to, RAX);
    }

    pub(super) fn int(&mut self, op: IntOp, b: Operand) {
        macro_rules! with_operand {
            ($($name:ident)*) => {{
                let b = self.word_operand(b);
                $(emit!(self.code; $name RAX, b);)*
            }};
        }
        macro_rules! shift {
            ($by_constant:ident, $by_register:ident) => {
                if let Operand::Bits(count) = b {
                    emit!(self.code; $by_constant RAX, count as u8 & 63);
                } else {
                    self.load_operand(RCX, b);
                    emit!(self.code; $by_register RAX, Fixed(RCX));
                }
            };
        }
        match op {
            IntOp::Add if let Some(k) = as_immediate(b) => emit!(self.code; addq_mi_sxl RAX, k),
            IntOp::Add => with_operand!(addq_rm),
            IntOp::Sub => with_operand!(subq_rm),
            IntOp::Mul => with_operand!(imulq_rm),
            IntOp::And => with_operand!(andq_rm),
            IntOp::Or => with_operand!(orq_rm),
            IntOp::Xor => with_operand!(xorq_rm),
            IntOp::Min => with_operand!(cmpq_rm cmovgq_rm),
            IntOp::Max => with_operand!(cmpq_rm cmovlq_rm),
            IntOp::Shl => shift!(shlq_mi, shlq_mc),
            IntOp::Shr => shift!(sarq_mi, sarq_mc),
            IntOp::UnsignedShr => shift!(shrq_mi, shrq_mc),
            IntOp::RotateLeft => shift!(rolq_mi, rolq_mc),
            IntOp::RotateLeft32 => {
                shift!(roll_mi, roll_mc);
                emit!(self.code; movl_rm RAX, RAX);
            }
            IntOp::RotateLeft16 => {
                shift!(rolw_mi, rolw_mc);
                emit!(self.code; movzwq_rm RAX, RAX);
            }
            IntOp::RotateLeft8 => {
                shift!(rolb_mi, rolb_mc);
                emit!(self.code; movzbq_rm RAX, RAX);
            }
            IntOp::CountOnes if is_x86_feature_detected!("popcnt") => emit!(self.code; popcntq_rm RAX, RAX),
            IntOp::LeadingZeros if is_x86_feature_detected!("lzcnt") => emit!(self.code; lzcntq_rm RAX, RAX),
            IntOp::TrailingZeros if is_x86_feature_detected!("bmi1") => emit!(self.code; tzcntq_a RAX, RAX),
            IntOp::Div | IntOp::Rem | IntOp::Mod => self.divide(op, b),
            IntOp::UnsignedDiv
            | IntOp::UnsignedRem
            | IntOp::NarrowDiv
            | IntOp::NarrowRem
            | IntOp::CountOnes
            | IntOp::LeadingZeros
            | IntOp::TrailingZeros => {
                let slow = self.slow_path();
                self.code.jump(slow);
            }
        }
    }

    /// Only a positive divisor is dealt with here.
    fn divide(&mut self, op: IntOp, b: Operand) {
        self.load_operand(RCX, b);
        if !matches!(b, Operand::Bits(bits) if bits.cast_signed() > 0) {
            emit!(self.code; testq_mr RCX, RCX);
            self.slow_if(Flags::LESS_OR_EQUAL);
        }
        emit!(self.code; cqto_zo Fixed(RDX), Fixed(RAX));
        emit!(self.code; idivq_m Fixed(RAX), Fixed(RDX), RCX, NO_TRAP);
        if op != IntOp::Div {
            emit!(self.code; movq_rm RAX, RDX);
        }
        if op == IntOp::Mod {
            emit!(self.code; sarq_mi RDX, 63u8);
            emit!(self.code; andq_rm RDX, RCX);
            emit!(self.code; addq_rm RAX, RDX);
        }
    }

    /// A negative dividend is first raised by the divisor less one, so that the shift rounds toward zero.
    pub(super) fn divide_by_power(&mut self, to: FrameSlot, a: FrameSlot, exponent: u32) {
        let mask = word(!(-1i64).wrapping_shl(exponent));
        let bias = [(IntOp::Shr, word(63)), (IntOp::And, mask)];
        self.words(to, a, &[bias[0], bias[1], (IntOp::Add, Operand::Slot(a)), (IntOp::Shr, word(exponent))]);
    }

    /// Gives the flags that say that the condition holds.
    pub(super) fn compare(&mut self, condition: Condition, a: FrameSlot, b: Operand) -> Flags {
        match as_immediate(b).map(i8::try_from) {
            Some(Ok(k)) => emit!(self.code; cmpq_mi_sxb slot(a), k),
            _ => {
                self.load(RAX, a);
                let b = self.word_operand(b);
                emit!(self.code; cmpq_rm RAX, b);
            }
        }
        match condition {
            Condition::Eq => Flags::EQUAL,
            Condition::Ne => Flags::NOT_EQUAL,
            Condition::Lt => Flags::LESS,
            Condition::Le => Flags::LESS_OR_EQUAL,
            Condition::Gt => Flags::GREATER,
            Condition::Ge => Flags::GREATER_OR_EQUAL,
            Condition::Below => Flags::BELOW,
            Condition::BelowOrEq => Flags::BELOW_OR_EQUAL,
            Condition::Above => Flags::ABOVE,
            Condition::AboveOrEq => Flags::ABOVE_OR_EQUAL,
        }
    }

    pub(super) fn test_words(&mut self, test: Test, a: FrameSlot, b: Operand) -> Flags {
        self.compare(test.word_condition().expect("a test of words is made from a condition"), a, b)
    }

    /// A NaN sets the flags of "below" and of "equal", so only "above" can be trusted alone.
    pub(super) fn test_floats(&mut self, test: Test, a: FrameSlot, b: Operand) -> Flags {
        let (condition, when) = test.float_condition().expect("a test of floats is made from a condition");
        let a = Operand::Slot(a);
        let (left, right) = if matches!(condition, Condition::Lt | Condition::Le) { (b, a) } else { (a, b) };
        self.load_float(XMM0, left);
        let right = self.float_operand(right);
        emit!(self.code; ucomisd_a XMM0, right);
        let holds = match condition {
            Condition::Lt | Condition::Gt => Flags::ABOVE,
            Condition::Le | Condition::Ge => Flags::ABOVE_OR_EQUAL,
            Condition::Eq | Condition::Ne => {
                self.code.set_if(Flags::ORDERED, RAX);
                self.code.set_if(Flags::EQUAL, RCX);
                emit!(self.code; andb_rm RAX, RCX);
                if condition == Condition::Eq { Flags::NOT_EQUAL } else { Flags::EQUAL }
            }
            Condition::Below | Condition::BelowOrEq | Condition::Above | Condition::AboveOrEq => {
                unreachable!("floats are not compared without sign")
            }
        };
        if when { holds } else { holds.negated() }
    }

    pub(super) fn store_truth(&mut self, to: FrameSlot, holds: Flags) {
        self.code.set_if(holds, RAX);
        emit!(self.code; movzbq_rm RAX, RAX);
        self.store(to, RAX);
    }

    pub(super) fn load_float(&mut self, register: Register, operand: Operand) {
        match operand {
            Operand::Slot(from) => emit!(self.code; movsd_a_m register, slot(from)),
            Operand::Bits(_) => {
                self.load_operand(RAX, operand);
                emit!(self.code; movq_a register, RAX);
            }
        }
    }

    fn float_operand(&mut self, operand: Operand) -> XmmMem<Register, Register> {
        match operand {
            Operand::Slot(from) => slot(from).into(),
            Operand::Bits(_) => {
                self.load_float(XMM1, operand);
                XMM1.into()
            }
        }
    }

    /// As [`words`](Self::words), for floats.
    pub(super) fn floats(&mut self, to: FrameSlot, a: FrameSlot, operations: &[(FloatOp, Operand)]) {
        self.load_float(XMM0, Operand::Slot(a));
        for &(op, b) in operations {
            let b = self.float_operand(b);
            match op {
                FloatOp::Add => emit!(self.code; addsd_a XMM0, b),
                FloatOp::Sub => emit!(self.code; subsd_a XMM0, b),
                FloatOp::Mul => emit!(self.code; mulsd_a XMM0, b),
                FloatOp::Div => emit!(self.code; divsd_a XMM0, b),
                FloatOp::Min | FloatOp::Max => return self.interpret(),
            }
        }
        emit!(self.code; movsd_c_m slot(to), XMM0);
    }

    /// `c - a * b`.
    pub(super) fn subtract_product(&mut self, to: FrameSlot, a: FrameSlot, b: FrameSlot, c: FrameSlot) {
        self.load_float(XMM1, Operand::Slot(a));
        emit!(self.code; mulsd_a XMM1, slot(b));
        self.load_float(XMM0, Operand::Slot(c));
        emit!(self.code; subsd_a XMM0, XMM1);
        emit!(self.code; movsd_c_m slot(to), XMM0);
    }

    pub(super) fn divide_floats(&mut self, to: FrameSlot, a: FrameSlot, b: FrameSlot) {
        // Doubling the bits drops the sign, and leaves zero only for a zero.
        self.load(RAX, b);
        emit!(self.code; addq_rm RAX, RAX);
        self.slow_if(Flags::EQUAL);
        self.floats(to, a, &[(FloatOp::Div, Operand::Slot(b))]);
    }

    pub(super) fn float_unary(&mut self, op: FloatUnaryOp, to: FrameSlot, a: FrameSlot) {
        match op {
            FloatUnaryOp::Negate => self.words(to, a, &[(IntOp::Xor, word(i64::MIN))]),
            FloatUnaryOp::Abs => self.words(to, a, &[(IntOp::And, word(i64::MAX))]),
            FloatUnaryOp::Sqrt => {
                self.load_float(XMM0, Operand::Slot(a));
                emit!(self.code; sqrtsd_a XMM0, XMM0);
                emit!(self.code; movsd_c_m slot(to), XMM0);
            }
            FloatUnaryOp::Floor | FloatUnaryOp::Ceil => self.interpret(),
        }
    }

    pub(super) fn int_to_float(&mut self, to: FrameSlot, a: FrameSlot) {
        // The conversion keeps the rest of its register, and would wait for whatever wrote that last.
        emit!(self.code; xorps_a XMM0, XMM0);
        emit!(self.code; cvtsi2sdq_a XMM0, slot(a));
        emit!(self.code; movsd_c_m slot(to), XMM0);
    }

    pub(super) fn float_to_int(&mut self, to: FrameSlot, a: FrameSlot) {
        // What does not fit gives the least word, the only one that overflows when one is taken from it.
        emit!(self.code; cvttsd2si_aq RAX, slot(a));
        emit!(self.code; cmpq_mi_sxb RAX, 1i8);
        self.slow_if(Flags::OVERFLOW);
        self.store(to, RAX);
    }
}
