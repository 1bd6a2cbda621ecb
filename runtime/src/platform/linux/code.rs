//! Pages for machine code, which are never writable and executable at once.

use std::ffi::c_int;
use std::ops::Range;
use std::{io, ptr};

use super::memory::page_size;
use super::signal::check;
use crate::platform::cpu::{LOOK_AHEAD, flush_instruction_cache};

/// A range of addresses that takes real memory only where code is written.
pub struct CodePages(Range<usize>);

impl CodePages {
    /// Reserves as many whole pages as fit in the size.
    pub fn reserve(size: usize) -> io::Result<Self> {
        let size = size / page_size() * page_size();
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: a new anonymous mapping disturbs nothing.
        let start = unsafe { libc::mmap(ptr::null_mut(), size, libc::PROT_NONE, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        Ok(Self(start as usize..start as usize + size))
    }

    pub fn addresses(&self) -> Range<usize> {
        self.0.clone()
    }

    /// Writes each piece at its address, in order, and lets this thread run it. The [`LOOK_AHEAD`] bytes after each must
    /// be in the range too, and become readable. No code in these pages can run meanwhile, on any thread.
    pub fn write(&mut self, pieces: &[(usize, Vec<u8>)]) -> io::Result<()> {
        let ranges = pieces.iter().map(|(start, bytes)| *start..start + bytes.len() + LOOK_AHEAD);
        let Some(all) = ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)) else { return Ok(()) };
        assert!(self.0.start <= all.start && all.end <= self.0.end, "outside the code");
        let written = self.protect(&all, libc::PROT_READ | libc::PROT_WRITE).map(|()| {
            for (address, bytes) in pieces {
                // SAFETY: the bytes lie within the reservation, and their pages are writable.
                unsafe {
                    ptr::copy_nonoverlapping(bytes.as_ptr(), *address as *mut u8, bytes.len());
                    flush_instruction_cache(*address..address + bytes.len());
                }
            }
        });
        // Even a call that failed may have changed some pages, and the code in them must still run.
        written.and(self.protect(&all, libc::PROT_READ | libc::PROT_EXEC))
    }

    fn protect(&self, range: &Range<usize>, protection: c_int) -> io::Result<()> {
        let start = range.start / page_size() * page_size();
        // SAFETY: the pages are ours.
        check(unsafe { libc::mprotect(start as _, range.end - start, protection) })
    }
}

impl Drop for CodePages {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `reserve` made. Whoever calls code in it answers for its still being there.
        unsafe { libc::munmap(self.0.start as _, self.0.len()) };
    }
}
