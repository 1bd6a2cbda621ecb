//! How native code calls into Rust.
//!
//! A service is entered through a few instructions that record the caller's frame and return address, so that the stack
//! can be walked from Rust code. It takes the control block, then its words and floats in registers. It never returns an
//! error: it raises it.

use counterpoint_ir::builtin::{REGISTER_FLOATS, REGISTER_WORDS};
use counterpoint_ir::ssa::Class;

use super::{Control, Step, Vm};
use crate::platform::cpu;

pub trait Service {
    /// # Safety
    /// The arguments must be those that the service documents. Any others hold nothing.
    unsafe fn serve(vm: &mut Vm, words: [u64; REGISTER_WORDS], floats: [f64; REGISTER_FLOATS]) -> Step<u64>;
}

/// One result, in the register of either class.
#[repr(C)]
pub struct ResultRegisters(u64, f64);

/// # Safety
/// Only native code may call this, through an entry that has recorded its frame, and with the service's arguments.
pub unsafe extern "C" fn serve<S: Service>(
    control: &Control,
    a: u64,
    b: u64,
    c: u64,
    d: u64,
    e: u64,
    x: f64,
    y: f64,
) -> ResultRegisters {
    // SAFETY: as the caller promises, and native frames own nothing.
    let bits = unsafe { Vm::running(control).guarded(|vm| S::serve(vm, [a, b, c, d, e], [x, y])) };
    ResultRegisters(bits, f64::from_bits(bits))
}

/// The entry to a service that is called as any C function is.
///
/// # Safety
/// Only native code may call this, with the control block and the service's arguments.
#[unsafe(naked)]
pub unsafe extern "C" fn enter<S: Service>() {
    cpu::enter_service!(serve::<S>, Control::EXIT_FRAME, Control::EXIT_RETURN)
}

/// The entry to a service that gives no result and changes no register. The saved registers are on the stack, where the
/// collector sees them. The control block and up to three words come in the first four float registers. A caller that
/// has nothing else in such registers may let them change, which is quicker.
///
/// # Safety
/// As for [`enter`].
#[unsafe(naked)]
pub unsafe extern "C" fn enter_preserving<S: Service, const KEEPS_FLOATS: bool>() {
    cpu::enter_service_preserving!(serve::<S>, Control::EXIT_FRAME, Control::EXIT_RETURN, KEEPS_FLOATS)
}

/// Lends a built-in's arguments in their written order, floats as their bits. `classes` is `None` if they came in memory,
/// as an address and a count. With constant classes, this comes down to nothing.
///
/// # Safety
/// The registers must hold what `classes` says.
#[inline(always)]
pub unsafe fn with_arguments<T>(
    classes: Option<&[Class]>,
    words: [u64; REGISTER_WORDS],
    floats: [f64; REGISTER_FLOATS],
    call: impl FnOnce(&[u64]) -> T,
) -> T {
    let mut ordered = [0; REGISTER_WORDS + REGISTER_FLOATS];
    let arguments = match classes {
        // SAFETY: the caller wrote that many words there.
        None => unsafe { std::slice::from_raw_parts(words[0] as *const u64, words[1] as usize) },
        Some(classes) => {
            let mut floats_taken = 0;
            for (position, &class) in classes.iter().enumerate() {
                let is_float = class == Class::Float;
                ordered[position] =
                    if is_float { floats[floats_taken].to_bits() } else { words[position - floats_taken] };
                floats_taken += usize::from(is_float);
            }
            &ordered[..classes.len()]
        }
    };
    call(arguments)
}
