//! Text that lies in a string, and so can be read a word at a time: it is safe to read a little past its end.

use std::cmp::Ordering;
use std::marker::PhantomData;
use std::ops::{Deref, Range};
use std::{slice, str};

use super::{SHORT, WORD};

/// A word with this in each byte.
#[inline(always)]
pub(super) const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; WORD])
}

/// By a count of bytes, the bits of a word that they take up.
pub(super) const MASKS: [u64; WORD + 1] = {
    let (mut masks, mut count) = ([0; WORD + 1], 0);
    while count < WORD {
        masks[count + 1] = masks[count] << 8 | 0xff;
        count += 1;
    }
    masks
};

/// A string, or whole code points of one.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub(super) bytes: *const u8,
    pub(super) count: usize,
    text: PhantomData<&'a str>,
}

/// A case of letters.
#[derive(Clone, Copy)]
pub enum Case {
    Lower,
    Upper,
}

impl Case {
    /// The bits to flip, to put the ASCII letters among eight bytes in this case.
    #[inline(always)]
    pub(super) fn flips(self, word: u64) -> u64 {
        let (first, last) = match self {
            Self::Lower => (b'A', b'Z'),
            Self::Upper => (b'a', b'z'),
        };
        let low = word & splat(0x7f);
        ((low + splat(0x80 - first)) & !(low + splat(0x7f - last)) & !word & splat(0x80)) >> 2
    }
}

impl<'a> Piece<'a> {
    /// # Safety
    /// The bytes must be whole code points of a string that lives for `'a`.
    #[inline(always)]
    pub(crate) unsafe fn new(bytes: *const u8, count: usize) -> Self {
        Self { bytes, count, text: PhantomData }
    }

    #[inline(always)]
    pub fn as_str(self) -> &'a str {
        // SAFETY: strings are made of whole `str`s, and never change.
        unsafe { str::from_utf8_unchecked(slice::from_raw_parts(self.bytes, self.count)) }
    }

    /// `None` if the range is out of bounds, or splits a code point.
    #[inline(always)]
    pub fn part(self, range: Range<usize>) -> Option<Self> {
        // SAFETY: `get` has checked the range.
        self.as_str().get(range.clone()).map(|_| unsafe { self.part_unchecked(range) })
    }

    /// # Safety
    /// The range must be of whole code points of this.
    #[inline(always)]
    pub(super) unsafe fn part_unchecked(self, range: Range<usize>) -> Self {
        // SAFETY: as the caller promises.
        unsafe { Self::new(self.bytes.add(range.start), range.end - range.start) }
    }

    /// The same text as a piece. It must lie within this one.
    #[inline(always)]
    pub(crate) fn containing(self, part: &str) -> Self {
        let start = (part.as_ptr() as usize).wrapping_sub(self.bytes as usize);
        assert!(start <= self.count && part.len() <= self.count - start);
        // SAFETY: it is a `str`, and in bounds.
        unsafe { self.part_unchecked(start..start + part.len()) }
    }

    /// The eight bytes from an offset, or from the end if that is sooner. Any that are past the end hold anything.
    #[inline(always)]
    pub(super) fn word(self, offset: usize) -> u64 {
        // SAFETY: a word past the end of a string can be read.
        unsafe { self.bytes.add(offset.min(self.count)).cast::<u64>().read_unaligned() }
    }

    /// As `word`, with zeros past the end.
    #[inline(always)]
    pub(super) fn padded_word(self, offset: usize) -> u64 {
        self.word(offset) & MASKS[self.count.saturating_sub(offset).min(WORD)]
    }

    #[inline(always)]
    pub(super) fn head(self) -> u64 {
        self.padded_word(0)
    }

    /// The last eight bytes, or zero if the head has them all.
    #[inline(always)]
    pub(super) fn tail(self) -> u64 {
        self.word(self.count.saturating_sub(WORD)) & u64::from(self.count > WORD).wrapping_neg()
    }

    /// All the bytes, the last word padded with zeros.
    #[inline(always)]
    pub(super) fn words(self) -> impl Iterator<Item = u64> {
        (0..self.count.div_ceil(WORD)).map(move |position| self.padded_word(position * WORD))
    }

    #[inline(always)]
    pub(crate) fn equals(self, other: Self) -> bool {
        self.count == other.count && self.head() == other.head() && self.ends_equal(other)
    }

    /// Whether two pieces with the same count and head are equal.
    #[inline(always)]
    pub(crate) fn ends_equal(self, other: Self) -> bool {
        let middles_equal = || match self.count {
            ..=32 => [WORD, self.count - SHORT].into_iter().all(|offset| self.word(offset) == other.word(offset)),
            _ => self.bytes == other.bytes || self.as_str() == other.as_str(),
        };
        self.tail() == other.tail() && (self.count <= SHORT || middles_equal())
    }

    /// The order of two pieces with the same head.
    #[inline(always)]
    pub(crate) fn compare_ends(self, other: Self) -> Ordering {
        let [a, b] = [self, other].map(|piece| piece.padded_word(WORD).swap_bytes());
        a.cmp(&b).then_with(|| match self.count.min(other.count) {
            ..=SHORT => self.count.cmp(&other.count),
            _ => self.as_str().cmp(other.as_str()),
        })
    }

    #[inline(always)]
    pub fn has_prefix(self, prefix: Self) -> bool {
        prefix.count <= self.count && prefix.equals(Self { count: prefix.count, ..self })
    }

    #[inline(always)]
    pub fn has_suffix(self, suffix: Self) -> bool {
        suffix.count <= self.count && self.has_at(self.count - suffix.count, suffix)
    }

    /// Whether the part, which must fit, is at this offset.
    #[inline(always)]
    pub(super) fn has_at(self, offset: usize, part: Self) -> bool {
        debug_assert!(offset + part.count <= self.count);
        part.equals(Self { bytes: self.bytes.wrapping_add(offset), ..part })
    }

    /// Whether putting it in this case changes it, or `None` if it is not all ASCII.
    #[inline(always)]
    pub fn changes_in(self, case: Case) -> Option<bool> {
        let (mut all, mut flips) = (0, 0);
        for word in self.words() {
            (all, flips) = (all | word, flips | case.flips(word));
        }
        (all & splat(0x80) == 0).then_some(flips != 0)
    }
}

impl Deref for Piece<'_> {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        self.as_str()
    }
}
