//! Errors and warnings as plain data, the same for every phase.

use crate::source::Span;

mod code;
mod explain;
mod explanation;
mod fix;
mod render;
mod undecodable;

pub use code::Code;
pub use explain::explain;
pub use explanation::Explanation;
pub use fix::{Edit, Fix};
pub use render::render;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

/// A second place that helps to explain a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// One problem in a program. Its texts put code between backticks. At compile time they start in lower case and have no
/// full stop; the message of a run-time error is a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    pub span: Span,
    /// Shown under `span`.
    pub label: Option<Box<str>>,
    pub secondary: Box<[Label]>,
    /// Facts that explain the problem.
    pub notes: Vec<String>,
    /// What to write instead.
    pub hint: Option<Box<str>>,
    /// The change that the hint asks for, if there is just one way to make it.
    pub fix: Option<Box<Fix>>,
}

impl Diagnostic {
    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            span,
            label: None,
            secondary: Box::default(),
            notes: Vec::new(),
            hint: None,
            fix: None,
        }
    }

    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, span, message) }
    }

    #[must_use]
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into().into());
        self
    }

    #[must_use]
    pub fn secondary(mut self, span: Span, message: impl Into<String>) -> Self {
        self.secondary = self.secondary.into_iter().chain([Label { span, message: message.into() }]).collect();
        self
    }

    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Replaces any earlier hint, and its fix.
    #[must_use]
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        (self.hint, self.fix) = (Some(hint.into().into()), None);
        self
    }

    #[must_use]
    pub fn fix(mut self, fix: impl Into<Option<Fix>>) -> Self {
        self.fix = fix.into().map(Box::new);
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// What the system says went wrong, without its error number.
pub fn cause_of(error: &std::io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    text
}
