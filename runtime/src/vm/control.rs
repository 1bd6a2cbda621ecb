//! The control block: the words that the interpreter, native code, signal handlers and other threads all share.

use std::mem::offset_of;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize};

use crate::{Failure, Outcome};

/// A word that the running thread writes and its own signal handlers may read. Writes land in program order.
#[derive(Default)]
#[repr(transparent)]
pub(crate) struct ControlWord(AtomicUsize);

impl ControlWord {
    #[inline(always)]
    pub fn get(&self) -> usize {
        self.0.load(Relaxed)
    }

    #[inline(always)]
    pub fn set(&self, value: usize) {
        self.0.store(value, Release);
    }

    pub fn as_ptr(&self) -> *mut usize {
        self.0.as_ptr()
    }
}

#[derive(Default)]
#[repr(C)]
pub struct Control {
    /// Native code asks for help when its stack pointer is below this.
    pub(crate) stack_limit: ControlWord,
    /// The interpreter asks for help when a frame starts above this.
    pub(crate) frame_limit: ControlWord,
    /// The frame pointer with which native code last called the runtime, and the word that tells where that call returns.
    pub(crate) exit_frame: ControlWord,
    pub(crate) exit_return: ControlWord,
    /// The interpreter's instruction and frame, as of its last call out; always current while it is being sampled.
    pub(crate) instruction: ControlWord,
    pub(crate) frame: ControlWord,
    /// The innermost `Activation`.
    pub(crate) activation: ControlWord,
    /// The `Vm` that native code is running for.
    pub(crate) vm: ControlWord,
    /// The function that optimised code is calling through a bridge.
    pub(crate) callee: ControlWord,
    /// The addresses set aside for native code, and for the interpreter's frames.
    pub(crate) code: [ControlWord; 2],
    pub(crate) frames: [ControlWord; 2],
    /// The most slots that any interpreted frame touches.
    pub(crate) extent: ControlWord,
    pub(crate) global_count: ControlWord,
    /// Where an error in generated code jumps to: the innermost entry into such code.
    pub(crate) landing: ControlWord,
    /// Optimised code counts this down at each call on a path that was cold, and tells the tiering when it runs out.
    pub(crate) cold_calls_left: ControlWord,
    pub(crate) compiling: AtomicBool,
    /// A run is being stopped wherever it is, so an object may be half made.
    pub(crate) abandoned: AtomicBool,
    request: AtomicU8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Request {
    Interrupt = 1,
    TimeOut,
}

impl Control {
    pub const STACK_LIMIT: usize = offset_of!(Self, stack_limit);
    pub const EXIT_FRAME: usize = offset_of!(Self, exit_frame);
    pub const EXIT_RETURN: usize = offset_of!(Self, exit_return);
    pub const FRAME_LIMIT: usize = offset_of!(Self, frame_limit);
    pub const INSTRUCTION: usize = offset_of!(Self, instruction);
    pub const FRAME: usize = offset_of!(Self, frame);
    pub const COLD_CALLS_LEFT: usize = offset_of!(Self, cold_calls_left);
    pub const CALLEE: usize = offset_of!(Self, callee);

    /// Sets both limits, unless a request is waiting for one of them to be hit.
    pub(super) fn set_limits(&self, stack: usize, frames: usize) {
        self.stack_limit.0.store(stack, SeqCst);
        self.frame_limit.0.store(frames, SeqCst);
        if self.request.load(SeqCst) != 0 {
            self.trip_limits();
        }
    }

    pub(super) fn is_requested(&self, request: Request) -> bool {
        self.request.load(SeqCst) == request as u8
    }

    /// The failure that a waiting request asks for. The request stays, since that failure cannot be caught.
    pub(super) fn peek_request(&self) -> Outcome<()> {
        if self.is_requested(Request::Interrupt) {
            return Err(Box::new(Failure::Interrupted));
        }
        if self.is_requested(Request::TimeOut) { Err(Failure::timed_out()) } else { Ok(()) }
    }

    pub(super) fn take_request(&self) -> Option<Request> {
        let request = self.request.swap(0, SeqCst);
        [Request::Interrupt, Request::TimeOut].into_iter().find(|&known| known as u8 == request)
    }

    /// Makes the next check of either stack fail, so that asking for attention needs no check of its own.
    fn trip_limits(&self) {
        self.stack_limit.0.store(usize::MAX, SeqCst);
        self.frame_limit.0.store(0, SeqCst);
    }
}

/// Stops a running program at its next call or `Poll`. It may be used from any thread, and from a signal handler.
#[derive(Clone)]
pub struct Interrupt(pub(super) Arc<Control>);

impl Interrupt {
    /// Ends the run with [`Cause::Interrupted`](super::Cause::Interrupted).
    pub fn interrupt(&self) {
        self.request(Request::Interrupt);
    }

    /// Ends the run with error 3403.
    pub fn time_out(&self) {
        self.request(Request::TimeOut);
    }

    /// Withdraws a request that no run has acted on, which would otherwise stop the next one.
    #[inline]
    pub fn clear(&self) {
        if self.0.request.load(SeqCst) != 0 {
            self.0.take_request();
        }
    }

    fn request(&self, request: Request) {
        self.0.request.store(request as u8, SeqCst);
        self.0.trip_limits();
    }
}
