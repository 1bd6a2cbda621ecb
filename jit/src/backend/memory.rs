//! Memory for code: one range of addresses, so that every call between functions is a near one.
//!
//! Cranelift's own arena starts a new page for each function, which makes them all compete for the same cache sets. This
//! one packs them, by making the last page writable again for a moment; no code runs while any is being compiled.

use std::ops::Range;
use std::{io, ptr};

use cranelift_jit::{BranchProtection, JITMemoryKind, JITMemoryProvider};
use cranelift_module::{ModuleError, ModuleResult};

const SIZES: [usize; 2] = [1 << 30, 16 << 20];
const PAGE: usize = 4096;
const CACHE_LINE: usize = 64;
/// A stack walk may read a few bytes past the last instruction.
const PADDING: usize = 8;

pub struct CodeMemory {
    addresses: Range<usize>,
    /// What has been written, but is not yet executable.
    fresh: Range<usize>,
}

impl CodeMemory {
    pub fn reserve() -> io::Result<Self> {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        let addresses = SIZES.into_iter().find_map(|size| {
            // SAFETY: a new anonymous mapping disturbs nothing.
            let start = unsafe { libc::mmap(ptr::null_mut(), size, libc::PROT_NONE, flags, -1, 0) };
            (start != libc::MAP_FAILED).then(|| start as usize..start as usize + size)
        });
        let addresses = addresses.ok_or_else(io::Error::last_os_error)?;
        Ok(Self { fresh: addresses.start..addresses.start, addresses })
    }

    pub fn addresses(&self) -> Range<usize> {
        self.addresses.clone()
    }

    fn protect(&self, range: Range<usize>, protection: i32) -> io::Result<()> {
        let start = range.start / PAGE * PAGE;
        // SAFETY: the pages are ours.
        match unsafe { libc::mprotect(start as _, range.end - start, protection) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }
}

impl JITMemoryProvider for CodeMemory {
    fn allocate(&mut self, size: usize, align: u64, _: JITMemoryKind) -> io::Result<*mut u8> {
        let start = self.fresh.end.next_multiple_of(CACHE_LINE.max(align as usize));
        let end = start + size + PADDING;
        if end > self.addresses.end {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.protect(start..end, libc::PROT_READ | libc::PROT_WRITE)?;
        self.fresh.end = end;
        Ok(start as *mut u8)
    }

    /// Dropping does it.
    unsafe fn free_memory(&mut self) {}

    fn finalize(&mut self, _: BranchProtection) -> ModuleResult<()> {
        self.protect(self.fresh.clone(), libc::PROT_READ | libc::PROT_EXEC)
            .map_err(|err| ModuleError::Allocation { err })?;
        self.fresh.start = self.fresh.end;
        Ok(())
    }
}

impl Drop for CodeMemory {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `reserve` made, and its code is called only through the engine that owns it.
        unsafe { libc::munmap(self.addresses.start as _, self.addresses.len()) };
    }
}
