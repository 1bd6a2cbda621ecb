//! `build`: writes an executable that holds the runtime and a program. Also what that executable does when it starts.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use counterpoint_frontend::source::{FileId, is_source};
use counterpoint_runtime::platform::{is_same_file, open_own_executable, save_executable, started_as};

use crate::cli::bundle::Bundle;
use crate::cli::console::{Reporter, Status, Stop};
use crate::cli::flags::{PermissionFlags, StrictnessFlags};
use crate::cli::input::Source;
use crate::cli::payload::{self, Locator};
use crate::options::{RunOptions, Streams};
use crate::program::Program;

#[derive(Args)]
pub struct Arguments {
    /// The executable to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    strictness: StrictnessFlags,
    #[command(flatten)]
    permissions: PermissionFlags,
    #[command(flatten)]
    pub reporter: Reporter,
    /// The program (`-` for standard input)
    file: PathBuf,
}

pub fn build(arguments: Arguments) -> Result<Status, Stop> {
    let Arguments { output, strictness, permissions, reporter, file } = arguments;
    let program = Source::read(&file)?.compile(&strictness.options(), reporter)?;
    // Lowering has a limit of its own, which must not be left for the program's users to meet.
    let lowered = program.execute(&RunOptions::default(), Streams::new(), |execution| {
        execution.load(program.checker.program(), &program.modules)
    });
    lowered.map_err(|error| reporter.fail(&[error]))?;

    if let Some(reason) = reason_to_keep(&output, &program) {
        return Err(Stop::Usage(format!("cannot write {}: {reason}", output.display())));
    }
    let image = serde_json::to_vec(&Bundle::of(&program, permissions))
        .map_err(Into::into)
        .and_then(|bundle| payload::executable_with(&bundle))
        .map_err(|error| Stop::io("copy this executable", &error))?;
    save_executable(&output, &image).map_err(|error| Stop::io(&format!("write {}", output.display()), &error))?;
    Ok(Status::SUCCESS)
}

/// Why what is at `output` must not be replaced.
fn reason_to_keep(output: &Path, program: &Program) -> Option<&'static str> {
    let existing = fs::metadata(output).ok()?;
    let is_existing = |other: io::Result<fs::Metadata>| other.is_ok_and(|other| is_same_file(&existing, &other));
    let mut files = [FileId::default()].into_iter().chain(program.imports.iter().map(|import| import.file));
    if existing.is_dir() {
        Some("it is a folder; name the file to write in it")
    } else if files.any(|file| is_existing(fs::metadata(program.sources.path(file)))) {
        Some("it is part of the program")
    } else if is_source(output) {
        Some("it is a source file")
    } else if is_existing(open_own_executable().and_then(|own| own.metadata())) {
        Some("it is this command")
    } else if output.extension().is_some() && existing.is_file() && existing.len() > 0 && !starts_as_executable(output)
    {
        Some("it is not an executable; remove it first if it may be lost")
    } else {
        None
    }
}

/// Whether a file has the magic number that this command has.
fn starts_as_executable(path: &Path) -> bool {
    let magic = |file: io::Result<File>| {
        let mut bytes = [0; 4];
        file.and_then(|mut file| file.read_exact(&mut bytes)).ok().map(|()| bytes)
    };
    magic(File::open(path)) == magic(open_own_executable())
}

/// Runs the program that this executable carries. Its warnings were shown by the build.
pub fn run_built(locator: Locator) -> Result<Status, Stop> {
    let (reporter, path) = (Reporter::default(), started_as().display().to_string());
    let payload = locator.read().map_err(|error| Stop::io(&format!("read the program in {path}"), &error))?;
    let mut bundle: Bundle = payload.and_then(|payload| serde_json::from_slice(&payload).ok()).ok_or_else(|| {
        Stop::Usage(format!("{path} is damaged: it was cut short, stripped or changed; copy or build it again"))
    })?;
    let arguments = std::env::args_os().skip(1).map(|argument| argument.into_string()).collect::<Result<_, _>>();
    let arguments = arguments.map_err(|argument| Stop::Usage(format!("the argument {argument:?} is not UTF-8")))?;

    let program = bundle.compile().map_err(|errors| reporter.fail(&errors))?;
    let options = RunOptions {
        arguments,
        script: Some(path),
        deny: bundle.permissions.denied(),
        warn: reporter.warner(),
        ..RunOptions::default()
    };
    let outcome = program.execute(&options, Streams::inherit(), |execution| {
        execution.engine.runtime().flush_on_signals();
        program.run_in(execution)
    });
    outcome.map(Status).map_err(|error| reporter.fail(&[error]))
}
