//! Searching and splitting text, 64 bytes at a time.
//!
//! Most searches are over within a few bytes, before a library's would have started. They need no care at the end of the
//! text, since reading past it is safe. A whole line is usually one block, so its length is no branch to mispredict.

use std::iter;

use memchr::memmem;

use super::{OVERREAD, Piece, SHORT};
use crate::platform::cpu::{bytes_below, matching_bytes};

const VECTOR: usize = 16;
const BLOCK: usize = u64::BITS as usize;
/// Past this many bytes, wider vectors repay their start.
const NEAR: usize = 256;
const DELETE: u8 = 0x7f;

/// The bytes that a search stops at.
#[derive(Clone, Copy)]
enum Wanted {
    Byte(u8),
    LineEnd,
    /// Those that are not ASCII, and those before this one.
    UnlessFrom(u8),
}

impl<'a> Piece<'a> {
    /// A bit for each wanted byte in the block at an offset. Those past the end mean nothing.
    #[inline(always)]
    fn marks(self, offset: usize, wanted: Wanted) -> u64 {
        const { assert!(BLOCK / 2 <= OVERREAD) };
        let mut marks = 0;
        for half in [0, BLOCK / 2] {
            for vector in [0, VECTOR] {
                // SAFETY: as asserted, half a block past the end of a string can be read.
                let found = unsafe {
                    let bytes = self.bytes.add((offset + half).min(self.count) + vector);
                    match wanted {
                        Wanted::Byte(byte) => matching_bytes(bytes, byte),
                        Wanted::LineEnd => matching_bytes(bytes, b'\n') | matching_bytes(bytes, b'\r'),
                        Wanted::UnlessFrom(least) => bytes_below(bytes, least.cast_signed()),
                    }
                };
                marks |= u64::from(found) << (half + vector);
            }
        }
        marks
    }

    /// The offsets of the wanted bytes.
    #[inline(always)]
    fn offsets_of(self, wanted: Wanted) -> impl Iterator<Item = usize> {
        positions(
            self.count,
            #[inline(always)]
            move |offset| self.marks(offset, wanted),
        )
    }

    /// The offset of the first occurrence of the part.
    #[inline(always)]
    pub fn search(self, part: Self) -> Option<usize> {
        match *part.as_bytes() {
            [] => Some(0),
            [byte] => match self.marks(0, Wanted::Byte(byte)) {
                0 if self.count > BLOCK => self.search_past_first_block(byte),
                marks => Some(marks.trailing_zeros() as usize).filter(|&offset| offset < self.count),
            },
            _ => self.search_from(0, part),
        }
    }

    #[inline(never)]
    fn search_past_first_block(self, byte: u8) -> Option<usize> {
        Some(BLOCK + memchr::memchr(byte, &self.as_bytes()[BLOCK..])?)
    }

    /// The distances from `start`, below `places`, at which the text has the first and the last byte of a part.
    #[inline(always)]
    fn candidates(self, start: usize, places: usize, part: Self) -> impl Iterator<Item = usize> {
        let (first, last) = (Wanted::Byte(part.as_bytes()[0]), Wanted::Byte(part.as_bytes()[part.count - 1]));
        positions(
            places,
            #[inline(always)]
            move |offset| self.marks(start + offset, first) & self.marks(start + offset + part.count - 1, last),
        )
    }

    /// The first occurrence, from an offset on, of a part that is not empty.
    fn search_from(self, start: usize, part: Self) -> Option<usize> {
        let places = (self.count - start + 1).saturating_sub(part.count);
        // Testing each candidate for a long part could take quadratic time.
        let near = if part.count <= SHORT { places.min(NEAR) } else { 0 };
        for distance in self.candidates(start, near, part) {
            if self.has_at(start + distance, part) {
                return Some(start + distance);
            }
        }
        let far = (near < places).then(|| &self.as_str().as_bytes()[start + near..])?;
        Some(start + near + memmem::find(far, part.as_bytes())?)
    }

    /// The offsets of the occurrences of a part that is not empty. They do not overlap.
    #[inline(always)]
    fn occurrences(self, part: Self) -> impl Iterator<Item = usize> {
        let (mut start, mut candidates) = (0, self.candidates(0, (self.count + 1).saturating_sub(part.count), part));
        iter::from_fn(
            #[inline(always)]
            move || {
                let found = match part.count {
                    ..=SHORT => loop {
                        let offset = candidates.next()?;
                        // The ends of a candidate are all of a part of two bytes.
                        if offset >= start && (part.count <= 2 || self.has_at(offset, part)) {
                            break offset;
                        }
                    },
                    _ => self.search_from(start, part)?,
                };
                start = found + part.count;
                Some(found)
            },
        )
    }

