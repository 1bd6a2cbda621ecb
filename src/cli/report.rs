//! What commands tell the user, and the statuses that they end with.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use counterpoint_frontend::diagnostic::cause_of;

use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Status(pub u8);

impl Status {
    pub const SUCCESS: Self = Self(0);
    /// An error in the program.
    pub const FAILURE: Self = Self(1);
    /// Bad usage, or a file that cannot be read.
    pub const USAGE: Self = Self(2);
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        status.0.into()
    }
}

/// Why a command cannot go on.
pub enum Stop {
    Usage(String),
    /// The program has errors, which have been shown.
    Reported,
    /// Whoever read standard output has stopped.
    OutputClosed,
}

impl Stop {
    /// "cannot `action`: why", without the system's error number.
    pub fn io(action: &str, error: &io::Error) -> Self {
        Self::Usage(format!("cannot {action}: {}", cause_of(error)))
    }

    pub fn report(self) -> Status {
        match self {
            Self::Usage(message) => {
                tell(&format!("error: {message}\n"));
                Status::USAGE
            }
            Self::Reported => Status::FAILURE,
            Self::OutputClosed => Status::SUCCESS,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum MessageFormat {
    /// With source excerpts
    #[default]
    Text,
    /// One object a line
    Json,
}

/// Shows diagnostics on standard error.
#[derive(Args, Clone, Copy, Default)]
pub struct Reporter {
    /// How errors and warnings are written to standard error
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: MessageFormat,
}

impl Reporter {
    pub fn show(self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            tell(&match self.message_format {
                MessageFormat::Text => diagnostic.render(wants_colour()) + "\n\n",
                MessageFormat::Json => diagnostic.to_json() + "\n",
            });
        }
    }

    pub fn fail(self, diagnostics: &[Diagnostic]) -> Stop {
        self.show(diagnostics);
        Stop::Reported
    }
}

fn wants_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn tell(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

/// Writes to standard output.
pub fn print(text: &str) -> Result<(), Stop> {
    let mut stdout = io::stdout();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Stop::OutputClosed,
        _ => Stop::io("write to standard output", &error),
    })
}
