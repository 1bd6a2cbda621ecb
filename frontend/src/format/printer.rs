//! The cursor over the source text, and the placing of comments. The text is known to parse.

use super::layout::Piece;
use crate::source::Span;
use crate::syntax::lexer::{comment_length, is_space, is_word_byte, shebang_length};

/// A comment on a line of its own, waiting for the token that it precedes.
struct Comment<'t> {
    text: &'t str,
    blank_before: bool,
}

pub(super) struct Printer<'t> {
    text: &'t str,
    /// Where the next token starts.
    at: usize,
    pieces: Vec<Piece<'t>>,
    /// Comments on the line of the last token. They go after any `,` or `;` that follows it, unless they are attached.
    trailing: Vec<&'t str>,
    /// How many of those are block comments that come before any `,` or `;`, and so describe what precedes them.
    attached: usize,
    /// The index of the piece after the last token.
    after_token: usize,
    leading: Vec<Comment<'t>>,
    /// Whether an empty line precedes the next token.
    blank_before: bool,
    /// Where the comments start that may be a mistaken `a % b`, in order.
    suspect_comments: &'t [u32],
    before_suspect_comment: bool,
    /// Whether a `,` or `;` has been passed since the last token.
    pub passed_separator: bool,
}

impl<'t> Printer<'t> {
    pub fn new(text: &'t str, suspect_comments: &'t [u32]) -> Self {
        let mut printer = Self {
            text,
            at: shebang_length(text),
            pieces: Vec::new(),
            trailing: Vec::new(),
            attached: 0,
            after_token: 0,
            leading: Vec::new(),
            blank_before: false,
            suspect_comments,
            before_suspect_comment: false,
            passed_separator: false,
        };
        if printer.at > 0 {
            printer.pieces.extend([Piece::Text(text[..printer.at].trim_end()), Piece::HardLine]);
        }
        printer.skip_trivia();
        printer
    }

