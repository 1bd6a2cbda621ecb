//! A macro assembler: the few operations that baseline code and the linker need, and a file that encodes them for each
//! processor.
//!
//! An operation takes any constant and any offset. Where the processor has no instruction for that, it is built in
//! scratch registers, which have no name here and never hold an argument. Code can be placed anywhere.

// The encoder for aarch64 is plain Rust, so its tests run on any processor.
#[cfg(any(target_arch = "aarch64", test))]
mod aarch64;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86_64;

use std::marker::PhantomData;

use counterpoint_ir::ssa::{Condition, FloatOp, IntOp, Storage};
use cranelift_codegen::binemit::Reloc;

use crate::spill::RegisterFile;

#[cfg(target_arch = "aarch64")]
pub type Assembler = Buffer<aarch64::Aarch64>;
#[cfg(target_arch = "x86_64")]
pub type Assembler = Buffer<x86_64::X86_64>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Register {
    /// Where arithmetic is done, and where a call leaves a word.
    Result,
    Temp1,
    Temp2,
    Temp3,
    /// One of the first six words of a call in C. It may be one of the four above.
    Argument(u8),
    /// This and the next three are kept across a call in C.
    Frame,
    Control,
    EntryPoints,
    CardBias,
    /// It may be the base of an address, the left of a comparison, or the destination of [`Encode::load_address`].
    Stack,
}

/// One of the first two floats of a call in C.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FloatRegister(pub u8);

#[derive(Clone, Copy)]
pub struct Address {
    pub base: Register,
    pub offset: i32,
}

pub fn at(base: Register, offset: u32) -> Address {
    Address { base, offset: offset.cast_signed() }
}

/// Where a word or a float comes from. A constant float is given as its bits.
#[derive(Clone, Copy)]
pub enum Source<R = Register> {
    Register(R),
    Memory(Address),
    Constant(i64),
}

impl From<Register> for Source {
    fn from(register: Register) -> Self {
        Self::Register(register)
    }
}

impl<R> From<Address> for Source<R> {
    fn from(address: Address) -> Self {
        Self::Memory(address)
    }
}

/// A condition code. Loads and stores keep the flags that it tests.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Flags(u8);

impl Flags {
    /// Both processors number their conditions in opposite pairs.
    pub fn negated(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The processor has no short way to do an operation, so nothing was appended.
pub struct Unsupported;

#[derive(Clone, Copy)]
pub enum Transfer {
    Call,
    Jump,
}

/// The bytes at the *site* of a direct call or jump, which say where it leads.
pub type Patch = [u8; 4];

pub trait Encode {
    /// How far a direct call or jump can lead, in either direction.
    const REACH: usize;
    /// How Cranelift marks the site of a direct call.
    const CALL_RELOCATION: Reloc;
    /// What Cranelift has to allocate.
    const REGISTERS: RegisterFile;

    fn patch(transfer: Transfer, site: usize, target: usize) -> Patch;
    /// Code that stores a word, changes no argument of any convention, and ends in the site of a jump.
    fn thunk(address: usize, word: u32) -> Vec<u8>;
    /// Points each reference at its label.
    fn finish(self) -> Vec<u8>;

    fn load(&mut self, to: Register, from: Source);
    /// Loads only if the condition holds.
    fn load_if(&mut self, holds: Flags, to: Register, from: Source);
    /// Loads one if the condition holds, and zero if not.
    fn load_truth(&mut self, to: Register, holds: Flags);
    fn load_address(&mut self, to: Register, address: Address);
    /// Loads a slot, and extends it to a word.
    fn read(&mut self, storage: Storage, to: Register, from: Address);
    fn write(&mut self, storage: Storage, to: Address, from: Source);
    fn increment(&mut self, word: Address);

    /// Does an operation on `Result`, and may change `Temp1`. A division may change `Temp2` too, and its divisor must
    /// be positive and in `Temp1`.
    fn int(&mut self, op: IntOp, right: Source) -> Result<(), Unsupported>;
    /// Gives the flags that say that the condition holds.
    fn compare(&mut self, condition: Condition, left: Source, right: Source) -> Flags;

    fn load_float(&mut self, to: FloatRegister, from: Source<FloatRegister>);
    fn store_float(&mut self, to: Address, from: FloatRegister);
    fn float(&mut self, op: FloatOp, left: FloatRegister, right: Source<FloatRegister>) -> Result<(), Unsupported>;
    fn square_root(&mut self, float: FloatRegister);
    /// As [`compare`](Self::compare). It may change `Result`, `Temp1` and the float registers.
    fn compare_floats(&mut self, condition: Condition, left: Address, right: Source<FloatRegister>) -> Flags;
    fn int_to_float(&mut self, to: FloatRegister, from: Address);
    /// Truncates into `Result`. Unless the processor saturates as Rust does, gives the flags that say that it failed.
    fn float_to_int(&mut self, from: Address) -> Option<Flags>;

    fn jump(&mut self, label: Label);
    fn jump_if(&mut self, holds: Flags, label: Label);
    fn jump_to(&mut self, code: Source);
    /// Goes on at the one of the [`jump`](Self::jump)s that follow whose position is in `Result`.
    fn jump_into_table(&mut self);
    /// Calls code that ends by jumping to a function in C.
    fn call(&mut self, label: Label);
    fn call_c(&mut self, function: usize);
    /// Calls the baseline code at `Result`, with another `Frame` for as long as it runs. The return address is kept on the
    /// stack, which stays aligned, so such code needs no prologue and can be entered at any instruction.
    fn call_baseline(&mut self, frame: Register);
    fn return_from_baseline(&mut self);
    /// Ends a function that was called from C: calls the baseline code at the first argument, and stores its result.
    fn finish_stub(&mut self, result: Address);
}

#[derive(Clone, Copy)]
pub struct Label(pub usize);

/// Code for one kind of processor, with labels.
pub struct Buffer<Cpu> {
    bytes: Vec<u8>,
    labels: Vec<u32>,
    /// Each site that is to lead to a label.
    references: Vec<(usize, Label)>,
    cpu: PhantomData<Cpu>,
}

impl<Cpu> Buffer<Cpu> {
    /// The first `labels` labels exist already.
    pub fn new(labels: usize) -> Self {
        let bytes = Vec::with_capacity(labels * 24);
        Self { bytes, labels: vec![0; labels], references: Vec::new(), cpu: PhantomData }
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

    fn refer(&mut self, label: Label, site: Patch) {
        self.references.push((self.bytes.len(), label));
        self.bytes.extend(site);
    }
}
