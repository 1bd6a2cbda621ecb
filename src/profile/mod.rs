//! `profile`: runs a program as `run` would, then says where the time went and why.

mod cpuprofile;
mod flame;
mod notes;
mod perf_map;
mod report;
mod stacks;
mod summary;
mod text;

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use counterpoint_frontend::source::{FileId, Sources};
use counterpoint_jit::Interrupt;

pub use self::perf_map::PerfMap;
use self::stacks::Stacks;
use self::summary::Evidence;
use crate::cli::{Invocation, Status, Stop, tell};
use crate::execution::{Ending, Execution};
use crate::options::{RunOptions, Streams};
use crate::program::Program;

#[derive(Args)]
pub struct Arguments {
    /// Also show the source, with the share of each line
    #[arg(long)]
    lines: bool,
    /// Also count calls, loop turns and allocations exactly, which slows the program
    #[arg(long)]
    counts: bool,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Write the report to this file, not to standard error
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    invocation: Invocation,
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
    let streams = Streams::inherit().stdin(Interruptible(io::stdin()));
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
    let evidence = Evidence {
        program: program.sources.path(FileId::default()),
        sources: &program.sources,
        engine: &execution.engine,
        recording: &recording,
        duration,
        interrupted,
        counted: arguments.counts,
    };
    deliver(&evidence, arguments)?;
    status
}

fn deliver(evidence: &Evidence<'_, '_>, arguments: &Arguments) -> Result<(), Stop> {
    let report = summary::summarise(evidence);
    let rendered = match arguments.format {
        Format::Text => text::render(&report, arguments.lines.then_some(evidence.sources)),
        Format::Json => format!("{:#}\n", serde_json::json!(report)),
        Format::Folded => Stacks::of(evidence).folded(),
        Format::Flamegraph => flame::render(&Stacks::of(evidence), &report),
        Format::Cpuprofile => cpuprofile::render(&Stacks::of(evidence), evidence.duration),
    };
    // Text says so itself, and JSON on standard error must stay JSON.
    let says_so =
        matches!(arguments.format, Format::Text | Format::Json | Format::Cpuprofile) && arguments.output.is_none();
    if report.too_short && !says_so {
        tell(&text::too_short(&report));
    }
    match &arguments.output {
        Some(path) => fs::write(path, rendered).map_err(|error| cannot_write(path, &error)),
        None => {
            tell(&rendered);
            Ok(())
        }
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
    let mut first = None;
    let handler = move || {
        INTERRUPTED.store(true, Ordering::Relaxed);
        if first.get_or_insert_with(Instant::now).elapsed() > Duration::from_millis(300) {
            std::process::exit(Ending::INTERRUPTED_STATUS.into());
        }
        interrupt.interrupt();
    };
    ctrlc::set_handler(handler).map_err(|error| Stop::Usage(format!("cannot handle Ctrl-C: {error}")))
}

/// Input that fails after Ctrl-C. Each sample breaks off a read that is waiting, which is then tried again and gets here.
struct Interruptible<R>(R);

impl<R: Read> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if INTERRUPTED.load(Ordering::Relaxed) { Err(io::Error::other("interrupted")) } else { self.0.read(buffer) }
    }
}

/// Text that cannot move a terminal's cursor or break a line, whatever the program's names and source hold.
fn printable(text: &str) -> String {
    let unsafe_to_print = |c: char| {
        c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            '\t' => shown.push_str("    "),
            _ if unsafe_to_print(character) => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown
}
