//! `switch`, which is desugared into an `if` on a temporary.
//!
//! ```text
//! switch f.() { case 1, 2 -> a  case 3 -> b } default c
//!
//! { let subject = f.(); if subject == 1 || subject == 2 then a else if subject == 3 then b else c }
//! ```
//!
//! Without a `default`, the cases must cover the type of the subject, and the last branch is unreachable.

use rustc_hash::FxHashSet;

use crate::check::context::{Context, Expected};
use crate::check::flow::{BranchExits, Endings};
use crate::check::messages::StatementError;
use crate::hir::{Arm, BinaryOp, ExprId, ExprKind, Link};
use crate::source::Span;
use crate::syntax::ast;
use crate::types::{Comparison, Members, TypeId, Types};

/// The values of the subject that no case has matched so far.
struct Unmatched {
    ty: TypeId,
    /// What is still to be taken out of `ty`. Doing that case by case to a long type would take quadratic time.
    matched: FxHashSet<TypeId>,
}

impl Unmatched {
    /// Takes out the values that are equal to one of type `case`, and gives them.
    fn take(&mut self, case: TypeId, types: &mut Types) -> TypeId {
        let mut equal = self.ty;
        if !types.is_long(self.ty) {
            (equal, self.ty) = types.split_by_comparison(self.ty, Comparison::Equal, case).unwrap_or((equal, equal));
        } else if let Some(scalars) = types.matching_values(self.ty, Comparison::Equal, case) {
            equal =
                Some(types.among(self.ty, scalars)).filter(|_| self.matched.insert(scalars)).unwrap_or(TypeId::NEVER);
        }
        if case == TypeId::ERROR {
            self.ty = TypeId::ERROR;
        }
        equal
    }

    fn finish(self, types: &mut Types) -> TypeId {
        let matched = types.union(self.matched);
        if matched == TypeId::NEVER { self.ty } else { types.without_values(self.ty, matched) }
    }
}

impl Context<'_> {
    pub fn switch(&mut self, switch: &ast::Switch, expected: Expected, span: Span) -> ExprId {
        let mut statements = Vec::new();
        let subject = self.operand(&switch.subject);
        let temporary = self.temporary(subject, &mut statements);
        let mut unmatched = Unmatched { ty: self.types.without_void(self.ty(subject)), matched: FxHashSet::default() };
        // What the cases show applies to the place that the subject was read from, until a case assigns something.
        let mut is_current = true;
        let tags = self.narrower().index_tag(subject);
        let mut exits = BranchExits::new();
        let mut arms = Vec::with_capacity(switch.cases.len());
        // What the body of one case ends does not come between the subject and the next case.
        let mut in_bodies = Endings::default();
        for case in switch.cases {
            let assignments = self.flow.assignments();
            let (mut matched, mut tests) = (Members::new(), Vec::new());
            for written in case.values {
                let value = self.conditionally(|this| this.operand(written));
                self.warn_if_never_equal(subject, value, written.span);
                let equal = unmatched.take(self.ty(value), self.types);
                self.flow.is_loose |= self.types.is_long(equal);
                matched.push(equal);
                let link = Link { op: BinaryOp::Equal, operand: value, ty: TypeId::BOOL, span: written.span };
                let subject = self.load(temporary, written.span);
                tests.push(self.emit(ExprKind::Chain(subject, [link].into()), TypeId::BOOL, written.span));
            }
            is_current &= assignments == self.flow.assignments();
            let condition = self.any_of(&tests, span);

            let start = self.flow.checkpoint();
            if let Some(index) = tags.as_ref().filter(|_| is_current) {
                self.narrower().observe_tag(index, subject, &matched);
            } else if is_current {
                let matched = self.types.union(matched);
                self.narrower().observe(subject, matched);
            }
            let earlier = self.flow.set_endings_aside();
            arms.push(Arm { condition, body: self.expression(&case.body, expected) });
            in_bodies.extend(&self.flow.resume_endings(earlier));
            exits.push((start, self.flow.rewind(start)));
        }
        let remaining = unmatched.finish(self.types);
        if is_current {
            self.narrower().observe(subject, remaining);
        }
        self.flow.note_endings(&in_bodies);
        let otherwise = match switch.default {
            Some(default) => self.expression(default, expected),
            None => {
                if remaining != TypeId::NEVER && remaining != TypeId::ERROR {
                    self.report(
                        Span { end: switch.subject.span.end, ..span },
                        StatementError::NotExhaustive(remaining),
                    );
                }
                self.emit(ExprKind::Unreachable, TypeId::NEVER, span)
            }
        };
        self.flow.join_exits(exits, self.types);
        statements.push(self.if_expression(arms.into(), Some(otherwise), expected, span));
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
}
