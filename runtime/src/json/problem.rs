//! What was wrong with some JSON, and where.

use std::fmt::Write;

use counterpoint_frontend::diagnostic::Code;
use jiter::{JiterError, JiterErrorType, JsonErrorType};

use super::hint;
use crate::Failure;
use crate::failure::abridged;

/// A path longer than this is shown by its two ends.
const SHOWN_STEPS: usize = 24;
pub const SHOWN_KEY_BYTES: usize = 1000;

pub type Parsed<T> = Result<T, Box<Problem>>;

/// Where some JSON comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum JsonOrigin {
    Program,
    /// It was written from a value in order to be read again, so its lines and columns would mean nothing.
    Value,
}

pub enum Problem {
    Data {
        what: String,
        /// In bytes.
        offset: usize,
        /// From the inside out.
        path: Vec<PathStep>,
        /// The JSON is sound, so another member of a union may still fit it.
        is_misfit: bool,
        hint: Option<&'static str>,
    },
    Failure(Box<Failure>),
}

pub enum PathStep {
    Index(usize),
    Key(String),
}

impl PathStep {
    /// For a key that comes from the data.
    pub fn key(key: &str) -> Self {
        Self::Key(abridged(key, SHOWN_KEY_BYTES))
    }
}

impl From<Box<Failure>> for Box<Problem> {
    #[cold]
    fn from(failure: Box<Failure>) -> Self {
        Box::new(Problem::Failure(failure))
    }
}

impl From<JiterError> for Box<Problem> {
    #[cold]
    fn from(error: JiterError) -> Self {
        use JsonErrorType::*;
        let what = match error.error_type {
            JiterErrorType::JsonError(
                EofWhileParsingList | EofWhileParsingObject | EofWhileParsingString | EofWhileParsingValue,
            ) => "the text ends too soon".to_owned(),
            JiterErrorType::JsonError(ExpectedSomeIdent | ExpectedSomeValue) => "expected a value".to_owned(),
            other => other.to_string(),
        };
        Problem::malformed(format!("invalid JSON: {what}"), error.index)
    }
}

impl Problem {
    #[cold]
    pub fn malformed(what: String, offset: usize) -> Box<Self> {
        Box::new(Self::Data { what, offset, path: Vec::new(), is_misfit: false, hint: None })
    }

    #[cold]
    pub fn misfit(what: String, offset: usize) -> Box<Self> {
        Box::new(Self::Data { what, offset, path: Vec::new(), is_misfit: true, hint: None })
    }

    #[cold]
    pub fn hinted(mut self: Box<Self>, text: &'static str) -> Box<Self> {
        if let Self::Data { hint, .. } = &mut *self {
            *hint = Some(text);
        }
        self
    }

    pub fn is_misfit(&self) -> bool {
        matches!(self, Self::Data { is_misfit: true, .. })
    }

    pub fn is_malformed(&self) -> bool {
        matches!(self, Self::Data { is_misfit: false, .. })
    }

    /// The same problem, as the container around it sees it.
    #[cold]
    pub fn within(mut self: Box<Self>, step: PathStep) -> Box<Self> {
        if let Self::Data { path, .. } = &mut *self {
            path.push(step);
        }
        self
    }

    #[cold]
    pub fn into_failure(self, json: &str, origin: JsonOrigin) -> Box<Failure> {
        let (what, offset, path, hint) = match self {
            Self::Data { what, offset, path, is_misfit: false, .. } => {
                (what, offset, path, hint::for_malformed(json, offset))
            }
            Self::Data { what, offset, path, hint, .. } => (what, offset, path, hint),
            Self::Failure(failure) => return failure,
        };
        let before = &json[..json.floor_char_boundary(offset)];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
        let path = show_path(&path);
        let colon = if path.is_empty() { "" } else { ": " };
        let (message, hint) = match origin {
            JsonOrigin::Program => (format!("{path}{colon}{what} (line {line}, column {column} of the JSON)."), hint),
            JsonOrigin::Value => (format!("{path}{colon}{what}."), hint.map(|_| hint::NULL_IN_A_VALUE)),
        };
        Box::new(Failure::Error { code: Code::Data, message, hint: hint.map(str::to_owned) })
    }
}

fn show_path(path: &[PathStep]) -> String {
    let mut text = String::new();
    for (depth, step) in path.iter().rev().enumerate() {
        let is_word = |key: &str| !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || c == '_');
        _ = match step {
            _ if depth == SHOWN_STEPS / 2 && path.len() > SHOWN_STEPS => write!(text, "…"),
            _ if depth > SHOWN_STEPS / 2 && path.len() - depth > SHOWN_STEPS / 2 => Ok(()),
            PathStep::Index(index) => write!(text, "[{index}]"),
            PathStep::Key(key) if is_word(key) => write!(text, "{}{key}", if depth == 0 { "" } else { "." }),
            PathStep::Key(key) => write!(text, "[{key:?}]"),
        };
    }
    text
}
