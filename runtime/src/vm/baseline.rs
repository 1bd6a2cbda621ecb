//! The machine's side of baseline code, which is bytecode turned into machine code one instruction at a time.
//!
//! Such code works on the interpreter's frames and keeps nothing in registers between instructions. So it can take over at
//! any instruction, it can hand any instruction back, and stack walks and the collector treat it as interpreted.

use std::ptr;

use counterpoint_ir::ssa::FuncId;
use cranelift_entity::EntityRef;

use super::{Cause, Control, Entry, Stub, Vm, interpreter};
use crate::bytecode::Instruction;

/// Baseline code adds this to the address of an instruction when it says where it is, so that a profile can tell it from
/// the interpreter.
pub const BASELINE_MARK: usize = 1;

#[derive(Clone)]
pub struct BaselineCode {
    pub start: usize,
    /// Where the code of each instruction begins.
    pub offsets: Box<[u32]>,
    pub stub: Stub,
}

impl Vm<'_> {
    /// From now on, this runs in place of the function's bytecode.
    ///
    /// # Safety
    /// As for the code that a [`Tiering`](super::Tiering) gives.
    pub unsafe fn install_baseline(&mut self, function: FuncId, code: BaselineCode) {
        self.direct[function.index()] = ptr::null();
        if self.optimised[function].is_none() {
            self.tables.baseline_entry_point(function).set(code.start);
        }
        self.baseline[function] = Some(code);
    }

    /// The baseline code of one of a function's instructions, if it has any.
    pub(super) fn baseline_at(&self, function: FuncId, at: *const Instruction) -> Option<Entry> {
        let (code, routine) = (self.baseline[function].as_ref()?, self.routines[function].as_ref()?);
        Some(Entry { code: code.start + code.offsets[routine.position_of(at.addr())?] as usize, stub: code.stub })
    }
}

/// Has the interpreter run one instruction for baseline code.
///
/// # Safety
/// Only baseline code may call this, with its frame and an instruction of its own that does not jump or return.
pub unsafe extern "C" fn baseline_step(control: &Control, frame: *mut u64, at: *const Instruction) {
    // SAFETY: passed on to the caller.
    unsafe { Vm::running(control).guarded(|vm| interpreter::step(vm, at, frame)) }
}

/// Answers a `Tick` for baseline code, and gives the address at which that is to go on.
///
/// # Safety
/// Only baseline code may call this, with its frame and the instruction that it is at.
pub unsafe extern "C" fn baseline_alarm(control: &Control, frame: *mut u64, at: *const Instruction) -> usize {
    control.instruction.set(at.addr() + BASELINE_MARK);
    control.frame.set(frame.addr());
    // SAFETY: passed on to the caller.
    unsafe {
        Vm::running(control).guarded(|vm| {
            let Instruction::Tick { function, block, .. } = *at else { return Err(Cause::unreachable()) };
            let next = vm.alarm(function, block, frame, at)?;
            vm.baseline_at(function, next).map(|entry| entry.code).ok_or_else(Cause::unreachable)
        })
    }
}
