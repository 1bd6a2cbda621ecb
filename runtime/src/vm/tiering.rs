//! What the machine asks of a compiler, and how it is given the code that results.

use std::ops::Range;
use std::sync::atomic::Ordering::Release;

use counterpoint_ir::ssa::{Block, FuncId};
use cranelift_entity::{EntityRef, entity_impl};

use super::{NativeCode, Step, Vm};
use crate::bytecode::{FrameSlot, Instruction};
use crate::heap::SizeClass;
use crate::platform::cpu::Stub;

/// Decides what is hot, and compiles it. None of these runs program code.
///
/// # Safety
/// The code given must do what the function or loop does, and stay in place for the life of the machine.
pub unsafe trait Tiering {
    /// A function is about to be called for the first time. It is interpreted unless this gives it code.
    fn first_call(&mut self, vm: &mut Vm, function: FuncId) -> Step;

    /// The counter of a function's entry or of a loop's header is ringing, and will ring again unless it is set. Gives
    /// the optimised code that is to run the rest of the loop, if there is any.
    fn alarm(&mut self, vm: &mut Vm, function: FuncId, block: Block, frame: &mut [u64]) -> Step<Option<OsrId>>;

    /// The optimised code that names itself `reporter` is about to make a call that was cold, and is written in `caller`.
    /// Gives how many such calls are to be made before the next of these.
    fn cold_call(&mut self, vm: &mut Vm, reporter: u64, caller: FuncId) -> Step<usize>;

    /// Optimised code is calling a closure whose function has no entry point. Gives one, which may lead to
    /// [`Vm::call_from_native`].
    fn resolve(&mut self, vm: &mut Vm, function: FuncId) -> Step<usize>;
}

/// Generated code, as Rust calls it.
#[derive(Clone, Copy)]
pub struct Entry {
    pub code: usize,
    pub stub: Stub,
}

/// A loop that is optimised on its own, for on-stack replacement (OSR).
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct OsrId(u32);
entity_impl!(OsrId);

/// What passes between a frame and such a loop, whose first result says which exit it took.
pub struct OsrMapping {
    pub inputs: Vec<FrameSlot>,
    pub exits: Vec<OsrExit>,
}

pub struct OsrExit {
    pub resume: Block,
    /// Which result goes to which slot.
    pub outputs: Vec<(usize, FrameSlot)>,
}

/// The addresses that generated code has built in. They hold for the life of the machine.
#[derive(Clone)]
pub struct Addresses {
    pub control: usize,
    pub globals: usize,
    /// For each function, what optimised code calls, or zero until it is resolved.
    pub entry_points: usize,
    /// For each function, what baseline code calls, or zero if it must ask the machine.
    pub baseline_entry_points: usize,
    /// The run of free cells of each size class.
    pub runs: [usize; SizeClass::COUNT],
    /// Where objects can be. All of it can be read.
    pub heap: std::ops::Range<usize>,
    pub card_bias: usize,
}

impl Vm<'_> {
    pub fn addresses(&self) -> Addresses {
        Addresses {
            control: std::sync::Arc::as_ptr(&self.control).addr(),
            globals: self.tables.globals().addr(),
            entry_points: self.tables.entry_point(FuncId::new(0)).as_ptr().addr(),
            baseline_entry_points: self.tables.baseline_entry_point(FuncId::new(0)).as_ptr().addr(),
            runs: std::array::from_fn(|index| self.runtime.heap.run(SizeClass::from_index(index)).addr()),
            heap: self.runtime.heap.addresses(),
            card_bias: self.runtime.heap.card_bias(),
        }
    }

    /// Asks the tiering, if there is one.
    #[inline(always)]
    pub(super) fn consult<T>(&mut self, ask: impl FnOnce(&mut dyn Tiering, &mut Self) -> Step<T>) -> Step<Option<T>> {
        self.tiering.clone().map(|tiering| ask(&mut *tiering.borrow_mut(), self)).transpose()
    }

    /// Does work that a profile is to show as the compiler's.
    pub fn compiling<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.control.compiling.swap(true, Release);
        let result = work(self);
        self.control.compiling.store(outer, Release);
        result
    }

    /// Says where all optimised code will lie.
    pub fn set_code_range(&mut self, range: Range<usize>) {
        self.control.code[0].set(range.start);
        self.control.code[1].set(range.end);
    }

    pub fn describe_code(&mut self, code: NativeCode) {
        self.code_map.add_native(code);
    }

    /// From now on, every tier calls this code for the function.
    ///
    /// # Safety
    /// As for the code that a [`Tiering`] gives.
    pub unsafe fn install_function(&mut self, function: FuncId, entry: Entry) {
        let lowered = &self.module.functions[function];
        self.make_room_for(lowered.parameters().len().max(lowered.results.len()));
        self.optimised[function] = Some(entry);
        self.direct[function.index()] = std::ptr::null();
        self.tables.baseline_entry_point(function).set(0);
        self.tables.entry_point(function).set(entry.code);
    }

    /// `values` is the larger of its numbers of parameters and results.
    ///
    /// # Safety
    /// As for the code that a [`Tiering`] gives.
    pub unsafe fn install_loop(&mut self, function: FuncId, entry: Entry, mapping: OsrMapping, values: usize) -> OsrId {
        let distance = self.routine(function).distance as usize;
        self.make_room_for(distance + values);
        self.osr_loops.push((entry, mapping))
    }

    /// How many times optimised code has had to leave its tier to call a function.
    pub fn calls_from_native(&self, function: FuncId) -> u64 {
        self.calls_from_native[function]
    }

    /// See [`Tiering::cold_call`].
    pub fn cold_call(&mut self, reporter: u64, caller: FuncId) -> Step {
        let period = self.consult(|tiering, vm| tiering.cold_call(vm, reporter, caller))?;
        self.control.cold_calls_left.set(period.expect("optimised code comes from a tiering"));
        Ok(())
    }

    /// Gives a function an entry point.
    pub fn resolve(&mut self, function: FuncId) -> Step {
        let target = self.consult(|tiering, vm| tiering.resolve(vm, function))?;
        self.tables.entry_point(function).set(target.expect("optimised code comes from a tiering"));
        Ok(())
    }

    /// Answers the `Tick` at `at`, which may mean running the rest of a loop. Gives the instruction to go on with.
    ///
    /// # Safety
    /// `frame` must be the innermost frame, of this function, and at the start of this block.
    #[inline(never)]
    pub(super) unsafe fn alarm(
        &mut self,
        function: FuncId,
        block: Block,
        frame: *mut u64,
        at: *const Instruction,
    ) -> Step<*const Instruction> {
        let routine = self.routine(function);
        let distance = routine.distance as usize;
        // SAFETY: these are the frame's slots, and the scratch space up to the next frame.
        let slots = unsafe { std::slice::from_raw_parts_mut(frame, distance) };
        let Some(id) = self.consult(|tiering, vm| tiering.alarm(vm, function, block, slots))?.flatten() else {
            return Ok(at.wrapping_add(1));
        };
        self.check_room(frame)?;
        // SAFETY: the slots are the frame's, and `install_loop` made room for the values past it.
        unsafe {
            let values = frame.add(distance);
            for (position, input) in self.osr_loops[id].1.inputs.iter().enumerate() {
                *values.add(position) = *frame.add(input.0 as usize);
            }
            self.enter_native(self.osr_loops[id].0, values)?;
            let exit = &self.osr_loops[id].1.exits[*values as usize];
            for &(position, slot) in &exit.outputs {
                *frame.add(slot.0 as usize) = *values.add(position);
            }
            Ok(routine.start_of(exit.resume))
        }
    }
}
