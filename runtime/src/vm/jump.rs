//! Leaves any number of frames of generated code at once, by restoring registers.

use std::arch::{asm, naked_asm};

use super::Stub;

#[inline(always)]
pub fn stack_pointer() -> usize {
    let address;
    // SAFETY: this only reads a register.
    unsafe { asm!("mov {}, rsp", out(reg) address, options(nomem, nostack, preserves_flags)) };
    address
}

/// Stores a landing place in `*landing` and calls `stub(code, frame, vm)`, which may change any register. Gives whether
/// that ended by [`jump_to`] the place.
///
/// # Safety
/// `landing` must be writable, and the stub safe to call with these arguments.
#[unsafe(naked)]
pub unsafe extern "C" fn call_with_landing(
    code: usize,
    frame: *mut u64,
    vm: *mut (),
    stub: Stub,
    landing: *mut usize,
) -> bool {
    naked_asm!(
        "push rbp; push rbx; push r12; push r13; push r14; push r15; push rax",
        "mov [r8], rsp",
        "call rcx",
        "pop rax; pop r15; pop r14; pop r13; pop r12; pop rbx; pop rbp",
        "xor eax, eax",
        "ret",
    )
}

/// # Safety
/// The call of [`call_with_landing`] that gave the place must still be running. Below it there may be only generated
/// code, and Rust frames that have nothing to drop and are not catching panics.
#[unsafe(naked)]
pub unsafe extern "C" fn jump_to(landing: usize) -> ! {
    naked_asm!("mov rsp, rdi", "pop rax; pop r15; pop r14; pop r13; pop r12; pop rbx; pop rbp", "mov eax, 1", "ret")
}
