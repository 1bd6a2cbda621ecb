//! What commands tell the user, and the statuses that they end with.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::slice;

use clap::{Args, ValueEnum};
use counterpoint_frontend::diagnostic::cause_of;
use counterpoint_runtime::platform::{StandardError, StandardOutput};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::colour::Colour;
use crate::diagnostic::{Diagnostic, Frame};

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

    /// Tells the user, unless that has been done, and gives the status to end with.
    pub fn report(self, reporter: Reporter) -> Status {
        match self {
            Self::Usage(message) => {
                reporter.usage_error(&message);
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
    /// The reporter that a command line asks for, even if it cannot be parsed as a whole.
    pub fn requested_in(options: &[OsString]) -> Self {
        let is_json = options.iter().any(|option| option == "--message-format=json")
            || options.windows(2).any(|pair| pair == ["--message-format", "json"]);
        Self { message_format: if is_json { MessageFormat::Json } else { MessageFormat::Text } }
    }

    pub fn is_json(self) -> bool {
        self.message_format == MessageFormat::Json
    }

    /// Shows an error that is about the command, and so has no code and no place in a program.
    pub fn usage_error(self, message: &str) {
        match self.message_format {
            MessageFormat::Text => tell(&format!("error: {message}\n")),
            MessageFormat::Json => {
                let error = json!({
                    "severity": "error", "code": null, "name": "UsageError", "message": message,
                    "file": null, "line": null, "column": null, "notes": [], "hint": null, "trace": [],
                });
                tell(&format!("{error}\n"));
            }
        }
    }

    pub fn show(self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            tell(&match self.message_format {
                MessageFormat::Text => diagnostic.render(Colour::is_wanted_on(&io::stderr())) + "\n\n",
                MessageFormat::Json => format!("{}\n", to_json(diagnostic)),
            });
        }
    }

    /// What shows a warning that comes up while a program runs.
    pub fn warner(self) -> fn(&Diagnostic) {
        match self.message_format {
            MessageFormat::Text => |warning| Self::default().show(slice::from_ref(warning)),
            MessageFormat::Json => {
                |warning| Self { message_format: MessageFormat::Json }.show(slice::from_ref(warning))
            }
        }
    }

    pub fn fail(self, diagnostics: &[Diagnostic]) -> Stop {
        self.show(diagnostics);
        Stop::Reported
    }
}

fn to_json(diagnostic: &Diagnostic) -> Value {
    let frame = |Frame { function, file, line, column }: &Frame| json!({ "function": function, "file": file, "line": line, "column": column });
    json!({
        "severity": diagnostic.inner.severity.name(),
        "code": diagnostic.code(),
        "name": diagnostic.name(),
        "message": diagnostic.message(),
        "file": diagnostic.file(),
        "line": diagnostic.line(),
        "column": diagnostic.column(),
        "notes": diagnostic.inner.notes,
        "hint": diagnostic.hint(),
        "trace": diagnostic.trace().iter().map(frame).collect::<Vec<_>>(),
    })
}

/// The diagnostics that a command has shown so far, by real file, byte offset and code.
#[derive(Default)]
pub struct Reported(FxHashSet<(PathBuf, u32, u16)>);

impl Reported {
    /// Gives those diagnostics of one program that no earlier program had, and remembers them.
    pub fn keep_new(&mut self, diagnostics: &[Diagnostic]) -> Vec<Diagnostic> {
        let (mut new, mut keys) = (Vec::new(), Vec::new());
        for of_file in diagnostics.chunk_by(|a, b| a.file() == b.file()) {
            // Each importer may reach the file by another path.
            let file = std::fs::canonicalize(of_file[0].file()).unwrap_or_else(|_| of_file[0].file().into());
            for diagnostic in of_file {
                let key = (file.clone(), diagnostic.inner.span.start, diagnostic.code());
                if !self.0.contains(&key) {
                    new.push(diagnostic.clone());
                    keys.push(key);
                }
            }
        }
        self.0.extend(keys);
        new
    }
}

/// Keeps Rust from printing a panic in the compiler, which is reported as a diagnostic, unless a backtrace is wanted.
pub fn hush_compiler_faults() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !counterpoint_runtime::vm::is_in_compiler() || std::env::var_os("RUST_BACKTRACE").is_some() {
            usual(panic);
        }
    }));
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn tell(text: &str) {
    _ = StandardError.write_all(text.as_bytes());
}

/// Writes to standard output.
pub fn print(text: &str) -> Result<(), Stop> {
    StandardOutput.write_all(text.as_bytes()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Stop::OutputClosed,
        _ => Stop::io("write to standard output", &error),
    })
}
