//! Strings.
//!
//! A string is a header that points to its bytes, laid out as [`abi::text`] says. They start at the header's last word,
//! in the same pointer-free object; or lie in the string that it is a slice of; or start a *growing buffer*: one with room
//! to spare, shared by strings that are each a prefix of the next. The longest of those owns the room, and appending to it
//! writes in place, which makes building a string in a loop linear.

mod digits;
mod hash;
mod make;
mod piece;
mod search;
#[cfg(test)]
mod tests;
mod writer;

use std::cell::Cell;
use std::cmp::Ordering;
use std::mem::offset_of;
use std::ops::Range;

use counterpoint_ir::abi::text as abi;
pub(crate) use digits::{decimal_length, packed_digits};
pub use piece::{Case, Piece};
pub use writer::TextWriter;

const WORD: usize = abi::WORD as usize;
const SHORT: usize = abi::SHORT as usize;
const OVERREAD: usize = abi::OVERREAD as usize;
const ASCII_COUNT: usize = 128;

#[repr(C)]
struct Header {
    bytes: *const u8,
    count: u32,
    state: Cell<i32>,
    head: u64,
}

const _: () = assert!(offset_of!(Header, bytes) == abi::BYTES as usize);
const _: () = assert!(offset_of!(Header, count) == abi::COUNT as usize);
const _: () = assert!(offset_of!(Header, state) == abi::STATE as usize);
const _: () = assert!(offset_of!(Header, head) == abi::HEAD as usize);
const _: () = assert!(size_of::<Header>() == abi::SIZE as usize);

/// The strings of one byte, and then the empty one.
struct TinyStrings([Header; ASCII_COUNT + 1]);

// SAFETY: only the state of a header ever changes, and only that of a longer string.
unsafe impl Sync for TinyStrings {}

/// The ASCII characters, with what may be read on either side of them.
static ASCII: [u8; SHORT + ASCII_COUNT + OVERREAD] = {
    let (mut bytes, mut byte) = ([0; _], 0);
    while byte < ASCII_COUNT {
        bytes[SHORT + byte] = byte as u8;
        byte += 1;
    }
    bytes
};

static TINY: TinyStrings = {
    let mut headers =
        [const { Header { bytes: ASCII.as_ptr().wrapping_add(SHORT), count: 0, state: Cell::new(0), head: 0 } }; _];
    let mut byte = 0;
    while byte < ASCII_COUNT {
        let bytes = ASCII.as_ptr().wrapping_add(SHORT + byte);
        headers[byte] = Header { bytes, count: 1, state: Cell::new(0), head: byte as u64 };
        byte += 1;
    }
    TinyStrings(headers)
};

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Text(*const Header);

impl Text {
    pub const MAX_BYTES: usize = u32::MAX as usize;

    /// # Safety
    /// The address must be that of a live string.
    #[inline(always)]
    pub unsafe fn at(address: u64) -> Self {
        Self(address as *const Header)
    }

    /// The static string of this text, if it has at most one byte.
    #[inline(always)]
    pub fn tiny(text: &str) -> Option<Self> {
        match *text.as_bytes() {
            [] => Some(Self::empty()),
            [byte] => Some(Self(&TINY.0[usize::from(byte & 0x7f)])),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn empty() -> Self {
        Self(&TINY.0[ASCII_COUNT])
    }

    /// Where the headers of the static strings of at most one byte lie, and where their bytes do.
    pub fn tiny_extents() -> [Range<u64>; 2] {
        let extent = |start: *const u8, size: usize| start as u64..(start as usize + size) as u64;
        [extent(TINY.0.as_ptr().cast(), size_of_val(&TINY)), extent(ASCII.as_ptr(), ASCII.len())]
    }

    /// The room that [`Text::place`] needs: for the header, the bytes and the slack.
    pub fn words_outside_heap(text: &str) -> usize {
        (abi::HEAD as usize + text.len() + OVERREAD).div_ceil(WORD)
    }

    /// Makes a string outside the heap.
    ///
    /// # Safety
    /// The address must be that of enough unused words, which are zero and outlive the string.
    pub unsafe fn place(address: u64, text: &str) -> Self {
        // SAFETY: as the caller promises.
        let (string, mut writer) = unsafe { Self::start(address, text.len()) };
        writer.push(text);
        string
    }

    /// A string that starts at the first of the words, and lasts as long as they do.
    #[cfg(test)]
    pub fn outside_heap(text: &str) -> Vec<u64> {
        let mut words = vec![0; Self::words_outside_heap(text)];
        // SAFETY: the words are enough, and zero.
        unsafe { Self::place(words.as_mut_ptr() as u64, text) };
        words
    }

    /// Makes a string whose bytes are in the same object, and gives what is to write them.
    ///
    /// # Safety
    /// The object must be new, with room for that many bytes from the head on, and for whatever the writer spills.
    #[inline(always)]
    unsafe fn start(object: u64, count: usize) -> (Self, TextWriter) {
        let (header, bytes) = (object as *mut Header, (object + u64::from(abi::HEAD)) as *mut u8);
        // SAFETY: as the caller promises.
        unsafe {
            header.write(Header { bytes, count: count as u32, state: Cell::new(0), head: 0 });
            (Self(header), TextWriter::new(bytes, count))
        }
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

    #[inline(always)]
    pub fn count(self) -> usize {
        self.header().count as usize
    }

    /// The first eight bytes, lowest first, with zeros for any that it lacks.
    #[inline(always)]
    pub fn head(self) -> u64 {
        self.header().head
    }

    /// The result keeps the bytes alive just as a handle does.
    #[inline(always)]
    pub fn piece<'a>(self) -> Piece<'a> {
        // SAFETY: these are all the bytes of a string.
        unsafe { Piece::new(self.header().bytes, self.count()) }
    }

    /// The result keeps the bytes alive just as a handle does.
    #[inline(always)]
    pub fn as_str<'a>(self) -> &'a str {
        self.piece().as_str()
    }

    #[inline(always)]
    pub fn equals(self, other: Self) -> bool {
        (self.head() == other.head()) & (self.count() == other.count()) && self.piece().ends_equal(other.piece())
    }

    /// By their bytes.
    #[inline(always)]
    pub fn compare(self, other: Self) -> Ordering {
        self.head().swap_bytes().cmp(&other.head().swap_bytes()).then_with(|| self.piece().compare_ends(other.piece()))
    }

    /// The eight bytes from an offset, padded with zeros, as a word that orders as they do.
    #[inline(always)]
    pub fn ordered_word(self, offset: usize) -> u64 {
        self.piece().padded_word(offset).swap_bytes()
    }

    /// It differs from run to run, and all its bits are good.
    #[inline(always)]
    pub fn hash(self) -> u64 {
        if self.count() <= SHORT {
            return hash::of_short(self.head(), self.piece());
        }
        hash::spread(self.kept_hash())
    }

    /// The hash that a string of at least [`SHORT`] bytes keeps as its state.
    #[inline(always)]
    pub fn kept_hash(self) -> u64 {
        debug_assert!(self.count() >= SHORT);
        // A hash takes the place of any room. The copy that the next append must then make costs no more than hashing did.
        let state = &self.header().state;
        if state.get() <= 0 {
            state.set(hash::digest(self.piece()));
        }
        state.get() as u64
    }
}
