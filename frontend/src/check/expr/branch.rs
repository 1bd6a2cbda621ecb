//! `if`, `unless` and `switch`.

use crate::check::context::{Context, Want};
use crate::check::flow::facts::Exits;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{Arm, BinaryOp, ExprId, ExprKind, Link};
use crate::source::Span;
use crate::syntax::ast;
use crate::types::{Members, Type, TypeId};

impl Context<'_> {
    pub fn conditional(
        &mut self,
        branches: &[ast::Branch],
        otherwise: Option<&ast::Expr>,
        want: Want,
        span: Span,
    ) -> ExprId {
        let want = if otherwise.is_some() { want } else { Want::Nothing };
        let mut exits = Exits::new();
        let arms = branches.iter().map(|branch| {
            let (condition, outcomes) = self.condition(&branch.condition, branch.negated);
            let mark = self.flow.mark();
            self.flow.follow(&outcomes.yes);
            let body = self.expression(&branch.body, want);
            exits.push((mark, self.flow.rewind(mark)));
            self.flow.follow(&outcomes.no);
            Arm { condition, body }
        });
        let arms = arms.collect();
        let otherwise = otherwise.map(|otherwise| self.expression(otherwise, want));
        self.flow.gather(exits, self.types);
        self.choice(arms, otherwise, want, span)
    }

    fn choice(&mut self, mut arms: Box<[Arm]>, mut otherwise: Option<ExprId>, want: Want, span: Span) -> ExprId {
        let types = |this: &Self, arms: &[Arm], otherwise: Option<ExprId>| -> Members {
            arms.iter().map(|arm| this.ty(arm.body)).chain([otherwise.map_or(TypeId::VOID, |e| this.ty(e))]).collect()
        };
        let bodies = types(self, &arms, otherwise);
        let ty = match want {
            _ if bodies.iter().all(|&ty| ty == TypeId::NEVER) => TypeId::NEVER,
            Want::Nothing => TypeId::VOID,
            Want::Type(_) => self.types.union(bodies),
            Want::Any => {
                let all = self.types.union(bodies);
                for body in arms.iter_mut().map(|arm| &mut arm.body).chain(&mut otherwise) {
                    *body = self.like_sibling(*body, all);
                }
                let bodies = types(self, &arms, otherwise);
                self.types.join(bodies)
            }
        };
        let choice = self.emit(ExprKind::If { arms, otherwise }, ty, span);
        if ty != TypeId::VOID && ty != TypeId::NEVER {
            self.marks[choice].flexible = true;
        }
        choice
    }

    pub fn switch(&mut self, switch: &ast::Switch, want: Want, span: Span) -> ExprId {
        let mut statements = Vec::new();
        let subject = self.operand(&switch.subject);
        let held = self.temporary(subject, &mut statements);
        let mut remaining = self.types.without_void(self.ty(subject));
        // What the cases show applies to the place that the subject was read from, until a case assigns something.
        let mut is_current = true;
        let mut exits = Exits::new();
        let mut arms = Vec::with_capacity(switch.cases.len());
        for case in switch.cases {
            let assignments = self.flow.assignments;
            let (mut matched, mut tests) = (Members::new(), Vec::new());
            for written in case.values {
                let value = self.perhaps(|this| this.operand(written));
                self.warn_if_never_equal(subject, value, written.span);
                let split = self.split_by_comparison(remaining, BinaryOp::Equal, self.ty(value));
                let (equal, rest) = split.unwrap_or((remaining, remaining));
                matched.push(equal);
                remaining = if self.ty(value) == TypeId::ERROR { TypeId::ERROR } else { rest };
                let link = Link { op: BinaryOp::Equal, operand: value, ty: TypeId::BOOL, span: written.span };
                let subject = self.load(held, written.span);
                tests.push(self.emit(ExprKind::Chain(subject, [link].into()), TypeId::BOOL, written.span));
            }
            is_current &= assignments == self.flow.assignments;
            let condition = self.any_of(&tests, span);

            let mark = self.flow.mark();
            if is_current {
                let matched = self.types.union(matched);
                self.observe(subject, matched);
            }
            arms.push(Arm { condition, body: self.expression(&case.body, want) });
            exits.push((mark, self.flow.rewind(mark)));
        }
        if is_current {
            self.observe(subject, remaining);
        }
        let otherwise = match switch.default {
            Some(default) => self.expression(default, want),
            None => {
                self.check_coverage(remaining, Span { end: switch.subject.span.end, ..span });
                self.emit(ExprKind::Unreachable, TypeId::NEVER, span)
            }
        };
        self.flow.gather(exits, self.types);
        statements.push(self.choice(arms.into(), Some(otherwise), want, span));
        self.sequence(statements, span)
    }

    fn any_of(&mut self, tests: &[ExprId], span: Span) -> ExprId {
        match *tests {
            [] => self.invalid(span),
            [only] => only,
            [first, ref rest @ ..] => {
                let links = rest.iter().map(|&operand| Link { op: BinaryOp::Or, operand, ty: TypeId::BOOL, span });
                self.emit(ExprKind::Chain(first, links.collect()), TypeId::BOOL, span)
            }
        }
    }

    fn check_coverage(&mut self, remaining: TypeId, span: Span) {
        if remaining == TypeId::NEVER || remaining == TypeId::ERROR {
            return;
        }
        let is_vast = matches!(self.types.get(remaining), Type::Int(set) if set.min() == i64::MIN);
        let missing = if is_vast { "every other `int`".into() } else { format!("`{}`", self.show(remaining)) };
        let error = Diagnostic::error(Code::MissingValue, span, format!("this `switch` has no case for {missing}"));
        self.report(error.hint("add the missing cases, or `default …` after the closing brace"));
    }
}
