//! `test`: each file's top level runs once, and then its `test_*` functions in the order written.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use counterpoint_frontend::hir::FunctionId;

use crate::cli::capture::Capture;
use crate::cli::console::{Reported, Reporter, Status, Stop, print};
use crate::cli::flags::EngineFlags;
use crate::cli::input::{self, Source};
use crate::diagnostic::Diagnostic;
use crate::execution::{Ending, Execution};
use crate::options::{CompileOptions, RunOptions, Streams};
use crate::program::Program;

/// A test that takes this long is shown with its time.
const SLOW: Duration = Duration::from_millis(500);

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    pub reporter: Reporter,
    #[command(flatten)]
    engine: EngineFlags,
    /// Run only the tests whose names contain this text
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Show what a test prints only if it fails, and list only the tests that fail or are slow
    #[arg(short, long)]
    quiet: bool,
    /// Test files, and directories to search for them
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
}

struct Tally<'a> {
    reporter: Reporter,
    /// With `--quiet`, what has been printed since the last verdict.
    capture: Option<&'a Capture>,
    passed: usize,
    failed: usize,
    /// By the filter.
    left_out: usize,
}

/// Why a test did not pass.
enum Fault {
    Error(Diagnostic),
    Other(&'static str),
}

pub fn test(arguments: &Arguments) -> Result<Status, Stop> {
    let is_test_file = |path: &Path| path.file_stem().is_some_and(|stem| stem.as_encoded_bytes().ends_with(b"_test"));
    let filter = arguments.filter.as_deref().unwrap_or_default();
    let capture = arguments.quiet.then(Capture::default);
    let mut tally =
        Tally { reporter: arguments.reporter, capture: capture.as_ref(), passed: 0, failed: 0, left_out: 0 };
    let mut reported = Reported::default();
    for path in input::find(&arguments.paths, is_test_file)? {
        let file = path.display().to_string();
        let Ok(program) =
            Source::read(&path)?.compile_one_of_many(&CompileOptions::default(), arguments.reporter, &mut reported)
        else {
            tally.fail(&file, Fault::Other("it does not compile"));
            continue;
        };
        let options = RunOptions { warn: arguments.reporter.warner(), ..arguments.engine.options() };
        let streams = capture.as_ref().map_or_else(Streams::inherit, Capture::streams);
        if let Err(error) = program.execute(&options, streams, |execution| {
            execution.engine.runtime().flush_on_signals();
            test_file(&program, execution, &file, filter, &mut tally)
        }) {
            tally.fail(&file, Fault::Error(error));
        }
    }
    if tally.passed + tally.failed == 0 {
        let cause = match tally.left_out {
            0 => "a test is a function named `test_*` in a file named `*_test.cp`".to_owned(),
            count => format!("the filter {filter:?} matches none of the {count} that there are"),
        };
        arguments.reporter.usage_error(&format!("no tests found: {cause}"));
        return Ok(Status::FAILURE);
    }
    match print(&format!("{} passed, {} failed\n", tally.passed, tally.failed)) {
        _ if tally.failed > 0 => Ok(Status::FAILURE),
        printed => printed.map(|()| Status::SUCCESS),
    }
}

fn test_file(
    program: &Program,
    execution: &mut Execution<'_>,
    file: &str,
    filter: &str,
    tally: &mut Tally<'_>,
) -> Result<(), Diagnostic> {
    let functions = &program.checker.program().functions;
    let name = |id: FunctionId| functions[id].name.map_or("", |name| program.schema.names.text(name));
    let declared = program.modules.last().map_or(&[][..], |&module| program.checker.declared_functions(module));
    tally.left_out +=
        declared.iter().filter(|&&id| name(id).starts_with("test_") && !name(id).contains(filter)).count();
    let (tests, with_parameters): (Vec<_>, Vec<_>) =
        (declared.iter().copied().filter(|&id| name(id).starts_with("test_") && name(id).contains(filter))).partition(
            |&id| {
                functions[id].type_parameters.is_empty()
                    && functions[id].parameters.iter().all(|parameter| parameter.default.is_some())
            },
        );
    for id in with_parameters {
        tally.fail(&format!("{file}: {}", name(id)), Fault::Other("a test takes no arguments"));
    }

    let entries = execution.load(program.checker.program(), &[&program.modules[..], &tests].concat())?;
    let (modules, entries) = entries.split_at(entries.len() - tests.len());
    if let Err(fault) = judge(execution.run(modules)) {
        tally.fail(file, fault);
        return Ok(());
    }
    tally.capture.inspect(|capture| capture.discard());
    for (&id, &entry) in tests.iter().zip(entries) {
        let started = Instant::now();
        let outcome = judge(execution.run(&[entry]));
        let slow_time = Some(started.elapsed()).filter(|&time| time >= SLOW);
        let time = slow_time.map(|time| format!(" ({:.1} s)", time.as_secs_f64())).unwrap_or_default();
        let title = format!("{file}: {}{time}", name(id));
        match outcome {
            Ok(()) => tally.pass(&title, slow_time.is_some()),
            Err(fault) => tally.fail(&title, fault),
        }
    }
    Ok(())
}

fn judge(outcome: Result<Ending, Diagnostic>) -> Result<(), Fault> {
    match outcome.map_err(Fault::Error)? {
        Ending::Finished => Ok(()),
        Ending::Exited(_) => Err(Fault::Other("it called `exit`")),
        Ending::OutputClosed | Ending::Interrupted => Err(Fault::Other("it was cut short")),
    }
}

/// The verdict must not depend on whether anyone reads the report, so a failure to print it is ignored here.
impl Tally<'_> {
    fn pass(&mut self, title: &str, is_slow: bool) {
        self.passed += 1;
        self.capture.inspect(|capture| capture.discard());
        if is_slow || self.capture.is_none() {
            _ = print(&format!("ok      {title}\n"));
        }
    }

    fn fail(&mut self, title: &str, fault: Fault) {
        self.failed += 1;
        self.capture.inspect(|capture| capture.release());
        match fault {
            Fault::Other(reason) => _ = print(&format!("FAILED  {title}: {reason}\n")),
            Fault::Error(error) => {
                _ = print(&format!("FAILED  {title}\n"));
                self.reporter.show(&[error]);
            }
        }
    }
}
