//! Lint 2504: a string that is written as if it were a template, or the reverse.

use crate::check::context::Context;
use crate::check::messages::Lint;
use crate::check::symbols::Symbol;
use crate::hir::{ExprId, ExprKind, FunctionId};
use crate::source::Span;
use crate::types::{Type, Units};

impl Context<'_> {
    /// For a plain string. It looks at the source, so that `{\{` is a way to mean the braces.
    pub fn lint_placeholders(&mut self, string: Span) {
        let source = self.sources.snippet(string);
        if !source.contains('{') {
            return;
        }
        let mut placeholders = source.split_inclusive("}}").filter_map(|piece| {
            let (before, inside) = piece.strip_suffix("}}")?.rsplit_once("{{")?;
            let code = inside.trim();
            let (word, rest) =
                code.split_at(code.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(code.len()));
            let is_expression = rest.trim_start().chars().next().is_none_or(|next| ".?!+-*/^".contains(next));
            self.names.get(word).filter(|_| is_expression && !before.ends_with('\\'))
        });
        let is_value = |symbol| match symbol {
            Symbol::Variable(variable) => self.declarations.variables[variable].initialised_at.is_some(),
            symbol => matches!(symbol, Symbol::Function(_) | Symbol::Module(_)),
        };
        if let Some(name) = placeholders.find(|&name| self.lookup(name).is_some_and(|found| is_value(found.symbol))) {
            // It was meant to be used, so a second lint would mislead.
            if let Some(definition) = self.lookup(name) {
                self.scopes.mark_used(definition);
            }
            self.lint(string, Lint::PlaceholderInString(name));
        }
    }

    /// For a call with two arguments, which may write the second to a file.
    pub(super) fn lint_escapes_in_file(&mut self, callee: FunctionId, mut text: ExprId) {
        while let ExprKind::Convert(inner) | ExprKind::Adapt(inner) = *self.kind(text) {
            text = inner;
        }
        if !matches!(self.kind(text), ExprKind::Template(_) | ExprKind::Literal) {
            return;
        }
        let function = &self.program.functions[callee];
        let name = function.name.and_then(|name| self.text(name).rsplit('.').next());
        let is_writer = match name {
            Some("print" | "write") => self.sources.path(function.span.file) == "<std:fs>",
            Some("write_file" | "append_file") => {
                self.declarations.builtins.signatures.values().flatten().any(|builtin| builtin.function == callee)
            }
            _ => false,
        };
        // A file may be code or JSON, in whose strings a backslash is meant.
        let has_strings = || {
            let inside = self.sources.snippet(self.span(text)).trim_matches(['"', '\'']);
            inside.split("{{").any(|piece| piece.rsplit("}}").next().is_some_and(|plain| plain.contains(['"', '\''])))
        };
        if is_writer && !has_strings() {
            self.lint_escapes_in_template(text);
        }
    }

    pub(super) fn lint_escapes_in_template(&mut self, printed: ExprId) {
        let span = self.span(printed);
        // The text of a template has the span of the whole, which tells it from a string in `{{ }}`.
        let escape_in = |part: ExprId| match (self.kind(part), self.types.get(self.ty(part))) {
            (ExprKind::Literal, Type::Str(Units::Only(texts))) if self.span(part) == span => {
                intended_escape(self.text(*texts.first()?))
            }
            _ => None,
        };
        let is_template = || ["\"\"\"", "'''"].iter().any(|quotes| self.sources.snippet(span).starts_with(quotes));
        let escape = match self.kind(printed) {
            ExprKind::Template(parts) => parts.iter().find_map(|&part| escape_in(part)),
            ExprKind::Literal if is_template() => escape_in(printed),
            ExprKind::If { .. } | ExprKind::Block { .. } => {
                return self.program.tails(printed).into_iter().for_each(|tail| self.lint_escapes_in_template(tail));
            }
            _ => None,
        };
        if let Some(letter) = escape {
            self.lint(span, Lint::EscapeInTemplate(letter));
        }
    }
}

/// The letter of the first `\n` or `\t` in a text, unless the text has a Windows path, such as `C:\temp`.
fn intended_escape(text: &str) -> Option<char> {
    if !text.contains('\\') {
        return None;
    }
    let is_path = |word: &str| {
        let word = word.trim_start_matches(|c: char| !c.is_ascii_alphanumeric());
        matches!(word.as_bytes(), [b'A'..=b'Z', b':', b'\\', a, b, ..] if a.is_ascii_alphabetic() && b.is_ascii_alphabetic())
    };
    text.split_whitespace().filter(|word| !is_path(word)).find_map(|word| {
        let mut characters = word.chars();
        loop {
            characters.find(|&character| character == '\\')?;
            if let letter @ ('n' | 't') = characters.next()? {
                return Some(letter);
            }
        }
    })
}
