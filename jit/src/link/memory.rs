//! Memory for code: one range of addresses, so that every call between functions is a near one.
//!
//! Functions are packed, since giving each a page would make them all compete for the same cache sets. So pages that hold
//! code are made writable again for a moment. That is safe because only the thread that runs the code writes it.

use std::io;
use std::ops::Range;

use counterpoint_runtime::platform::cpu::LOOK_AHEAD;
use counterpoint_runtime::platform::{CodePages, address_space_limit};

use crate::assembler::{Assembler, Encode};

const MOST_BYTES: usize = 1 << 29;
/// Under `ulimit`, the range takes only this part of the address space, which the heap and `malloc` need more.
const SHARE_OF_LIMIT: usize = 64;
const CACHE_LINE: usize = 64;

pub struct CodeMemory {
    pages: CodePages,
    used: usize,
    /// What is to be written where.
    pending: Vec<(usize, Vec<u8>)>,
    /// Some code that was given a place could not be written there, so no more may be trusted.
    has_failed: bool,
}

impl CodeMemory {
    pub fn reserve() -> io::Result<Self> {
        let pages = CodePages::reserve(MOST_BYTES.min(Assembler::REACH).min(address_space_limit() / SHARE_OF_LIMIT))?;
        Ok(Self { used: pages.addresses().start, pages, pending: Vec::new(), has_failed: false })
    }

    pub fn addresses(&self) -> Range<usize> {
        self.pages.addresses()
    }

    /// Finds a place for code, which will be there after the next [`commit`](Self::commit).
    pub fn append(&mut self, bytes: Vec<u8>) -> io::Result<Range<usize>> {
        let start = self.used.next_multiple_of(CACHE_LINE);
        let end = start + bytes.len();
        if end + LOOK_AHEAD > self.addresses().end {
            self.has_failed = true;
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.used = end;
        self.pending.push((start, bytes));
        Ok(start..end)
    }

    /// Replaces some of what has been appended, as of the next [`commit`](Self::commit).
    pub fn patch(&mut self, address: usize, bytes: &[u8]) {
        assert!(self.addresses().start <= address && address + bytes.len() <= self.used, "outside the code");
        self.pending.push((address, bytes.to_vec()));
    }

    pub fn commit(&mut self) -> io::Result<()> {
        let pending = std::mem::take(&mut self.pending);
        if self.has_failed {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.pages.write(&pending).inspect_err(|_| self.has_failed = true)
    }
}
