//! Why a value, or every value of a type, cannot cross, and in which of its entries.

use counterpoint_frontend::diagnostic::Code;

use crate::Failure;
use crate::cell::quoted;
use crate::value::{Store, Value, ValueLocation};

pub type Crossed<T> = Result<T, Refusal>;

pub struct Refusal(Box<Reason>);

enum Reason {
    /// The path to the entry grows at its front as the error travels outward.
    Misfit {
        path: String,
        problem: String,
    },
    Failure(Box<Failure>),
}

impl Refusal {
    #[cold]
    pub(crate) fn misfit(problem: String) -> Self {
        Self(Box::new(Reason::Misfit { path: String::new(), problem }))
    }

    /// For an integer that a Rust type has no room for.
    #[cold]
    pub fn outside(number: i64, least: i64, greatest: i64) -> Self {
        Self::misfit(format!("{number} is not in {least} ... {greatest}"))
    }

    /// For Rust code that does not keep to the shape that it declared.
    #[cold]
    pub fn off_plan() -> Self {
        Failure::internal("a Rust value does not have the shape that its type declares").into()
    }

    #[cold]
    pub(super) fn too_deep() -> Self {
        let message = format!("A value that passes between a script and Rust may nest only {} deep.", super::MAX_DEPTH);
        Failure::new(Code::Data, message).into()
    }

    /// Says that the trouble is inside this entry, such as `.name` or `[3]`.
    #[cold]
    pub(crate) fn within(mut self, entry: &str) -> Self {
        if let Reason::Misfit { path, .. } = &mut *self.0 {
            path.insert_str(0, entry);
        }
        self
    }

    /// Says that the trouble is inside the value of this key of a map.
    #[cold]
    pub(super) fn under_key(self, store: &mut Store, key: ValueLocation) -> Self {
        self.within(&match store.read(key) {
            Value::Bool(truth) => format!("[{truth}]"),
            Value::Int(number) => format!("[{number}]"),
            Value::Text(text) => format!("[{}]", quoted(text.as_str())),
            Value::Atom(name) => format!("[.{}]", store.schema.names.text(name)),
            _ => "[]".to_owned(),
        })
    }

    /// The error, where `place` says what the whole value is.
    #[cold]
    pub(crate) fn into_failure(self, code: Code, place: &str) -> Box<Failure> {
        match *self.0 {
            Reason::Misfit { path, problem } => match path.trim_start_matches('.') {
                "" => Failure::new(code, format!("{problem} (in {place}).")),
                path => Failure::new(code, format!("{path}: {problem} (in {place}).")),
            },
            Reason::Failure(failure) => failure,
        }
    }
}

impl From<Box<Failure>> for Refusal {
    #[cold]
    fn from(failure: Box<Failure>) -> Self {
        Self(Box::new(Reason::Failure(failure)))
    }
}
