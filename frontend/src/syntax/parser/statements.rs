//! Blocks, and the statements that neither declare nor loop.

use super::recovery::error;
use super::{Items, Kind, Parse, Parser, Token};
use crate::diagnostic::Fix;
use crate::syntax::ast::*;

impl<'a> Parser<'a, '_> {
    pub(super) fn file_statements(&mut self) -> &'a [Stmt<'a>] {
        let mut statements = Items::new();
        loop {
            self.statements(&mut statements);
            if self.at(Kind::End) {
                return self.slice(&statements);
            }
            // After an error, the brace most likely belongs to a block that was never seen to open.
            if self.diagnostics.iter().all(|earlier| earlier.span.start > self.token.start) {
                self.report(error(self.span(), "this `}` closes nothing"));
            }
            self.bump();
        }
    }

    pub(super) fn block(&mut self) -> Parse<Block<'a>> {
        let opener = self.token;
        self.expect(Kind::OpenBrace)?;
        self.nested(|p| p.rest_of_block(opener, Items::new()))
    }

    pub(super) fn rest_of_block(&mut self, opener: Token, mut statements: Items<Stmt<'a>>) -> Parse<Block<'a>> {
        self.statements(&mut statements);
        if !self.eat(Kind::CloseBrace) {
            self.unclosed(opener, Kind::CloseBrace, false)?;
            statements.push(Stmt { kind: StmtKind::Error, span: self.gap() });
        }
        self.block_end = Some(self.previous_end);
        Ok(Block { statements: self.slice(&statements), span: self.span_from(opener.start) })
    }

    fn statements(&mut self, statements: &mut Items<Stmt<'a>>) {
        while !matches!(self.token.kind, Kind::CloseBrace | Kind::End) {
            if !self.eat(Kind::Semicolon) {
                statements.push(self.statement());
            }
        }
    }

    fn statement(&mut self) -> Stmt<'a> {
        let (first, start) = (self.at, self.token.start);
        let kind = self.statement_kind();
        self.finish_statement(first, start, kind)
    }

    /// Takes the `;` of the statement that began at token `first`, or else recovers.
    pub(super) fn finish_statement(&mut self, first: usize, start: u32, kind: Parse<StmtKind<'a>>) -> Stmt<'a> {
        let span = self.span_from(start);
        if let Ok(kind) = kind
            && self.terminator().is_ok()
        {
            if self.diagnostics.last().is_some_and(|error| span.touches(error.span.start)) {
                self.note_damage(span);
            }
            return Stmt { kind, span };
        }
        self.skip_statement(first);
        let span = self.span_from(start);
        self.note_damage(span);
        Stmt { kind: self.salvage_declaration(first, span).unwrap_or(StmtKind::Error), span }
    }

    pub(super) fn terminator(&mut self) -> Parse<()> {
        if self.eat(Kind::Semicolon)
            || self.at(Kind::CloseBrace)
            || self.block_end == Some(self.previous_end)
            || self.at(Kind::End) && self.options.optional_final_semicolon
        {
            return Ok(());
        }
        let statement_follows = self.at(Kind::End) || self.on_new_line() || self.token.kind.starts_only_statement();
        if !statement_follows || self.at(Kind::Error) {
            return Err(self.expected("`;`"));
        }
        let problem = error(self.gap(), "this statement has no `;` at its end").label("add `;` here");
        self.report_missing(problem.fix(Fix::replace(self.gap(), ";")));
        Ok(())
    }

    fn statement_kind(&mut self) -> Parse<StmtKind<'a>> {
        if let Some(declaration) = self.declaration() {
            return declaration;
        }
        let expression = match self.token.kind {
            Kind::While | Kind::Until => return self.while_loop(),
            Kind::Do => return self.do_loop(),
            Kind::For => return self.for_loop(),
            Kind::Break | Kind::Continue | Kind::Return => return self.jump(),
            Kind::Delete => return self.delete(),
            Kind::Set => return self.set(),
            Kind::Underscore if self.peek(1) == Kind::Equal => return self.destructure(),
            Kind::OpenParen | Kind::OpenBracket if self.at_pattern_assignment() => {
                let problem = error(self.span(), "assigning to a pattern needs `set`");
                self.report(problem.hint("write `set (a, b) = (b, a);`").fix(Fix::insert_before(self.span(), "set ")));
                return self.destructure();
            }
            Kind::If | Kind::Unless => self.conditional(true)?,
            Kind::OpenBrace if !self.at_braced_record(1) => self.block_expression()?,
            _ => {
                let expression = self.expression()?;
                return self.expression_statement(expression);
            }
        };
        Ok(StmtKind::Expr(self.alloc(expression)))
    }

    /// The statement that starts with `expression`: an assignment to it, or the expression alone.
    pub(super) fn expression_statement(&mut self, expression: Expr<'a>) -> Parse<StmtKind<'a>> {
        let op = match self.token.kind {
            Kind::Equal => None,
            Kind::PlusEqual => Some(BinaryOp::Add),
            Kind::MinusEqual => Some(BinaryOp::Subtract),
            Kind::StarEqual => Some(BinaryOp::Multiply),
            Kind::SlashEqual => Some(BinaryOp::Divide),
            Kind::CaretEqual => Some(BinaryOp::Power),
            Kind::AmpAmpEqual => Some(BinaryOp::And),
            Kind::PipePipeEqual => Some(BinaryOp::Or),
            _ => return Ok(StmtKind::Expr(self.alloc(expression))),
        };
        let target = self.place(expression)?;
        self.bump();
        Ok(StmtKind::Assign { target, op, value: self.boxed(Self::expression)? })
    }

    /// Checks that `expression` is something to assign to.
    pub(super) fn place(&mut self, expression: Expr<'a>) -> Parse<&'a Expr<'a>> {
        let problem = match expression.kind {
            ExprKind::Name(_) | ExprKind::Access { mode: AccessMode::Plain, .. } | ExprKind::Error => {
                return Ok(self.target(expression));
            }
            ExprKind::Access { mode, .. } => {
                error(expression.span, format!("`{}` only reads an entry", mode.symbol())).hint("write to it with `.`")
            }
            ExprKind::Unary { op: op @ (UnaryOp::ToInt | UnaryOp::ToFloat), .. } => {
                error(expression.span, "a declaration starts with `let`")
                    .hint(format!("write `let x: {} = …;`", op.symbol()))
            }
            _ => error(expression.span, "only a variable or an entry can be assigned to"),
        };
        Err(self.abandon(problem))
    }

    /// Moves what an assignment writes to into the arena.
    pub(super) fn target(&mut self, place: Expr<'a>) -> &'a Expr<'a> {
        self.assignments += u32::from(matches!(place.kind, ExprKind::Name(_)));
        self.alloc(place)
    }

    fn set(&mut self) -> Parse<StmtKind<'a>> {
        self.bump();
        if self.at(Kind::Underscore) || self.at_pattern_assignment() {
            return self.destructure();
        }
        let target = self.expression()?;
        match self.expression_statement(target)? {
            StmtKind::Expr(_) => Err(self.expected("`=`")),
            assignment => Ok(assignment),
        }
    }

    fn at_pattern_assignment(&self) -> bool {
        matches!(self.token.kind, Kind::OpenParen | Kind::OpenBracket)
            && self.bracket_is_followed_by(|next| matches!(next, Kind::Equal | Kind::Colon))
    }

    fn destructure(&mut self) -> Parse<StmtKind<'a>> {
        let target = self.boxed(Self::assignment_pattern)?;
        self.expect(Kind::Equal)?;
        Ok(StmtKind::Destructure { target, value: self.boxed(Self::expression)? })
    }

    fn delete(&mut self) -> Parse<StmtKind<'a>> {
        self.bump();
        let entry = self.expression()?;
        if !matches!(entry.kind, ExprKind::Access { .. }) {
            return Err(self.abandon(error(entry.span, "only an entry can be deleted").hint("write `delete m.[key];`")));
        }
        Ok(StmtKind::Delete(self.place(entry)?))
    }

    fn jump(&mut self) -> Parse<StmtKind<'a>> {
        let keyword = self.token.kind;
        let span = self.bump();
        let (allowed, home) = match keyword {
            Kind::Return => (self.jumps.in_function, "the body of a function"),
            _ => (self.jumps.in_loop, "a loop"),
        };
        if !allowed {
            return Err(self.abandon(error(span, format!("`{}` is only allowed in {home}", keyword.text()))));
        }
        Ok(match keyword {
            Kind::Break => StmtKind::Break,
            Kind::Continue => StmtKind::Continue,
            _ if matches!(self.token.kind, Kind::Semicolon | Kind::CloseBrace) => StmtKind::Return(None),
            _ => StmtKind::Return(Some(self.boxed(Self::expression)?)),
        })
    }
}
