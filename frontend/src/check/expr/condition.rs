//! Expressions as tests: what each outcome shows about the operands.

use super::operator::comparison_of;
use crate::check::context::{Context, Expected};
use crate::check::flow::{BranchExits, Outcomes};
use crate::check::messages::{OperandError, VoidUse, Warning};
use crate::hir::{self, BinaryOp, ExprId, ExprKind};
use crate::source::Span;
use crate::syntax::ast::{self, Accessor, Literal};
use crate::types::{Comparison, TypeId};

impl Context<'_> {
    /// A test that must be a `bool`.
    pub fn condition(&mut self, written: &ast::Expr, negated: bool) -> (ExprId, Outcomes) {
        let (mut value, outcomes) = self.test(written, Expected::Any);
        if !self.types.is_subtype(self.ty(value), TypeId::BOOL) {
            value = self.fail(written.span, OperandError::NotACondition(value));
        }
        if negated {
            value = self.not(value, written.span);
        }
        (value, outcomes.negated_if(negated))
    }

    /// Any expression, with the paths on which it is truthy and falsy.
    pub fn test(&mut self, written: &ast::Expr, expected: Expected) -> (ExprId, Outcomes) {
        match written.kind {
            ast::ExprKind::Group(inner) => {
                let (value, outcomes) = self.test(inner, expected);
                self.coercions.add_parentheses(value);
                (value, outcomes)
            }
            ast::ExprKind::Unary { op: ast::UnaryOp::Not, operand } => {
                let (value, outcomes) = self.test(operand, Expected::Any);
                (self.not(value, written.span), outcomes.negated_if(true))
            }
            ast::ExprKind::Is { operand, negated, ty } => {
                let (value, outcomes) = self.type_test(operand, ty, written.span);
                (if negated { self.not(value, written.span) } else { value }, outcomes.negated_if(negated))
            }
            ast::ExprKind::Chain { first, links } if links.first().is_some_and(|link| link.op.is_logical()) => {
                let first = self.test(first, if expected == Expected::Discarded { Expected::Any } else { expected });
                self.logical(first, links, expected, written.span)
            }
            ast::ExprKind::Chain { first, links: [link] } if !link.op.is_arithmetic() => {
                self.comparison(first, link, written.span)
            }
            _ => {
                let value = self.expression(written, expected);
                (value, self.truthiness(value))
            }
        }
    }

    /// The paths on which a value that is checked already is truthy and falsy.
    pub fn truthiness(&mut self, value: ExprId) -> Outcomes {
        let value = match *self.kind(value) {
            ExprKind::Narrow(inner) if self.coercions.is_refined(value) => inner,
            _ => value,
        };
        let (truthy, falsy) = self.types.split_by_truth(self.ty(value));
        Outcomes {
            yes: self.assuming(|narrower| narrower.observe_nullness(value, truthy, false)),
            no: self.assuming(|narrower| narrower.observe(value, falsy)),
        }
    }

    fn comparison(&mut self, first: &ast::Expr, link: &ast::Link, span: Span) -> (ExprId, Outcomes) {
        let op = link.op;
        let only_excludes = op.is_equality() && is_name_or_constant(first) && is_name_or_constant(&link.operand);
        let left = self.tested_operand(first, only_excludes);
        let assignments = self.flow.assignments();
        let right = self.tested_operand(&link.operand, only_excludes);
        let (left_ty, right_ty) = (self.ty(left), self.ty(right));
        let ty = self.binary_type(op, (left_ty, first.span), (right_ty, link.operand.span), link.op_span);
        if op.is_equality() {
            self.warn_if_never_equal(left, right, link.op_span);
        }

        // If the right operand assigns a variable, the left one may be out of date.
        let is_current = assignments == self.flow.assignments();
        let tested = comparison_of(op).filter(|_| ty != TypeId::ERROR);
        let findings = tested.map_or([None, None], |(comparison, _)| {
            let of_left = if is_current { self.compared(left, comparison, right_ty) } else { None };
            [of_left, self.compared(right, comparison.mirrored(), left_ty)]
        });
        let outcomes = self.outcomes(&findings).negated_if(tested.is_some_and(|(_, negated)| negated));
        let link = hir::Link { op, operand: right, ty, span: link.op_span };
        (self.emit(ExprKind::Chain(left, [link].into()), ty, span), outcomes)
    }

    /// An operand of a test. One that `only_excludes` a few more values has no need of those that are excluded already.
    fn tested_operand(&mut self, written: &ast::Expr, only_excludes: bool) -> ExprId {
        self.flow.defer_exclusions(only_excludes);
        let value = self.operand(written);
        self.flow.defer_exclusions(false);
        value
    }

    /// What comparing `value` with something of type `other` shows about it.
    fn compared(&mut self, value: ExprId, comparison: Comparison, other: TypeId) -> Option<Finding> {
        if matches!(self.kind(value), ExprKind::Literal) {
            return None;
        }
        let (ty, other) = (self.ty(value), self.types.erase_parameters(other));
        if other != TypeId::NULL
            && self.narrower().defers_exclusion(value)
            && let Some(scalars) = self.types.matching_values(ty, comparison, other)
        {
            return Some(Finding { value, passing: self.types.among(ty, scalars), failing: Failing::Others });
        }
        let (passing, failing) = self.types.split_by_comparison(ty, comparison, other)?;
        let failing = if other == TypeId::NULL { Failing::NotNull(failing) } else { Failing::Type(failing) };
        Some(Finding { value, passing, failing })
    }

    fn outcomes(&mut self, findings: &[Option<Finding>]) -> Outcomes {
        let findings = || findings.iter().flatten();
        let yes = self.assuming(|narrower| findings().for_each(|found| narrower.observe(found.value, found.passing)));
        let no = self.assuming(|narrower| {
            findings().for_each(|found| match found.failing {
                Failing::Type(failing) => narrower.observe(found.value, failing),
                Failing::NotNull(failing) => narrower.observe_nullness(found.value, failing, false),
                Failing::Others => narrower.observe_exclusion(found.value, found.passing),
            })
        });
        Outcomes { yes, no }
    }

    fn type_test(&mut self, operand: &ast::Expr, written: &ast::Type, span: Span) -> (ExprId, Outcomes) {
        let is_constant = matches!(written.kind, ast::TypeKind::Literal(literal) if is_listed(literal))
            || matches!(written.kind, ast::TypeKind::Range { .. });
        let value = self.tested_operand(operand, is_constant && is_name_or_constant(operand));
        let test = self.annotation(written);
        let ty = self.types.without_void(self.ty(value));
        let outcomes = if is_constant && self.narrower().defers_exclusion(value) {
            let passing = self.types.among(ty, test);
            self.outcomes(&[Some(Finding { value, passing, failing: Failing::Others })])
        } else {
            let (passing, failing) = self.types.split_by_type_test(ty, test);
            Outcomes {
                yes: self.assuming(|narrower| narrower.observe_conversion(value, passing)),
                no: self.assuming(|narrower| narrower.observe(value, failing)),
            }
        };
        (self.emit(ExprKind::Is(value, test), TypeId::BOOL, span), outcomes)
    }

    /// A run of `&&` and `!&`, or of `||` and `!|`, after its first operand.
    pub fn logical(
        &mut self,
        (first, mut outcomes): (ExprId, Outcomes),
        links: &[ast::Link],
        expected: Expected,
        span: Span,
    ) -> (ExprId, Outcomes) {
        let mut ty = self.ty(first);
        let mut checked = Vec::with_capacity(links.len());
        let start = self.flow.checkpoint();
        for run in links.split_inclusive(|link| matches!(link.op, BinaryOp::Nand | BinaryOp::Nor)) {
            // With its outcomes swapped, `||` is `&&`.
            let is_or = matches!(run[0].op, BinaryOp::Or | BinaryOp::Nor);
            outcomes = outcomes.negated_if(is_or);
            let mut exits = BranchExits::new();
            let mut is_negated = false;
            for link in run {
                exits.push((self.flow.checkpoint(), outcomes.no));
                self.flow.follow(&outcomes.yes);
                let (mut operand, next) = self.test(&link.operand, Expected::of(expected.ty()));
                if self.ty(operand) == TypeId::VOID {
                    self.warn(link.operand.span, Warning::VoidUsed(VoidUse::ShortCircuit));
                }
                outcomes = next.negated_if(is_or);
                let (deciding, continuing) = self.types.split_by_short_circuit(ty, is_or);
                if expected.ty().is_none() {
                    operand = self.coercer().coerce_like_sibling(operand, deciding);
                }
                ty =
                    if continuing == TypeId::NEVER { deciding } else { self.types.union([deciding, self.ty(operand)]) };
                is_negated = matches!(link.op, BinaryOp::Nand | BinaryOp::Nor);
                if is_negated {
                    ty = self.types.negation_type(ty);
                }
                checked.push(hir::Link { op: link.op, operand, ty, span: link.op_span });
            }
            let last = self.flow.checkpoint();
            self.flow.follow(&outcomes.yes);
            let yes = self.flow.since(start);
            self.flow.undo(last);
            self.flow.follow(&outcomes.no);
            self.flow.join_exits(exits, self.types);
            outcomes = Outcomes { yes, no: self.flow.rewind(start) }.negated_if(is_or != is_negated);
        }
        let is_flexible = checked.last().is_some_and(|link| match link.op {
            BinaryOp::And => self.coercions.is_flexible(link.operand) || self.types.is_generic(self.ty(first)),
            op => op == BinaryOp::Or && self.coercions.is_flexible(link.operand),
        });
        let chain = self.emit(ExprKind::Chain(first, checked.into()), ty, span);
        self.coercions.set_flexible(chain, is_flexible);
        (chain, outcomes)
    }

    pub fn not(&mut self, operand: ExprId, span: Span) -> ExprId {
        let ty = self.types.negation_type(self.ty(operand));
        self.emit(ExprKind::Unary(hir::UnaryOp::Not, operand), ty, span)
    }
}

/// What a test shows about one of its operands.
#[derive(Clone, Copy)]
struct Finding {
    value: ExprId,
    passing: TypeId,
    failing: Failing,
}

/// The values that fail a test.
#[derive(Clone, Copy)]
enum Failing {
    Type(TypeId),
    /// As `Type`, and none is `null`, which an `Object` or a type parameter cannot say.
    NotNull(TypeId),
    /// All but those that pass. Their type would be long, so it is not made.
    Others,
}

/// Whether it is a number, a string, an atom, or a path of fixed keys from a name.
fn is_name_or_constant(written: &ast::Expr) -> bool {
    match written.kind {
        ast::ExprKind::Literal(literal) => is_listed(literal),
        ast::ExprKind::Name(_) => true,
        ast::ExprKind::Access { base, accessor: Accessor::Key(_) | Accessor::Index(..), .. } => {
            is_name_or_constant(base)
        }
        _ => false,
    }
}

/// Whether it is of a kind of which a type can list many.
fn is_listed(literal: Literal) -> bool {
    !matches!(literal, Literal::Null | Literal::Bool(_))
}
