//! The interpreter: one loop over bytecode, in which a call only moves to another frame.
//!
//! It may assume that the IR is well typed and that its guards are all there, so it checks nothing else.

use std::hint::cold_path;
use std::mem::MaybeUninit;

use counterpoint_ir::builtin::{Builtin, MAX_ARGUMENTS};
use counterpoint_ir::ssa::{Fault, FuncId, IntOp};

use super::calls::Route;
use super::error::function_of;
use super::memory::{self, Frame, field};
use super::{BASELINE_MARK, Cause, Entry, Step, Vm};
use crate::Failure;
use crate::bytecode::{FrameSlot, Header, Instruction as I, Operand};
use crate::heap::scrub_stack;
use crate::object::slot;
use crate::platform::cpu::keep_branch;

/// The divisor, if any, has been checked.
#[inline(always)]
fn int(op: IntOp, a: i64, b: i64) -> i64 {
    op.evaluate(a, b).unwrap_or_default()
}

/// Runs from an instruction until the frame returns.
///
/// # Safety
/// The frame must have a header, hold the routine's arguments, and have room for its extent.
pub(super) unsafe fn run(vm: &mut Vm, mut at: *const I, frame: *mut u64) -> Step {
    let mut frame = Frame(frame);
    loop {
        // SAFETY: passed on to the caller. Baseline code leaves its results where `RETURN` takes them from.
        unsafe {
            let execute = if vm.is_sampled() { execute::<true, false> } else { execute::<false, false> };
            let Some(handover) = execute(vm, at, frame)? else { return Ok(()) };
            // The call may go on for the rest of the run, so the words that the interpreter left must not pass for roots.
            scrub_stack();
            vm.run_generated(handover.code, handover.frame.0)?;
            (at, frame) = (RETURN, handover.frame);
        }
    }
}

/// An interpreted call that baseline code is to finish.
struct Handover {
    code: Entry,
    frame: Frame,
}

const RETURN: &I = &I::Return { a: FrameSlot(0) };

/// Runs one instruction for baseline code. A call is run to its end.
///
/// # Safety
/// The frame must be at this instruction, which must not jump or return.
#[inline(always)]
pub(super) unsafe fn step(vm: &mut Vm, at: *const I, frame: *mut u64) -> Step {
    // SAFETY: passed on to the caller.
    unsafe { execute::<false, true>(vm, at, Frame(frame)) }.map(drop)
}

