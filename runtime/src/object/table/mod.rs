//! Maps, sets and dicts: hash tables that keep the order of insertion.
//!
//! *Entries*, each a key and then a value, lie side by side in that order. The *index* finds them. A removed entry stays
//! as a gap until the table is compacted. Entries are numbered as they are added, and a *cursor* is such a serial number
//! plus one, so it survives compaction; the numbers are only stored once something has been removed.
//!
//! The first word of a gap is a later position, with only gaps in between. Each search shortens the links that it
//! follows, as in a union-find structure, so a run of gaps is not walked again and again.

mod index;
mod key;

use std::cell::Cell;
use std::mem::offset_of;
use std::{ptr, slice};

use counterpoint_frontend::diagnostic::Code;
use counterpoint_ir::abi;
pub use index::Found;
use index::Index;
pub use key::{Keys, TableHost, TableLayout, as_text};

use crate::heap::Heap;
use crate::{Failure, Outcome};

const FIRST_CAPACITY: usize = 4;
/// A table gives room back unless its capacity is at most this.
const KEPT_CAPACITY: usize = 64;
const MAX_CAPACITY: usize = 1 << 30;
/// A stored serial number is doubled, which leaves this bit to mark a gap.
const REMOVED: u64 = 1;

#[repr(C)]
struct Header {
    count: Cell<usize>,
    entries: Cell<u64>,
    stride: usize,
    index: Index,
    /// Entries and gaps.
    used: Cell<u32>,
    capacity: Cell<u32>,
    /// Null, or a number for each entry and gap.
    serials: Cell<*mut u64>,
    next_serial: Cell<u64>,
    /// The position of the last cursor given out, which is nearly always the next to be asked about.
    last_visited: Cell<u32>,
    layout: &'static TableLayout,
}

const _: () = assert!(offset_of!(Header, count) == abi::table::COUNT as usize);

#[derive(Clone, Copy)]
pub struct Table(*const Header);

impl Table {
    /// # Safety
    /// The address must be that of a live table, not a view.
    #[inline(always)]
    pub unsafe fn at(address: u64) -> Self {
        Self(address as *const Header)
    }

