//! What tools read from tokens alone: doc comments, the places of a word, and code put on one line.

use std::borrow::Cow;
use std::ops::Range;

use super::is_plain_word;
use super::lexer::{comment_length, lex, shebang_length};
use super::token::{Kind, Token};
use crate::limits::MAX_SOURCE_BYTES;
use crate::source::FileId;

const DOC_FENCE: &str = "%%%";

/// What may stand between a doc comment and the name that it is about.
const INTRODUCERS: &[&str] =
    &["public", "private", "readonly", "mut", "let", "var", "unfixed", "$", "function", "class", "type"];

/// Ends with `Kind::End`. A text that is past the limit has no other token.
pub(super) fn tokens(text: &str) -> Vec<Token> {
    lex(FileId::default(), if text.len() > MAX_SOURCE_BYTES { "" } else { text }, &[]).tokens
}

/// The comments in a stretch of text that has no token.
pub(super) fn comments(text: &str, gap: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut at = gap.start.max(shebang_length(text));
    std::iter::from_fn(move || {
        let start = at + text.get(at..gap.end)?.find('%')?;
        at = start + comment_length(&text[start..gap.end])?;
        Some(start..at)
    })
}

/// The `%%%` comments of a file, without their marks.
#[derive(Default)]
pub(crate) struct DocComments<'t> {
    /// One that opens the file, and has an import or an empty line after it.
    pub of_file: Option<&'t str>,
    /// Each with the bytes in which what it is about may start: from the token after it to the declared name. In order.
    of_names: Vec<(Range<u32>, &'t str)>,
}

impl<'t> DocComments<'t> {
    pub fn of(text: &'t str) -> Self {
        let (tokens, mut found) = (tokens(text), Self::default());
        let inside = |comment: &Range<usize>| text[comment.clone()].strip_prefix(DOC_FENCE)?.strip_suffix(DOC_FENCE);
        for (position, token) in tokens.iter().enumerate() {
            let gap = position.checked_sub(1).map_or(0, |last| tokens[last].end as usize)..token.start as usize;
            let mut docs: Vec<_> = comments(text, gap.clone()).filter(|comment| inside(comment).is_some()).collect();
            if let (0, Some(first)) = (position, docs.first()) {
                let after = &text[first.end..gap.end];
                let line_ends = after.chars().take_while(|c| c.is_whitespace()).filter(|&c| c == '\n').count();
                if line_ends > 1 || docs.len() > 1 || token.kind == Kind::End || token.text(text) == "from" {
                    found.of_file = inside(&docs.remove(0));
                }
            }
            // A comment that ends a line of code is not about the next line.
            let trails = |doc: &Range<usize>| {
                position > 0 && !text[gap.start..doc.start].contains('\n') && text[doc.end..gap.end].contains('\n')
            };
            if let Some(doc) = docs.last().filter(|doc| !trails(doc)).and_then(inside) {
                let name = tokens[position..].iter().find(|token| !INTRODUCERS.contains(&token.text(text)));
                found.of_names.push((token.start..name.unwrap_or(token).start + 1, doc));
            }
        }
        found
    }

    /// The comment on the declaration, or the declared name, that starts at `start`.
    pub fn before(&self, start: u32) -> Option<&'t str> {
        let (reach, doc) = self.of_names.get(self.of_names.partition_point(|(reach, _)| reach.end <= start))?;
        reach.contains(&start).then_some(doc)
    }
}

/// Where the first token of a text, which is at `start`, begins if the comments just above it count as part of it.
pub(crate) fn start_with_comments(text: &str, start: usize) -> usize {
    let above: Vec<_> = comments(text, 0..start).collect();
    let touches = |comment: &Range<usize>, start: usize| text[comment.end..start].matches('\n').count() < 2;
    above
        .iter()
        .try_rfold(start, |start, it| touches(it, start).then_some(it.start).ok_or(start))
        .unwrap_or_else(|at| at)
}

/// Code without its comments and line breaks, and with each token as `respell` gives it.
pub(crate) fn one_line<'t>(code: &'t str, respell: impl Fn(&'t str) -> &'t str) -> String {
    let (tokens, mut line) = (tokens(code), String::new());
    for (position, token) in tokens.iter().enumerate().filter(|(_, token)| token.kind != Kind::End) {
        if let Some(last) = position.checked_sub(1).map(|last| tokens[last]).filter(|last| last.end < token.start) {
            if last.kind == Kind::Comma && token.kind.is_closer() {
                line.pop();
            } else if !last.kind.is_opener() && !token.kind.is_closer() {
                line.push(' ');
            }
        }
        line += respell(token.text(code));
    }
    line
}

/// Where each token starts that is this word, with or without backticks.
pub fn places_of_word(text: &str, word: &str) -> Vec<u32> {
    let is_it = |token: &Token| token.kind.is_word() && unquoted(token.text(text)) == word;
    tokens(text).into_iter().filter(is_it).map(|token| token.start).collect()
}

/// The word that a cursor touches, without any backticks.
pub fn word_at(text: &str, offset: u32) -> Option<&str> {
    let is_it = |token: &Token| token.kind.is_word() && (token.start..=token.end).contains(&offset);
    tokens(text).into_iter().rfind(is_it).map(|token| unquoted(token.text(text)))
}

/// A name as it is written, without its backticks.
pub fn unquoted(name: &str) -> &str {
    name.strip_prefix('`').and_then(|name| name.strip_suffix('`')).unwrap_or(name)
}

/// A name as it must be written where a keyword would not do.
pub fn quoted_name(name: &str) -> Cow<'_, str> {
    if is_plain_word(name) && Kind::of_word(name) == Kind::Name { name.into() } else { format!("`{name}`").into() }
}

/// A key or a label as it must be written.
pub(crate) fn quoted_key(key: &str) -> Cow<'_, str> {
    if is_plain_word(key) { key.into() } else { format!("`{key}`").into() }
}
