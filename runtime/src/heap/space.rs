//! The heap's address range, as blocks that are taken and given back, and its card table.

use std::cell::{Cell, OnceCell};
use std::ops::{Range, RangeInclusive};
use std::ptr;

use counterpoint_ir::abi;

use super::CARD_SHIFT;
use super::block::{BLOCK_SHIFT, BLOCK_SIZE, Block, Usage};
use crate::platform::{self, HUGE_PAGE, Reservation};

pub const HUGE_PAGE_BLOCKS: usize = HUGE_PAGE / BLOCK_SIZE;
const SMALLEST_LIMIT: usize = 1 << 20;
const LARGEST_RANGE: usize = 1 << 44;
/// A default limit is checked against the state of the machine once the heap is this large.
const REVIEW_LIMIT_AT: usize = 4 << 20;
/// In huge pages: how far prefaulting runs ahead of a growing heap, and how much of a large object it covers. It is all
/// wasted if the program stops short of it.
const PREFAULT_LEAD: RangeInclusive<usize> = 1..=2;
const MOST_PREFAULTED: usize = 8;

pub struct Space {
    reservation: Reservation,
    card_table: Reservation,
    /// The address of block zero.
    pub base: usize,
    /// Every block that has ever been used.
    pub blocks: Vec<Block>,
    /// A bit for each of `blocks`, set if it is free.
    free: Vec<u64>,
    /// No word of `free` before this one has a bit set.
    first_free_word: usize,
    reserved_blocks: usize,
    used_blocks: usize,
    /// Free blocks that still take up real memory.
    idle_blocks: usize,
    /// What is kept elsewhere, but counts against the limit.
    pub charged_bytes: usize,
    limit: Cell<usize>,
    /// What the whole process may use, once a default limit has been checked against that. A given limit is not checked.
    usable_memory: OnceCell<Option<usize>>,
}

impl Space {
    pub fn reserve(limit: Option<usize>) -> Option<Self> {
        let usable_memory = if limit.is_some() { OnceCell::from(None) } else { OnceCell::new() };
        let limit = limit.unwrap_or_else(|| platform::physical_memory() / 4 * 3).max(SMALLEST_LIMIT);
        // Addresses are cheap, and spare ones let large objects move and leave gaps.
        let wanted = limit.saturating_mul(4).clamp(16 * HUGE_PAGE, LARGEST_RANGE);
        let mut size = wanted.min(platform::address_space_limit() / 2);
        let reservation = loop {
            match Reservation::new(HUGE_PAGE + size + abi::text::OVERREAD as usize) {
                Some(reservation) => break reservation,
                None if size > SMALLEST_LIMIT => size /= 2,
                None => return None,
            }
        };
        let base = reservation.start().next_multiple_of(HUGE_PAGE);
        Some(Self {
            base,
            reservation,
            // At this address, the write barrier finds a card with nothing but a shift.
            card_table: Reservation::near(base >> CARD_SHIFT, (size >> CARD_SHIFT) + 1)?,
            blocks: Vec::new(),
            free: Vec::new(),
            first_free_word: 0,
            reserved_blocks: size / BLOCK_SIZE,
            used_blocks: 0,
            idle_blocks: 0,
            charged_bytes: 0,
            limit: Cell::new(limit.min(size)),
            usable_memory,
        })
    }

    #[inline]
    pub fn address(&self, block: usize) -> usize {
        self.base + (block << BLOCK_SHIFT)
    }

    pub fn addresses(&self) -> Range<usize> {
        self.base..self.address(self.reserved_blocks)
    }

    /// The card table, less the index of the heap's first card.
    pub fn card_bias(&self) -> usize {
        self.card_table.start().wrapping_sub(self.base >> CARD_SHIFT)
    }

    /// The first of the cards of a block.
    pub fn cards(&self, block: usize) -> *mut u8 {
        (self.card_table.start() + (block << (BLOCK_SHIFT - CARD_SHIFT))) as *mut u8
    }

    pub fn used_bytes(&self) -> usize {
        self.used_blocks * BLOCK_SIZE
    }

