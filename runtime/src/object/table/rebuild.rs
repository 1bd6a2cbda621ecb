//! The rare steps that change a whole table: closing its gaps, resizing it, and filling its index afresh.
//!
//! A step that runs out of memory leaves a table that works, with all its entries.

use std::cell::Cell;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_ir::table::{REMOVED, TINY_CAPACITY};

use super::{Table, TableHost};
use crate::heap::Heap;
use crate::{Failure, Outcome};

const MAX_CAPACITY: usize = 1 << 30;
/// With less room, a table whose keys come and go would be compacted every few steps.
const MIN_CAPACITY_WITH_GAPS: usize = 16;

impl Table {
    /// Closes the gaps, and picks a capacity with room to add a good part of the count again.
    #[inline(never)]
    pub(super) fn make_room(self, host: &mut impl TableHost) -> Outcome<()> {
        let count = self.count();
        let least = if self.allows_gaps() { MIN_CAPACITY_WITH_GAPS } else { TINY_CAPACITY };
        let capacity = (count + count / 2).next_power_of_two().max(least);
        if capacity > MAX_CAPACITY {
            return Err(Failure::new(Code::HeapLimit, format!("A map, set or dict cannot grow past {count} entries.")));
        }
        if capacity == TINY_CAPACITY {
            return self.resize(host.heap(), capacity);
        }
        self.rebuild(host, capacity)
    }

    /// Gives the table what it needs before an entry is removed: an index of its own, and stored serial numbers.
    #[cold]
    pub fn allow_gaps(self, host: &mut impl TableHost) -> Outcome<()> {
        let header = self.header();
        if self.capacity() <= TINY_CAPACITY {
            self.rebuild(host, TINY_CAPACITY * 2)?;
        }
        header.serials.set(host.heap().allocate(self.capacity() * 8, false)?);
        // SAFETY: the header is in the heap.
        unsafe { host.heap().remember(header.serials.as_ptr() as u64) };
        self.number_from(0);
        Ok(())
    }

    fn rebuild(self, host: &mut impl TableHost, capacity: usize) -> Outcome<()> {
        if self.count() < self.used() {
            self.compact(host.heap());
        }
        let resized = if capacity == self.capacity() { Ok(()) } else { self.resize(host.heap(), capacity) };
        if self.allows_gaps() {
            self.number_from(self.used());
        }
        if self.index_entries(host).is_err() {
            self.scatter(host);
        }
        resized
    }

    /// Stores the serial numbers of the positions from this one on.
    fn number_from(self, first: usize) {
        let (serials, offset) = (self.header().serials.get() as *mut u64, self.header().serial_offset.get());
        for position in first..self.capacity() {
            // SAFETY: the array is as long as the capacity.
            unsafe { *serials.add(position) = (offset + position as u64) * 2 };
        }
    }

    /// Closes the gaps, which leaves the index and the numbers of free positions out of date.
    fn compact(self, heap: &Heap) {
        let kept = match self.stride() / 8 {
            1 => self.move_entries_down(1),
            2 => self.move_entries_down(2),
            3 => self.move_entries_down(3),
            4 => self.move_entries_down(4),
            words => self.move_entries_down(words),
        };
        self.wipe(kept..self.used());
        self.header().serial_offset.update(|offset| offset + (self.used() - kept) as u64);
        self.header().used.set(kept as u32);
        if self.layout().is_scanned() {
            // SAFETY: the entries are in the heap.
            unsafe { heap.remember_range(self.key(0), kept * self.stride()) };
        }
    }

    /// Gives how many there are. Gaps are copied too, and then overwritten, as a branch on each would be hard to predict.
    #[inline(always)]
    fn move_entries_down(self, words: usize) -> usize {
        let (entries, serials) = (self.key(0) as *mut u64, self.serials());
        let mut kept = 0;
        let leading_gaps = serials.iter().take_while(|serial| serial.get() & REMOVED != 0).count();
        for position in leading_gaps..serials.len() {
            let serial = serials[position].get();
            // SAFETY: both positions are in use, and an entry has this many words.
            unsafe { entries.add(kept * words).copy_from(entries.add(position * words), words) };
            serials[kept].set(serial);
            kept += usize::from(serial & REMOVED == 0);
        }
        kept
    }

    /// Changes the capacity to one that holds what is used. Failure leaves a table with the smaller of the two.
    fn resize(self, heap: &mut Heap, capacity: usize) -> Outcome<()> {
        let header = self.header();
        header.capacity.update(|old| old.min(capacity as u32));
        self.resize_array(heap, &header.entries, self.stride(), capacity, header.layout.is_scanned())?;
        if self.allows_gaps() {
            self.resize_array(heap, &header.serials, 8, capacity, false)?;
        }
        if capacity > TINY_CAPACITY {
            header.index.replace(heap, capacity)?;
        }
        header.capacity.set(capacity as u32);
        Ok(())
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

    /// Tries other ways to spread the keys, until one does not crowd them.
    #[cold]
    pub(super) fn scatter(self, host: &mut impl TableHost) {
        loop {
            self.header().index.change_multiplier();
            if self.index_entries(host).is_ok() {
                return;
            }
        }
    }
}
