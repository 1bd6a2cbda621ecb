//! The methods of collections. Those that take a function are loops built in place, as fast as one written out.

use counterpoint_frontend::hir::{ExprId, Intrinsic};
use counterpoint_frontend::types::{CollectionKind, TypeId};

use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::lower::Body;
use crate::lower::equality::Sameness;
use crate::lower::helper::Helper;
use crate::lower::value::{Join, Typed};
use crate::ssa::{Condition, Value};

impl Body<'_> {
    pub(super) fn collection_function(&mut self, intrinsic: Intrinsic, arguments: &[ExprId], ty: TypeId) -> Typed {
        use Intrinsic as I;
        if intrinsic == I::ListFilled {
            let item = self.item_type(ty).0;
            let leading = [self.type_word(item), self.scalar(arguments[0], TypeId::INT)];
            let value = self.expr_as(arguments[1], item);
            let list = self.with_slots(Builtin::ListFilled, &leading, &value);
            return self.returned(list, ty);
        }
        let (receiver, arguments) = (self.value(arguments[0]), &arguments[1..]);
        let Some(collection) = self.collection(receiver.ty) else { return self.unreachable(ty) };
        let (address, item) = (receiver.slots[0], self.type_word(collection.value));
        match intrinsic {
            I::ListPop => return self.pop(&receiver),
            I::ListRemoveAt => {
                let index = self.scalar(arguments[0], TypeId::INT);
                let removed = self.remove_at(&receiver, index);
                return self.deliver(self.whole(removed), ty);
            }
            I::ListSlice => {
                let [from, to] = self.slice_bounds(arguments);
                return self.builtin_as(ty, Builtin::ListSlice, &[address, item, from, to]);
            }
            I::ListJoin => {
                let separator = self.scalar(arguments[0], TypeId::STR);
                return Typed::text(self.b.builtin(Builtin::ListJoin, &[address, item, separator]));
            }
            I::ListMap => return self.map(&receiver, arguments[0], ty),
            I::ListFilter => return self.filter(&receiver, arguments[0], ty),
            I::ListFold => return self.fold(&receiver, arguments[0], arguments[1], ty),
            I::ListContains => {
                return self.search(&receiver, arguments[0], ty, |_| Typed::unit(TypeId::TRUE), TypeId::FALSE);
            }
            I::ListIndexOf => return self.search(&receiver, arguments[0], ty, Typed::int, TypeId::NULL),
            I::Has => {
                let key = self.expr_as(arguments[0], collection.key);
                let found = self.find(&receiver, &key);
                return Typed::bool(self.b.compare_with(Condition::Ne, found, 0));
            }
            I::Keys | I::Values => {
                let count = self.count(&receiver);
                let list = self.list_with_room(ty, count);
                let wants_keys = intrinsic == I::Keys || collection.kind == CollectionKind::Set;
                self.each_entry(&receiver, |this, key, value, _| {
                    this.push(&list, if wants_keys { key } else { value })
                });
                return list;
            }
            I::ListAppend => {
                let value = self.expr_as(arguments[0], collection.value);
                self.push(&receiver, value);
            }
            I::ListInsert => {
                let index = self.scalar(arguments[0], TypeId::INT);
                let value = self.expr_as(arguments[1], collection.value);
                self.with_slots(Builtin::ListInsert, &[address, item, index], &value);
            }
            I::ListSortBy => {
                let comparator = self.value(arguments[0]);
                let (code, site) = (self.known_code(&comparator), self.b.place.span);
                let helper = Helper::SortBy { list: receiver.ty, comparator: comparator.ty, code, site };
                let arguments = [address, self.register(&comparator)];
                self.call_helper(helper, &arguments, TypeId::VOID);
            }
            I::ListReverse => _ = self.b.builtin(Builtin::ListReverse, &[address, item]),
            I::ListSort => _ = self.b.builtin(Builtin::ListSort, &[address, item]),
            _ if collection.kind == CollectionKind::List => _ = self.b.builtin(Builtin::ListClear, &[address, item]),
            _ => _ = self.b.builtin(Builtin::TableClear, &[address]),
        }
        Typed::VOID
    }

    /// Calls a callback, and uses its result as a value.
    pub(super) fn call_back(&mut self, function: &Typed, arguments: Vec<Typed>, ty: TypeId) -> Typed {
        let result = self.call_value(function, arguments);
        self.deliver(self.whole(result), ty)
    }

    fn map(&mut self, list: &Typed, function: ExprId, ty: TypeId) -> Typed {
        let (function, count) = (self.value(function), self.count(list));
        let (mapped, item_type) = (self.list_with_room(ty, count), self.item_type(ty).0);
        self.each_item(list, |this, item, _, _| {
            let item = this.call_back(&function, vec![item], item_type);
            this.push(&mapped, item);
        });
        mapped
    }

    fn filter(&mut self, list: &Typed, function: ExprId, ty: TypeId) -> Typed {
        let (function, kept) = (self.value(function), self.empty_list(ty));
        self.each_item(list, |this, item, _, _| {
            let keep = this.call_back(&function, vec![item.clone()], TypeId::BOOL).slots[0];
            this.when(keep, |this| this.push(&kept, item));
        });
        kept
    }

    fn fold(&mut self, list: &Typed, initial: ExprId, function: ExprId, ty: TypeId) -> Typed {
        let ty = self.held(ty);
        let (initial, function) = (self.expr_as(initial, ty), self.value(function));
        let locals: Vec<_> = initial.slots.iter().map(|&slot| self.b.local(slot, Interval::FULL)).collect();
        let so_far = |this: &mut Self| Typed { ty, slots: locals.iter().map(|&local| this.b.read(local)).collect() };
        self.each_item(list, |this, item, _, _| {
            let previous = so_far(this);
            let next = this.call_back(&function, vec![previous, item], ty);
            locals.iter().zip(next.slots).for_each(|(&local, slot)| this.b.write(local, slot));
        });
        so_far(self)
    }

    /// Looks for the first item that is `==` to a value.
    fn search(
        &mut self,
        list: &Typed,
        wanted: ExprId,
        ty: TypeId,
        found: impl FnOnce(Value) -> Typed,
        missing: TypeId,
    ) -> Typed {
        let (wanted, mut join) = (self.operand(wanted), Join::new(ty));
        self.each_item(list, |this, item, position, _| {
            let equal = this.same(Sameness::Equal, &this.whole(item), &wanted);
            this.when(equal, |this| this.arrive(&mut join, found(position)));
        });
        self.arrive(&mut join, Typed::unit(missing));
        self.joined(join)
    }
}
