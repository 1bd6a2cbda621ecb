//! Small questions about the checked program, and edits to it, that several parts of the checker share.

use crate::hir::{Expr, ExprId, ExprKind, FunctionId, Key, Program};
use crate::name::Names;
use crate::types::{FunctionType, Step, TypeId, Types};

impl Program {
    /// Wraps `inner` in a conversion to `ty`, unless it has that type already.
    pub(super) fn wrap(&mut self, conversion: fn(ExprId) -> ExprKind, inner: ExprId, ty: TypeId) -> ExprId {
        let Expr { ty: own, span, .. } = self.exprs[inner];
        if own == ty { inner } else { self.exprs.push(Expr { kind: conversion(inner), ty, span }) }
    }

    /// The expression inside any narrowing and conversion.
    pub(super) fn unconverted(&self, mut value: ExprId) -> ExprId {
        while let ExprKind::Narrow(inner) | ExprKind::Convert(inner) = self.exprs[value].kind {
            value = inner;
        }
        value
    }

    /// The expressions in tail position of a block, an `if` or a short-circuit: those whose value may be its own.
    pub(super) fn tails(&self, value: ExprId) -> Vec<ExprId> {
        match &self.exprs[value].kind {
            ExprKind::Block { statements, .. } => statements.last().into_iter().copied().collect(),
            ExprKind::If { arms, otherwise } => arms.iter().map(|arm| arm.body).chain(*otherwise).collect(),
            ExprKind::Chain(_, links) => links.last().into_iter().map(|link| link.operand).collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn signature(&self, function: FunctionId, types: &Types) -> FunctionType {
        types.signature(self.functions[function].ty)
    }
}

impl Key {
    /// The step that it is sure to take, if that is known before the program runs.
    pub(super) fn step(self, program: &Program, types: &Types, names: &Names) -> Option<Step> {
        match self {
            Self::Index(index) => Some(Step::Index(index)),
            Self::Name(name) => Some(Step::Key(name)),
            Self::Computed(key) => types.step_of(names, program.exprs[key].ty),
        }
    }
}
