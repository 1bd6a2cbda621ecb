//! Encodes for AArch64.

mod opcodes;

use counterpoint_ir::ssa::{Condition, FloatOp, IntOp, Storage};
use cranelift_codegen::binemit::Reloc;

use self::opcodes::*;
use super::{Address, Buffer, Encode, Flags, FloatRegister, Label, Patch, Register, Source, Transfer, Unsupported};
use crate::spill::RegisterFile;

pub struct Aarch64;

const RESULT: u8 = 0;
/// The convention leaves these two to linkers. Only the second is used to build an offset.
const SCRATCH: u8 = 16;
const SECOND_SCRATCH: u8 = 17;
const LINK: u8 = 30;
/// Which of these the last number means depends on the instruction.
const STACK: u8 = 31;
const ZERO: u8 = 31;
const FLOAT_SCRATCH: u8 = 2;

const EQ: Flags = Flags(0x0);
const HS: Flags = Flags(0x2);
const MI: Flags = Flags(0x4);
const HI: Flags = Flags(0x8);
const GE: Flags = Flags(0xa);
const GT: Flags = Flags(0xc);

fn number(register: Register) -> u8 {
    match register {
        Register::Result => RESULT,
        Register::Temp1 => 3,
        Register::Temp2 => 2,
        Register::Temp3 => 1,
        Register::Argument(position) => position,
        Register::Frame => 19,
        Register::Control => 20,
        Register::EntryPoints => 21,
        Register::CardBias => 22,
        Register::Stack => STACK,
    }
}

/// The field of an instruction that adds or compares with a constant, if the constant fits.
fn immediate(word: i64) -> Option<u32> {
    (0..1 << 12).contains(&word).then_some((word as u32) << 10)
}

/// `B` or `BL`, to lead this many bytes on.
fn branch(opcode: u32, distance: isize) -> u32 {
    opcode | (distance >> 2) as u32 & 0x03ff_ffff
}

/// `B_IF` or `ADR`, to lead this many bytes on.
fn near(opcode: u32, distance: isize) -> u32 {
    opcode | ((distance >> 2) as u32 & 0x7_ffff) << 5
}

impl Buffer<Aarch64> {
    fn emit(&mut self, opcode: u32, to: u8, left: u8, right: u8) {
        self.bytes.extend((opcode | u32::from(right) << 16 | u32::from(left) << 5 | u32::from(to)).to_le_bytes());
    }

    /// Builds a word sixteen bits at a time, starting from all zeros or all ones.
    fn constant(&mut self, to: u8, word: i64) {
        let (mut opcode, background) = if word < 0 { (MOVN, u16::MAX) } else { (MOVZ, 0) };
        let parts = (0..4u32).map(|position| (position, (word >> (16 * position)) as u16));
        let is_plain = matches!(word, -1 | 0);
        for (position, part) in parts.filter(|&(position, part)| part != background || (is_plain && position == 0)) {
            let field = if opcode == MOVN { !part } else { part };
            self.emit(opcode | position << 21 | u32::from(field) << 5, to, 0, 0);
            opcode = MOVK;
        }
    }

    /// Loads or stores `size` bytes.
    fn access(&mut self, kind: u32, size: u32, register: u8, Address { base, offset }: Address) {
        let (opcode, base, size) = (kind | size.ilog2() << 30, number(base), size.cast_signed());
        if let Some(field) = immediate((offset / size).into()).filter(|_| offset % size == 0) {
            self.emit(opcode | SCALED_OFFSET | field, register, base, 0);
        } else if (-256..256).contains(&offset) {
            self.emit(opcode | (offset.cast_unsigned() & 0x1ff) << 12, register, base, 0);
        } else {
            self.constant(SECOND_SCRATCH, offset.into());
            self.emit(opcode | REGISTER_OFFSET, register, base, SECOND_SCRATCH);
        }
    }

    fn move_to(&mut self, to: u8, from: Source) {
        match from {
            Source::Register(from) if number(from) == to => {}
            Source::Register(from) => self.emit(ORR, to, ZERO, number(from)),
            Source::Memory(from) => self.access(LDR, 8, to, from),
            Source::Constant(word) => self.constant(to, word),
        }
    }

    fn in_register(&mut self, source: Source, scratch: u8) -> u8 {
        if let Source::Register(register) = source {
            return number(register);
        }
        self.move_to(scratch, source);
        scratch
    }

    fn in_float_register(&mut self, source: Source<FloatRegister>) -> u8 {
        if let Source::Register(register) = source {
            return register.0;
        }
        self.load_float(FloatRegister(FLOAT_SCRATCH), source);
        FLOAT_SCRATCH
    }

