//! Searching and splitting text, sixteen bytes at a time.
//!
//! Most searches are over within a few bytes, before a library's would have started. They need no care at the end of the
//! text, since reading past it is safe.

use std::iter;

use memchr::memmem;

use super::{Piece, SHORT};
use crate::platform::cpu::matching_bytes;

const BLOCK: usize = 16;
/// Past this many bytes, wider vectors repay their start.
const NEAR: usize = 128;

impl<'a> Piece<'a> {
    /// A bit for each of the sixteen bytes from an offset that is this byte. Those past the end mean nothing.
    #[inline(always)]
    fn marks(self, offset: usize, byte: u8) -> u32 {
        // SAFETY: a block past the end of a string can be read.
        unsafe { matching_bytes(self.bytes.add(offset.min(self.count)), byte) }
    }

    /// The offset of the first occurrence of the part.
    #[inline(always)]
    pub fn search(self, part: Self) -> Option<usize> {
        match *part.as_bytes() {
            [] => Some(0),
            [byte] => positions(self.count.min(NEAR), |offset| self.marks(offset, byte))
                .next()
                .or_else(|| Some(NEAR + memchr::memchr(byte, self.as_bytes().get(NEAR..)?)?)),
            _ => self.search_from(0, part),
        }
    }

    /// The first occurrence, from an offset on, of a part that is not empty.
    fn search_from(self, start: usize, part: Self) -> Option<usize> {
        let places = (self.count - start + 1).saturating_sub(part.count);
        // Testing each candidate for a long part could take quadratic time.
        let near = if part.count <= SHORT { places.min(NEAR) } else { 0 };
        let (first, last) = (part.as_bytes()[0], part.as_bytes()[part.count - 1]);
        let candidates = |offset| self.marks(start + offset, first) & self.marks(start + offset + part.count - 1, last);
        let found = positions(near, candidates).find(|&offset| self.has_at(start + offset, part)).or_else(|| {
            let far = (near < places).then(|| &self.as_str().as_bytes()[start + near..])?;
            Some(near + memmem::find(far, part.as_bytes())?)
        });
        Some(start + found?)
    }

    /// The offsets of the occurrences of a part that is not empty. They do not overlap.
    #[inline(always)]
    fn occurrences(self, part: Self) -> impl Iterator<Item = usize> {
        let mut start = 0;
        iter::from_fn(move || self.search_from(start, part).inspect(|found| start = found + part.count))
    }

    /// How often a part that is not empty occurs, without overlapping.
    #[inline(always)]
    pub fn count_of(self, part: Self) -> usize {
        match *part.as_bytes() {
            [byte] => self.count_of_byte(byte),
            _ => self.occurrences(part).count(),
        }
    }

    #[inline(always)]
    pub fn count_of_byte(self, byte: u8) -> usize {
        if self.count > NEAR {
            return memchr::memchr_iter(byte, self.as_bytes()).count();
        }
        let (whole, rest) = (self.count / BLOCK, self.count % BLOCK);
        let in_rest = (self.marks(whole * BLOCK, byte) & !(u32::MAX << rest)).count_ones();
        (0..whole).fold(in_rest, |count, block| count + self.marks(block * BLOCK, byte).count_ones()) as usize
    }

    /// The pieces between the occurrences of a separator that is not empty.
    #[inline(always)]
    pub fn pieces_between(self, separator: Self) -> impl Iterator<Item = Self> {
        // SAFETY: whole code points only match whole code points.
        unsafe { self.pieces_before(self.occurrences(separator), separator.count) }
    }

    /// As `pieces_between`, and faster, for a separator that is one ASCII byte.
    #[inline(always)]
    pub fn pieces_between_bytes(self, separator: u8) -> impl Iterator<Item = Self> {
        assert!(separator.is_ascii());
        // SAFETY: such a byte is a whole code point.
        unsafe { self.pieces_before(positions(self.count, move |offset| self.marks(offset, separator)), 1) }
    }

    /// # Safety
    /// The ends must be in order, and each must start `gap` bytes of whole code points that come before the next.
    #[inline(always)]
    unsafe fn pieces_before(self, mut ends: impl Iterator<Item = usize>, gap: usize) -> impl Iterator<Item = Self> {
        let mut start = 0;
        iter::from_fn(
            #[inline(always)]
            move || {
                (start <= self.count).then_some(())?;
                let end = ends.next().unwrap_or(self.count);
                // SAFETY: as the caller promises.
                let piece = unsafe { self.part_unchecked(start..end) };
                start = end + gap;
                Some(piece)
            },
        )
    }

    /// The pieces that LF, CRLF and CR end, and any text after the last of those.
    #[inline(always)]
    pub fn line_pieces(self) -> impl Iterator<Item = Self> {
        let mut ends = positions(self.count, move |offset| self.marks(offset, b'\n') | self.marks(offset, b'\r'));
        let mut start = 0;
        iter::from_fn(move || {
            (start < self.count).then_some(())?;
            let end = ends.find(|&end| end >= start).unwrap_or(self.count);
            // SAFETY: both ends are those of the text, or beside an ASCII byte.
            let line = unsafe { self.part_unchecked(start..end) };
            start = end + 1 + usize::from(self.as_bytes()[end..].starts_with(b"\r\n"));
            Some(line)
        })
    }

    #[inline(always)]
    pub fn code_points(self) -> impl Iterator<Item = Self> {
        let mut start = 0;
        iter::from_fn(move || {
            let width = self.as_bytes().get(start)?.leading_ones().max(1) as usize;
            start += width;
            // SAFETY: the first byte of a code point gives its width.
            Some(unsafe { self.part_unchecked(start - width..start) })
        })
    }

    /// Without Unicode white space at either end.
    #[inline(always)]
    pub fn trimmed(self) -> Self {
        let mut bytes = self.as_str().as_bytes();
        while let [b' ' | b'\t'..=b'\r', rest @ ..] = bytes {
            bytes = rest;
        }
        while let [rest @ .., b' ' | b'\t'..=b'\r'] = bytes {
            bytes = rest;
        }
        let start = bytes.as_ptr() as usize - self.bytes as usize;
        // SAFETY: only ASCII bytes were taken off.
        let rest = unsafe { self.part_unchecked(start..start + bytes.len()) };
        if matches!(bytes, [0x80..=0xff, ..] | [.., 0x80..=0xff]) {
            rest.containing(rest.as_str().trim())
        } else {
            rest
        }
    }
}

/// The offsets below `end` that are marked, given the marks of the block at any offset.
#[inline(always)]
fn positions(end: usize, marks: impl Fn(usize) -> u32) -> impl Iterator<Item = usize> {
    let (mut block, mut pending) = (0, marks(0));
    iter::from_fn(
        #[inline(always)]
        move || {
            while pending == 0 {
                (block + BLOCK < end).then_some(())?;
                block += BLOCK;
                pending = marks(block);
            }
            let offset = block + pending.trailing_zeros() as usize;
            pending &= pending - 1;
            (offset < end).then_some(offset)
        },
    )
}
