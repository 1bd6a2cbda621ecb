//! Recognises a test that only compares a number with a fixed one, so that a search for it can go in vectors.
//!
//! ```text
//! xs.find.(\(x) => x > limit)      the relation is "greater", and the comparand is `limit`
//! ```

use counterpoint_frontend::hir::{BinaryOp, ExprId, ExprKind, UnaryOp, VariableId};
use counterpoint_frontend::types::{Type, TypeId};

use crate::abi::relation::{EQUAL, GREATER, LESS, NEGATED};
use crate::lower::Body;
use crate::lower::value::typed::Typed;

/// A relation, and the literal or variable that items are compared with.
type Comparison = (i64, ExprId);

impl Body<'_> {
    /// A constant, which is zero if the test is not recognised.
    pub(super) fn relation_tested(&mut self, list: &Typed, arguments: &[ExprId]) -> Typed {
        let relation = self.comparison(list, arguments[0]).map_or(0, |(relation, _)| relation);
        Typed::int(self.b.word(relation))
    }

    pub(super) fn comparand(&mut self, list: &Typed, arguments: &[ExprId], ty: TypeId) -> Typed {
        match self.comparison(list, arguments[0]) {
            Some((_, comparand)) => self.expr_as(comparand, ty),
            None => self.unreachable(ty),
        }
    }

    fn comparison(&mut self, list: &Typed, test: ExprId) -> Option<Comparison> {
        let (test, (item, shape)) = (self.value(test), self.item_type(list.ty));
        let lambda = &self.program.functions[self.expansions.lambda(*test.slots.first()?)?];
        let [parameter] = &lambda.parameters[..] else { return None };
        let is_plain = parameter.default.is_none() && parameter.unpack.is_empty() && !self.shared.options.count;
        let ExprKind::Chain(first, links) = &self.program.exprs[self.unconverted(lambda.body)].kind else {
            return None;
        };
        let [link] = &links[..] else { return None };
        let (relation, is_left) = (relation_of(link.op)?, self.is_variable(*first, parameter.variable));
        let (own, other) = if is_left { (*first, link.operand) } else { (link.operand, *first) };
        let kinds = [item, self.program.exprs[own].ty, self.program.exprs[other].ty];
        let kinds = kinds.map(|ty| self.schema.types.scalar_kind(ty));
        let is_numeric = matches!(self.kind(item), Type::Int(_) | Type::Float(_)) && kinds == [kinds[0]; 3];
        let is_fixed = self.is_variable(own, parameter.variable) && self.is_fixed(other, parameter.variable);
        let mirrored = if relation & (LESS | GREATER) == 0 { relation } else { relation ^ (LESS | GREATER) };
        (is_plain && is_numeric && is_fixed && shape.stride > 0)
            .then_some((if is_left { relation } else { mirrored }, other))
    }

    pub(super) fn unconverted(&self, mut expr: ExprId) -> ExprId {
        while let ExprKind::Convert(inner) | ExprKind::Narrow(inner) = self.program.exprs[expr].kind {
            expr = inner;
        }
        expr
    }

    fn is_variable(&self, expr: ExprId, variable: VariableId) -> bool {
        matches!(self.program.exprs[self.unconverted(expr)].kind, ExprKind::Variable(own) if own == variable)
    }

    /// Whether an expression means the same at the call as in the lambda, for every item. A generic one might not.
    fn is_fixed(&self, expr: ExprId, parameter: VariableId) -> bool {
        match self.program.exprs[expr].kind {
            ExprKind::Literal => true,
            ExprKind::Variable(variable) => {
                variable != parameter && !self.schema.types.is_generic(self.program.variables[variable].ty)
            }
            ExprKind::Convert(inner) | ExprKind::Narrow(inner) | ExprKind::Unary(UnaryOp::Negate, inner) => {
                self.is_fixed(inner, parameter)
            }
            _ => false,
        }
    }
}

fn relation_of(op: BinaryOp) -> Option<i64> {
    Some(match op {
        BinaryOp::Less => LESS,
        BinaryOp::LessOrEqual => LESS | EQUAL,
        BinaryOp::Greater => GREATER,
        BinaryOp::GreaterOrEqual => GREATER | EQUAL,
        BinaryOp::Equal => EQUAL,
        BinaryOp::NotEqual => NEGATED | EQUAL,
        _ => return None,
    })
}
