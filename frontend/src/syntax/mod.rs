//! Text to syntax tree. Knows nothing of types or scopes.

pub use bumpalo::Bump as Arena;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits::MAX_SOURCE_BYTES;
use crate::name::Names;
use crate::source::{FileId, Span};

pub mod ast;
mod continuation;
mod cursor;
mod damage;
mod dump;
mod highlight;
pub(crate) mod lexer;
mod literal;
mod modulo;
mod parser;
mod text;
mod token;
mod visit;

pub use continuation::Continuation;
pub(crate) use cursor::{Cursor, OpenCall, PLACEHOLDER, Typing};
pub(crate) use damage::Damage;
pub use dump::dump;
pub use highlight::{Highlight, highlights};
pub(crate) use text::{DocComments, one_line, quoted_key, start_with_comments};
pub use text::{places_of_word, quoted_name, unquoted, word_at};
pub(crate) use token::CONTEXTUAL_KEYWORDS;
pub use token::KEYWORDS;
pub(crate) use visit::{Node, nodes};

#[derive(Clone, Copy, Debug, Default)]
pub struct ParseOptions {
    /// Lets the last statement go without its `;`, for code typed at a prompt.
    pub optional_final_semicolon: bool,
}

/// A tree, which there always is, and what was wrong with the text.
#[derive(Debug)]
pub struct Parsed<'a> {
    pub root: ast::Block<'a>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    /// There are errors, but only because the text stops too soon: more lines could complete it.
    pub unfinished: bool,
    /// The innermost statements that have errors.
    damaged_statements: Vec<Span>,
}

/// Parses `text`, the contents of `file`. The tree borrows from the arena alone.
pub fn parse<'a>(arena: &'a Arena, names: &mut Names, file: FileId, text: &str, options: ParseOptions) -> Parsed<'a> {
    if text.len() > MAX_SOURCE_BYTES {
        let span = Span::new(file, 0, 0);
        let message = format!("this file is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20);
        let diagnostics = vec![Diagnostic::error(Code::PastLimit, span, message)];
        return Parsed {
            root: ast::Block { statements: &[], span },
            diagnostics,
            unfinished: false,
            damaged_statements: Vec::new(),
        };
    }
    let lexed = lexer::lex(file, text, &[]);
    let warnings = modulo::warnings(text, &lexed);
    let mut parsed = parser::parse(arena, names, file, text, lexed, options);
    if !warnings.is_empty() && parsed.has_errors() {
        // If reading each suspect `%` as an operator mends the program, the errors only followed from those comments.
        let offsets: Vec<u32> = warnings.iter().map(|warning| warning.span.start).collect();
        let mut mended = parser::parse(arena, names, file, text, lexer::lex(file, text, &offsets), options);
        if mended.diagnostics.len() < parsed.diagnostics.len() {
            let message = "the statement is incomplete without the text that this comment hides";
            let culprit =
                parsed.diagnostics.iter().find(|error| mended.diagnostics.iter().all(|kept| kept.span != error.span));
            let before = culprit.map_or(0, |error| offsets.partition_point(|&offset| offset <= error.span.end + 1));
            let span = warnings[before.saturating_sub(1)].span;
            mended.diagnostics.push(Diagnostic::error(Code::UnexpectedToken, span, message));
            parsed = Parsed { unfinished: false, ..mended };
        }
    }
    parsed.diagnostics.splice(0..0, warnings);
    parsed.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    parsed
}

impl Parsed<'_> {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Whether `text` can be written as a key or an atom without backticks.
pub fn is_plain_word(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit()) && text.bytes().all(lexer::is_word_byte)
}

#[cfg(test)]
mod tests;
