//! `profile`: runs a program as `run` would, then says where the time went and why.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use counterpoint_frontend::source::{FileId, Sources};
use counterpoint_jit::Interrupt;
use counterpoint_runtime::platform::{StandardError, StandardInput, save, signal};

use crate::cli::console::{Status, Stop, tell};
use crate::cli::invocation::Invocation;
use crate::cli::reports::{ProfiledRun, Stacks, cpuprofile, flame, summarise, text};
use crate::execution::{Ending, Execution};
use crate::options::{RunOptions, Streams};
use crate::program::Program;

#[derive(Args)]
pub struct Arguments {
    /// Also show the source, with the share of each line
    #[arg(long)]
    lines: bool,
    /// Also count calls, loop iterations and allocations exactly, which slows the program
    #[arg(long)]
    counts: bool,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Write the report to this file, not to standard error
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    pub invocation: Invocation,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For a terminal
    #[default]
    Text,
    /// All that the text has, for every loop, function and line
    Json,
    /// One stack a line, with its number of samples
    Folded,
    /// An SVG picture
    Flamegraph,
    /// For Chrome's developer tools and speedscope
    Cpuprofile,
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn profile(arguments: &Arguments) -> Result<Status, Stop> {
    let (program, options) = arguments.invocation.compile()?;
    if let Some(path) = &arguments.output {
        check_output(path, &program.sources)?;
    }
    let options = RunOptions { count: arguments.counts, ..options };
    let streams = Streams::inherit().stdin(Interruptible(StandardInput));
    let outcome = program.execute(&options, streams, |execution| Ok(observe(&program, execution, arguments)));
    outcome.map_err(|error| arguments.invocation.reporter.fail(&[error]))?
}

fn observe(program: &Program, execution: &mut Execution<'_>, arguments: &Arguments) -> Result<Status, Stop> {
    let reporter = arguments.invocation.reporter;
    let entries =
        execution.load(program.checker.program(), &program.modules).map_err(|error| reporter.fail(&[error]))?;
    stop_on_ctrl_c(execution.engine.interrupt())?;
    execution.engine.runtime().flush_on_signals();
    execution.engine.start_profile(arguments.counts).map_err(|error| Stop::io("start the profiler", &error))?;
    let started = Instant::now();
    let ending = execution.run(&entries);
    let duration = started.elapsed();
    let recording = execution.engine.finish_profile().expect("it was started");

    let interrupted = INTERRUPTED.load(Ordering::Relaxed);
    let status = match ending {
        _ if interrupted => Ok(Status(Ending::INTERRUPTED_STATUS)),
        Ok(ending) => Ok(Status(ending.status())),
        Err(error) => Err(reporter.fail(&[error])),
    };
    let run = ProfiledRun {
        program: program.sources.path(FileId::default()),
        sources: &program.sources,
        engine: &execution.engine,
        recording: &recording,
        duration,
        interrupted,
        counted: arguments.counts,
    };
    deliver(&run, arguments)?;
    status
}

fn deliver(run: &ProfiledRun<'_, '_>, arguments: &Arguments) -> Result<(), Stop> {
    let report = summarise(run);
    let rendered = match arguments.format {
        Format::Text => text::render(&report, arguments.lines.then_some(run.sources)),
        Format::Json => format!("{:#}\n", serde_json::json!(report)),
        Format::Folded => Stacks::of(run).folded(),
        Format::Flamegraph => flame::render(&Stacks::of(run), &report),
        Format::Cpuprofile => cpuprofile::render(&Stacks::of(run), run.duration),
    };
    // The text report has this notice already, and JSON on standard error must stay JSON.
    let omit_notice =
        matches!(arguments.format, Format::Text | Format::Json | Format::Cpuprofile) && arguments.output.is_none();
    if report.too_short && !omit_notice {
        tell(&text::too_short(&report));
    }
    match &arguments.output {
        Some(path) => save(path, rendered.as_bytes()).map_err(|error| cannot_write(path, &error)),
        None => match StandardError.write_all(rendered.as_bytes()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Stop::io("write the report", &error)),
            _ => Ok(()),
        },
    }
}

/// Finds out before a long run, not after it, that the report cannot be written.
fn check_output(path: &Path, sources: &Sources) -> Result<(), Stop> {
    if let Ok(target) = fs::canonicalize(path)
        && sources.files().any(|(_, file)| fs::canonicalize(file.path()).is_ok_and(|source| source == target))
    {
        return Err(Stop::Usage(format!("cannot write the report to {}: it is part of the program", path.display())));
    }
    fs::File::options().append(true).create(true).open(path).map(drop).map_err(|error| cannot_write(path, &error))
}

fn cannot_write(path: &Path, error: &io::Error) -> Stop {
    Stop::io(&format!("write {}", path.display()), error)
}

/// A second Ctrl-C gives up on the report, in case the program is stuck in a built-in. One that follows at once
/// does not count: `timeout` signals both a process and its group.
fn stop_on_ctrl_c(interrupt: Interrupt) -> Result<(), Stop> {
    let first = OnceLock::new();
    let handler = move || {
        INTERRUPTED.store(true, Ordering::Relaxed);
        if first.get_or_init(Instant::now).elapsed() > Duration::from_millis(300) {
            signal::exit_at_once(Ending::INTERRUPTED_STATUS);
        }
        interrupt.interrupt();
    };
    // SAFETY: the handler reads the clock and uses atomics. It never runs twice at once, so the cell does not wait.
    unsafe { signal::on_ctrl_c(handler) }.map_err(|error| Stop::io("handle Ctrl-C", &error))
}

/// Input that fails after Ctrl-C. The sampling signal interrupts a blocked read, and the retry sees the flag.
struct Interruptible<R>(R);

impl<R: Read> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if INTERRUPTED.load(Ordering::Relaxed) { Err(io::Error::other("interrupted")) } else { self.0.read(buffer) }
    }
}
