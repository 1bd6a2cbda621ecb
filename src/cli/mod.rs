//! The command line. It is public only so that the binaries can reach it, and is no part of the API.

mod allocator;
mod check;
mod dump;
mod explain;
mod flags;
mod format;
mod input;
mod report;
mod run;
mod test;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

pub use self::allocator::Allocator;
pub(crate) use self::flags::EngineFlags;
use self::report::print;
pub(crate) use self::report::{Reporter, Status, Stop, tell};
pub(crate) use self::run::Invocation;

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
    /// Run each `test_*` function in `*_test.cp` files
    Test(test::Arguments),
    /// Run a program, then report where its time went and why
    Profile(crate::profile::Arguments),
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
    /// Explain an error code, or list them all
    Explain(explain::Arguments),
    /// Show a program as one stage of the compiler sees it
    Dump(dump::Arguments),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

pub fn main() -> ExitCode {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    if arguments.get(1).is_some_and(|first| first == "-e" || is_script(Path::new(first))) {
        arguments.insert(1, "run".into());
    }
    let cli = Cli::from_arg_matches(&Cli::command().get_matches_from(arguments)).unwrap_or_else(|error| error.exit());
    let command = cli.command.unwrap_or_else(|| Command::Repl(EngineFlags::default()));
    let outcome = crate::stack::guarded(|| perform(command));
    match outcome.unwrap_or_else(|message| Err(Stop::Usage(format!("the runtime failed: {message}")))) {
        Ok(status) => status.into(),
        Err(stop) => stop.report().into(),
    }
}

fn perform(command: Command) -> Result<Status, Stop> {
    match command {
        Command::Run(arguments) => run::run(arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Test(arguments) => test::test(&arguments),
        Command::Profile(arguments) => crate::profile::profile(&arguments),
        Command::Repl(flags) => crate::repl::repl(&flags.options()),
        Command::Fmt(arguments) => format::format(&arguments),
        Command::Lsp { .. } => match crate::lsp::serve() {
            Ok(shut_down) => Ok(if shut_down { Status::SUCCESS } else { Status::FAILURE }),
            Err(error) => Err(Stop::io("reach the editor", &error)),
        },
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
    input::is_source(path) || path.components().count() > 1
}

/// The name that this process was started by.
fn command_name() -> String {
    let path = std::env::args_os().next().unwrap_or_default();
    Path::new(&path).file_name().map_or("counterpoint".into(), |name| name.to_string_lossy().into_owned())
}
