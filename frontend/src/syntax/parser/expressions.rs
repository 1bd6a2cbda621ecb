//! Operators, by precedence climbing, and the accesses and calls that follow an operand.

use super::recovery::error;
use super::{Items, Kind, Parse, Parser};
use crate::diagnostic::Fix;
use crate::syntax::ast::*;

/// How tightly an infix operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Any,
    Or,
    And,
    Equality,
    Comparison,
    Sum,
    Product,
    Power,
}

fn infix(kind: Kind) -> Option<(BinaryOp, Level)> {
    Some(match kind {
        Kind::PipePipe => (BinaryOp::Or, Level::Or),
        Kind::BangPipe => (BinaryOp::Nor, Level::Or),
        Kind::AmpAmp => (BinaryOp::And, Level::And),
        Kind::BangAmp => (BinaryOp::Nand, Level::And),
        Kind::EqualEqual => (BinaryOp::Equal, Level::Equality),
        Kind::BangEqual => (BinaryOp::NotEqual, Level::Equality),
        Kind::EqualEqualEqual => (BinaryOp::Identical, Level::Equality),
        Kind::BangEqualEqual => (BinaryOp::NotIdentical, Level::Equality),
        Kind::Less => (BinaryOp::Less, Level::Comparison),
        Kind::Greater => (BinaryOp::Greater, Level::Comparison),
        Kind::LessEqual => (BinaryOp::LessOrEqual, Level::Comparison),
        Kind::GreaterEqual => (BinaryOp::GreaterOrEqual, Level::Comparison),
        Kind::BangLess => (BinaryOp::NotLess, Level::Comparison),
        Kind::BangGreater => (BinaryOp::NotGreater, Level::Comparison),
        Kind::Plus => (BinaryOp::Add, Level::Sum),
        Kind::Minus => (BinaryOp::Subtract, Level::Sum),
        Kind::Star => (BinaryOp::Multiply, Level::Product),
        Kind::Slash => (BinaryOp::Divide, Level::Product),
        Kind::Caret => (BinaryOp::Power, Level::Power),
        _ => return None,
    })
}

