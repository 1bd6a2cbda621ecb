//! What the machine asks of a compiler, and how it runs the rest of a loop natively.

use std::ops::Range;
use std::sync::atomic::Ordering::Release;

use counterpoint_ir::ssa::{Block, FuncId};

use super::{NativeCode, Step, Vm};
use crate::bytecode::{Instruction, Slot};

/// Decides what is hot, and compiles it. None of these runs program code.
///
/// # Safety
/// The code given must do what the function or loop does, and stay in place for the life of the machine.
pub unsafe trait Tiering {
    /// The interpreter is about to call a function. Gives its native code, if that is to run instead.
    fn call(&mut self, vm: &mut Vm, function: FuncId) -> Step<Option<Entry>>;

    /// Native code is about to call a function that has no entry point. Gives the address to call instead: the function's
    /// new code, or a bridge to [`Vm::call_from_native`].
    fn resolve(&mut self, vm: &mut Vm, function: FuncId) -> Step<usize>;

    /// The interpreter is at the header of a loop. Gives a result of [`Vm::add_loop_entry`] if that is to run instead.
    fn turn(&mut self, vm: &mut Vm, function: FuncId, header: Block, frame: &mut [u64]) -> Step<Option<usize>>;
}

/// Native code, as the interpreter calls it.
#[derive(Clone, Copy)]
pub struct Entry {
    pub code: usize,
    pub stub: Stub,
}

/// Calls code with the arguments in a frame, and leaves the results there. It ignores the machine, which is passed only so
/// that Rust expects that to change.
pub type Stub = unsafe extern "C" fn(code: usize, frame: *mut u64, vm: *mut ());

/// What passes between a frame and a loop that is compiled on its own, whose first result says which exit it took.
pub struct Crossing {
    pub inputs: Vec<Slot>,
    pub exits: Vec<LoopExit>,
}

pub struct LoopExit {
    pub resume: *const Instruction,
    /// Which result goes to which slot.
    pub outputs: Vec<(usize, Slot)>,
}

impl Vm<'_> {
    /// Asks the tiering, if there is one.
    #[inline(always)]
    pub(super) fn consult<T>(&mut self, ask: impl FnOnce(&mut dyn Tiering, &mut Self) -> Step<T>) -> Step<Option<T>> {
        self.tiering.clone().map(|tiering| ask(&mut *tiering.borrow_mut(), self)).transpose()
    }

    /// Does work that a profile is to show as the compiler's.
    pub fn compiling<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.control.compiling.store(true, Release);
        let result = work(self);
        self.control.compiling.store(false, Release);
        result
    }

    /// Says where all native code will lie.
    pub fn set_code_range(&mut self, range: Range<usize>) {
        self.control.code[0].set(range.start);
        self.control.code[1].set(range.end);
    }

    pub fn add_code(&mut self, code: NativeCode) {
        self.code_map.add_native(code);
    }

    /// `values` is the larger of its numbers of parameters and results.
    pub fn add_loop_entry(&mut self, function: FuncId, entry: Entry, crossing: Crossing, values: usize) -> usize {
        let distance = self.routine(function).distance as usize;
        self.make_room_for(distance + values);
        self.loop_entries.push((entry, crossing));
        self.loop_entries.len() - 1
    }

    /// Finds what native code is to call for a function without an entry point, and leaves it in the control block.
    pub fn resolve(&mut self, function: FuncId) -> Step {
        let target = self.consult(|tiering, vm| tiering.resolve(vm, function))?;
        self.control.target.set(target.expect("native code comes from a tiering"));
        self.resolved = function;
        Ok(())
    }

    /// Counts a turn. If the loop then runs natively, gives the instruction at which to go on after it.
    ///
    /// # Safety
    /// `frame` must be the innermost frame, of this function, and at this header.
    #[inline(never)]
    pub(crate) unsafe fn turn(
        &mut self,
        function: FuncId,
        header: Block,
        frame: *mut u64,
    ) -> Step<Option<*const Instruction>> {
        let distance = self.routines[function].as_ref().map_or(0, |routine| routine.distance as usize);
        // SAFETY: these are the frame's slots, and the scratch space up to the next frame.
        let slots = unsafe { std::slice::from_raw_parts_mut(frame, distance) };
        let Some(index) = self.consult(|tiering, vm| tiering.turn(vm, function, header, slots))?.flatten() else {
            return Ok(None);
        };
        self.check_room(frame)?;
        // SAFETY: the slots are the frame's, and `add_loop_entry` made room for the values past it.
        unsafe {
            let values = frame.add(distance);
            for (position, input) in self.loop_entries[index].1.inputs.iter().enumerate() {
                *values.add(position) = *frame.add(input.0 as usize);
            }
            self.enter(self.loop_entries[index].0, values);
            let exit = &self.loop_entries[index].1.exits[*values as usize];
            for &(position, slot) in &exit.outputs {
                *frame.add(slot.0 as usize) = *values.add(position);
            }
            Ok(Some(exit.resume))
        }
    }
}
