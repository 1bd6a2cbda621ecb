//! `run`: checks a program and runs it.

use clap::Args;

use crate::cli::console::{Status, Stop, tell};
use crate::cli::invocation::Invocation;
use crate::cli::reports::{PerfMap, statistics};
use crate::options::Streams;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    pub invocation: Invocation,
    /// Afterwards, report what was compiled, when, and at what cost
    #[arg(long)]
    stats: bool,
    /// Write /tmp/perf-PID.map, so that Linux perf can name compiled code
    #[arg(long)]
    perf_map: bool,
}

pub fn run(arguments: Arguments) -> Result<Status, Stop> {
    let (program, options) = arguments.invocation.compile()?;
    let perf_map = arguments.perf_map.then(PerfMap::create).transpose()?;
    let outcome = program.execute(&options, Streams::inherit(), |execution| {
        if let Some(perf_map) = perf_map {
            perf_map.follow(execution);
        }
        execution.engine.runtime().flush_on_signals();
        let outcome = program.run_in(execution);
        if arguments.stats {
            tell(&statistics(execution));
        }
        outcome
    });
    outcome.map(Status).map_err(|error| arguments.invocation.reporter.fail(&[error]))
}
