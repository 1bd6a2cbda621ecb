//! Makes code, or has it made, and hands it to the machine. A failure only leaves the code in the tier that it is in.

use std::io;
use std::rc::Rc;
use std::time::Instant;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_ir::ssa::FuncId;
use counterpoint_runtime::Failure;
use counterpoint_runtime::vm::{BaselineCode, Cause, Entry, NativeCode, Step, Vm, catch_compiler_fault};

use super::optimiser::{Finished, Job, Optimised, Optimiser, Region};
use super::worker::Worker;
use super::{Compilation, Compiler, Jit, OsrCode, RegionState, Unit};
use crate::baseline;
use crate::link::Linker;

/// Why there is no code.
pub enum Problem {
    /// The system gives no memory for it.
    Memory(io::Error),
    /// A fault in a compiler.
    Fault(String),
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::Memory(error)
    }
}

impl Problem {
    pub fn into_cause(self) -> Box<Cause> {
        match self {
            Self::Memory(error) => {
                Failure::new(Code::HeapLimit, format!("The system gave no memory for compiled code: {error}.")).into()
            }
            Self::Fault(message) => Box::new(Cause::Internal(message)),
        }
    }
}

impl Jit {
    /// Does work that the program has to wait for, and goes on without its result if it fails.
    pub(super) fn pause(&mut self, vm: &mut Vm, work: impl FnOnce(&mut Self, &mut Vm) -> Result<(), Problem>) -> Step {
        let start = Instant::now();
        let outcome = vm.compiling(|vm| catch_compiler_fault(|| work(self, vm)));
        // A panic here may have left the linker in any state.
        self.has_stopped |= outcome.is_err();
        let outcome = outcome.unwrap_or_else(|message| Err(Problem::Fault(message)));
        self.log.add_wait(start.elapsed());
        match outcome {
            Ok(()) => {}
            Err(Problem::Memory(_)) if !self.compiles_first => self.has_stopped = true,
            Err(Problem::Fault(message)) if !vm.compiler_faults_are_fatal => {
                vm.compiler_fault.get_or_insert(message);
            }
            Err(problem) => return Err(problem.into_cause()),
        }
        Ok(())
    }

    pub(super) fn linker(&mut self, vm: &mut Vm) -> io::Result<&mut Linker> {
        Ok(match &mut self.linker {
            Some(linker) => linker,
            empty => {
                let linker = empty.insert(Linker::new(vm.addresses())?);
                vm.set_code_range(linker.optimised_range());
                linker
            }
        })
    }

    pub(super) fn compile_baseline(&mut self, vm: &mut Vm, id: FuncId) -> Result<(), Problem> {
        self.functions[id].has_tried_baseline = true;
        let (start, routine, sampled) = (Instant::now(), vm.routine(id), vm.is_sampled());
        let linker = self.linker(vm)?;
        let assembled = baseline::compile(&routine, linker.addresses(), sampled);
        let (addresses, stub) = linker.link_baseline(assembled.bytes)?;
        let code = BaselineCode { start: addresses.start, offsets: assembled.offsets, stub };
        // SAFETY: the code follows the function's bytecode, and the linker lives as long as the machine.
        unsafe { vm.install_baseline(id, code) };

        let function = &routine.prepared.function;
        let (name, span, at, cost) = (function.name.clone(), function.span, start - self.started, start.elapsed());
        let (remarks, origins) = Default::default();
        self.log.add(Compilation { unit: Unit::Baseline(id), name, span, at, cost, addresses, remarks, origins });
        Ok(())
    }

    /// Has a region optimised, now or on the compiler's thread. `frame` is the innermost, if the function has begun.
    pub(super) fn optimise(
        &mut self,
        vm: &mut Vm,
        region: Region,
        frame: Option<&[u64]>,
        urgency: f32,
    ) -> Result<(), Problem> {
        let prepared = frame.map(|_| vm.routine(region.function).prepared.clone());
        let frame = frame.filter(|_| region.header.is_some() && self.is_first_call(region.function));
        let mut options = vm.options;
        options.chaos =
            options.chaos.map(|seed| seed.wrapping_mul(31).wrapping_add(self.log.compilations.len() as u64));
        let job = Job {
            region,
            reporter: prepared.as_ref().and_then(|_| self.reporter(region)),
            module: vm.module.clone(),
            prepared,
            frame: frame.map(Into::into),
            snapshot: self.publisher.publish(vm),
            options,
            must_fail: self.must_fail,
        };
        loop {
            let optimiser = || Optimiser::new(vm.addresses());
            self.compiler = match &mut self.compiler {
                Compiler::Unstarted { in_background } => match in_background.then(|| Worker::start(optimiser())) {
                    Some(Ok(worker)) => Compiler::Background(worker),
                    Some(Err(_)) => {
                        // The region was asked for early, as if another core would do the work.
                        self.policy.lose_spare_core();
                        self.compiler = Compiler::Inline(Box::new(optimiser()));
                        return Ok(());
                    }
                    None => Compiler::Inline(Box::new(optimiser())),
                },
                Compiler::Background(worker) => {
                    worker.add(job, urgency);
                    return Ok(());
                }
                Compiler::Inline(optimiser) => {
                    let finished = optimiser.run(job);
                    return self.install(vm, finished);
                }
            };
        }
    }

    pub(super) fn install(&mut self, vm: &mut Vm, finished: Finished) -> Result<(), Problem> {
        let Finished { region, started, cost, outcome } = finished;
        self.functions[region.function].set(region.header, RegionState::Closed);
        self.note_new_code(region);
        let Optimised { function, code, sites, remarks, osr, stubs } = outcome.map_err(Problem::Fault)?;
        let (linker, signature) = (self.linker(vm)?, function.signature());
        stubs.into_iter().try_for_each(|(key, stub)| linker.add_stub(key, stub))?;
        let addresses = linker.link(&vm.module, osr.is_none().then_some(region.function), code)?;
        let values = signature.parameters.len().max(signature.results.len());
        let entry = Entry { code: addresses.start, stub: linker.entry_stub(signature) };
        let (origins, continues_frame) = (Rc::new(function.origins), osr.is_some());
        vm.describe_code(NativeCode { addresses: addresses.clone(), continues_frame, sites, origins: origins.clone() });

        let state = &mut self.functions[region.function];
        state.heat.iter_mut().for_each(|heat| heat.spend(region.header));
        let (mut unit, mut span) = (Unit::Function(region.function), function.span);
        if let Some((header, osr)) = region.header.zip(osr) {
            // SAFETY: the code is a translation of this loop, and the linker lives as long as the machine.
            let id = unsafe { vm.install_loop(region.function, entry, osr.mapping, values) };
            let code = OsrCode { id, is_specialised: osr.is_specialised, live: Some(osr.live) };
            state.set(region.header, RegionState::Loop(code));
            let prepared = &vm.routine(region.function).prepared;
            prepared.counter(header).ring_at(0);
            if let Some(source) = prepared.function.blocks[header].header_of {
                (unit, span) = (Unit::Loop(source), vm.module.loops[source].span);
            }
        } else {
            // SAFETY: as above, of this function.
            unsafe { vm.install_function(region.function, entry) };
        }
        let at = started - self.started;
        self.log.add(Compilation { unit, name: function.name, span, at, cost, addresses, remarks, origins });
        Ok(())
    }
}