    /// How often a part that is not empty occurs, without overlapping.
    #[inline(always)]
    pub fn count_of(self, part: Self) -> usize {
        match *part.as_bytes() {
            [byte] => self.count_of_byte(byte),
            _ => self.count_of_longer(part),
        }
    }

    fn count_of_longer(self, part: Self) -> usize {
        let mut count = 0;
        // A call of `count` would not be inlined, and would keep the search's state in memory.
        for _ in self.occurrences(part) {
            count += 1;
        }
        count
    }

    #[inline(always)]
    pub fn count_of_byte(self, byte: u8) -> usize {
        if self.count > NEAR {
            return memchr::memchr_iter(byte, self.as_bytes()).count();
        }
        let (mut offset, mut count) = (0, 0);
        while offset < self.count {
            count += (self.marks(offset, Wanted::Byte(byte)) & bits_below(self.count - offset)).count_ones() as usize;
            offset += BLOCK;
        }
        count
    }

    /// How much room a list of the pieces between such bytes should start with. Short text seldom has more pieces than any
    /// list has room for, so they are not counted.
    #[inline(always)]
    pub fn room_for_pieces(self, separator: u8) -> usize {
        if self.count <= SHORT { 0 } else { self.count_of_byte(separator) + 1 }
    }

    /// Whether every character is ASCII, and takes one column.
    #[inline(always)]
    pub fn is_printable_ascii(self) -> bool {
        let others = |offset| self.marks(offset, Wanted::UnlessFrom(b' ')) | self.marks(offset, Wanted::Byte(DELETE));
        positions(self.count, others).next().is_none()
    }

    /// The pieces between runs of Unicode white space. None is empty.
    #[inline(always)]
    pub fn word_pieces(self) -> impl Iterator<Item = Self> {
        let (mut start, mut stops) = (0, self.offsets_of(Wanted::UnlessFrom(b'!')));
        iter::from_fn(
            #[inline(always)]
            move || {
                while start < self.count {
                    let end = stops.next().unwrap_or(self.count);
                    let gap = match self.as_bytes().get(end) {
                        None | Some(b' ') => 1,
                        Some(_) => self.white_space_at(end),
                    };
                    if gap > 0 {
                        let word = std::mem::replace(&mut start, end + gap)..end;
                        if !word.is_empty() {
                            // SAFETY: both ends are those of the text, or of a character of white space.
                            return Some(unsafe { self.part_unchecked(word) });
                        }
                    }
                }
                None
            },
        )
    }

    /// The count of the character of white space that starts at an offset, or zero if none does.
    #[inline]
    fn white_space_at(self, offset: usize) -> usize {
        let character = self.as_str().get(offset..).and_then(|rest| rest.chars().next());
        character.filter(|character| character.is_whitespace()).map_or(0, char::len_utf8)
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
        unsafe { self.pieces_before(self.offsets_of(Wanted::Byte(separator)), 1) }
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
        let mut ends = self.offsets_of(Wanted::LineEnd);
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
        if matches!(bytes, [0x80..=0xff, ..] | [.., 0x80..=0xff]) { rest.trimmed_by_unicode() } else { rest }
    }

    #[inline(never)]
    fn trimmed_by_unicode(self) -> Self {
        self.containing(self.as_str().trim())
    }
}

/// The lowest `count` bits, or all of them.
#[inline(always)]
fn bits_below(count: usize) -> u64 {
    !u64::MAX.unbounded_shl(count.min(BLOCK) as u32)
}

/// The offsets below `end` that are marked, given the marks of the block at any offset.
#[inline(always)]
fn positions(end: usize, marks: impl Fn(usize) -> u64) -> impl Iterator<Item = usize> {
    let (mut block, mut pending) = (0, marks(0) & bits_below(end));
    iter::from_fn(
        #[inline(always)]
        move || {
            while pending == 0 {
                (block + BLOCK < end).then_some(())?;
                block += BLOCK;
                pending = marks(block) & bits_below(end - block);
            }
            let offset = block + pending.trailing_zeros() as usize;
            pending &= pending - 1;
            Some(offset)
        },
    )
}
