//! The command's allocator: the system's, but with huge pages for large blocks. Without them, page faults are a fifth of
//! the time that checking a large program takes; asking for them everywhere would slow a short script.
//!
//! It is also the last line of defence against an abort, for the small allocations that nothing guards.

use std::alloc::{GlobalAlloc, Layout, System};

use counterpoint_runtime::platform::{blame_abort_on_memory, prefer_huge_pages};

const LARGE: usize = 4 << 20;

pub struct Allocator;

#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        prefer_huge_pages(block.addr(), size);
    }
    watched(block)
}

#[inline]
fn watched(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        blame_abort_on_memory();
    }
    block
}

// SAFETY: every request is passed on to the system's allocator as it is.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        watched(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}
