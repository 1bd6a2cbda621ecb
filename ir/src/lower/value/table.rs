//! The basic steps on maps, sets and dicts. Each is one built-in, which is told the table's layout and given the key as
//! the words of its image, so that the optimiser can share lookups and then spell them out.
//!
//! ```text
//! m.[k] = v         a = find(m, k); if a == 0 then a = add(m, k); store a, v
//! ```

use counterpoint_frontend::hir::{ExprId, Key};
use counterpoint_frontend::types::TypeId;

use crate::builtin::Builtin;
use crate::layout::Slot;
use crate::lower::Body;
use crate::lower::value::typed::{Subject, Typed};
use crate::ssa::{Class, Condition, IntOp, Region, Storage, Value, Values};
use crate::table::TableLayout;

impl Body<'_> {
    fn table_layout(&mut self, table: TypeId) -> TableLayout {
        let (key, value) = (self.key_type(table), self.item_type(table).0);
        TableLayout::of(self.schema, key, value)
    }

    /// An empty table, which is about to be given `room` entries.
    pub fn new_table(&mut self, ty: TypeId, room: usize) -> Typed {
        let (key, layout) = (self.key_type(ty), self.table_layout(ty));
        let arguments = [self.type_word(key), self.b.word(layout.to_word()), self.b.word(room as i64)];
        self.builtin_as(ty, Builtin::TableNew, &arguments)
    }

    pub fn table_key(&mut self, table: &Typed, key: &Subject) -> Typed {
        let ty = self.key_type(table.ty);
        self.convert_subject(key, ty)
    }

    /// The table, its layout and the image of a key.
    fn keyed_arguments(&mut self, table: &Typed, key: &Typed) -> Values {
        let (layout, ty) = (self.table_layout(table.ty), self.key_type(table.ty));
        let mut image = vec![None; layout.image_words.into()];
        for (slot, &value) in self.schema.layout(ty).image.slots.iter().zip(&key.slots) {
            let (bits, word) = (self.bits_in_image(slot, value), &mut image[slot.offset as usize / 8]);
            *word = Some(word.map_or(bits, |others| self.b.int(IntOp::Or, others, bits)));
        }
        let mut arguments = Values::from_slice(&[table.slots[0], self.b.word(layout.to_word())]);
        arguments.extend(image.into_iter().map(|word| word.unwrap_or_else(|| self.b.word(0))));
        arguments
    }

    /// A slot as it lies in its word, with zeros around it.
    fn bits_in_image(&mut self, slot: &Slot, value: Value) -> Value {
        let mut bits = self.b.reinterpret(value, Class::Word);
        if slot.storage == Storage::F64 {
            let is_nan = self.b.compare(Condition::Ne, value, value);
            let nan = self.b.word(f64::NAN.to_bits().cast_signed());
            return self.b.select(is_nan, nan, bits);
        }
        if slot.storage.size() < 8 && slot.range.low < 0 {
            bits = self.b.int_by(IntOp::And, bits, (1 << (8 * slot.storage.size())) - 1);
        }
        match slot.offset % 8 {
            0 => bits,
            bytes => self.b.int_by(IntOp::Shl, bits, (8 * bytes).into()),
        }
    }

    /// The address of a key's value, or zero.
    pub fn find(&mut self, table: &Typed, key: &Typed) -> Value {
        let directly = |this: &mut Self| {
            let arguments = this.keyed_arguments(table, key);
            this.b.builtin(Builtin::TableFind, &arguments)
        };
        self.directly_or_viewed(table, directly, |this| this.with_slots(Builtin::ViewFind, &table.slots, key))
    }

    pub fn put_expr(&mut self, table: &Typed, key: Key, value: ExprId) {
        let key = self.key(key);
        let (key, ty) = (self.table_key(table, &key), self.item_type(table.ty).0);
        let value = self.expr_as(value, ty);
        self.put(table, &key, &value);
    }

    /// Looks first and adds only on a miss, so that a read just before can share the lookup.
    pub fn put(&mut self, table: &Typed, key: &Typed, value: &Typed) {
        let arguments = self.keyed_arguments(table, key);
        let found = self.b.builtin(Builtin::TableFind, &arguments);
        let is_there = self.b.compare_with(Condition::Ne, found, 0);
        let add = |this: &mut Self| Typed::int(this.b.builtin(Builtin::TableAdd, &arguments));
        let address = self.if_else(is_there, TypeId::INT, |_| Typed::int(found), add).slots[0];
        let shape = self.item_type(table.ty).1;
        self.store(value, Region::Entry(shape), address);
    }

    pub fn remove_key(&mut self, table: &Typed, key: &Typed) {
        let arguments = self.keyed_arguments(table, key);
        self.b.builtin(Builtin::TableRemove, &arguments);
    }

    pub fn load_entry(&mut self, ty: TypeId, address: Value) -> Typed {
        let ty = self.without_void(ty);
        let shape = self.schema.layout(ty).image.shape;
        self.load(ty, Region::Entry(shape), address)
    }

    pub fn entry_at(&mut self, table: &Typed, cursor: Value) -> (Typed, Typed) {
        let types = [(self.key_type(table.ty), Builtin::TableKey), (self.item_type(table.ty).0, Builtin::TableValue)];
        let read = |(ty, builtin)| match self.classes(ty).is_empty() {
            true => Typed::unit(ty),
            false => {
                let address = self.b.builtin(builtin, &[table.slots[0], cursor]);
                self.load_entry(ty, address)
            }
        };
        types.map(read).into()
    }
}
