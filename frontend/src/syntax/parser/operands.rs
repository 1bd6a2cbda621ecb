//! Primary expressions and literals.

use std::borrow::Cow;

use super::{Abandoned, Items, Kind, Parse, Parser};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::*;
use crate::syntax::literal;

impl<'a> Parser<'a, '_> {
    pub(super) fn primary(&mut self) -> Parse<ExprKind<'a>> {
        match self.token.kind {
            Kind::Name => Ok(ExprKind::Name(self.take_word().name)),
            Kind::OpenParen | Kind::OpenBracket => self.tuple_or_record(),
            Kind::OpenBrace => self.braces(),
            Kind::Template | Kind::TemplateHead => self.template(),
            Kind::If | Kind::Unless => Ok(self.conditional(false)?.kind),
            Kind::Switch => self.switch(),
            Kind::Backslash => {
                self.bump();
                Ok(ExprKind::Lambda(self.boxed(Self::function)?))
            }
            _ => Ok(ExprKind::Literal(self.literal("an expression")?)),
        }
    }

    /// A literal; if there is none, the error says that `wanted` was expected.
    pub(super) fn literal(&mut self, wanted: &str) -> Parse<Literal> {
        let literal = match self.token.kind {
            _ if self.at_signed(Kind::Integer) => return Ok(Literal::Int(self.integer()?)),
            _ if self.at_signed(Kind::Decimal) => return Ok(Literal::Float(self.float()?)),
            Kind::String => return Ok(Literal::Str(self.string()?.name)),
            Kind::Dot if self.peek(1).is_word() => {
                self.bump();
                return Ok(Literal::Atom(self.take_word().name));
            }
            Kind::Null => Literal::Null,
            Kind::True => Literal::Bool(true),
            Kind::False => Literal::Bool(false),
            _ => return Err(self.expected(wanted)),
        };
        self.bump();
        Ok(literal)
    }

    /// Whether a number of this kind is next, with or without a sign.
    pub(super) fn at_signed(&self, number: Kind) -> bool {
        self.at(number) || matches!(self.token.kind, Kind::Minus | Kind::Plus) && self.peek(1) == number
    }

    /// Takes a sign, if there is one, and tells whether it was `-`.
    fn sign(&mut self) -> bool {
        !self.eat(Kind::Plus) && self.eat(Kind::Minus)
    }

    pub(super) fn integer(&mut self) -> Parse<i64> {
        let negative = self.sign();
        let value = literal::integer(self.spelling(0), negative, self.span());
        self.take_value(value)
    }

    fn float(&mut self) -> Parse<f64> {
        let negative = self.sign();
        let value = literal::float(self.spelling(0), self.span());
        self.take_value(value).map(|value| if negative { -value } else { value })
    }

    pub(super) fn string(&mut self) -> Parse<Ident> {
        let span = self.span();
        let text = self.spelling(0);
        let contents = self.take_value(literal::string(text, span))?;
        if matches!(contents, Cow::Owned(_)) {
            self.warnings.extend(literal::idle_escape(text, span));
        }
        Ok(Ident { name: self.names.intern(&contents), span })
    }

    fn take_value<T>(&mut self, value: Result<T, Diagnostic>) -> Result<T, Abandoned> {
        self.bump();
        value.map_err(|problem| self.abandon(problem))
    }

    fn template(&mut self) -> Parse<ExprKind<'a>> {
        let mut parts = Items::new();
        loop {
            let opener = if matches!(self.token.kind, Kind::Template | Kind::TemplateHead) { 3 } else { 2 };
            let is_last = matches!(self.token.kind, Kind::Template | Kind::TemplateTail);
            let piece = self.spelling(0);
            let text = &piece[opener..piece.len() - if is_last { 3 } else { 2 }];
            if !text.is_empty() {
                parts.push(TemplatePart::Text(self.names.intern(text)));
            }
            self.bump();
            if is_last {
                return Ok(ExprKind::Template(self.slice(&parts)));
            }
            let resumes = |p: &Self| matches!(p.token.kind, Kind::TemplateMiddle | Kind::TemplateTail);
            if !resumes(self) {
                parts.push(TemplatePart::Expr(self.expression()?));
            }
            if self.at(Kind::Colon) {
                return Err(self.expected_form("`}}`", "a template has no formats: write `{{ fixed.(x, 2) }}`"));
            }
            if !resumes(self) {
                return Err(self.expected("`}}`"));
            }
        }
    }
}
