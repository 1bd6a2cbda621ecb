//! The change that mends a mistake, for the mistakes that have one right answer.
//!
//! A fix says what to do, and costs next to nothing to make. Only when an editor asks is it worked out as an edit.

use crate::source::Span;

/// Text in place of a span, which is empty for an insertion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    Edit(Edit),
    /// Corrects a word that stands once in a span.
    Respell {
        within: Span,
        written: String,
        meant: String,
    },
    /// Corrects the key or label that is at a span, or whose value is.
    RespellKey {
        at: Span,
        meant: String,
    },
    /// Puts an expression in place of a name, which may be in the shorthand `$name`.
    ReplaceName(Edit),
    /// Imports the name at a span from a standard module.
    Import {
        name: Span,
        module: &'static str,
    },
    /// Each of the rest has the span of a name where it is declared.
    RemoveImport(Span),
    MakePublic(Span),
    MakeVar(Span),
}

impl Fix {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self::Edit(Edit { span, text: text.into() })
    }

    pub fn insert_before(span: Span, text: impl Into<String>) -> Self {
        Self::replace(Span { end: span.start, ..span }, text)
    }
}
