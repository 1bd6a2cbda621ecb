//! Text to tokens. The text has LF line ends and is no longer than the limit.

use super::token::{Kind, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};

mod other_languages;
mod quoted;

pub(super) struct Lexed {
    /// Ends with `Kind::End`.
    pub tokens: Vec<Token>,
    /// Each line comment that follows a number-like operand, on its line or straight after it, with the index of that
    /// operand's last token.
    pub comments_after_operands: Vec<(usize, Span)>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Splits `text` into tokens. A `%` at one of the sorted `operator_offsets` is read as an operator, not a comment.
pub(super) fn lex(file: FileId, text: &str, operator_offsets: &[u32]) -> Lexed {
    let tokens = Vec::with_capacity(text.len() / 3 + 1);
    let out = Lexed { tokens, comments_after_operands: Vec::new(), diagnostics: Vec::new() };
    let mut lexer = Lexer { file, text, at: shebang_length(text), operator_offsets, templates: Vec::new(), out };
    lexer.run();
    lexer.out
}

/// The length of a first line that starts with `#!`, or 0.
pub(crate) fn shebang_length(text: &str) -> usize {
    if text.starts_with("#!") { first_line(text).len() } else { 0 }
}

/// The length of the comment that `text` starts with, or `None` if it is never closed.
pub(crate) fn comment_length(text: &str) -> Option<usize> {
    let fence = match text.bytes().take(5).take_while(|&byte| byte == b'%').count() {
        1 => return Some(first_line(text).len()),
        2 | 4 => "%%",
        _ => "%%%",
    };
    text[fence.len()..].find(fence).map(|inside| inside + 2 * fence.len())
}

pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{FEFF}'
}

fn first_line(text: &str) -> &str {
    &text[..memchr::memchr(b'\n', text.as_bytes()).unwrap_or(text.len())]
}

pub(crate) fn is_word_byte(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 128u8 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    TABLE[byte as usize]
}

/// A template whose `{{` is open.
struct OpenTemplate {
    start: usize,
    quote: u8,
    /// How many `{` are open inside the `{{`.
    braces: u32,
}

struct Lexer<'t> {
    file: FileId,
    text: &'t str,
    at: usize,
    operator_offsets: &'t [u32],
    templates: Vec<OpenTemplate>,
    out: Lexed,
}

impl<'t> Lexer<'t> {
    fn run(&mut self) {
        while let Some(byte) = self.next_visible() {
            let start = self.at;
            let kind = match byte {
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => Some(self.word()),
                b'(' => Some(self.single(Kind::OpenParen)),
                b')' => Some(self.single(Kind::CloseParen)),
                b'[' => Some(self.single(Kind::OpenBracket)),
                b']' => Some(self.single(Kind::CloseBracket)),
                b',' => Some(self.single(Kind::Comma)),
                b';' => Some(self.single(Kind::Semicolon)),
                b':' => Some(self.single(Kind::Colon)),
                b'0'..=b'9' => Some(self.number()),
                b'\\' if matches!(self.byte(1), b'b' | b'q' | b'o' | b'd' | b'x' | b'z') => {
                    self.at += 1;
                    self.skip_while(is_word_byte);
                    Some(Kind::Integer)
                }
                b'"' | b'\'' => Some(self.string_or_template(byte)),
                b'`' => Some(self.quoted_name()),
                b'{' | b'}' => Some(self.brace(byte)),
                b'%' => self.comment(),
                b'/' | b'#' | b'-' if self.skip_foreign_comment() => None,
                _ => self.symbol().or_else(|| self.stray_character()),
            };
            if let Some(kind) = kind {
                self.out.tokens.push(Token { kind, start: start as u32, end: self.at as u32 });
            }
        }
        let end = self.at as u32;
        if let Some(&OpenTemplate { start, .. }) = self.templates.last() {
            let kind = self.unfinished(start, 3, "template", "}}");
            self.out.tokens.push(Token { kind, start: end, end });
        }
        self.out.tokens.push(Token { kind: Kind::End, start: end, end });
    }

    /// Skips plain white space, and gives the byte after it.
    fn next_visible(&mut self) -> Option<u8> {
        self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\n'));
        self.text.as_bytes().get(self.at).copied()
    }

