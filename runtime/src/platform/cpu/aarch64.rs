//! AArch64, with its standard calling convention. A call leaves the return address in `x30`, the link register.

use std::arch::aarch64::{
    uint8x16_t, vaddv_u8, vandq_u8, vceqq_u8, vcltq_s8, vdupq_n_s8, vdupq_n_u8, vget_high_u8, vget_low_u8, vld1q_s8,
    vld1q_u8,
};
use std::arch::{asm, naked_asm};
use std::ops::Range;

use super::{Registers, Stub};

/// How many registers a callee must save: `x19` to `x29`, and `d8` to `d15`.
pub const SAVED_REGISTERS: usize = 19;
/// How many bytes a stack walk may read from the start of an instruction.
pub const LOOK_AHEAD: usize = 16;

#[inline(always)]
pub fn stack_pointer() -> usize {
    let address;
    // SAFETY: this only reads a register.
    unsafe { asm!("mov {}, sp", out(reg) address, options(nomem, nostack, preserves_flags)) };
    address
}

/// Copies the registers that a callee must save, and gives the stack pointer. Those for floats are among them, since a
/// compiler may keep a pointer in one, and a union's slot may cross as either class.
#[inline(always)]
pub fn capture_registers(registers: &mut [u64; SAVED_REGISTERS]) -> usize {
    let stack_pointer;
    // SAFETY: this writes only to the array.
    unsafe {
        asm!(
            "stp x19, x20, [x0]", "stp x21, x22, [x0, 16]", "stp x23, x24, [x0, 32]", "stp x25, x26, [x0, 48]",
            "stp x27, x28, [x0, 64]", "str x29, [x0, 80]",
            "stp d8, d9, [x0, 88]", "stp d10, d11, [x0, 104]", "stp d12, d13, [x0, 120]", "stp d14, d15, [x0, 136]",
            "mov x1, sp",
            in("x0") registers.as_mut_ptr(), out("x1") stack_pointer, options(nostack, preserves_flags),
        );
    }
    stack_pointer
}

/// Returns from [`call_with_landing`], when the stack pointer is at its landing place.
macro_rules! restore_and_return {
    () => {
        "ldp x19, x20, [sp, 16]; ldp x21, x22, [sp, 32]; ldp x23, x24, [sp, 48]; ldp x25, x26, [sp, 64]
        ldp x27, x28, [sp, 80]; ldp d8, d9, [sp, 96]; ldp d10, d11, [sp, 112]; ldp d12, d13, [sp, 128]
        ldp d14, d15, [sp, 144]; ldp x29, x30, [sp], 160; ret"
    };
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
        "stp x29, x30, [sp, -160]!",
        "stp x19, x20, [sp, 16]; stp x21, x22, [sp, 32]; stp x23, x24, [sp, 48]; stp x25, x26, [sp, 64]",
        "stp x27, x28, [sp, 80]; stp d8, d9, [sp, 96]; stp d10, d11, [sp, 112]; stp d12, d13, [sp, 128]",
        "stp d14, d15, [sp, 144]",
        "mov x29, sp",
        "str x29, [x4]",
        "blr x3",
        "mov w0, 0",
        restore_and_return!(),
    )
}

/// Leaves any number of frames at once, by restoring registers.
///
/// # Safety
/// The call of [`call_with_landing`] that gave the place must still be running. Below it there may be only generated
/// code, and Rust frames that have nothing to drop and are not catching panics.
#[unsafe(naked)]
pub unsafe extern "C" fn jump_to(landing: usize) -> ! {
    naked_asm!("mov sp, x0", "mov w0, 1", restore_and_return!())
}

/// The body of a naked function that goes on to `$serve`. First it records the caller's frame pointer, and the word for
/// [`service_return_address`], at two offsets from its first argument.
///
/// `$serve` gives a pair of a word and a float, and the function leaves each where a result of its class belongs. Such a
/// pair comes back in two integer registers, so the float has to be moved.
macro_rules! enter_service {
    ($serve:path, $frame:expr, $returning:expr) => {
        std::arch::naked_asm!(
            "str x29, [x0, {frame}]",
            "str x30, [x0, {returning}]",
            "stp x29, x30, [sp, -16]!",
            "bl {serve}",
            "fmov d0, x1",
            "ldp x29, x30, [sp], 16",
            "ret",
            frame = const $frame,
            returning = const $returning,
            serve = sym $serve,
        )
    };
}
pub(crate) use enter_service;

