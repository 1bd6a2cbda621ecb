//! Strings.
//!
//! A string is a header that points to its bytes. They follow it in the same pointer-free object, or lie in the string
//! that it is a slice of, or start a *growing buffer*: one with room to spare, shared by strings that are each a prefix of
//! the next. Appending to the longest of those writes in place, which makes building a string in a loop linear.

use std::cell::Cell;
use std::hash::Hasher;
use std::mem::offset_of;
use std::{slice, str};

use counterpoint_frontend::diagnostic::Code;
use counterpoint_ir::abi;
use rustc_hash::FxHasher;

use super::bytes::{TextWriter, same_bytes};
use crate::heap::Heap;
use crate::{Failure, Outcome};

/// Set beside the hash of a string whose bytes start a growing buffer.
const GROWING: u32 = 1 << 31;
/// A string this long is worth appending to in place.
const LONG: usize = 128;
/// A slice keeps alive at most this many times its own length.
const MAX_RETENTION: usize = 8;
/// A copied slice this long is cached, so that taking `text.slice.(i)` for each `i` does not copy each time.
const WORTH_CACHING: usize = 512;

#[repr(C)]
pub struct Header {
    bytes: *const u8,
    count: u32,
    /// [`GROWING`], and a hash that is zero until it is needed.
    state: Cell<u32>,
}

const _: () = assert!(offset_of!(Header, bytes) == abi::text::BYTES as usize);
const _: () = assert!(size_of::<Header>() == abi::text::SIZE as usize);
const _: () = assert!(offset_of!(Header, count) == abi::text::COUNT as usize);

/// Comes just before the bytes of a growing buffer.
#[repr(C)]
struct Growth {
    /// The length of the string that may append here; `None` once that has moved to a larger buffer.
    filled: Cell<Option<u32>>,
    capacity: usize,
}

impl Header {
    pub(super) fn new(bytes: *const u8, count: usize) -> Self {
        Self { bytes, count: count as u32, state: Cell::new(0) }
    }
}

#[derive(Clone, Copy)]
pub struct Text(*const Header);

impl Text {
    pub const MAX_BYTES: usize = u32::MAX as usize;

    /// # Safety
    /// The address must be that of a live string.
    #[inline(always)]
    pub unsafe fn at(address: u64) -> Self {
        Self(address as *const Header)
    }

    #[inline(always)]
    pub fn address(self) -> u64 {
        self.0 as u64
    }

    #[inline(always)]
    fn header<'a>(self) -> &'a Header {
        // SAFETY: the string is alive.
        unsafe { &*self.0 }
    }

    /// The result keeps the bytes alive just as a handle does.
    #[inline(always)]
    pub fn as_str<'a>(self) -> &'a str {
        let header = self.header();
        // SAFETY: strings are made of whole `str`s, and never change.
        unsafe { str::from_utf8_unchecked(slice::from_raw_parts(header.bytes, header.count as usize)) }
    }

    #[inline(always)]
    pub fn equals(self, other: Self) -> bool {
        self.0 == other.0 || same_bytes(self.as_str().as_bytes(), other.as_str().as_bytes())
    }

    #[inline(always)]
    pub fn hash(self) -> u64 {
        match self.header().state.get() & !GROWING {
            0 => self.compute_hash(),
            known => known.into(),
        }
    }

    fn compute_hash(self) -> u64 {
        let mut hasher = FxHasher::default();
        hasher.write(self.as_str().as_bytes());
        let hash = (hasher.finish() as u32 & !GROWING).max(1);
        self.header().state.update(|state| state | hash);
        hash.into()
    }

    /// The buffer that this string may append to.
    fn growth<'a>(self) -> Option<&'a Growth> {
        let header = self.header();
        // SAFETY: the flag says what comes before the bytes.
        let growth = (header.state.get() & GROWING != 0).then(|| unsafe { &*header.bytes.cast::<Growth>().sub(1) })?;
        (growth.filled.get() == Some(header.count)).then_some(growth)
    }
}

