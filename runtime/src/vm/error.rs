//! Raising and catching run-time errors.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;

use counterpoint_ir::abi;
use counterpoint_ir::ssa::FuncId;

use super::{Trace, Vm, jump};
use crate::Failure;

/// Why a run ended early.
#[derive(Debug)]
pub enum Cause {
    Failure(Failure),
    Interrupted,
    /// A fault in Counterpoint itself.
    Internal(String),
}

#[derive(Debug)]
pub struct Raised {
    pub cause: Cause,
    pub trace: Trace,
}

pub type Step<T = ()> = Result<T, Box<Cause>>;

impl From<Box<Failure>> for Box<Cause> {
    #[cold]
    fn from(failure: Box<Failure>) -> Self {
        Self::new(Cause::Failure(*failure))
    }
}

impl Cause {
    #[cold]
    pub fn unreachable() -> Box<Self> {
        Box::new(Self::Internal("reached code that the compiler took to be unreachable".to_owned()))
    }
}

pub fn panic_message(payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    text.unwrap_or("a panic without a message").to_owned()
}

#[derive(Default)]
pub(super) struct Catcher {
    /// The landing place of the innermost `Attempt`, or zero.
    attempt: usize,
    raised: Option<Raised>,
    pub caught_code: u16,
    pub caught_message: String,
}

impl Vm<'_> {
    /// Does work for running code, and raises any error or panic that it ends in.
    ///
    /// # Safety
    /// A run must be in progress, and no frame between it and this one may own anything.
    #[inline(always)]
    pub unsafe fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Step<T>) -> T {
        let cause = match catch_unwind(AssertUnwindSafe(|| work(self))) {
            Ok(Ok(value)) => return value,
            Ok(Err(cause)) => cause,
            Err(payload) => Box::new(Cause::Internal(panic_message(&*payload))),
        };
        let landing = self.record(cause);
        self.control.activation.set(0);
        // SAFETY: the error is stored away, and the caller vouches for the other frames.
        unsafe { jump::jump_to(landing) }
    }

    /// Keeps an error for whatever will catch it, and gives that landing place. It takes the box, as nothing is freed
    /// once the jump is made.
    #[cold]
    #[inline(never)]
    #[expect(clippy::boxed_local)]
    fn record(&mut self, cause: Box<Cause>) -> usize {
        match *cause {
            Cause::Failure(Failure::Error { code, message, .. })
                if self.catcher.attempt != 0 && matches!(code.number() / 100, 31..=33 | 35) =>
            {
                (self.catcher.caught_code, self.catcher.caught_message) = (code.number(), message);
                self.catcher.attempt
            }
            cause => {
                self.catcher.raised = Some(Raised { cause, trace: self.trace() });
                self.control.landing.get()
            }
        }
    }

    pub(super) fn catch_all(&mut self, work: impl Fn(&mut Self) -> Step + Copy) -> Result<(), Raised> {
        self.catcher.attempt = 0;
        if !self.control.abandoned.load(Relaxed) && !self.catch(|vm| vm.control.landing.as_ptr(), work) {
            return Ok(());
        }
        Err(self.catcher.raised.take().unwrap_or(Raised { cause: Cause::Interrupted, trace: Trace::default() }))
    }

    /// Gives the result of a closure, or zero if it raised an error that can be caught.
    ///
    /// # Safety
    /// The closure must take no arguments, and give one word.
    #[inline(never)]
    pub(crate) unsafe fn attempt(&mut self, closure: u64) -> u64 {
        let (outer, frame) = (self.catcher.attempt, self.stacks.free);
        let failed = self.catch(
            |vm| &raw mut vm.catcher.attempt,
            // SAFETY: there is always room for one argument in the free frame.
            move |vm| unsafe {
                *frame = closure;
                vm.call(function_of(closure), frame)
            },
        );
        self.catcher.attempt = outer;
        // SAFETY: the result replaces the argument.
        if failed { 0 } else { unsafe { *frame } }
    }

    /// Does work with a new landing place in force, and gives whether it was jumped to.
    fn catch<F: Fn(&mut Self) -> Step + Copy>(&mut self, place: fn(&mut Self) -> *mut usize, work: F) -> bool {
        unsafe extern "C" fn body<'io, F: Fn(&mut Vm<'io>) -> Step + Copy>(data: *mut ()) {
            // SAFETY: `data` is the pair below, and the work, being `Copy`, owns nothing.
            unsafe {
                let (vm, work) = *data.cast::<(*mut Vm<'io>, F)>();
                (*vm).guarded(work);
            }
        }
        let state = self.state();
        let landing = place(self);
        let mut data = (&raw mut *self, work);
        // SAFETY: the pointers are to things that outlive the call.
        let jumped = unsafe { jump::with_landing((&raw mut data).cast(), body::<F>, landing) };
        self.restore(state);
        jumped
    }
}

/// # Safety
/// The word must be a closure.
#[inline(always)]
pub(crate) unsafe fn function_of(closure: u64) -> FuncId {
    // SAFETY: every closure has this field.
    FuncId::from_bits(unsafe { *((closure + u64::from(abi::closure::FUNCTION)) as *const u32) })
}
