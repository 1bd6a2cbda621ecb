//! Arithmetic, comparison and the prefix operators. Which type each gives is for [`Types`](crate::types::Types) to say.

use crate::arithmetic::IntOp;
use crate::check::context::Context;
use crate::check::messages::{Operand, OperandError};
use crate::hir::{self, BinaryOp, ExprId, ExprKind, UnaryOp};
use crate::source::Span;
use crate::syntax::ast;
use crate::types::{Comparison, TypeId, boolean};

fn int_op(op: BinaryOp) -> Option<IntOp> {
    match op {
        BinaryOp::Add => Some(IntOp::Add),
        BinaryOp::Subtract => Some(IntOp::Subtract),
        BinaryOp::Multiply => Some(IntOp::Multiply),
        BinaryOp::Divide => Some(IntOp::Divide),
        BinaryOp::Power => Some(IntOp::Power),
        _ => None,
    }
}

/// The comparison that an operator makes, and whether it negates the outcome.
pub(super) fn comparison_of(op: BinaryOp) -> Option<(Comparison, bool)> {
    Some(match op {
        BinaryOp::Equal => (Comparison::Equal, false),
        BinaryOp::NotEqual => (Comparison::Equal, true),
        BinaryOp::Identical => (Comparison::Identical, false),
        BinaryOp::NotIdentical => (Comparison::Identical, true),
        BinaryOp::Less => (Comparison::Less, false),
        BinaryOp::GreaterOrEqual | BinaryOp::NotLess => (Comparison::Less, true),
        BinaryOp::Greater => (Comparison::Greater, false),
        BinaryOp::LessOrEqual | BinaryOp::NotGreater => (Comparison::Greater, true),
        BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply | BinaryOp::Divide | BinaryOp::Power => return None,
        BinaryOp::And | BinaryOp::Nand | BinaryOp::Or | BinaryOp::Nor => return None,
    })
}

impl Context<'_> {
    /// Operators that evaluate both operands, after the first operand.
    pub fn chain(&mut self, first: ExprId, links: &[ast::Link], span: Span) -> ExprId {
        let mut left = (self.ty(first), self.span(first));
        let links = links.iter().map(|link| {
            let operand = self.operand(&link.operand);
            let ty = self.binary_type(link.op, left, (self.ty(operand), link.operand.span), link.op_span);
            left = (ty, left.1.to(link.operand.span));
            hir::Link { op: link.op, operand, ty, span: link.op_span }
        });
        let chain = ExprKind::Chain(first, links.collect());
        self.emit(chain, left.0, span)
    }

    pub fn binary_type(&mut self, op: BinaryOp, left: Operand, right: Operand, op_span: Span) -> TypeId {
        let [a, b] = [left.0, right.0].map(|ty| self.types.erase_parameters(ty));
        let are_numbers = self.types.is_number(a) && self.types.is_number(b);
        match (int_op(op), comparison_of(op)) {
            _ if a == TypeId::ERROR || b == TypeId::ERROR => TypeId::ERROR,
            (Some(op), _) if are_numbers => self.types.arithmetic_type(op, a, b),
            (_, Some((comparison, negated)))
                if op.is_equality()
                    || are_numbers
                    || [a, b].iter().all(|&ty| self.types.is_subtype(ty, TypeId::STR)) =>
            {
                let holds = self.types.decide_comparison(self.names, a, comparison, b);
                holds.map_or(TypeId::BOOL, |holds| boolean(holds != negated, holds == negated))
            }
            _ => self.invalid_type(op_span, OperandError::Binary(op, left, right)),
        }
    }

    /// A prefix operator. For `!`, what the operand proves is lost: [`Context::test`] keeps it.
    pub fn unary(&mut self, op: ast::UnaryOp, operand: &ast::Expr, span: Span) -> ExprId {
        let value = self.operand(operand);
        let ty = self.types.erase_parameters(self.ty(value));
        let (op, result) = match op {
            _ if ty == TypeId::ERROR => return value,
            ast::UnaryOp::Not => return self.not(value, span),
            ast::UnaryOp::Empty => (UnaryOp::Empty, self.types.emptiness_type(self.names, ty)),
            _ if !self.types.is_number(ty) => return self.fail(span, OperandError::NotANumber(op, (ty, operand.span))),
            ast::UnaryOp::Plus => return value,
            ast::UnaryOp::ToFloat => (UnaryOp::ToFloat, self.types.as_floats(ty, |value| value)),
            ast::UnaryOp::Negate => (UnaryOp::Negate, self.types.negative_type(ty)),
            ast::UnaryOp::ToInt => (UnaryOp::ToInt, self.types.truncated_type(ty)),
        };
        self.emit(ExprKind::Unary(op, value), result, span)
    }
}
