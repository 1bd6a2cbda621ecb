//! Puts off the handler that ends the process on a signal, while something is under way that must be left tidy.
//!
//! Unlike blocking the signal, this costs no system call, still cuts a wait short, and is not inherited by a child.

use std::ffi::c_int;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicI32, compiler_fence};

thread_local! {
    static IS_POSTPONING: AtomicBool = const { AtomicBool::new(false) };
    /// The signal that is waiting, or zero.
    static WAITING: AtomicI32 = const { AtomicI32::new(0) };
}

/// Runs `work`. A signal that would have ended the process meanwhile does so afterwards.
#[inline]
pub fn postponing<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(bool);

    impl Drop for Restore {
        #[inline]
        fn drop(&mut self) {
            set_postponing(self.0);
            if !self.0 && is_ending() {
                // SAFETY: this call has no precondition.
                unsafe { libc::raise(WAITING.with(|waiting| waiting.swap(0, Relaxed))) };
            }
        }
    }

    let _restore = Restore(IS_POSTPONING.with(|flag| flag.load(Relaxed)));
    set_postponing(true);
    work()
}

#[inline]
fn set_postponing(is_postponing: bool) {
    compiler_fence(SeqCst);
    IS_POSTPONING.with(|flag| flag.store(is_postponing, Relaxed));
    compiler_fence(SeqCst);
}

/// Whether a signal is waiting, so that the work should be cut short.
#[inline]
pub fn is_ending() -> bool {
    WAITING.with(|waiting| waiting.load(Relaxed)) != 0
}

/// For the handler: whether it must return at once, because the signal will be raised again.
pub fn defers(signal: c_int) -> bool {
    let is_postponing = IS_POSTPONING.with(|flag| flag.load(Relaxed));
    if is_postponing {
        WAITING.with(|waiting| waiting.store(signal, Relaxed));
    }
    is_postponing
}
