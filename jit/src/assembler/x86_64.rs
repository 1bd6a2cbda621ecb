//! Encodes for x86-64. Cranelift's assembler does the instructions that have operands.

use counterpoint_ir::ssa::{Condition, FloatOp, IntOp, Storage};
use cranelift_assembler_x64::gpr::enc::{R8, R9, R10, R11, R12, R13, R14, RAX, RBX, RCX, RDI, RDX, RSI, RSP};
use cranelift_assembler_x64::xmm::enc::{XMM0, XMM2};
use cranelift_assembler_x64::{Amode, AmodeOffset, AmodeOffsetPlusKnownOffset, Fixed, GprMem, TrapCode, XmmMem, inst};
use cranelift_codegen::binemit::Reloc;

use super::{Address, Buffer, Encode, Flags, FloatRegister, Label, Patch, Register, Source, Transfer, Unsupported};
use crate::spill::RegisterFile;

pub struct X86_64;

/// Registers are named by their encodings.
impl cranelift_assembler_x64::Registers for X86_64 {
    type ReadGpr = u8;
    type ReadWriteGpr = u8;
    type WriteGpr = u8;
    type ReadXmm = u8;
    type ReadWriteXmm = u8;
    type WriteXmm = u8;
}

/// Appends an instruction, named as in Cranelift's assembler, with its destination first.
macro_rules! emit {
    ($code:expr; $name:ident $($operand:expr),*) => {
        inst::$name::<X86_64>::new($($operand),*).encode(&mut $code.bytes)
    };
}

const SCRATCH: u8 = R11;
const SECOND_SCRATCH: u8 = R10;
const FLOAT_SCRATCH: u8 = XMM2;

const OVERFLOW: Flags = Flags(0x0);
const BELOW: Flags = Flags(0x2);
const EQUAL: Flags = Flags(0x4);
const ABOVE: Flags = Flags(0x7);
const ORDERED: Flags = Flags(0xb);
const LESS: Flags = Flags(0xc);
const GREATER: Flags = Flags(0xf);

const JUMP: u8 = 0xe9;
const JUMP_SIZE: i32 = 5;
const RETURN: u8 = 0xc3;
/// The assembler asks what a division would trap with, but no division here can.
const NO_TRAP: TrapCode = TrapCode(std::num::NonZeroU8::MAX);

fn number(register: Register) -> u8 {
    match register {
        Register::Result => RAX,
        Register::Temp1 => RCX,
        Register::Temp2 => RDX,
        Register::Temp3 => RSI,
        Register::Argument(position) => [RDI, RSI, RDX, RCX, R8, R9][usize::from(position)],
        Register::Frame => RBX,
        Register::Control => R12,
        Register::EntryPoints => R13,
        Register::CardBias => R14,
        Register::Stack => RSP,
    }
}

fn mode(Address { base, offset }: Address) -> Amode<u8> {
    let simm32 = AmodeOffsetPlusKnownOffset { simm32: AmodeOffset::new(offset), offset: None };
    Amode::ImmReg { base: number(base), simm32, trap: None }
}

fn immediate<T: TryFrom<i64>>(source: Source) -> Option<T> {
    if let Source::Constant(word) = source { word.try_into().ok() } else { None }
}

impl Buffer<X86_64> {
    fn move_to(&mut self, to: u8, from: Source) {
        match from {
            Source::Register(from) if number(from) == to => {}
            Source::Register(from) => emit!(self; movq_rm to, number(from)),
            Source::Memory(from) => emit!(self; movq_rm to, mode(from)),
            Source::Constant(word) => match (u32::try_from(word), i32::try_from(word)) {
                (Ok(unsigned), _) => emit!(self; movl_oi to, unsigned),
                (_, Ok(signed)) => emit!(self; movq_mi_sxl to, signed),
                _ => emit!(self; movabsq_oi to, word.cast_unsigned()),
            },
        }
    }

    fn in_register(&mut self, source: Source, scratch: u8) -> u8 {
        if let Source::Register(register) = source {
            return number(register);
        }
        self.move_to(scratch, source);
        scratch
    }

    fn operand(&mut self, source: Source) -> GprMem<u8, u8> {
        match source {
            Source::Memory(address) => mode(address).into(),
            Source::Register(_) | Source::Constant(_) => self.in_register(source, SCRATCH).into(),
        }
    }

