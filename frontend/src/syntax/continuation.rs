//! Decides whether text that is typed line by line needs another line, in time proportional to its length.
//!
//! Only the parser knows for certain, but parsing everything again after each line is quadratic. So each line is lexed
//! once, and a long text is not parsed while a bracket or a quote is open, or an operator waits for its operand.

use super::token::Kind;
use super::{Arena, ParseOptions, lexer, parse};
use crate::diagnostic::Code;
use crate::limits::MAX_SOURCE_BYTES;
use crate::name::Names;
use crate::source::FileId;

/// Text of up to this many bytes is parsed after every line, so that someone who types sees a mistake at once.
const ALWAYS_PARSED: usize = 2048;

/// What is known of one growing text.
#[derive(Default)]
pub struct Continuation {
    /// The length of the text at the last call, and at the last parse.
    seen: usize,
    parsed: usize,
    /// The text up to here has been lexed, and ends between two tokens.
    lexed: usize,
    open_brackets: usize,
    last_token: Option<Kind>,
    /// What closes the string, template or comment that is open after `lexed`.
    closer: Option<&'static str>,
}

impl Continuation {
    /// Whether more lines could complete `text`, which must be the text of the last call with more lines after it.
    pub fn is_unfinished(&mut self, text: &str) -> bool {
        if text.len() > MAX_SOURCE_BYTES {
            return false;
        }
        self.lex_new_lines(text);
        // A parse at each doubling finds a mistake that would keep a bracket open for ever.
        if self.is_visibly_open() && text.len() > ALWAYS_PARSED && text.len() < 2 * self.parsed {
            return true;
        }
        self.parsed = text.len();
        let options = ParseOptions { optional_final_semicolon: true };
        parse(&Arena::new(), &mut Names::new(), FileId::default(), text, options).unfinished
    }

    fn lex_new_lines(&mut self, text: &str) {
        let new_lines = &text[std::mem::replace(&mut self.seen, text.len())..];
        if self.closer.is_some_and(|closer| !may_close(new_lines, closer)) {
            return;
        }
        let rest = &text[self.lexed..];
        let lexed = lexer::lex(FileId::default(), rest, &[]);
        let unclosed = lexed.diagnostics.iter().find(|error| error.code == Code::UnfinishedToken);
        let end = unclosed.map_or(rest.len(), |error| error.span.start as usize);

        // The lexer cannot start inside a template, so stop before the outermost one that is still open.
        let mut open_templates = Vec::new();
        for token in lexed.tokens.iter().take_while(|token| (token.start as usize) < end) {
            match token.kind {
                Kind::TemplateHead => open_templates.push(token.start as usize),
                Kind::TemplateTail => _ = open_templates.pop(),
                _ => {}
            }
        }
        let end = open_templates.first().copied().unwrap_or(end);

        for token in lexed.tokens.iter().take_while(|token| (token.start as usize) < end) {
            self.open_brackets += usize::from(token.kind.is_opener());
            self.open_brackets = self.open_brackets.saturating_sub(usize::from(token.kind.is_closer()));
            self.last_token = Some(token.kind);
        }
        self.lexed += end;
        self.closer =
            ["\"\"\"", "'''", "\"", "'", "`", "%%%", "%%"].into_iter().find(|quote| rest[end..].starts_with(quote));
    }

    fn is_visibly_open(&self) -> bool {
        self.open_brackets > 0 || self.closer.is_some() || self.last_token.is_some_and(needs_more)
    }
}

/// Whether `closer` is in the text, other than as an escaped quote in a string.
fn may_close(text: &str, closer: &str) -> bool {
    let is_escaped = |at: usize| text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
    text.match_indices(closer).any(|(at, _)| !matches!(closer, "\"" | "'") || !is_escaped(at))
}

/// Whether a statement is sure to go on after this token.
fn needs_more(kind: Kind) -> bool {
    // `?`, `!` and `>` can end a type, and `..` and `...` a range.
    let may_end =
        matches!(kind, Kind::Semicolon | Kind::Question | Kind::Bang | Kind::Greater | Kind::DotDot | Kind::DotDotDot);
    let is_symbol = !kind.is_word() && !kind.text().is_empty();
    is_symbol && !may_end && !kind.is_closer() || matches!(kind, Kind::Then | Kind::Else)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_ends_on_the_right_line_and_is_seldom_parsed() {
        for (first, middle, last) in [
            ("let rows = [", "[name= \")\"], % ]", "]"),
            ("function f(): void {", "if true then { print.('}'); };", "}"),
            ("let sum = 1 +", "22 + 333 +", "4"),
            ("let n = if false then 0 else", "if false then 1 else", "2"),
            ("print.(\"", "a \\\" ) line", "\")"),
            ("'''", "{{ [1].count }} ' ( {{ \"\"\"{{ 1 }}\"\"\" }}", "'''"),
            ("'''{{ [", "'''{{ 1 }}''',", "] }}'''"),
            ("'", "\\'", "\\\\'"),
            ("%%% [", "a %% comment", "%%% 1"),
            ("%% [", "a ( comment", "%% 1"),
        ] {
            let (mut continuation, mut text, mut parsed_bytes) = (Continuation::default(), String::new(), 0);
            for line in [first].into_iter().chain([middle; 900]) {
                text += line;
                assert!(continuation.is_unfinished(&text), "{first}");
                if continuation.parsed == text.len() && text.len() > ALWAYS_PARSED {
                    parsed_bytes += text.len();
                }
                text.push('\n');
            }
            text += last;
            assert!(!continuation.is_unfinished(&text), "{first}");
            assert!(parsed_bytes < 2 * text.len(), "{first}");
        }
    }

    #[test]
    fn a_mistake_ends_a_text_whose_bracket_is_open() {
        let mut continuation = Continuation::default();
        assert!(continuation.is_unfinished("[1,"));
        assert!(!continuation.is_unfinished("[1,\n2 3,"));
    }
}
