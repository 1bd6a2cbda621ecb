//! Raising and catching run-time errors.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;

use counterpoint_ir::abi;
use counterpoint_ir::ssa::FuncId;

use super::{Trace, Vm};
use crate::Failure;
use crate::platform::cpu;

/// Why a run ended early.
#[derive(Clone, Debug)]
pub enum Cause {
    Failure(Failure),
    Interrupted,
    /// A fault in Counterpoint itself.
    Internal(String),
}

#[derive(Clone, Debug)]
pub struct Raised {
    pub cause: Cause,
    pub trace: Trace,
}

/// The result of any step of running a program, which may raise an error. That is boxed to fit in a register.
pub type Step<T = ()> = Result<T, Box<Cause>>;

impl From<Box<Failure>> for Box<Cause> {
    #[cold]
    fn from(failure: Box<Failure>) -> Self {
        Self::new(Cause::Failure(*failure))
    }
}

/// A failure that arose in no call.
impl From<Box<Failure>> for Raised {
    #[cold]
    fn from(failure: Box<Failure>) -> Self {
        Self { cause: Cause::Failure(*failure), trace: Trace::default() }
    }
}

impl Cause {
    #[cold]
    pub fn unreachable() -> Box<Self> {
        Box::new(Self::Internal("reached code that the compiler took to be unreachable".to_owned()))
    }

    #[cold]
    pub(super) fn interrupted() -> Box<Self> {
        Box::new(Self::Interrupted)
    }

    #[cold]
    fn panic(payload: &(dyn Any + Send)) -> Box<Self> {
        Box::new(Self::Internal(panic_message(payload)))
    }

    /// Whether `attempt` catches it.
    pub(super) fn can_be_caught(&self) -> bool {
        matches!(self, Self::Failure(Failure::Error { code, .. }) if code.can_be_caught())
    }
}

pub fn panic_message(payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    text.unwrap_or("a panic without a message").to_owned()
}

/// Makes an internal error of a panic.
#[inline(always)]
pub(super) fn catching_panics<T>(work: impl FnOnce() -> Step<T>) -> Step<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| Err(Cause::panic(&*payload)))
}

#[derive(Default)]
pub(super) struct Catcher {
    /// How many calls of `attempt` are running.
    attempts: usize,
    /// The error that is jumping out of generated code.
    raised: Option<Box<Cause>>,
    /// Where the error that is on its way out of the run arose.
    trace: Option<Trace>,
    pub caught_code: u16,
    pub caught_message: String,
}

impl Vm<'_> {
    /// Does work for generated code. An error or a panic jumps out of that code, to the Rust frame that entered it.
    ///
    /// # Safety
    /// The caller must have been called by generated code, and have nothing to drop.
    #[inline(always)]
    pub unsafe fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Step<T>) -> T {
        let outcome = if self.control.abandoned.load(Relaxed) {
            Err(Cause::interrupted())
        } else {
            catching_panics(|| work(self))
        };
        match outcome {
            Ok(value) => value,
            // SAFETY: the error is stored away first, and the caller vouches for its own frame.
            Err(cause) => unsafe { cpu::jump_to(self.raise(cause)) },
        }
    }

    /// Gives the landing place.
    #[cold]
    #[inline(never)]
    fn raise(&mut self, cause: Box<Cause>) -> usize {
        self.keep_trace(&cause);
        self.catcher.raised = Some(cause);
        self.control.landing.get()
    }

    /// The error that has just landed. A signal handler that abandons the run leaves none.
    #[cold]
    pub(super) fn take_raised(&mut self) -> Box<Cause> {
        self.catcher.raised.take().unwrap_or_else(Cause::interrupted)
    }

    /// Takes the trace of an error before its first frames are left, unless it is going to be caught.
    #[cold]
    pub(super) fn keep_trace(&mut self, cause: &Cause) {
        if self.catcher.trace.is_none() && !(self.catcher.attempts > 0 && cause.can_be_caught()) {
            self.catcher.trace = Some(self.trace());
        }
    }

    pub(super) fn catch_all(&mut self, work: impl FnOnce(&mut Self) -> Step) -> Result<(), Raised> {
        let outcome = if self.control.abandoned.load(Relaxed) {
            Err(Cause::interrupted())
        } else {
            catching_panics(|| work(self))
        };
        outcome.map_err(|mut cause| {
            if let Cause::Failure(failure) = &mut *cause {
                failure.abridge();
            }
            let Catcher { trace, .. } = std::mem::take(&mut self.catcher);
            Raised { cause: *cause, trace: trace.unwrap_or_default() }
        })
    }

    /// Hides the running calls of `attempt` from a call that the host makes, whose errors go to the host.
    #[inline(always)]
    pub(super) fn suspend_attempts(&mut self) -> usize {
        std::mem::take(&mut self.catcher.attempts)
    }

    #[inline(always)]
    pub(super) fn resume_attempts(&mut self, attempts: usize) {
        self.catcher.attempts = attempts;
    }

    /// An error as it leaves the program for the host.
    pub(super) fn with_trace(&mut self, cause: Cause) -> Raised {
        Raised { cause, trace: self.catcher.trace.take().unwrap_or_default() }
    }

    /// Raises an error again that has been to the host, with the trace that it had.
    #[cold]
    pub(super) fn raise_again(&mut self, Raised { cause, trace }: Raised) -> Box<Cause> {
        self.catcher.trace = Some(trace).filter(|trace| !trace.frames.is_empty());
        Box::new(cause)
    }

    /// Gives the result of a closure, or zero if it raised an error that can be caught.
    ///
    /// # Safety
    /// The closure must take no arguments, and give one word. `frame` must be above every frame in use.
    #[inline(never)]
    pub(super) unsafe fn attempt(&mut self, closure: u64, frame: *mut u64) -> Step<u64> {
        self.catcher.attempts += 1;
        // SAFETY: there is always room for one argument in a new frame, and the result replaces it.
        let outcome = unsafe {
            *frame = closure;
            self.call(function_of(closure), frame).map(|()| *frame)
        };
        self.catcher.attempts -= 1;
        outcome.or_else(|cause| match (cause.can_be_caught(), *cause) {
            (true, Cause::Failure(Failure::Error { code, message, .. })) => {
                (self.catcher.caught_code, self.catcher.caught_message) = (code.number(), message);
                Ok(0)
            }
            (_, cause) => Err(Box::new(cause)),
        })
    }
}

/// # Safety
/// The word must be a closure.
#[inline(always)]
pub(super) unsafe fn function_of(closure: u64) -> FuncId {
    // SAFETY: every closure has this field.
    FuncId::from_bits(unsafe { *((closure + u64::from(abi::closure::FUNCTION)) as *const u32) })
}