    fn float_operand(&mut self, source: Source<FloatRegister>) -> XmmMem<u8, u8> {
        match source {
            Source::Register(register) => register.0.into(),
            Source::Memory(address) => mode(address).into(),
            Source::Constant(_) => {
                self.load_float(FloatRegister(FLOAT_SCRATCH), source);
                FLOAT_SCRATCH.into()
            }
        }
    }

    /// Sets the low byte of a register to whether the condition holds.
    fn set_if(&mut self, holds: Flags, register: u8) {
        // Without a prefix, the numbers from four to seven would name second bytes.
        self.bytes.extend((register >= RSP).then_some(0x40 | register >> 3));
        self.bytes.extend([0x0f, 0x90 | holds.0, 0xc0 | register & 7]);
    }

    /// Divides `RAX` by `RCX`.
    fn divide(&mut self, op: IntOp) {
        emit!(self; cqto_zo Fixed(RDX), Fixed(RAX));
        emit!(self; idivq_m Fixed(RAX), Fixed(RDX), RCX, NO_TRAP);
        if op != IntOp::Div {
            emit!(self; movq_rm RAX, RDX);
        }
        if op == IntOp::Mod {
            emit!(self; sarq_mi RDX, 63u8);
            emit!(self; andq_rm RDX, RCX);
            emit!(self; addq_rm RAX, RDX);
        }
    }

    fn transfer(&mut self, opcode: &[u8], label: Label) {
        self.bytes.extend(opcode);
        self.refer(label, Patch::default());
    }
}

impl Encode for Buffer<X86_64> {
    const REACH: usize = 1 << 31;
    const CALL_RELOCATION: Reloc = Reloc::X86CallPCRel4;
    const REGISTERS: RegisterFile = RegisterFile { words: 14, floats: 16, callee_saved: 5 };

    /// A site is the displacement that ends an instruction.
    fn patch(_: Transfer, site: usize, target: usize) -> Patch {
        (target.wrapping_sub(site + size_of::<Patch>()) as u32).to_le_bytes()
    }

    fn thunk(address: usize, word: u32) -> Vec<u8> {
        let (mov_r11, mov_to_r11, jump) = ([0x49, 0xbb], [0x49, 0xc7, 0x03], [JUMP, 0, 0, 0, 0]);
        [&mov_r11[..], &address.to_le_bytes(), &mov_to_r11, &word.to_le_bytes(), &jump].concat()
    }

    fn finish(mut self) -> Vec<u8> {
        for (site, label) in self.references {
            let patch = Self::patch(Transfer::Jump, site, self.labels[label.0] as usize);
            self.bytes[site..][..patch.len()].copy_from_slice(&patch);
        }
        self.bytes
    }

    fn load(&mut self, to: Register, from: Source) {
        self.move_to(number(to), from);
    }

    fn load_if(&mut self, holds: Flags, to: Register, from: Source) {
        let (to, from) = (number(to), self.in_register(from, SCRATCH));
        self.bytes.extend([0x48 | to >> 3 << 2 | from >> 3, 0x0f, 0x40 | holds.0, 0xc0 | (to & 7) << 3 | from & 7]);
    }

    fn load_truth(&mut self, to: Register, holds: Flags) {
        self.set_if(holds, number(to));
        emit!(self; movzbq_rm number(to), number(to));
    }

    fn load_address(&mut self, to: Register, address: Address) {
        emit!(self; leaq_rm number(to), mode(address));
    }

    fn read(&mut self, storage: Storage, to: Register, from: Address) {
        let (to, from) = (number(to), mode(from));
        match storage {
            Storage::U8 => emit!(self; movzbq_rm to, from),
            Storage::I8 => emit!(self; movsbq_rm to, from),
            Storage::U16 => emit!(self; movzwq_rm to, from),
            Storage::I16 => emit!(self; movswq_rm to, from),
            Storage::U32 => emit!(self; movl_rm to, from),
            Storage::I32 => emit!(self; movslq_rm to, from),
            Storage::I64 | Storage::F64 | Storage::Ref => emit!(self; movq_rm to, from),
        }
    }