    pub fn new(heap: &mut Heap, layout: &'static TableLayout) -> Outcome<Self> {
        let header = heap.allocate(size_of::<Header>(), true)? as *mut Header;
        let empty = Header {
            count: Cell::new(0),
            entries: Cell::new(0),
            stride: layout.stride,
            index: Index::empty(),
            used: Cell::new(0),
            capacity: Cell::new(0),
            serials: Cell::new(ptr::null_mut()),
            next_serial: Cell::new(0),
            last_visited: Cell::new(0),
            layout,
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
    pub fn layout(self) -> &'static TableLayout {
        self.header().layout
    }

    pub fn count(self) -> usize {
        self.header().count.get()
    }

    #[inline(always)]
    fn used(self) -> usize {
        self.header().used.get() as usize
    }

    /// The address of an entry, which is that of its key.
    #[inline(always)]
    pub fn key(self, position: usize) -> u64 {
        self.header().entries.get() + (position * self.header().stride) as u64
    }

    #[inline(always)]
    pub fn value(self, position: usize) -> u64 {
        self.key(position) + self.header().layout.key_size as u64
    }

    /// Empty unless something has been removed.
    #[inline(always)]
    fn serials<'a>(self) -> &'a [Cell<u64>] {
        let serials = self.header().serials.get();
        // SAFETY: there is a number for each position that is used.
        if serials.is_null() { &[] } else { unsafe { slice::from_raw_parts(serials.cast(), self.used()) } }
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

    /// `None` if entries take no room, in which case there is at most one, among few gaps.
    fn link<'a>(self, gap: usize) -> Option<&'a Cell<usize>> {
        // SAFETY: the position is in use, its size is a multiple of a word, and a gap holds nothing else.
        (self.header().stride > 0).then(|| unsafe { &*(self.key(gap) as *const Cell<usize>) })
    }

    fn end_of_gaps(self, first: usize) -> usize {
        let mut end = first;
        while self.is_gap(end) {
            end = self.link(end).map_or(end + 1, Cell::get);
        }
        let mut gap = first;
        while gap < end {
            gap = self.link(gap).map_or(end, |link| link.replace(end));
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
        self.positions_through(cursor) - 1
    }

    #[inline]
    fn cursor_at(self, position: usize) -> u64 {
        match self.serials().get(position) {
            Some(serial) => serial.get() / 2 + 1,
            None => self.header().next_serial.get() - (self.used() - position) as u64 + 1,
        }
    }

    /// How many positions have cursors no later than this one.
    #[inline]
    fn positions_through(self, cursor: u64) -> usize {
        let (serials, last) = (self.serials(), self.header().last_visited.get() as usize);
        if serials.is_empty() {
            (cursor + self.used() as u64).saturating_sub(self.header().next_serial.get()) as usize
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
        if header.capacity.get() as usize <= KEPT_CAPACITY {
            header.index.wipe();
            self.wipe(0..self.used());
        } else {
            header.index.detach();
            header.entries.set(0);
            header.capacity.set(0);
        }
        header.serials.set(ptr::null_mut());
        header.count.set(0);
        header.used.set(0);
    }

    /// Lets go of what some positions point to.
    fn wipe(self, positions: std::ops::Range<usize>) {
        if self.header().layout.scanned && !positions.is_empty() {
            // SAFETY: the positions are within the capacity.
            unsafe {
                ptr::write_bytes(self.key(positions.start) as *mut u8, 0, positions.len() * self.header().stride)
            };
        }
    }

    /// Starts storing serial numbers, so that there can be gaps.
    #[cold]
    fn number_entries(self, heap: &mut Heap) -> Outcome<()> {
        let serials = heap.allocate(self.header().capacity.get() as usize * 8, false)? as *mut u64;
        // SAFETY: the array is as long as the capacity, and the header is in the heap.
        unsafe {
            (0..self.used()).for_each(|position| *serials.add(position) = (self.cursor_at(position) - 1) * 2);
            self.header().serials.set(serials);
            heap.remember(self.header().serials.as_ptr() as u64);
        }
        Ok(())
    }

    /// Closes the gaps, which leaves the index out of date.
    fn compact(self, heap: &Heap) {
        let (header, serials) = (self.header(), self.serials());
        let (mut kept, mut next) = (0, 0);
        while let Some(position) = self.entry_from(next) {
            // SAFETY: both positions are in use.
            unsafe { ptr::copy(self.key(position) as *const u8, self.key(kept) as *mut u8, header.stride) };
            serials[kept].set(serials[position].get());
            (kept, next) = (kept + 1, position + 1);
        }
        self.wipe(kept..self.used());
        header.used.set(kept as u32);
        // SAFETY: the entries are in the heap.
        unsafe { heap.remember_range(self.key(0), kept * header.stride) };
    }

    /// Moves an array of the table to one for this capacity.
    fn resize_array(
        self,
        heap: &mut Heap,
        array: &Cell<u64>,
        stride: usize,
        capacity: usize,
        scanned: bool,
    ) -> Outcome<()> {
        // SAFETY: the array is this table's alone; its pointer is in the header, which is in the heap.
        unsafe {
            array.set(heap.resize(array.get(), self.used() * stride, capacity * stride, scanned)?);
            heap.remember(array.as_ptr() as u64);
        }
        Ok(())
    }

    /// Changes the capacity to one that holds what is used. Failure leaves a table with at least the smaller of the two.
    fn resize(self, heap: &mut Heap, capacity: usize) -> Outcome<()> {
        let header = self.header();
        header.capacity.update(|old| old.min(capacity as u32));
        self.resize_array(heap, &header.entries, header.stride, capacity, header.layout.scanned)?;
        if !header.serials.get().is_null() {
            // SAFETY: a pointer is a word.
            let serials = unsafe { &*ptr::from_ref(&header.serials).cast::<Cell<u64>>() };
            self.resize_array(heap, serials, 8, capacity, false)?;
        }
        header.index.replace(heap, capacity)?;
        header.capacity.set(capacity as u32);
        Ok(())
    }

    /// Adds an entry for a key that is not there, and gives the address of its zeroed value.
    ///
    /// # Safety
    /// The words must be those of a key, and have this hash.
    #[inline(always)]
    pub unsafe fn append(self, host: &mut impl TableHost, hash: u64, key: &[u64]) -> Outcome<u64> {
        let header = self.header();
        if header.used.get() == header.capacity.get() {
            self.rebuild(host)?;
        }
        let (position, key_size) = (self.used(), size_of_val(key));
        let entry = self.key(position);
        let value = entry + key_size as u64;
        // SAFETY: the position is within the capacity, and the key as long as the layout says.
        unsafe {
            ptr::copy_nonoverlapping(key.as_ptr(), entry as *mut u64, key.len());
            match header.stride - key_size {
                0 => {}
                8 => *(value as *mut u64) = 0,
                size => ptr::write_bytes(value as *mut u8, 0, size),
            }
            if header.layout.scanned {
                host.heap().remember_range(entry, key_size);
            }
            if !header.serials.get().is_null() {
                *header.serials.get().add(position) = header.next_serial.get() * 2;
            }
        }
        header.used.update(|used| used + 1);
        header.count.update(|count| count + 1);
        header.next_serial.update(|serial| serial + 1);
        if header.index.insert(hash, position).is_err() {
            self.scatter(host);
        }
        Ok(value)
    }

    #[inline]
    pub fn remove(self, host: &mut impl TableHost, found: Found) -> Outcome<()> {
        let header = self.header();
        if header.serials.get().is_null() {
            self.number_entries(host.heap())?;
        }
        header.index.remove(found);
        self.serials()[found.position].update(|serial| serial | REMOVED);
        self.wipe(found.position..found.position + 1);
        header.count.update(|count| count - 1);
        self.link(found.position).inspect(|link| link.set(found.position + 1));
        let capacity = header.capacity.get() as usize;
        if self.count() < capacity / 8 && capacity > KEPT_CAPACITY {
            // A table that cannot get smaller arrays goes on using part of its old ones.
            _ = self.rebuild(host);
        }
        Ok(())
    }

    /// Closes the gaps, and picks a capacity with room to add a good part of the count again.
    #[inline(never)]
    fn rebuild(self, host: &mut impl TableHost) -> Outcome<()> {
        let (count, header) = (self.count(), self.header());
        let capacity = (count + count / 2).next_power_of_two().max(FIRST_CAPACITY);
        if capacity > MAX_CAPACITY {
            return Err(Failure::new(Code::HeapLimit, format!("A map, set or dict cannot grow past {count} entries.")));
        }
        if count < self.used() {
            self.compact(host.heap());
        }
        let resized =
            if capacity == header.capacity.get() as usize { Ok(()) } else { self.resize(host.heap(), capacity) };
        if self.index_entries(host).is_err() {
            self.scatter(host);
        }
        resized
    }

    /// Tries other ways to spread the keys, until one does not crowd them.
    #[cold]
    fn scatter(self, host: &mut impl TableHost) {
        loop {
            self.header().index.change_multiplier();
            if self.index_entries(host).is_ok() {
                return;
            }
        }
    }
}

#[cfg(test)]
impl Table {
    pub fn capacity(self) -> u32 {
        self.header().capacity.get()
    }

    pub fn longest_cluster(self) -> usize {
        self.header().index.longest_cluster()
    }
}
