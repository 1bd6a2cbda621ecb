//! Where marking starts: registers, the machine stack, the engine's ranges, and pinned objects.

use std::mem::MaybeUninit;
use std::ops::Range;
use std::{ptr, slice};

use super::{Collection, Heap};
use crate::platform::cpu;

/// Gives each range of words that is a root to the function that it is called with.
pub type RootRanges = Box<dyn Fn(&mut dyn FnMut(Range<*const u64>))>;

#[derive(Default)]
pub struct Roots {
    stack: Range<usize>,
    is_stack_ignored: bool,
    ranges: Option<RootRanges>,
    pinned: Vec<u64>,
}

/// The state of the pin stack to go back to.
#[derive(Clone, Copy)]
pub(crate) struct Pins(usize);

impl Heap {
    /// Says where the machine stack lies. Nothing is collected from any other stack, nor at all while this is empty, as it
    /// is at first.
    ///
    /// # Safety
    /// Whenever the stack pointer is in the range, all from there to its end must be readable. Until this is called again,
    /// no object may be needed that only a frame above it points to.
    pub unsafe fn set_stack(&mut self, stack: Range<usize>) {
        self.roots.stack = stack.start..stack.end & !7;
    }

    /// Makes a full collection in which the machine stack is no root, so that no stale word there keeps anything alive.
    ///
    /// # Safety
    /// No object may be needed that only the stack points to.
    pub(crate) unsafe fn collect_ignoring_stack(&mut self) {
        self.roots.is_stack_ignored = true;
        self.collect(Collection::Full);
        self.roots.is_stack_ignored = false;
    }

    /// Sets what lists the other roots at each collection.
    ///
    /// # Safety
    /// The ranges that it gives must be readable and aligned.
    pub unsafe fn set_roots(&mut self, ranges: RootRanges) {
        self.roots.ranges = Some(ranges);
    }

    /// Keeps an object alive until [`unpin`](Self::unpin) is given this result, or an earlier one.
    pub(crate) fn pin(&mut self, object: u64) -> Pins {
        let before = self.pins();
        self.roots.pinned.push(object);
        before
    }

    pub(crate) fn pins(&self) -> Pins {
        Pins(self.roots.pinned.len())
    }

    pub(crate) fn unpin(&mut self, pins: Pins) {
        self.roots.pinned.truncate(pins.0);
    }
}

impl Roots {
    pub fn are_known(&self) -> bool {
        self.stack.contains(&cpu::stack_pointer())
    }

    /// Gives every root to `visit`, some at a time.
    #[inline(never)]
    pub fn each(&self, visit: &mut dyn FnMut(&[u64])) {
        // A caller's register is either still in place or saved on the stack.
        let mut registers = [0; cpu::SAVED_REGISTERS];
        let stack_pointer = cpu::capture_registers(&mut registers);
        // SAFETY: the ranges are a local array, the live part of the stack, and those promised to `set_roots`.
        let mut visit_range = |range| unsafe { visit_copy(range, visit) };
        visit_range(registers.as_ptr_range());
        if !self.is_stack_ignored {
            visit_range(stack_pointer as *const u64..self.stack.end as *const u64);
        }
        if let Some(ranges) = &self.ranges {
            ranges(&mut visit_range);
        }
        visit(&self.pinned);
    }
}

/// Zeroes what calls that have returned left just below the caller's frame.
#[inline(never)]
pub fn scrub_stack() {
    std::hint::black_box(&mut [0u64; 512]);
}

/// Visits a copy of words that may be uninitialised, which both the compiler and Valgrind are told is initialised.
///
/// # Safety
/// The range must be readable.
#[inline(never)]
unsafe fn visit_copy(range: Range<*const u64>, visit: &mut dyn FnMut(&[u64])) {
    const PIECE: usize = 128;
    const MAKE_MEM_DEFINED: usize = 0x4d43_0002;
    let mut copy = [MaybeUninit::<u64>::uninit(); PIECE];
    for start in (range.start as usize..range.end as usize).step_by(PIECE * 8) {
        let count = PIECE.min((range.end as usize - start) / 8);
        // SAFETY: the source is readable, and as far as the compiler knows the request writes the copy.
        unsafe {
            ptr::copy_nonoverlapping(start as *const MaybeUninit<u64>, copy.as_mut_ptr(), count);
            cpu::valgrind_request(&[MAKE_MEM_DEFINED, copy.as_mut_ptr() as usize, count * 8, 0, 0, 0]);
            visit(slice::from_raw_parts(copy.as_ptr().cast(), count));
        }
    }
}
