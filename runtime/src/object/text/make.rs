//! Allocates strings: copies, slices, and strings with more appended.

use std::cell::Cell;

use counterpoint_frontend::diagnostic::Code;

use super::{Header, Piece, SHORT, Text, TextWriter, WORD, abi};
use crate::heap::Heap;
use crate::{Failure, Outcome};

/// Where the bytes start, in an object that also holds the header.
const BYTES_OFFSET: usize = abi::HEAD as usize;
/// A slice of at most this many bytes is cheaper to copy than to share.
const MAX_COPIED: usize = 2 * SHORT;
const LONG: usize = abi::LONG as usize;
/// A growing buffer has at least this much to spare, which lasts most lines.
const LEAST_ROOM: usize = 64;
/// A slice keeps alive at most this many times its own length.
const MAX_RETENTION: usize = 8;
/// A copied slice this long is cached, so that taking `text.slice.(i)` for each `i` does not copy each time.
const WORTH_CACHING: usize = 512;

impl Heap {
    /// As `piece_text`. All of a string is that very string, which keeps any room that it has to be appended to.
    #[inline(always)]
    pub(crate) fn part_of(&mut self, whole: Text, piece: Piece) -> Outcome<Text> {
        if piece.count == whole.count() { Ok(whole) } else { self.piece_text(piece) }
    }

    /// A string of a piece of another. It keeps little more than itself alive.
    #[inline(always)]
    pub(crate) fn piece_text(&mut self, piece: Piece) -> Outcome<Text> {
        if piece.count > SHORT {
            return self.long_piece_text(piece);
        } else if let Some(tiny) = Text::tiny(&piece) {
            return Ok(tiny);
        }
        let last = (piece.count - 1) & WORD;
        let object = self.allocate(BYTES_OFFSET + last + WORD, false)?;
        // SAFETY: the object is new, and has room for these words. If there is only one, the head replaces it.
        unsafe {
            let (bytes, head) = ((object as *mut u8).add(BYTES_OFFSET), piece.head());
            bytes.add(last).cast::<u64>().write(piece.bytes.add(last).cast::<u64>().read_unaligned());
            (object as *mut Header).write(Header { bytes, count: piece.count as u32, state: Cell::new(0), head });
            Ok(Text::at(object))
        }
    }

    /// Sharing bytes keeps the whole object around them alive, so a small part of that object is copied instead. A loop
    /// that keeps slicing off the rest thus copies only each time that the rest has shrunk by a constant factor.
    fn long_piece_text(&mut self, piece: Piece) -> Outcome<Text> {
        let bytes = piece.bytes as u64..piece.bytes as u64 + piece.count as u64;
        if piece.count > MAX_COPIED {
            let is_fair_share = |&start: &u64| {
                let object = self.object_around(start);
                object.is_none_or(|object| (object.end - object.start) as usize / MAX_RETENTION <= piece.count)
            };
            let cached = || self.find_copy(bytes.clone()).filter(is_fair_share);
            if let Some(start) = Some(bytes.start).filter(is_fair_share).or_else(cached) {
                return self.text_header(start as *const u8, piece.count, 0, piece.word(0));
            }
        }
        // Only short text spills, so this needs no slack.
        let object = self.allocate(BYTES_OFFSET + piece.count, false)?;
        // SAFETY: the object is new, and of this size.
        let (copy, mut writer) = unsafe { Text::start(object, piece.count) };
        writer.push(&piece);
        if piece.count >= WORTH_CACHING {
            self.cache_copy(bytes, object + BYTES_OFFSET as u64);
        }
        Ok(copy)
    }

    /// A string of exactly `count` bytes, which `fill` writes.
    #[inline(always)]
    pub(crate) fn build_text(&mut self, count: usize, fill: impl FnOnce(&mut TextWriter)) -> Outcome<Text> {
        // SAFETY: the writer is finished.
        let (text, mut writer) = unsafe { self.blank_text(count) }?;
        fill(&mut writer);
        writer.finish();
        Ok(text)
    }

