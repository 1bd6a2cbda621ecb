//! The hash index of a table, as [`counterpoint_ir::table`] describes it.
//!
//! A hash is spread by one multiplication, which places runs of integers more evenly than chance would. The set of keys
//! that a multiplier happens to crowd together is noticed, and gets another multiplier.

use std::cell::Cell;
use std::mem::offset_of;

use counterpoint_ir::table::{SCAN_SLOTS, TAG_SHIFT, TINY_CAPACITY, TINY_SHIFT, VACANT, VACATED, header, secrets};

use crate::Outcome;
use crate::heap::Heap;

/// Up to this capacity an index has four slots for each entry, so that nearly every probe ends at its first slot. A larger
/// one has two, as it is cache misses that cost it most.
const MAX_SPARSE_CAPACITY: usize = 1 << 14;
/// What chance alone may well cost a small index.
const FREE_CREDIT: u64 = 32;
/// Crowding is put up with once this many multipliers have failed, as none can part keys with equal hashes.
const MAX_TOLERANCE: u8 = 16;

#[repr(C)]
pub struct Index {
    slots: Cell<*mut u32>,
    multiplier: Cell<u64>,
    /// How many more taken slots insertions may pass over before the index counts as crowded.
    credit: Cell<i32>,
    shift: Cell<u8>,
    /// How many multipliers have been tried at this size. Each gets twice the credit of the last.
    tolerance: Cell<u8>,
}

const _: () = {
    let start = header::SLOTS.offset as usize;
    assert!(offset_of!(Index, slots) == 0);
    assert!(start + offset_of!(Index, multiplier) == header::MULTIPLIER.offset as usize);
    assert!(start + offset_of!(Index, credit) == header::CREDIT.offset as usize);
    assert!(start + offset_of!(Index, shift) == header::SHIFT.offset as usize);
    assert!(start + offset_of!(Index, tolerance) == header::TOLERANCE.offset as usize);
};

#[derive(Clone, Copy)]
pub struct Found {
    slot: usize,
    pub position: usize,
}

/// Insertions are passing over too many slots.
pub struct Crowded;

/// The slots of a tiny table with this many entries. They are never written.
#[inline(always)]
fn scan_slots(count: usize) -> *mut u32 {
    SCAN_SLOTS[TINY_CAPACITY - count..].as_ptr().cast_mut()
}

/// The first slot to probe for a hash, and its tag.
#[inline(always)]
fn home(hash: u64, multiplier: u64, shift: u8) -> (usize, u32) {
    let spread = hash.wrapping_mul(multiplier);
    ((spread >> shift) as usize, (spread >> TAG_SHIFT | u64::MAX >> shift) as u32)
}

impl Index {
    #[inline]
    pub fn tiny() -> Self {
        Self {
            slots: Cell::new(scan_slots(0)),
            multiplier: Cell::new(0),
            credit: Cell::new(0),
            shift: Cell::new(TINY_SHIFT),
            tolerance: Cell::new(0),
        }
    }

    #[inline(always)]
    pub fn is_tiny(&self) -> bool {
        self.multiplier.get() == 0
    }

    #[inline(always)]
    fn mask(&self) -> usize {
        usize::MAX >> self.shift.get()
    }

    /// `used` is how many positions are in use.
    #[inline(always)]
    pub fn find(&self, hash: u64, used: usize, mut is_match: impl FnMut(usize) -> bool) -> Option<Found> {
        let (mut slot, tag) = home(hash, self.multiplier.get(), self.shift.get());
        loop {
            // SAFETY: the slot is within the mask, and in a tiny table no further than the vacant one.
            let contents = unsafe { *self.slots.get().add(slot) };
            let position = (contents ^ tag) as usize;
            if position < used && is_match(position) {
                return Some(Found { slot, position });
            } else if contents == VACANT {
                return None;
            }
            slot = (slot + 1) & self.mask();
        }
    }

    /// Records the positions and hashes of entries whose keys are not there. The positions must be within the capacity,
    /// and come after all that are recorded.
    #[inline(always)]
    pub fn insert(&self, entries: impl IntoIterator<Item = (usize, u64)>) -> Result<(), Crowded> {
        if self.is_tiny() {
            entries.into_iter().for_each(|(position, _)| self.slots.set(scan_slots(position + 1)));
            return Ok(());
        }
        let (slots, multiplier, shift, mask) = (self.slots.get(), self.multiplier.get(), self.shift.get(), self.mask());
        let mut credit = i64::from(self.credit.get());
        for (position, hash) in entries {
            let (mut slot, tag) = home(hash, multiplier, shift);
            // SAFETY: the slots are within the mask, and are the table's own.
            unsafe {
                while *slots.add(slot) > VACATED {
                    (slot, credit) = ((slot + 1) & mask, credit - 1);
                }
                *slots.add(slot) = tag ^ position as u32;
            }
            if credit < 0 && self.tolerance.get() < MAX_TOLERANCE {
                return Err(Crowded);
            }
        }
        self.credit.set(credit.max(0) as i32);
        Ok(())
    }

    /// The index must not be tiny.
    #[inline]
    pub fn remove(&self, found: Found) {
        // SAFETY: the slot was just found, and the next is within the mask.
        unsafe {
            let next = *self.slots.get().add((found.slot + 1) & self.mask());
            *self.slots.get().add(found.slot) = if next == VACANT { VACANT } else { VACATED };
        }
    }

    pub fn change_multiplier(&self) {
        self.multiplier.update(|old| secrets().multiplier_after(old));
        self.tolerance.update(|tolerance| tolerance + 1);
    }

    /// Makes every slot vacant.
    pub fn wipe(&self, capacity: usize) {
        if self.is_tiny() {
            return self.slots.set(scan_slots(0));
        }
        // This is two or three times what random hashes would use up by the time that the table is full.
        let share = (2 * capacity * capacity) as u64 >> (64 - self.shift.get());
        self.credit.set(((FREE_CREDIT + share) << self.tolerance.get()).try_into().unwrap_or(i32::MAX));
        // SAFETY: there are this many slots.
        unsafe { self.slots.get().write_bytes(0, self.mask() + 1) };
    }

    /// Lets go of the slots, for a capacity of zero.
    pub fn detach(&self) {
        self.slots.set(scan_slots(0));
        self.multiplier.set(0);
        self.shift.set(TINY_SHIFT);
    }

    /// Gets slots for another capacity, which is a power of two. They must be wiped before use.
    pub fn replace(&self, heap: &mut Heap, capacity: usize) -> Outcome<()> {
        let count = capacity * if capacity <= MAX_SPARSE_CAPACITY { 4 } else { 2 };
        let old = if self.is_tiny() { 0 } else { self.slots.get() as u64 };
        // SAFETY: the slots are this index's alone, and the index is part of an object in the heap.
        unsafe {
            self.slots.set(heap.resize(old, 0, count * size_of::<u32>(), false)? as *mut u32);
            heap.remember(self.slots.as_ptr() as u64);
        }
        if self.is_tiny() {
            self.multiplier.set(secrets().multiplier);
        }
        self.shift.set(64 - count.ilog2() as u8);
        self.tolerance.set(0);
        Ok(())
    }
}

#[cfg(test)]
impl Index {
    pub fn multiplier(&self) -> u64 {
        self.multiplier.get()
    }

    pub fn longest_cluster(&self) -> usize {
        assert!(!self.is_tiny());
        // SAFETY: there are this many slots.
        let slots = unsafe { std::slice::from_raw_parts(self.slots.get(), self.mask() + 1) };
        slots.split(|&slot| slot == VACANT).map(<[u32]>::len).max().unwrap_or(0)
    }
}
