//! `if` and `unless`. The latter is desugared by negating its condition.
//!
//! ```text
//! unless a then b else c
//! if !a then b else c
//! ```

use crate::check::context::{Context, Expected};
use crate::check::flow::BranchExits;
use crate::hir::{Arm, ExprId, ExprKind};
use crate::source::Span;
use crate::syntax::ast;
use crate::types::{Members, TypeId};

impl Context<'_> {
    pub fn conditional(
        &mut self,
        branches: &[ast::Branch],
        otherwise: Option<&ast::Expr>,
        expected: Expected,
        span: Span,
    ) -> ExprId {
        let expected = if otherwise.is_some() { expected } else { Expected::Discarded };
        let mut exits = BranchExits::new();
        let arms = branches.iter().map(|branch| {
            let (condition, outcomes) = self.condition(&branch.condition, branch.negated);
            let start = self.flow.checkpoint();
            self.flow.follow(&outcomes.yes);
            let body = self.expression(&branch.body, expected);
            exits.push((start, self.flow.rewind(start)));
            self.flow.follow(&outcomes.no);
            Arm { condition, body }
        });
        let arms: Box<[Arm]> = arms.collect();
        let written = branches.iter().map(|branch| &branch.body).chain(otherwise);
        let otherwise = otherwise.map(|otherwise| self.expression(otherwise, expected));
        self.lint_braces(written.zip(arms.iter().map(|arm| arm.body).chain(otherwise)), expected);
        self.flow.join_exits(exits, self.types);
        self.if_expression(arms, otherwise, expected, span)
    }

    /// The `if` with these arms, whose type is the union of theirs.
    pub(super) fn if_expression(
        &mut self,
        mut arms: Box<[Arm]>,
        mut otherwise: Option<ExprId>,
        expected: Expected,
        span: Span,
    ) -> ExprId {
        let types = |this: &Self, arms: &[Arm], otherwise: Option<ExprId>| -> Members {
            arms.iter().map(|arm| this.ty(arm.body)).chain([otherwise.map_or(TypeId::VOID, |e| this.ty(e))]).collect()
        };
        let bodies = types(self, &arms, otherwise);
        let ty = match expected {
            _ if bodies.iter().all(|&ty| ty == TypeId::NEVER) => TypeId::NEVER,
            Expected::Discarded => TypeId::VOID,
            Expected::Type(_) => self.types.union(bodies),
            Expected::Any => {
                let all = self.types.union(bodies);
                for body in arms.iter_mut().map(|arm| &mut arm.body).chain(&mut otherwise) {
                    *body = self.coercer().coerce_like_sibling(*body, all);
                }
                let bodies = types(self, &arms, otherwise);
                self.types.join(bodies)
            }
        };
        let choice = self.emit(ExprKind::If { arms, otherwise }, ty, span);
        self.coercions.set_flexible(choice, ty != TypeId::VOID && ty != TypeId::NEVER);
        choice
    }
}
