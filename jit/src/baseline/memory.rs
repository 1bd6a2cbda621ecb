//! The parts of templates that reach into objects. The address that they work on is in `Result`.

use std::mem::offset_of;

use counterpoint_ir::abi::{list, text};
use counterpoint_ir::ssa::{Condition, IntOp, Storage};
use counterpoint_runtime::bytecode::{Field, FrameSlot};
use counterpoint_runtime::heap::{CARD_SHIFT, DIRTY, Run, SizeClass};

use super::{Compiler, constant, slot, source};
use crate::assembler::Register::{CardBias, Result, Temp1, Temp2};
use crate::assembler::{Encode, Source, at};

impl Compiler<'_> {
    pub(super) fn point_at(&mut self, global: *mut u64) {
        self.code.load(Result, constant(global.addr()));
    }

    pub(super) fn read(&mut self, to: FrameSlot, storage: Storage, offset: u32) {
        self.code.read(storage, Result, at(Result, offset));
        self.store(to, Result);
    }

    pub(super) fn write(&mut self, storage: Storage, offset: u32, value: FrameSlot) {
        self.code.write(storage, at(Result, offset), slot(value).into());
        if storage == Storage::Ref {
            self.code.load_address(Result, at(Result, offset));
            self.int(IntOp::UnsignedShr, Source::Constant(CARD_SHIFT.into()));
            self.int(IntOp::Add, CardBias.into());
            self.code.write(Storage::U8, at(Result, 0), Source::Constant(DIRTY.into()));
        }
    }

    /// A new object needs no barrier.
    pub(super) fn new_object(&mut self, to: FrameSlot, class: SizeClass, fields: &[Field]) {
        let (cursor, limit) = (at(Temp2, offset_of!(Run, cursor) as u32), at(Temp2, offset_of!(Run, limit) as u32));
        self.code.load(Temp2, constant(self.addresses.runs[class.index()]));
        self.code.load(Result, cursor.into());
        self.code.load_address(Temp1, at(Result, class.size() as u32));
        self.slow_when(Condition::Above, Temp1, limit);
        self.code.write(Storage::I64, cursor, Temp1.into());
        fields.iter().for_each(|field| self.code.write(field.storage, at(Result, field.offset), source(field.value)));
        self.store(to, Result);
    }

    /// Finds an item. A negative index takes the slow path.
    pub(super) fn item(&mut self, list: FrameSlot, index: FrameSlot, stride: u32) {
        self.load(Temp2, list);
        self.load(Result, index);
        self.slow_when(Condition::AboveOrEq, Result, at(Temp2, list::COUNT));
        self.address_in_buffer(stride);
    }

    /// Adds an item to a list, and finds it. A full list takes the slow path.
    pub(super) fn push(&mut self, list: FrameSlot, stride: u32) {
        self.load(Temp2, list);
        self.code.load(Result, at(Temp2, list::COUNT).into());
        self.slow_when(Condition::Eq, Result, at(Temp2, list::CAPACITY));
        self.code.increment(at(Temp2, list::COUNT));
        self.address_in_buffer(stride);
    }

    /// Turns a position in `Result` into an address in the list in `Temp2`.
    fn address_in_buffer(&mut self, stride: u32) {
        match stride {
            1 => {}
            _ if stride.is_power_of_two() => self.int(IntOp::Shl, Source::Constant(stride.ilog2().into())),
            _ => self.int(IntOp::Mul, Source::Constant(stride.into())),
        }
        self.int(IntOp::Add, at(Temp2, list::BUFFER).into());
    }

    pub(super) fn byte(&mut self, to: FrameSlot, string: FrameSlot, index: FrameSlot) {
        self.load(Temp2, string);
        self.load(Result, index);
        self.code.read(Storage::U32, Temp1, at(Temp2, text::COUNT));
        self.slow_when(Condition::AboveOrEq, Result, Temp1);
        self.int(IntOp::Add, at(Temp2, text::BYTES).into());
        self.read(to, Storage::U8, 0);
    }

    pub(super) fn index(&mut self, to: FrameSlot, index: FrameSlot, count: FrameSlot) {
        self.load(Result, index);
        self.slow_when(Condition::AboveOrEq, Result, slot(count));
        self.store(to, Result);
    }
}