impl<'a> Parser<'a, '_> {
    pub(super) fn expr(&self, start: u32, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { kind, span: self.span_from(start) }
    }

    pub(super) fn expression(&mut self) -> Parse<Expr<'a>> {
        self.tighter_than(Level::Any)
    }

    /// The rest of an expression whose first primary has been read.
    pub(super) fn expression_from(&mut self, primary: Expr<'a>) -> Parse<Expr<'a>> {
        let operand = self.suffixes(primary)?;
        self.operators(operand, Level::Any)
    }

    fn tighter_than(&mut self, floor: Level) -> Parse<Expr<'a>> {
        self.measured(|p| {
            let operand = p.operand()?;
            if p.at_end_of_expression() { Ok(operand) } else { p.operators(operand, floor) }
        })
    }

    /// The commonest ends, which spare a look for operators.
    fn at_end_of_expression(&self) -> bool {
        matches!(self.token.kind, Kind::Comma | Kind::Semicolon) || self.token.kind.is_closer()
    }

    /// Applies to `left` every operator that follows and binds tighter than `floor`.
    fn operators(&mut self, mut left: Expr<'a>, floor: Level) -> Parse<Expr<'a>> {
        let start = left.span.start;
        loop {
            let kind = match self.token.kind {
                Kind::As => ExprKind::Claim { operand: self.wrap(left)?, ty: self.type_operand()? },
                Kind::Is | Kind::Isnt if floor < Level::Comparison => {
                    ExprKind::Is { negated: self.at(Kind::Isnt), operand: self.wrap(left)?, ty: self.type_operand()? }
                }
                kind => match infix(kind) {
                    Some((_, level)) if level > floor => {
                        ExprKind::Chain { first: self.alloc(left), links: self.links(level)? }
                    }
                    _ => return Ok(left),
                },
            };
            left = self.expr(start, kind);
        }
    }

    fn links(&mut self, level: Level) -> Parse<&'a [Link<'a>]> {
        let mut links = Items::new();
        while let Some((op, _)) = infix(self.token.kind).filter(|&(_, next)| next == level) {
            let op_span = self.bump();
            let operand = match level {
                Level::Power => self.nested(|p| p.tighter_than(Level::Product))?,
                _ => self.tighter_than(level)?,
            };
            links.push(Link { op, op_span, operand });
        }
        Ok(self.slice(&links))
    }

    /// `as <T>`, `is <T>` or `isnt <T>`.
    fn type_operand(&mut self) -> Parse<&'a Type<'a>> {
        let keyword = self.token.kind.text();
        self.bump();
        if !self.eat(Kind::Less) {
            return Err(self.expected_form("`<`", &format!("the type goes in angle brackets: `x {keyword} <int>`")));
        }
        let ty = self.boxed(Self::ty)?;
        self.close_angle()?;
        Ok(ty)
    }

    /// A primary with its prefix operators, accesses and calls.
    pub(super) fn operand(&mut self) -> Parse<Expr<'a>> {
        self.nested(|p| {
            let start = p.token.start;
            match p.prefix_operator() {
                Some(op) => {
                    let operand = p.boxed(Self::operand)?;
                    Ok(p.expr(start, ExprKind::Unary { op, operand }))
                }
                None => {
                    let kind = p.primary()?;
                    let primary = p.expr(start, kind);
                    if p.at_end_of_expression() { Ok(primary) } else { p.suffixes(primary) }
                }
            }
        })
    }

    fn prefix_operator(&mut self) -> Option<UnaryOp> {
        let op = match self.token.kind {
            Kind::Minus if matches!(self.peek(1), Kind::Integer | Kind::Decimal) && !self.peek(2).is_dot() => {
                return None;
            }
            Kind::Minus => UnaryOp::Negate,
            Kind::Plus => UnaryOp::Plus,
            Kind::Bang | Kind::BangDot => UnaryOp::Not,
            Kind::Question | Kind::QuestionDot => UnaryOp::Empty,
            Kind::Int => UnaryOp::ToInt,
            Kind::Float => UnaryOp::ToFloat,
            _ => return None,
        };
        if self.token.kind.is_dot() {
            self.split(Kind::Dot);
        } else {
            self.bump();
        }
        Some(op)
    }

    fn suffixes(&mut self, mut base: Expr<'a>) -> Parse<Expr<'a>> {
        let start = base.span.start;
        loop {
            let kind = match self.token.kind {
                Kind::Dot => self.after_dot(base, AccessMode::Plain)?,
                Kind::QuestionDot => self.after_dot(base, AccessMode::Optional)?,
                Kind::BangDot => self.after_dot(base, AccessMode::Claim)?,
                Kind::OpenParen if matches!(base.kind, ExprKind::Instantiate { .. }) => self.call(base)?,
                Kind::OpenParen | Kind::OpenBracket if self.peek(-1) != Kind::CloseBrace && !self.on_new_line() => {
                    self.suffix_without_dot(base)?
                }
                _ => return Ok(base),
            };
            base = self.expr(start, kind);
        }
    }

    fn after_dot(&mut self, base: Expr<'a>, mode: AccessMode) -> Parse<ExprKind<'a>> {
        let dot = self.bump();
        let accessor = match self.token.kind {
            Kind::OpenParen | Kind::Less if mode != AccessMode::Plain => {
                let problem = error(dot, format!("`{}` reads an entry; it cannot call", mode.symbol()));
                return Err(self.abandon(problem.hint("write `if f != null then f.(x) else null`")));
            }
            Kind::OpenParen => return self.call(base),
            Kind::Less => {
                return Ok(ExprKind::Instantiate { base: self.wrap(base)?, arguments: self.angled(Self::ty)? });
            }
            Kind::OpenBracket => self.computed_accessor()?,
            _ => self.plain_accessor()?.unwrap_or_else(|| {
                self.expected("a key, an index, `[` or `(` after the dot");
                Accessor::Missing(dot)
            }),
        };
        Ok(ExprKind::Access { base: self.wrap(base)?, mode, accessor: self.alloc(accessor) })
    }

    /// A key or an index, if one is next.
    pub(super) fn plain_accessor(&mut self) -> Parse<Option<Accessor<'a>>> {
        let start = self.token.start;
        if self.at_signed(Kind::Integer) {
            return Ok(Some(Accessor::Index(self.integer()?, self.span_from(start))));
        }
        Ok((self.token.kind.is_word() && !self.at_unfinished_access()).then(|| Accessor::Key(self.take_word())))
    }

    /// Whether a dot ends its line and a declaration starts the next, as while someone is typing.
    fn at_unfinished_access(&self) -> bool {
        matches!(self.token.kind, Kind::Let | Kind::Function)
            && self.on_new_line()
            && matches!(self.peek(1), Kind::Name | Kind::Var)
            && !matches!(self.spelling(1), "to" | "by")
    }

    fn computed_accessor(&mut self) -> Parse<Accessor<'a>> {
        let opener = self.token;
        self.bump();
        let index = self.expression()?;
        if self.at(Kind::Colon) {
            return Err(self.expected_form("`]`", "take a part with `xs.slice.(from, to)`"));
        }
        if !self.eat(Kind::CloseBracket) {
            self.unclosed(opener, Kind::CloseBracket, false)?;
        }
        Ok(Accessor::Computed(index))
    }

    fn call(&mut self, callee: Expr<'a>) -> Parse<ExprKind<'a>> {
        let arguments = self.bracketed(|p| {
            let (label, value) = p.keyed_value()?;
            Ok(Argument { label, value })
        })?;
        if let Some([_, late]) = arguments.array_windows().find(|[a, b]| a.label.is_some() && b.label.is_none()) {
            let message = "an argument without a label cannot follow one with a label";
            return Err(self.abandon(error(late.value.span, message)));
        }
        Ok(ExprKind::Call { callee: self.wrap(callee)?, arguments: self.slice(&arguments) })
    }

    /// `f(x)` or `xs[i]`, read as if the dot were there.
    #[cold]
    fn suffix_without_dot(&mut self, base: Expr<'a>) -> Parse<ExprKind<'a>> {
        if !matches!(base.kind, ExprKind::Name(_) | ExprKind::Access { .. } | ExprKind::Call { .. })
            && !self.touches_previous()
        {
            return Err(self.expected("`,` or an operator"));
        }
        if matches!(base.kind, ExprKind::Literal(Literal::Int(_) | Literal::Float(_))) {
            let problem = error(self.span(), "a number cannot be called or indexed");
            return Err(self.abandon(problem.hint("to multiply, write `*`")));
        }
        let (opener, is_call) = (self.span(), self.at(Kind::OpenParen));
        let kind = if is_call {
            self.call(base)
        } else {
            self.computed_accessor().and_then(|accessor| {
                Ok(ExprKind::Access { base: self.wrap(base)?, mode: AccessMode::Plain, accessor: self.alloc(accessor) })
            })
        };
        let (before, after) = (&self.text[base.span.range()], &self.text[self.span_from(opener.start).range()]);
        let quotable = kind.is_ok() && before.len() + after.len() <= 40 && !after[1..].contains(['(', '[', '\n']);
        let (message, example) = match is_call {
            true => ("a call needs a dot before its `(`", "f.(x)"),
            false => ("an index needs a dot before its `[`", "xs.[i]"),
        };
        let form =
            if quotable && !before.contains(['(', '[', '\n']) { format!("{before}.{after}") } else { example.into() };
        let problem = error(opener, message);
        self.report(match before {
            "console.log" | "System.out.println" | "println" | "puts" | "printf" => {
                let fix = is_call.then(|| Fix::replace(base.span, "print."));
                problem.hint(super::other_languages::PRINT).fix(fix)
            }
            _ => {
                let gap = crate::source::Span { start: base.span.end, end: base.span.end, ..opener };
                problem.hint(format!("write `{form}`")).fix(Fix::replace(gap, "."))
            }
        });
        kind
    }
}
