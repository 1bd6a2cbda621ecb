//! Moves code up from the interpreter to baseline code, and from there to optimised code.
//!
//! Bytecode and baseline code count their blocks, and a counter at the entry of a function or the header of a loop rings
//! now and then. Here [`policy`] is asked what has been earned, and whatever the compiler's thread has finished is
//! installed. An optimised function serves from its next call, and an optimised loop from its next iteration.

mod heat;
mod install;
mod log;
mod optimiser;
mod osr;
mod policy;
mod snapshot;
mod stale;
mod worker;

use std::time::Instant;

use counterpoint_ir::ssa::{Block, FuncId};
use counterpoint_runtime::bytecode::FrameSlot;
use counterpoint_runtime::vm::{OsrId, Step, Tiering, Vm};
use cranelift_entity::{EntityRef, SecondaryMap};
pub use log::{Compilation, Log, Unit};
pub use policy::Policy;
use rustc_hash::FxHashMap;

use self::heat::{CROSSING_WORK, Heat, MAX_SIZE};
use self::install::Problem;
use self::optimiser::{Optimiser, Region};
use self::policy::{Alarm, Verdict};
use self::snapshot::Publisher;
use self::stale::Watch;
use self::worker::Worker;
use crate::link::Linker;

/// A function with no more instructions than this cannot be too large to optimise, however many values it keeps alive.
const SURELY_SMALL: usize = 700;

pub struct Settings {
    pub policy: Policy,
    /// Whether the optimiser may have a thread of its own.
    pub in_background: bool,
    /// Whether every function is compiled before its first call.
    pub compiles_first: bool,
    pub must_fail: bool,
}

pub struct Jit {
    pub log: Log,
    policy: Policy,
    compiles_first: bool,
    must_fail: bool,
    functions: FunctionStates,
    watches: FxHashMap<Region, Watch>,
    publisher: Publisher,
    compiler: Compiler,
    /// Made when the first code is.
    linker: Option<Linker>,
    /// The system gives no memory for code, or installing some has failed, so nothing more is compiled.
    has_stopped: bool,
    started: Instant,
}

/// Where the optimiser runs.
enum Compiler {
    Unstarted {
        in_background: bool,
    },
    Background(Worker),
    /// On the program's thread, by choice or because no other could start.
    Inline(Box<Optimiser>),
}

#[derive(Default)]
struct FunctionStates(Vec<FunctionState>);

impl std::ops::Index<FuncId> for FunctionStates {
    type Output = FunctionState;

    fn index(&self, id: FuncId) -> &FunctionState {
        &self.0[id.index()]
    }
}

impl std::ops::IndexMut<FuncId> for FunctionStates {
    fn index_mut(&mut self, id: FuncId) -> &mut FunctionState {
        &mut self.0[id.index()]
    }
}

#[derive(Default)]
struct FunctionState {
    /// Measured once it is warm.
    heat: Option<Box<Heat>>,
    has_tried_baseline: bool,
    body: RegionState,
    loops: SecondaryMap<Block, RegionState>,
}

#[derive(Clone, Default)]
enum RegionState {
    /// It may yet be optimised.
    #[default]
    Open,
    Loop(OsrCode),
    /// It is an optimised function, or optimising it failed.
    Closed,
}

#[derive(Clone)]
struct OsrCode {
    id: OsrId,
    is_specialised: bool,
    /// The slots in use at the header, until the code is first entered.
    live: Option<Vec<FrameSlot>>,
}

impl FunctionState {
    fn is_open(&self, header: Option<Block>) -> bool {
        matches!(header.map_or(&self.body, |header| &self.loops[header]), RegionState::Open)
    }

    fn set(&mut self, header: Option<Block>, state: RegionState) {
        *header.map_or(&mut self.body, |header| &mut self.loops[header]) = state;
    }
}

impl Jit {
    pub fn new(Settings { policy, in_background, compiles_first, must_fail }: Settings) -> Self {
        Self {
            log: Log::default(),
            policy,
            compiles_first,
            must_fail,
            functions: FunctionStates::default(),
            watches: FxHashMap::default(),
            publisher: Publisher::new(!in_background),
            compiler: Compiler::Unstarted { in_background },
            linker: None,
            has_stopped: false,
            started: Instant::now(),
        }
    }

    fn is_first_call(&self, id: FuncId) -> bool {
        self.functions[id].heat.as_ref().is_some_and(|heat| heat.count(None) == 1)
    }