impl Heap {
    /// A string of some text that lies within another string.
    ///
    /// Sharing bytes keeps the whole object around them alive, so a small part of that object is copied instead. A loop
    /// that keeps slicing off the rest thus copies only each time that the rest has shrunk by a constant factor.
    #[inline]
    pub(crate) fn slice_text(&mut self, part: &str) -> Outcome<Text> {
        let bytes = part.as_ptr() as u64..part.as_ptr() as u64 + part.len() as u64;
        let is_fair_share = |&start: &u64| {
            let object = self.object_around(start);
            object.is_none_or(|object| (object.end - object.start) as usize / MAX_RETENTION <= part.len())
        };
        let cached = || self.find_copy(bytes.clone()).filter(is_fair_share);
        if let Some(start) = Some(bytes.start).filter(is_fair_share).or_else(cached) {
            return self.text_header(Header::new(start as *const u8, part.len()));
        }
        let copy = self.build_text(part.len(), |writer| writer.push(part))?;
        if part.len() >= WORTH_CACHING {
            self.cache_copy(bytes, copy.as_str().as_ptr() as u64);
        }
        Ok(copy)
    }

    /// A string of exactly `count` bytes, which `fill` writes.
    #[inline(always)]
    pub(crate) fn build_text(&mut self, count: usize, fill: impl FnOnce(&mut TextWriter)) -> Outcome<Text> {
        check_length(count)?;
        let header = self.allocate(size_of::<Header>() + count, false)? as *mut Header;
        // SAFETY: the object is new, with room for the header and the bytes.
        let mut writer = unsafe {
            let bytes = header.add(1).cast::<u8>();
            header.write(Header::new(bytes, count));
            TextWriter::new(bytes, count)
        };
        fill(&mut writer);
        writer.finish();
        Ok(Text(header))
    }

    /// `first`, followed by exactly `added` bytes that `fill` writes.
    #[inline(always)]
    pub(crate) fn append_text(
        &mut self,
        first: Text,
        added: usize,
        fill: impl FnOnce(&mut TextWriter),
    ) -> Outcome<Text> {
        let start = first.as_str();
        if start.len() < LONG {
            return self.build_text(start.len() + added, |writer| {
                writer.push(start);
                fill(writer);
            });
        }
        let (text, mut writer) = self.extend_text(first, added)?;
        fill(&mut writer);
        writer.finish();
        Ok(text)
    }

    fn extend_text(&mut self, first: Text, added: usize) -> Outcome<(Text, TextWriter)> {
        let start = first.as_str();
        let count = start.len() + added;
        check_length(count)?;
        let bytes = match first.growth() {
            Some(growth) if count <= growth.capacity => start.as_ptr().cast_mut(),
            // Only a string that is appended to twice in a row is likely to be again.
            Some(growth) => {
                growth.filled.set(None);
                self.growing_buffer(start, count + count / 2).or_else(|_| self.growing_buffer(start, count))?
            }
            None => self.growing_buffer(start, count)?,
        };
        let text = self.text_header(Header { bytes, count: count as u32, state: Cell::new(GROWING) })?;
        // SAFETY: the bytes are those of a growing buffer, and no string reaches past `start`.
        unsafe {
            (*bytes.cast::<Growth>().sub(1)).filled.set(Some(count as u32));
            Ok((text, TextWriter::new(bytes.add(start.len()), added)))
        }
    }

    fn growing_buffer(&mut self, start: &str, capacity: usize) -> Outcome<*mut u8> {
        let size = Heap::usable_size(size_of::<Growth>() + capacity);
        let growth = self.allocate(size, false)? as *mut Growth;
        // SAFETY: the object is new, and has room for `start` after its header.
        unsafe {
            growth.write(Growth { filled: Cell::new(None), capacity: size - size_of::<Growth>() });
            let bytes = growth.add(1).cast::<u8>();
            bytes.copy_from_nonoverlapping(start.as_ptr(), start.len());
            Ok(bytes)
        }
    }

    #[inline]
    fn text_header(&mut self, header: Header) -> Outcome<Text> {
        let address = self.allocate(size_of::<Header>(), true)? as *mut Header;
        // SAFETY: the object is new, and of this size.
        unsafe { address.write(header) };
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
