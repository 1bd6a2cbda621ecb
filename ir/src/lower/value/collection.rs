//! The basic steps on lists, tables and strings: counting, reading and writing.
//!
//! ```text
//! xs.[i]            if xs is a view then view_item(xs, i) else load item(xs, i)
//! ```

use counterpoint_frontend::hir::{ExprId, Key};
use counterpoint_frontend::types::{Collection, CollectionKind, Type, TypeId};

use crate::abi;
use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::lower::Body;
use crate::lower::value::typed::{Join, Typed};
use crate::lower::worklist::Known;
use crate::ssa::{Access, Class, Op, Region, Shape, Storage, Value, Values};

pub const COUNTS: Interval = Interval::new(0, abi::MAX_COUNT);

/// The buffer, count and capacity of a list.
pub fn list_header(shape: Shape) -> [Access; 3] {
    [Access::list_buffer(shape), Access::list_count(shape), Access::list_capacity(shape)]
}

impl Body<'_> {
    /// A collection type, with the types that its keys and values are held as.
    pub fn collection(&mut self, ty: TypeId) -> Option<Collection> {
        let &Type::Collection(collection) = self.kind(ty) else { return None };
        Some(Collection {
            key: self.without_void(collection.key),
            value: self.without_void(collection.value),
            ..collection
        })
    }

    /// The type of a list's items or a table's values, and their shape.
    pub fn item_type(&mut self, collection: TypeId) -> (TypeId, Shape) {
        let ty = self.collection(collection).map_or(TypeId::NEVER, |collection| collection.value);
        (ty, self.schema.layout(ty).image.shape)
    }

    pub fn key_type(&mut self, table: TypeId) -> TypeId {
        self.collection(table).map_or(TypeId::NEVER, |table| table.key)
    }

    /// Computes a word in one way for a collection itself, and in another if it is a view.
    pub fn directly_or_viewed(
        &mut self,
        collection: &Typed,
        directly: impl FnOnce(&mut Self) -> Value,
        viewed: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let Some(Collection { kind, mutable: false, .. }) = self.collection(collection.ty) else {
            return directly(self);
        };
        if self.expansions.known(collection.slots[0]) == Some(Known::Unviewed) {
            return directly(self);
        }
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
        self.finish_join(join).slots[0]
    }

    pub fn count(&mut self, value: &Typed) -> Value {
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

    pub fn buffer(&mut self, list: Value, shape: Shape) -> Value {
        self.b.load(list_header(shape)[0], list, Interval::FULL)
    }

    pub fn item(&mut self, list: &Typed, index: Value) -> Typed {
        let ((ty, shape), arguments) = (self.item_type(list.ty), [self.register(list), index]);
        let directly = |this: &mut Self| this.b.word_op(Op::Item(shape), &arguments);
        let address = self.directly_or_viewed(list, directly, |this| this.b.builtin(Builtin::ViewItem, &arguments));
        self.load(ty, Region::Item(shape), address)
    }

    pub fn push(&mut self, list: &Typed, item: Typed) {
        let (ty, shape) = self.item_type(list.ty);
        let item = self.convert(item, ty);
        let address = self.b.word_op(Op::Push(shape), &list.slots);
        self.store(&item, Region::Item(shape), address);
    }

    pub fn list_with_room(&mut self, ty: TypeId, capacity: Value) -> Typed {
        let item = self.item_type(ty).0;
        let item = self.type_word(item);
        self.builtin_as(ty, Builtin::ListNew, &[item, capacity])
    }

    /// Calls a built-in with some words and then the slots of a value.
    pub fn with_slots(&mut self, builtin: Builtin, leading: &[Value], value: &Typed) -> Value {
        let mut arguments = Values::from_slice(leading);
        arguments.extend(value.slots.iter().map(|&slot| self.b.reinterpret(slot, Class::Word)));
        self.b.builtin(builtin, &arguments)
    }

    pub fn store_entry(&mut self, base: ExprId, key: Key, value: ExprId) {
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
                self.if_then(wanted, |this| this.put(&base, &element, &Typed::NULL));
                let unwanted = self.b.not(wanted);
                self.if_then(unwanted, |this| this.remove_key(&base, &element));
            }
            Some(CollectionKind::Map | CollectionKind::Dict) => self.put_expr(&base, key, value),
            None => {}
        }
    }

    pub fn delete_entry(&mut self, base: ExprId, key: Key) {
        let (base, key) = (self.value(base), self.key(key));
        let key = self.table_key(&base, &key);
        match self.collection(base.ty).map(|collection| collection.kind) {
            Some(CollectionKind::List) => _ = self.remove_at(&base, key.slots[0]),
            Some(_) => self.remove_key(&base, &key),
            None => {}
        }
    }
}
