//! The parts of templates that reach into objects. The address that they work on is in `RAX`.

use std::mem::offset_of;

use counterpoint_ir::abi::{list, text};
use counterpoint_ir::ssa::{IntOp, Storage};
use counterpoint_runtime::bytecode::{Field, FrameSlot, Operand};
use counterpoint_runtime::heap::{CARD_SHIFT, DIRTY, Run, SizeClass};

use super::arithmetic::word;
use super::assembler::{Flags, RAX, RCX, RDX, at, emit};
use super::{CARD_BIAS, Compiler, slot};

impl Compiler<'_> {
    pub(super) fn read(&mut self, to: FrameSlot, storage: Storage, offset: u32) {
        let address = at(RAX, offset);
        match storage {
            Storage::U8 => emit!(self.code; movzbq_rm RAX, address),
            Storage::I8 => emit!(self.code; movsbq_rm RAX, address),
            Storage::U16 => emit!(self.code; movzwq_rm RAX, address),
            Storage::I16 => emit!(self.code; movswq_rm RAX, address),
            Storage::U32 => emit!(self.code; movl_rm RAX, address),
            Storage::I32 => emit!(self.code; movslq_rm RAX, address),
            Storage::I64 | Storage::F64 | Storage::Ref => emit!(self.code; movq_rm RAX, address),
        }
        self.store(to, RAX);
    }

    /// Writes to a new object, which needs no barrier.
    fn initialise(&mut self, storage: Storage, offset: u32, value: Operand) {
        self.load_operand(RCX, value);
        let address = at(RAX, offset);
        match storage {
            Storage::U8 | Storage::I8 => emit!(self.code; movb_mr address, RCX),
            Storage::U16 | Storage::I16 => emit!(self.code; movw_mr address, RCX),
            Storage::U32 | Storage::I32 => emit!(self.code; movl_mr address, RCX),
            Storage::I64 | Storage::F64 | Storage::Ref => emit!(self.code; movq_mr address, RCX),
        }
    }

    pub(super) fn write(&mut self, storage: Storage, offset: u32, value: FrameSlot) {
        self.initialise(storage, offset, Operand::Slot(value));
        if storage == Storage::Ref {
            emit!(self.code; leaq_rm RAX, at(RAX, offset));
            self.int(IntOp::UnsignedShr, word(CARD_SHIFT));
            emit!(self.code; addq_rm RAX, CARD_BIAS);
            emit!(self.code; movb_mi at(RAX, 0), DIRTY);
        }
    }

    pub(super) fn new_object(&mut self, to: FrameSlot, class: SizeClass, fields: &[Field]) {
        let (cursor, limit) = (at(RDX, offset_of!(Run, cursor) as u32), at(RDX, offset_of!(Run, limit) as u32));
        self.code.constant(RDX, self.addresses.runs[class.index()] as i64);
        emit!(self.code; movq_rm RAX, cursor);
        emit!(self.code; leaq_rm RCX, at(RAX, class.size() as u32));
        emit!(self.code; cmpq_rm RCX, limit);
        self.slow_if(Flags::ABOVE);
        emit!(self.code; movq_mr cursor, RCX);
        fields.iter().for_each(|field| self.initialise(field.storage, field.offset, field.value));
        self.store(to, RAX);
    }

    /// Finds an item. A negative index takes the slow path.
    pub(super) fn item(&mut self, list: FrameSlot, index: FrameSlot, stride: u32) {
        self.load(RDX, list);
        self.load(RAX, index);
        emit!(self.code; cmpq_rm RAX, at(RDX, list::COUNT));
        self.slow_if(Flags::ABOVE_OR_EQUAL);
        self.address_in_buffer(stride);
    }

    /// Adds an item to a list, and finds it. A full list takes the slow path.
    pub(super) fn push(&mut self, list: FrameSlot, stride: u32) {
        self.load(RDX, list);
        emit!(self.code; movq_rm RAX, at(RDX, list::COUNT));
        emit!(self.code; cmpq_rm RAX, at(RDX, list::CAPACITY));
        self.slow_if(Flags::EQUAL);
        emit!(self.code; addq_mi_sxb at(RDX, list::COUNT), 1i8);
        self.address_in_buffer(stride);
    }

    /// Turns a position in `RAX` into an address in the list in `RDX`.
    fn address_in_buffer(&mut self, stride: u32) {
        match stride {
            1 => {}
            _ if stride.is_power_of_two() => self.int(IntOp::Shl, word(stride.ilog2())),
            _ => self.int(IntOp::Mul, word(stride)),
        }
        emit!(self.code; addq_rm RAX, at(RDX, list::BUFFER));
    }

    pub(super) fn byte(&mut self, to: FrameSlot, string: FrameSlot, index: FrameSlot) {
        self.load(RDX, string);
        self.load(RAX, index);
        emit!(self.code; movl_rm RCX, at(RDX, text::COUNT));
        emit!(self.code; cmpq_rm RAX, RCX);
        self.slow_if(Flags::ABOVE_OR_EQUAL);
        emit!(self.code; addq_rm RAX, at(RDX, text::BYTES));
        self.read(to, Storage::U8, 0);
    }

    pub(super) fn index(&mut self, to: FrameSlot, index: FrameSlot, count: FrameSlot) {
        self.load(RAX, index);
        emit!(self.code; cmpq_rm RAX, slot(count));
        self.slow_if(Flags::ABOVE_OR_EQUAL);
        self.store(to, RAX);
    }
}
