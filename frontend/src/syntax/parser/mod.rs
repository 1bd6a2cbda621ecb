//! Tokens to tree, by recursive descent with a function per production and no backtracking.
//!
//! A mistake whose intent is plain is reported and parsed as if it were right. After any other, the statement is
//! abandoned: `recovery` skips to the next one, and whatever it declared is kept with `Error` nodes for the rest.

use bumpalo::Bump;
use smallvec::SmallVec;

use super::ast::{Block, Ident};
use super::lexer::Lexed;
use super::token::{Kind, Token};
use super::{ParseOptions, Parsed};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::MAX_NESTING;
use crate::name::Names;
use crate::source::{FileId, Span};

mod classes;
mod collections;
mod control;
mod declarations;
mod expressions;
mod operands;
mod other_languages;
mod patterns;
mod recovery;
mod statements;
mod types;

pub(super) fn parse<'a>(
    arena: &'a Bump,
    names: &mut Names,
    file: FileId,
    text: &str,
    lexed: Lexed,
    options: ParseOptions,
) -> Parsed<'a> {
    let Lexed { tokens, diagnostics, .. } = lexed;
    let mut parser = Parser {
        arena,
        names,
        file,
        text,
        options,
        token: tokens[0],
        tokens,
        at: 0,
        previous_end: 0,
        block_end: None,
        equal_follows_type: false,
        jumps: Jumps::default(),
        assignments: 0,
        depth: 0,
        deepest: 0,
        too_deep: false,
        last_error_at: None,
        beyond_completion: diagnostics.iter().any(|error| error.code != Code::UnfinishedToken),
        diagnostics,
        warnings: Vec::new(),
        damaged_statements: Vec::new(),
    };
    let statements = parser.file_statements();
    // The text after a limit is not read, so what came before may lack declarations that it needs.
    let statements = if parser.too_deep { &[] } else { statements };
    Parsed {
        root: Block { statements, span: Span::new(file, 0, text.len() as u32) },
        unfinished: !parser.diagnostics.is_empty() && !parser.beyond_completion,
        diagnostics: parser.diagnostics.into_iter().chain(parser.warnings).collect(),
        damaged_statements: parser.damaged_statements,
    }
}

/// An error has been reported, and the statement cannot be understood.
struct Abandoned;

type Parse<T> = Result<T, Abandoned>;

/// Items on their way into the arena.
type Items<T> = SmallVec<[T; 4]>;

/// Which jumps are allowed here.
#[derive(Clone, Copy, Default)]
struct Jumps {
    in_function: bool,
    in_loop: bool,
}

struct Parser<'a, 't> {
    arena: &'a Bump,
    names: &'t mut Names,
    file: FileId,
    text: &'t str,
    options: ParseOptions,
    tokens: Vec<Token>,
    at: usize,
    /// `tokens[at]`, or what is left of it after a split.
    token: Token,
    previous_end: u32,
    /// Where the latest block ended; a statement that ends there needs no `;`.
    block_end: Option<u32>,
    equal_follows_type: bool,
    jumps: Jumps,
    /// How many variables have been the target of an assignment so far.
    assignments: u32,
    depth: u32,
    /// The depth of the deepest node of the subtree being parsed.
    deepest: u32,
    too_deep: bool,
    /// The token at which something was last found missing, so that no more is.
    last_error_at: Option<usize>,
    /// There is an error that no further text could mend.
    beyond_completion: bool,
    diagnostics: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    damaged_statements: Vec<Span>,
}

impl<'a, 't> Parser<'a, 't> {
    fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    /// The token `distance` away from the current one, or the `End` token if there is none.
    fn token_at(&self, distance: isize) -> Token {
        self.tokens[self.at.wrapping_add_signed(distance).min(self.tokens.len() - 1)]
    }

    fn peek(&self, distance: isize) -> Kind {
        self.token_at(distance).kind
    }