    fn add_constant(&mut self, to: u8, from: u8, word: i64) {
        if let Some(field) = immediate(word) {
            self.emit(ADD_IMMEDIATE | field, to, from, 0);
        } else if let Some(field) = immediate(word.wrapping_neg()) {
            self.emit(SUB_IMMEDIATE | field, to, from, 0);
        } else {
            self.constant(SCRATCH, word);
            self.emit(ADD_EXTENDED, to, from, SCRATCH);
        }
    }

    fn on_result(&mut self, opcode: u32, right: Source) {
        let right = self.in_register(right, SCRATCH);
        self.emit(opcode, RESULT, RESULT, right);
    }

    /// Makes `Result` the other operand if the two are related by the condition.
    fn replace_if(&mut self, holds: Flags, right: Source) {
        let right = self.in_register(right, SCRATCH);
        self.emit(SUBS_EXTENDED, ZERO, RESULT, right);
        self.emit(CSEL | u32::from(holds.0) << 12, RESULT, right, RESULT);
    }

    /// The processor rotates only to the right.
    fn rotate_left(&mut self, opcode: u32, count: Source) {
        let count = self.in_register(count, SCRATCH);
        self.emit(SUB, SCRATCH, ZERO, count);
        self.emit(opcode, RESULT, RESULT, SCRATCH);
    }

    fn remainder(&mut self, op: IntOp, divisor: u8) {
        self.emit(SDIV, SCRATCH, RESULT, divisor);
        self.emit(MSUB | u32::from(RESULT) << 10, RESULT, SCRATCH, divisor);
        if op == IntOp::Mod {
            self.emit(AND | SIGN_ONLY, SCRATCH, divisor, RESULT);
            self.emit(ADD, RESULT, RESULT, SCRATCH);
        }
    }

    /// Calls the baseline code at `Result` with a register saved beside the return address, which is `x30` too so that the
    /// processor predicts the return.
    fn call_saving(&mut self, saved: u8, frame: Register) {
        self.emit(near(ADR, 16), SCRATCH, 0, 0);
        self.emit(PUSH_PAIR | u32::from(SCRATCH) << 10, saved, 0, 0);
        self.emit(ORR, number(Register::Frame), ZERO, number(frame));
        self.emit(BLR, 0, RESULT, 0);
        self.emit(POP_PAIR, saved, 0, 0);
    }
}

impl Encode for Buffer<Aarch64> {
    const REACH: usize = 1 << 27;
    const CALL_RELOCATION: Reloc = Reloc::Arm64Call;
    const REGISTERS: RegisterFile = RegisterFile { words: 26, floats: 32, callee_saved: 10 };

    /// A site is a whole instruction.
    fn patch(transfer: Transfer, site: usize, target: usize) -> Patch {
        let opcode = match transfer {
            Transfer::Call => BL,
            Transfer::Jump => B,
        };
        branch(opcode, target.wrapping_sub(site).cast_signed()).to_le_bytes()
    }

    fn thunk(address: usize, word: u32) -> Vec<u8> {
        let mut code = Self::new(0);
        code.constant(SCRATCH, word.into());
        code.constant(SECOND_SCRATCH, address as i64);
        code.emit(STR | 3 << 30 | SCALED_OFFSET, SCRATCH, SECOND_SCRATCH, 0);
        code.emit(B, 0, 0, 0);
        code.bytes
    }

    /// A conditional jump reaches only 1 MiB. One that must go further skips over a plain jump, in place of its `NOP`.
    fn finish(mut self) -> Vec<u8> {
        let (instructions, _) = self.bytes.as_chunks_mut();
        for (site, label) in self.references {
            let (distance, position) = (self.labels[label.0] as isize - site as isize, site / 4);
            let opcode = u32::from_le_bytes(instructions[position]);
            let resolved = match opcode {
                B | BL => branch(opcode, distance),
                _ if (-1 << 20..1 << 20).contains(&distance) => near(opcode, distance),
                _ => {
                    instructions[position + 1] = branch(B, distance - 4).to_le_bytes();
                    near(opcode ^ 1, 8)
                }
            };
            instructions[position] = resolved.to_le_bytes();
        }
        self.bytes
    }

    fn load(&mut self, to: Register, from: Source) {
        self.move_to(number(to), from);
    }

    fn load_if(&mut self, holds: Flags, to: Register, from: Source) {
        let from = self.in_register(from, SCRATCH);
        self.emit(CSEL | u32::from(holds.0) << 12, number(to), from, number(to));
    }

    fn load_truth(&mut self, to: Register, holds: Flags) {
        self.emit(CSINC | u32::from(holds.negated().0) << 12, number(to), ZERO, ZERO);
    }

    fn load_address(&mut self, to: Register, address: Address) {
        self.add_constant(number(to), number(address.base), address.offset.into());
    }

