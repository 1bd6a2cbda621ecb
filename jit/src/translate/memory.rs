//! Loads, stores and the write barrier.

use counterpoint_ir::abi;
use counterpoint_ir::ssa::{Access, Class, Global, Op, Storage, Value};
use counterpoint_runtime::heap::{CARD_SHIFT, DIRTY};
use cranelift_codegen::ir::types::{F64, I8, I64};
use cranelift_codegen::ir::{self, InstBuilder};

use super::{TRUSTED, Translator, WORD, machine_type};

impl Translator<'_, '_> {
    pub(super) fn offset(&mut self, base: Value, position: Value, stride: u32) -> ir::Value {
        let (known, base, position) = (self.function.constant_word(position), self.value(base), self.value(position));
        let bytes = match known {
            Some(position) => self.word(position.wrapping_mul(stride.into()).cast_unsigned()),
            None => self.multiply(position, stride.into()),
        };
        self.builder.ins().iadd(base, bytes)
    }

    pub(super) fn load(&mut self, access: Access, base: Value) -> ir::Value {
        let (base, offset) = (self.value(base), access.offset.cast_signed());
        let ins = self.builder.ins();
        match access.storage {
            Storage::U8 => ins.uload8(I64, TRUSTED, base, offset),
            Storage::I8 => ins.sload8(I64, TRUSTED, base, offset),
            Storage::U16 => ins.uload16(I64, TRUSTED, base, offset),
            Storage::I16 => ins.sload16(I64, TRUSTED, base, offset),
            Storage::U32 => ins.uload32(TRUSTED, base, offset),
            Storage::I32 => ins.sload32(TRUSTED, base, offset),
            Storage::I64 | Storage::Ref => ins.load(I64, TRUSTED, base, offset),
            Storage::F64 => ins.load(F64, TRUSTED, base, offset),
        }
    }

    pub(super) fn write(&mut self, access: Access, base: ir::Value, value: Value) {
        let (known, value, offset) =
            (self.function.constant_word(value), self.value(value), access.offset.cast_signed());
        // Only a constant of the slot's own width is stored without a register.
        if let Some((word, ty)) = known.zip(ir::Type::int_with_byte_size(access.storage.size() as u16)) {
            let constant = self
                .builder
                .ins()
                .iconst(ty, (word.cast_unsigned() << (64 - ty.bits()) >> (64 - ty.bits())).cast_signed());
            self.builder.ins().store(TRUSTED, constant, base, offset);
            return;
        }
        let ins = self.builder.ins();
        match access.storage.size() {
            1 => ins.istore8(TRUSTED, value, base, offset),
            2 => ins.istore16(TRUSTED, value, base, offset),
            4 => ins.istore32(TRUSTED, value, base, offset),
            _ => ins.store(TRUSTED, value, base, offset),
        };
    }

    pub(super) fn store(&mut self, access: Access, base: Value, value: Value) {
        let (known, base) = (self.function.constant_word(base), self.value(base));
        self.write(access, base, value);
        if access.storage != Storage::Ref || !self.may_be_in_heap(value) {
            return;
        }
        let (offset, bias) = (i64::from(access.offset), self.addresses.card_bias as u64);
        let (card, displacement) = if let Some(object) = known {
            (self.word(bias.wrapping_add(object.wrapping_add(offset).cast_unsigned() >> CARD_SHIFT)), 0)
        } else {
            let address = if offset == 0 { base } else { self.builder.ins().iadd_imm_u(base, offset) };
            let card = self.builder.ins().ushr_imm_u(address, i64::from(CARD_SHIFT));
            match i32::try_from(bias.cast_signed()) {
                Ok(displacement) => (card, displacement),
                Err(_) => (self.builder.ins().iadd_imm_s(card, bias.cast_signed()), 0),
            }
        };
        let dirty = self.builder.ins().iconst(I8, i64::from(DIRTY));
        self.builder.ins().store(TRUSTED, dirty, card, displacement);
    }

    fn may_be_in_heap(&self, value: Value) -> bool {
        match self.function.constant(value) {
            Some(&Op::Word(word)) => word >= abi::FIRST_ADDRESS,
            constant => constant.is_none(),
        }
    }

    fn global(&mut self, global: Global) -> ir::Value {
        self.word(self.addresses.globals as u64 + u64::from(global.as_u32() * WORD))
    }

    pub(super) fn load_global(&mut self, global: Global, class: Class) -> ir::Value {
        let address = self.global(global);
        self.builder.ins().load(machine_type(class), TRUSTED, address, 0)
    }

    pub(super) fn store_global(&mut self, global: Global, value: Value) {
        let (address, value) = (self.global(global), self.value(value));
        self.builder.ins().store(TRUSTED, value, address, 0);
    }

    pub(super) fn is_view(&mut self, collection: Value) -> ir::Value {
        let collection = self.value(collection);
        self.builder.ins().band_imm_u(collection, abi::VIEW_BIT)
    }
}
