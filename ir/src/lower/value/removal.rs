//! Taking an item out of a list. At either end that needs no call.
//!
//! ```text
//! xs.pop.()           guard count > 0; load the last item; count -= 1; now and then, shrink a mostly empty buffer
//! xs.remove_at.(0)    load the first item; start the list at the second; now and then, leave that to the runtime
//! ```

use super::collection::list_header;
use crate::abi;
use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::lower::Body;
use crate::lower::value::typed::{Typed, access};
use crate::ssa::{Condition, Fault, IntOp, Op, Region, Shape, Storage, Value};

impl Body<'_> {
    pub fn pop(&mut self, list: &Typed) -> Typed {
        let ((ty, shape), count) = (self.item_type(list.ty), self.count(list));
        let any = self.b.compare_with(Condition::Gt, count, 0);
        self.b.guard(any, Fault::Empty);
        let last = self.b.int_by(IntOp::Sub, count, 1);
        let buffer = self.buffer(list.slots[0], shape);
        let address = self.b.word_op(Op::Offset { stride: shape.stride }, &[buffer, last]);
        let item = self.load(ty, Region::Item(shape), address);
        self.forget_item(list, address);
        self.b.store(list_header(shape)[1], list.slots[0], last);
        self.shrink_if_sparse(list.slots[0], shape, count);
        item
    }

    pub fn remove_at(&mut self, list: &Typed, index: Value) -> Typed {
        let (shape, count) = (self.item_type(list.ty).1, self.count(list));
        let position = self.b.word_op(Op::Index, &[index, count]);
        let removed = self.item(list, position);
        let arguments = [list.slots[0], self.type_word(removed.ty), position];
        if self.b.known(index) != Some(0) || shape.stride == 0 {
            self.b.builtin(Builtin::ListRemoveAt, &arguments);
            return removed;
        }
        let is_due = self.is_room_due_a_look(shape, count);
        let (slow, fast, next) = (self.b.cold_block(), self.b.block(), self.b.block());
        self.b.branch(is_due, slow, fast);
        self.b.enter(slow);
        self.b.builtin(Builtin::ListRemoveAt, &arguments);
        self.b.jump(next);
        self.b.enter(fast);
        self.drop_first(list, count);
        self.b.jump(next);
        self.b.enter(next);
        removed
    }

    fn drop_first(&mut self, list: &Typed, count: Value) {
        let (shape, header) = (self.item_type(list.ty).1, list.slots[0]);
        let fields = list_header(shape);
        let (first, capacity) = (self.buffer(header, shape), self.b.load(fields[2], header, Interval::FULL));
        self.forget_item(list, first);
        // The only item counts as the last, so the start never leaves its buffer.
        let rest = self.b.int_by(IntOp::Sub, count, 1);
        let step = self.b.int_by(IntOp::Min, rest, 1);
        let bytes = self.b.int_by(IntOp::Mul, step, shape.stride.into());
        let words = [self.b.int(IntOp::Add, first, bytes), rest, self.b.int(IntOp::Sub, capacity, step)];
        fields.into_iter().zip(words).for_each(|(field, word)| self.b.store(field, header, word));
    }

    /// The collector scans the whole buffer, and would keep the item alive.
    fn forget_item(&mut self, list: &Typed, address: Value) {
        let (ty, shape) = self.item_type(list.ty);
        for slot in self.schema.layout(ty).image.slots.iter().filter(|slot| slot.storage == Storage::Ref) {
            let null = self.b.word(0);
            self.b.store(access(Region::Item(shape), slot), address, null);
        }
    }

    /// A list may have room for some spare items in any case, so it is looked at only at multiples of that many.
    fn is_room_due_a_look(&mut self, shape: Shape, count: Value) -> Value {
        let period = 1 << (abi::list::SPARE_BYTES / shape.stride).max(1).ilog2();
        let phase = self.b.int_by(IntOp::And, count, period - 1);
        self.b.compare_with(Condition::Eq, phase, 0)
    }

    /// Uses `Grow` and not a built-in, so that the optimiser knows that nothing but this kind of buffer can move.
    fn shrink_if_sparse(&mut self, list: Value, shape: Shape, count: Value) {
        let Some(spare) = abi::list::SPARE_BYTES.checked_div(shape.stride) else { return };
        let is_due = self.is_room_due_a_look(shape, count);
        let (look, shrink, next) = (self.b.cold_block(), self.b.cold_block(), self.b.block());
        self.b.branch(is_due, look, next);
        self.b.enter(look);
        let capacity = self.b.load(list_header(shape)[2], list, Interval::FULL);
        let allowed = self.b.int_by(IntOp::Mul, count, abi::list::SPARSENESS.into());
        let allowed = self.b.int_by(IntOp::Add, allowed, spare.into());
        let is_sparse = self.b.compare(Condition::Gt, capacity, allowed);
        self.b.branch(is_sparse, shrink, next);
        self.b.enter(shrink);
        self.b.emit(Op::Grow(shape), &[list], &[]);
        self.b.jump(next);
        self.b.enter(next);
    }
}
