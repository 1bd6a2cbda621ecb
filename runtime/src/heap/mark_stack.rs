//! What marking has yet to scan.
//!
//! The stack has a bound, and the system may refuse it memory before that. A range that does not fit *overflows*: its cards
//! are dirtied instead, which needs no memory, and the marker comes back for the marked objects on them.

use std::ptr;

use super::{CARD_SHIFT, DIRTY};

/// There is always room for the objects on one card, so that coming back for them makes progress.
const LEAST_CAPACITY: usize = 2 << (CARD_SHIFT - 3);
/// How many entries are kept between collections.
const KEPT_CAPACITY: usize = 1 << 16;
const MOST_CAPACITY: usize = 1 << 20;

/// A range of addresses in the heap that is yet to be scanned. It is never empty.
#[derive(Clone, Copy)]
pub struct Words {
    pub start: usize,
    pub end: usize,
}

pub struct MarkStack {
    ranges: Vec<Words>,
    card_bias: usize,
    has_overflowed: bool,
    pub most_capacity: usize,
}

impl MarkStack {
    pub fn new(card_bias: usize) -> Self {
        let ranges = Vec::with_capacity(LEAST_CAPACITY);
        Self { ranges, card_bias, has_overflowed: false, most_capacity: MOST_CAPACITY }
    }

    #[inline(always)]
    pub fn push(&mut self, words: Words) {
        if self.ranges.len() == self.ranges.capacity() { self.push_when_full(words) } else { self.ranges.push(words) }
    }

    #[cold]
    #[inline(never)]
    fn push_when_full(&mut self, words: Words) {
        // The system is not asked again for each range once it has refused.
        if !self.has_overflowed && self.ranges.len() < self.most_capacity && self.ranges.try_reserve(1).is_ok() {
            return self.ranges.push(words);
        }
        self.has_overflowed = true;
        let (first, last) = (words.start >> CARD_SHIFT, (words.end - 1) >> CARD_SHIFT);
        // SAFETY: every address of the heap has a card, and those of consecutive addresses are consecutive.
        unsafe { ptr::write_bytes(self.card_bias.wrapping_add(first) as *mut u8, DIRTY, last - first + 1) };
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Words> {
        self.ranges.pop()
    }

    /// Whether anything has overflowed since this was last asked.
    pub fn take_overflow(&mut self) -> bool {
        std::mem::take(&mut self.has_overflowed)
    }

    pub fn shrink(&mut self) {
        self.ranges.shrink_to(KEPT_CAPACITY);
    }
}
