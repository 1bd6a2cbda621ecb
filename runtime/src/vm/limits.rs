//! The limits of the machine stack and of the interpreter's.
//!
//! Counting calls would slow every one, so only the size of each stack is checked. When one reaches its allowance the
//! frames are counted: enough of them is an overflow, while a few large ones earn more room. Runaway recursion thus ends
//! soon, and deep recursion works whatever the size of its frames.

use std::ops::{ControlFlow, Range};

use counterpoint_frontend::diagnostic::Code;

use super::control::Request;
use super::{Cause, Step, Vm};
use crate::Failure;
use crate::bytecode::HEADER_SLOTS;
use crate::platform::{Reservation, cpu};

/// A stack does not overflow with fewer calls on it than this, unless all its room is used.
const ASSURED_DEPTH: usize = 200_000;
const FIRST_ALLOWANCE: usize = 64 << 20;
const FRAMES_SIZES: [usize; 3] = [2 << 30, 256 << 20, 16 << 20];
/// Machine stack kept for built-ins, the compiler, and frames that are made before any check.
const HEADROOM: usize = 8 << 20;

pub(super) struct Stacks {
    /// Where a frame goes that is made by anything but an interpreted call.
    pub free: *mut u64,
    frames: Reservation,
    frames_size: usize,
    /// The part of the machine stack that program code may use.
    machine: Range<usize>,
    /// All of the stack that a host's calls run on, if there is one.
    adopted: Range<usize>,
    allowance: usize,
}

impl Stacks {
    pub fn new() -> Option<Self> {
        let (frames, frames_size) = FRAMES_SIZES.into_iter().find_map(|size| Some((Reservation::new(size)?, size)))?;
        let free = (frames.start() as *mut u64).wrapping_add(HEADER_SLOTS as usize);
        Some(Self { free, frames, frames_size, machine: 0..0, adopted: 0..0, allowance: FIRST_ALLOWANCE })
    }

    pub fn frames(&self) -> Range<usize> {
        self.frames.start()..self.frames.start() + self.frames_size
    }
}

impl Vm<'_> {
    pub(super) fn reset_stacks(&mut self, base: usize, size: usize) {
        self.stacks.machine = base.saturating_sub(size - HEADROOM.min(size / 2))..base;
        self.stacks.allowance = FIRST_ALLOWANCE;
        self.publish_limits();
    }

    /// Makes this the stack that a host's calls run on.
    ///
    /// # Safety
    /// It must outlive every use of the machine, and nothing but those calls may run code or allocate from now on.
    pub unsafe fn adopt_stack(&mut self, stack: Range<usize>) {
        self.reset_stacks(stack.end, stack.len());
        // SAFETY: as the caller promises.
        unsafe { self.runtime.heap.set_stack(stack.clone()) };
        self.stacks.adopted = stack;
    }

    #[inline(always)]
    pub(super) fn is_on_own_stack(&self) -> bool {
        self.stacks.adopted.contains(&cpu::stack_pointer())
    }

    /// Between a host's calls, gives back the memory of the interpreter's stack, and of all that the globals do not hold.
    pub fn release_memory(&mut self) {
        if self.is_on_own_stack() && self.control.activation.get() == 0 {
            self.stacks.frames.release(self.stacks.frames.start(), self.stacks.frames_size);
            self.stacks.allowance = FIRST_ALLOWANCE;
            self.publish_limits();
            // SAFETY: no program code is running, and a host keeps no object.
            unsafe { self.runtime.heap.collect_ignoring_stack() };
        }
    }

    /// From now on, a frame that passes a check has this many slots of room.
    pub(super) fn make_room_for(&mut self, extent: usize) {
        if extent > self.control.extent.get() {
            self.control.extent.set(extent);
            self.publish_limits();
        }
    }

    fn last_frame(&self) -> usize {
        self.stacks.frames().end.saturating_sub(self.control.extent.get() * size_of::<u64>())
    }

    /// The lowest stack pointer and the highest frame that the allowance permits.
    fn limits(&self) -> (usize, usize) {
        let Stacks { machine, allowance, .. } = &self.stacks;
        let frames = self.stacks.frames().start + allowance;
        (machine.end.saturating_sub(*allowance).max(machine.start), frames.min(self.last_frame()))
    }

    fn publish_limits(&self) {
        let (stack, frames) = self.limits();
        self.control.set_limits(stack, frames);
    }

    pub(super) fn check_room(&self, frame: *mut u64) -> Step {
        if frame as usize > self.last_frame() { Err(overflow()) } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn check_limits(&mut self, frame: *mut u64) -> Step {
        let within =
            frame as usize <= self.control.frame_limit.get() && cpu::stack_pointer() >= self.control.stack_limit.get();
        if within { Ok(()) } else { self.limit_hit(frame as usize) }
    }

    /// Acts on a request to stop, if there is one.
    #[cold]
    pub fn poll(&mut self) -> Step {
        let request = self.control.take_request();
        self.publish_limits();
        match request {
            Some(Request::Interrupt) => Err(Cause::interrupted()),
            Some(Request::TimeOut) => Err(Failure::timed_out().into()),
            None => Ok(()),
        }
    }

    /// Deals with a failed check of either stack. `frame` is the interpreter's new frame, or zero.
    #[cold]
    #[inline(never)]
    pub fn limit_hit(&mut self, frame: usize) -> Step {
        self.poll()?;
        let stack = cpu::stack_pointer();
        if stack < self.stacks.machine.start || frame > self.last_frame() {
            return Err(overflow());
        }
        while stack < self.limits().0 || frame > self.limits().1 {
            if self.is_deep() {
                return Err(overflow());
            }
            self.stacks.allowance += self.stacks.allowance / 2;
        }
        self.publish_limits();
        Ok(())
    }

    fn is_deep(&self) -> bool {
        let mut depth = 0;
        self.each_visible_call(|_| {
            depth += 1;
            if depth < ASSURED_DEPTH { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        depth >= ASSURED_DEPTH
    }
}

fn overflow() -> Box<Cause> {
    Box::new(Cause::Failure(Failure::Error {
        code: Code::StackLimit,
        message: "Calls are nested too deeply.".to_owned(),
        hint: Some("Check that the recursion reaches a case that ends it, or use a loop.".to_owned()),
    }))
}
