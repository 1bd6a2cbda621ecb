//! Takes a hot function or loop through the optimiser and Cranelift. It needs only its job, so it can run on any thread.

use std::sync::Arc;
use std::time::{Duration, Instant};

use counterpoint_ir::opt::{self, InlineHistory, Profile, Remark};
use counterpoint_ir::ssa::{Block, FuncId, Function, InstData, Module, Op, Signature, Value};
use counterpoint_runtime::bytecode::Prepared;
use counterpoint_runtime::vm::{Addresses, CodeSite, catch_compiler_fault};
use rustc_hash::FxHashSet;

use super::osr::{self, Osr};
use super::snapshot::SharedSnapshot;
use crate::backend::{Backend, MachineCode, StubKind};
use crate::translate::Role;

/// A whole function, or the loop in it that has this header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    pub function: FuncId,
    pub header: Option<Block>,
}

pub struct Job {
    pub region: Region,
    /// If its code is to report [cold calls](super::stale), what it says of itself.
    pub reporter: Option<u64>,
    pub module: Arc<Module>,
    /// A function that has not run has none.
    pub prepared: Option<Arc<Prepared>>,
    /// For a loop in the first call of its function, the slots of that call.
    pub frame: Option<Box<[u64]>>,
    pub snapshot: SharedSnapshot,
    pub options: opt::Options,
    /// Panics, to test what then happens.
    pub must_fail: bool,
}

pub struct Finished {
    pub region: Region,
    pub started: Instant,
    pub cost: Duration,
    /// The code, or the fault in the compiler that prevented it.
    pub outcome: Result<Optimised, String>,
}

pub struct Optimised {
    pub function: Function,
    pub code: MachineCode,
    pub sites: Vec<(u32, CodeSite)>,
    pub remarks: Vec<Remark>,
    pub osr: Option<Osr>,
    /// Those that it needs and that no earlier result has brought.
    pub stubs: Vec<((StubKind, Signature), MachineCode)>,
}

/// Its results must be linked in the order in which they were made.
pub struct Optimiser {
    addresses: Addresses,
    /// Started by the first job.
    backend: Option<Backend>,
    stubs_made: FxHashSet<(StubKind, Signature)>,
    inlined: InlineHistory,
}

impl Optimiser {
    pub fn new(addresses: Addresses) -> Self {
        Self { addresses, backend: None, stubs_made: FxHashSet::default(), inlined: InlineHistory::default() }
    }

    pub fn run(&mut self, job: Job) -> Finished {
        let started = Instant::now();
        let outcome = catch_compiler_fault(|| self.compile(&job)).flatten();
        Finished { region: job.region, started, cost: started.elapsed(), outcome }
    }

    fn compile(&mut self, job: &Job) -> Result<Optimised, String> {
        // A failure may leave the backend half full, so it is put back only after success.
        let mut backend = self.backend.take().map_or_else(|| Backend::new(self.addresses.clone()), Ok)?;
        assert!(!job.must_fail, "a failure was asked for");
        let (function, osr) = input(job);
        let opt::Optimised { function, remarks } =
            opt::optimise(&job.module, function, &job.options, &job.snapshot, &mut self.inlined);
        job.options.chaos.inspect(|&seed| backend.ration_registers(seed));
        let role = Role { is_whole: osr.is_none(), reporter: job.reporter };
        let (code, sites) = backend.compile(&function, role, &|op| job.snapshot.constant(op))?;

        let mut stubs = Vec::new();
        for key in stubs_needed(&function).filter(|key| !self.stubs_made.contains(key)) {
            if stubs.iter().all(|(made, _)| *made != key) {
                let stub = backend.stub(key.0, &key.1)?;
                stubs.push((key, stub));
            }
        }
        self.stubs_made.extend(stubs.iter().map(|(key, _)| key.clone()));
        self.backend = Some(backend);
        Ok(Optimised { function, code, sites, remarks, osr, stubs })
    }
}

/// The IR to optimise, with its frequencies.
fn input(job: &Job) -> (Function, Option<Osr>) {
    let (mut function, profile) = match &job.prepared {
        Some(prepared) => (prepared.function.clone(), job.snapshot.profile(job.region.function, prepared)),
        None => {
            (opt::prepare(&job.module, &job.module.functions[job.region.function], &job.options), Profile::default())
        }
    };
    opt::estimate_frequencies(&mut function, &profile, job.options.chaos);
    match job.prepared.as_ref().zip(job.region.header) {
        Some((prepared, header)) => {
            let (function, osr) = osr::extract(prepared, &function, header, job.frame.as_deref());
            (function, Some(osr))
        }
        None => (function, None),
    }
}

fn stubs_needed(function: &Function) -> impl Iterator<Item = (StubKind, Signature)> {
    let classes = |values: &[Value]| values.iter().map(|&value| function.class(value)).collect();
    let calls = function.insts.values().filter(|inst| matches!(inst.op, Op::Call(_) | Op::CallClosure));
    let bridge = move |call: &InstData| {
        (StubKind::Bridge, Signature { parameters: classes(&call.arguments), results: classes(&call.results) })
    };
    calls.map(bridge).chain([(StubKind::Entry, function.signature())])
}