/// When `SAMPLED`, the control block follows every instruction, and every jump polls. Otherwise the block is updated only
/// before calling out.
#[inline(never)]
unsafe fn execute<const SAMPLED: bool, const SINGLE: bool>(
    vm: &mut Vm,
    mut at: *const I,
    mut frame: Frame,
) -> Step<Option<Handover>> {
    let control = std::sync::Arc::as_ptr(&vm.control);
    // SAFETY: bytecode names only slots within its extent and targets within its routine, and uses each word as the IR
    // that it came from does. The control block lives as long as the machine.
    unsafe {
        let control = &*control;

        macro_rules! word {
            ($slot:expr) => {
                frame.get::<i64>($slot)
            };
        }
        macro_rules! float {
            ($slot:expr) => {
                frame.get::<f64>($slot)
            };
        }
        macro_rules! publish {
            () => {{
                control.instruction.set(at as usize + if SINGLE { BASELINE_MARK } else { 0 });
                control.frame.set(frame.0 as usize);
            }};
        }
        macro_rules! fault {
            ($fault:expr, $a:expr, $b:expr) => {{
                publish!();
                return Err(fault($fault, $a, $b));
            }};
        }
        macro_rules! guard {
            ($holds:expr, $fault:expr, $a:expr, $b:expr) => {
                if !$holds {
                    fault!($fault, $a, $b)
                }
            };
        }
        macro_rules! divide {
            ($to:expr, $a:expr, $b:expr, $operation:expr) => {{
                guard!(word!($b) != 0, Fault::DivisionByZero, 0, 0);
                frame.set($to, int($operation, word!($a), word!($b)))
            }};
        }
        macro_rules! position {
            ($index:expr, $count:expr) => {
                match memory::position(word!($index), $count) {
                    Some(position) => position,
                    None => fault!(Fault::Index, word!($index), $count),
                }
            };
        }
        macro_rules! item {
            ($list:expr, $index:expr, $stride:expr) => {{
                let list = frame.get($list);
                memory::list_item(list, position!($index, memory::list_count(list)), $stride)
            }};
        }
        macro_rules! push {
            ($list:expr, $shape:expr) => {{
                if memory::list_is_full(frame.get($list)) {
                    cold_path();
                    publish!();
                    vm.runtime.grow(frame.get($list), *$shape)?;
                }
                memory::list_push(frame.get($list), $shape.stride)
            }};
        }
        macro_rules! poll {
            () => {
                if control.frame_limit.get() == 0 {
                    publish!();
                    vm.poll()?;
                }
            };
        }
        macro_rules! jump_if {
            ($taken:expr, $target:expr) => {
                if $taken {
                    keep_branch();
                    if SAMPLED {
                        poll!();
                    }
                    at = at.byte_offset($target.0 as isize);
                    continue;
                }
            };
        }
        macro_rules! call {
            ($callee:expr, $link:expr, $a:expr, $b:expr) => {{
                let (callee, next) = ($callee, Frame(frame.0.add($link.distance as usize)));
                let (a, b) = (word!($a), word!($b));
                next.set(FrameSlot(0), a);
                next.set(FrameSlot(1), b);
                if SINGLE {
                    publish!();
                    vm.call(callee, next.0)?;
                    frame.set($link.to, next.get::<u64>(FrameSlot(0)));
                    return Ok(None);
                }
                let mut start = *vm.direct.get_unchecked(callee.as_bits() as usize);
                if start.is_null() || next.0 as usize > control.frame_limit.get() {
                    cold_path();
                    publish!();
                    start = call_slowly(vm, callee, next)?;
                    if start.is_null() {
                        frame.set($link.to, next.get::<u64>(FrameSlot(0)));
                        at = at.add(1);
                        continue;
                    }
                }
                next.header().write(Header { call: at, link: *$link });
                (at, frame) = (start, next);
                if SAMPLED {
                    publish!();
                }
                continue;
            }};
        }

        loop {
            if SAMPLED {
                control.instruction.set(at as usize);
            }
            match *at {
                I::Constant { to, k } => frame.set(to, k),
                I::Move { to, a } => frame.set(to, word!(a)),
                I::MoveTwo { to, from } => {
                    frame.set(to[0], word!(from[0]));
                    frame.set(to[1], word!(from[1]));
                }
                I::Select { to, truth, a, b } => frame.set(to, word!(if word!(truth) != 0 { a } else { b })),

                I::Add { to, a, b } => frame.set(to, word!(a).wrapping_add(word!(b))),
                I::Sub { to, a, b } => frame.set(to, word!(a).wrapping_sub(word!(b))),
                I::Mul { to, a, b } => frame.set(to, word!(a).wrapping_mul(word!(b))),
                I::MulAdd { to, a, b, c } => frame.set(to, word!(a).wrapping_mul(word!(b)).wrapping_add(word!(c))),
                I::And { to, a, b } => frame.set(to, word!(a) & word!(b)),
                I::Or { to, a, b } => frame.set(to, word!(a) | word!(b)),
                I::Xor { to, a, b } => frame.set(to, word!(a) ^ word!(b)),
                I::Div { to, a, b } => divide!(to, a, b, IntOp::Div),
                I::Rem { to, a, b } => divide!(to, a, b, IntOp::Rem),
                I::Mod { to, a, b } => divide!(to, a, b, IntOp::Mod),
                I::Int { op, to, a, b } => frame.set(to, int(op, word!(a), word!(b))),
                I::AddK { to, a, k } => frame.set(to, word!(a).wrapping_add(k)),
                I::MulK { to, a, k } => frame.set(to, word!(a).wrapping_mul(k)),
                I::MulKAdd { to, a, c, k } => frame.set(to, word!(a).wrapping_mul(k).wrapping_add(word!(c))),
                I::MulKAddK { to, a, addend, k } => frame.set(to, word!(a).wrapping_mul(k).wrapping_add(addend.into())),
                I::AndK { to, a, k } => frame.set(to, word!(a) & k),
                I::XorK { to, a, k } => frame.set(to, word!(a) ^ k),
                I::ShlK { to, a, k } => frame.set(to, word!(a).wrapping_shl(k)),
                I::ShrK { to, a, k } => frame.set(to, word!(a).wrapping_shr(k)),
                I::UnsignedShrK { to, a, k } => frame.set(to, frame.get::<u64>(a).wrapping_shr(k)),
                I::DivPowerK { to, a, k } => {
                    let bias = word!(a) >> 63 & !(-1i64).wrapping_shl(k);
                    frame.set(to, word!(a).wrapping_add(bias).wrapping_shr(k));
                }
                I::DivK { to, a, k } => frame.set(to, word!(a) / positive(k)),
                I::RemK { to, a, k } => frame.set(to, word!(a) % positive(k)),
                I::ModK { to, a, k } => frame.set(to, word!(a).rem_euclid(positive(k))),
                I::Compare { test, to, a, b } => frame.set(to, i64::from(test.holds_for_words(word!(a), word!(b)))),
                I::CompareK { test, to, a, k } => frame.set(to, i64::from(test.holds_for_words(word!(a), k))),

                I::FloatAdd { to, a, b } => frame.set(to, float!(a) + float!(b)),
                I::FloatSub { to, a, b } => frame.set(to, float!(a) - float!(b)),
                I::FloatMul { to, a, b } => frame.set(to, float!(a) * float!(b)),
                I::FloatMulAdd { to, a, b, c } => frame.set(to, float!(a) * float!(b) + float!(c)),
                I::FloatMulSub { to, a, b, c } => frame.set(to, float!(c) - float!(a) * float!(b)),
                I::FloatDiv { to, a, b } => {
                    guard!(float!(b) != 0.0, Fault::DivisionByZero, 0, 0);
                    frame.set(to, float!(a) / float!(b));
                }
                I::Float { op, to, a, b } => frame.set(to, op.evaluate(float!(a), float!(b))),
                I::FloatAddK { to, a, k } => frame.set(to, float!(a) + k),
                I::FloatMulK { to, a, k } => frame.set(to, float!(a) * k),
                I::FloatDivK { to, a, k } => frame.set(to, float!(a) / k),
                I::FloatUnary { op, to, a } => frame.set(to, op.evaluate(float!(a))),
                I::FloatCompare { test, to, a, b } => {
                    frame.set(to, i64::from(test.holds_for_floats(float!(a), float!(b))));
                }
                I::IntToFloat { to, a } => frame.set(to, word!(a) as f64),
                I::FloatToInt { to, a } => frame.set(to, float!(a) as i64),

                I::Guard { test, fault, a, b } => {
                    guard!(test.holds_for_words(word!(a), word!(b)), fault, word!(a), word!(b))
                }
                I::GuardK { test, fault, a, k } => guard!(test.holds_for_words(word!(a), k), fault, word!(a), k),
                I::GuardNotK { fault, a, k } => guard!(word!(a) != k, fault, k, k),
                I::FloatGuard { test, fault, a, b } => guard!(test.holds_for_floats(float!(a), float!(b)), fault, 0, 0),
                I::Index { to, index, count } => frame.set(to, position!(index, word!(count))),
                I::Poll => poll!(),

                I::LoadWord { to, base, offset } => {
                    frame.set(to, field::<u64>(frame.get(base), offset).read_unaligned())
                }
                I::LoadByte { to, base, offset } => frame.set(to, u64::from(*field::<u8>(frame.get(base), offset))),
                I::Load { storage, to, base, offset } => {
                    frame.set(to, slot::load(storage, field(frame.get(base), offset)))
                }
                I::StoreWord { base, offset, a } => field::<i64>(frame.get(base), offset).write_unaligned(word!(a)),
                I::Store { storage, base, offset, a } => {
                    slot::store(&vm.runtime.heap, storage, field(frame.get(base), offset), frame.get(a));
                }
                I::LoadGlobal { to, global } => frame.set(to, *global),
                I::StoreGlobal { a, global } => *global = frame.get(a),
                I::New { class, to, ref fields } => {
                    publish!();
                    let object = vm.runtime.heap.allocate_in(class)?;
                    memory::initialise(object, fields.items(), frame);
                    frame.set(to, object);
                }
                I::NewLarge { scanned, to, size, ref fields } => {
                    publish!();
                    let object = vm.runtime.heap.allocate(size as usize, scanned)?;
                    memory::initialise(object, fields.items(), frame);
                    frame.set(to, object);
                }

                I::Item { to, list, index, stride } => frame.set(to, item!(list, index, stride)),
                I::ItemLoadWord { to, list, index, stride, offset } => {
                    frame.set(to, field::<u64>(item!(list, index, stride), offset).read_unaligned());
                }
                I::ItemLoadByte { to, list, index, stride, offset } => {
                    frame.set(to, u64::from(*field::<u8>(item!(list, index, stride), offset)));
                }
                I::ItemLoad { storage, to, list, index, stride, offset } => {
                    frame.set(to, slot::load(storage, field(item!(list, index, stride), offset)));
                }
                I::ItemStoreWord { list, index, stride, offset, a } => {
                    field::<i64>(item!(list, index, stride), offset).write_unaligned(word!(a));
                }
                I::ItemStore { storage, list, index, stride, offset, a } => {
                    let address = field(item!(list, index, stride), offset);
                    slot::store(&vm.runtime.heap, storage, address, frame.get(a));
                }
                I::Push { to, list, ref shape } => frame.set(to, push!(list, shape)),
                I::PushStore { storage, list, a, ref shape } => {
                    let item = push!(list, shape);
                    slot::store(&vm.runtime.heap, storage, field(item, 0), frame.get(a));
                }
                I::Grow { list, ref shape } => {
                    publish!();
                    vm.runtime.grow(frame.get(list), *shape)?;
                }
                I::Byte { to, text, index } => {
                    let position = position!(index, memory::text_count(frame.get(text)));
                    frame.set(to, u64::from(memory::text_byte(frame.get(text), position)));
                }

                I::Jump { target } => jump_if!(true, target),
                I::JumpEq { a, b, target } => jump_if!(word!(a) == word!(b), target),
                I::JumpNe { a, b, target } => jump_if!(word!(a) != word!(b), target),
                I::JumpLt { a, b, target } => jump_if!(word!(a) < word!(b), target),
                I::JumpLe { a, b, target } => jump_if!(word!(a) <= word!(b), target),
                I::JumpIf { test, a, b, target } => jump_if!(test.holds_for_words(word!(a), word!(b)), target),
                I::JumpEqK { a, target, k } => jump_if!(word!(a) == k, target),
                I::JumpNeK { a, target, k } => jump_if!(word!(a) != k, target),
                I::JumpLtK { a, target, k } => jump_if!(word!(a) < k, target),
                I::JumpGtK { a, target, k } => jump_if!(word!(a) > k, target),
                I::FloatJumpIf { test, a, b, target } => jump_if!(test.holds_for_floats(float!(a), float!(b)), target),
                I::FloatJumpIfK { test, a, target, k } => jump_if!(test.holds_for_floats(float!(a), k), target),
                I::StepLt { a, b, step, target } => {
                    let counter = word!(a).wrapping_add(step.into());
                    frame.set(a, counter);
                    jump_if!(counter < word!(b), target);
                }
                I::StepLtK { a, step, target, k } => {
                    let counter = word!(a).wrapping_add(step.into());
                    frame.set(a, counter);
                    jump_if!(counter < k, target);
                }
                I::Switch { a, last } => at = at.add(frame.get::<u64>(a).min(last.into()) as usize),
                I::Count { counter } => (*counter).increment(),
                I::Tick { function, block, counter } => {
                    (*counter).increment();
                    if (*counter).is_ringing() {
                        publish!();
                        at = vm.alarm(function, block, frame.0, at)?;
                        if let Some(code) = vm.baseline_at(function, at) {
                            return Ok(Some(Handover { code, frame }));
                        }
                        continue;
                    }
                }

                I::Call { ref link, callee, a, b } => call!(callee, link, a, b),
                I::CallClosure { ref link, a, b } => call!(function_of(frame.get(a)), link, a, b),
                I::Attempt { link, a } => {
                    publish!();
                    frame.set(link.to, vm.attempt(frame.get(a), frame.0.add(link.distance as usize))?);
                }
                I::Builtin { to, ref call } => {
                    let call = &call.items()[0];
                    publish!();
                    frame.set(to, call_builtin(vm, call.builtin, &call.arguments, frame)?);
                }
                I::Return { a } => {
                    let (result, Header { call, link }) = (word!(a), frame.header().read());
                    (at, frame) = (call, Frame(frame.0.sub(link.distance as usize)));
                    if SAMPLED {
                        publish!();
                    }
                    frame.set(link.to, result);
                }
                I::Leave => return Ok(None),
                I::Unreachable => {
                    publish!();
                    return Err(Cause::unreachable());
                }
            }
            if SINGLE {
                return Ok(None);
            }
            at = at.add(1);
        }
    }
}

