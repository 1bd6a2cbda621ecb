//! Calls between Rust and the tiers.
//!
//! Arguments cross in a frame on the interpreter's stack, and results replace them there.

use std::ptr;

use counterpoint_ir::ssa::FuncId;
use cranelift_entity::EntityRef;

use super::error::catching_panics;
use super::walk::{Activation, Position};
use super::{Control, Entry, Step, Vm, interpreter};
use crate::bytecode::{FrameSlot, HEADER_SLOTS, Header, Instruction, Link};
use crate::platform::cpu;

/// What the bottom frame of an activation was called by, and what it returns to.
const BOTTOM: &[Instruction; 2] = &[Instruction::Leave; 2];

/// How a function is to be run this time.
#[derive(Clone, Copy)]
pub(super) enum Route {
    Bytecode(*const Instruction),
    Baseline(Entry),
    Native(Entry),
}

/// All that a call between tiers changes.
#[derive(Clone, Copy)]
struct State {
    activation: usize,
    position: Position,
    free: *mut u64,
}

impl Vm<'_> {
    /// The machine that generated code is running for.
    ///
    /// # Safety
    /// Generated code must have passed the control block, and the result must not outlive its call.
    #[inline(always)]
    pub unsafe fn running<'a>(control: &Control) -> &'a mut Vm<'a> {
        // SAFETY: `run_generated` set this from a borrow that is dormant until the code returns.
        unsafe { &mut *(control.vm.get() as *mut Vm<'a>) }
    }

    #[inline(always)]
    pub(super) fn route(&mut self, id: FuncId) -> Step<Route> {
        match self.existing_route(id) {
            Some(route) => Ok(route),
            None => self.first_route(id),
        }
    }

    #[inline(always)]
    fn existing_route(&self, id: FuncId) -> Option<Route> {
        let baseline = || self.baseline[id].as_ref().map(|code| Entry { code: code.start, stub: code.stub });
        let bytecode = || Some(self.direct[id.index()]).filter(|start| !start.is_null());
        (self.optimised[id].map(Route::Native))
            .or_else(|| baseline().map(Route::Baseline))
            .or_else(|| bytecode().map(Route::Bytecode))
    }

    #[cold]
    fn first_route(&mut self, id: FuncId) -> Step<Route> {
        self.consult(|tiering, vm| tiering.first_call(vm, id))?;
        Ok(self.existing_route(id).unwrap_or_else(|| {
            let start = self.routine(id).start();
            self.direct[id.index()] = start;
            Route::Bytecode(start)
        }))
    }

    /// # Safety
    /// `frame` must be above every frame in use, and hold the function's arguments.
    #[inline(always)]
    pub(super) unsafe fn call(&mut self, id: FuncId, frame: *mut u64) -> Step {
        let route = self.route(id)?;
        self.check_limits(frame)?;
        // SAFETY: passed on to the caller.
        unsafe { self.follow(route, frame) }
    }

    /// Makes a call for optimised code, of the function that it has named in the control block.
    ///
    /// # Safety
    /// `values` must hold the function's arguments, and have room for its results.
    pub unsafe fn call_from_native(&mut self, values: *mut u64) -> Step {
        let id = FuncId::new(self.control.callee.get());
        self.calls_from_native[id] += 1;
        let (route, frame) = (self.route(id)?, self.stacks.free);
        self.check_limits(frame)?;
        let function = &self.module.functions[id];
        let (parameters, results) = (function.parameters().len(), function.results.len());
        // SAFETY: the check leaves room for the largest frame.
        unsafe {
            ptr::copy_nonoverlapping(values, frame, parameters);
            self.follow(route, frame)?;
            ptr::copy_nonoverlapping(frame, values, results);
        }
        Ok(())
    }

    /// # Safety
    /// `frame` must be above every frame in use, have passed the limit check, and hold the function's arguments.
    #[inline(always)]
    pub(super) unsafe fn follow(&mut self, route: Route, frame: *mut u64) -> Step {
        // SAFETY: passed on to the caller.
        unsafe {
            match route {
                Route::Bytecode(start) => {
                    self.on_frames(frame, |vm| catching_panics(|| interpreter::run(vm, start, frame)))
                }
                Route::Baseline(entry) => self.on_frames(frame, |vm| vm.run_generated(entry, frame)),
                Route::Native(entry) => self.enter_native(entry, frame),
            }
        }
    }

    /// Runs code that works on the interpreter's frames, with `frame` as the first.
    ///
    /// # Safety
    /// As for [`follow`](Self::follow). The code must not panic.
    #[inline(never)]
    unsafe fn on_frames(&mut self, frame: *mut u64, run: impl FnOnce(&mut Self) -> Step) -> Step {
        let header = Header { call: BOTTOM.as_ptr(), link: Link { distance: 0, to: FrameSlot(0) } };
        // SAFETY: room for a header is always left below a frame.
        unsafe { frame.sub(HEADER_SLOTS as usize).cast::<Header>().write(header) };
        let outer = self.state();
        let activation = Activation { outer: outer.activation, outer_position: outer.position, native: false };
        self.control.instruction.set(0);
        self.control.frame.set(frame as usize);
        self.control.activation.set(&raw const activation as usize);
        let outcome = run(self).inspect_err(|cause| self.keep_trace(cause));
        self.restore(outer);
        outcome
    }

    /// # Safety
    /// `frame` must be above every frame in use, hold the code's arguments, and have room for its results.
    #[inline(always)]
    pub(super) unsafe fn enter_native(&mut self, entry: Entry, frame: *mut u64) -> Step {
        let outer = self.state();
        let activation = Activation { outer: outer.activation, outer_position: outer.position, native: true };
        // The stub has read the arguments before anything else can use the frame.
        self.stacks.free = frame;
        self.control.activation.set(&raw const activation as usize);
        self.control.exit_return.set(0);
        // SAFETY: passed on to the caller.
        let outcome = unsafe { self.run_generated(entry, frame) };
        self.restore(outer);
        outcome
    }

    /// The one way into generated code, and so the place where its errors land.
    ///
    /// # Safety
    /// The frame must hold what the code expects.
    #[inline(always)]
    pub(super) unsafe fn run_generated(&mut self, entry: Entry, frame: *mut u64) -> Step {
        let (outer, landing) = (self.control.landing.get(), self.control.landing.as_ptr());
        let vm = &raw mut *self;
        self.control.vm.set(vm as usize);
        // SAFETY: an entry pairs code with the stub for its signature.
        let failed = unsafe { cpu::call_with_landing(entry.code, frame, vm.cast(), entry.stub, landing) };
        self.control.landing.set(outer);
        if failed { Err(self.take_raised()) } else { Ok(()) }
    }

    #[inline(always)]
    fn state(&self) -> State {
        State { activation: self.control.activation.get(), position: self.control.position(), free: self.stacks.free }
    }

    #[inline(always)]
    fn restore(&mut self, state: State) {
        self.control.activation.set(state.activation);
        self.control.set_position(state.position);
        self.stacks.free = state.free;
    }
}
