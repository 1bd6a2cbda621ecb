//! Warnings of the family `Lint`. Each hint shows a spelling that does not warn.

use super::spelling::{nearest, with_key_meant};
use super::wording::{Problem, Wording};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::hir::{ExprId, ExprKind, Missing};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::quoted_name;
use crate::types::{Type, TypeId};

pub(crate) enum Lint {
    TruncatedQuotient {
        slash: Span,
    },
    /// `left || right`, where `left` is always true.
    IdleFallback {
        left: ExprId,
        right: ExprId,
    },
    SignedBase {
        base: Span,
    },
    PlaceholderInString(Name),
    /// With the letter after the backslash.
    EscapeInTemplate(char),
    /// A backslash before this character, in a plain string that is the pattern of a `Regex`.
    EscapeInPattern(char),
    /// A branch of an `if` that looks like a set or a map.
    BlockForCollection,
    UnusedResult,
    TestWithResult(Name),
    KeyBesideSpread {
        record: TypeId,
        written: Name,
    },
    UnusedLocal(Name),
    UnusedImport(Name),
    Unreachable {
        exit: Span,
    },
}

impl Problem for Lint {
    fn word(self, span: Span, w: &Wording) -> Diagnostic {
        let warning = |code, message: String| Diagnostic::warning(code, span, message);
        match self {
            Self::TruncatedQuotient { slash } => {
                let code = w.balanced(span, "a / b");
                let (dividend, divisor) = match code == w.sources.snippet(span) {
                    true => (&code[..(slash.start - span.start) as usize], &code[(slash.end - span.start) as usize..]),
                    false => ("a", "b"),
                };
                let (dividend, divisor) = (dividend.trim(), divisor.trim());
                let message = "this division of integers drops its fraction before it becomes a `float`";
                warning(Code::TruncatedQuotient, message.into()).hint(format!(
                    "to keep the fraction, write `{dividend} / float {divisor}`; to drop it, write `int ({code})`"
                ))
            }
            Self::IdleFallback { left, right } => {
                let message = format!(
                    "the right side of this `||` never runs, since `{}` is never `null` or `false`",
                    w.show(w.ty(left))
                );
                let warning = warning(Code::IdleFallback, message)
                    .note("only `null` and `false` are false: `0` and `\"\"` are true");
                match w.sources.snippet(span) {
                    "||=" => warning.hint(w.default_assignment(left, right)),
                    _ => w.with_fallback_hint(warning, left, right),
                }
            }
            Self::SignedBase { base } => {
                let magnitude = w.quote(base, "-x")[1..].trim_start();
                let rest = w.quote(Span { start: base.end, ..span }, " ^ 2");
                warning(Code::SignedBase, "the sign is part of the base here, so `-3 ^ 2` is 9".into()).hint(format!(
                    "write `-({magnitude}{rest})` to negate the power, or `(-{magnitude}){rest}` to keep this meaning"
                ))
            }
            Self::PlaceholderInString(name) => {
                let name = w.text(name);
                warning(Code::MistakenQuotes, format!("a plain string does not fill in `{name}`")).hint(format!(
                    "a template has three quotes: `\"\"\"{{{{ {name} }}}}\"\"\"`; for the braces themselves, write `{{\\{{`"
                ))
            }
            Self::EscapeInTemplate(letter) => {
                let message = format!("a template has no escapes, so this prints a backslash and `{letter}`");
                warning(Code::MistakenQuotes, message).hint(format!(
                    "write `{{{{ \"\\{letter}\" }}}}`; for the backslash itself, write `{{{{ \"\\\\\" }}}}{letter}`"
                ))
            }
            Self::EscapeInPattern(escaped) => {
                let message =
                    format!("a plain string has escapes of its own, so the pattern does not get `\\{escaped}`");
                warning(Code::MistakenQuotes, message)
                    .hint(format!("write a template, which has none: `\"\"\"\\{escaped}\"\"\"`"))
            }
            Self::BlockForCollection => {
                let code = w.quote(span, "{…}");
                warning(
                    Code::MistakenBraces,
                    "after `then` or `else`, braces are a block, and not a set or a map".into(),
                )
                .hint(format!("for a set or a map, write `({code})`; for a block, put a `;` before its `}}`"))
                .fix(Fix::replace(span, format!("({})", w.sources.snippet(span))))
            }
            Self::UnusedResult => {
                let call = w.quote(span, "…");
                warning(Code::UnusedResult, "this call changes nothing, and its result is not used".into())
                    .hint(format!("keep the result, as in `let result = {call};`, or drop it with `_ = {call};`"))
            }
            Self::TestWithResult(name) => {
                let name = w.text(name);
                warning(Code::UnusedResult, format!("the result of `{name}` is ignored: a test fails only by an error"))
                    .hint(format!("assert it: `function {name}() {{ assert.(…); }}`"))
            }
            Self::KeyBesideSpread { record, written } => {
                let written = w.text(written);
                let keys = match w.types.get(record) {
                    Type::Record(entries) => &entries[..],
                    _ => &[],
                };
                let message = format!("`{written}` is not in `{}`, so it is dropped", w.show(record));
                let warning = warning(Code::KeyBesideSpread, message);
                match nearest(written, keys.iter().map(|&(key, _)| w.text(key))) {
                    Some(meant) => with_key_meant(warning, meant),
                    None => warning.hint(format!("leave out `{written}= …`, or add `{written}: …` to the type")),
                }
            }
            Self::UnusedLocal(name) => warning(Code::Unused, format!("`{}` is never used", w.text(name)))
                .hint(format!("remove it, or start its name with an underscore: `_{}`", w.text(name)))
                .fix(Fix::ReplaceName(Edit { span, text: quoted_name(&format!("_{}", w.text(name))).into_owned() })),
            Self::UnusedImport(name) => {
                warning(Code::Unused, format!("`{}` is imported, but never used", w.text(name)))
                    .hint(format!("remove it, or import it `as _{}` if the module must still run", w.text(name)))
                    .fix(Fix::RemoveImport(span))
            }
            Self::Unreachable { exit } => warning(Code::Unused, "this code can never run".into())
                .secondary(exit, "nothing runs after this")
                .hint("remove it, or put what comes before it under a condition: `if c then { … };`"),
        }
    }
}

