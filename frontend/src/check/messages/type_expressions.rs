//! Errors in type expressions and aliases.

use super::wording::{Problem, Wording, quantity};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{MAX_TUPLE_ITEMS, MAX_TYPE_DEPTH, MAX_UNION_MEMBERS};
use crate::name::Name;
use crate::source::Span;
use crate::types::{Step, TypeId};

pub(crate) enum TypeError {
    TooDeep,
    TooManyItems,
    TooManyMembers,
    NegativeCount,
    DefinedAsItself(Name),
    EndlessExpansion(Name),
    /// An operator needs to look inside the very alias that it helps to define.
    DependsOnItself,
    NoIntersection(TypeId, TypeId),
    MutOfValue(TypeId),
    NoEntry(TypeId, Step),
    /// The bound of a type parameter lacks the entry.
    NoEntryInBound(TypeId, Step),
    OutOfBound {
        argument: TypeId,
        bound: TypeId,
    },
    AliasArgumentCount {
        name: Name,
        least: usize,
        most: usize,
        given: usize,
    },
    /// As `AliasArgumentCount`, for the function that is named where the error is.
    FunctionArgumentCount {
        least: usize,
        most: usize,
        given: usize,
    },
}

impl Problem for TypeError {
    fn word(self, span: Span, w: &Wording) -> Diagnostic {
        let error = |code, message: String| Diagnostic::error(code, span, message);
        let too_complex = |message| error(Code::TooComplex, message);
        let wrong_count = |name: &str, least, most, given: usize| {
            let takes = quantity(least, most, "type argument");
            error(Code::ArgumentCount, format!("`{name}` takes {takes}, but is given {given}"))
        };
        match self {
            Self::TooDeep => too_complex(format!("this type nests more than {MAX_TYPE_DEPTH} deep")),
            Self::TooManyItems => too_complex(format!("a tuple type may have at most {MAX_TUPLE_ITEMS} items")),
            Self::TooManyMembers => too_complex(format!("a union may have at most {MAX_UNION_MEMBERS} members")),
            Self::NegativeCount => error(Code::InvalidOperation, "a tuple cannot have a negative count".into()),
            Self::DefinedAsItself(alias) => too_complex(format!("`{}` is defined as itself", w.text(alias)))
                .note("a type may contain itself only inside a tuple, record, collection or function"),
            Self::EndlessExpansion(alias) => {
                too_complex(format!("expanding `{}` does not end within the limits", w.text(alias)))
            }
            Self::DependsOnItself => too_complex("this type depends on its own definition".into()),
            Self::NoIntersection(a, b) => {
                too_complex(format!("no type describes the intersection of `{}` and `{}`", w.show(a), w.show(b)))
                    .note("of two function or collection types, one must contain the other")
            }
            Self::MutOfValue(ty) => {
                let message =
                    format!("`mut` needs a list, set, dict, map or class, but `{}` is none of those", w.show(ty));
                let hint = "tuples and records never change: return a new one, or declare a `class`";
                error(Code::InvalidOperation, message).hint(hint)
            }
            Self::NoEntry(ty, step) => error(Code::NoSuchEntry, w.no_such_entry(ty, step)),
            Self::NoEntryInBound(ty, step) => error(Code::NoSuchEntry, w.no_such_entry(ty, step))
                .hint("give the type parameter a bound that has it, as in `<T narrows [a: int]>`"),
            Self::OutOfBound { argument, bound } => {
                error(Code::NotSubtype, format!("`{}` does not narrow `{}`", w.show(argument), w.show(bound)))
                    .note("a type argument must be a subtype of its parameter's bound")
            }
            Self::AliasArgumentCount { name, least, most, given } => wrong_count(w.text(name), least, most, given),
            Self::FunctionArgumentCount { least, most, given } => {
                wrong_count(w.quote(span, "the function"), least, most, given)
            }
        }
    }
}
