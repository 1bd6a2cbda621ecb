//! The command line. It is public only so that the binaries can reach it, and is no part of the API.
//!
//! This file parses the arguments and hands over to one of `commands`, `repl` and `lsp`. They use the API, `reports`, and
//! the files beside this one, none of which uses them in turn.

mod allocator;
mod bundle;
mod capture;
mod colour;
mod commands;
mod console;
mod flags;
mod input;
mod invocation;
mod lsp;
mod payload;
mod repl;
mod reports;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use counterpoint_frontend::source::is_source;

pub use self::allocator::Allocator;
use self::commands::{build, check, doc, dump, explain, format, profile, run, test};
use self::console::{Reporter, Status, Stop, print, tell};
use self::flags::EngineFlags;
use self::payload::Locator;

/// Runs, checks, formats and profiles Counterpoint programs. With no command, starts the REPL.
#[derive(Parser)]
#[command(name = "counterpoint", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Run a program
    Run(run::Arguments),
    /// Report the errors in programs without running them
    Check(check::Arguments),
    /// Write one executable that holds a program, its modules and the runtime
    Build(build::Arguments),
    /// Run each `test_*` function in `*_test.cp` files
    Test(test::Arguments),
    /// Run a program, then report where its time went and why
    Profile(profile::Arguments),
    /// Evaluate code as you type it
    Repl(EngineFlags),
    /// Format source files in place
    Fmt(format::Arguments),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp {
        /// Changes nothing; some editors always pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Show the signature and doc of a built-in, a method, a standard module or a file's public names
    Doc(doc::Arguments),
    /// Explain an error code, or list them all
    Explain(explain::Arguments),
    /// Show a program as one stage of the compiler sees it
    Dump(dump::Arguments),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

impl Command {
    fn reporter(&self) -> Reporter {
        match self {
            Self::Run(arguments) => arguments.invocation.reporter,
            Self::Profile(arguments) => arguments.invocation.reporter,
            Self::Check(arguments) => arguments.reporter,
            Self::Build(arguments) => arguments.reporter,
            Self::Test(arguments) => arguments.reporter,
            Self::Fmt(arguments) => arguments.reporter,
            Self::Dump(arguments) => arguments.reporter,
            Self::Repl(_) | Self::Lsp { .. } | Self::Doc(_) | Self::Explain(_) | Self::Completions { .. } => {
                Reporter::default()
            }
        }
    }
}

pub fn main() -> ExitCode {
    console::hush_compiler_faults();
    if let Some(locator) = Locator::filled() {
        return guarded(|| build::run_built(locator)).unwrap_or_else(|stop| stop.report(Reporter::default())).into();
    }
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    if arguments.get(1).is_some_and(|first| first == "-e" || is_script(Path::new(first))) {
        arguments.insert(1, "run".into());
    }
    let (reporter, outcome) = match Cli::try_parse_from(&arguments) {
        Ok(Cli { command }) => {
            let command = command.unwrap_or_else(|| Command::Repl(EngineFlags::default()));
            (command.reporter(), guarded(|| perform(command)))
        }
        Err(error) => {
            let reporter = Reporter::requested_in(own_arguments(&arguments));
            let misplaced = arguments.get(1).and_then(|first| option_of_run(first.to_str()?));
            (reporter, misplaced.map_or_else(|| show_parser_message(&error, reporter), Err))
        }
    };
    outcome.unwrap_or_else(|stop| stop.report(reporter)).into()
}

fn guarded(work: impl FnOnce() -> Result<Status, Stop>) -> Result<Status, Stop> {
    crate::stack::guarded(work).unwrap_or_else(|message| Err(Stop::Usage(format!("the runtime failed: {message}"))))
}

/// Shows what the argument parser gave in place of a command: the help, the version, or a usage error.
fn show_parser_message(error: &clap::Error, reporter: Reporter) -> Result<Status, Stop> {
    let (is_error, text) = (error.use_stderr(), error.render().to_string());
    if is_error && reporter.is_json() {
        let summary = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        return Err(Stop::Usage(summary.lines().map(str::trim).collect::<Vec<_>>().join(" ")));
    }
    // The parser's own printing adds colour, but it hides some failures to write.
    match is_error {
        true if io::stderr().is_terminal() => _ = error.print(),
        true => tell(&text),
        false if io::stdout().is_terminal() => _ = error.print(),
        false => print(&text)?,
    }
    Ok(if is_error { Status::USAGE } else { Status::SUCCESS })
}

/// The error for an option that stands where a command should, if `run` would take it.
fn option_of_run(argument: &str) -> Option<Stop> {
    let name = argument.strip_prefix("--")?.split('=').next()?;
    Cli::command().find_subcommand("run")?.get_arguments().find(|option| option.get_long() == Some(name))?;
    Some(Stop::Usage(format!("`--{name}` goes after a command, as in `{} run --{name} … FILE`", command_name())))
}

/// The arguments without those that are meant for the program that is to be run.
fn own_arguments(arguments: &[OsString]) -> &[OsString] {
    let runs_a_program = arguments.get(1).is_some_and(|command| command == "run" || command == "profile");
    let is_last = |argument: &OsString| argument == "--" || runs_a_program && is_source(Path::new(argument));
    arguments.split(is_last).next().unwrap_or_default()
}

fn perform(command: Command) -> Result<Status, Stop> {
    match command {
        Command::Run(arguments) => run::run(arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Build(arguments) => build::build(arguments),
        Command::Test(arguments) => test::test(&arguments),
        Command::Profile(arguments) => profile::profile(&arguments),
        Command::Repl(flags) => repl::repl(&flags.options()),
        Command::Fmt(arguments) => format::format(&arguments),
        Command::Lsp { .. } => match lsp::serve() {
            Ok(shut_down) => Ok(if shut_down { Status::SUCCESS } else { Status::FAILURE }),
            Err(error) => Err(Stop::io("reach the editor", &error)),
        },
        Command::Doc(arguments) => doc::doc(&arguments),
        Command::Explain(arguments) => explain::explain(&arguments),
        Command::Dump(arguments) => dump::dump(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), command_name(), &mut script);
            print(&String::from_utf8_lossy(&script)).map(|()| Status::SUCCESS)
        }
    }
}

/// A script in place of a command is run, which is what a `#!` line needs.
fn is_script(path: &Path) -> bool {
    is_source(path) || path.components().count() > 1
}

/// The name that this process was started by.
fn command_name() -> String {
    let path = std::env::args_os().next().unwrap_or_default();
    Path::new(&path).file_name().map_or("counterpoint".into(), |name| name.to_string_lossy().into_owned())
}
