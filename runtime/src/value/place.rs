//! Where one slot is, relative to a base.

use counterpoint_ir::layout::Slot;
use counterpoint_ir::ssa::Storage;

use crate::heap::Heap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    offset: u32,
    /// `None` for the only slot of a payload, which is the base itself.
    storage: Option<Storage>,
}

impl From<&Slot> for Place {
    fn from(slot: &Slot) -> Self {
        Self { offset: slot.offset, storage: Some(slot.storage) }
    }
}

impl Place {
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
        unsafe {
            match storage {
                Storage::U8 => read::<u8>(address).into(),
                Storage::I8 => read::<i8>(address) as u64,
                Storage::U16 => read::<u16>(address).into(),
                Storage::I16 => read::<i16>(address) as u64,
                Storage::U32 => read::<u32>(address).into(),
                Storage::I32 => read::<i32>(address) as u64,
                Storage::I64 | Storage::F64 | Storage::Ref => read(address),
            }
        }
    }

    /// Stores with the write barrier.
    ///
    /// # Safety
    /// The slot must lie in an object of this heap.
    #[inline]
    pub unsafe fn store(self, heap: &Heap, base: u64, bits: u64) {
        let address = base + u64::from(self.offset);
        // SAFETY: as the caller promises.
        unsafe {
            match self.storage.expect("payloads are only read") {
                Storage::U8 | Storage::I8 => write(address, bits as u8),
                Storage::U16 | Storage::I16 => write(address, bits as u16),
                Storage::U32 | Storage::I32 => write(address, bits as u32),
                Storage::I64 | Storage::F64 => write(address, bits),
                Storage::Ref => {
                    write(address, bits);
                    heap.remember(address);
                }
            }
        }
    }
}

#[inline(always)]
unsafe fn read<T>(address: u64) -> T {
    // SAFETY: the caller has a `T` there.
    unsafe { (address as *const T).read_unaligned() }
}

#[inline(always)]
unsafe fn write<T>(address: u64, value: T) {
    // SAFETY: the caller has room for a `T` there.
    unsafe { (address as *mut T).write_unaligned(value) }
}