    pub fn limit(&self) -> usize {
        self.limit.get()
    }

    /// Lowers a default limit to suit the memory that the process may use, and gives that amount.
    pub fn review_limit(&self) -> Option<usize> {
        *self.usable_memory.get_or_init(|| {
            platform::usable_memory().inspect(|usable| self.limit.update(|limit| limit.min(usable / 4 * 3)))
        })
    }

    /// How much more the process may use outside the heap, less a margin for code and stacks.
    pub fn room_outside(&self) -> usize {
        let resident = (self.used_blocks + self.idle_blocks) * BLOCK_SIZE + self.charged_bytes;
        self.review_limit().map_or(usize::MAX, |usable| (usable - usable / 16).saturating_sub(resident))
    }

    /// Whether this many more blocks are within the limit.
    pub fn admits(&self, count: usize) -> bool {
        self.admits_bytes(count.saturating_mul(BLOCK_SIZE))
    }

    pub fn admits_bytes(&self, bytes: usize) -> bool {
        let total = (self.used_bytes() + self.charged_bytes).saturating_add(bytes);
        if total > REVIEW_LIMIT_AT {
            self.review_limit();
        }
        total <= self.limit()
    }

    /// The block and cell that have the mark of the object around an address.
    #[inline]
    pub fn locate(&self, address: usize) -> Option<(usize, usize)> {
        let index = address.wrapping_sub(self.base) >> BLOCK_SHIFT;
        let block = self.blocks.get(index)?;
        match block.usage {
            Usage::Free => None,
            Usage::Cells(_) => Some((index, block.cell_at(address % BLOCK_SIZE))),
            Usage::Head { .. } => Some((index, 0)),
            Usage::Tail { head } => Some((head as usize, 0)),
        }
    }

    /// The first block from this one on that is in use.
    pub fn next_used(&self, mut block: usize) -> Option<usize> {
        loop {
            match !self.free.get(block / 64)? >> (block % 64) {
                0 => block = (block / 64 + 1) * 64,
                rest => return Some(block + rest.trailing_zeros() as usize).filter(|&used| used < self.blocks.len()),
            }
        }
    }

    /// The lowest place for this many blocks. It starts at a huge page if it would fill one.
    pub fn find(&mut self, count: usize) -> Option<usize> {
        while self.free.get(self.first_free_word) == Some(&0) {
            self.first_free_word += 1;
        }
        let alignment = if count >= HUGE_PAGE_BLOCKS { HUGE_PAGE_BLOCKS } else { 1 };
        let mut start = self.first_free_word * 64;
        loop {
            start = self.next_free(start).next_multiple_of(alignment);
            match self.first_used(start..start + count) {
                Some(used) => start = used + 1,
                None => return (start + count <= self.reserved_blocks).then_some(start),
            }
        }
    }

    pub fn is_free(&self, blocks: Range<usize>) -> bool {
        blocks.end <= self.reserved_blocks && self.first_used(blocks).is_none()
    }

    fn next_free(&self, mut block: usize) -> usize {
        while let Some(word) = self.free.get(block / 64) {
            match word >> (block % 64) {
                0 => block = (block / 64 + 1) * 64,
                rest => return block + rest.trailing_zeros() as usize,
            }
        }
        self.blocks.len()
    }

    fn first_used(&self, blocks: Range<usize>) -> Option<usize> {
        (blocks.start..blocks.end.min(self.blocks.len())).find(|block| self.free[block / 64] >> (block % 64) & 1 == 0)
    }

    /// Puts free blocks to use.
    pub fn take(&mut self, blocks: Range<usize>, usage: Usage, scanned: bool, zeroed: bool) {
        self.prefault_after(&blocks);
        self.extend_to(blocks.end);
        self.used_blocks += blocks.len();
        for index in blocks {
            self.free[index / 64] &= !(1 << (index % 64));
            if self.blocks[index].touched {
                self.idle_blocks -= 1;
                if zeroed {
                    // SAFETY: the block is in the reservation, and holds no object.
                    unsafe { ptr::write_bytes(self.address(index) as *mut u8, 0, BLOCK_SIZE) };
                }
            }
            self.blocks[index].assign(usage, scanned);
        }
    }

