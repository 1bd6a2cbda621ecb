//! Watches a run for the profiler. Only addresses are noted while it runs; they are traced to source afterwards.

mod allocations;
mod sampler;
mod samples;

use std::io;
use std::ops::ControlFlow;
use std::time::Duration;

use allocations::Tally;
use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::ssa::OriginData;
use sampler::Sampler;
use samples::{RawSample, State};

use super::{ActiveCall, BASELINE_MARK, SiteKind, Vm};

/// What was seen while profiling.
pub struct Recording {
    /// Evenly spaced in time, while a function was being run.
    pub samples: Vec<Sample>,
    /// Empty unless they were being counted.
    pub allocations: Vec<Allocations>,
}

pub struct Sample {
    /// Since profiling started.
    pub at: Duration,
    pub activity: Activity,
    /// The calls of functions that the user wrote, innermost first.
    pub stack: Vec<ActiveCall>,
    /// There were too many calls, and the outermost are left out.
    pub truncated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Activity {
    Interpreting,
    Baseline,
    Native,
    Builtin(Builtin),
    /// Finding memory, short of collecting.
    Allocating,
    Collecting,
    Compiling,
}

/// Objects made at one place. The same place may be listed more than once.
pub struct Allocations {
    pub origin: Option<OriginData>,
    pub count: u64,
    pub bytes: u64,
}

pub(super) struct Profiler {
    sampler: Sampler,
    tally: Option<Tally>,
}

impl Vm<'_> {
    /// Samples every run on this thread until [`finish_profile`](Self::finish_profile). The ticks make blocking system
    /// calls fail with `EINTR`.
    ///
    /// Meanwhile an interruption stops even a loop that has no `Poll`. If it does, no later run will start.
    pub fn start_profile(&mut self, count_allocations: bool) -> io::Result<()> {
        self.profiler = None;
        let sampler = Sampler::start(self.control.clone(), self.runtime.heap.collecting())?;
        let tally = count_allocations.then(|| Tally::start(&mut self.runtime.heap, self.control.clone()));
        self.profiler = Some(Profiler { sampler, tally });
        Ok(())
    }

    pub fn is_sampled(&self) -> bool {
        self.profiler.is_some()
    }

    pub fn finish_profile(&mut self) -> Option<Recording> {
        let Profiler { sampler, tally } = self.profiler.take()?;
        let raw = sampler.stop();
        let counted = tally.map(|tally| tally.stop(&mut self.runtime.heap)).unwrap_or_default();
        let allocations = counted.into_iter().map(|(addresses, (count, bytes))| Allocations {
            origin: self.visible_calls(&addresses).first().map(|call| call.origin),
            count,
            bytes,
        });
        Some(Recording {
            samples: raw.iter().map(|sample| self.explain(sample)).collect(),
            allocations: allocations.collect(),
        })
    }

    fn visible_calls(&self, addresses: &[usize]) -> Vec<ActiveCall> {
        let mut calls = Vec::new();
        let visit = self.code_map.resolving(|call| {
            calls.extend((!self.module.functions[call.origin.function].hidden).then_some(call));
            ControlFlow::Continue(())
        });
        let _ = addresses.iter().copied().try_for_each(visit);
        calls
    }

    fn explain(&self, sample: RawSample) -> Sample {
        let innermost = sample.addresses.first().copied().unwrap_or_default();
        let activity = match (sample.state, self.code_map.kind_at(innermost)) {
            (State::Collecting, _) => Activity::Collecting,
            (State::Compiling, _) => Activity::Compiling,
            (State::Native, _) => Activity::Native,
            (State::Rust, SiteKind::Builtin(builtin)) => Activity::Builtin(builtin),
            (State::Rust, SiteKind::Allocation) => Activity::Allocating,
            (State::Rust, _) if self.control.is_native(innermost) => Activity::Native,
            (State::Rust, _) if innermost & BASELINE_MARK != 0 => Activity::Baseline,
            (State::Rust, _) => Activity::Interpreting,
        };
        let truncated = sample.addresses.len() == samples::MAX_DEPTH;
        Sample { at: sample.at, activity, stack: self.visible_calls(sample.addresses), truncated }
    }
}
