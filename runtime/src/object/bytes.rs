//! Copying and comparing bytes. Most strings are so short that calling the C library would cost more than the work.

use std::{ptr, slice};

/// Fills the bytes of a new string, front to back.
pub struct TextWriter {
    cursor: *mut u8,
    room: usize,
}

impl TextWriter {
    /// # Safety
    /// `room` bytes must be writable at `start`, and must not overlap any text that is pushed.
    pub(super) unsafe fn new(start: *mut u8, room: usize) -> Self {
        Self { cursor: start, room }
    }

    #[inline(always)]
    pub fn push(&mut self, text: &str) {
        let (from, to, count) = (text.as_ptr(), self.cursor, text.len());
        self.room = self.room.checked_sub(count).expect("a string's length is measured before it is written");
        // SAFETY: both sides have `count` bytes, and each arm stays within them.
        unsafe {
            match count {
                0 => {}
                1..4 => [0, count / 2, count - 1].into_iter().for_each(|at| *to.add(at) = *from.add(at)),
                4..8 => copy_ends::<u32>(from, to, count),
                8..16 => copy_ends::<u64>(from, to, count),
                16..=32 => copy_ends::<u128>(from, to, count),
                _ => ptr::copy_nonoverlapping(from, to, count),
            }
            self.cursor = to.add(count);
        }
    }

    /// Writes as many copies of the text as there is room for.
    pub fn fill(&mut self, text: &str) {
        let start = self.cursor;
        self.push(if self.room > 0 { text } else { "" });
        while self.room > 0 {
            let count = self.room.min(self.cursor as usize - start as usize);
            // SAFETY: these bytes have been written, and are whole copies.
            self.push(unsafe { str::from_utf8_unchecked(slice::from_raw_parts(start, count)) });
        }
    }

    pub(super) fn finish(self) {
        assert!(self.room == 0, "a string's length is measured before it is written");
    }
}

#[inline(always)]
pub fn same_bytes(a: &[u8], b: &[u8]) -> bool {
    let count = a.len();
    // SAFETY: both sides have `count` bytes, which is at least the size that is read.
    count == b.len()
        && unsafe {
            match count {
                0 => true,
                1..4 => (a[0], a[count / 2], a[count - 1]) == (b[0], b[count / 2], b[count - 1]),
                4..8 => ends::<u32>(a.as_ptr(), count) == ends(b.as_ptr(), count),
                8..=16 => ends::<u64>(a.as_ptr(), count) == ends(b.as_ptr(), count),
                _ => a == b,
            }
        }
}

/// The first and last `T` of `count` bytes, which may overlap.
#[inline(always)]
unsafe fn ends<T>(start: *const u8, count: usize) -> (T, T) {
    // SAFETY: the caller has `count` bytes, no fewer than a `T`.
    unsafe { (start.cast::<T>().read_unaligned(), start.add(count - size_of::<T>()).cast::<T>().read_unaligned()) }
}

#[inline(always)]
unsafe fn copy_ends<T>(from: *const u8, to: *mut u8, count: usize) {
    // SAFETY: as for `ends`, on both sides.
    unsafe {
        let (first, last) = ends::<T>(from, count);
        to.cast::<T>().write_unaligned(first);
        to.add(count - size_of::<T>()).cast::<T>().write_unaligned(last);
    }
}
