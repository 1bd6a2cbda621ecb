//! How to get from an item of a list to a word that it is sorted by.

use counterpoint_ir::abi;
use counterpoint_ir::ssa::Storage;
use smallvec::SmallVec;

use crate::object::{SlotOffset, Table, slot};
use crate::value::View;

#[derive(Clone, PartialEq, Eq)]
pub struct Path {
    slot: SlotOffset,
    steps: SmallVec<[Step; 3]>,
}

/// What is done to the word so far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// It is an address to load from.
    Load { offset: u32, storage: Storage },
    /// It is an index, which gives the address of an item of this list.
    IndexInto { list: u64, stride: u32 },
    /// It is a list, which gives the address of its item at this index.
    ItemAt { index: i64, stride: u32 },
    /// It is the image of a key, which gives the address of its value in this table.
    KeyInto { table: u64 },
    /// It is a collection, and must not be a view.
    Unviewed,
}

impl Path {
    pub fn new(slot: SlotOffset) -> Self {
        Self { slot, steps: SmallVec::new() }
    }

    pub fn then(&self, step: Step) -> Self {
        Self { slot: self.slot, steps: self.steps.iter().copied().chain([step]).collect() }
    }

    /// Whether it leads into a table, and so never gives zero.
    pub fn ends_in_table(&self) -> bool {
        matches!(self.steps.last(), Some(Step::KeyInto { .. }))
    }

    /// `None` if something on the way is not there.
    ///
    /// # Safety
    /// The address must be that of an item for which each step is what it says.
    #[inline(always)]
    pub unsafe fn follow(&self, item: u64) -> Option<u64> {
        // SAFETY: as the caller promises.
        let word = unsafe { self.slot.load(item) };
        // SAFETY: as the caller promises.
        if self.steps.is_empty() { Some(word) } else { unsafe { self.take_steps(word) } }
    }

    /// # Safety
    /// As for [`Self::follow`], given the item's slot.
    #[inline(never)]
    unsafe fn take_steps(&self, word: u64) -> Option<u64> {
        // SAFETY: as the caller promises.
        self.steps.iter().try_fold(word, |word, step| unsafe { step.take(word) })
    }
}

impl Step {
    /// # Safety
    /// The word, and any collection that the step names, must be what it says.
    #[inline(always)]
    pub unsafe fn take(self, word: u64) -> Option<u64> {
        // SAFETY: as the caller promises.
        unsafe {
            let load = |storage, base: u64, offset: u32| slot::load(storage, (base + u64::from(offset)) as *mut u8);
            let item = |list, index: i64, stride: u32| {
                let count = load(Storage::I64, list, abi::list::COUNT);
                let position =
                    Some(if index < 0 { index + count } else { index }).filter(|at| (0..count).contains(at))?;
                Some((load(Storage::Ref, list, abi::list::BUFFER) + position * i64::from(stride)).cast_unsigned())
            };
            match self {
                Self::Load { offset, storage } => Some(load(storage, word, offset).cast_unsigned()),
                Self::IndexInto { list, stride } => item(list, word.cast_signed(), stride),
                Self::ItemAt { index, stride } => item(word, index, stride),
                Self::KeyInto { table } => {
                    let table = Table::at(table);
                    table.locate(&[word]).map(|found| table.value(found.position))
                }
                Self::Unviewed => View::behind(word).is_none().then_some(word),
            }
        }
    }
}
