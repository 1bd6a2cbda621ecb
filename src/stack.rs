//! Runs work on a stack that is large enough for deep programs, and keeps a bug in the runtime from reaching the host.

use std::cell::Cell;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use counterpoint_runtime::platform::{Stack, address_space_limit};
use counterpoint_runtime::vm::panic_message;

/// This reserves address space only. Memory is used as pages are touched.
const STACK_BYTES: usize = 1 << 30;

thread_local! {
    /// `stacker` knows nothing of a [`KeptStack`], so on one it is wrong about how much room is left.
    static IS_ON_KEPT_STACK: Cell<bool> = const { Cell::new(false) };
}

/// A stack that is used for many calls. Switching to it takes a few instructions.
pub struct KeptStack(Stack);

fn stack_bytes() -> usize {
    // Under `ulimit`, most of the address space is left for the heap.
    STACK_BYTES.min(address_space_limit() / 8)
}

/// Runs `work` on a large stack. If it panics, the error is the message.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let (size, was_on_kept_stack) = (stack_bytes(), IS_ON_KEPT_STACK.replace(false));
    let enough = if was_on_kept_stack { usize::MAX } else { size / 8 * 7 };
    let outcome = catching_panics(|| stacker::maybe_grow(enough, size, work));
    IS_ON_KEPT_STACK.set(was_on_kept_stack);
    outcome
}

#[inline(always)]
fn catching_panics<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| panic_message(&*panic))
}

impl KeptStack {
    pub fn new() -> Option<Self> {
        Stack::new(stack_bytes()).map(Self)
    }

    pub fn addresses(&self) -> Range<usize> {
        self.0.addresses()
    }

    /// As [`guarded`].
    #[inline(always)]
    pub fn run<T>(&mut self, work: impl FnOnce() -> T) -> Result<T, String> {
        let outer = IS_ON_KEPT_STACK.replace(true);
        let outcome = self.0.run(|| catching_panics(work));
        IS_ON_KEPT_STACK.set(outer);
        outcome
    }

    /// Zeroes it, and gives its memory back.
    pub fn release(&mut self) {
        self.0.release();
    }
}