    fn read(&mut self, storage: Storage, to: Register, from: Address) {
        let extends_sign = matches!(storage, Storage::I8 | Storage::I16 | Storage::I32);
        self.access(if extends_sign { LDR_SIGNED } else { LDR }, storage.size(), number(to), from);
    }

    fn write(&mut self, storage: Storage, to: Address, from: Source) {
        let from = if matches!(from, Source::Constant(0)) { ZERO } else { self.in_register(from, SCRATCH) };
        self.access(STR, storage.size(), from, to);
    }

    fn increment(&mut self, word: Address) {
        self.access(LDR, 8, SCRATCH, word);
        self.add_constant(SCRATCH, SCRATCH, 1);
        self.access(STR, 8, SCRATCH, word);
    }

    fn int(&mut self, op: IntOp, right: Source) -> Result<(), Unsupported> {
        match op {
            IntOp::Add if let Source::Constant(word) = right => self.add_constant(RESULT, RESULT, word),
            IntOp::Add => self.on_result(ADD, right),
            IntOp::Sub => self.on_result(SUB, right),
            IntOp::Mul => self.on_result(MUL, right),
            IntOp::And => self.on_result(AND, right),
            IntOp::Or => self.on_result(ORR, right),
            IntOp::Xor => self.on_result(EOR, right),
            IntOp::Min => self.replace_if(GT, right),
            IntOp::Max => self.replace_if(GE.negated(), right),
            IntOp::Shl => self.on_result(LSL, right),
            IntOp::Shr => self.on_result(ASR, right),
            IntOp::UnsignedShr => self.on_result(LSR, right),
            IntOp::RotateLeft => self.rotate_left(ROR, right),
            IntOp::RotateLeft32 => self.rotate_left(ROR_32, right),
            IntOp::CountOnes => {
                self.emit(FMOV_FROM_WORD, FLOAT_SCRATCH, RESULT, 0);
                self.emit(CNT_BYTES, FLOAT_SCRATCH, FLOAT_SCRATCH, 0);
                self.emit(ADDV_BYTES, FLOAT_SCRATCH, FLOAT_SCRATCH, 0);
                self.emit(FMOV_TO_WORD, RESULT, FLOAT_SCRATCH, 0);
            }
            IntOp::LeadingZeros => self.emit(CLZ, RESULT, RESULT, 0),
            IntOp::TrailingZeros => {
                self.emit(RBIT, RESULT, RESULT, 0);
                self.emit(CLZ, RESULT, RESULT, 0);
            }
            IntOp::Div => self.on_result(SDIV, right),
            IntOp::Rem | IntOp::Mod => self.remainder(op, number(Register::Temp1)),
            IntOp::RotateLeft16
            | IntOp::RotateLeft8
            | IntOp::UnsignedDiv
            | IntOp::UnsignedRem
            | IntOp::NarrowDiv
            | IntOp::NarrowRem => return Err(Unsupported),
        }
        Ok(())
    }

    fn compare(&mut self, condition: Condition, left: Source, right: Source) -> Flags {
        let left = self.in_register(left, SCRATCH);
        if let Source::Constant(word) = right
            && let Some(field) = immediate(word)
        {
            self.emit(SUBS_IMMEDIATE | field, ZERO, left, 0);
        } else {
            let right = self.in_register(right, SECOND_SCRATCH);
            self.emit(SUBS_EXTENDED, ZERO, left, right);
        }
        match condition {
            Condition::Eq => EQ,
            Condition::Ne => EQ.negated(),
            Condition::Lt => GE.negated(),
            Condition::Le => GT.negated(),
            Condition::Gt => GT,
            Condition::Ge => GE,
            Condition::Below => HS.negated(),
            Condition::BelowOrEq => HI.negated(),
            Condition::Above => HI,
            Condition::AboveOrEq => HS,
        }
    }

    fn load_float(&mut self, FloatRegister(to): FloatRegister, from: Source<FloatRegister>) {
        match from {
            Source::Register(from) => self.emit(FMOV, to, from.0, 0),
            Source::Memory(from) => self.access(LDR | OF_FLOAT, 8, to, from),
            Source::Constant(bits) => {
                self.constant(SCRATCH, bits);
                self.emit(FMOV_FROM_WORD, to, SCRATCH, 0);
            }
        }
    }

    fn store_float(&mut self, to: Address, from: FloatRegister) {
        self.access(STR | OF_FLOAT, 8, from.0, to);
    }

    fn float(&mut self, op: FloatOp, left: FloatRegister, right: Source<FloatRegister>) -> Result<(), Unsupported> {
        let opcode = match op {
            FloatOp::Add => FADD,
            FloatOp::Sub => FSUB,
            FloatOp::Mul => FMUL,
            FloatOp::Div => FDIV,
            FloatOp::Min | FloatOp::Max => return Err(Unsupported),
        };
        let right = self.in_float_register(right);
        self.emit(opcode, left.0, left.0, right);
        Ok(())
    }

