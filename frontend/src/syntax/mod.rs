//! Text to syntax tree. Knows nothing of types or scopes.

pub use bumpalo::Bump as Arena;

use crate::diagnostic::Diagnostic;
use crate::name::Names;
use crate::source::{FileId, Span};

pub mod ast;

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
}

/// Parses `text`, the contents of `file`. The tree borrows from the arena alone.
pub fn parse<'a>(arena: &'a Arena, names: &mut Names, file: FileId, text: &str, options: ParseOptions) -> Parsed<'a> {
    let _ = (arena, names, options);
    let span = Span::new(file, 0, text.len() as u32);
    let error = Diagnostic::error(crate::diagnostic::Code::UnexpectedToken, span, "the parser is not written yet");
    Parsed { root: ast::Block { statements: &[], span }, diagnostics: vec![error], unfinished: false }
}
