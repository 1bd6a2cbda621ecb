//! Reports what the parser did not expect, and finds the place to go on from.

use super::{Abandoned, Kind, Parse, Parser, Token};
use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::limits::MAX_NESTING;
use crate::source::Span;

pub(super) fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::UnexpectedToken, span, message)
}

impl Parser<'_, '_> {
    /// Reports a mistake in text that is there.
    #[cold]
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        if !self.too_deep {
            self.beyond_completion = true;
            self.diagnostics.push(diagnostic);
        }
    }

    pub(super) fn abandon(&mut self, diagnostic: Diagnostic) -> Abandoned {
        self.report(diagnostic);
        self.last_error_at = Some(self.at);
        Abandoned
    }

    /// Reports that something is missing before the current token, unless that follows from an earlier error.
    #[cold]
    pub(super) fn report_missing(&mut self, diagnostic: Diagnostic) {
        let after_bad_text = self.at(Kind::Error) || self.at(Kind::End) && self.peek(-1) == Kind::Error;
        if self.last_error_at.replace(self.at) == Some(self.at) || after_bad_text || self.too_deep {
            return;
        }
        self.beyond_completion |= !self.at(Kind::End);
        self.diagnostics.push(diagnostic);
    }

    #[cold]
    pub(super) fn expected(&mut self, what: &str) -> Abandoned {
        let diagnostic = self.other_language_error().unwrap_or_else(|| self.mismatch(what));
        self.report_missing(diagnostic);
        Abandoned
    }

    /// Like `expected`, where the parser knows better advice than the hints for users of other languages give.
    #[cold]
    pub(super) fn expected_form(&mut self, what: &str, hint: &str) -> Abandoned {
        self.report_missing(self.mismatch(what).hint(hint));
        Abandoned
    }

    /// Like `expected_form`, where the current token should have been `meant`.
    #[cold]
    pub(super) fn expected_instead(&mut self, what: &str, hint: &str, meant: &str) -> Abandoned {
        self.report_missing(self.mismatch(what).hint(hint).fix(Fix::replace(self.span(), meant)));
        Abandoned
    }

    #[cold]
    pub(super) fn expected_name(&mut self) -> Abandoned {
        if !self.token.kind.is_keyword() || self.on_new_line() {
            return self.expected("a name");
        }
        let word = self.spelling(0);
        let hint = format!("choose another name, or put this one between backticks: `{word}`");
        self.abandon(error(self.span(), format!("`{word}` is a reserved word")).hint(hint))
    }

    /// "Expected `what`, found …"
    pub(super) fn mismatch(&self, what: &str) -> Diagnostic {
        let found = match self.token.kind {
            Kind::End => return error(self.gap(), format!("expected {what}, but the text ends here")),
            Kind::Integer | Kind::Decimal => "a number".into(),
            Kind::String => "a string".into(),
            Kind::Template | Kind::TemplateHead => "a template".into(),
            Kind::TemplateMiddle | Kind::TemplateTail => "`}}`".into(),
            _ => format!("`{}`", self.token.text(self.text).trim_matches('`')),
        };
        let span = if self.at_statement_on_new_line() { self.gap() } else { self.span() };
        error(span, format!("expected {what}, found {found}"))
    }

    /// The place just after the last token taken.
    pub(super) fn gap(&self) -> Span {
        self.span_from(self.previous_end)
    }

    /// Reports a missing `closer`. Where the statement plainly ends, parsing goes on as if it were there.
    #[cold]
    pub(super) fn unclosed(&mut self, opener: Token, closer: Kind, in_list: bool) -> Parse<()> {
        let ended = matches!(self.token.kind, Kind::Semicolon | Kind::End)
            || self.at_statement_on_new_line()
            || self.at(Kind::CloseBrace) && self.on_new_line();
        let diagnostic = self.other_language_error().filter(|_| !ended).unwrap_or_else(|| {
            let comma = if in_list && !ended { "`,` or " } else { "" };
            self.mismatch(&format!("{comma}`{}`", closer.text()))
                .secondary(Span::new(self.file, opener.start, opener.end), "opened here")
        });
        self.report_missing(diagnostic);
        if ended { Ok(()) } else { Err(Abandoned) }
    }

    #[cold]
    pub(super) fn past_nesting_limit(&mut self) -> Abandoned {
        let message = format!("this is nested deeper than the limit of {MAX_NESTING} levels");
        self.report(
            Diagnostic::error(Code::PastLimit, self.span(), message).hint("give the inner parts names of their own"),
        );
        self.too_deep = true;
        self.at = self.tokens.len() - 1;
        self.token = self.tokens[self.at];
        Abandoned
    }

    /// Whether a line starts here with a statement's keyword, and that is no key.
    pub(super) fn at_statement_on_new_line(&self) -> bool {
        self.token.kind.starts_only_statement()
            && !matches!(self.peek(1), Kind::Equal | Kind::Colon | Kind::QuestionColon)
            && self.on_new_line()
    }

    /// Notes that a statement has an error, unless a statement inside it has been noted for that.
    #[cold]
    pub(super) fn note_damage(&mut self, statement: Span) {
        if self.damaged_statements.last().is_none_or(|inner| inner.start < statement.start) {
            self.damaged_statements.push(statement);
        }
    }

    /// Skips what is left of the abandoned statement that began at token `first`; at least one token is taken in all.
    #[cold]
    pub(super) fn skip_statement(&mut self, first: usize) {
        let mut open = OpenBrackets::default();
        self.tokens[first..self.at].iter().for_each(|token| open.count(token.kind));
        // The header of a C-style loop holds semicolons of its own.
        let is_for = self.tokens[first].kind == Kind::For;
        while !self.at(Kind::End) {
            let kind = self.token.kind;
            if open.braces == 0 && self.at > first && (kind == Kind::CloseBrace || self.at_statement_on_new_line()) {
                break;
            }
            self.bump();
            open.count(kind);
            let ends = match kind {
                Kind::Semicolon => !(is_for && open.others > 0) || self.on_new_line(),
                Kind::CloseBrace => open.others == 0 && self.on_new_line() && !self.at_continuation(),
                _ => false,
            };
            if ends && open.braces == 0 {
                break;
            }
        }
        if self.at(Kind::End) {
            self.last_error_at = Some(self.at);
        }
    }

    /// Whether the token carries on a statement after its `}`.
    fn at_continuation(&self) -> bool {
        matches!(self.token.kind, Kind::Else | Kind::Default | Kind::Dot) || self.at_word("catch")
    }

    /// Whether the bracket at the current token is closed by one that `follower` accepts the next token of.
    pub(super) fn bracket_is_followed_by(&self, follower: impl Fn(Kind) -> bool) -> bool {
        let mut open = 0;
        let length = self.tokens[self.at..].iter().position(|token| {
            open += i32::from(token.kind.is_opener()) - i32::from(token.kind.is_closer());
            open <= 0 || token.kind == Kind::Semicolon && open == 1
        });
        open == 0 && length.is_some_and(|length| follower(self.peek(length as isize + 1)))
    }
}

#[derive(Default)]
struct OpenBrackets {
    braces: u32,
    others: u32,
}

impl OpenBrackets {
    fn count(&mut self, kind: Kind) {
        match kind {
            Kind::OpenBrace => self.braces += 1,
            Kind::CloseBrace => self.braces = self.braces.saturating_sub(1),
            _ if kind.is_opener() => self.others += 1,
            _ if kind.is_closer() => self.others = self.others.saturating_sub(1),
            _ => {}
        }
    }
}
