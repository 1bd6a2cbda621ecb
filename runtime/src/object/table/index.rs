//! The hash index of a table: linear probing over 32-bit slots, at most half of them taken.
//!
//! A slot holds the position of an entry in its low bits and more of the hash in the rest, so a probe rarely looks at an
//! entry that is not the one. A hash is spread by one multiplication, which places runs of integers more evenly than
//! chance would. The rare set of keys that a multiplier crowds together is noticed, and gets another multiplier.

use std::cell::Cell;
use std::ptr;

use crate::Outcome;
use crate::heap::Heap;

const VACANT: u32 = 0;
/// Once held an entry, so a probe goes on past it.
const VACATED: u32 = 1;
const TAKEN: u32 = 1 << 31;
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

static NO_SLOTS: [u32; 2] = [VACANT; 2];

#[repr(C)]
pub struct Index {
    slots: Cell<*mut u32>,
    multiplier: Cell<u64>,
    /// The number of slots, less one.
    mask: Cell<u32>,
    shift: Cell<u8>,
    /// The logarithm of how many slots an insertion may pass over, on average. It rises when a new multiplier is tried,
    /// as none can part keys with equal hashes.
    tolerance: Cell<u8>,
    /// How many more slots than that may yet be passed over.
    credit: Cell<i64>,
}

#[derive(Clone, Copy)]
pub struct Found {
    slot: usize,
    pub position: usize,
}

/// Insertions are passing over too many slots.
pub struct Crowded;

impl Index {
    pub fn empty() -> Self {
        Self {
            slots: Cell::new(NO_SLOTS.as_ptr().cast_mut()),
            multiplier: Cell::new(GOLDEN_RATIO),
            mask: Cell::new(1),
            shift: Cell::new(63),
            tolerance: Cell::new(1),
            credit: Cell::new(0),
        }
    }

    /// The first slot to probe for a hash, and the high bits of a slot that holds it.
    #[inline(always)]
    fn home(&self, hash: u64) -> (usize, u32) {
        let spread = hash.wrapping_mul(self.multiplier.get());
        ((spread >> self.shift.get()) as usize, ((spread >> 8) as u32 | TAKEN) & !self.mask.get())
    }

    #[inline(always)]
    pub fn find(&self, hash: u64, mut is_match: impl FnMut(usize) -> bool) -> Option<Found> {
        let (slots, mask) = (self.slots.get(), self.mask.get());
        let (mut slot, tag) = self.home(hash);
        loop {
            // SAFETY: the slot is within the mask.
            let contents = unsafe { *slots.add(slot) };
            let position = contents ^ tag;
            if position <= mask && is_match(position as usize) {
                return Some(Found { slot, position: position as usize });
            } else if contents == VACANT {
                return None;
            }
            slot = (slot + 1) & mask as usize;
        }
    }

    /// Records an entry whose key is not there. The position must be within the capacity.
    #[inline(always)]
    pub fn insert(&self, hash: u64, position: usize) -> Result<(), Crowded> {
        let (slots, mask) = (self.slots.get(), self.mask.get() as usize);
        let (mut slot, tag) = self.home(hash);
        let mut credit = self.credit.get() + (1 << self.tolerance.get());
        // SAFETY: the slots are within the mask, and in the heap since the capacity is not zero.
        unsafe {
            while *slots.add(slot) & TAKEN != 0 {
                (slot, credit) = ((slot + 1) & mask, credit - 1);
            }
            *slots.add(slot) = tag | position as u32;
        }
        self.credit.set(credit);
        if credit < 0 { Err(Crowded) } else { Ok(()) }
    }

    #[inline]
    pub fn remove(&self, found: Found) {
        // SAFETY: the slot was just found, and the next is within the mask.
        unsafe {
            let next = *self.slots.get().add((found.slot + 1) & self.mask.get() as usize);
            *self.slots.get().add(found.slot) = if next == VACANT { VACANT } else { VACATED };
        }
    }

    pub fn change_multiplier(&self) {
        self.multiplier.update(|old| (old ^ old >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) | 1);
        self.tolerance.update(|tolerance| (tolerance + 1).min(32));
    }

    /// Makes every slot vacant.
    pub fn wipe(&self) {
        self.credit.set(64);
        if self.slots.get().cast_const() != NO_SLOTS.as_ptr() {
            // SAFETY: there are this many slots.
            unsafe { ptr::write_bytes(self.slots.get(), 0, self.mask.get() as usize + 1) };
        }
    }

    /// Lets go of the slots, for a capacity of zero.
    pub fn detach(&self) {
        self.attach(NO_SLOTS.as_ptr().cast_mut(), NO_SLOTS.len());
    }

    /// Gets slots for another capacity, which is a power of two. They must be wiped before use.
    pub fn replace(&self, heap: &mut Heap, capacity: usize) -> Outcome<()> {
        let count = capacity * 2;
        // SAFETY: the slots are this index's alone, and the index is part of an object in the heap.
        unsafe {
            self.attach(heap.resize(self.slots.get() as u64, 0, count * 4, false)? as *mut u32, count);
            heap.remember(self.slots.as_ptr() as u64);
        }
        Ok(())
    }

    fn attach(&self, slots: *mut u32, count: usize) {
        self.slots.set(slots);
        self.mask.set(count as u32 - 1);
        self.shift.set(64 - count.ilog2() as u8);
        self.tolerance.set(1);
    }
}

#[cfg(test)]
impl Index {
    pub fn longest_cluster(&self) -> usize {
        // SAFETY: there are this many slots.
        let slots = unsafe { std::slice::from_raw_parts(self.slots.get(), self.mask.get() as usize + 1) };
        slots.split(|&slot| slot == VACANT).map(<[u32]>::len).max().unwrap_or(0)
    }
}
