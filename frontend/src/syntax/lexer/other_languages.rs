//! Reports text that is no token here: other languages' comments, typographic quotes, stray characters.

use super::{Kind, Lexer, first_line, is_space};
use crate::diagnostic::{Code, Diagnostic, Fix};

const LINE_COMMENT: &str = "a comment starts with `%`: `% like this`";

impl Lexer<'_> {
    /// At `/`, `#` or `-`: reports and skips another language's comment, whose words would only raise more errors.
    pub(super) fn skip_foreign_comment(&mut self) -> bool {
        let previous = self.out.tokens.last().map(|token| token.kind);
        let (marker, hint) = match (self.byte(0), self.byte(1)) {
            (b'/', b'/') if !self.at_floor_division() => ("//", LINE_COMMENT),
            (b'/', b'*') => ("/*", "a block comment is written `%% like this %%`"),
            (b'#', _) if !self.at_hash_operator(previous) => ("#", LINE_COMMENT),
            (b'-', b'-') if matches!(previous, None | Some(Kind::Semicolon)) && self.at_dashed_prose() => {
                ("--", LINE_COMMENT)
            }
            _ => return false,
        };
        let span = self.span(self.at, self.at + marker.len());
        let error = Diagnostic::error(Code::UnexpectedToken, span, format!("`{marker}` does not start a comment"));
        self.out.diagnostics.push(error.hint(hint).fix((marker != "/*").then(|| Fix::replace(span, "%"))));
        let rest = self.rest();
        self.at += match marker {
            "/*" => rest[2..].find("*/").map_or(rest.len(), |inside| inside + 4),
            _ => first_line(rest).len(),
        };
        true
    }

    fn at_floor_division(&self) -> bool {
        self.follows_number_on_line()
            && self.rest().bytes().take_while(|&byte| byte != b'\n').any(|byte| byte == b';' || byte == b'{')
    }

    /// Whether this `#` is a splice, or is meant as a length.
    fn at_hash_operator(&self, previous: Option<Kind>) -> bool {
        matches!(previous, Some(Kind::OpenParen | Kind::OpenBracket | Kind::Comma))
            || matches!(self.byte(1), b'a'..=b'z' | b'A'..=b'Z' | b'[' | b'(')
                && self.previous_on_line().is_some_and(|kind| kind != Kind::Semicolon)
    }

    /// Whether this `--` is followed by words that end no statement, and so is no double negation.
    fn at_dashed_prose(&self) -> bool {
        self.byte(2) == b' '
            && self.byte(3).is_ascii_alphabetic()
            && !self.rest().bytes().take_while(|&byte| byte != b'\n').any(|byte| byte == b';' || byte == b'}')
    }

    /// Reports a name, begun at `start`, with letters beyond ASCII. It is still read as a name.
    pub(super) fn non_ascii_name(&mut self, start: usize) -> Kind {
        self.skip_characters(|character| character.is_alphanumeric() || character == '_');
        let name = &self.text[start..self.at];
        self.bad_character(
            start,
            "a plain name has only ASCII letters, digits and `_`",
            format!("put it between backticks: `{name}`"),
        );
        Kind::Name
    }

    /// Handles a character that starts no token; unusual white space is the only one that is no error.
    pub(super) fn stray_character(&mut self) -> Option<Kind> {
        let start = self.at;
        let character = self.rest().chars().next()?;
        self.at += character.len_utf8();
        let hint = match character {
            _ if is_space(character) => return None,
            _ if character.is_alphanumeric() => return Some(self.non_ascii_name(start)),
            '\0' => {
                let hint = "save the file as UTF-8 text";
                self.bad_character(start, "a NUL byte: this is binary data, or text in another encoding", hint);
                return Some(self.stop());
            }
            '“' | '”' | '„' | '‘' | '’' => {
                let closers: &[char] =
                    if matches!(character, '‘' | '’') { &['‘', '’', '\''] } else { &['“', '”', '"'] };
                let inside = self.rest().split_inclusive(|c| c == '\n' || closers.contains(&c)).next();
                self.at += inside.filter(|inside| inside.ends_with(closers)).map_or(0, str::len);
                self.bad_character(
                    start,
                    "curly quotes do not make a string",
                    "use straight quotes: `\"text\"` or `'text'`",
                );
                return Some(Kind::Error);
            }
            '~' if self.byte(0) == b'=' => "\"not equal\" is `!=`",
            '~' => "to invert bits, write `bit_not.(x)`",
            '−' | '–' | '—' => "the minus sign is the plain hyphen, `-`",
            '…' => "a closed range has three plain dots: `3 ... 6`",
            _ => "outside strings and comments, remove it",
        };
        self.skip_characters(|next| next == character);
        let shown = match character.is_ascii_graphic() {
            true => format!("`{character}`"),
            false => format!("`{}` (U+{:04X})", character.escape_debug(), character as u32),
        };
        self.bad_character(start, &format!("the character {shown} has no meaning here"), hint);
        Some(Kind::Error)
    }

    fn skip_characters(&mut self, wanted: impl Fn(char) -> bool) {
        self.at = self.text.len() - self.rest().trim_start_matches(wanted).len();
    }

    fn bad_character(&mut self, start: usize, message: &str, hint: impl Into<String>) {
        self.out.diagnostics.push(Diagnostic::error(Code::BadCharacter, self.span(start, self.at), message).hint(hint));
    }
}