    /// Whenever the heap grows past the middle of a huge page, has the next few made ready.
    fn prefault_after(&self, taken: &Range<usize>) {
        let known = self.blocks.len();
        let next_page = |block: usize| (block + HUGE_PAGE_BLOCKS / 2) / HUGE_PAGE_BLOCKS;
        if next_page(taken.end) <= next_page(known) || self.reserved_blocks <= HUGE_PAGE_BLOCKS {
            return;
        }
        // A small script should not pay for clearing a huge page, so the first is made of small ones.
        if next_page(known) == 0 {
            let rest = (self.reserved_blocks - HUGE_PAGE_BLOCKS) * BLOCK_SIZE;
            platform::prefer_huge_pages(self.address(HUGE_PAGE_BLOCKS), rest);
        }
        // One large object is no sign that more will follow.
        let lead = match taken.len() {
            ..HUGE_PAGE_BLOCKS => (next_page(taken.end) / 4).clamp(*PREFAULT_LEAD.start(), *PREFAULT_LEAD.end()),
            _ => 0,
        };
        let first = known.max(taken.start) / HUGE_PAGE_BLOCKS + 1;
        let end = (next_page(taken.end) + lead).min(first + MOST_PREFAULTED);
        let blocks = first * HUGE_PAGE_BLOCKS..(end * HUGE_PAGE_BLOCKS).min(self.reserved_blocks);
        if !blocks.is_empty() && self.admits(taken.len() + blocks.len()) {
            self.reservation.prefault(self.address(blocks.start), blocks.len() * BLOCK_SIZE);
        }
    }

    fn extend_to(&mut self, end: usize) {
        let known = self.blocks.len();
        if end <= known {
            return;
        }
        self.blocks.resize(end, Block::UNUSED);
        self.free.resize(end.div_ceil(64), 0);
        self.set_free(known..end);
    }

    fn set_free(&mut self, blocks: Range<usize>) {
        self.first_free_word = self.first_free_word.min(blocks.start / 64);
        blocks.for_each(|index| self.free[index / 64] |= 1 << (index % 64));
    }

    /// Frees blocks that have no marks. They keep their memory, to be used again.
    pub fn give_back(&mut self, blocks: Range<usize>) {
        self.used_blocks -= blocks.len();
        self.idle_blocks += blocks.len();
        self.blocks[blocks.clone()].iter_mut().for_each(|block| block.assign(Usage::Free, false));
        self.set_free(blocks);
    }

    /// Returns the memory of blocks that were just given back to the system.
    pub fn release(&mut self, blocks: Range<usize>) {
        self.reservation.release(self.address(blocks.start), blocks.len() * BLOCK_SIZE);
        self.idle_blocks -= blocks.len();
        self.blocks[blocks].iter_mut().for_each(|block| block.touched = false);
    }

    /// Moves the contents of some blocks to others, by remapping their pages where it can.
    pub fn transfer(&mut self, from: Range<usize>, to: usize) {
        self.reservation.transfer(self.address(from.start), self.address(to), from.len() * BLOCK_SIZE);
    }

    /// Releases the highest idle blocks if they come to much more than `wanted` bytes.
    pub fn trim(&mut self, wanted: usize) {
        let wanted = wanted.min(self.limit().saturating_sub(self.used_bytes())) / BLOCK_SIZE;
        if self.idle_blocks <= wanted + wanted / 2 + HUGE_PAGE_BLOCKS {
            return;
        }
        let is_idle = |block: &Block| block.usage == Usage::Free && block.touched;
        let mut end = self.blocks.len();
        while self.idle_blocks > wanted
            && let Some(last) = self.blocks[..end].iter().rposition(is_idle)
        {
            let run = self.blocks[..=last].iter().rev().take(self.idle_blocks - wanted);
            end = last + 1 - run.take_while(|block| is_idle(block)).count();
            self.release(end..last + 1);
        }
    }
}
