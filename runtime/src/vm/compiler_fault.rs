//! Contains a panic in one of our own compilers, which a program can outlive.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::panic_message;

thread_local! {
    static IN_COMPILER: Cell<bool> = const { Cell::new(false) };
}

/// Gives the message of a panic in place of the panic. What the work was changing must not be used after one.
pub fn catch_compiler_fault<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let outer = IN_COMPILER.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IN_COMPILER.set(outer);
    outcome.map_err(|payload| panic_message(&*payload))
}

/// Whether a panic on this thread would be caught as a fault in a compiler, and so reported in another way.
pub fn is_in_compiler() -> bool {
    IN_COMPILER.get()
}
