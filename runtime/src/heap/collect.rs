//! One collection: mark, then sort blocks by what is left in them. Free cells are found later, by allocation.

use std::ops::Range;
use std::sync::atomic::Ordering;
use std::{mem, ptr};

use super::block::{BLOCK_SIZE, Usage};
use super::budget::Work;
use super::mark::Marker;
use super::roots::scrub_stack;
use super::{Heap, Run, SizeClass};

/// Under stress, freed memory is filled with this: as a pointer it faults, and as a count it is absurd.
pub const POISON: u8 = 0xdb;
/// Allocation leaves its fast path at the end of each run of free cells, so runs should have this many bytes on average.
const SHORTEST_AVERAGE_RUN: usize = 512;
/// Up to this size, a heap saves time and not room.
const SMALL_HEAP: usize = 4 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    /// Takes whatever is marked already to be alive.
    Minor,
    Full,
}

impl Heap {
    /// Marking leaves pointers to everything on the stack, where a later frame's unwritten words would pass for roots.
    #[cold]
    pub(super) fn collect(&mut self, collection: Collection) {
        scrub_stack();
        self.mark_and_sweep(collection);
        scrub_stack();
    }

    #[inline(never)]
    fn mark_and_sweep(&mut self, collection: Collection) {
        if !self.roots.are_known() {
            return;
        }
        self.collecting.store(true, Ordering::Relaxed);
        let work = self.mark(collection);
        self.drop_stale_copy();
        self.close_abandoned_resources();
        self.mark_stack.shrink();
        self.sweep(collection);
        self.budget.renew(
            collection,
            work,
            self.limit().saturating_sub(self.budget.old_bytes + self.space.charged_bytes),
        );
        self.space.trim(self.budget.expected_growth());
        #[cfg(test)]
        self.history.push(collection);
        self.collecting.store(false, Ordering::Relaxed);
    }

    fn mark(&mut self, collection: Collection) -> Work {
        if collection == Collection::Full {
            self.space.blocks.iter_mut().for_each(|block| block.clear_marks());
        }
        let mut marker = Marker { space: &mut self.space, stack: &mut self.mark_stack };
        let carded = marker.clean_cards(collection == Collection::Minor);
        let mut roots = carded;
        self.roots.each(&mut |words| {
            roots += size_of_val(words);
            marker.mark_roots(words);
        });
        marker.mark_roots(self.cached_copy.as_ref().map(|cached| cached.copy).as_slice());
        Work { roots, traced: marker.finish().saturating_sub(carded) }
    }

    fn sweep(&mut self, collection: Collection) {
        self.runs.iter().for_each(|run| run.set(Run::default()));
        self.supplies.iter_mut().for_each(|supply| supply.current = None);
        let mut young = mem::take(&mut self.young);
        match collection {
            Collection::Minor => {
                for &block in &young {
                    // A large object may have been freed since it was listed, and its block listed again.
                    if self.space.blocks[block as usize].young {
                        self.sweep_block(block as usize, collection);
                    }
                }
            }
            Collection::Full => {
                self.supplies.iter_mut().for_each(|supply| supply.recyclable.clear());
                // Backwards, so that the lowest blocks are filled first and the highest can empty.
                (0..self.space.blocks.len()).rev().for_each(|block| self.sweep_block(block, collection));
            }
        }
        young.clear();
        self.young = young;
    }

    fn sweep_block(&mut self, index: usize, collection: Collection) {
        let block = &mut self.space.blocks[index];
        block.young = false;
        match block.usage {
            Usage::Free | Usage::Tail { .. } => {}
            Usage::Head { blocks } if block.is_marked(0) => self.set_live_bytes(index, blocks as usize * BLOCK_SIZE),
            Usage::Head { blocks } => self.free_span(index..index + blocks as usize),
            Usage::Cells(class) => self.sweep_cells(index, class, collection),
        }
    }

    fn sweep_cells(&mut self, index: usize, class: SizeClass, collection: Collection) {
        let block = &self.space.blocks[index];
        let (live, cells) = (block.marked_cells(), usize::from(block.cells));
        if self.budget.stress {
            let (start, mut next) = (self.space.address(index), 0);
            while let Some(free) = block.free_run(next, cells) {
                self.poison(start + free.start * class.size()..start + free.end * class.size());
                next = free.end;
            }
        }
        // A few scattered cells are not worth finding, and count as taken until a full collection of a large heap.
        let is_thrifty = collection == Collection::Full && self.space.used_bytes() > SMALL_HEAP.min(self.limit() / 8);
        let has_long_runs = || (cells - live) * class.size() >= block.free_runs() * SHORTEST_AVERAGE_RUN;
        let recyclable = (cells - live) * 8 >= cells && (is_thrifty || has_long_runs());
        self.set_live_bytes(index, if recyclable { live * class.size() } else { BLOCK_SIZE });
        if live == 0 {
            self.space.give_back(index..index + 1);
        } else if recyclable {
            self.supplies[class.index()].recyclable.push(index as u32);
        }
    }

    fn set_live_bytes(&mut self, block: usize, bytes: usize) {
        self.budget.old_bytes += bytes;
        self.budget.old_bytes -= mem::replace(&mut self.space.blocks[block].live_bytes, bytes);
    }

    pub(super) fn poison(&self, free: Range<usize>) {
        // SAFETY: the sweep passes only memory of the heap that holds no live object.
        unsafe { ptr::write_bytes(free.start as *mut u8, POISON, free.len()) };
    }
}
