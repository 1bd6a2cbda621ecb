//! What an embedder chooses: how to compile, how to run, and where input and output go.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::num::NonZeroU32;
use std::time::Duration;

use counterpoint_ir::opt::Pass;
use counterpoint_runtime::platform::{StandardError, StandardInput, StandardOutput};

use crate::diagnostic::Diagnostic;
use crate::host::HostModule;
use crate::interrupt::Interrupt;
use crate::permission::Permission;

/// How to compile. Start from `default()` and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CompileOptions {
    /// A warning stops compilation, as an error does, unless it is of the family `Lint`.
    pub deny_warnings: bool,
    /// A warning of the family `Lint` stops compilation. Later releases may add lints.
    pub deny_lints: bool,
    /// Each top-level expression statement prints its value and type.
    pub show: bool,
    /// Rust functions and types that the program can import.
    pub host_modules: Vec<HostModule>,
    /// The text of modules by their paths, which an import finds before any file. It looks beside the importer, and then,
    /// unless its path starts with a dot, for that path as it is written.
    pub memory_modules: BTreeMap<String, String>,
    /// Only host modules, memory modules and standard modules can be imported, so compiling never looks at the disk.
    pub deny_file_imports: bool,
    /// The source was typed on a command line, so its last `;` may be left out.
    pub(crate) inline: bool,
    /// Unused names and code that cannot be reached are warned of.
    pub(crate) lint_unused: bool,
}

/// Which way code is executed. Results never depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tier {
    /// Interpret, and compile what gets hot.
    #[default]
    Auto,
    /// Only interpret.
    Interpreter,
    /// Compile every function before it first runs.
    Jit,
}

/// How to run. Start from `default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// What the program sees as `args`.
    pub arguments: Vec<String>,
    /// Which way code is executed.
    pub tier: Tier,
    /// The calls or loop iterations that make code hot.
    pub jit_threshold: Option<NonZeroU32>,
    /// Whether the optimiser runs.
    pub optimise: bool,
    /// The most bytes that the heap may take; past it comes error 3402.
    pub max_heap: Option<usize>,
    /// How long the program may run, or each call of an [`Instance`](crate::Instance); past it comes error 3403.
    pub timeout: Option<Duration>,
    /// What can stop the program from another thread, with error 3404.
    pub interrupt: Option<Interrupt>,
    /// A call that needs one of these is error 3503.
    pub deny: Vec<Permission>,
    /// Collects at almost every allocation, to test the runtime.
    pub gc_stress: bool,
    /// Checks every value against its static type, to test the runtime.
    pub check_values: bool,
    #[doc(hidden)]
    pub testing: Testing,
    /// Shows a warning that comes up while the program runs.
    pub(crate) warn: fn(&Diagnostic),
    /// Calls and loop iterations are counted, for a profile.
    pub(crate) count: bool,
    /// What the program is told that its path is, in place of that of its main file.
    pub(crate) script: Option<String>,
}

/// Settings for testing the runtime itself. They are no part of the API, and may change in any release.
#[derive(Clone, Debug, Default)]
pub struct Testing {
    pub disabled_passes: Vec<Pass>,
    /// The seed from which the compiler takes its decisions at random.
    pub chaos: Option<u64>,
    pub baseline_only: bool,
    /// Every optimisation fails.
    pub must_fail: bool,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self {
            arguments: Vec::new(),
            tier: Tier::Auto,
            jit_threshold: None,
            optimise: true,
            max_heap: None,
            timeout: None,
            interrupt: None,
            deny: Vec::new(),
            gc_stress: false,
            check_values: false,
            testing: Testing::default(),
            warn: |warning| _ = writeln!(io::stderr(), "{warning}"),
            count: false,
            script: None,
        }
    }
}

/// A program's standard streams. Output is buffered, and flushed before input is read and when the program ends.
pub struct Streams<'io> {
    pub(crate) stdin: Box<dyn Read + 'io>,
    pub(crate) stdout: Box<dyn Write + 'io>,
    pub(crate) stderr: Box<dyn Write + 'io>,
    pub(crate) flush_lines: bool,
}

impl<'io> Streams<'io> {
    /// No input, and output that goes nowhere.
    pub fn new() -> Self {
        Self {
            stdin: Box::new(io::empty()),
            stdout: Box::new(io::sink()),
            stderr: Box::new(io::sink()),
            flush_lines: false,
        }
    }

    /// The streams of this process. On a terminal, output is flushed line by line.
    pub fn inherit() -> Self {
        let flush_lines = io::IsTerminal::is_terminal(&io::stdout());
        Self {
            stdin: Box::new(StandardInput),
            stdout: Box::new(StandardOutput),
            stderr: Box::new(StandardError),
            flush_lines,
        }
    }

    /// Sets what `read_line` and `read_stdin` read.
    #[must_use]
    pub fn stdin(self, reader: impl Read + 'io) -> Self {
        Self { stdin: Box::new(reader), ..self }
    }

    /// Sets where `print` and `write` go.
    #[must_use]
    pub fn stdout(self, writer: impl Write + 'io) -> Self {
        Self { stdout: Box::new(writer), ..self }
    }

    /// Sets where `eprint` goes. If its reader goes away, the program runs on without it.
    #[must_use]
    pub fn stderr(self, writer: impl Write + 'io) -> Self {
        Self { stderr: Box::new(IgnoreBrokenPipe(writer)), ..self }
    }
}

impl Default for Streams<'_> {
    fn default() -> Self {
        Self::new()
    }
}

/// Drops what is written once the reader has gone.
struct IgnoreBrokenPipe<W>(W);

impl<W: Write> Write for IgnoreBrokenPipe<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).or_else(|error| if is_broken_pipe(&error) { Ok(bytes.len()) } else { Err(error) })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().or_else(|error| if is_broken_pipe(&error) { Ok(()) } else { Err(error) })
    }
}

fn is_broken_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}
