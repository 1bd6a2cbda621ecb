//! Lets the compiler's thread read objects that never change, while the program runs on or after it has gone.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use counterpoint_ir::ssa::Storage;

use super::Vm;
use crate::object::{Text, slot};

/// The ranges of addresses that can be read: the end of each, by its start.
#[derive(Clone, Default)]
pub struct MemoryWindow(Arc<Mutex<BTreeMap<u64, u64>>>);

impl MemoryWindow {
    /// What a load would give, unless the address is not the program's. The answer means something only for a slot that
    /// was written for good before the window was last opened.
    pub fn read(&self, address: u64, storage: Storage) -> Option<u64> {
        let (ranges, size) = (self.ranges(), storage.size() as usize);
        let (_, &end) = ranges.range(..=address).next_back()?;
        (address.checked_add(size as u64)? <= end).then(|| {
            let mut bytes = [0; size_of::<u64>()];
            // SAFETY: the range stays mapped while it is listed, and the lock is held. Any other slot may be changing, so
            // the bytes are read as volatile.
            unsafe {
                for (position, byte) in bytes[..size].iter_mut().enumerate() {
                    *byte = (address as *const u8).add(position).read_volatile();
                }
                slot::load(storage, bytes.as_mut_ptr()).cast_unsigned()
            }
        })
    }

    /// The address of the first of the static strings of one ASCII character.
    pub fn ascii_strings() -> u64 {
        Text::tiny_extents()[0].start
    }

    fn open(&self, extents: impl IntoIterator<Item = Range<u64>>) {
        self.ranges().extend(extents.into_iter().map(|extent| (extent.start, extent.end)));
    }

    fn ranges(&self) -> MutexGuard<'_, BTreeMap<u64, u64>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Closes its window when dropped, which must be before the memory behind the window is freed.
#[derive(Default)]
pub(super) struct WindowOwner(MemoryWindow);

impl Drop for WindowOwner {
    fn drop(&mut self) {
        self.0.ranges().clear();
    }
}

impl Vm<'_> {
    pub fn window(&self) -> MemoryWindow {
        self.window.0.clone()
    }

    /// Opens the window on the heap as far as it has grown, and on any static objects at these addresses.
    pub fn open_window(&self, addresses: impl IntoIterator<Item = u64>) {
        let statics = addresses.into_iter().flat_map(|address| self.runtime.statics.extents_near(address));
        self.window.0.open(statics.chain([self.runtime.heap.extent()]));
    }
}
