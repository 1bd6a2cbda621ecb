//! The usual case of each operation on a table.

use super::key::{Found, Home, Key, SLOT, SLOT_SIZE};
use super::site::{Site, part};
use crate::ssa::{Access, Class, Condition, IntOp, Op, Storage, Value};
use crate::table::{
    REMOVED, SCAN_SLOTS, SPARE_ENTRIES, SPARSENESS, TINY_CAPACITY, TINY_SHIFT, TableLayout, VACANT, VACATED, header,
};

/// How many links between gaps one step of a loop over a table may follow by itself.
const MAX_LINKS: i64 = 8;

impl Site<'_> {
    pub fn new_table(&mut self, layout: TableLayout, room: u32) {
        let zero = self.at.constant(0);
        let entries = match room * u32::from(layout.stride) {
            0 => zero,
            size => {
                // The storage of this one field says whether the collector scans the entries.
                let storage = if layout.is_scanned() { Storage::Ref } else { Storage::I64 };
                self.at.word(Op::New { size, fields: [part(0, storage)].into() }, &[zero])
            }
        };
        let constants = [
            (header::COUNT, 0),
            (header::SLOTS, SCAN_SLOTS[TINY_CAPACITY..].as_ptr() as i64),
            (header::MULTIPLIER, 0),
            (header::CREDIT, 0),
            (header::SHIFT, TINY_SHIFT.into()),
            (header::TOLERANCE, 0),
            (header::SERIALS, 0),
            (header::SERIAL_OFFSET, 0),
            (header::LAYOUT, layout.to_word()),
            (header::USED, 0),
            (header::CAPACITY, room.into()),
            (header::LAST_VISITED, 0),
        ];
        let constants = constants.map(|(field, word)| (field, self.at.constant(word)));
        let others = [(header::ENTRIES, entries), (header::KEY_TYPE, self.call.arguments[0])];
        let (fields, values): (Vec<_>, Vec<_>) = constants.into_iter().chain(others).unzip();
        let table = self.at.word(Op::New { size: header::SIZE, fields: fields.into() }, &values);
        self.finish(&[table]);
    }

    pub fn find(&mut self, layout: TableLayout) {
        let key = self.key(layout);
        let found = self.probe(&key);
        self.finish_with_value(layout, found.entry);
    }

    /// The built-in grows a table that is full, and spreads out an index that is crowded.
    pub fn add(&mut self, layout: TableLayout) {
        let key = self.key(layout);
        let (position, capacity) = (self.field(header::USED), self.field(header::CAPACITY));
        self.expect(Condition::Below, position, capacity);
        let (multiplier, zero, indexed) = (self.field(header::MULTIPLIER), self.at.constant(0), self.block());
        let tiny = self.split(Condition::Ne, multiplier, zero);
        self.take_slot(&key, position);
        self.jump(indexed, &[]);

        self.at.block = tiny;
        let slots = self.field(header::SLOTS);
        let longer = self.at.int_with(IntOp::Add, slots, -i64::from(SLOT_SIZE));
        // These slots are not in the heap, so they need no write barrier.
        self.set_field(Access { storage: Storage::I64, ..header::SLOTS }, longer);
        self.jump(indexed, &[]);

        self.at.block = indexed;
        let entry = self.entry_address(layout, position);
        for (at, &word) in (0..).zip(&key.words) {
            let is_scanned = layout.has_scanned_keys() && at < layout.image_words.into();
            self.store(part(at * 8, if is_scanned { Storage::Ref } else { Storage::I64 }), entry, word);
        }
        let used = self.at.int_with(IntOp::Add, position, 1);
        self.set_field(header::USED, used);
        self.add_to_field(header::COUNT, 1);
        self.finish_with_value(layout, entry);
    }

    fn take_slot(&mut self, key: &Key, position: Value) {
        let Home { slot, tag, mask } = self.home(key);
        let (probe, slot) = self.open_loop(slot);
        let address = self.slot_address(slot);
        let (contents, vacated) = (self.load(SLOT, address), self.at.constant(VACATED.into()));
        let taken = self.split(Condition::BelowOrEq, contents, vacated);
        let free = std::mem::replace(&mut self.at.block, taken);

        let credit = self.field(header::CREDIT);
        self.expect_with(Condition::Gt, credit, 0);
        self.add_to_field(header::CREDIT, -1);
        let next = self.slot_after(slot, mask);
        self.jump(probe, &[next]);

        self.at.block = free;
        let contents = self.at.int(IntOp::Xor, tag, position);
        self.store(SLOT, address, contents);
    }

    /// The built-in makes the first gap in a table, and gives room back.
    pub fn remove(&mut self, layout: TableLayout) {
        let key = self.key(layout);
        let Found { slot, mask, position, entry } = self.probe(&key);
        let (serials, count) = (self.field(header::SERIALS), self.field(header::COUNT));
        self.expect_with(Condition::Ne, serials, 0);
        let count = self.at.int_with(IntOp::Add, count, -1);
        let allowed = self.at.int_with(IntOp::Mul, count, SPARSENESS as i64);
        let (allowed, capacity) =
            (self.at.int_with(IntOp::Add, allowed, SPARE_ENTRIES as i64), self.field(header::CAPACITY));
        self.expect(Condition::Le, capacity, allowed);

        const { assert!(VACANT == 0 && VACATED == 1) };
        let [own, next] = [slot, self.slot_after(slot, mask)].map(|slot| self.slot_address(slot));
        let following = self.load(SLOT, next);
        let is_passed = self.at.compare_with(Condition::Ne, following, VACANT.into());
        self.store(SLOT, own, is_passed);
        self.set_field(header::COUNT, count);

        let (word, address) = (part(0, Storage::I64), self.offset(serials, position, 8));
        let serial = self.load(word, address);
        let serial = self.at.int_with(IntOp::Or, serial, REMOVED as i64);
        self.store(word, address, serial);
        let link = self.at.int_with(IntOp::Add, position, 1);
        self.store(word, entry, link);
        if layout.is_scanned() {
            let zero = self.at.constant(0);
            let pointers =
                (8..u32::from(layout.image_words) * 8).chain(layout.value_offset.into()..layout.stride.into());
            pointers.step_by(8).for_each(|offset| self.store(part(offset, Storage::I64), entry, zero));
        }
        self.finish(&[]);
    }

    fn finish_with_value(&mut self, layout: TableLayout, entry: Value) {
        let value = self.at.int_with(IntOp::Add, entry, layout.value_offset.into());
        self.finish_with_positive(value);
    }

    /// The built-in finds the place of a cursor again after the table has been cleared or compacted.
    pub fn next_cursor(&mut self) {
        self.expect_no_view();
        let (cursor, serials, null) = (self.call.arguments[1], self.field(header::SERIALS), self.at.constant(0));
        let with_gaps = self.split(Condition::Eq, serials, null);
        let (offset, used) = (self.field(header::SERIAL_OFFSET), self.field(header::USED));
        let position = self.at.int(IntOp::Sub, cursor, offset);
        let outside = self.split(Condition::Below, position, used);
        self.set_field(header::LAST_VISITED, position);
        let next = self.at.int_with(IntOp::Add, cursor, 1);
        self.finish_with_positive(next);

        self.at.block = outside;
        self.expect(Condition::Eq, position, used);
        self.finish_with_zero();

        self.at.block = with_gaps;
        self.next_cursor_among_gaps(cursor, serials);
    }

    /// The built-in also follows long chains of gaps, and shortens all their links.
    fn next_cursor_among_gaps(&mut self, cursor: Value, serials: Value) {
        let (used, zero, search) = (self.field(header::USED), self.at.constant(0), self.block());
        let resumed = self.split(Condition::Eq, cursor, zero);
        self.jump(search, &[zero]);

        self.at.block = resumed;
        let last = self.field(header::LAST_VISITED);
        self.expect(Condition::Below, last, used);
        let (_, last_cursor) = self.serial_and_cursor(serials, last);
        self.expect(Condition::Eq, last_cursor, cursor);
        let after_last = self.at.int_with(IntOp::Add, last, 1);
        self.jump(search, &[after_last]);

        self.at.block = search;
        let (start, step) = (self.at.function.add_parameter(search, Class::Word), self.block());
        self.jump(step, &[start, zero]);
        self.at.block = step;
        let [position, links] = [(); 2].map(|()| self.at.function.add_parameter(step, Class::Word));
        let end = self.split(Condition::Below, position, used);
        let (serial, next) = self.serial_and_cursor(serials, position);
        let removed = self.at.int_with(IntOp::And, serial, REMOVED as i64);
        let gap = self.split(Condition::Eq, removed, zero);
        self.set_field(header::LAST_VISITED, position);
        self.finish_with_positive(next);

        // The first gap takes over each link, so a queue finds its oldest entry at once.
        self.at.block = gap;
        self.expect_with(Condition::Below, links, MAX_LINKS);
        let ([first, current], link) = ([start, position].map(|gap| self.entry_at(gap)), part(0, Storage::I64));
        let (later, links) = (self.load(link, current), self.at.int_with(IntOp::Add, links, 1));
        self.store(link, first, later);
        self.jump(step, &[later, links]);

        self.at.block = end;
        self.finish_with_zero();
    }

    fn serial_and_cursor(&mut self, serials: Value, position: Value) -> (Value, Value) {
        let address = self.offset(serials, position, 8);
        let serial = self.load(part(0, Storage::I64), address);
        let number = self.at.int_with(IntOp::UnsignedShr, serial, 1);
        (serial, self.at.int_with(IntOp::Add, number, 1))
    }

    pub fn visited_key(&mut self) {
        let entry = self.visited_entry();
        self.finish(&[entry]);
    }

    pub fn visited_value(&mut self) {
        let (entry, offset) = (self.visited_entry(), self.field(header::VALUE_OFFSET));
        let value = self.at.int(IntOp::Add, entry, offset);
        self.finish(&[value]);
    }

    fn visited_entry(&mut self) -> Value {
        self.expect_no_view();
        let position = self.field(header::LAST_VISITED);
        self.entry_at(position)
    }

    /// As [`entry_address`](Self::entry_address), where the layout is not known.
    fn entry_at(&mut self, position: Value) -> Value {
        let [entries, stride] = [header::ENTRIES, header::STRIDE].map(|field| self.field(field));
        let offset = self.at.int(IntOp::Mul, position, stride);
        self.at.int(IntOp::Add, entries, offset)
    }

    fn expect_no_view(&mut self) {
        let is_view = self.at.word(Op::IsView { list: None }, &[self.call.arguments[0]]);
        self.expect_with(Condition::Eq, is_view, 0);
    }
}