    fn spelling(&self, distance: isize) -> &'t str {
        self.token_at(distance).text(self.text)
    }

    /// Whether the token is the given contextual keyword.
    fn at_word(&self, word: &str) -> bool {
        self.at(Kind::Name) && self.spelling(0) == word
    }

    fn on_new_line(&self) -> bool {
        self.text[self.previous_end as usize..self.token.start as usize].contains('\n')
    }

    /// Whether nothing stands between this token and the last.
    fn touches_previous(&self) -> bool {
        self.previous_end == self.token.start
    }

    fn bump(&mut self) -> Span {
        let span = self.span();
        if !self.at(Kind::End) {
            self.previous_end = span.end;
            self.at += 1;
            self.token = self.tokens[self.at];
        }
        span
    }

    /// Takes the first character of a two-character token, and leaves the second as `rest`.
    fn split(&mut self, rest: Kind) {
        self.token.start += 1;
        self.token.kind = rest;
        self.previous_end = self.token.start;
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(Kind::Name)
    }

    fn expect(&mut self, kind: Kind) -> Parse<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(&format!("`{}`", kind.text()))) }
    }

    /// Runs `production` if the next token is `introducer`, which is taken.
    #[inline]
    fn after<T>(&mut self, introducer: Kind, production: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<Option<&'a T>> {
        if !self.eat(introducer) {
            return Ok(None);
        }
        Ok(Some(self.boxed(production)?))
    }

    /// Runs `production` and moves its node into the arena.
    #[inline]
    fn boxed<T>(&mut self, production: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<&'a T> {
        let node = production(self)?;
        Ok(self.alloc(node))
    }

    #[inline]
    fn alloc<T>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    fn slice<T: Copy>(&self, nodes: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(nodes)
    }

    fn span(&self) -> Span {
        Span::new(self.file, self.token.start, self.token.end)
    }

    /// From `start` to the end of the last token taken.
    fn span_from(&self, start: u32) -> Span {
        Span::new(self.file, start, self.previous_end.max(start))
    }

    /// Takes the current token, which is a word.
    fn take_word(&mut self) -> Ident {
        let text = self.token.text(self.text);
        let text = if text.starts_with('`') { &text[1..text.len() - 1] } else { text };
        Ident { name: self.names.intern(text), span: self.bump() }
    }

    fn name(&mut self) -> Parse<Ident> {
        if self.at(Kind::Name) { Ok(self.take_word()) } else { Err(self.expected_name()) }
    }

    /// Takes `word` and `separator`, if both are next.
    fn key_before(&mut self, separator: Kind) -> Option<Ident> {
        (self.token.kind.is_word() && self.peek(1) == separator).then(|| {
            let key = self.take_word();
            self.bump();
            key
        })
    }

    /// Items between the current token, an opening bracket, and its partner. Commas may lead and trail.
    #[inline]
    fn bracketed<T>(&mut self, item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Items<T>> {
        let opener = self.token;
        self.bump();
        self.eat(Kind::Comma);
        self.items_to_closer(opener, Items::new(), item)
    }

    /// Continues a bracketed list that has `items` so far.
    #[inline]
    fn items_to_closer<T>(
        &mut self,
        opener: Token,
        mut items: Items<T>,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Items<T>> {
        let closer = match opener.kind {
            Kind::OpenParen => Kind::CloseParen,
            Kind::OpenBracket => Kind::CloseBracket,
            _ => Kind::CloseBrace,
        };
        while (items.is_empty() || self.eat(Kind::Comma)) && !self.at(closer) {
            items.push(item(self)?);
        }
        if !self.eat(closer) {
            self.unclosed(opener, closer, true)?;
        }
        Ok(items)
    }

    /// Whether the list just closed, of one item, is in parentheses without a comma: a group and no tuple.
    fn closed_group(&self, opener_at: usize) -> bool {
        self.tokens[opener_at].kind == Kind::OpenParen
            && self.tokens[opener_at + 1].kind != Kind::Comma
            && self.peek(-2) != Kind::Comma
    }

    /// Runs `production` one level deeper.
    #[inline]
    fn nested<T>(&mut self, production: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.depth >= MAX_NESTING {
            return Err(self.past_nesting_limit());
        }
        self.depth += 1;
        let node = self.measured(production);
        self.depth -= 1;
        node
    }

    /// Runs `production` with `deepest` measuring its subtree alone, so that it may call `wrap`.
    #[inline]
    fn measured<T>(&mut self, production: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let outer = std::mem::replace(&mut self.deepest, self.depth);
        let node = production(self);
        self.deepest = self.deepest.max(outer);
        node
    }

    /// Moves `node` into the arena, to be the child of a node that is built around it. Its subtree sinks a level.
    fn wrap<T>(&mut self, node: T) -> Parse<&'a T> {
        if self.deepest >= MAX_NESTING {
            return Err(self.past_nesting_limit());
        }
        self.deepest += 1;
        Ok(self.alloc(node))
    }

    fn within<T>(&mut self, jumps: Jumps, production: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let outer = std::mem::replace(&mut self.jumps, jumps);
        let node = production(self);
        self.jumps = outer;
        node
    }
}
