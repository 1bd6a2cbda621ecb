//! What native code calls in the runtime.
//!
//! Each service is entered through a few instructions that record the caller's frame and stack pointers, so that the stack
//! can be walked from Rust code. It takes the control block, then its words and floats in registers. It never returns an
//! error: it raises it.

use std::arch::naked_asm;

use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::ssa::{Class, Fault, FuncId, Shape};
use counterpoint_runtime::Failure;
use counterpoint_runtime::heap::SizeClass;
use counterpoint_runtime::vm::{Cause, Control, Step, Vm};
use cranelift_codegen::isa::CallConv;

/// How many words follow the control block in registers.
pub const WORDS: usize = 5;

/// The code of a service.
#[derive(Clone, Copy)]
pub struct Address {
    pub address: usize,
    pub convention: CallConv,
}

pub trait Service {
    /// # Safety
    /// The arguments must be those that the service documents. Any others hold nothing.
    unsafe fn serve(vm: &mut Vm, words: [u64; WORDS], floats: [f64; 2]) -> Step<u64>;
}

/// One result, in the register of either class.
#[repr(C)]
struct Returned(u64, f64);

unsafe extern "C" fn serve<S: Service>(
    control: &Control,
    a: u64,
    b: u64,
    c: u64,
    d: u64,
    e: u64,
    x: f64,
    y: f64,
) -> Returned {
    // SAFETY: only native code calls this, with the service's arguments, and native frames own nothing.
    let bits = unsafe { Vm::running(control).guarded(|vm| S::serve(vm, [a, b, c, d, e], [x, y])) };
    Returned(bits, f64::from_bits(bits))
}

/// A service called as any C function is.
pub fn plain<S: Service>() -> Address {
    #[unsafe(naked)]
    unsafe extern "C" fn enter<S: Service>() {
        naked_asm!(
            "mov [rdi + {frame}], rbp",
            "mov [rdi + {stack}], rsp",
            "jmp {serve}",
            frame = const Control::EXIT_FRAME,
            stack = const Control::EXIT_STACK,
            serve = sym serve::<S>,
        )
    }
    Address { address: enter::<S> as *const () as usize, convention: CallConv::SystemV }
}

/// A service that gives no result and changes no register, so that a cold call of it costs the hot path nothing. The saved
/// registers are on the stack, where the collector sees them.
pub fn preserving<S: Service>() -> Address {
    #[unsafe(naked)]
    unsafe extern "C" fn enter<S: Service>() {
        naked_asm!(
            "mov [rdi + {frame}], rbp",
            "mov [rdi + {stack}], rsp",
            "push rax; push rcx; push rdx; push rsi; push rdi; push r8; push r9; push r10; push r11",
            "sub rsp, 256",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15; movaps [rsp + 16 * \\n], xmm\\n; .endr",
            "call {serve}",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15; movaps xmm\\n, [rsp + 16 * \\n]; .endr",
            "add rsp, 256",
            "pop r11; pop r10; pop r9; pop r8; pop rdi; pop rsi; pop rdx; pop rcx; pop rax",
            "ret",
            frame = const Control::EXIT_FRAME,
            stack = const Control::EXIT_STACK,
            serve = sym serve::<S>,
        )
    }
    Address { address: enter::<S> as *const () as usize, convention: CallConv::PreserveAll }
}

macro_rules! services {
    ($($(#[$doc:meta])* $name:ident |$vm:pat_param, $words:pat_param| $body:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl Service for $name {
            #[inline(always)]
            unsafe fn serve($vm: &mut Vm, $words: [u64; WORDS], _: [f64; 2]) -> Step<u64> {
                $body
            }
        }
    )*};
}

/// In the order that [`Raise`] numbers them.
pub const FAULTS: [Fault; 7] = [
    Fault::Void,
    Fault::NoValue,
    Fault::Empty,
    Fault::Index,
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

/// One copy of the library's dispatch, folded down to one built-in. One that takes any number of arguments is passed their
/// address and count.
struct CallBuiltin<const ROW: usize, const COLUMN: usize>;

const COLUMNS: usize = 16;

impl<const ROW: usize, const COLUMN: usize> Service for CallBuiltin<ROW, COLUMN> {
    #[inline(always)]
    unsafe fn serve(vm: &mut Vm, words: [u64; WORDS], floats: [f64; 2]) -> Step<u64> {
        let Some(builtin) = (const { builtin_at(ROW * COLUMNS + COLUMN) }) else { return Err(Cause::unreachable()) };
        let mut fixed = [0; WORDS];
        let arguments = if builtin.rest().is_some() {
            // SAFETY: the caller wrote that many words there.
            unsafe { std::slice::from_raw_parts(words[0] as *const u64, words[1] as usize) }
        } else {
            let mut floats_taken = 0;
            for (position, &class) in builtin.parameters().iter().enumerate() {
                let is_float = class == Class::Float;
                fixed[position] =
                    if is_float { floats[floats_taken].to_bits() } else { words[position - floats_taken] };
                floats_taken += usize::from(is_float);
            }
            &fixed[..builtin.parameters().len()]
        };
        // SAFETY: these are the arguments that the IR gave it.
        unsafe { vm.builtin(builtin, arguments) }
    }
}

const fn builtin_at(position: usize) -> Option<Builtin> {
    if position < Builtin::ALL.len() { Some(Builtin::ALL[position]) } else { None }
}

pub fn builtin(builtin: Builtin) -> Address {
    macro_rules! table {
        ($($row:literal)*) => { [$(table!($row: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)),*] };
        ($row:literal: $($column:literal)*) => { [$(plain::<CallBuiltin<$row, $column>>),*] };
    }
    const TABLE: [[fn() -> Address; COLUMNS]; 7] = table!(0 1 2 3 4 5 6);
    const { assert!(Builtin::ALL.len() <= TABLE.len() * COLUMNS) };
    TABLE[builtin as usize / COLUMNS][builtin as usize % COLUMNS]()
}
