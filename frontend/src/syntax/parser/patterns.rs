//! Patterns, and the parameters and variables that they bind.

use super::recovery::error;
use super::{Kind, Parse, Parser};
use crate::source::Span;
use crate::syntax::ast::*;

/// What the leaves of a pattern are.
#[derive(Clone, Copy)]
pub(super) enum Leaves {
    Variables { mutable: bool },
    Targets,
}

pub(super) const FIXED: Leaves = Leaves::Variables { mutable: false };

/// What the rules of order need to know of a parameter or an entry.
pub(super) struct EntryShape {
    pub keyed: bool,
    pub optional: bool,
    pub span: Span,
}

impl EntryShape {
    pub fn of(binding: &Binding<'_>) -> Self {
        Self { keyed: binding.key.is_some(), optional: binding.is_optional(), span: binding.span }
    }
}

impl<'a> Parser<'a, '_> {
    /// What follows `let`.
    pub(super) fn variable_binding(&mut self) -> Parse<Binding<'a>> {
        self.binding_before_equal(FIXED)
    }

    /// What follows `set`.
    pub(super) fn assignment_pattern(&mut self) -> Parse<Binding<'a>> {
        self.binding_before_equal(Leaves::Targets)
    }

    /// What follows `for`.
    pub(super) fn loop_binding(&mut self) -> Parse<Binding<'a>> {
        let start = self.token.start;
        let pattern = self.pattern(FIXED)?;
        let ty = self.after(Kind::Colon, Self::ty)?;
        Ok(Binding { key: None, pattern, optional: false, ty, default: None, span: self.span_from(start) })
    }

    pub(super) fn parameters(&mut self) -> Parse<&'a [Binding<'a>]> {
        if !self.at(Kind::OpenParen) {
            return Err(self.expected("`(`"));
        }
        let parameters = self.bracketed(|p| p.entry(FIXED))?;
        self.check_parameter_order(parameters.iter().map(EntryShape::of))?;
        Ok(self.slice(&parameters))
    }

    fn binding_before_equal(&mut self, leaves: Leaves) -> Parse<Binding<'a>> {
        let start = self.token.start;
        let leaves = self.mutability(leaves);
        let pattern = self.pattern(leaves)?;
        let (optional, ty) = self.annotation(&pattern, Self::type_before_equal)?;
        Ok(Binding { key: None, pattern, optional, ty, default: None, span: self.span_from(start) })
    }

    /// `key= var pattern: T ?= default`, or `var $name …`.
    pub(super) fn entry(&mut self, leaves: Leaves) -> Parse<Binding<'a>> {
        let start = self.token.start;
        if self.peek(1) == Kind::Equal && matches!(self.peek(2), Kind::Integer | Kind::Decimal | Kind::String) {
            self.bump();
            return Err(self.expected_instead("`?=`", "a default is written `name: T ?= value`", "?="));
        }
        let mut key = self.key_before(Kind::Equal);
        let leaves = self.mutability(leaves);
        let punned = key.is_none() && self.eat(Kind::Dollar);
        let pattern = if punned && self.at(Kind::Underscore) {
            let name = self.take_word();
            key = Some(name);
            Pattern { kind: PatternKind::Discard, span: name.span }
        } else if punned {
            let name = self.name()?;
            if self.at(Kind::As) {
                return Err(self.expected_form("`,` or `)`", "to give an entry another name, write `key= name`"));
            }
            key = Some(name);
            self.leaf(name, leaves)
        } else {
            self.pattern(leaves)?
        };
        let (optional, ty) = self.annotation(&pattern, Self::ty)?;
        if self.at(Kind::Equal) {
            return Err(self.expected_instead("`?=`", "a default is written `name: T ?= value`", "?="));
        }
        let default = if optional { None } else { self.after(Kind::QuestionEqual, Self::expression)? };
        Ok(Binding { key, pattern, optional, ty, default, span: self.span_from(start) })
    }

    fn mutability(&mut self, leaves: Leaves) -> Leaves {
        let marked = matches!(self.token.kind, Kind::Var | Kind::Unfixed | Kind::Mut)
            && !matches!(self.peek(1), Kind::Colon | Kind::Equal);
        if !marked || matches!(leaves, Leaves::Targets) {
            return leaves;
        }
        self.keyword_spelt(&["var", "unfixed"], "let var x = 1;");
        Leaves::Variables { mutable: true }
    }

    /// `: T`, or after a name `?: T`, which makes it optional.
    fn annotation(
        &mut self,
        pattern: &Pattern<'a>,
        ty: fn(&mut Self) -> Parse<Type<'a>>,
    ) -> Parse<(bool, Option<&'a Type<'a>>)> {
        let optional =
            self.at(Kind::QuestionColon) && matches!(pattern.kind, PatternKind::Name { .. } | PatternKind::Discard);
        Ok((optional, self.after(if optional { Kind::QuestionColon } else { Kind::Colon }, ty)?))
    }

    fn pattern(&mut self, leaves: Leaves) -> Parse<Pattern<'a>> {
        match (self.token.kind, leaves) {
            (Kind::Underscore, _) => Ok(Pattern { kind: PatternKind::Discard, span: self.bump() }),
            (Kind::OpenParen | Kind::OpenBracket, _) => self.nested(|p| p.compound_pattern(leaves)),
            (Kind::OpenBrace, _) => Err(self.expected_form("a pattern", "a record is taken apart by `($a, $b)`")),
            (_, Leaves::Variables { .. }) => {
                let name = self.name()?;
                Ok(self.leaf(name, leaves))
            }
            (_, Leaves::Targets) => {
                let target = self.operand()?;
                Ok(Pattern { kind: PatternKind::Target(self.place(target)?), span: target.span })
            }
        }
    }

    fn leaf(&mut self, Ident { name, span }: Ident, leaves: Leaves) -> Pattern<'a> {
        let kind = match leaves {
            Leaves::Variables { mutable } => PatternKind::Name { name, mutable },
            Leaves::Targets => PatternKind::Target(self.target(Expr { kind: ExprKind::Name(name), span })),
        };
        Pattern { kind, span }
    }

    fn compound_pattern(&mut self, leaves: Leaves) -> Parse<Pattern<'a>> {
        let start = self.token.start;
        let entries = self.bracketed(|p| p.entry(leaves))?;
        let is_record = self.check_entry_order(entries.iter().map(EntryShape::of))?;
        let entries = self.slice(&entries);
        let kind = if is_record { PatternKind::Record(entries) } else { PatternKind::Tuple(entries) };
        Ok(Pattern { kind, span: self.span_from(start) })
    }

    /// Checks that entries make a tuple or a record, and tells whether it is a record.
    pub(super) fn check_entry_order(&mut self, entries: impl Iterator<Item = EntryShape>) -> Parse<bool> {
        let mut is_record = false;
        self.check_neighbours(entries.inspect(|entry| is_record = entry.keyed), |before, entry| {
            if before.keyed != entry.keyed {
                Some("either every entry has a key, as in a record, or none has, as in a tuple")
            } else {
                (before.optional && !entry.optional && !entry.keyed)
                    .then_some("a required item cannot follow an optional one")
            }
        })?;
        Ok(is_record)
    }

    pub(super) fn check_parameter_order(&mut self, parameters: impl Iterator<Item = EntryShape>) -> Parse<()> {
        self.check_neighbours(parameters, |before, parameter| {
            if before.keyed && !parameter.keyed {
                Some("a parameter without a label cannot follow one with a label")
            } else {
                (before.optional && !parameter.optional).then_some("a required parameter cannot follow an optional one")
            }
        })
    }

    fn check_neighbours(
        &mut self,
        mut shapes: impl Iterator<Item = EntryShape>,
        problem: impl Fn(&EntryShape, &EntryShape) -> Option<&'static str>,
    ) -> Parse<()> {
        let Some(mut before) = shapes.next() else { return Ok(()) };
        for shape in shapes {
            if let Some(message) = problem(&before, &shape) {
                return Err(self.abandon(error(shape.span, message).secondary(before.span, "it follows this")));
            }
            before = shape;
        }
        Ok(())
    }
}