    fn write(&mut self, storage: Storage, to: Address, from: Source) {
        let to = mode(to);
        match (storage.size(), immediate::<i32>(from)) {
            (1, Some(small)) => emit!(self; movb_mi to, small as u8),
            (4, Some(small)) => emit!(self; movl_mi to, small.cast_unsigned()),
            (8, Some(small)) => emit!(self; movq_mi_sxl to, small),
            (size, _) => {
                let from = self.in_register(from, SCRATCH);
                match size {
                    1 => emit!(self; movb_mr to, from),
                    2 => emit!(self; movw_mr to, from),
                    4 => emit!(self; movl_mr to, from),
                    _ => emit!(self; movq_mr to, from),
                }
            }
        }
    }

    fn increment(&mut self, word: Address) {
        emit!(self; addq_mi_sxb mode(word), 1i8);
    }

    fn int(&mut self, op: IntOp, right: Source) -> Result<(), Unsupported> {
        macro_rules! with_operand {
            ($($name:ident)*) => {{
                let right = self.operand(right);
                $(emit!(self; $name RAX, right);)*
            }};
        }
        macro_rules! shift {
            ($by_constant:ident, $by_register:ident $(, $extend:ident)?) => {{
                if let Source::Constant(count) = right {
                    emit!(self; $by_constant RAX, count as u8 & 63);
                } else {
                    self.move_to(RCX, right);
                    emit!(self; $by_register RAX, Fixed(RCX));
                }
                $(emit!(self; $extend RAX, RAX);)?
            }};
        }
        match op {
            IntOp::Add if let Some(small) = immediate::<i32>(right) => emit!(self; addq_mi_sxl RAX, small),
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
            IntOp::RotateLeft32 => shift!(roll_mi, roll_mc, movl_rm),
            IntOp::RotateLeft16 => shift!(rolw_mi, rolw_mc, movzwq_rm),
            IntOp::RotateLeft8 => shift!(rolb_mi, rolb_mc, movzbq_rm),
            IntOp::CountOnes if is_x86_feature_detected!("popcnt") => emit!(self; popcntq_rm RAX, RAX),
            IntOp::LeadingZeros if is_x86_feature_detected!("lzcnt") => emit!(self; lzcntq_rm RAX, RAX),
            IntOp::TrailingZeros if is_x86_feature_detected!("bmi1") => emit!(self; tzcntq_a RAX, RAX),
            IntOp::Div | IntOp::Rem | IntOp::Mod => self.divide(op),
            IntOp::UnsignedDiv
            | IntOp::UnsignedRem
            | IntOp::NarrowDiv
            | IntOp::NarrowRem
            | IntOp::CountOnes
            | IntOp::LeadingZeros
            | IntOp::TrailingZeros => return Err(Unsupported),
        }
        Ok(())
    }

    fn compare(&mut self, condition: Condition, left: Source, right: Source) -> Flags {
        match (left, immediate::<i8>(right)) {
            (Source::Register(left), Some(0)) => emit!(self; testq_mr number(left), number(left)),
            (Source::Memory(left), Some(small)) => emit!(self; cmpq_mi_sxb mode(left), small),
            _ => {
                let (left, right) = (self.in_register(left, SECOND_SCRATCH), self.operand(right));
                emit!(self; cmpq_rm left, right);
            }
        }
        match condition {
            Condition::Eq => EQUAL,
            Condition::Ne => EQUAL.negated(),
            Condition::Lt => LESS,
            Condition::Le => GREATER.negated(),
            Condition::Gt => GREATER,
            Condition::Ge => LESS.negated(),
            Condition::Below => BELOW,
            Condition::BelowOrEq => ABOVE.negated(),
            Condition::Above => ABOVE,
            Condition::AboveOrEq => BELOW.negated(),
        }
    }

    fn load_float(&mut self, FloatRegister(to): FloatRegister, from: Source<FloatRegister>) {
        match from {
            Source::Register(from) => emit!(self; movaps_a to, from.0),
            Source::Memory(from) => emit!(self; movsd_a_m to, mode(from)),
            Source::Constant(bits) => {
                self.move_to(SCRATCH, Source::Constant(bits));
                emit!(self; movq_a to, SCRATCH);
            }
        }
    }

