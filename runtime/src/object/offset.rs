//! Where one slot is, relative to a base.

use counterpoint_ir::layout::Slot;
use counterpoint_ir::ssa::Storage;

use crate::heap::Heap;
use crate::object::slot;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SlotOffset {
    offset: u32,
    /// `None` for the only slot of a payload, which is the base itself.
    storage: Option<Storage>,
}

impl From<&Slot> for SlotOffset {
    fn from(slot: &Slot) -> Self {
        Self { offset: slot.offset, storage: Some(slot.storage) }
    }
}

impl SlotOffset {
    pub const IMMEDIATE: Self = Self { offset: 0, storage: None };

    pub fn storage(self) -> Option<Storage> {
        self.storage
    }

    /// Which word of the image the slot is in.
    pub fn word(self) -> usize {
        self.offset as usize / 8
    }

    /// Puts a slot in an image that is held as words, where it is zero so far.
    #[inline(always)]
    pub fn pack(self, words: &mut [u64], bits: u64) {
        let unused_bits = 64 - 8 * self.storage.map_or(8, Storage::size);
        words[self.word()] |= (bits << unused_bits >> unused_bits) << (self.offset % 8 * 8);
    }

    /// # Safety
    /// The slot must be readable.
    #[inline]
    pub unsafe fn load(self, base: u64) -> u64 {
        let Some(storage) = self.storage else { return base };
        let address = base + u64::from(self.offset);
        // SAFETY: as the caller promises.
        unsafe { slot::load(storage, address as *mut u8) }.cast_unsigned()
    }

    /// Stores with the write barrier.
    ///
    /// # Safety
    /// The slot must lie in an object of this heap.
    #[inline]
    pub unsafe fn store(self, heap: &Heap, base: u64, bits: u64) {
        let address = base + u64::from(self.offset);
        // SAFETY: as the caller promises.
        unsafe { slot::store(heap, self.storage.expect("payloads are only read"), address as *mut u8, bits) };
    }
}
