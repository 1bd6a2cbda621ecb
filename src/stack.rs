//! Runs work on a stack that is large enough for deep programs, and keeps a bug in the runtime from reaching the host.

use std::panic::{AssertUnwindSafe, catch_unwind};

use counterpoint_runtime::platform::address_space_limit;
use counterpoint_runtime::vm::panic_message;

/// This reserves address space only. Memory is used as pages are touched.
const STACK_BYTES: usize = 1 << 30;

/// Gives the message of a panic in place of the panic.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    // Under `ulimit`, most of the address space is left for the heap.
    let size = STACK_BYTES.min(address_space_limit() / 8);
    catch_unwind(AssertUnwindSafe(|| stacker::maybe_grow(size / 8 * 7, size, work)))
        .map_err(|panic| panic_message(&*panic))
}