    fn store_float(&mut self, to: Address, from: FloatRegister) {
        emit!(self; movsd_c_m mode(to), from.0);
    }

    fn float(&mut self, op: FloatOp, left: FloatRegister, right: Source<FloatRegister>) -> Result<(), Unsupported> {
        macro_rules! with_operand {
            ($name:ident) => {{
                let right = self.float_operand(right);
                emit!(self; $name left.0, right);
            }};
        }
        match op {
            FloatOp::Add => with_operand!(addsd_a),
            FloatOp::Sub => with_operand!(subsd_a),
            FloatOp::Mul => with_operand!(mulsd_a),
            FloatOp::Div => with_operand!(divsd_a),
            FloatOp::Min | FloatOp::Max => return Err(Unsupported),
        }
        Ok(())
    }

    fn square_root(&mut self, float: FloatRegister) {
        emit!(self; sqrtsd_a float.0, float.0);
    }

    /// A NaN sets the flags of "below" and of "equal", so only "above" can be trusted alone.
    fn compare_floats(&mut self, condition: Condition, left: Address, right: Source<FloatRegister>) -> Flags {
        let is_swapped = matches!(condition, Condition::Lt | Condition::Le);
        let (left, right) = if is_swapped { (right, left.into()) } else { (left.into(), right) };
        self.load_float(FloatRegister(XMM0), left);
        let right = self.float_operand(right);
        emit!(self; ucomisd_a XMM0, right);
        match condition {
            Condition::Lt | Condition::Gt => ABOVE,
            Condition::Le | Condition::Ge => BELOW.negated(),
            Condition::Eq | Condition::Ne => {
                self.set_if(ORDERED, RAX);
                self.set_if(EQUAL, RCX);
                emit!(self; andb_rm RAX, RCX);
                if condition == Condition::Eq { EQUAL.negated() } else { EQUAL }
            }
            Condition::Below | Condition::BelowOrEq | Condition::Above | Condition::AboveOrEq => {
                unreachable!("floats are not compared without sign")
            }
        }
    }

    fn int_to_float(&mut self, FloatRegister(to): FloatRegister, from: Address) {
        // The conversion keeps the rest of its register, and would wait for whatever wrote that last.
        emit!(self; xorps_a to, to);
        emit!(self; cvtsi2sdq_a to, mode(from));
    }

    fn float_to_int(&mut self, from: Address) -> Option<Flags> {
        // What does not fit gives the least word, the only one that overflows when one is taken from it.
        emit!(self; cvttsd2si_aq RAX, mode(from));
        emit!(self; cmpq_mi_sxb RAX, 1i8);
        Some(OVERFLOW)
    }

    fn jump(&mut self, label: Label) {
        self.transfer(&[JUMP], label);
    }

    fn jump_if(&mut self, holds: Flags, label: Label) {
        self.transfer(&[0x0f, 0x80 | holds.0], label);
    }

    fn jump_to(&mut self, code: Source) {
        let code = self.operand(code);
        emit!(self; jmpq_m code);
    }

    fn jump_into_table(&mut self) {
        let (table, lea_r11) = (self.new_label(), [0x4c, 0x8d, 0x1d]);
        emit!(self; imulq_rmi_sxl RAX, RAX, JUMP_SIZE);
        self.transfer(&lea_r11, table);
        emit!(self; addq_rm RAX, R11);
        emit!(self; jmpq_m RAX);
        self.bind(table);
    }

    fn call(&mut self, label: Label) {
        self.transfer(&[0xe8], label);
    }

    fn call_c(&mut self, function: usize) {
        self.move_to(RAX, Source::Constant(function as i64));
        emit!(self; callq_m RAX);
    }

    fn call_baseline(&mut self, frame: Register) {
        emit!(self; pushq_o number(Register::Frame));
        self.load(Register::Frame, frame.into());
        emit!(self; callq_m RAX);
        emit!(self; popq_o number(Register::Frame));
    }

    fn return_from_baseline(&mut self) {
        self.bytes.push(RETURN);
    }

    fn finish_stub(&mut self, result: Address) {
        // With the stub's own return address, this call leaves the stack aligned.
        emit!(self; callq_m RDI);
        emit!(self; movq_mr mode(result), RAX);
        self.bytes.push(RETURN);
    }
}
