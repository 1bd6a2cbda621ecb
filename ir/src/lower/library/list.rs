//! The primitives of lists and tables.
//!
//! ```text
//! xs.append.(x)      address = push xs; store each slot of x there
//! table.has.(key)    table_find(table, key) != 0
//! ```

use counterpoint_frontend::hir::ExprId;
use counterpoint_frontend::types::TypeId;

use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::lower::Body;
use crate::lower::value::collection::list_header;
use crate::lower::value::typed::Typed;
use crate::ssa::{Condition, Op, Region, Value};

/// A list of a constant number of items up to this is allocated as a literal is.
const MAX_FILLED_IN_PLACE: i64 = 16;

impl Body<'_> {
    pub(super) fn filled(&mut self, count: ExprId, item: ExprId, ty: TypeId) -> Typed {
        let item_type = self.item_type(ty).0;
        let (count, item) = (self.scalar(count, TypeId::INT), self.expr_as(item, item_type));
        if let Some(count @ 0..=MAX_FILLED_IN_PLACE) = self.b.known(count) {
            return self.short_list(ty, count as usize, |_, _| item.slots.clone());
        }
        let leading = [self.type_word(item_type), count];
        let list = self.with_slots(Builtin::ListFilled, &leading, &item);
        self.returned(list, ty)
    }

    pub(super) fn append(&mut self, list: &Typed, arguments: &[ExprId]) -> Typed {
        let item = self.item_argument(list, arguments[0]);
        self.push(list, item);
        Typed::VOID
    }

    pub(super) fn insert(&mut self, list: &Typed, arguments: &[ExprId]) -> Typed {
        let (index, item) = (self.scalar(arguments[0], TypeId::INT), self.item_argument(list, arguments[1]));
        let item_type = self.item_type(list.ty).0;
        let leading = [list.slots[0], self.type_word(item_type), index];
        self.with_slots(Builtin::ListInsert, &leading, &item);
        Typed::VOID
    }

    pub(super) fn get_unchecked(&mut self, list: &Typed, arguments: &[ExprId]) -> Typed {
        let (position, (ty, shape)) = (self.scalar(arguments[0], TypeId::INT), self.item_type(list.ty));
        let address = self.unchecked_address(list, position);
        self.load(ty, Region::Item(shape), address)
    }

    pub(super) fn set_unchecked(&mut self, list: &Typed, arguments: &[ExprId]) -> Typed {
        let (position, item) = (self.scalar(arguments[0], TypeId::INT), self.item_argument(list, arguments[1]));
        let (address, shape) = (self.unchecked_address(list, position), self.item_type(list.ty).1);
        self.store(&item, Region::Item(shape), address);
        Typed::VOID
    }

    pub(super) fn adopt(&mut self, list: &Typed, arguments: &[ExprId]) -> Typed {
        let other = self.scalar(arguments[0], list.ty);
        for field in list_header(self.item_type(list.ty).1) {
            let word = self.b.load(field, other, Interval::FULL);
            self.b.store(field, list.slots[0], word);
        }
        Typed::VOID
    }

    pub(super) fn sort_by_keys_of(&mut self, list: &Typed, arguments: &[ExprId]) -> Typed {
        let (comparator, item) = (self.value(arguments[0]), self.item_type(list.ty).0);
        let arguments = [list.slots[0], self.type_word(item), self.register(&comparator)];
        self.builtin_as(TypeId::BOOL, Builtin::ListSortByKeys, &arguments)
    }

    pub(super) fn has_key(&mut self, table: &Typed, arguments: &[ExprId]) -> Typed {
        let key_type = self.key_type(table.ty);
        let key = self.expr_as(arguments[0], key_type);
        let found = self.find(table, &key);
        Typed::bool(self.b.compare_with(Condition::Ne, found, 0))
    }

    pub(super) fn clear_table(&mut self, table: &Typed, _: &[ExprId]) -> Typed {
        self.b.builtin(Builtin::TableClear, &table.slots);
        Typed::VOID
    }

    fn item_argument(&mut self, list: &Typed, item: ExprId) -> Typed {
        let ty = self.item_type(list.ty).0;
        self.expr_as(item, ty)
    }

    fn unchecked_address(&mut self, list: &Typed, position: Value) -> Value {
        let shape = self.item_type(list.ty).1;
        let buffer = self.buffer(list.slots[0], shape);
        self.b.word_op(Op::Offset { stride: shape.stride }, &[buffer, position])
    }
}
