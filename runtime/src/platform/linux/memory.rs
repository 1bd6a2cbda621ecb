//! Address space, and how much memory there is.
//!
//! The system deals in whole pages, which may be of 4, 16 or 64 KiB. Callers need not know which.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::Path;
use std::{fs, ptr};

use super::prefault::Prefaulter;

pub const HUGE_PAGE: usize = 2 << 20;
/// With larger pages than this, a huge one is 32 or 512 MiB, which is too much to take at a touch.
const SMALL_PAGE: usize = 4 << 10;

pub fn page_size() -> usize {
    // SAFETY: this only reads a setting.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

/// Asks that some memory be backed by pages of [`HUGE_PAGE`] bytes, if the system has those.
pub fn prefer_huge_pages(start: usize, size: usize) {
    if page_size() == SMALL_PAGE {
        let lead = start % SMALL_PAGE;
        // SAFETY: this advice changes no contents.
        unsafe { libc::madvise((start - lead) as _, lead + size, libc::MADV_HUGEPAGE) };
    }
}

/// A range of addresses that reads as zeros, and takes real memory only where it is written.
pub struct Reservation {
    start: usize,
    size: usize,
    page: usize,
    prefaulter: OnceCell<Option<Prefaulter>>,
}

impl Reservation {
    pub fn new(size: usize) -> Option<Self> {
        Self::near(0, size)
    }

    /// Starts at this address if that is free, and otherwise anywhere.
    pub fn near(address: usize, size: usize) -> Option<Self> {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: a new anonymous mapping disturbs nothing.
        let start = unsafe { libc::mmap(address as _, size, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
        (start != libc::MAP_FAILED).then(|| Self {
            start: start as usize,
            size,
            page: page_size(),
            prefaulter: OnceCell::new(),
        })
    }

    pub fn start(&self) -> usize {
        self.start
    }

    fn check(&self, start: usize, size: usize) {
        assert!(start >= self.start && start + size <= self.start + self.size, "outside the reservation");
    }

    /// Advises that some bytes are about to be used, so that another thread can have the system provide them.
    pub fn prefault(&self, start: usize, size: usize) {
        self.check(start, size);
        // `malloc` sets aside 64 MiB of addresses for each thread, which a program under `ulimit` needs more.
        let start_thread = || (address_space_limit() == usize::MAX).then(|| Prefaulter::start(self.page))?;
        if let Some(prefaulter) = self.prefaulter.get_or_init(start_thread) {
            // SAFETY: the bytes are ours, and the thread is stopped before any mapping is changed.
            unsafe { prefaulter.request(start..start + size) };
        }
    }

    fn stop_prefaulting(&self) {
        self.prefaulter.get().into_iter().flatten().for_each(Prefaulter::stop);
    }

    /// Zeroes some bytes, and gives the pages that lie wholly among them back to the system.
    pub fn release(&mut self, start: usize, size: usize) {
        self.check(start, size);
        let pages = whole_pages(start..start + size, self.page);
        // SAFETY: the bytes are ours. The call refuses locked memory, which must still become zeros.
        unsafe {
            if !pages.is_empty() && libc::madvise(pages.start as _, pages.len(), libc::MADV_DONTNEED) != 0 {
                ptr::write_bytes(pages.start as *mut u8, 0, pages.len());
            }
            ptr::write_bytes(start as *mut u8, 0, pages.start - start);
            ptr::write_bytes(pages.end as *mut u8, 0, start + size - pages.end);
        }
    }

    /// Moves bytes to a place apart from them, leaving zeros, without ever holding much of them twice.
    pub fn transfer(&mut self, from: usize, to: usize, size: usize) {
        self.check(from, size);
        self.check(to, size);
        self.stop_prefaulting();
        // In pieces, since one call cannot span the seams that earlier moves have left.
        for offset in (0..size).step_by(HUGE_PAGE) {
            let (from, to, piece) = (from + offset, to + offset, HUGE_PAGE.min(size - offset));
            let are_whole_pages = [from, to, piece].iter().all(|bytes| bytes.is_multiple_of(self.page));
            if !(are_whole_pages && self.remap(from, to, piece)) {
                // SAFETY: both ranges are ours.
                unsafe { ptr::copy(from as *const u8, to as *mut u8, piece) };
                self.release(from, piece);
            }
        }
    }

    /// Moves whole pages of the reservation without copying them, if the system can.
    fn remap(&mut self, from: usize, to: usize, size: usize) -> bool {
        let flags = libc::MREMAP_MAYMOVE | libc::MREMAP_FIXED | libc::MREMAP_DONTUNMAP;
        // SAFETY: both ranges are ours, and both stay mapped.
        let has_moved = unsafe { libc::mremap(from as _, size, size, flags, to) } != libc::MAP_FAILED;
        if !has_moved {
            let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE | libc::MAP_FIXED;
            // SAFETY: as above. A failed call may have unmapped the target, so that is mapped afresh.
            unsafe { libc::mmap(to as _, size, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
            prefer_huge_pages(to, size);
        }
        has_moved
    }
}

/// The part of a range that is whole pages. It lies within the range even if it is empty.
fn whole_pages(bytes: Range<usize>, page: usize) -> Range<usize> {
    let start = bytes.start.next_multiple_of(page).min(bytes.end);
    start..(bytes.end / page * page).max(start)
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.stop_prefaulting();
        // SAFETY: this is the mapping that `near` made.
        unsafe { libc::munmap(self.start as _, self.size) };
    }
}

pub fn physical_memory() -> usize {
    // SAFETY: this only reads a setting.
    let pages = unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) };
    usize::try_from(pages).map_or(1 << 30, |pages| pages.saturating_mul(page_size()))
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

#[cfg(test)]
mod tests {
    use super::*;

    const PAGES: [usize; 3] = [4 << 10, 16 << 10, 64 << 10];
    /// The size of the heap's blocks, which is less than a page may be.
    const UNIT: usize = 32 << 10;

    /// Numbers each unit from one, makes a change, and gives what each unit is then filled with.
    fn units_after(page: usize, count: usize, change: impl FnOnce(&mut Reservation, usize)) -> Vec<u8> {
        let mut reservation = Reservation::new(count * UNIT + PAGES[2]).unwrap();
        reservation.page = page.max(page_size());
        let base = reservation.start().next_multiple_of(PAGES[2]);
        // SAFETY: the units are in the reservation, and no slice of them lives across the change.
        let units = || unsafe { std::slice::from_raw_parts_mut(base as *mut u8, count * UNIT) }.chunks_mut(UNIT);
        units().zip(1..).for_each(|(unit, number)| unit.fill(number));
        change(&mut reservation, base);
        units().inspect(|unit| assert!(unit[1..] == unit[..UNIT - 1])).map(|unit| unit[0]).collect()
    }

    #[test]
    fn only_pages_that_lie_wholly_in_a_range_are_its_own() {
        assert_eq!(whole_pages(32..96, 4), 32..96);
        assert_eq!(whole_pages(32..160, 64), 64..128);
        assert_eq!(whole_pages(32..96, 64), 64..64);
        assert_eq!(whole_pages(64..96, 64), 64..64);
        assert_eq!(whole_pages(16..32, 64), 32..32);
    }

    #[test]
    fn releasing_leaves_the_neighbours_alone_whatever_the_size_of_a_page() {
        for page in PAGES {
            for (first, count) in (0..3).flat_map(|first| (1..5).map(move |count| (first, count))) {
                let units = units_after(page, 8, |memory, base| memory.release(base + first * UNIT, count * UNIT));
                let mut expected: Vec<u8> = (1..=8).collect();
                expected[first..first + count].fill(0);
                assert_eq!(units, expected, "with pages of {page}");
            }
        }
    }

    #[test]
    fn prefaulting_loses_no_write() {
        let size = 8 * HUGE_PAGE;
        let mut reservation = Reservation::new(2 * size).unwrap();
        let pages = |start: usize| (start..start + size).step_by(SMALL_PAGE).map(|page| page as *mut u8);
        let (start, rounds) = (reservation.start(), 50);
        for _ in 0..rounds {
            reservation.stop_prefaulting();
            reservation.prefault(start, size);
            // SAFETY: the pages are in the reservation.
            pages(start).for_each(|page| unsafe { page.write_volatile(page.read_volatile() + 1) });
        }
        reservation.transfer(start, start + size, size);
        // SAFETY: as above.
        assert!(pages(start + size).all(|page| unsafe { page.read() } == rounds));
    }

    #[test]
    fn moving_leaves_the_neighbours_alone_whatever_the_size_of_a_page() {
        for page in PAGES {
            for (from, to, count) in [(0, 70, 66), (0, 70, 65), (1, 70, 66), (2, 71, 3), (1, 71, 65)] {
                let units = units_after(page, 140, |memory, base| {
                    memory.transfer(base + from * UNIT, base + to * UNIT, count * UNIT);
                });
                let mut expected: Vec<u8> = (1..=140).collect();
                expected.copy_within(from..from + count, to);
                expected[from..from + count].fill(0);
                assert_eq!(units, expected, "with pages of {page}");
            }
        }
    }
}