/// As [`enter_service`], but it gives no result, and saves on the stack every register that `$serve` may change. Its
/// four words come in float registers.
///
/// Cranelift keeps nothing in `x16` to `x18`. Even `q8` to `q15` must be saved, since a callee keeps only their low halves.
macro_rules! enter_service_preserving {
    ($serve:path, $frame:expr, $returning:expr, $floats:expr) => {
        std::arch::naked_asm!(
            "fmov x16, d0",
            "str x29, [x16, {frame}]",
            "str x30, [x16, {returning}]",
            "stp x29, x30, [sp, -16]!",
            "sub sp, sp, 640",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15",
            "str x\\n, [sp, 512 + 8 * \\n]",
            ".endr",
            ".if {floats}",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31",
            "str q\\n, [sp, 16 * \\n]",
            ".endr",
            ".endif",
            "fmov x0, d0",
            "fmov x1, d1",
            "fmov x2, d2",
            "fmov x3, d3",
            "bl {serve}",
            ".if {floats}",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31",
            "ldr q\\n, [sp, 16 * \\n]",
            ".endr",
            ".endif",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15",
            "ldr x\\n, [sp, 512 + 8 * \\n]",
            ".endr",
            "add sp, sp, 640",
            "ldp x29, x30, [sp], 16",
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
pub fn service_return_address(link: usize, _: impl Fn(usize) -> Option<usize>) -> Option<usize> {
    Some(link)
}

/// The return address and the caller's frame pointer of optimised code that a signal has stopped.
///
/// # Safety
/// [`LOOK_AHEAD`] bytes must be readable at the instruction.
pub unsafe fn interrupted_caller(top: Registers, read: impl Fn(usize) -> Option<usize>) -> Option<(usize, usize)> {
    // SAFETY: as the caller promises, and instructions are aligned.
    if is_outside_frame(unsafe { (top.instruction as *const [u32; LOOK_AHEAD / 4]).read() }) {
        Some((top.link, top.frame))
    } else {
        read(top.frame.wrapping_add(8)).zip(read(top.frame))
    }
}

/// Whether a function that is about to run these instructions has yet to set its frame pointer, or has restored the
/// caller's. After that it may still pop its arguments, by a size that it may first build in `x16`.
fn is_outside_frame(instructions: [u32; LOOK_AHEAD / 4]) -> bool {
    const PUSH_FRAME: u32 = 0xa9bf_7bfd; // stp x29, x30, [sp, -16]!
    const SET_FRAME: u32 = 0x9100_03fd; // mov x29, sp
    const RETURN: u32 = 0xd65f_03c0; // ret
    let pops_arguments = |instruction: &u32| {
        instruction & 0xff80_03ff == 0x9100_03ff // add sp, sp, N
            || instruction & 0x5f80_001f == 0x5280_0010 // movz or movk x16, N
            || *instruction == 0x8b30_63ff // add sp, sp, x16
    };
    matches!(instructions[0], PUSH_FRAME | SET_FRAME)
        || instructions.iter().find(|instruction| !pops_arguments(instruction)) == Some(&RETURN)
}

/// Lets this thread run code that it has just written. Instructions are fetched through a cache of their own, which does
/// not see stores, so the data is written out of the one cache and the old instructions are dropped from the other.
///
/// # Safety
/// The addresses must be readable.
pub unsafe fn flush_instruction_cache(code: Range<usize>) {
    let geometry: usize;
    let lines = |log_words: usize| {
        let size = 4 << (log_words & 0xf);
        (code.start / size * size..code.end).step_by(size)
    };
    // SAFETY: these instructions change no contents, and each line holds one of the addresses.
    unsafe {
        asm!("mrs {}, ctr_el0", out(reg) geometry, options(nomem, nostack, preserves_flags));
        for line in lines(geometry >> 16) {
            asm!("dc cvau, {}", in(reg) line, options(nostack, preserves_flags));
        }
        asm!("dsb ish", options(nostack, preserves_flags));
        for line in lines(geometry) {
            asm!("ic ivau, {}", in(reg) line, options(nostack, preserves_flags));
        }
        asm!("dsb ish", "isb", options(nostack, preserves_flags));
    }
}

/// Makes the system provide the page around an address, by a write that changes nothing, even if another thread writes too.
///
/// # Safety
/// The address must be writable.
pub unsafe fn touch(address: usize) {
    // SAFETY: the byte is writable, and is stored back only if nothing else has written to it since it was loaded.
    unsafe {
        asm!(
            "2: ldxrb {byte:w}, [{address}]",
            "stxrb {failed:w}, {byte:w}, [{address}]",
            "cbnz {failed:w}, 2b",
            address = in(reg) address,
            byte = out(reg) _,
            failed = out(reg) _,
            options(nostack, preserves_flags),
        );
    }
}

#[inline(always)]
pub fn prefetch(address: usize) {
    // SAFETY: a prefetch cannot fault.
    unsafe { asm!("prfm pldl1keep, [{}]", in(reg) address, options(readonly, nostack, preserves_flags)) };
}

/// A bit for each of sixteen bytes that is `byte`, the first lowest.
///
/// # Safety
/// The bytes must be readable.
#[inline(always)]
pub unsafe fn matching_bytes(block: *const u8, byte: u8) -> u32 {
    // SAFETY: as the caller promises, and the target always has these instructions.
    lane_bits(unsafe { vceqq_u8(vld1q_u8(block), vdupq_n_u8(byte)) })
}

/// A bit for each of sixteen bytes that is less than `limit` when it is taken as signed, the first lowest.
///
/// # Safety
/// The bytes must be readable.
#[inline(always)]
pub unsafe fn bytes_below(block: *const u8, limit: i8) -> u32 {
    // SAFETY: as the caller promises, and the target always has these instructions.
    lane_bits(unsafe { vcltq_s8(vld1q_s8(block.cast()), vdupq_n_s8(limit)) })
}

/// No instruction gathers a bit from each lane, so each lane that is all ones keeps its own bit, and these are summed.
#[inline(always)]
fn lane_bits(lanes: uint8x16_t) -> u32 {
    const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    // SAFETY: the table has sixteen bytes, and the target always has these instructions.
    unsafe {
        let bits = vandq_u8(lanes, vld1q_u8(BITS.as_ptr()));
        u32::from(vaddv_u8(vget_low_u8(bits))) | u32::from(vaddv_u8(vget_high_u8(bits))) << 8
    }
}

/// Runs a closure compiled for the widest vectors that Rust can use here, which are those of NEON that all code has.
#[inline(always)]
pub fn with_widest_vectors<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// Makes a client request of Valgrind. On a real processor it does nothing, but as far as the compiler knows it writes
/// whatever the request points to.
#[inline(always)]
pub fn valgrind_request(request: &[usize; 6]) {
    // SAFETY: the rotations add up to whole turns.
    unsafe {
        asm!(
            "ror x12, x12, 3", "ror x12, x12, 13", "ror x12, x12, 51", "ror x12, x12, 61", "orr x10, x10, x10",
            in("x4") request.as_ptr(), inout("x3") 0usize => _, out("x12") _, options(nostack),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_function_has_no_frame_before_its_prologue_ends_or_after_it_pops_the_link() {
        for pop_arguments in [&[][..], &[0x9100_83ff], &[0x5282_2210, 0x8b30_63ff]] {
            // stp, mov x29, sub sp, a move to x16, add sp, ldp.
            let framed = [0xa9bf_7bfd, 0x9100_03fd, 0xd100_83ff, 0x5282_2210, 0x9100_83ff, 0xa8c1_7bfd];
            let function = [&framed, pop_arguments, &[0xd65f_03c0], &[0; 3]].concat();
            for (position, next) in function.array_windows().enumerate() {
                assert_eq!(is_outside_frame(*next), !(2..framed.len()).contains(&position), "at {position}");
            }
        }
    }
}
