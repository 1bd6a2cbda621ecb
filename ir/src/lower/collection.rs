//! The basic steps on lists, tables and strings: counting, reading, writing and building.

use counterpoint_frontend::hir::{ExprId, Key, Part};
use counterpoint_frontend::types::{Collection, CollectionKind, Type, TypeId};
use cranelift_entity::EntityRef;

use super::Body;
use super::value::{Join, Subject, Typed, access};
use crate::abi;
use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::layout::KeyKind;
use crate::ssa::{Access, Class, Condition, Constant, Op, Region, Shape, Storage, Value, Values};

/// A list literal with at most this many items is allocated in place.
const MAX_INLINE_ITEMS: usize = 16;

pub const COUNTS: Interval = Interval::new(0, abi::MAX_COUNT);

/// The buffer, count and capacity of a list.
pub fn list_header(shape: Shape) -> [Access; 3] {
    [Access::list_buffer(shape), Access::list_count(shape), Access::list_capacity(shape)]
}

impl Body<'_> {
    /// A collection type, with the types that its keys and values are held as.
    pub(super) fn collection(&mut self, ty: TypeId) -> Option<Collection> {
        let &Type::Collection(collection) = self.kind(ty) else { return None };
        Some(Collection { key: self.held(collection.key), value: self.held(collection.value), ..collection })
    }

    /// The type of a list's items or a table's values, and their shape.
    pub(super) fn item_type(&mut self, collection: TypeId) -> (TypeId, Shape) {
        let ty = self.collection(collection).map_or(TypeId::NEVER, |collection| collection.value);
        (ty, self.schema.layout(ty).image.shape)
    }

    pub(super) fn key_type(&mut self, table: TypeId) -> TypeId {
        self.collection(table).map_or(TypeId::NEVER, |table| table.key)
    }

    /// Computes a word in one way for a collection itself, and in another if it is a view.
    fn directly_or_viewed(
        &mut self,
        collection: &Typed,
        directly: impl FnOnce(&mut Self) -> Value,
        viewed: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let Some(Collection { kind, mutable: false, .. }) = self.collection(collection.ty) else {
            return directly(self);
        };
        let list = (kind == CollectionKind::List).then(|| self.item_type(collection.ty).1);
        let is_view = self.b.word_op(Op::IsView { list }, &collection.slots);
        let (slow, fast, mut join) = (self.b.cold_block(), self.b.block(), Join::new(TypeId::INT));
        self.b.branch(is_view, slow, fast);
        self.b.enter(fast);
        let word = directly(self);
        self.arrive(&mut join, Typed::int(word));
        self.b.enter(slow);
        let word = viewed(self);
        self.arrive(&mut join, Typed::int(word));
        self.joined(join).slots[0]
    }

    pub(super) fn count(&mut self, value: &Typed) -> Value {
        let register = self.register(value);
        let access = match *self.kind(value.ty) {
            Type::Str(_) => return self.text_count(register),
            Type::Collection(list) if list.kind == CollectionKind::List => list_header(self.item_type(value.ty).1)[1],
            Type::Collection(_) => Access { region: Region::Table, offset: abi::table::COUNT, storage: Storage::I64 },
            _ => return self.count_entries(value),
        };
        let viewed = |this: &mut Self| {
            let count = this.b.builtin(Builtin::ViewCount, &[register]);
            this.b.ranged(count, COUNTS)
        };
        self.directly_or_viewed(value, |this| this.b.load(access, register, COUNTS), viewed)
    }

    pub(super) fn text_count(&mut self, text: Value) -> Value {
        if let Some((&Op::Text(name), _)) = self.b.definition(text) {
            return self.b.word(self.schema.names.text(name).len() as i64);
        }
        let count = Access { region: Region::Fixed, offset: abi::text::COUNT, storage: Storage::U32 };
        self.b.load(count, text, Storage::U32.range())
    }

    pub(super) fn byte(&mut self, text: Value, index: Value) -> Value {
        let byte = self.b.word_op(Op::Byte, &[text, index]);
        self.b.ranged(byte, Storage::U8.range())
    }

    /// The code point that starts at an offset, as a string.
    pub(super) fn character(&mut self, text: Value, offset: Value) -> Value {
        let byte = self.byte(text, offset);
        let is_ascii = self.b.compare_with(Condition::Lt, byte, 0x80);
        let ascii = |this: &mut Self| {
            let first = Op::Text(this.schema.names.intern("\0"));
            let first = this.b.constant(first);
            Typed::text(this.b.word_op(Op::Offset { stride: abi::text::SIZE }, &[first, byte]))
        };
        let wide = |this: &mut Self| Typed::text(this.b.builtin(Builtin::TextCharacter, &[text, offset]));
        self.either(is_ascii, TypeId::STR, ascii, wide).slots[0]
    }

    pub(super) fn buffer(&mut self, list: Value, shape: Shape) -> Value {
        self.b.load(list_header(shape)[0], list, Interval::FULL)
    }

    pub(super) fn item(&mut self, list: &Typed, index: Value) -> Typed {
        let ((ty, shape), arguments) = (self.item_type(list.ty), [self.register(list), index]);
        let directly = |this: &mut Self| this.b.word_op(Op::Item(shape), &arguments);
        let address = self.directly_or_viewed(list, directly, |this| this.b.builtin(Builtin::ViewItem, &arguments));
        self.load(ty, Region::Item(shape), address)
    }

    pub(super) fn push(&mut self, list: &Typed, item: Typed) {
        let (ty, shape) = self.item_type(list.ty);
        let item = self.convert(item, ty);
        let address = self.b.word_op(Op::Push(shape), &list.slots);
        self.store(&item, Region::Item(shape), address);
    }

    pub(super) fn list_with_room(&mut self, ty: TypeId, capacity: Value) -> Typed {
        let item = self.item_type(ty).0;
        let item = self.type_word(item);
        self.builtin_as(ty, Builtin::ListNew, &[item, capacity])
    }

    /// A list of `count` items, each made in its turn. Long runs of constants become data rather than code.
    pub(super) fn list_of(
        &mut self,
        ty: TypeId,
        count: usize,
        mut item: impl FnMut(&mut Self, usize) -> Typed,
    ) -> Typed {
        let (item_type, shape) = self.item_type(ty);
        if count <= MAX_INLINE_ITEMS {
            let slots: Vec<_> = (0..count).flat_map(|position| item(self, position).slots).collect();
            let image = &self.schema.layout(item_type).image;
            let fields = (0..count as u32).flat_map(|position| {
                image.slots.iter().map(move |slot| Access {
                    offset: position * shape.stride + slot.offset,
                    ..access(Region::Item(shape), slot)
                })
            });
            let buffer = match count as u32 * shape.stride {
                0 => self.b.word(0),
                size => self.b.word_op(Op::New { size, fields: fields.collect() }, &slots),
            };
            let count = self.b.word(count as i64);
            let header = Op::New { size: abi::list::SIZE, fields: list_header(shape).into() };
            return Typed::scalar(ty, self.b.word_op(header, &[buffer, count, count]));
        }
        let (mut constants, mut list) = (Vec::new(), None);
        for position in 0..count {
            let item = item(self, position);
            match self.constants_of(&item) {
                Some(slots) if list.is_none() && !slots.is_empty() => constants.extend(slots),
                _ => {
                    let list = list.get_or_insert_with(|| self.constant_list(ty, std::mem::take(&mut constants)));
                    self.push(list, item);
                }
            }
        }
        list.unwrap_or_else(|| self.constant_list(ty, constants))
    }

    pub(super) fn empty_list(&mut self, ty: TypeId) -> Typed {
        let (header, zero) = (list_header(self.item_type(ty).1), self.b.word(0));
        Typed::scalar(ty, self.b.word_op(Op::New { size: abi::list::SIZE, fields: header.into() }, &[zero; 3]))
    }

    fn constant_list(&mut self, ty: TypeId, constants: Vec<Constant>) -> Typed {
        if constants.is_empty() {
            return self.empty_list(ty);
        }
        let (item, constants) = (self.item_type(ty).0, self.module.constants.push(constants.into()));
        let arguments = [self.type_word(item), self.b.word(constants.index() as i64)];
        self.builtin_as(ty, Builtin::ListOfConstants, &arguments)
    }

    pub(super) fn constants_of(&self, value: &Typed) -> Option<Vec<Constant>> {
        let constant = |&slot| match *self.b.definition(slot)?.0 {
            Op::Word(word) => Some(Constant::Bits(word.cast_unsigned())),
            Op::Float(bits) => Some(Constant::Bits(bits)),
            Op::Text(name) => Some(Constant::Text(name)),
            _ => None,
        };
        value.slots.iter().map(constant).collect()
    }

    pub(super) fn tuple_to_list(&mut self, tuple: &Typed, ty: TypeId) -> Typed {
        let (aggregate, item_type) = (self.schema.aggregate(tuple.ty), self.item_type(ty).0);
        let (required, optional) =
            aggregate.fields.split_at(aggregate.fields.partition_point(|field| !field.optional()));
        let list = self.list_of(ty, required.len(), |this, position| {
            let item = this.entry_of(tuple, &required[position]);
            this.adapt(&this.whole(item), item_type)
        });
        for field in optional {
            let item = self.entry_of(tuple, field);
            self.if_present(item, |this, item| this.add(&list, item));
        }
        list
    }

    fn if_present(&mut self, entry: Typed, build: impl FnOnce(&mut Self, &Subject)) {
        let entry = self.whole(entry);
        let present = self.is_among(&entry, |member| member != TypeId::VOID);
        self.when(present, |this| build(this, &entry.keeping(|member| member != TypeId::VOID)));
    }

    pub(super) fn build_collection(&mut self, parts: &[Part], ty: TypeId, collection: Collection) -> Typed {
        let (built, rest) = if collection.kind == CollectionKind::List {
            let items: Vec<_> =
                parts.iter().map_while(|part| if let &Part::Item(item) = part { Some(item) } else { None }).collect();
            (
                self.list_of(ty, items.len(), |this, position| this.expr_as(items[position], collection.value)),
                &parts[items.len()..],
            )
        } else {
            let made_as = self.type_word(ty);
            (self.builtin_as(ty, Builtin::TableNew, &[made_as]), parts)
        };
        // Until it is finished nothing else sees it, so it is certainly no view.
        let writable = self.schema.types.intern(Type::Collection(Collection { mutable: true, ..collection }));
        let writable = Typed { ty: writable, ..built.clone() };
        for &part in rest {
            match part {
                Part::Item(item) => {
                    let item = self.operand(item);
                    self.add(&writable, &item);
                }
                Part::Named(name, value) => self.put_expr(&writable, Key::Name(name), value),
                Part::Pair(key, value) => self.put_expr(&writable, Key::Computed(key), value),
                Part::Splice(source) => {
                    let source = self.value(source);
                    self.splice(&writable, &source);
                }
            }
        }
        built
    }

    fn splice(&mut self, collection: &Typed, source: &Typed) {
        if self.collection(source.ty).is_some() {
            return self.each(source, |this, item, _| this.add(collection, &this.whole(item)));
        }
        for field in &self.schema.aggregate(source.ty).fields {
            let entry = self.entry_of(source, field);
            self.if_present(entry, |this, entry| match field.name {
                Some(name) => {
                    let key = this.key(Key::Name(name));
                    this.put_adapted(collection, &key, entry);
                }
                None => this.add(collection, entry),
            });
        }
    }

    /// Adds an item to a list or set, or a pair to a map or dict.
    fn add(&mut self, collection: &Typed, item: &Subject) {
        let Some(Collection { kind, value, .. }) = self.collection(collection.ty) else { return };
        match kind {
            CollectionKind::List => {
                let item = self.adapt(item, value);
                self.push(collection, item);
            }
            CollectionKind::Set => self.put_adapted(collection, item, &self.whole(Typed::NULL)),
            CollectionKind::Map | CollectionKind::Dict => {
                self.dispatch(item, TypeId::VOID, |this, pair| {
                    if let [key, value, ..] = &this.schema.aggregate(pair.ty).fields[..] {
                        let (key, value) = (this.entry_of(&pair, key), this.entry_of(&pair, value));
                        this.put_adapted(collection, &this.whole(key), &this.whole(value));
                    }
                    Typed::VOID
                });
            }
        }
    }

    fn put_adapted(&mut self, table: &Typed, key: &Subject, value: &Subject) {
        let (key_type, value_type) = (self.key_type(table.ty), self.item_type(table.ty).0);
        let (key, value) = (self.adapt(key, key_type), self.adapt(value, value_type));
        self.put(table, &key, &value);
    }

    fn put_expr(&mut self, table: &Typed, key: Key, value: ExprId) {
        let key = self.key(key);
        let (key, ty) = (self.table_key(table, &key), self.item_type(table.ty).0);
        let value = self.expr_as(value, ty);
        self.put(table, &key, &value);
    }

    pub(super) fn table_key(&mut self, table: &Typed, key: &Subject) -> Typed {
        let ty = self.key_type(table.ty);
        self.convert_subject(key, ty)
    }

    /// Calls a built-in with some words and then the slots of a value.
    pub(super) fn with_slots(&mut self, builtin: Builtin, leading: &[Value], value: &Typed) -> Value {
        let mut arguments = Values::from_slice(leading);
        arguments.extend(value.slots.iter().map(|&slot| self.b.reinterpret(slot, Class::Word)));
        self.b.builtin(builtin, &arguments)
    }

    /// The address of a key's value, or zero.
    pub(super) fn find(&mut self, table: &Typed, key: &Typed) -> Value {
        let builtin = match self.schema.key_kind(key.ty) {
            KeyKind::Word => Builtin::TableFindWord,
            KeyKind::Text => Builtin::TableFindText,
            KeyKind::Other => Builtin::TableFind,
        };
        let viewed = |this: &mut Self| this.with_slots(Builtin::ViewFind, &table.slots, key);
        self.directly_or_viewed(table, |this| this.with_slots(builtin, &table.slots, key), viewed)
    }

    /// Looks first and adds only on a miss, so that a read just before can share the lookup.
    fn put(&mut self, table: &Typed, key: &Typed, value: &Typed) {
        let found = self.find(table, key);
        let is_there = self.b.compare_with(Condition::Ne, found, 0);
        let add = |this: &mut Self| Typed::int(this.with_slots(Builtin::TableAdd, &table.slots, key));
        let address = self.either(is_there, TypeId::INT, |_| Typed::int(found), add).slots[0];
        let shape = self.item_type(table.ty).1;
        self.store(value, Region::Entry(shape), address);
    }

    pub(super) fn load_entry(&mut self, ty: TypeId, address: Value) -> Typed {
        let ty = self.held(ty);
        let shape = self.schema.layout(ty).image.shape;
        self.load(ty, Region::Entry(shape), address)
    }

    pub(super) fn entry_at(&mut self, table: &Typed, cursor: Value) -> (Typed, Typed) {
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

    pub(super) fn store_entry(&mut self, base: ExprId, key: Key, value: ExprId) {
        let base = self.value(base);
        match self.collection(base.ty).map(|collection| collection.kind) {
            Some(CollectionKind::List) => {
                let (key, (ty, shape)) = (self.key(key), self.item_type(base.ty));
                let index = self.convert_subject(&key, TypeId::INT).slots[0];
                let value = self.expr_as(value, ty);
                let address = self.b.word_op(Op::Item(shape), &[base.slots[0], index]);
                self.store(&value, Region::Item(shape), address);
            }
            Some(CollectionKind::Set) => {
                let key = self.key(key);
                let (element, wanted) = (self.table_key(&base, &key), self.scalar(value, TypeId::BOOL));
                self.when(wanted, |this| this.put(&base, &element, &Typed::NULL));
                let unwanted = self.b.not(wanted);
                self.when(unwanted, |this| _ = this.with_slots(Builtin::TableRemove, &base.slots, &element));
            }
            Some(CollectionKind::Map | CollectionKind::Dict) => self.put_expr(&base, key, value),
            None => {}
        }
    }

    pub(super) fn delete_entry(&mut self, base: ExprId, key: Key) {
        let (base, key) = (self.value(base), self.key(key));
        let key = self.table_key(&base, &key);
        match self.collection(base.ty).map(|collection| collection.kind) {
            Some(CollectionKind::List) => _ = self.remove_at(&base, key.slots[0]),
            Some(_) => _ = self.with_slots(Builtin::TableRemove, &base.slots, &key),
            None => {}
        }
    }
}
