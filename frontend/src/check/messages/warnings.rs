//! Warnings about code that the language allows, but that is very likely a mistake. `--deny-warnings` makes them fatal,
//! unless they are [lints](super::lints).

use super::hints::BYTE_HINT;
use super::lints::Lint;
use super::spelling::with_key_meant;
use super::wording::{Problem, Wording, quantity};
use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::quoted_key;
use crate::types::{Type, TypeId};

pub(crate) enum Warning {
    Lint(Lint),
    VoidUsed(VoidUse),
    /// `let var xs = [];`
    EmptyVar,
    /// A literal of `given` items is built as a shorter tuple, where `list` would keep them all.
    DroppedItems {
        tuple: TypeId,
        given: usize,
        list: TypeId,
    },
    /// An entry that `record` has no place for, and whose key is close to that of an optional one.
    MisspeltKey {
        record: TypeId,
        written: Name,
        meant: Name,
    },
    NeverEqual(TypeId, TypeId),
    MisspeltAtom {
        holder: TypeId,
        atom: Span,
        written: Name,
        meant: Name,
    },
}

/// What gave no value where one is needed.
#[derive(Clone, Copy)]
pub(crate) enum VoidUse {
    IfWithoutElse,
    InPlaceMethod,
    Call,
    /// The right operand of `&&` or `||`.
    ShortCircuit,
    MapCallback,
    Other,
}

impl Problem for Warning {
    fn word(self, span: Span, w: &Wording) -> Diagnostic {
        let warning = |code, message: String| Diagnostic::warning(code, span, message);
        match self {
            Self::Lint(lint) => lint.word(span, w),
            Self::VoidUsed(source) => warning(Code::VoidUsed, "this gives no value, but one is needed".into())
                .note("this raises VoidError when it runs")
                .hint(match source {
                    VoidUse::IfWithoutElse => "an `if` gives a value only if it has an `else`",
                    VoidUse::InPlaceMethod => "it changes the list in place: call it as a statement, then use the list",
                    VoidUse::Call => "call it as a statement, or give the function a result type",
                    VoidUse::ShortCircuit => "to run it on a condition, write `if c then { … }`",
                    VoidUse::MapCallback => "to do something with each item, write `for x of xs do { … }`",
                    VoidUse::Other => "make it a statement of its own",
                }),
            Self::EmptyVar => {
                let name = w.quote(span, "xs");
                let message =
                    format!("`{name}` has the type of the empty tuple, so all that it is given will be dropped");
                warning(Code::DroppedEntries, message)
                    .hint(format!("for a list, write its type: `let {name}: mut int[] = [];`"))
            }
            Self::DroppedItems { tuple, given, list } => {
                let kept = w.types.get(tuple).parts().len();
                let (count, lost) = (quantity(kept, kept, "item"), given - kept);
                let verb = if lost == 1 { "is" } else { "are" };
                let message = format!("`{}` is a tuple of {count}, so {lost} {verb} dropped here", w.show(tuple));
                warning(Code::DroppedEntries, message)
                    .hint(format!("for a list of any count, write the type `{}`", w.show(list)))
            }
            Self::MisspeltKey { record, written, meant } => {
                let message = format!("`{}` is not in `{}`, so it is dropped", w.text(written), w.show(record));
                with_key_meant(warning(Code::DroppedEntries, message), w.text(meant))
            }
            Self::NeverEqual(a, b) => {
                let warning = warning(Code::NeverEqual, format!("`{}` and `{}` are never equal", w.show(a), w.show(b)));
                match (w.types.get(a), w.types.get(b)) {
                    (_, Type::Str(_)) if w.is_byte(a) => warning.hint(BYTE_HINT),
                    (Type::Str(_), _) if w.is_byte(b) => warning.hint(BYTE_HINT),
                    (Type::Function(_), _) | (_, Type::Function(_)) => warning.hint("a call is written `f.()`"),
                    _ => warning.note("comparing converts nothing but an `int` to a `float`"),
                }
            }
            Self::MisspeltAtom { holder, atom, written, meant } => {
                let (written, meant) = (w.text(written), w.text(meant));
                let warning = warning(Code::NeverEqual, format!("`{}` is never `.{written}`", w.show(holder)));
                let fix = (w.sources.snippet(atom) == format!(".{written}"))
                    .then(|| Fix::replace(atom, format!(".{}", quoted_key(meant))));
                warning.hint(format!("did you mean `.{meant}`?")).fix(fix)
            }
        }
    }
}