impl Wording<'_> {
    /// As [`Wording::quote`], for a span that may start or end inside parentheses.
    fn balanced<'s>(&'s self, span: Span, otherwise: &'s str) -> &'s str {
        let code = self.quote(span, otherwise);
        let depth = code.chars().try_fold(0_usize, |depth, character| match character {
            '(' => Some(depth + 1),
            ')' => depth.checked_sub(1),
            _ => Some(depth),
        });
        if depth == Some(0) { code } else { otherwise }
    }

    /// What `left ||= right` may have been meant to do.
    fn default_assignment(&self, left: ExprId, right: ExprId) -> String {
        let (a, b) = (self.quote(self.span(left), "a"), self.quote(self.span(right), "b"));
        match (&self.program.exprs[left].kind, self.types.get(self.ty(left))) {
            (&ExprKind::Access { base, .. }, _) if matches!(self.types.get(self.ty(base)), Type::Collection(_)) => {
                let (map, key) = last_access(a).unwrap_or(("map", ".[key]"));
                format!("`||=` fails on a missing entry; to add one, write `{map}{key} = {map}?{key} || {b};`")
            }
            (_, Type::Int(_) | Type::Float(_)) => format!("write `if {a} == 0 then {{ {a} = {b}; }};`"),
            (_, Type::Str(_) | Type::Collection(_)) => {
                format!("to replace an empty value, write `if ?({a}) then {{ {a} = {b}; }};`")
            }
            _ => "remove the assignment".into(),
        }
    }

    fn with_fallback_hint(&self, warning: Diagnostic, left: ExprId, right: ExprId) -> Diagnostic {
        let (a, b) = (self.quote(self.span(left), "a"), self.quote(self.span(right), "b"));
        let by_zero = format!("write `if {a} != 0 then {a} else {b}`");
        let by_emptiness = format!("to replace an empty value, write `if ?({a}) then {b} else {a}`");
        match (&self.program.exprs[left].kind, self.types.get(self.ty(left))) {
            (&ExprKind::Access { base, missing: Missing::Fail, .. }, _)
                if let Some(key) = a.strip_prefix(self.sources.snippet(self.span(base)))
                    && key.starts_with('.') =>
            {
                let dot = Span { start: self.span(base).end, ..self.span(left) };
                let base = &a[..a.len() - key.len()];
                let hint = format!("`?.` gives `null` for a missing entry: write `{base}?{key} || {b}`");
                warning.hint(hint).fix(Fix::insert_before(dot, "?"))
            }
            (_, Type::Int(_) | Type::Float(_)) => warning.hint(by_zero),
            (_, Type::Str(_) | Type::Collection(_)) => warning.hint(by_emptiness),
            _ => warning.hint(format!("write just `{a}`")),
        }
    }
}

/// The code of a path, divided before the dot of its last step.
fn last_access(path: &str) -> Option<(&str, &str)> {
    let mut depth = 0;
    let dot = path.rfind(|character| {
        depth += i32::from(character == ']') - i32::from(character == '[');
        depth == 0 && character == '.'
    })?;
    Some((path[..dot].trim_end_matches('!'), &path[dot..]))
}