    fn square_root(&mut self, float: FloatRegister) {
        self.emit(FSQRT, float.0, float.0, 0);
    }

    /// A NaN sets the flags of "less" as words have it, so other conditions stand in for that.
    fn compare_floats(&mut self, condition: Condition, left: Address, right: Source<FloatRegister>) -> Flags {
        self.load_float(FloatRegister(0), left.into());
        let right = self.in_float_register(right);
        self.emit(FCMP, 0, 0, right);
        match condition {
            Condition::Eq => EQ,
            Condition::Ne => EQ.negated(),
            Condition::Lt => MI,
            Condition::Le => HI.negated(),
            Condition::Gt => GT,
            Condition::Ge => GE,
            Condition::Below | Condition::BelowOrEq | Condition::Above | Condition::AboveOrEq => {
                unreachable!("floats are not compared without sign")
            }
        }
    }

    fn int_to_float(&mut self, to: FloatRegister, from: Address) {
        self.move_to(SCRATCH, from.into());
        self.emit(SCVTF, to.0, SCRATCH, 0);
    }

    fn float_to_int(&mut self, from: Address) -> Option<Flags> {
        let float = self.in_float_register(from.into());
        self.emit(FCVTZS, RESULT, float, 0);
        None
    }

    fn jump(&mut self, label: Label) {
        self.refer(label, B.to_le_bytes());
    }

    fn jump_if(&mut self, holds: Flags, label: Label) {
        self.refer(label, (B_IF | u32::from(holds.0)).to_le_bytes());
        self.emit(NOP, 0, 0, 0);
    }

    fn jump_to(&mut self, code: Source) {
        let code = self.in_register(code, SCRATCH);
        self.emit(BR, 0, code, 0);
    }

    fn jump_into_table(&mut self) {
        self.emit(near(ADR, 12), SCRATCH, 0, 0);
        self.emit(ADD | TIMES_FOUR, SCRATCH, SCRATCH, RESULT);
        self.emit(BR, 0, SCRATCH, 0);
    }

    fn call(&mut self, label: Label) {
        self.refer(label, BL.to_le_bytes());
    }

    fn call_c(&mut self, function: usize) {
        self.constant(SCRATCH, function as i64);
        self.emit(BLR, 0, SCRATCH, 0);
    }

    fn call_baseline(&mut self, frame: Register) {
        self.call_saving(number(Register::Frame), frame);
    }

    fn return_from_baseline(&mut self) {
        self.access(LDR, 8, LINK, Address { base: Register::Stack, offset: 8 });
        self.emit(RET, 0, LINK, 0);
    }

    fn finish_stub(&mut self, result: Address) {
        self.call_saving(LINK, Register::Frame);
        self.access(STR, 8, RESULT, result);
        self.emit(RET, 0, LINK, 0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::assembler::at;

    #[test]
    fn the_encodings_are_those_of_the_gnu_assembler() {
        let mut code = Buffer::<Aarch64>::new(1);
        code.load(Register::Result, Source::Constant(0x5678_0000_1234));
        code.load(Register::Temp1, Source::Constant(-2));
        code.load(Register::Result, at(Register::Frame, 16).into());
        code.read(Storage::I8, Register::Result, Address { base: Register::Temp2, offset: -3 });
        code.write(Storage::I64, at(Register::Frame, 0x8000), Register::Result.into());
        code.load_address(Register::Stack, Address { base: Register::Stack, offset: -32 });
        let is_below = code.compare(Condition::Below, Register::Stack.into(), Register::Temp1.into());
        code.jump_if(is_below, Label(0));
        code.bind(Label(0));
        code.return_from_baseline();
        let expected: [u32; 13] = [
            0xd282_4680, // movz x0, 0x1234
            0xf2ca_cf00, // movk x0, 0x5678, lsl 32
            0x9280_0023, // movn x3, 1
            0xf940_0a60, // ldr x0, [x19, 16]
            0x389f_d040, // ldursb x0, [x2, -3]
            0xd290_0011, // movz x17, 0x8000
            0xf831_6a60, // str x0, [x19, x17]
            0xd100_83ff, // sub sp, sp, 32
            0xeb23_63ff, // cmp sp, x3
            0x5400_0043, // b.lo . + 8
            0xd503_201f, // nop
            0xf940_07fe, // ldr x30, [sp, 8]
            0xd65f_03c0, // ret
        ];
        assert_eq!(code.finish(), expected.map(u32::to_le_bytes).concat());
    }
}
