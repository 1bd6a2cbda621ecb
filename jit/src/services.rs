//! The [services](counterpoint_runtime::vm::service) that native code calls in the runtime, and their addresses.

use std::marker::PhantomData;

use counterpoint_ir::builtin::{Builtin, Fixed, REGISTER_FLOATS, REGISTER_WORDS, Specialise};
use counterpoint_ir::native::Native;
use counterpoint_ir::ssa::{Fault, FuncId, Shape};
use counterpoint_runtime::Failure;
use counterpoint_runtime::heap::SizeClass;
use counterpoint_runtime::vm::service::{self, Service};
use counterpoint_runtime::vm::{Cause, Step, Vm};
use cranelift_codegen::isa::CallConv;

/// The code of a service.
#[derive(Clone, Copy)]
pub struct Address {
    pub address: usize,
    pub convention: CallConv,
}

/// A service called as any C function is.
pub fn plain<S: Service>() -> Address {
    Address { address: service::enter::<S> as *const () as usize, convention: CallConv::SystemV }
}

/// A service that gives no result and changes no register, so that a cold call of it costs the hot path nothing. It
/// takes its words in float registers, so that no register for words has to be free at the call.
pub fn preserving<S: Service>(keeps_floats: bool) -> Address {
    let entry = if keeps_floats { service::enter_preserving::<S, true> } else { service::enter_preserving::<S, false> };
    Address { address: entry as usize, convention: CallConv::PreserveAll }
}

macro_rules! services {
    ($($(#[$doc:meta])* $name:ident |$vm:pat_param, $words:pat_param| $body:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl Service for $name {
            #[inline(always)]
            unsafe fn serve($vm: &mut Vm, $words: [u64; REGISTER_WORDS], _: [f64; REGISTER_FLOATS]) -> Step<u64> {
                $body
            }
        }
    )*};
}

/// In the order that [`Raise`] numbers them.
pub const FAULTS: [Fault; 8] = [
    Fault::Void,
    Fault::NoValue,
    Fault::Empty,
    Fault::Index,
    Fault::IndexFromEnd,
    Fault::DivisionByZero,
    Fault::NotANumber,
    Fault::ZeroStep,
];

services! {
    /// `(fault, a, b)`.
    Raise |_, [fault, a, b, ..]| Err(Failure::fault(FAULTS[fault as usize], a.cast_signed(), b.cast_signed()).into());
    Unreachable |_, _| Err(Cause::unreachable());
    /// The stack pointer is below the limit on entry to a function.
    StackLimit |vm, _| vm.limit_hit(0).map(|()| 0);
    Poll |vm, _| vm.poll().map(|()| 0);
    /// `(size class)`.
    Refill |vm, [class, ..]| Ok(vm.runtime.heap.refill(SizeClass::from_index(class as usize)).map(|()| 0)?);
    /// `(size, scanned)`.
    Allocate |vm, [size, scanned, ..]| Ok(vm.runtime.heap.allocate(size as usize, scanned != 0)?);
    /// `(list, packed shape)`.
    // SAFETY: the word is a list of that shape.
    Grow |vm, [list, shape, ..]| Ok(unsafe { vm.runtime.grow(list, unpack(shape)) }.map(|()| 0)?);
    /// `(list, packed shape, items)`.
    Reserve |vm, [list, shape, items, ..]| {
        // SAFETY: the word is a list of that shape.
        unsafe { vm.runtime.expect_items(list, unpack(shape), items as usize) };
        Ok(0)
    };
    /// `(reporter, caller)`.
    ColdCall |vm, [reporter, caller, ..]| vm.cold_call(reporter, FuncId::from_u32(caller as u32)).map(|()| 0);
    /// `(function)`.
    Resolve |vm, [function, ..]| vm.resolve(FuncId::from_u32(function as u32)).map(|()| 0);
    /// `(address of the arguments)`.
    // SAFETY: only a bridge calls this, just after a thunk has named the function.
    CallLowerTier |vm, [values, ..]| unsafe { vm.call_from_native(values as *mut u64) }.map(|()| 0);
}

pub fn pack(shape: Shape) -> u64 {
    u64::from(shape.id) << 33 | u64::from(shape.scanned) << 32 | u64::from(shape.stride)
}

fn unpack(bits: u64) -> Shape {
    Shape { id: (bits >> 33) as u32, scanned: bits >> 32 & 1 != 0, stride: bits as u32 }
}

/// One copy of the runtime's dispatch, folded down to one built-in.
struct CallBuiltin<B>(PhantomData<B>);

impl<B: Fixed> Service for CallBuiltin<B> {
    #[inline(always)]
    unsafe fn serve(vm: &mut Vm, words: [u64; REGISTER_WORDS], floats: [f64; REGISTER_FLOATS]) -> Step<u64> {
        let registers = const { B::BUILTIN.registers() };
        // SAFETY: these are the arguments that the IR gave it.
        unsafe { service::with_arguments(registers, words, floats, |all| vm.builtin(B::BUILTIN, all)) }
    }
}

impl Specialise for Address {
    type Output = Self;

    fn fixed<B: Fixed>() -> Self {
        plain::<CallBuiltin<B>>()
    }

    fn native(native: &'static Native) -> Self {
        Self { address: native.entry as usize, convention: CallConv::SystemV }
    }
}

/// The code of one built-in, which is called directly.
pub fn builtin(builtin: Builtin) -> Address {
    builtin.specialise::<Address>()
}
