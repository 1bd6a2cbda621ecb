//! Maps, sets and dicts: hash tables that keep the order of insertion. [`counterpoint_ir::table`] has the details that
//! optimised code relies on too.
//!
//! *Entries*, each a key and then a value, lie side by side in that order. The *index* finds them. A removed entry stays
//! as a gap until the table is compacted. Entries are numbered as they are added, and a *cursor* is such a serial number
//! plus one, so it survives compaction; the numbers are only stored once something has been removed.
//!
//! The first word of a gap is a later position, with only gaps in between. Each search shortens the links that it
//! follows, as in a union-find structure, so a run of gaps is not walked again and again.

mod index;
mod key;
mod rebuild;

use std::cell::Cell;
use std::mem::offset_of;
use std::{ptr, slice};

use counterpoint_frontend::types::TypeId;
pub use counterpoint_ir::table::TableLayout;
use counterpoint_ir::table::{REMOVED, SPARE_ENTRIES, SPARSENESS, TINY_CAPACITY, header};
pub use index::Found;
use index::Index;
pub use key::TableHost;

use crate::Outcome;
use crate::heap::Heap;

#[repr(C)]
struct Header {
    count: Cell<usize>,
    entries: Cell<u64>,
    index: Index,
    /// Null, or a number for each position within the capacity. An entry that is added finds its number already there.
    serials: Cell<u64>,
    /// What to add to a position that no entry has been moved to, to get its serial number.
    serial_offset: Cell<u64>,
    layout: TableLayout,
    /// Entries and gaps.
    used: Cell<u32>,
    capacity: Cell<u32>,
    /// The position of the last cursor given out, which is nearly always the next to be asked about.
    last_visited: Cell<u32>,
    key_type: u32,
}

const _: () = {
    assert!(offset_of!(Header, count) == header::COUNT.offset as usize);
    assert!(offset_of!(Header, entries) == header::ENTRIES.offset as usize);
    assert!(offset_of!(Header, index) == header::SLOTS.offset as usize);
    assert!(offset_of!(Header, serials) == header::SERIALS.offset as usize);
    assert!(offset_of!(Header, serial_offset) == header::SERIAL_OFFSET.offset as usize);
    assert!(offset_of!(Header, layout) == header::LAYOUT.offset as usize);
    assert!(offset_of!(Header, layout.stride) == header::STRIDE.offset as usize);
    assert!(offset_of!(Header, layout.value_offset) == header::VALUE_OFFSET.offset as usize);
    assert!(offset_of!(Header, used) == header::USED.offset as usize);
    assert!(offset_of!(Header, capacity) == header::CAPACITY.offset as usize);
    assert!(offset_of!(Header, last_visited) == header::LAST_VISITED.offset as usize);
    assert!(offset_of!(Header, key_type) == header::KEY_TYPE.offset as usize);
    assert!(size_of::<Header>() == header::SIZE as usize);
};

#[derive(Clone, Copy)]
pub struct Table(*const Header);

impl Table {
    /// # Safety
    /// The address must be that of a live table, not a view.
    #[inline(always)]
    pub unsafe fn at(address: u64) -> Self {
        Self(address as *const Header)
    }

    /// An empty table, with room for this many entries if they are few.
    #[inline]
    pub fn new(heap: &mut Heap, key_type: TypeId, layout: TableLayout, room: usize) -> Outcome<Self> {
        let capacity = room.min(TINY_CAPACITY);
        let entries = match capacity * usize::from(layout.stride) {
            0 => 0,
            size => heap.allocate_zeroed(size, layout.is_scanned())?,
        };
        let header = heap.allocate(size_of::<Header>(), true)? as *mut Header;
        let empty = Header {
            count: Cell::new(0),
            entries: Cell::new(entries),
            index: Index::tiny(),
            serials: Cell::new(0),
            serial_offset: Cell::new(0),
            layout,
            used: Cell::new(0),
            capacity: Cell::new(capacity as u32),
            last_visited: Cell::new(0),
            key_type: key_type.as_u32(),
        };
        // SAFETY: the object is new, and of this size.
        unsafe { header.write(empty) };
        Ok(Self(header))
    }

    pub fn address(self) -> u64 {
        self.0 as u64
    }

    #[inline(always)]
    fn header<'a>(self) -> &'a Header {
        // SAFETY: the table is alive.
        unsafe { &*self.0 }
    }

    #[inline(always)]
    pub fn layout(self) -> TableLayout {
        self.header().layout
    }

    pub fn key_type(self) -> TypeId {
        TypeId::from_u32(self.header().key_type)
    }

    pub fn count(self) -> usize {
        self.header().count.get()
    }

    #[inline(always)]
    fn used(self) -> usize {
        self.header().used.get() as usize
    }

    #[inline(always)]
    pub fn capacity(self) -> usize {
        self.header().capacity.get() as usize
    }

    #[inline(always)]
    fn stride(self) -> usize {
        self.layout().stride.into()
    }

    /// The address of an entry, which is that of its key.
    #[inline(always)]
    pub fn key(self, position: usize) -> u64 {
        self.header().entries.get() + (position * self.stride()) as u64
    }

    #[inline(always)]
    pub fn value(self, position: usize) -> u64 {
        self.key(position) + u64::from(self.layout().value_offset)
    }

    /// Whether entries can be removed. See [`Table::allow_gaps`].
    #[inline(always)]
    pub fn allows_gaps(self) -> bool {
        self.header().serials.get() != 0
    }

