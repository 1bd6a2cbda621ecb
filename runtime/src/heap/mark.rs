//! Marks what can be reached, with a stack of its own so that depth costs no recursion.

use super::CARD_SHIFT;
use super::block::{BLOCK_SHIFT, BLOCK_SIZE, Block, Usage};
use super::mark_stack::{MarkStack, Words};
use super::space::Space;
use crate::platform::cpu::prefetch;

const CARD_SIZE: usize = 1 << CARD_SHIFT;
const CARDS_PER_BLOCK: usize = BLOCK_SIZE / CARD_SIZE;
/// A long object is scanned this much at a time, which keeps the stack short.
const SLICE: usize = 1024;
const PREFETCH_DISTANCE: usize = 16;

pub struct Marker<'a> {
    pub space: &'a mut Space,
    pub stack: &'a mut MarkStack,
}

impl Marker<'_> {
    pub fn mark_roots(&mut self, words: &[u64]) {
        for &word in words {
            mark(&mut self.space.blocks, self.space.base, self.stack, word as usize);
        }
    }

    /// Cleans the cards of every block in use. With `rescan`, first queues the marked objects on the dirty ones, and gives their bytes.
    pub fn clean_cards(&mut self, rescan: bool) -> usize {
        let mut dirty_bytes = 0;
        self.take_dirty_cards(|this, block, offset| {
            if rescan {
                dirty_bytes += this.queue_card(block, offset);
            }
        });
        dirty_bytes
    }

    /// Cleans the cards of each block, and then visits those that were dirty and may cover pointers, by block and offset.
    #[inline(always)]
    fn take_dirty_cards(&mut self, mut visit: impl FnMut(&mut Self, usize, usize)) {
        let mut next = 0;
        while let Some(block) = self.space.next_used(next) {
            next = block + 1;
            // SAFETY: each block has this many cards, and the reference ends before anything can dirty them again.
            let cards = unsafe { &mut *self.space.cards(block).cast::<[u8; CARDS_PER_BLOCK]>() };
            if cards.iter().fold(0, |any, card| any | card) == 0 {
                continue;
            }
            let cards = std::mem::replace(cards, [0; CARDS_PER_BLOCK]);
            if self.space.blocks[block].scanned {
                for card in (0..CARDS_PER_BLOCK).filter(|&card| cards[card] != 0) {
                    visit(self, block, card * CARD_SIZE);
                }
            }
        }
    }

    fn queue_card(&mut self, index: usize, offset: usize) -> usize {
        let block = &self.space.blocks[index];
        let origin = self.space.address(index);
        let mut queued = 0;
        let mut queue = |start: usize, end: usize| {
            let words = Words { start: origin + start.max(offset), end: origin + end.min(offset + CARD_SIZE) };
            queued += words.end - words.start;
            self.stack.push(words);
        };
        match block.usage {
            Usage::Cells(class) => {
                let end = (block.cell_at(offset + CARD_SIZE - 1) + 1).min(block.cells.into());
                for cell in (block.cell_at(offset)..end).filter(|&cell| block.is_marked(cell)) {
                    queue(cell * class.size(), (cell + 1) * class.size());
                }
            }
            Usage::Head { .. } if block.is_marked(0) => queue(0, BLOCK_SIZE),
            Usage::Tail { head } if self.space.blocks[head as usize].is_marked(0) => queue(0, BLOCK_SIZE),
            _ => {}
        }
        queued
    }

    /// Scans all that is queued or has overflowed, and gives how many bytes that took.
    pub fn finish(&mut self) -> usize {
        let mut traced = self.drain();
        while self.stack.take_overflow() {
            self.take_dirty_cards(|this, block, offset| {
                this.queue_card(block, offset);
                traced += this.drain();
            });
        }
        traced
    }

    /// Scans until nothing is queued, and gives how many bytes that took.
    fn drain(&mut self) -> usize {
        let (blocks, base) = (&mut self.space.blocks[..], self.space.base);
        let stack = &mut *self.stack;
        let mut traced = 0;
        // A range waits here while its memory is fetched, so that several cache misses overlap.
        let (mut waiting, mut oldest, mut count) = ([Words { start: 0, end: 0 }; PREFETCH_DISTANCE], 0, 0);
        loop {
            while count < PREFETCH_DISTANCE
                && let Some(Words { start, mut end }) = stack.pop()
            {
                if end - start > SLICE {
                    stack.push(Words { start: start + SLICE, end });
                    end = start + SLICE;
                }
                prefetch(start);
                waiting[(oldest + count) % PREFETCH_DISTANCE] = Words { start, end };
                count += 1;
            }
            if count == 0 {
                break;
            }
            let Words { start, end } = waiting[oldest];
            (oldest, count) = ((oldest + 1) % PREFETCH_DISTANCE, count - 1);
            traced += end - start;
            let mut address = start;
            while address < end {
                // SAFETY: only ranges within the heap's blocks are queued.
                mark(blocks, base, stack, unsafe { *(address as *const usize) });
                address += 8;
            }
        }
        traced
    }
}

/// Marks the object that a word points into, if there is one.
#[inline(always)]
fn mark(blocks: &mut [Block], base: usize, stack: &mut MarkStack, word: usize) {
    let index = word.wrapping_sub(base) >> BLOCK_SHIFT;
    let Some(block) = blocks.get_mut(index) else { return };
    let cell = block.cell_at(word % BLOCK_SIZE);
    if cell < block.cells.into() {
        if block.mark(cell) && block.scanned {
            let size = usize::from(block.cell_size);
            let start = word - word % BLOCK_SIZE + cell * size;
            stack.push(Words { start, end: start + size });
        }
    } else if let Some(words) = mark_large(blocks, base, index) {
        stack.push(words);
    }
}

#[inline(never)]
fn mark_large(blocks: &mut [Block], base: usize, index: usize) -> Option<Words> {
    let head = if let Usage::Tail { head } = blocks[index].usage { head as usize } else { index };
    let block = &mut blocks[head];
    let Usage::Head { blocks: count } = block.usage else { return None };
    let start = base + head * BLOCK_SIZE;
    (block.mark(0) && block.scanned).then_some(Words { start, end: start + count as usize * BLOCK_SIZE })
}
