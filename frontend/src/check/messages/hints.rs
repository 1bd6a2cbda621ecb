//! Hints that suit several kinds of error.

use super::wording::Wording;
use crate::check::symbols::Symbol;
use crate::diagnostic::Diagnostic;
use crate::hir::{ExprId, ExprKind};
use crate::source::Span;
use crate::types::{Type, TypeId};

/// How far back a hint looks for the expression that it is about.
const MAX_RECENT_EXPRESSIONS: usize = 2000;

pub(super) const EMPTY_HINT: &str =
    "an empty literal has no items to infer from: write its type, as in `let m: mut {str -> int} = {};`";

pub(super) const BYTE_HINT: &str =
    "an index into a string gives a byte: for text, use `text.slice.(i, i + 1)` or `for c of text`";

impl Wording<'_> {
    /// Says how to get past the member of a base that has no entries.
    pub(super) fn with_base_hint(&self, error: Diagnostic, base: ExprId, member: TypeId) -> Diagnostic {
        match member {
            _ if self.types.has_member(self.ty(base), TypeId::OBJECT) => {
                self.with_narrowing_note(error.hint("find out what it is first, with `is <T>`"), self.span(base))
            }
            _ if self.ty(base) == member => error,
            TypeId::NULL if self.is_reached_through(self.span(base), |step| self.is_call(step)) => {
                let code = self.quote(self.span(base), "…");
                error.hint(format!("read an entry with `?.`, or test a copy, as after `let value = {code};`"))
            }
            TypeId::NULL => {
                let error = error.hint("read an entry with `?.`, or test with `!= null` first");
                self.with_narrowing_note(error, self.span(base))
            }
            TypeId::VOID => self.with_absence_hint(error, self.ty(base), self.span(base)),
            _ => error,
        }
    }

    /// Says how to get from a value that may be absent or `null`, if `ty` is such, to one that is there.
    pub(super) fn with_absence_hint(&self, error: Diagnostic, ty: TypeId, span: Span) -> Diagnostic {
        let code = self.quote(span, "x");
        if self.types.has_member(ty, TypeId::OBJECT) {
            let error = error.hint(format!("find out what it is first, as with `{code} is <int>`"));
            return self.with_narrowing_note(error, span);
        }
        if self.types.has_member(ty, TypeId::VOID) {
            let Some((base, key)) = code.rsplit_once('.').filter(|(_, key)| !key.starts_with('(')) else {
                return if ty == TypeId::VOID {
                    error
                } else {
                    error.hint("it may be void: claim a value with `as <T>`")
                };
            };
            let advice = format!(
                "it may be absent: `{base}?.{key}` gives `null` then, and `{base}!.{key}` claims that it is there"
            );
            return error.hint(match key.parse::<u32>() {
                Ok(index) => format!("{advice}; or check `{base}.count > {index}` first"),
                Err(_) => advice,
            });
        }
        if ty != TypeId::NULL && self.types.has_member(ty, TypeId::NULL) {
            if self.is_reached_through(span, |step| self.is_call(step)) {
                return error.hint(format!(
                    "it may be `null`: test a copy, as after `let value = {code};`, or give a fallback with `||`"
                ));
            }
            let error =
                error.hint(format!("it may be `null`: test `{code} != null` first, or give a fallback with `||`"));
            return self.with_narrowing_note(error, span);
        }
        error
    }

    /// Where a test of the code at `span` would have no effect, says so in place of the advice to make one.
    pub(super) fn with_narrowing_note(&self, error: Diagnostic, span: Span) -> Diagnostic {
        let code = self.quote(span, "x");
        let root = code.split(['.', '?', '!']).next().and_then(|root| self.lookup(self.names.get(root)?));
        let note = match root.map(|definition| (definition.name, definition.symbol)) {
            Some((name, Symbol::Variable(variable)))
                if !self.declarations.is_narrowable(variable, self.function, self.program) =>
            {
                format!("no test narrows `{}` here, since another function could assign it", self.text(name))
            }
            _ if self.is_read_through_item(span) => {
                "the items of a list or other collection are not narrowed by a test".into()
            }
            _ => return error,
        };
        error.note(note).hint(format!("copy it first, as in `let value = {code};`, and test the copy"))
    }

    /// Whether the code at `span`, which has just been checked, is a path with a step into a collection.
    fn is_read_through_item(&self, span: Span) -> bool {
        let is_collection = |&member: &TypeId| matches!(self.types.get(member), Type::Collection(_));
        self.is_reached_through(span, |base| {
            self.span(base) != span && self.types.members(self.ty(base)).iter().any(is_collection)
        })
    }

    /// A test of one call says nothing of the next.
    fn is_call(&self, expr: ExprId) -> bool {
        matches!(self.program.exprs[expr].kind, ExprKind::Call(..) | ExprKind::Primitive(..))
    }

    /// Whether the code at `span`, which has just been checked, or any base of it, passes a test.
    fn is_reached_through(&self, span: Span, test: impl Fn(ExprId) -> bool) -> bool {
        let mut recent = self.program.exprs.iter().rev().take(MAX_RECENT_EXPRESSIONS);
        let Some((path, _)) = recent.find(|(_, expr)| expr.span == span) else { return false };
        let mut bases = std::iter::successors(Some(path), |&step| match self.program.exprs[step].kind {
            ExprKind::Access { base, .. } | ExprKind::Narrow(base) | ExprKind::Convert(base) => Some(base),
            _ => None,
        });
        bases.any(test)
    }

    /// Says how to make a `bool` of a value that is used as a condition.
    pub(super) fn with_condition_hint(&self, error: Diagnostic, value: ExprId) -> Diagnostic {
        let ty = self.ty(value);
        match self.types.get(ty) {
            _ if self.types.has_member(ty, TypeId::VOID) => self.with_absence_hint(error, ty, self.span(value)),
            _ if self.types.has_member(ty, TypeId::NULL) => error.hint("test for a value with `!= null`"),
            Type::Int(_) | Type::Float(_) => error.hint("compare it, as with `!= 0`"),
            Type::Str(_) | Type::Collection(_) => {
                error.hint("`?x` is true when `x` is empty, and `!?x` when it is not")
            }
            _ => error,
        }
    }
}