    /// The byte `ahead` of the cursor, or 0 past the end.
    fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let (bytes, mut at) = (self.text.as_bytes(), self.at);
        while at < bytes.len() && wanted(bytes[at]) {
            at += 1;
        }
        self.at = at;
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.file, start as u32, end as u32)
    }

    /// The kind of the last token, if that is on the cursor's line.
    fn previous_on_line(&self) -> Option<Kind> {
        let last = self.out.tokens.last()?;
        (!self.text[last.end as usize..self.at].contains('\n')).then_some(last.kind)
    }

    fn follows_number_on_line(&self) -> bool {
        self.out.tokens.last().is_some_and(|last| last.kind.ends_number()) && self.previous_on_line().is_some()
    }

    fn single(&mut self, kind: Kind) -> Kind {
        self.at += 1;
        kind
    }

    fn word(&mut self) -> Kind {
        let start = self.at;
        self.skip_while(is_word_byte);
        if !self.byte(0).is_ascii() && self.rest().starts_with(char::is_alphanumeric) {
            return self.non_ascii_name(start);
        }
        Kind::of_word(&self.text[start..self.at])
    }

    /// Takes all that looks like part of the number, so that a malformed one is reported as a whole.
    fn number(&mut self) -> Kind {
        let digits = |byte: u8| byte.is_ascii_digit() || byte == b'_';
        let mut kind = Kind::Integer;
        self.skip_while(digits);
        if !self.follows_access_dot() {
            if self.byte(0) == b'.' && self.byte(1) != b'.' {
                kind = Kind::Decimal;
                self.at += 1;
                self.skip_while(digits);
            }
            let sign = usize::from(matches!(self.byte(1), b'+' | b'-'));
            if matches!(self.byte(0), b'e' | b'E') && self.byte(1 + sign).is_ascii_digit() {
                kind = Kind::Decimal;
                self.at += 1 + sign;
            }
        }
        self.skip_while(is_word_byte);
        kind
    }

    fn follows_access_dot(&self) -> bool {
        match self.out.tokens[..] {
            [.., dot, Token { kind: Kind::Minus | Kind::Plus, .. }] | [.., dot] => dot.kind.is_dot(),
            [] => false,
        }
    }

    fn comment(&mut self) -> Option<Kind> {
        let start = self.at;
        if self.operator_offsets.binary_search(&(start as u32)).is_ok() {
            let (kind, length) = if self.byte(1) == b'=' { (Kind::StarEqual, 2) } else { (Kind::Star, 1) };
            self.at += length;
            return Some(kind);
        }
        let Some(length) = comment_length(self.rest()) else {
            let fence = if self.byte(2) == b'%' { "%%%" } else { "%%" };
            return Some(self.unfinished(start, fence.len(), "comment", fence));
        };
        let follows =
            |last: &Token| last.kind.ends_number() && self.text[last.end as usize..start].trim_end().is_empty();
        if self.byte(1) != b'%' && (self.follows_number_on_line() || self.out.tokens.last().is_some_and(follows)) {
            self.out.comments_after_operands.push((self.out.tokens.len() - 1, self.span(start, start + length)));
        }
        self.at += length;
        None
    }

    /// Reports a token that the text ends inside of.
    fn unfinished(&mut self, start: usize, opener_length: usize, what: &str, closer: &str) -> Kind {
        let span = self.span(start, start + opener_length);
        let error = Diagnostic::error(Code::UnfinishedToken, span, format!("this {what} is never closed"));
        self.out.diagnostics.push(error.hint(format!("close it with `{closer}`")));
        self.stop()
    }

    fn stop(&mut self) -> Kind {
        self.at = self.text.len();
        self.templates.clear();
        Kind::Error
    }

    fn symbol(&mut self) -> Option<Kind> {
        use Kind::*;
        let (kind, length) = match (self.byte(0), self.byte(1), self.byte(2)) {
            (b'\\', ..) => (Backslash, 1),
            (b'$', ..) => (Dollar, 1),
            (b'#', b'#', _) => (HashHash, 2),
            (b'#', ..) => (Hash, 1),
            (b'.', b'.', b'.') => (DotDotDot, 3),
            (b'.', b'.', _) => (DotDot, 2),
            (b'.', ..) => (Dot, 1),
            (b'=', b'=', b'=') => (EqualEqualEqual, 3),
            (b'=', b'=', _) => (EqualEqual, 2),
            (b'=', b'>', _) => (FatArrow, 2),
            (b'=', ..) => (Equal, 1),
            (b'!', b'=', b'=') => (BangEqualEqual, 3),
            (b'!', b'=', _) => (BangEqual, 2),
            (b'!', b'.', _) => (BangDot, 2),
            (b'!', b'<', _) => (BangLess, 2),
            (b'!', b'>', _) => (BangGreater, 2),
            (b'!', b'&', _) => (BangAmp, 2),
            (b'!', b'|', _) => (BangPipe, 2),
            (b'!', ..) => (Bang, 1),
            // In `T?=>`, `<T>=>` and `<T>==`, the first character ends a type.
            (b'?', b'=', next) if next != b'>' => (QuestionEqual, 2),
            (b'>', b'=', next) if next != b'>' && next != b'=' => (GreaterEqual, 2),
            (b'?', b'.', _) => (QuestionDot, 2),
            (b'?', b':', _) => (QuestionColon, 2),
            (b'?', ..) => (Question, 1),
            (b'>', ..) => (Greater, 1),
            (b'<', b'=', _) => (LessEqual, 2),
            (b'<', ..) => (Less, 1),
            (b'+', b'=', _) => (PlusEqual, 2),
            (b'+', ..) => (Plus, 1),
            (b'-', b'=', _) => (MinusEqual, 2),
            (b'-', b'>', _) => (Arrow, 2),
            (b'-', ..) => (Minus, 1),
            (b'*', b'=', _) => (StarEqual, 2),
            (b'*', ..) => (Star, 1),
            (b'/', b'=', _) => (SlashEqual, 2),
            (b'/', ..) => (Slash, 1),
            (b'^', b'=', _) => (CaretEqual, 2),
            (b'^', ..) => (Caret, 1),
            (b'&', b'&', b'=') => (AmpAmpEqual, 3),
            (b'&', b'&', _) => (AmpAmp, 2),
            (b'&', ..) => (Amp, 1),
            (b'|', b'|', b'=') => (PipePipeEqual, 3),
            (b'|', b'|', _) => (PipePipe, 2),
            (b'|', ..) => (Pipe, 1),
            _ => return None,
        };
        self.at += length;
        Some(kind)
    }
}
