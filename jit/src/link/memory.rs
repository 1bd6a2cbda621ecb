//! Memory for code: one range of addresses, so that every call between functions is a near one.
//!
//! Functions are packed, since giving each a page would make them all compete for the same cache sets. So pages that hold
//! code are made writable again for a moment. That is safe because only the thread that runs the code writes it.

use std::ops::Range;
use std::{io, ptr};

use counterpoint_runtime::heap::address_space_limit;

const MOST_BYTES: usize = 1 << 29;
/// Under `ulimit`, the range takes only this part of the address space, which the heap and `malloc` need more.
const SHARE_OF_LIMIT: usize = 64;
const PAGE: usize = 4096;
const CACHE_LINE: usize = 64;
/// A stack walk may read a few bytes past the last instruction.
const PADDING: usize = 8;

pub struct CodeMemory {
    addresses: Range<usize>,
    used: usize,
    /// What is to be written where.
    pending: Vec<(usize, Vec<u8>)>,
    /// Some code that was given a place could not be written there, so no more may be trusted.
    has_failed: bool,
}

impl CodeMemory {
    pub fn reserve() -> io::Result<Self> {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        let size = MOST_BYTES.min(address_space_limit() / SHARE_OF_LIMIT) / PAGE * PAGE;
        // SAFETY: a new anonymous mapping disturbs nothing.
        let start = unsafe { libc::mmap(ptr::null_mut(), size, libc::PROT_NONE, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        let start = start as usize;
        Ok(Self { used: start, addresses: start..start + size, pending: Vec::new(), has_failed: false })
    }

    pub fn addresses(&self) -> Range<usize> {
        self.addresses.clone()
    }

    /// Finds a place for code, which will be there after the next [`commit`](Self::commit).
    pub fn append(&mut self, bytes: Vec<u8>) -> io::Result<Range<usize>> {
        let start = self.used.next_multiple_of(CACHE_LINE);
        let end = start + bytes.len();
        if end + PADDING > self.addresses.end {
            self.has_failed = true;
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.used = end;
        self.pending.push((start, bytes));
        Ok(start..end)
    }

    /// Replaces some of what has been appended, as of the next [`commit`](Self::commit).
    pub fn patch(&mut self, address: usize, bytes: &[u8]) {
        assert!(self.addresses.start <= address && address + bytes.len() <= self.used, "outside the code");
        self.pending.push((address, bytes.to_vec()));
    }

    pub fn commit(&mut self) -> io::Result<()> {
        let pending = std::mem::take(&mut self.pending);
        if self.has_failed {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        let ranges = pending.iter().map(|(start, bytes)| *start..start + bytes.len() + PADDING);
        let Some(all) = ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)) else { return Ok(()) };
        let written = self.protect(&all, libc::PROT_READ | libc::PROT_WRITE).map(|()| {
            for (address, bytes) in pending {
                // SAFETY: the bytes lie within the reservation, and their pages are writable.
                unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), address as *mut u8, bytes.len()) };
            }
        });
        // Even a call that failed may have changed some pages, and the code in them must still run.
        let outcome = written.and(self.protect(&all, libc::PROT_READ | libc::PROT_EXEC));
        self.has_failed = outcome.is_err();
        outcome
    }

    fn protect(&self, range: &Range<usize>, protection: i32) -> io::Result<()> {
        let start = range.start / PAGE * PAGE;
        // SAFETY: the pages are ours.
        match unsafe { libc::mprotect(start as _, range.end - start, protection) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }
}

impl Drop for CodeMemory {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `reserve` made, and its code is called only through the engine that owns it.
        unsafe { libc::munmap(self.addresses.start as _, self.addresses.len()) };
    }
}
