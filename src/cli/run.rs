//! `run`.

use std::fmt::Write;
use std::path::Path;

use clap::Args;
use counterpoint_jit::Unit;

use super::flags::EngineFlags;
use super::input::Source;
use super::report::{Reporter, Status, Stop, tell};
use crate::execution::Execution;
use crate::options::{CompileOptions, RunOptions, Streams};
use crate::profile::PerfMap;
use crate::program::Program;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    invocation: Invocation,
    /// Afterwards, report what was compiled, when, and at what cost
    #[arg(long)]
    stats: bool,
    /// Write /tmp/perf-PID.map, so that Linux perf can name compiled code
    #[arg(long)]
    perf_map: bool,
}

/// A program and all that it is to be run with.
#[derive(Args)]
pub struct Invocation {
    /// Run this code instead of a file
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true)]
    eval: Option<String>,
    /// Print the value and type of each top-level expression statement
    #[arg(long)]
    show: bool,
    /// Treat warnings as errors
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    pub reporter: Reporter,
    #[command(flatten)]
    engine: EngineFlags,
    /// The program (`-` for standard input), then its arguments
    #[arg(value_names = ["FILE", "ARGS"], num_args = 1.., trailing_var_arg = true, required_unless_present = "eval")]
    command: Vec<String>,
}

impl Invocation {
    pub fn compile(&self) -> Result<(Program, RunOptions), Stop> {
        let mut arguments = self.command.iter().cloned();
        let source = match &self.eval {
            Some(code) => Source { name: "<command line>".to_owned(), bytes: code.clone().into_bytes() },
            None => Source::read(Path::new(&arguments.next().unwrap_or_default()))?,
        };
        let options =
            CompileOptions { deny_warnings: self.deny_warnings, show: self.show, inline: self.eval.is_some() };
        Ok((
            source.compile(&options, self.reporter)?,
            RunOptions { arguments: arguments.collect(), ..self.engine.options() },
        ))
    }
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

fn statistics(execution: &Execution<'_>) -> String {
    let compilations = execution.engine.compilations();
    if compilations.is_empty() {
        return "nothing was compiled\n".to_owned();
    }
    let milliseconds = |duration: std::time::Duration| duration.as_secs_f64() * 1e3;
    let mut text = format!("{:>9} {:>9} {:>7}  compiled\n", "at (ms)", "cost (ms)", "bytes");
    for compilation in compilations.iter() {
        let (at, cost, span) = (milliseconds(compilation.at), milliseconds(compilation.cost), compilation.span);
        let kind = if matches!(compilation.unit, Unit::Loop(_)) { "loop in" } else { "function" };
        let place = format!("{}:{}", execution.sources.path(span.file), execution.sources.position(span).line);
        _ = writeln!(
            text,
            "{at:>9.2} {cost:>9.2} {:>7}  {kind} {} at {place}",
            compilation.addresses.len(),
            compilation.name
        );
    }
    let cost = milliseconds(compilations.iter().map(|compilation| compilation.cost).sum());
    let bytes: usize = compilations.iter().map(|compilation| compilation.addresses.len()).sum();
    text + &format!("{:>9} {cost:>9.2} {bytes:>7}\n", "total")
}
