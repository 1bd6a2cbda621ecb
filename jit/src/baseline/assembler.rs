//! A buffer of x86-64 code with labels. Cranelift's assembler encodes the instructions that have operands.

use cranelift_assembler_x64::{Amode, AmodeOffset, AmodeOffsetPlusKnownOffset};

pub type Register = u8;
pub type Address = Amode<Register>;

pub use cranelift_assembler_x64::gpr::enc::{R8, R9, R12, R13, R14, RAX, RBX, RCX, RDI, RDX, RSI, RSP};
pub use cranelift_assembler_x64::xmm::enc::XMM0;

/// Registers are named by their encodings.
pub struct Physical;

impl cranelift_assembler_x64::Registers for Physical {
    type ReadGpr = Register;
    type ReadWriteGpr = Register;
    type WriteGpr = Register;
    type ReadXmm = Register;
    type ReadWriteXmm = Register;
    type WriteXmm = Register;
}

/// Appends an instruction, named as in Cranelift's assembler, with its destination first.
macro_rules! emit {
    ($code:expr; $name:ident $($operand:expr),*) => {
        cranelift_assembler_x64::inst::$name::<$crate::baseline::assembler::Physical>::new($($operand),*)
            .encode(&mut $code.bytes)
    };
}
pub(super) use emit;

pub fn at(base: Register, offset: u32) -> Address {
    let simm32 = AmodeOffsetPlusKnownOffset { simm32: AmodeOffset::new(offset.cast_signed()), offset: None };
    Amode::ImmReg { base, simm32, trap: None }
}

/// A condition code, as the low bits of a conditional instruction's opcode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Flags(u8);

impl Flags {
    pub const OVERFLOW: Self = Self(0x0);
    pub const BELOW: Self = Self(0x2);
    pub const ABOVE_OR_EQUAL: Self = Self(0x3);
    pub const EQUAL: Self = Self(0x4);
    pub const NOT_EQUAL: Self = Self(0x5);
    pub const BELOW_OR_EQUAL: Self = Self(0x6);
    pub const ABOVE: Self = Self(0x7);
    pub const ORDERED: Self = Self(0xb);
    pub const LESS: Self = Self(0xc);
    pub const GREATER_OR_EQUAL: Self = Self(0xd);
    pub const LESS_OR_EQUAL: Self = Self(0xe);
    pub const GREATER: Self = Self(0xf);

    pub fn negated(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy)]
pub struct Label(pub usize);

/// The size of what [`Assembler::jump`] appends.
pub const JUMP_SIZE: i32 = 5;

pub struct Assembler {
    pub bytes: Vec<u8>,
    labels: Vec<u32>,
    /// The end of each displacement of 32 bits that is to lead to a label.
    references: Vec<(usize, Label)>,
}

impl Assembler {
    /// The first `labels` labels exist already.
    pub fn new(labels: usize) -> Self {
        Self { bytes: Vec::with_capacity(labels * 24), labels: vec![0; labels], references: Vec::new() }
    }

    pub fn new_label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() - 1)
    }

    pub fn bind(&mut self, label: Label) {
        self.labels[label.0] = self.bytes.len() as u32;
    }

    pub fn offset_of(&self, label: Label) -> u32 {
        self.labels[label.0]
    }

    /// Leaves the flags as they are.
    pub fn constant(&mut self, register: Register, word: i64) {
        match (u32::try_from(word), i32::try_from(word)) {
            (Ok(unsigned), _) => emit!(self; movl_oi register, unsigned),
            (_, Ok(signed)) => emit!(self; movq_mi_sxl register, signed),
            _ => emit!(self; movabsq_oi register, word.cast_unsigned()),
        }
    }

    pub fn jump(&mut self, label: Label) {
        self.refer(&[0xe9], label);
    }

    pub fn jump_if(&mut self, flags: Flags, label: Label) {
        self.refer(&[0x0f, 0x80 | flags.0], label);
    }

    pub fn call(&mut self, label: Label) {
        self.refer(&[0xe8], label);
    }

    pub fn ret(&mut self) {
        self.bytes.push(0xc3);
    }

    /// Puts the address of a label in `RCX`.
    pub fn address_of(&mut self, label: Label) {
        self.refer(&[0x48, 0x8d, 0x0d], label);
    }

    /// Sets the low byte of `RAX`, `RCX` or `RDX` to whether the condition holds.
    pub fn set_if(&mut self, flags: Flags, register: Register) {
        self.bytes.extend([0x0f, 0x90 | flags.0, 0xc0 | register]);
    }

    fn refer(&mut self, opcode: &[u8], label: Label) {
        self.bytes.extend(opcode);
        self.bytes.extend([0; size_of::<i32>()]);
        self.references.push((self.bytes.len(), label));
    }

    pub fn finish(mut self) -> Vec<u8> {
        for (end, label) in self.references {
            let displacement = self.labels[label.0].wrapping_sub(end as u32);
            self.bytes[end - size_of::<i32>()..end].copy_from_slice(&displacement.to_le_bytes());
        }
        self.bytes
    }
}
