//! `sort_by`: a bottom-up merge sort, built for each call so that its comparator can be inlined.
//!
//! It works on two private copies, and gives the list the result only at the end. So a comparator that fails leaves the
//! list as it was, and one that changes the list, or contradicts itself, can do no harm.

use counterpoint_frontend::types::TypeId;

use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::lower::Body;
use crate::lower::collection::{COUNTS, list_header};
use crate::lower::value::Typed;
use crate::ssa::{Condition, FuncId, IntOp, Op, Region, Shape, Value};

/// One pass, which merges runs of `source` into `target`; both are buffers.
#[derive(Clone, Copy)]
struct Pass<'a> {
    item: TypeId,
    shape: Shape,
    source: Value,
    target: Value,
    comparator: &'a Typed,
    code: Option<FuncId>,
}

impl Body<'_> {
    pub(in crate::lower) fn merge_sort(&mut self, list: &Typed, comparator: &Typed, code: Option<FuncId>) {
        let ((item, shape), count) = (self.item_type(list.ty), self.count(list));
        let (zero, one) = (self.b.word(0), self.b.word(1));
        let whole = [list.slots[0], self.type_word(item), zero, count];
        let [front, back] = [(); 2].map(|()| {
            let copy = self.b.builtin(Builtin::ListSlice, &whole);
            let buffer = self.buffer(copy, shape);
            self.b.local(buffer, Interval::FULL)
        });
        let widths = self.b.local(one, Interval::new(1, 2 * COUNTS.high));
        self.repeat(|this, done| {
            let width = this.b.read(widths);
            let unsorted = this.b.compare(Condition::Lt, width, count);
            this.b.proceed_if(unsorted, done);
            let (source, target) = (this.b.read(front), this.b.read(back));
            this.merge_pass(Pass { item, shape, source, target, comparator, code }, width, count);
            let doubled = this.b.int(IntOp::Add, width, width);
            for (local, value) in [(front, target), (back, source), (widths, doubled)] {
                this.b.write(local, value);
            }
        });
        for (field, value) in list_header(shape).into_iter().zip([self.b.read(front), count, count]) {
            self.b.store(field, list.slots[0], value);
        }
    }

    fn merge_pass(&mut self, pass: Pass, width: Value, count: Value) {
        let zero = self.b.word(0);
        let starts = self.b.local(zero, COUNTS);
        self.repeat(|this, done| {
            let start = this.b.read(starts);
            let more = this.b.compare(Condition::Lt, start, count);
            this.b.proceed_if(more, done);
            let mut run_after = |from| {
                let end = this.b.int(IntOp::Add, from, width);
                this.b.int(IntOp::Min, end, count)
            };
            let middle = run_after(start);
            let end = run_after(middle);
            this.merge_runs(pass, start, middle, end);
            this.b.write(starts, end);
        });
    }

    fn merge_runs(&mut self, pass: Pass, start: Value, middle: Value, end: Value) {
        let [lefts, rights, outs] = [start, middle, start].map(|position| self.b.local(position, COUNTS));
        self.repeat(|this, done| {
            let [left, right, out] = [lefts, rights, outs].map(|local| this.b.read(local));
            for (position, bound) in [(left, middle), (right, end)] {
                let more = this.b.compare(Condition::Lt, position, bound);
                this.b.proceed_if(more, done);
            }
            let (a, b) = (this.source_item(pass, left), this.source_item(pass, right));
            let order = this.call_through(pass.code, pass.comparator, vec![a.clone(), b.clone()]);
            let order = this.deliver(this.whole(order), TypeId::INT).slots[0];
            // Which run is ahead cannot be predicted, so nothing branches on it.
            let from_right = this.b.compare_with(Condition::Gt, order, 0);
            let slots = b.slots.iter().zip(&a.slots).map(|(&b, &a)| this.b.select(from_right, b, a)).collect();
            this.set_target_item(pass, out, &Typed { ty: pass.item, slots });
            let from_left = this.b.int_by(IntOp::Xor, from_right, 1);
            let one = this.b.word(1);
            for (local, position, step) in [(lefts, left, from_left), (rights, right, from_right), (outs, out, one)] {
                let next = this.b.int(IntOp::Add, position, step);
                this.b.write(local, next);
            }
        });
        // One run is used up, and what is left of the other fills the rest.
        let [left, right, out] = [lefts, rights, outs].map(|local| self.b.read(local));
        let left_remains = self.b.compare(Condition::Lt, left, middle);
        let rest = self.b.select(left_remains, left, right);
        let shift = self.b.int(IntOp::Sub, rest, out);
        self.count_by_one(
            out,
            |_| end,
            1,
            |this, position, _| {
                let from = this.b.int(IntOp::Add, position, shift);
                let item = this.source_item(pass, from);
                this.set_target_item(pass, position, &item);
            },
        );
    }

    fn source_item(&mut self, pass: Pass, position: Value) -> Typed {
        let address = self.b.word_op(Op::Offset { stride: pass.shape.stride }, &[pass.source, position]);
        self.load(pass.item, Region::Item(pass.shape), address)
    }

    fn set_target_item(&mut self, pass: Pass, position: Value, item: &Typed) {
        let address = self.b.word_op(Op::Offset { stride: pass.shape.stride }, &[pass.target, position]);
        self.store(item, Region::Item(pass.shape), address);
    }
}
