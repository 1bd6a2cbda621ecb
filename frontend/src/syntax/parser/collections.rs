//! Literals in brackets, and the choice between a block and a set at `{`.

use smallvec::smallvec;

use super::patterns::EntryShape;
use super::recovery::error;
use super::{Kind, Parse, Parser};
use crate::diagnostic::Fix;
use crate::syntax::ast::*;

/// An item of a tuple or a record, before it is known which of the two this is.
#[derive(Clone, Copy)]
struct Entry<'a> {
    key: Option<Ident>,
    /// The token of a splice.
    splice: Option<Kind>,
    value: Expr<'a>,
}

impl<'a> Parser<'a, '_> {
    pub(super) fn tuple_or_record(&mut self) -> Parse<ExprKind<'a>> {
        let opener_at = self.at;
        let entries = self.bracketed(Self::literal_entry)?;
        if let [Entry { key: None, splice: None, value }] = entries[..]
            && self.closed_group(opener_at)
        {
            return Ok(ExprKind::Group(self.alloc(value)));
        }
        let is_record = self.check_entry_order(entries.iter().map(|entry| EntryShape {
            keyed: entry.key.is_some() || entry.splice == Some(Kind::HashHash),
            optional: false,
            span: entry.key.map_or(entry.value.span, |key| key.span),
        }))?;
        let entries = entries.iter();
        Ok(if is_record {
            let items = entries.map(|&Entry { key, value, .. }| RecordItem { key, value });
            ExprKind::Record(self.arena.alloc_slice_fill_iter(items))
        } else {
            let items = entries.map(|entry| TupleItem { splice: entry.splice.is_some(), value: entry.value });
            ExprKind::Tuple(self.arena.alloc_slice_fill_iter(items))
        })
    }

    fn literal_entry(&mut self) -> Parse<Entry<'a>> {
        if let splice @ (Kind::Hash | Kind::HashHash) = self.token.kind {
            self.bump();
            return Ok(Entry { key: None, splice: Some(splice), value: self.expression()? });
        }
        let (key, value) = self.keyed_value()?;
        Ok(Entry { key, splice: None, value })
    }

    /// `value`, `key= value` or `$name`.
    pub(super) fn keyed_value(&mut self) -> Parse<(Option<Ident>, Expr<'a>)> {
        if self.eat(Kind::Dollar) {
            let key = self.name()?;
            return Ok((Some(key), Expr { kind: ExprKind::Name(key.name), span: key.span }));
        }
        if self.peek(1) == Kind::Colon && self.token.kind.is_word() {
            let hint = format!("write `{}= …`; `:` is for types", self.spelling(0));
            self.bump();
            let problem = error(self.span(), "a key or label is followed by `=`");
            return Err(self.abandon(problem.hint(hint).fix(Fix::replace(self.span(), "="))));
        }
        Ok((self.key_before(Kind::Equal), self.expression()?))
    }

    /// A set, a map or a block, where an operand starts.
    pub(super) fn braces(&mut self) -> Parse<ExprKind<'a>> {
        if self.at_braced_record(1) {
            let problem = error(self.span(), "braces do not make a record");
            return Err(self.abandon(problem.hint("write a record as `[a= 1, b= 2]`, or a map as `{\"a\" -> 1}`")));
        }
        let opener = self.token;
        self.bump();
        if self.at_start_of_block() {
            return Ok(ExprKind::Block(self.boxed(|p| p.rest_of_block(opener, smallvec![]))?));
        }
        let leading_comma = self.eat(Kind::Comma);
        if self.eat(Kind::CloseBrace) {
            return Ok(ExprKind::Set(&[]));
        }
        let first_at = self.at;
        let first = self.expression()?;
        if self.eat(Kind::Arrow) {
            let first = MapItem { key: first, value: self.expression()? };
            let items = self.items_to_closer(opener, smallvec![first], Self::map_item)?;
            return Ok(ExprKind::Map(self.slice(&items)));
        }
        if leading_comma || matches!(self.token.kind, Kind::Comma | Kind::CloseBrace) {
            let items = self.items_to_closer(opener, smallvec![first], Self::expression)?;
            return Ok(ExprKind::Set(self.slice(&items)));
        }
        let kind = self.expression_statement(first);
        let statement = self.finish_statement(first_at, first.span.start, kind);
        Ok(ExprKind::Block(self.boxed(|p| p.rest_of_block(opener, smallvec![statement]))?))
    }

    fn map_item(&mut self) -> Parse<MapItem<'a>> {
        let key = self.expression()?;
        self.expect(Kind::Arrow)?;
        Ok(MapItem { key, value: self.expression()? })
    }

    /// Whether the tokens `distance` ahead, which follow a `{`, are `a: …` or `a= 1, …`.
    pub(super) fn at_braced_record(&self, distance: isize) -> bool {
        let key = self.peek(distance);
        match self.peek(distance + 1) {
            Kind::Colon => key.is_word() || matches!(key, Kind::String | Kind::Integer),
            Kind::Equal => {
                key.is_word() && !self.peek(distance + 2).is_opener() && self.peek(distance + 3) == Kind::Comma
            }
            _ => false,
        }
    }

    /// Just inside a `{`: whether the first item is to be read as a statement.
    fn at_start_of_block(&self) -> bool {
        match self.token.kind {
            // These end at their `}` as statements but not as expressions, so the choice cannot wait.
            Kind::If | Kind::Unless | Kind::OpenBrace => self.semicolon_before_closer(),
            Kind::Semicolon | Kind::Var | Kind::Underscore => true,
            kind => kind.starts_only_statement(),
        }
    }

    fn semicolon_before_closer(&self) -> bool {
        let mut open = 0;
        let stop = self.tokens[self.at..].iter().find(|token| {
            open += i32::from(token.kind.is_opener()) - i32::from(token.kind.is_closer());
            open < 0 || open == 0 && token.kind == Kind::Semicolon
        });
        stop.is_some_and(|token| token.kind == Kind::Semicolon)
    }
}