    /// Empty unless the table allows gaps.
    #[inline(always)]
    fn serials<'a>(self) -> &'a [Cell<u64>] {
        let serials = self.header().serials.get() as *const Cell<u64>;
        // SAFETY: there is a number for each position that is used.
        if serials.is_null() { &[] } else { unsafe { slice::from_raw_parts(serials, self.used()) } }
    }

    /// The first position from this one on that holds an entry.
    #[inline]
    pub fn entry_from(self, position: usize) -> Option<usize> {
        let position = if self.is_gap(position) { self.end_of_gaps(position) } else { position };
        (position < self.used()).then_some(position)
    }

    #[inline(always)]
    fn is_gap(self, position: usize) -> bool {
        self.serials().get(position).is_some_and(|serial| serial.get() & REMOVED != 0)
    }

    #[inline(always)]
    fn link<'a>(self, gap: usize) -> &'a Cell<usize> {
        // SAFETY: the position is in use, an entry has at least one word, and a gap holds nothing else.
        unsafe { &*(self.key(gap) as *const Cell<usize>) }
    }

    #[inline]
    fn end_of_gaps(self, first: usize) -> usize {
        let mut end = first;
        while self.is_gap(end) {
            end = self.link(end).get();
        }
        let mut gap = first;
        while gap < end {
            gap = self.link(gap).replace(end);
        }
        end
    }

    /// The cursor of the entry after this one, or zero.
    #[inline]
    pub fn next_cursor(self, cursor: u64) -> u64 {
        let Some(position) = self.entry_from(self.positions_through(cursor)) else { return 0 };
        self.header().last_visited.set(position as u32);
        self.cursor_at(position)
    }

    /// The position of the entry that a cursor was just given for.
    #[inline]
    pub fn position_of(self, cursor: u64) -> usize {
        let position = self.header().last_visited.get() as usize;
        debug_assert_eq!(self.cursor_at(position), cursor);
        position
    }

    #[inline]
    fn cursor_at(self, position: usize) -> u64 {
        match self.serials().get(position) {
            Some(serial) => serial.get() / 2 + 1,
            None => self.header().serial_offset.get() + position as u64 + 1,
        }
    }

    /// How many positions have cursors no later than this one.
    #[inline]
    fn positions_through(self, cursor: u64) -> usize {
        let (serials, last) = (self.serials(), self.header().last_visited.get() as usize);
        if serials.is_empty() {
            cursor.saturating_sub(self.header().serial_offset.get()) as usize
        } else if cursor == 0 {
            0
        } else if last < serials.len() && self.cursor_at(last) == cursor {
            last + 1
        } else {
            serials.partition_point(|serial| serial.get() / 2 < cursor)
        }
    }

    pub fn clear(self) {
        let header = self.header();
        if self.capacity() <= SPARE_ENTRIES {
            header.index.wipe(self.capacity());
            self.wipe(0..self.used());
        } else {
            header.index.detach();
            header.entries.set(0);
            header.capacity.set(0);
        }
        header.serial_offset.update(|offset| offset + self.used() as u64);
        header.serials.set(0);
        header.count.set(0);
        header.used.set(0);
    }

    /// Lets go of what some positions point to.
    #[inline]
    fn wipe(self, positions: std::ops::Range<usize>) {
        if self.layout().is_scanned() && !positions.is_empty() {
            // SAFETY: the positions are within the capacity.
            unsafe { ptr::write_bytes(self.key(positions.start) as *mut u8, 0, positions.len() * self.stride()) };
        }
    }

    /// Adds an entry for a key that is not there, and gives the address of its value, which is yet to be stored.
    ///
    /// # Safety
    /// The words must be those of a key with its digests, and have this hash.
    #[inline(always)]
    pub unsafe fn append(self, host: &mut impl TableHost, hash: u64, key: &[u64]) -> Outcome<u64> {
        let header = self.header();
        if self.used() == self.capacity() {
            self.make_room(host)?;
        }
        let position = self.used();
        let entry = self.key(position);
        // SAFETY: the position is within the capacity, and the key as long as the layout says.
        unsafe {
            ptr::copy_nonoverlapping(key.as_ptr(), entry as *mut u64, key.len());
            if header.layout.has_scanned_keys() {
                host.heap().remember_range(entry, size_of_val(key));
            }
        }
        header.used.update(|used| used + 1);
        header.count.update(|count| count + 1);
        if header.index.insert([(position, hash)]).is_err() {
            self.scatter(host);
        }
        Ok(entry + size_of_val(key) as u64)
    }

    /// The table must allow gaps.
    #[inline]
    pub fn remove(self, host: &mut impl TableHost, found: Found) {
        self.serials()[found.position].update(|serial| serial | REMOVED);
        self.header().index.remove(found);
        self.wipe(found.position..found.position + 1);
        self.link(found.position).set(found.position + 1);
        self.header().count.update(|count| count - 1);
        if self.capacity() > self.count() * SPARSENESS + SPARE_ENTRIES {
            // A table that cannot get smaller arrays goes on using part of its old ones.
            _ = self.make_room(host);
        }
    }
}

#[cfg(test)]
impl Table {
    pub fn is_tiny(self) -> bool {
        self.header().index.is_tiny()
    }

    pub fn multiplier(self) -> u64 {
        self.header().index.multiplier()
    }

    pub fn longest_cluster(self) -> usize {
        self.header().index.longest_cluster()
    }
}
