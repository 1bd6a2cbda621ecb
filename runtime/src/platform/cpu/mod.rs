//! What depends on the processor. Each has a file that gives the names below.
//!
//! Every one is taken to have little-endian words of 64 bits, to allow unaligned access, and to have a stack that grows
//! down. A frame pointer points to the caller's frame pointer, and the return address is the next word.

#[cfg(target_arch = "aarch64")]
mod aarch64;
#[cfg(target_arch = "x86_64")]
mod x86_64;

#[cfg(target_arch = "aarch64")]
use self::aarch64 as this;
#[cfg(target_arch = "x86_64")]
use self::x86_64 as this;

pub use this::LOOK_AHEAD;
pub(crate) use this::{
    SAVED_REGISTERS, bytes_below, call_with_landing, capture_registers, enter_service, enter_service_preserving,
    flush_instruction_cache, interrupted_caller, jump_to, matching_bytes, prefetch, service_return_address,
    stack_pointer, touch, valgrind_request, with_widest_vectors,
};

/// Calls generated code with the arguments in a frame, and leaves the results there. It ignores the machine, which is passed
/// only so that Rust expects that to change.
pub type Stub = unsafe extern "C" fn(code: usize, frame: *mut u64, vm: *mut ());

/// The registers that a stack walk starts from.
#[derive(Clone, Copy)]
pub(crate) struct Registers {
    pub instruction: usize,
    pub stack: usize,
    pub frame: usize,
    /// The link register, on a processor whose calls leave the return address in one.
    #[cfg_attr(target_arch = "x86_64", expect(dead_code))]
    pub link: usize,
}

impl Registers {
    /// Those of the calling Rust function. Only the stack pointer matters outside native code.
    #[inline(always)]
    pub fn here() -> Self {
        Self { instruction: 0, stack: stack_pointer(), frame: 0, link: 0 }
    }
}

/// Keeps the branch around it a branch, which can be predicted, rather than a conditional move, which cannot.
#[inline(always)]
pub(crate) fn keep_branch() {
    // SAFETY: there is no instruction.
    unsafe { std::arch::asm!("", options(nomem, nostack, preserves_flags)) };
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::*;

    #[test]
    fn each_matching_byte_sets_its_own_bit() {
        for pattern in (0..=u16::MAX).step_by(7).chain((0..16).map(|bit| 1 << bit)) {
            let block: [u8; 16] = std::array::from_fn(|at| if pattern >> at & 1 == 1 { 0xe9 } else { 0x69 });
            // SAFETY: the block has sixteen bytes.
            assert_eq!(unsafe { matching_bytes(block.as_ptr(), 0xe9) }, u32::from(pattern));
            // SAFETY: as above.
            assert_eq!(unsafe { bytes_below(block.as_ptr(), 0x69) }, u32::from(pattern));
        }
    }

    #[test]
    fn a_jump_lands_with_the_values_that_the_caller_was_holding() {
        /// Goes down with other values in the registers that a callee must save, and never restores them.
        unsafe extern "C" fn dive(depth: usize, landing: *mut u64, _: *mut ()) {
            let (word, float) = (black_box(depth * 3), black_box(depth as f64));
            // SAFETY: the landing place was stored before the first call, and these frames own nothing.
            unsafe {
                if depth == 0 { jump_to(*landing as usize) } else { dive(depth - 1, landing, std::ptr::null_mut()) }
            };
            black_box((word + 1, float + 1.0));
        }
        unsafe extern "C" fn come_back(_: usize, _: *mut u64, _: *mut ()) {}

        for (stub, jumps) in [(dive as Stub, true), (come_back, false)] {
            let (word, float, mut place) = (black_box(41) + 1, black_box(0.25) * 2.0, 0);
            let landing = &raw mut place;
            // SAFETY: both stubs take these arguments.
            let jumped = unsafe { call_with_landing(5, landing.cast(), std::ptr::null_mut(), stub, landing) };
            assert_eq!((jumped, word + black_box(0), float + black_box(0.0)), (jumps, 42, 0.5));
        }
    }
}
