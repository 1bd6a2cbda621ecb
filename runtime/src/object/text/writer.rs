//! Copying bytes into a new string. Most are so short that calling the C library would cost more than the work.
//!
//! Short text is written as whole words, which may spill zeros into the slack past the end of the string. That takes no
//! branch on its length, and keeps the head of a string of fewer than eight bytes padded with zeros.

use std::{ptr, slice};

use super::digits::{WORD_OF_DIGITS, digits};
use super::piece::{MASKS, splat};
use super::{Case, Piece, SHORT, Text, WORD};

/// More room than this is filled sooner by copying what is already there.
const MAX_FILLED_BY_WORDS: usize = 64;

/// Fills the bytes of a new string, front to back.
pub struct TextWriter {
    cursor: *mut u8,
    room: usize,
}

impl TextWriter {
    /// # Safety
    /// `room` bytes and a word more must be writable at `start`, and must not overlap any text that is pushed.
    #[inline(always)]
    pub(super) unsafe fn new(start: *mut u8, room: usize) -> Self {
        Self { cursor: start, room }
    }

    /// Moves past some bytes, and gives where they start.
    #[inline(always)]
    fn advance(&mut self, count: usize) -> *mut u8 {
        self.room = self.room.checked_sub(count).expect("a string's length is measured before it is written");
        let start = self.cursor;
        self.cursor = start.wrapping_add(count);
        start
    }

    #[inline(always)]
    pub fn push(&mut self, text: &str) {
        let (from, count) = (text.as_ptr(), text.len());
        let to = self.advance(count);
        // SAFETY: both sides have `count` bytes, and each arm stays within them.
        unsafe {
            match count {
                0 => {}
                1..4 => [0, count / 2, count - 1].into_iter().for_each(|at| *to.add(at) = *from.add(at)),
                4..8 => copy_ends::<u32>(from, to, count),
                8..16 => copy_ends::<u64>(from, to, count),
                _ => copy_long(from, to, count),
            }
        }
    }

    /// As `push`, but faster.
    #[inline(always)]
    pub fn push_piece(&mut self, piece: Piece) {
        self.push_with_head(piece, piece.head());
    }

    #[inline(always)]
    pub(crate) fn push_text(&mut self, text: Text) {
        self.push_with_head(text.piece(), text.head());
    }

    #[inline(always)]
    fn push_with_head(&mut self, piece: Piece, head: u64) {
        let (to, last) = (self.advance(piece.count), piece.count.saturating_sub(WORD));
        // SAFETY: both sides have that many bytes, and a word of slack.
        unsafe {
            if piece.count > SHORT {
                return copy_long(piece.bytes, to, piece.count);
            }
            to.add(last).cast::<u64>().write_unaligned(piece.word(last));
            to.cast::<u64>().write_unaligned(head);
        }
    }

    /// Writes text with its ASCII letters in one case.
    #[inline(always)]
    pub fn push_in_case(&mut self, piece: Piece, case: Case) {
        let to = self.advance(piece.count).cast::<u64>();
        for (position, word) in piece.words().enumerate() {
            // SAFETY: the word starts within the room, and there is a word of slack.
            unsafe { to.add(position).write_unaligned(word ^ case.flips(word)) };
        }
    }

    #[inline(always)]
    pub fn push_int(&mut self, number: i64) {
        if number.cast_unsigned() >= WORD_OF_DIGITS {
            return self.push(itoa::Buffer::new().format(number));
        }
        let (word, count) = digits(number.cast_unsigned());
        self.push_head(word, count);
    }

    /// Writes some copies of an ASCII byte.
    #[inline(always)]
    pub fn push_copies(&mut self, byte: u8, count: usize) {
        assert!(byte.is_ascii());
        let to = self.advance(count);
        // SAFETY: there is room for that many bytes, and a word of slack.
        unsafe {
            if count > SHORT {
                return to.write_bytes(byte, count);
            }
            let word = splat(byte) & MASKS[count.min(WORD)];
            to.add(count.saturating_sub(WORD)).cast::<u64>().write_unaligned(word);
            to.cast::<u64>().write_unaligned(word);
        }
    }

    /// Writes a string of at most a word.
    #[inline(always)]
    pub(crate) fn push_head(&mut self, head: u64, count: usize) {
        debug_assert!(count <= WORD);
        // SAFETY: there is a word of slack.
        unsafe { self.advance(count).cast::<u64>().write_unaligned(head) };
    }

    /// Writes as many copies of the text as there is room for.
    #[inline(always)]
    pub fn fill(&mut self, text: Piece) {
        match *text.as_bytes() {
            [byte] => self.push_copies(byte, self.room),
            _ if text.count <= WORD && self.room <= MAX_FILLED_BY_WORDS => {
                while self.room > 0 {
                    assert!(text.count > 0, "empty text fills no room");
                    self.push_head(text.head(), text.count);
                }
            }
            _ => self.fill_by_doubling(&text),
        }
    }

    fn fill_by_doubling(&mut self, text: &str) {
        let (start, room) = (self.cursor, self.room);
        self.push(if room > 0 { text } else { "" });
        while self.room > 0 {
            let count = self.room.min(room - self.room);
            // SAFETY: these bytes have been written, and are whole copies.
            self.push(unsafe { str::from_utf8_unchecked(slice::from_raw_parts(start, count)) });
        }
    }

    #[inline(always)]
    pub(super) fn finish(self) {
        assert!(self.room == 0, "a string's length is measured before it is written");
    }
}

/// # Safety
/// Both sides must have `count` bytes, which is at least sixteen.
#[inline(always)]
unsafe fn copy_long(from: *const u8, to: *mut u8, count: usize) {
    // SAFETY: as the caller promises.
    unsafe {
        if count > 4 * SHORT {
            return ptr::copy_nonoverlapping(from, to, count);
        }
        // Copying some bytes twice costs less than a branch on the count.
        let last = count - SHORT;
        for offset in [0, last.min(SHORT), last.min(2 * SHORT), last] {
            ptr::copy_nonoverlapping(from.add(offset), to.add(offset), SHORT);
        }
    }
}

/// Copies the first and last `T` of `count` bytes, which may overlap.
///
/// # Safety
/// Both sides must have `count` bytes, no fewer than a `T`.
#[inline(always)]
unsafe fn copy_ends<T>(from: *const u8, to: *mut u8, count: usize) {
    for offset in [0, count - size_of::<T>()] {
        // SAFETY: as the caller promises.
        unsafe { to.add(offset).cast::<T>().write_unaligned(from.add(offset).cast::<T>().read_unaligned()) };
    }
}
