//! Decides when a function or loop has earned compilation.
//!
//! Each call heats a function and each turn heats a loop. A turn also heats the loops and the function around it, so that
//! compilation moves outward: an inner loop is entered natively, then the loop around it, and on its next call the whole
//! function.

mod compile;
mod loop_entry;
mod snapshot;

use std::time::Instant;

use counterpoint_ir::ssa::{Block, FuncId, LoopId, Module};
use counterpoint_runtime::vm::{Entry, Step, Tiering, Vm};
use cranelift_entity::SecondaryMap;

pub use compile::{Compilation, Unit};

use crate::Tier;
use crate::backend::Backend;

/// Interpreting a small function or loop this many times costs about as much as starting to compile it.
const DEFAULT_THRESHOLD: u32 = 1000;
/// With the default threshold, code must get as hot again for each this many instructions that it has.
const SIZE_PER_THRESHOLD: usize = 400;
/// The share of the threshold that a run of a compiled loop adds to the heat around it.
const NATIVE_RUNS_PER_THRESHOLD: u32 = 16;

type Listener = Box<dyn FnMut(&Compilation)>;

pub struct Jit {
    pub listener: Option<Listener>,
    tier: Tier,
    threshold: Option<u32>,
    functions: SecondaryMap<FuncId, FunctionState>,
    loops: SecondaryMap<LoopId, LoopState>,
    backend: Option<Backend>,
    /// The system gives no memory for code, so everything is interpreted.
    unavailable: bool,
    compilations: Vec<Compilation>,
    started: Instant,
}

#[derive(Clone, Copy, Default)]
struct FunctionState {
    heat: u32,
    /// How many times the interpreter has run it.
    interpreted: u32,
    code: Option<usize>,
    entry: Option<Entry>,
}

#[derive(Clone, Copy, Default)]
struct LoopState {
    heat: u32,
    /// How much hotter than the threshold it must get.
    delay: u32,
    /// Counted apart from the heat that inner loops give it.
    turns: u32,
    compiled: Option<CompiledLoop>,
}

#[derive(Clone, Copy)]
struct CompiledLoop {
    header: Block,
    entry: usize,
    /// It has values from the first call of its function built in.
    specialised: bool,
}

impl Jit {
    pub fn new(tier: Tier, threshold: Option<u32>) -> Self {
        Self {
            listener: None,
            tier,
            threshold,
            functions: SecondaryMap::new(),
            loops: SecondaryMap::new(),
            backend: None,
            unavailable: false,
            compilations: Vec::new(),
            started: Instant::now(),
        }
    }

    pub fn compilations(&self) -> &[Compilation] {
        &self.compilations
    }

    fn threshold(&self) -> u32 {
        self.threshold.unwrap_or(DEFAULT_THRESHOLD)
    }

    /// How much longer code of this size waits, since it costs more to compile and may be mostly cold.
    fn delay_for(&self, size: usize) -> u32 {
        match self.threshold {
            Some(_) => 0,
            None => DEFAULT_THRESHOLD.saturating_mul((size / SIZE_PER_THRESHOLD) as u32),
        }
    }

    /// Counts a call, and gives the function's code if it has any by now.
    fn count_call(&mut self, vm: &mut Vm, id: FuncId) -> Step<Option<usize>> {
        if self.functions[id].code.is_none() {
            let heat = warm(&mut self.functions[id].heat, 1);
            let needed = self.threshold().saturating_add(self.delay_for(vm.module.functions[id].insts.len()));
            if self.tier == Tier::Native || heat >= needed {
                self.functions[id].code = self.compile_function(vm, id)?;
            }
        }
        Ok(self.functions[id].code)
    }

    fn heat_around(&mut self, module: &Module, id: LoopId, amount: u32) {
        for outer in std::iter::successors(module.loops[id].parent, |&outer| module.loops[outer].parent) {
            warm(&mut self.loops[outer].heat, amount);
        }
        warm(&mut self.functions[module.loops[id].function].heat, amount);
    }

    /// Whether the loop around this one turns often enough to be compiled soon, which would make this one's code useless.
    fn outer_loop_is_near(&self, module: &Module, id: LoopId) -> bool {
        self.threshold.is_none() && module.loops[id].parent.is_some_and(|outer| self.loops[outer].turns > 1)
    }
}

fn warm(heat: &mut u32, amount: u32) -> u32 {
    *heat = heat.saturating_add(amount);
    *heat
}

// SAFETY: the code is Cranelift's translation of the same IR, and the backend that holds it is never replaced.
unsafe impl Tiering for Jit {
    fn call(&mut self, vm: &mut Vm, id: FuncId) -> Step<Option<Entry>> {
        if self.functions[id].entry.is_none()
            && let Some(code) = self.count_call(vm, id)?
        {
            let signature = vm.module.functions[id].signature();
            let stub = self.with_backend(vm, |backend, _| backend.entry_stub(&signature))?;
            self.functions[id].entry = stub.map(|stub| Entry { code, stub });
        }
        let state = &mut self.functions[id];
        warm(&mut state.interpreted, state.entry.is_none().into());
        Ok(state.entry)
    }

    fn resolve(&mut self, vm: &mut Vm, id: FuncId) -> Step<usize> {
        if let Some(code) = self.count_call(vm, id)? {
            return Ok(code);
        }
        warm(&mut self.functions[id].interpreted, 1);
        let backend = self.backend.as_mut().expect("native code is running");
        Ok(backend.bridge(vm, &vm.module.functions[id].signature())?)
    }

    fn turn(&mut self, vm: &mut Vm, function: FuncId, header: Block, frame: &mut [u64]) -> Step<Option<usize>> {
        let routine = vm.routine(function);
        let Some(id) = routine.base.blocks[header].header_of else { return Ok(None) };
        let only_call = self.functions[function].interpreted == 1;
        if let Some(compiled) = self.loops[id].compiled
            && compiled.header == header
            && (only_call || !compiled.specialised)
        {
            self.heat_around(&vm.module, id, self.threshold().div_ceil(NATIVE_RUNS_PER_THRESHOLD));
            return Ok(Some(compiled.entry));
        }

        self.heat_around(&vm.module, id, 1);
        warm(&mut self.loops[id].turns, 1);
        if warm(&mut self.loops[id].heat, 1) < self.threshold().saturating_add(self.loops[id].delay) {
            return Ok(None);
        }
        let Some(hot) = loop_entry::HotLoop::find(&routine, header) else {
            self.loops[id].delay = u32::MAX;
            return Ok(None);
        };
        let outer_delay = if self.outer_loop_is_near(&vm.module, id) { 3 * DEFAULT_THRESHOLD } else { 0 };
        let delay = self.delay_for(hot.size()).saturating_add(outer_delay);
        if delay > self.loops[id].delay {
            self.loops[id].delay = delay;
            return Ok(None);
        }
        let Some(entry) = self.compile_loop(vm, id, &hot, frame, only_call)? else {
            self.loops[id].delay = u32::MAX;
            return Ok(None);
        };
        self.loops[id].compiled = Some(CompiledLoop { header, entry, specialised: only_call });
        Ok(Some(entry))
    }
}
