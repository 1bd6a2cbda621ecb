//! Crossing between Rust, the interpreter and native code.
//!
//! Arguments cross in a frame on the interpreter's stack, and results replace them there.

use std::ptr;

use counterpoint_ir::ssa::FuncId;

use super::walk::{Activation, Position};
use super::{Control, Entry, Step, Vm};
use crate::bytecode::{HEADER_SLOTS, Header, Instruction, Link, Slot};
use crate::interpreter;

/// What the bottom frame of an activation was called by, and what it returns to.
const BOTTOM: &[Instruction; 2] = &[Instruction::Leave; 2];

/// How a function is to be run this time.
pub(crate) enum Route {
    Bytecode(*const Instruction),
    Native(Entry),
}

/// All that a call between tiers changes.
#[derive(Clone, Copy)]
pub(super) struct State {
    activation: usize,
    position: Position,
    free: *mut u64,
}

impl Vm<'_> {
    /// The machine that native code is running for.
    ///
    /// # Safety
    /// Native code must have passed the control block, and the result must not outlive its call.
    #[inline(always)]
    pub unsafe fn running<'a>(control: &Control) -> &'a mut Vm<'a> {
        // SAFETY: `enter` set this from a borrow that is dormant until the native code returns.
        unsafe { &mut *(control.vm.get() as *mut Vm<'a>) }
    }

    #[inline(never)]
    pub(crate) fn route(&mut self, id: FuncId) -> Step<Route> {
        if let Some(entry) = self.consult(|tiering, vm| tiering.call(vm, id))?.flatten() {
            return Ok(Route::Native(entry));
        }
        let start = self.routine(id).start();
        if self.tiering.is_none() {
            self.direct[id.as_u32() as usize] = start;
        }
        Ok(Route::Bytecode(start))
    }

    /// # Safety
    /// `frame` must be the free frame, and hold the function's arguments.
    pub(super) unsafe fn call(&mut self, id: FuncId, frame: *mut u64) -> Step {
        let route = self.route(id)?;
        self.check_limits(frame)?;
        // SAFETY: passed on to the caller.
        unsafe {
            match route {
                Route::Bytecode(start) => self.interpret(start, frame),
                Route::Native(entry) => self.enter(entry, frame),
            }
        }
        Ok(())
    }

    /// Interprets, for native code, the function last given to [`resolve`](Self::resolve).
    ///
    /// # Safety
    /// `values` must hold the function's arguments, and have room for its results.
    pub unsafe fn call_from_native(&mut self, values: *mut u64) -> Step {
        let (start, parameters, results) = {
            let routine = self.routine(self.resolved);
            (routine.start(), routine.base.parameters().len(), routine.base.results.len())
        };
        let frame = self.stacks.free;
        self.check_limits(frame)?;
        // SAFETY: the check leaves room for the largest frame.
        unsafe {
            ptr::copy_nonoverlapping(values, frame, parameters);
            self.interpret(start, frame);
            ptr::copy_nonoverlapping(frame, values, results);
        }
        Ok(())
    }

    /// # Safety
    /// `frame` must be above every frame in use, have passed the limit check, and hold the routine's arguments.
    unsafe fn interpret(&mut self, start: *const Instruction, frame: *mut u64) {
        let header = Header { call: BOTTOM.as_ptr(), link: Link { distance: 0, to: Slot(0) } };
        // SAFETY: room for a header is always left below a frame.
        unsafe { frame.sub(HEADER_SLOTS as usize).cast::<Header>().write(header) };
        let outer = self.state();
        let activation = Activation { outer: outer.activation, outer_position: outer.position, native: false };
        self.control.instruction.set(start as usize);
        self.control.frame.set(frame as usize);
        self.control.activation.set(&raw const activation as usize);
        // SAFETY: nothing here needs dropping, and the caller vouches for the frame.
        unsafe { self.guarded(|vm| interpreter::run(vm, start, frame)) };
        self.restore(outer);
    }

    /// # Safety
    /// `frame` must be above every frame in use, hold the code's arguments, and have room for its results.
    #[inline(never)]
    pub(crate) unsafe fn enter(&mut self, entry: Entry, frame: *mut u64) {
        let outer = self.state();
        let activation = Activation { outer: outer.activation, outer_position: outer.position, native: true };
        // The stub has read the arguments before anything else can use the frame.
        self.stacks.free = frame;
        self.control.activation.set(&raw const activation as usize);
        self.control.exit_stack.set(0);
        let vm = &raw mut *self;
        self.control.vm.set(vm as usize);
        // SAFETY: an entry pairs code with the stub for its signature.
        unsafe { (entry.stub)(entry.code, frame, vm.cast()) };
        self.restore(outer);
    }

    /// [`attempt`](Self::attempt), for the interpreter.
    ///
    /// # Safety
    /// As for that, and `frame` must be above every frame in use.
    pub(crate) unsafe fn attempt_at(&mut self, closure: u64, frame: *mut u64) -> u64 {
        self.stacks.free = frame;
        // SAFETY: passed on to the caller.
        unsafe { self.attempt(closure) }
    }

    pub(super) fn state(&self) -> State {
        State { activation: self.control.activation.get(), position: self.control.position(), free: self.stacks.free }
    }

    pub(super) fn restore(&mut self, state: State) {
        self.control.activation.set(state.activation);
        self.control.set_position(state.position);
        self.stacks.free = state.free;
    }
}
