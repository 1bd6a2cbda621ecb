//! Runs work on a stack that is large enough for deep programs, and keeps a bug in the runtime from reaching the host.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Only address space: pages are taken as they are touched.
const STACK_BYTES: usize = 1 << 30;

/// Gives the message of a panic in place of the panic.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let size = stack_size();
    catch_unwind(AssertUnwindSafe(|| stacker::maybe_grow(size / 8 * 7, size, work))).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        message.unwrap_or("a panic without a message").to_owned()
    })
}

/// Under `ulimit -v`, most of the address space is left for the heap.
fn stack_size() -> usize {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the pointer is to a live `rlimit`, which a failing call leaves as it is.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut limit) };
    usize::try_from(limit.rlim_cur / 8).map_or(STACK_BYTES, |share| share.min(STACK_BYTES))
}