    pub fn finish(mut self) -> Vec<Piece<'t>> {
        self.place_comments();
        self.pieces
    }

    pub fn push(&mut self, piece: Piece<'t>) {
        self.pieces.push(piece);
    }

    pub fn space(&mut self) {
        self.push(Piece::Space);
    }

    pub fn group(&mut self, contents: impl FnOnce(&mut Self)) {
        // Comments before a group are no reason to break it.
        self.before_token();
        self.push(Piece::Begin);
        contents(self);
        self.push(Piece::End);
    }

    pub fn indented(&mut self, contents: impl FnOnce(&mut Self)) {
        self.push(Piece::Indent);
        contents(self);
        self.push(Piece::Dedent);
    }

    /// Whether the next token starts with `prefix`.
    pub fn at(&self, prefix: &str) -> bool {
        self.text[self.at..].starts_with(prefix)
    }

    /// Whether the next token comes before `span`.
    pub fn is_before(&self, span: Span) -> bool {
        self.at < span.start as usize
    }

    pub fn is_on_one_line(&self, span: Span) -> bool {
        !self.text[span.range()].contains('\n')
    }

    /// Whether the next token is on the line where `span` starts.
    pub fn is_on_line_of(&self, span: Span) -> bool {
        !self.text[self.at..span.start as usize].contains('\n')
    }

    /// Whether the next token starts a line, with no comment since the last one.
    pub fn is_after_line_end(&self) -> bool {
        !self.has_comments() && self.text[..self.at].trim_end_matches([' ', '\t']).ends_with('\n')
    }

    /// Whether the next token is the keyword `word`.
    pub fn at_word(&self, word: &str) -> bool {
        self.at(word) && self.word_length() == word.len()
    }

    fn word_length(&self) -> usize {
        self.text[self.at..].bytes().take_while(|&byte| is_word_byte(byte)).count()
    }

    /// Copies the next token, which is `symbol`.
    pub fn token(&mut self, symbol: &str) {
        debug_assert!(self.at(symbol), "the printer is at byte {}, which is not `{symbol}`", self.at);
        self.copy_to(self.at + symbol.len());
    }

    /// Copies `symbol` with a space on each side.
    pub fn spaced(&mut self, symbol: &str) {
        self.space();
        self.token(symbol);
        self.space();
    }

    /// Copies `symbol` and adds a space.
    pub fn lead(&mut self, symbol: &str) {
        self.token(symbol);
        self.space();
    }

    /// Copies the next token, a keyword, and adds a space.
    pub fn keyword(&mut self) {
        self.copy_to(self.at + self.word_length());
        self.space();
    }

    /// Copies a name or a literal, which ends with `span`. A sign or an atom's dot is a token of its own.
    pub fn leaf(&mut self, span: Span) {
        if self.at("-") || self.at("+") || self.at(".") {
            self.copy_to(self.at + 1);
        }
        self.copy_to(span.end as usize);
    }

    /// Copies the next token, a decimal or radix integer with any sign.
    pub fn integer(&mut self) {
        if self.at("-") || self.at("+") {
            self.copy_to(self.at + 1);
        }
        let length = 1 + self.text[self.at + 1..].bytes().take_while(|&byte| is_word_byte(byte)).count();
        self.copy_to(self.at + length);
    }

    /// Copies the next token, a bracket, and gives its partner.
    pub fn open_bracket(&mut self) -> &'static str {
        let closer = match self.text.as_bytes()[self.at] {
            b'(' => ")",
            b'[' => "]",
            b'<' => ">",
            _ => "}",
        };
        self.copy_to(self.at + 1);
        closer
    }

    /// Copies a closing bracket after `gap`. The comments before it stay inside, and are indented.
    pub fn close_bracket(&mut self, gap: Piece<'t>, closer: &str) {
        self.indented(Self::place_comments);
        self.push(gap);
        self.token(closer);
    }

    pub fn has_comments(&self) -> bool {
        !self.trailing.is_empty() || self.has_own_line_comments()
    }

    pub fn has_own_line_comments(&self) -> bool {
        !self.leading.is_empty()
    }

    /// Writes an optional `,` or `;` straight after the last token, whether or not the source has it.
    pub fn separator(&mut self, piece: Piece<'t>) {
        // Putting it before the `%` of `a % b` would silence the warning and keep the mistake.
        if self.before_suspect_comment {
            self.place_comments();
        }
        let attached = if self.passed_separator || piece != Piece::Text(";") { self.attached } else { 0 };
        for comment in self.trailing.drain(..attached) {
            self.pieces.extend([Piece::Space, Piece::Text(comment)]);
        }
        self.attached = 0;
        self.push(piece);
        self.after_token = self.pieces.len();
        if attached > 0 && !self.passed_separator && self.text[..self.at].ends_with(' ') {
            self.space();
        }
    }

    /// Starts a new line, after an empty one if the source has one here.
    pub fn paragraph(&mut self) {
        let blank = self.leading.first().map_or(self.blank_before, |comment| comment.blank_before);
        self.push(if blank { Piece::BlankLine } else { Piece::HardLine });
    }

    fn copy_to(&mut self, end: usize) {
        self.before_token();
        self.push(Piece::Text(&self.text[self.at..end]));
        self.after_token = self.pieces.len();
        self.at = end;
        self.skip_trivia();
    }

    fn before_token(&mut self) {
        let keeps_blank = self.blank_before && self.has_own_line_comments();
        self.place_comments();
        if keeps_blank {
            self.push(Piece::BlankLine);
        }
    }

    /// Writes the comments between the last token and the next.
    pub fn place_comments(&mut self) {
        if !self.trailing.is_empty() {
            // The groups that ended with the last token are not broken by a comment after them.
            let ended =
                self.pieces[self.after_token..].iter().take_while(|piece| matches!(piece, Piece::End | Piece::Dedent));
            let at = self.after_token + ended.count();
            // What only goes on with the statement lines up with its start.
            let resumes = self.at("{") || ["else", "then", "do"].iter().any(|word| self.at_word(word));
            if resumes && self.trailing.last().is_some_and(|comment| is_line_comment(comment)) {
                self.push(Piece::HardLine);
            }
            let pieces = self.trailing.drain(..).flat_map(|comment| {
                let piece = if is_line_comment(comment) { Piece::LineComment(comment) } else { Piece::Text(comment) };
                [Piece::Space, piece, Piece::Space]
            });
            let mut pieces: Vec<_> = pieces.collect();
            if (self.at(")") || self.at("]")) && self.text[..self.at].ends_with('%') {
                pieces.pop();
            }
            self.pieces.splice(at..at, pieces);
            self.attached = 0;
        }
        for (index, comment) in self.leading.drain(..).enumerate() {
            let gap = if index > 0 && comment.blank_before { Piece::BlankLine } else { Piece::HardLine };
            self.pieces.extend([gap, Piece::Text(comment.text), Piece::HardLine]);
        }
    }

    /// Moves to the next token other than `,` and `;`, noting the comments on the way.
    fn skip_trivia(&mut self) {
        let mut on_token_line = self.after_token > 0;
        (self.blank_before, self.before_suspect_comment, self.passed_separator) = (false, false, false);
        loop {
            let rest = &self.text[self.at..];
            let space = &rest[..rest.len() - rest.trim_start_matches(is_space).len()];
            let line_ends = space.matches('\n').count();
            self.at += space.len();
            self.blank_before |= line_ends > 1;
            on_token_line &= line_ends == 0;
            if self.at(",") || self.at(";") {
                self.at += 1;
                self.passed_separator = true;
            } else if self.at("%") {
                self.take_comment(on_token_line);
            } else {
                return;
            }
        }
    }

    fn take_comment(&mut self, on_token_line: bool) {
        let rest = &self.text[self.at..];
        let length = comment_length(rest).unwrap_or(rest.len());
        let text = rest[..length].trim_end();
        self.before_suspect_comment |= self.suspect_comments.binary_search(&(self.at as u32)).is_ok();
        self.at += length;
        let is_next = !is_line_comment(text)
            && !self.passed_separator
            && self.attached == self.trailing.len()
            && self.leading.is_empty();
        let is_attached =
            is_next && (on_token_line || self.after_token > 0 && rest[length..].trim_start().starts_with(','));
        self.attached += usize::from(is_attached);
        if on_token_line || is_attached {
            self.trailing.push(text);
        } else {
            self.leading.push(Comment { text, blank_before: std::mem::take(&mut self.blank_before) });
        }
    }
}

fn is_line_comment(comment: &str) -> bool {
    !comment.starts_with("%%")
}