    /// The optimised code of a loop, if it has any that serves this call.
    fn osr_code(&mut self, id: FuncId, header: Block, frame: &mut [u64]) -> Option<OsrId> {
        let is_first_call = self.is_first_call(id);
        let state = &mut self.functions[id];
        let RegionState::Loop(code) = state.loops.get(header)? else { return None };
        if code.is_specialised && !is_first_call {
            state.loops[header] = RegionState::Open;
            return None;
        }
        let RegionState::Loop(code) = &mut state.loops[header] else { return None };
        code.live.take().inspect(|live| osr::clear_dead_slots(frame, live));
        state.heat.as_mut()?.count_crossing(header);
        Some(code.id)
    }

    fn install_results(&mut self, vm: &mut Vm) -> Step {
        if let Compiler::Background(worker) = &self.compiler
            && worker.has_results()
        {
            for finished in worker.take_results() {
                if !self.has_stopped {
                    self.pause(vm, |jit, vm| jit.install(vm, finished))?;
                }
            }
        }
        Ok(())
    }

    /// Sets a ringing counter again, and compiles whatever has been earned.
    fn review(&mut self, vm: &mut Vm, id: FuncId, block: Block, frame: &[u64]) -> Step {
        let routine = vm.routine(id);
        let (counter, instructions) = (routine.prepared.counter(block), routine.instructions().len());
        let header = Some(block).filter(|&block| block != routine.prepared.function.entry());
        if header.is_none() && counter.count() == 1 {
            self.publisher.has_started(id);
        }
        let first_count = if self.has_stopped { u64::MAX } else { self.policy.first_count(instructions) };
        if counter.count() < first_count {
            counter.ring_at(first_count);
            return Ok(());
        }

        let state = &mut self.functions[id];
        let heat = state.heat.take().unwrap_or_else(|| Box::new(Heat::new(&vm.module, &routine)));
        let is_open = |header: Option<Block>| state.is_open(header) && header.is_none_or(|block| heat.is_loop(block));
        let work_of_callers = CROSSING_WORK * vm.calls_from_native(id);
        let alarm = Alarm { header, heat: &heat, work_of_callers, is_open: &is_open };
        let Verdict { wants_baseline, optimise, wait } = self.policy.decide(&alarm, instructions);
        state.heat = Some(heat);
        counter.ring_at(counter.count() + wait);

        if wants_baseline && !state.has_tried_baseline {
            self.pause(vm, |jit, vm| jit.compile_baseline(vm, id))?;
        }
        let Some(request) = optimise else { return Ok(()) };
        self.request(vm, Region { function: id, header: request.header }, frame, request.urgency)
    }

    /// Has a region optimised by its profile, or makes that more urgent.
    fn request(&mut self, vm: &mut Vm, region: Region, frame: &[u64], urgency: f32) -> Step {
        match &self.compiler {
            _ if self.has_stopped => Ok(()),
            Compiler::Background(worker) if worker.urge(region, urgency) => Ok(()),
            _ => self.pause(vm, |jit, vm| jit.optimise(vm, region, Some(frame), urgency)),
        }
    }
}

// SAFETY: all code is a translation of the same IR, and the linker that holds it is never replaced.
unsafe impl Tiering for Jit {
    fn first_call(&mut self, vm: &mut Vm, id: FuncId) -> Step {
        self.functions.0.resize_with(vm.module.functions.len(), FunctionState::default);
        if !self.compiles_first {
            return Ok(());
        }
        self.pause(vm, |jit, vm| {
            let is_small = vm.module.functions[id].insts.len() <= SURELY_SMALL;
            if is_small || Heat::new(&vm.module.clone(), &vm.routine(id)).size(None) <= MAX_SIZE {
                jit.optimise(vm, Region { function: id, header: None }, None, 1.0)
            } else {
                jit.compile_baseline(vm, id)
            }
        })
    }

    fn alarm(&mut self, vm: &mut Vm, id: FuncId, block: Block, frame: &mut [u64]) -> Step<Option<OsrId>> {
        self.install_results(vm)?;
        let region = Region { function: id, header: Some(block) };
        if self.is_stale(region) {
            self.request(vm, region, frame, 1.0)?;
        }
        if let Some(code) = self.osr_code(id, block, frame) {
            return Ok(Some(code));
        }
        self.review(vm, id, block, frame)?;
        Ok(self.osr_code(id, block, frame))
    }

    fn cold_call(&mut self, vm: &mut Vm, reporter: u64, caller: FuncId) -> Step<usize> {
        self.report_cold_call(vm, reporter, caller)
    }

    fn resolve(&mut self, vm: &mut Vm, id: FuncId) -> Step<usize> {
        let module = vm.module.clone();
        let entry_point = self.linker(vm).and_then(|linker| linker.entry_point(&module, id));
        entry_point.map_err(|error| Problem::Memory(error).into_cause())
    }
}
