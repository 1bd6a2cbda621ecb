//! Checks the pattern of a `Regex` that is written as a literal.

use crate::check::context::Context;
use crate::check::expr::call::Call;
use crate::check::messages::{CallError, Lint};
use crate::hir::FunctionId;
use crate::syntax::ast::{Argument, ExprKind, Literal, TemplatePart};

impl Context<'_> {
    /// It does nothing unless the function is the constructor of the library's `Regex`.
    pub(in crate::check) fn check_literal_pattern(&mut self, function: FunctionId, call: Call) {
        let [Argument { value, .. }] = call.arguments else { return };
        let (ExprKind::Literal(Literal::Str(pattern)) | ExprKind::Template(&[TemplatePart::Text(pattern)])) =
            value.kind
        else {
            return;
        };
        let is_named = self.program.functions[function].name.is_some_and(|name| self.text(name) == "Regex");
        if !is_named || !self.program.is_in_library(function) {
            return;
        }
        let is_plain_string = matches!(value.kind, ExprKind::Literal(_));
        let lost = is_plain_string.then(|| lost_escape(self.sources.snippet(value.span))).flatten();
        match (crate::regex::parse(self.text(pattern)), lost) {
            (Err(fault), _) => self.report(value.span, CallError::InvalidPattern { fault, lost }),
            (Ok(_), Some(lost)) => self.lint(value.span, Lint::EscapeInPattern(lost)),
            (Ok(_), None) => {}
        }
    }
}

/// The first character in a plain string whose backslash a pattern needs, but the string takes away. A string makes a space
/// of `\s`, which is less than the pattern meant.
fn lost_escape(written: &str) -> Option<char> {
    let mut characters = written.chars();
    while characters.any(|character| character == '\\') {
        if let lost @ Some(_) = characters.next().filter(|&escaped| "dDwWsSbBpPAz.+*?()[]{}|^$".contains(escaped)) {
            return lost;
        }
    }
    None
}
