//! Loops, conditionals and `switch`.

use super::recovery::error;
use super::{Items, Jumps, Kind, Parse, Parser};
use crate::diagnostic::Fix;
use crate::syntax::ast::*;

const FOR_FORMS: &str = "write `for i from 0 to n do { … }` or `for x of xs do { … }`";

impl<'a> Parser<'a, '_> {
    pub(super) fn while_loop(&mut self) -> Parse<StmtKind<'a>> {
        let (negated, condition) = self.loop_condition()?;
        let body = self.loop_body("while c do { … }")?;
        Ok(StmtKind::While(self.alloc(While { negated, body_first: false, condition, body })))
    }

    pub(super) fn do_loop(&mut self) -> Parse<StmtKind<'a>> {
        let body = self.loop_body("do { … } while c")?;
        if !self.at(Kind::While) && !self.at(Kind::Until) {
            return Err(self.expected("`while` or `until`"));
        }
        let (negated, condition) = self.loop_condition()?;
        Ok(StmtKind::While(self.alloc(While { negated, body_first: true, condition, body })))
    }

    fn loop_condition(&mut self) -> Parse<(bool, &'a Expr<'a>)> {
        let negated = self.at(Kind::Until);
        self.bump();
        Ok((negated, self.boxed(Self::expression)?))
    }

    pub(super) fn for_loop(&mut self) -> Parse<StmtKind<'a>> {
        let keyword = self.bump();
        if self.at(Kind::OpenParen) && !self.bracket_is_followed_by(|next| matches!(next, Kind::Name | Kind::Colon)) {
            return Err(self.abandon(error(keyword, "the header of a `for` loop has no parentheses").hint(FOR_FORMS)));
        }
        let binding = self.loop_binding()?;
        if self.eat_word("from") {
            return self.range_loop(binding);
        }
        if self.at(Kind::Comma) {
            return Err(self.expected_form("`of`", "put a pattern in parentheses: `for (k, v) of map do { … }`"));
        }
        if !self.at_word("of") && !self.at_word("in") {
            return Err(self.expected_form("`from` or `of`", FOR_FORMS));
        }
        if self.spelling(1) == "range" && self.peek(2) == Kind::OpenParen
            || matches!(self.peek(2), Kind::DotDot | Kind::DotDotDot)
        {
            return Err(self.expected_form("`from`", "count with `for i from 0 to n do { … }`"));
        }
        self.keyword_spelt(&["of"], "for x of xs do { … }");
        let iterable = self.boxed(Self::expression)?;
        let body = self.loop_body("for x of xs do { … }")?;
        Ok(StmtKind::ForEach(self.alloc(ForEach { binding, iterable, body })))
    }

    fn range_loop(&mut self, binding: Binding<'a>) -> Parse<StmtKind<'a>> {
        if !matches!(binding.pattern.kind, PatternKind::Name { .. } | PatternKind::Discard) {
            return Err(self.abandon(error(binding.span, "a counter is a single name").hint(FOR_FORMS)));
        }
        let start = self.boxed(Self::expression)?;
        if !self.eat_word("to") {
            return Err(self.expected("`to`"));
        }
        let end = self.boxed(Self::expression)?;
        let step = if self.eat_word("by") { Some(self.boxed(Self::expression)?) } else { None };
        let body = self.loop_body("for i from 0 to n do { … }")?;
        Ok(StmtKind::ForRange(self.alloc(ForRange { binding, start, end, step, body })))
    }

    fn loop_body(&mut self, form: &str) -> Parse<Block<'a>> {
        self.body_keyword(Kind::Do, form)?;
        if !self.at(Kind::OpenBrace) {
            return Err(self.expected_form("`{`", &format!("write `{form}`")));
        }
        self.within(Jumps { in_loop: true, ..self.jumps }, Self::block)
    }

    /// Takes the `then` or `do` before a body. A block without it is still read as the body.
    fn body_keyword(&mut self, keyword: Kind, form: &str) -> Parse<()> {
        if self.eat(keyword) {
            return Ok(());
        }
        let what = format!("`{}`", keyword.text());
        if self.at(Kind::Equal) {
            return Err(self.expected_instead(&what, "compare with `==`", "=="));
        }
        if !self.at(Kind::OpenBrace) && !self.at(Kind::Colon) && self.other_language_error().is_some() {
            return Err(self.expected(&what));
        }
        let fix = self.at(Kind::OpenBrace).then(|| Fix::replace(self.gap(), format!(" {}", keyword.text())));
        self.report_missing(self.mismatch(&what).hint(format!("write `{form}`")).fix(fix));
        if self.at(Kind::OpenBrace) { Ok(()) } else { Err(super::Abandoned) }
    }

    /// `if` or `unless`, with all its `else if`s. As a statement it ends with its last block.
    pub(super) fn conditional(&mut self, as_statement: bool) -> Parse<Expr<'a>> {
        let start = self.token.start;
        let mut branches = Items::new();
        let otherwise = loop {
            let negated = self.at(Kind::Unless);
            self.bump();
            let condition = self.expression()?;
            self.body_keyword(Kind::Then, if negated { "unless c then { … }" } else { "if c then { … }" })?;
            branches.push(Branch { negated, condition, body: self.branch_body(as_statement)? });
            if self.at_foreign_else_if() {
                let message = format!("Counterpoint says `else if`, not `{}`", self.spelling(0));
                let fix = Fix::replace(self.span(), "else if");
                self.report(error(self.span(), message).hint("write `} else if c then { … }`").fix(fix));
            } else if !self.eat(Kind::Else) {
                break None;
            } else if !self.at(Kind::If) && !self.at(Kind::Unless) {
                break Some(self.boxed(|p| p.branch_body(as_statement))?);
            }
        };
        Ok(self.expr(start, ExprKind::If { branches: self.slice(&branches), otherwise }))
    }

    fn at_foreign_else_if(&self) -> bool {
        ["elif", "elseif", "elsif"].iter().any(|word| self.at_word(word))
            && matches!(
                self.peek(1),
                Kind::Name | Kind::OpenParen | Kind::Bang | Kind::Integer | Kind::True | Kind::False
            )
    }

    fn branch_body(&mut self, as_statement: bool) -> Parse<Expr<'a>> {
        let body = match self.token.kind {
            Kind::OpenBrace if as_statement => return self.block_expression(),
            Kind::OpenBrace => self.measured(|p| {
                let block = p.block_expression()?;
                p.expression_from(block)
            })?,
            Kind::If | Kind::Unless => self.nested(|p| p.conditional(as_statement))?,
            _ => self.expression()?,
        };
        self.refuse_assignment("write `if c then { x = 1; }`")?;
        Ok(body)
    }

    /// After an expression that is the body of a branch.
    fn refuse_assignment(&mut self, hint: &str) -> Parse<()> {
        if matches!(self.token.kind, Kind::Equal | Kind::PlusEqual | Kind::MinusEqual | Kind::StarEqual) {
            let problem = error(self.span(), "an assignment is a statement, so here it needs a block");
            return Err(self.abandon(problem.hint(hint)));
        }
        Ok(())
    }

    pub(super) fn block_expression(&mut self) -> Parse<Expr<'a>> {
        let block = self.boxed(Self::block)?;
        Ok(Expr { kind: ExprKind::Block(block), span: block.span })
    }

    pub(super) fn switch(&mut self) -> Parse<ExprKind<'a>> {
        const DEFAULT: &str = "`default` goes after the closing brace, with no `->`: `switch x { … } default c`";
        const FORM: &str = "write `switch x { case 1 -> a  case 2, 3 -> b } default c`";
        self.bump();
        let subject = self.expression()?;
        self.expect(Kind::OpenBrace)?;
        let mut cases = Items::new();
        while self.eat(Kind::Case) {
            if self.at(Kind::Underscore) {
                return Err(self.abandon(error(self.span(), "`_` is not a case").hint(DEFAULT)));
            }
            let mut values = Items::new();
            while values.is_empty() || self.eat(Kind::Comma) {
                values.push(self.expression()?);
            }
            if !self.eat(Kind::Arrow) {
                return Err(self.expected_form("`->`", FORM));
            }
            cases.push(Case { values: self.slice(&values), body: self.expression()? });
            self.refuse_assignment("write `case 1 -> { x = 1; }`")?;
        }
        if !self.eat(Kind::CloseBrace) {
            return Err(match self.token.kind {
                Kind::Default | Kind::Else | Kind::Underscore => self.expected_form("`case` or `}`", DEFAULT),
                _ if self.other_language_error().is_some() => self.expected("`case` or `}`"),
                _ => self.expected_form("`case` or `}`", FORM),
            });
        }
        self.block_end = Some(self.previous_end);
        let default = self.after(Kind::Default, Self::expression)?;
        Ok(ExprKind::Switch(self.alloc(Switch { subject, cases: self.slice(&cases), default })))
    }
}
