//! Errors about values that an operator, a condition or a splice cannot take.

use super::hints::BYTE_HINT;
use super::wording::{Problem, Wording};
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{BinaryOp, ExprId};
use crate::limits::MAX_TUPLE_ITEMS;
use crate::source::Span;
use crate::syntax::ast;
use crate::types::{CollectionKind, Type, TypeId};

/// The type of an operand, and where it is written.
pub(crate) type Operand = (TypeId, Span);

/// The kind of literal that something is spliced into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SpliceKind {
    Tuple,
    Record,
}

pub(crate) enum OperandError {
    Binary(BinaryOp, Operand, Operand),
    NotANumber(ast::UnaryOp, Operand),
    NotACondition(ExprId),
    ImpossibleClaim {
        found: TypeId,
        claimed: TypeId,
    },
    Splice {
        into: SpliceKind,
        found: TypeId,
    },
    /// A list or dict is spliced where the literal has no collection type to build, such as `suggested`.
    CollectionSplice {
        into: SpliceKind,
        found: TypeId,
        suggested: TypeId,
    },
    TooManySplicedItems,
}

impl Problem for OperandError {
    fn word(self, span: Span, w: &Wording) -> Diagnostic {
        let error = |message: String| Diagnostic::error(Code::InvalidOperation, span, message);
        let wrong_kind = |into: SpliceKind, found| {
            let kind = into.noun();
            error(format!("only a {kind} can be spliced into a {kind}, and this is `{}`", w.show(found)))
        };
        match self {
            Self::Binary(op, left, right) => w.bad_operands(op, left, right, span),
            Self::NotANumber(op, (ty, operand)) => {
                let error = error(format!("`{}` needs a number, but this is `{}`", op.symbol(), w.show(ty)));
                if matches!((w.types.get(ty), op), (Type::Str(_), ast::UnaryOp::ToInt | ast::UnaryOp::ToFloat)) {
                    return error.hint(format!("read a number from a string with `parse_{}.(text)`", op.symbol()));
                }
                w.with_absence_hint(error, ty, operand)
            }
            Self::NotACondition(value) => {
                let message = format!("a condition must be a `bool`, but this is `{}`", w.show(w.ty(value)));
                w.with_condition_hint(error(message), value)
            }
            Self::ImpossibleClaim { found, claimed } => {
                let error = error(format!("a value of type `{}` can never be `{}`", w.show(found), w.show(claimed)));
                let converts =
                    w.types.is_number(found) && w.types.is_number(claimed) && w.types.scalar_kind(claimed) == claimed;
                if converts { error.hint("convert a number with `int x` or `float x`") } else { error }
            }
            Self::Splice { into, found } => match w.types.get(found) {
                Type::Tuple(_) if into == SpliceKind::Tuple => {
                    error("a tuple with optional items can only be spliced last".into())
                }
                Type::Tuple(_) => wrong_kind(into, found).hint("a tuple is spliced with a single `#`"),
                Type::Record(_) => wrong_kind(into, found).hint("a record is spliced with `##`"),
                Type::Union(members) if members.iter().all(|&member| w.types.get(member).is_compound()) => {
                    error(format!("a splice needs one {} type, but this is the union `{}`", into.noun(), w.show(found)))
                        .hint("narrow it first: build the result in each `case` of a `switch` on its tag")
                }
                _ => w.with_absence_hint(wrong_kind(into, found), found, span),
            },
            Self::CollectionSplice { into, found, suggested } => {
                let is_list = matches!(w.types.get(found), Type::Collection(list) if list.kind == CollectionKind::List);
                let example = if is_list { "[#a, #b]" } else { "[##a, ##b]" };
                wrong_kind(into, found)
                    .hint(format!("give the literal a type to build: `let all: {} = {example};`", w.show(suggested)))
            }
            Self::TooManySplicedItems => {
                let message = format!("splicing may give a tuple at most {MAX_TUPLE_ITEMS} items");
                Diagnostic::error(Code::TooComplex, span, message)
            }
        }
    }
}

impl SpliceKind {
    fn noun(self) -> &'static str {
        match self {
            Self::Tuple => "tuple",
            Self::Record => "record",
        }
    }
}

impl Wording<'_> {
    fn bad_operands(&self, op: BinaryOp, left: Operand, right: Operand, op_span: Span) -> Diagnostic {
        let needs = if op.is_arithmetic() { "two numbers" } else { "two numbers or two strings" };
        let message =
            format!("`{}` needs {needs}, not `{}` and `{}`", op.symbol(), self.show(left.0), self.show(right.0));
        let error = Diagnostic::error(Code::InvalidOperation, op_span, message);
        let either = |test: fn(&Type) -> bool| [left, right].into_iter().find(|&(ty, _)| test(self.types.get(ty)));
        let is_absent = |&(ty, _): &Operand| [TypeId::NULL, TypeId::VOID].iter().any(|&m| self.types.has_member(ty, m));
        if let Some((ty, span)) = [left, right].into_iter().find(is_absent) {
            return self.with_absence_hint(error.secondary(span, format!("this is `{}`", self.show(ty))), ty, span);
        }
        match op {
            BinaryOp::Add if either(|ty| matches!(ty, Type::Str(_))).is_some() => {
                let [a, b] = [left, right].map(|(_, span)| self.template_part(span));
                error.hint(format!("join text with a template: `\"\"\"{a}{b}\"\"\"`"))
            }
            BinaryOp::Multiply if either(|ty| matches!(ty, Type::Str(_))).is_some() => {
                error.hint("repeat a string with `text.repeat.(count)`")
            }
            BinaryOp::Add
                if either(|ty| matches!(ty, Type::Collection(list) if list.kind == CollectionKind::List)).is_some() =>
            {
                error.hint("join lists by splicing them where a list is wanted: `let all: int[] = [#a, #b];`")
            }
            _ if !op.is_arithmetic()
                && either(|ty| matches!(ty, Type::Str(_))).is_some()
                && (self.is_byte(left.0) || self.is_byte(right.0)) =>
            {
                error.hint(BYTE_HINT)
            }
            BinaryOp::Add if either(|ty| matches!(ty, Type::Tuple(_))).is_some() => {
                error.hint("join tuples by splicing them: `[#a, #b]`")
            }
            _ if either(|ty| matches!(ty, Type::Parameter(_))).is_some() => {
                error.hint("give the type parameter a bound, as in `<T narrows int | float>`")
            }
            _ if !op.is_arithmetic() && matches!(self.types.get(left.0), Type::Bool(_)) => {
                error.hint("comparisons do not chain: write `a < b && b < c`")
            }
            _ if either(|ty| matches!(ty, Type::Union(_) | Type::Object)).is_some() => {
                error.hint("find out what the value is first, as with `x is <int>`")
            }
            _ => error,
        }
    }

    /// How an operand would be written inside a template.
    fn template_part(&self, operand: Span) -> String {
        let code = self.quote(operand, "value");
        let text = ['"', '\''].into_iter().find_map(|quote| code.strip_prefix(quote)?.strip_suffix(quote));
        text.filter(|text| !text.contains(['"', '\'', '\\'])).map_or_else(|| format!("{{{{ {code} }}}}"), str::to_owned)
    }
}