/// Gives the bytecode to go on with, or null once generated code has made the call.
///
/// # Safety
/// The frame must hold the callee's arguments.
#[inline(never)]
unsafe fn call_slowly(vm: &mut Vm, callee: FuncId, frame: Frame) -> Step<*const I> {
    let route = vm.route(callee)?;
    vm.check_limits(frame.0)?;
    match route {
        Route::Bytecode(start) => Ok(start),
        // SAFETY: the caller's extent covers the results.
        Route::Baseline(_) | Route::Native(_) => unsafe { vm.follow(route, frame.0) }.map(|()| std::ptr::null()),
    }
}

/// # Safety
/// The operands must be what the built-in takes.
#[inline(never)]
unsafe fn call_builtin(vm: &mut Vm, builtin: Builtin, operands: &[Operand], frame: Frame) -> Step<u64> {
    let mut arguments = [MaybeUninit::uninit(); MAX_ARGUMENTS];
    let arguments = &mut arguments[..operands.len()];
    // SAFETY: the operands are the frame's, and every argument is written before the call.
    unsafe {
        for (argument, &operand) in arguments.iter_mut().zip(operands) {
            argument.write(frame.operand(operand));
        }
        vm.builtin(builtin, arguments.assume_init_ref())
    }
}

#[cold]
#[inline(never)]
fn fault(fault: Fault, a: i64, b: i64) -> Box<Cause> {
    Failure::fault(fault, a, b).into()
}

/// # Safety
/// The word must be positive.
#[inline(always)]
unsafe fn positive(word: i64) -> i64 {
    // SAFETY: passed on to the caller.
    unsafe { std::hint::assert_unchecked(word > 0) };
    word
}