    /// `first`, followed by exactly `added` bytes that `fill` writes.
    #[inline(always)]
    pub(crate) fn append_text(
        &mut self,
        first: Text,
        added: usize,
        fill: impl FnOnce(&mut TextWriter),
    ) -> Outcome<Text> {
        if added == 0 {
            return Ok(first);
        }
        // SAFETY: something is added, and the writer is finished.
        let (text, mut writer) = unsafe { self.extend_text(first, added) }?;
        fill(&mut writer);
        writer.finish();
        Ok(text)
    }

    /// # Safety
    /// All the bytes must be written before the string is used.
    #[inline(always)]
    pub(crate) unsafe fn blank_text(&mut self, count: usize) -> Outcome<(Text, TextWriter)> {
        check_length(count)?;
        let object = self.allocate(BYTES_OFFSET + count + WORD, false)?;
        // SAFETY: the object is new, with room for the bytes and the slack.
        Ok(unsafe { Text::start(object, count) })
    }

    /// # Safety
    /// At least one byte must be added, and all must be written before the string is used.
    #[inline(always)]
    pub(crate) unsafe fn extend_text(&mut self, first: Text, added: usize) -> Outcome<(Text, TextWriter)> {
        let count = first.count().saturating_add(added);
        if first.header().state.get() < 0 {
            let text = self.grow_text(first, count)?;
            // SAFETY: the buffer has this room and its slack, and no other string reaches past `first`.
            return Ok((text, unsafe { TextWriter::new(text.header().bytes.add(first.count()).cast_mut(), added) }));
        }
        // SAFETY: the caller writes the rest.
        let (text, mut writer) = unsafe { self.blank_text(count) }?;
        // Only a string that is appended to twice in a row is likely to be again, so this one has a room of zero.
        text.header().state.set(if first.count() >= LONG { !0 } else { 0 });
        writer.push_text(first);
        Ok((text, writer))
    }

    /// Hands the room of a string on to a longer one, moving to a larger buffer if that is too little.
    fn grow_text(&mut self, first: Text, count: usize) -> Outcome<Text> {
        check_length(count)?;
        let header = first.header();
        let (mut bytes, mut capacity) = (header.bytes, first.count() + !header.state.get() as usize);
        if count > capacity {
            let generous = count + (count / 2).max(LEAST_ROOM);
            (bytes, capacity) = self.growing_buffer(first, generous).or_else(|_| self.growing_buffer(first, count))?;
        }
        // No string may outgrow its count in place.
        let room = i32::try_from(capacity.min(Text::MAX_BYTES) - count).unwrap_or(i32::MAX);
        let text = self.text_header(bytes, count, !room, header.head)?;
        header.state.set(0);
        Ok(text)
    }

    /// A copy of the bytes with at least this capacity before its slack, and the capacity that it has.
    fn growing_buffer(&mut self, start: Text, capacity: usize) -> Outcome<(*const u8, usize)> {
        let size = Self::usable_size(capacity + WORD);
        let bytes = self.allocate(size, false)? as *mut u8;
        // SAFETY: the object is new, and larger than the string.
        unsafe { bytes.copy_from_nonoverlapping(start.header().bytes, start.count()) };
        Ok((bytes, size - WORD))
    }

    #[inline(always)]
    fn text_header(&mut self, bytes: *const u8, count: usize, state: i32, head: u64) -> Outcome<Text> {
        let address = self.allocate(size_of::<Header>(), true)? as *mut Header;
        // SAFETY: the object is new, and of this size.
        unsafe { address.write(Header { bytes, count: count as u32, state: Cell::new(state), head }) };
        Ok(Text(address))
    }
}

#[inline(always)]
fn check_length(count: usize) -> Outcome<()> {
    match count <= Text::MAX_BYTES {
        true => Ok(()),
        false => Err(Failure::new(Code::HeapLimit, "A string cannot be as long as 4 GiB.")),
    }
}
