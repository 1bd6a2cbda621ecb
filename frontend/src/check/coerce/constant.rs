//! Gives constants their unit types, which those in a long literal get only where it matters.

use super::state::Coercer;
use crate::hir::{ExprId, ExprKind, Literal};
use crate::types::{IntSet, Type, TypeId, Units};

impl Coercer<'_> {
    pub fn unit_type(&mut self, literal: Literal) -> TypeId {
        match literal {
            Literal::Null => TypeId::NULL,
            Literal::Bool(true) => TypeId::TRUE,
            Literal::Bool(false) => TypeId::FALSE,
            Literal::Int(value) => self.types.ints(IntSet::only(value)),
            Literal::Float(value) => self.types.float(value),
            Literal::Str(text) => self.types.intern(Type::Str(Units::one(text))),
            Literal::Atom(name) => self.types.intern(Type::Atom(Units::one(name))),
        }
    }

    /// Makes a `Constant` into a `Literal`. Any other value stays as it is.
    pub(super) fn sharpen(&mut self, value: ExprId) {
        if let ExprKind::Constant(literal) = *self.kind(value) {
            let ty = self.unit_type(literal);
            let expr = &mut self.program.exprs[value];
            (expr.kind, expr.ty) = (ExprKind::Literal, ty);
        }
    }

    /// Gives a row of a long literal the type that it would have had by itself, so that an error can go by its tags.
    pub(super) fn sharpen_row(&mut self, row: ExprId) {
        let is_record = match self.types.get(self.ty(row)) {
            Type::Record(_) => true,
            Type::Tuple(_) => false,
            _ => return,
        };
        let parts = self.parts(row);
        for (_, value) in self.literal_entries(&parts).into_iter().filter_map(|source| source.part) {
            self.sharpen(value);
        }
        let sources = self.literal_entries(&parts);
        self.program.exprs[row].ty = match is_record {
            true => self.record_of(&sources),
            false => self.types.intern(Type::Tuple(sources.iter().map(|source| source.entry).collect())),
        };
    }
}
