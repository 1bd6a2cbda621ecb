//! What the heap asks of the operating system.

use std::path::Path;
use std::{fs, ptr};

pub const HUGE_PAGE: usize = 2 << 20;

/// A range of addresses that reads as zeros, and takes real memory only where it is written.
pub struct Reservation {
    start: usize,
    size: usize,
}

impl Reservation {
    pub fn new(size: usize) -> Option<Self> {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: a new anonymous mapping disturbs nothing.
        let start = unsafe { libc::mmap(ptr::null_mut(), size, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
        (start != libc::MAP_FAILED).then(|| Self { start: start as usize, size })
    }

    pub fn start(&self) -> usize {
        self.start
    }

    fn check(&self, start: usize, size: usize) {
        assert!(start >= self.start && start + size <= self.start + self.size, "outside the heap");
    }

    pub fn prefer_huge_pages(&self, start: usize, size: usize) {
        self.check(start, size);
        // SAFETY: this advice changes no contents.
        unsafe { libc::madvise(start as _, size, libc::MADV_HUGEPAGE) };
    }

    /// Gives whole pages back to the system, after which they read as zeros.
    pub fn release(&mut self, start: usize, size: usize) {
        self.check(start, size);
        // SAFETY: the pages are ours. The call refuses locked memory, which must still become zeros.
        unsafe {
            if libc::madvise(start as _, size, libc::MADV_DONTNEED) != 0 {
                ptr::write_bytes(start as *mut u8, 0, size);
            }
        }
    }

    /// Moves whole pages to another place, leaving zeros, without ever holding much of them twice.
    pub fn transfer(&mut self, from: usize, to: usize, size: usize) {
        self.check(from, size);
        self.check(to, size);
        let flags = libc::MREMAP_MAYMOVE | libc::MREMAP_FIXED | libc::MREMAP_DONTUNMAP;
        // In pieces, since one call cannot span the seams that earlier moves have left.
        for offset in (0..size).step_by(HUGE_PAGE) {
            let (from, to, piece) = (from + offset, to + offset, HUGE_PAGE.min(size - offset));
            // SAFETY: both ranges are ours, and both stay mapped.
            if unsafe { libc::mremap(from as _, piece, piece, flags, to) } == libc::MAP_FAILED {
                // SAFETY: as above. A failed call may have unmapped the target, so that is mapped afresh.
                unsafe {
                    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE | libc::MAP_FIXED;
                    libc::mmap(to as _, piece, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0);
                    self.prefer_huge_pages(to, piece);
                    ptr::copy(from as *const u8, to as *mut u8, piece);
                }
                self.release(from, piece);
            }
        }
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `new` made.
        unsafe { libc::munmap(self.start as _, self.size) };
    }
}

pub fn physical_memory() -> usize {
    // SAFETY: these calls only read settings.
    let (pages, page_size) = unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    usize::try_from(pages.saturating_mul(page_size)).unwrap_or(1 << 30)
}

/// How much the process may map in all.
pub fn address_space_limit() -> usize {
    let current = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the pointer is to a local of the right type.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur as usize
    };
    current(libc::RLIMIT_AS).min(current(libc::RLIMIT_DATA))
}

/// How much the process can use before it is killed, by what is free now and by its container's limit. This reads files,
/// so it is not asked at start-up.
pub fn usable_memory() -> Option<usize> {
    let free = || {
        let report = fs::read_to_string("/proc/meminfo").ok()?;
        let line = report.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?;
        Some(line.trim_end_matches("kB").trim().parse::<usize>().ok()? * 1024)
    };
    super::cgroup::memory_limit(Path::new("/")).into_iter().chain(free()).min()
}
