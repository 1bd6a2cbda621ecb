//! x86-64, with the System V calling convention.

use std::arch::x86_64::{
    _MM_HINT_T0, _mm_cmpeq_epi8, _mm_cmplt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_prefetch, _mm_set1_epi8,
};
use std::arch::{asm, naked_asm};
use std::ops::Range;

use super::{Registers, Stub};

/// How many registers a callee must save.
pub const SAVED_REGISTERS: usize = 6;
/// How many bytes a stack walk may read from the start of an instruction.
pub const LOOK_AHEAD: usize = 3;

#[inline(always)]
pub fn stack_pointer() -> usize {
    let address;
    // SAFETY: this only reads a register.
    unsafe { asm!("mov {}, rsp", out(reg) address, options(nomem, nostack, preserves_flags)) };
    address
}

/// Copies the registers that a callee must save, and gives the stack pointer.
#[inline(always)]
pub fn capture_registers(registers: &mut [u64; SAVED_REGISTERS]) -> usize {
    let stack_pointer;
    // SAFETY: this writes only to the array.
    unsafe {
        asm!(
            "mov [rdi], rbx", "mov [rdi + 8], rbp", "mov [rdi + 16], r12",
            "mov [rdi + 24], r13", "mov [rdi + 32], r14", "mov [rdi + 40], r15",
            "mov rax, rsp",
            in("rdi") registers.as_mut_ptr(), out("rax") stack_pointer, options(nostack, preserves_flags),
        );
    }
    stack_pointer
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

/// Leaves any number of frames at once, by restoring registers.
///
/// # Safety
/// The call of [`call_with_landing`] that gave the place must still be running. Below it there may be only generated
/// code, and Rust frames that have nothing to drop and are not catching panics.
#[unsafe(naked)]
pub unsafe extern "C" fn jump_to(landing: usize) -> ! {
    naked_asm!("mov rsp, rdi", "pop rax; pop r15; pop r14; pop r13; pop r12; pop rbx; pop rbp", "mov eax, 1", "ret")
}

/// The body of a naked function that goes on to `$serve`. First it records the caller's frame pointer, and the word for
/// [`service_return_address`], at two offsets from its first argument.
///
/// `$serve` gives a pair of a word and a float, and the function leaves each where a result of its class belongs.
macro_rules! enter_service {
    ($serve:path, $frame:expr, $returning:expr) => {
        std::arch::naked_asm!(
            "mov [rdi + {frame}], rbp",
            "mov [rdi + {returning}], rsp",
            "jmp {serve}",
            frame = const $frame,
            returning = const $returning,
            serve = sym $serve,
        )
    };
}
pub(crate) use enter_service;

/// As [`enter_service`], but it gives no result, and saves on the stack every register that `$serve` may change. Its
/// four words come in float registers.
macro_rules! enter_service_preserving {
    ($serve:path, $frame:expr, $returning:expr, $floats:expr) => {
        std::arch::naked_asm!(
            "push rdi; push rax",
            "movq rdi, xmm0; lea rax, [rsp + 16]",
            "mov [rdi + {frame}], rbp",
            "mov [rdi + {returning}], rax",
            "push rcx; push rdx; push rsi; push r8; push r9; push r10; push r11",
            "movq rsi, xmm1; movq rdx, xmm2; movq rcx, xmm3",
            "sub rsp, 256",
            ".if {floats}",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15; movaps [rsp + 16 * \\n], xmm\\n; .endr",
            ".endif",
            "call {serve}",
            ".if {floats}",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15; movaps xmm\\n, [rsp + 16 * \\n]; .endr",
            ".endif",
            "add rsp, 256",
            "pop r11; pop r10; pop r9; pop r8; pop rsi; pop rdx; pop rcx; pop rax; pop rdi",
            "ret",
            frame = const $frame,
            returning = const $returning,
            floats = const $floats as u8,
            serve = sym $serve,
        )
    };
}
pub(crate) use enter_service_preserving;

/// Where a service returns to, given the word that its entry recorded and a way to read the stack.
pub fn service_return_address(stack_pointer: usize, read: impl Fn(usize) -> Option<usize>) -> Option<usize> {
    read(stack_pointer)
}

/// The return address and the caller's frame pointer of optimised code that a signal has stopped.
///
/// # Safety
/// [`LOOK_AHEAD`] bytes must be readable at the instruction.
pub unsafe fn interrupted_caller(top: Registers, read: impl Fn(usize) -> Option<usize>) -> Option<(usize, usize)> {
    // SAFETY: as the caller promises.
    match unsafe { (top.instruction as *const [u8; LOOK_AHEAD]).read() } {
        // At `push rbp`, `mov rbp, rsp` and `ret`, the frame pointer is still or already the caller's.
        [0x55 | 0xc2 | 0xc3, ..] => read(top.stack).zip(Some(top.frame)),
        [0x48, 0x89, 0xe5] => read(top.stack + 8).zip(Some(top.frame)),
        _ => read(top.frame.wrapping_add(8)).zip(read(top.frame)),
    }
}

/// Lets this thread run code that it has just written. This processor keeps its caches in step by itself.
///
/// # Safety
/// The addresses must be readable.
pub unsafe fn flush_instruction_cache(_: Range<usize>) {}

/// Makes the system provide the page around an address, by a write that changes nothing, even if another thread writes too.
///
/// # Safety
/// The address must be writable.
pub unsafe fn touch(address: usize) {
    // SAFETY: the byte is writable, and is atomically replaced by itself.
    unsafe { asm!("lock or byte ptr [{}], 0", in(reg) address, options(nostack)) };
}

#[inline(always)]
pub fn prefetch(address: usize) {
    // SAFETY: a prefetch cannot fault.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address as *const i8) };
}

/// A bit for each of sixteen bytes that is `byte`, the first lowest.
///
/// # Safety
/// The bytes must be readable.
#[inline(always)]
pub unsafe fn matching_bytes(block: *const u8, byte: u8) -> u32 {
    // SAFETY: as the caller promises, and every x86-64 processor has these instructions.
    unsafe {
        let equal = _mm_cmpeq_epi8(_mm_loadu_si128(block.cast()), _mm_set1_epi8(byte.cast_signed()));
        _mm_movemask_epi8(equal).cast_unsigned()
    }
}

/// A bit for each of sixteen bytes that is less than `limit` when it is taken as signed, the first lowest.
///
/// # Safety
/// The bytes must be readable.
#[inline(always)]
pub unsafe fn bytes_below(block: *const u8, limit: i8) -> u32 {
    // SAFETY: as the caller promises, and every x86-64 processor has these instructions.
    unsafe { _mm_movemask_epi8(_mm_cmplt_epi8(_mm_loadu_si128(block.cast()), _mm_set1_epi8(limit))).cast_unsigned() }
}

/// Runs a closure, which must be `#[inline(always)]`, compiled for the widest vectors that this processor has: those of
/// AVX-512, of AVX2, or of the SSE2 that all have (function multiversioning).
#[inline(always)]
pub fn with_widest_vectors<T>(work: impl FnOnce() -> T) -> T {
    #[target_feature(enable = "avx2")]
    fn avx2<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[target_feature(enable = "avx512f,avx512bw")]
    fn avx512<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw") {
        // SAFETY: the processor has these features.
        unsafe { avx512(work) }
    } else if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has this feature.
        unsafe { avx2(work) }
    } else {
        work()
    }
}

/// Makes a client request of Valgrind. On a real processor it does nothing, but as far as the compiler knows it writes
/// whatever the request points to.
#[inline(always)]
pub fn valgrind_request(request: &[usize; 6]) {
    // SAFETY: the rotations add up to whole turns.
    unsafe {
        asm!(
            "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
            in("rax") request.as_ptr(), inout("rdx") 0usize => _, out("rdi") _, options(nostack),
        );
    }
}
