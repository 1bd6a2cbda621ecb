//! `test`: each file's top level runs once, and then its `test_*` functions in the order written.

use std::path::{Path, PathBuf};

use clap::Args;
use counterpoint_frontend::hir::FunctionId;

use crate::cli::console::{Reported, Reporter, Status, Stop, print};
use crate::cli::flags::EngineFlags;
use crate::cli::input::{self, Source};
use crate::diagnostic::Diagnostic;
use crate::execution::{Ending, Execution};
use crate::options::{CompileOptions, RunOptions, Streams};
use crate::program::Program;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    pub reporter: Reporter,
    #[command(flatten)]
    engine: EngineFlags,
    /// Run only the tests whose names contain this text
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Test files, and directories to search for them
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
}

struct Tally {
    reporter: Reporter,
    passed: usize,
    failed: usize,
}

/// Why a test did not pass.
enum Fault {
    Error(Diagnostic),
    Other(&'static str),
}

pub fn test(arguments: &Arguments) -> Result<Status, Stop> {
    let is_test_file = |path: &Path| path.file_stem().is_some_and(|stem| stem.as_encoded_bytes().ends_with(b"_test"));
    let filter = arguments.filter.as_deref().unwrap_or_default();
    let mut tally = Tally { reporter: arguments.reporter, passed: 0, failed: 0 };
    let mut reported = Reported::default();
    for path in input::find(&arguments.paths, is_test_file)? {
        let file = path.display().to_string();
        let Ok(program) =
            Source::read(&path)?.compile_one_of_many(&CompileOptions::default(), arguments.reporter, &mut reported)
        else {
            tally.record(&file, Err(Fault::Other("it does not compile")));
            continue;
        };
        let options = RunOptions { warn: arguments.reporter.warner(), ..arguments.engine.options() };
        if let Err(error) = program.execute(&options, Streams::inherit(), |execution| {
            execution.engine.runtime().flush_on_signals();
            test_file(&program, execution, &file, filter, &mut tally)
        }) {
            tally.record(&file, Err(Fault::Error(error)));
        }
    }
    if tally.passed + tally.failed == 0 {
        arguments
            .reporter
            .usage_error("no tests found: a test is a function named `test_*` in a file named `*_test.cp`");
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
    tally: &mut Tally,
) -> Result<(), Diagnostic> {
    let functions = &program.checker.program().functions;
    let name = |id: FunctionId| functions[id].name.map_or("", |name| program.schema.names.text(name));
    let declared = program.modules.last().map_or(&[][..], |&module| program.checker.declared_functions(module));
    let (tests, with_parameters): (Vec<_>, Vec<_>) =
        (declared.iter().copied().filter(|&id| name(id).starts_with("test_") && name(id).contains(filter))).partition(
            |&id| {
                functions[id].type_parameters.is_empty()
                    && functions[id].parameters.iter().all(|parameter| parameter.default.is_some())
            },
        );
    for id in with_parameters {
        tally.record(&format!("{file}: {}", name(id)), Err(Fault::Other("a test takes no arguments")));
    }

    let entries = execution.load(program.checker.program(), &[&program.modules[..], &tests].concat())?;
    let (modules, entries) = entries.split_at(entries.len() - tests.len());
    if let Err(fault) = judge(execution.run(modules)) {
        tally.record(file, Err(fault));
        return Ok(());
    }
    for (&id, &entry) in tests.iter().zip(entries) {
        tally.record(&format!("{file}: {}", name(id)), judge(execution.run(&[entry])));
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

impl Tally {
    /// The verdict must not depend on whether anyone reads the report, so a failure to print it is ignored here.
    fn record(&mut self, name: &str, outcome: Result<(), Fault>) {
        *(if outcome.is_ok() { &mut self.passed } else { &mut self.failed }) += 1;
        match outcome {
            Ok(()) => _ = print(&format!("ok      {name}\n")),
            Err(Fault::Other(reason)) => _ = print(&format!("FAILED  {name}: {reason}\n")),
            Err(Fault::Error(error)) => {
                _ = print(&format!("FAILED  {name}\n"));
                self.reporter.show(&[error]);
            }
        }
    }
}
