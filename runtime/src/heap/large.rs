//! Objects that take whole blocks, and buffers that grow.

use std::ops::Range;
use std::ptr;

use super::Heap;
use super::block::{BLOCK_SHIFT, BLOCK_SIZE, Usage};
use super::space::HUGE_PAGE_BLOCKS;
use crate::{Failure, Outcome};

/// From this many blocks up, pages are remapped and released, not copied and kept.
const HUGE_SPAN: usize = 2 * HUGE_PAGE_BLOCKS;

impl Heap {
    #[inline(never)]
    pub(super) fn allocate_large(&mut self, size: usize, scanned: bool, zeroed: bool) -> Outcome<u64> {
        let count = self.blocks_for(size)?;
        let head = self.with_room(size, |heap| heap.space.admits(count).then(|| heap.space.find(count))?)?;
        self.take_span(head..head + count, scanned, zeroed);
        Ok(self.space.address(head) as u64)
    }

    /// Gives a buffer another size, keeping its first `used` bytes. A large one that moves is freed at once. May collect;
    /// on failure the buffer is unchanged.
    ///
    /// # Safety
    /// `buffer` must be an object of this kind with at least `used` bytes, or `used` must be zero. The caller must be its
    /// only owner, and must use the new address from then on.
    #[inline]
    pub(crate) unsafe fn resize(&mut self, buffer: u64, used: usize, size: usize, scanned: bool) -> Outcome<u64> {
        let span = self.span_at(buffer);
        if let Some(span) = span.clone().filter(|span| size > (span.len() - 1) * BLOCK_SIZE + BLOCK_SIZE / 2) {
            return self.enlarge_span(span, used, size, scanned);
        }
        let moved = if scanned { self.allocate_zeroed(size, true)? } else { self.allocate(size, false)? };
        if used > 0 {
            // SAFETY: both objects have `used` bytes; the owner has kept the old one alive.
            unsafe { ptr::copy_nonoverlapping(buffer as *const u8, moved as *mut u8, used) };
        }
        if let Some(span) = span {
            self.free_span(span);
        }
        Ok(moved)
    }

    fn enlarge_span(&mut self, old: Range<usize>, used: usize, size: usize, scanned: bool) -> Outcome<u64> {
        let count = self.blocks_for(size)?.max(old.len());
        let (added, remapped) = (count - old.len(), old.len() >= HUGE_SPAN);
        let head = self.with_room(added * BLOCK_SIZE, |heap| match heap.space.is_free(old.end..old.end + added) {
            true => heap.space.admits(added).then_some(old.start),
            false => heap.space.admits(if remapped { added } else { count }).then(|| heap.space.find(count))?,
        })?;
        if head == old.start {
            self.space.take(old.end..head + count, Usage::Tail { head: head as u32 }, scanned, scanned);
            self.space.blocks[head].usage = Usage::Head { blocks: count as u32 };
            self.budget.spend(added * BLOCK_SIZE);
            self.report(added * BLOCK_SIZE);
            self.note_young(head);
        } else {
            self.take_span(head..head + count, scanned, false);
            if remapped {
                self.space.transfer(old.clone(), head);
            } else {
                let (from, to) = (self.space.address(old.start), self.space.address(head));
                // SAFETY: both spans are ours, apart, and at least `used` bytes long.
                unsafe { ptr::copy_nonoverlapping(from as *const u8, to as *mut u8, used) };
            }
            self.free_span(old);
        }
        Ok(self.space.address(head) as u64)
    }

    fn blocks_for(&self, size: usize) -> Outcome<usize> {
        if size > self.limit() { Err(Failure::out_of_memory(self.limit())) } else { Ok(size.div_ceil(BLOCK_SIZE)) }
    }

    /// The blocks of the large object that starts at this address, if one does.
    fn span_at(&self, address: u64) -> Option<Range<usize>> {
        let head = (address as usize).wrapping_sub(self.space.base) >> BLOCK_SHIFT;
        match self.space.blocks.get(head)?.usage {
            Usage::Head { blocks } if self.space.address(head) as u64 == address => Some(head..head + blocks as usize),
            _ => None,
        }
    }

    fn take_span(&mut self, span: Range<usize>, scanned: bool, zeroed: bool) {
        let (head, count) = (span.start, span.len());
        // Stale words in a scanned object would keep garbage alive.
        self.space.take(span, Usage::Tail { head: head as u32 }, scanned, zeroed || scanned);
        self.space.blocks[head].usage = Usage::Head { blocks: count as u32 };
        self.budget.spend(count * BLOCK_SIZE);
        self.report(count * BLOCK_SIZE);
        self.note_young(head);
    }

    pub(super) fn free_span(&mut self, span: Range<usize>) {
        let head = &mut self.space.blocks[span.start];
        self.budget.old_bytes -= head.live_bytes;
        head.clear_marks();
        self.space.give_back(span.clone());
        if span.len() >= HUGE_SPAN {
            self.space.release(span);
        } else if self.budget.stress {
            self.poison(self.space.address(span.start)..self.space.address(span.end));
        }
    }
}
