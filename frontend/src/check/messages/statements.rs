//! Errors in declarations, patterns and control flow.

use super::wording::{Problem, Wording};
use crate::diagnostic::{Code, Diagnostic};
use crate::name::Name;
use crate::source::Span;
use crate::types::{CollectionKind, Step, Type, TypeId};

pub(crate) enum StatementError {
    NoInitialValue,
    ResultTypeNeeded(Name),
    ParameterTypeNeeded,
    /// A function with this result type can reach its end without a value.
    MissingResult(TypeId),
    EmptyReturn(TypeId),
    /// A `switch` leaves these values without a case.
    NotExhaustive(TypeId),
    NotIterable(TypeId),
    PatternKind {
        is_tuple: bool,
        found: TypeId,
    },
    /// A part of a pattern has no default, and `base` lacks its entry, or may lack it if it `is_optional`.
    UnboundEntry {
        base: TypeId,
        step: Step,
        is_optional: bool,
        is_annotated: bool,
    },
}

impl Problem for StatementError {
    fn word(self, span: Span, w: &Wording) -> Diagnostic {
        let error = |code, message: String| Diagnostic::error(code, span, message);
        match self {
            Self::NoInitialValue => error(Code::NotInitialised, "this variable is given no value".into())
                .hint("give it one with `=`, or write `let var name?: T;` to start it as `null`"),
            Self::ResultTypeNeeded(function) => {
                error(Code::MissingValue, format!("`{}` needs a result type", w.text(function)))
                    .hint("write it before the arrow: `function f(…): T => …`")
            }
            Self::ParameterTypeNeeded => error(Code::MissingValue, "this parameter needs a type".into())
                .hint("write it after the name, as in `n: int`"),
            Self::MissingResult(result) => {
                let message = format!("this function must give `{}`, but can end without a value", w.show(result));
                error(Code::MissingValue, message).hint("end every path with `return`")
            }
            Self::EmptyReturn(result) => {
                let message = format!("this function must give `{}`, but this `return` has no value", w.show(result));
                error(Code::MissingValue, message)
            }
            Self::NotExhaustive(remaining) => {
                let is_vast = matches!(w.types.get(remaining), Type::Int(set) if set.min() == i64::MIN);
                let missing = if is_vast { "every other `int`".into() } else { format!("`{}`", w.show(remaining)) };
                error(Code::MissingValue, format!("this `switch` has no case for {missing}"))
                    .hint("add the missing cases, or `default …` after the closing brace")
            }
            Self::NotIterable(ty) => {
                let message = format!("`for … of` needs a collection, tuple or string, but this is `{}`", w.show(ty));
                let error = error(Code::InvalidOperation, message);
                match w.types.get(ty) {
                    Type::Int(_) => error.hint("count with `for i from 0 to n do { … }`"),
                    Type::Record(_) => error.hint("copy a record into a dict with `Dict.(record)` to walk its entries"),
                    _ => w.with_absence_hint(error, ty, span),
                }
            }
            Self::PatternKind { is_tuple, found } => {
                let kind = if is_tuple { "tuple or list" } else { "record" };
                let message = format!("this pattern takes a {kind} apart, but the value is `{}`", w.show(found));
                let error = error(Code::NotAssignable, message);
                match w.types.get(found) {
                    Type::Collection(list) if list.kind == CollectionKind::List => {
                        error.hint("a list is taken apart by position: `(a, b)`")
                    }
                    Type::Collection(_) => error.hint("a collection may have any count: read its entries one by one"),
                    Type::Record(_) => error.hint("a record pattern names its keys: `($a, $b)` or `(a= x, b= y)`"),
                    _ => error,
                }
            }
            Self::UnboundEntry { base, step, is_optional, is_annotated } => {
                let lacks = if is_optional { "may lack" } else { "has no" };
                let problem = format!("`{}` {lacks} {}", w.show(base), w.describe_step(step));
                let error = match is_annotated {
                    true => error(Code::NotInitialised, format!("this is not initialised: {problem}")),
                    false => error(Code::NotAssignable, problem),
                };
                error.hint("give it a default with `?=`")
            }
        }
    }
}
