//! Leaves any number of frames at once, by restoring registers. Nothing in those frames is dropped.

use std::arch::{asm, naked_asm};

#[inline(always)]
pub fn stack_pointer() -> usize {
    let address;
    // SAFETY: this only reads a register.
    unsafe { asm!("mov {}, rsp", out(reg) address, options(nomem, nostack, preserves_flags)) };
    address
}

/// Stores a landing place in `*landing` and calls `body(data)`. Gives whether that ended by [`jump_to`] the place.
///
/// # Safety
/// `landing` must be writable, and `body` safe to call with `data`.
#[unsafe(naked)]
pub unsafe extern "C" fn with_landing(data: *mut (), body: unsafe extern "C" fn(*mut ()), landing: *mut usize) -> bool {
    naked_asm!(
        "push rbp; push rbx; push r12; push r13; push r14; push r15; push rax",
        "mov [rdx], rsp",
        "call rsi",
        "xor eax, eax",
        "add rsp, 56",
        "ret",
    )
}

/// # Safety
/// The call of [`with_landing`] that gave the place must still be running, and no frame below it may own anything.
#[unsafe(naked)]
pub unsafe extern "C" fn jump_to(landing: usize) -> ! {
    naked_asm!("mov rsp, rdi", "pop rax; pop r15; pop r14; pop r13; pop r12; pop rbx; pop rbp", "mov eax, 1", "ret")
}
