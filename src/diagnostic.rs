//! Errors and warnings as self-contained values, with lines and columns counted from 1.

use std::fmt::{self, Write};
use std::sync::Arc;

use counterpoint_frontend::diagnostic::{self as inner, Code};
use counterpoint_frontend::source::{Position, Sources, Span};
use counterpoint_jit::{Cause, Raised, Trace};
use counterpoint_runtime::Failure;

/// Whether a [`Diagnostic`] stops the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The program does not start, or has stopped.
    Error,
    /// The program can run.
    Warning,
}

/// An error or warning, from compiling or from running. It displays as the command line shows it.
#[derive(Clone)]
pub struct Diagnostic {
    pub(crate) inner: Box<inner::Diagnostic>,
    sources: Arc<Sources>,
    trace: Vec<Frame>,
    omitted_frames: usize,
}

/// A call that was running when an error was raised.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The function's name, `<lambda>` or `<top level>`.
    pub function: String,
    /// The file that it is in.
    pub file: String,
    /// The line that it had reached, from 1.
    pub line: u32,
    /// The column, in characters from 1.
    pub column: u32,
}

impl Diagnostic {
    pub(crate) fn new(inner: inner::Diagnostic, sources: &Arc<Sources>) -> Self {
        Self { inner: Box::new(inner), sources: sources.clone(), trace: Vec::new(), omitted_frames: 0 }
    }

    pub(crate) fn all(problems: Vec<inner::Diagnostic>, sources: &Arc<Sources>) -> Vec<Self> {
        problems.into_iter().map(|problem| Self::new(problem, sources)).collect()
    }

    /// An error that belongs to no place in the program.
    pub(crate) fn unplaced(code: Code, message: &str, sources: &Arc<Sources>) -> Self {
        Self::new(inner::Diagnostic::error(code, Span::default(), message), sources)
    }

    /// Whatever stopped running code, as an error. It is placed at `outside` if it arose in no call.
    pub(crate) fn raised(Raised { cause, trace }: Raised, outside: Span, sources: &Arc<Sources>) -> Self {
        let (code, message, hint) = match cause {
            Cause::Internal(message) => return Self::internal(&message, sources).with_trace(trace),
            Cause::Failure(Failure::Error { code, message, hint }) => (code, message, hint),
            Cause::Failure(Failure::Exit(status)) => {
                (Code::Exited, format!("The script exited with status {status}."), None)
            }
            Cause::Failure(Failure::ClosedOutput) => (Code::Io, "Nothing reads standard output any more.".into(), None),
            Cause::Interrupted | Cause::Failure(Failure::Interrupted) => {
                (Code::Interrupted, "The host interrupted the script.".into(), None)
            }
        };
        let span = trace.frames.iter().map(|frame| frame.span).find(|span| span.start < span.end).unwrap_or(outside);
        let error = inner::Diagnostic { hint: hint.map(Into::into), ..inner::Diagnostic::error(code, span, message) };
        Self::new(error, sources).with_trace(trace)
    }

    /// A bug in the runtime itself.
    pub(crate) fn internal(message: &str, sources: &Arc<Sources>) -> Self {
        let error = inner::Diagnostic::error(Code::Internal, Span::default(), format!("the runtime failed: {message}"));
        Self::new(error.hint("this is a bug in Counterpoint, not in the program; please report it"), sources)
    }

    /// A bug in the runtime's compiler, which the program went on without.
    pub(crate) fn compiler_fault(message: &str, sources: &Arc<Sources>) -> Self {
        let message = format!("some code could not be compiled, so it ran more slowly: {message}");
        let warning = inner::Diagnostic::warning(Code::Internal, Span::default(), message);
        Self::new(warning.hint("the results are right, but this is a bug in Counterpoint; please report it"), sources)
    }

    fn with_trace(self, trace: Trace) -> Self {
        let frame = |frame: counterpoint_jit::TraceEntry| {
            let Position { line, column } = self.sources.position(frame.span);
            Frame { function: frame.name, file: self.sources.path(frame.span.file).to_owned(), line, column }
        };
        Self { trace: trace.frames.into_iter().map(frame).collect(), omitted_frames: trace.omitted, ..self }
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        if self.inner.is_error() { Severity::Error } else { Severity::Warning }
    }

    /// The number that `counterpoint explain` takes, such as 2304.
    pub fn code(&self) -> u16 {
        self.inner.code.number()
    }

    /// The family of the code, such as `TypeError`.
    pub fn name(&self) -> &'static str {
        self.inner.code.name()
    }

    /// What is wrong. The wording may change between releases; the code does not.
    pub fn message(&self) -> &str {
        &self.inner.message
    }

    /// What to do about it, or more detail.
    pub fn hint(&self) -> Option<&str> {
        self.inner.hint.as_deref()
    }

    /// The name or path of the file.
    pub fn file(&self) -> &str {
        self.sources.path(self.inner.span.file)
    }

    /// The line, from 1.
    pub fn line(&self) -> u32 {
        self.sources.position(self.inner.span).line
    }

    /// The column, in characters from 1.
    pub fn column(&self) -> u32 {
        self.sources.position(self.inner.span).column
    }

    /// For a run-time error, the running calls, innermost first. Of a very deep stack, only both ends.
    pub fn trace(&self) -> &[Frame] {
        &self.trace
    }

    pub(crate) fn render(&self, colour: bool) -> String {
        let mut text = inner::render(&self.inner, &self.sources, colour).trim_end().to_owned();
        if self.trace.len() > 1 {
            text += "\nstack trace, innermost first:";
            for (position, Frame { function, file, line, column }) in self.trace.iter().enumerate() {
                if position == Trace::INNERMOST && self.omitted_frames > 0 {
                    _ = write!(text, "\n  ... {} more calls", self.omitted_frames);
                }
                _ = write!(text, "\n  in {function} at {file}:{line}:{column}");
            }
        }
        text
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}:{}:{}: {} {}: {}",
            self.file(),
            self.line(),
            self.column(),
            self.name(),
            self.code(),
            self.message()
        )
    }
}

impl std::error::Error for Diagnostic {}
