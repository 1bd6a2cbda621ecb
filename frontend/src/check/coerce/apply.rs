//! Carries out a coercion, by wrapping the value in a conversion or by rebuilding it in place.

use super::search::Coercion;
use super::state::Coercer;
use crate::hir::{Expr, ExprId, ExprKind, Part};
use crate::types::{Members, Type, TypeId};

impl Coercer<'_> {
    /// The result has a subtype of `target`.
    pub fn try_coerce(&mut self, value: ExprId, target: TypeId) -> Option<ExprId> {
        let coerced = self.can_coerce(value, target).then(|| self.apply_coercion(value, target));
        self.forget_search();
        coerced
    }

    /// Drops what the search has found, which is out of date once anything is rebuilt.
    pub fn forget_search(&mut self) {
        if !self.state.found.is_empty() {
            self.state.found = Default::default();
        }
    }

    /// The value must be one that can be coerced.
    pub(super) fn apply_coercion(&mut self, value: ExprId, target: TypeId) -> ExprId {
        let coerced = match self.find_coercion(value, target) {
            Some(Coercion::Keep) if self.types.is_generic(self.ty(value)) => self.pin_members(value, target),
            None | Some(Coercion::Keep) => value,
            Some(Coercion::Unnarrow(inner)) => self.apply_coercion(inner, target),
            Some(Coercion::Erase) => {
                let ty = self.types.erase_once(self.ty(value));
                let erased = self.program.wrap(ExprKind::Convert, value, ty);
                self.apply_coercion(erased, target)
            }
            Some(Coercion::Adapt(ty)) => self.program.wrap(ExprKind::Adapt, value, ty),
            Some(Coercion::Rebuild(member)) => self.rebuild(value, member),
            Some(Coercion::Enclose(tuple)) => {
                self.state.marks[value].parentheses -= 1;
                let item = self.apply_coercion(value, self.types.get(tuple).parts()[0]);
                let (kind, span) = (ExprKind::Build([Part::Item(item)].into()), self.span(value));
                self.program.exprs.push(Expr { kind, ty: tuple, span })
            }
            Some(Coercion::Tails) => self.coerce_tails(value, target),
            Some(Coercion::Result(function, result)) => {
                self.program.exprs[value].ty = self.coerce_results(function, result);
                value
            }
        };
        self.state.set_flexible(value, false);
        coerced
    }

    fn rebuild(&mut self, literal: ExprId, member: TypeId) -> ExprId {
        let mut parts = self.parts(literal);
        let sources = self.entries_to_place(literal, member);
        if sources.iter().any(|source| source.part.is_none() || self.entry_for_key(member, source.key).is_none()) {
            self.warn_if_dropped(literal, &sources, member);
        }
        for to in self.part_targets(literal, &sources, member) {
            let coerced = self.apply_coercion(to.value, to.ty);
            match &mut parts[to.part] {
                Part::Pair(key, _) if to.is_key => *key = coerced,
                Part::Item(value) | Part::Named(_, value) | Part::Pair(_, value) | Part::Splice(value) => {
                    *value = coerced
                }
            }
        }
        let expr = &mut self.program.exprs[literal];
        if let ExprKind::Build(own) = &mut expr.kind {
            own.copy_from_slice(&parts);
        }
        expr.ty = member;
        literal
    }

    fn coerce_tails(&mut self, value: ExprId, target: TypeId) -> ExprId {
        let early = self.early_results_for(value, target);
        let ends: Vec<ExprId> =
            self.program.tails(value).into_iter().map(|end| self.apply_coercion(end, target)).collect();
        let reached: Members = ends.iter().map(|&end| self.ty(end)).collect();
        let reached = self.types.union(reached);
        let reached = self.receiving_members(reached, target);
        let ty = self.types.union([reached, early]);
        let expr = &mut self.program.exprs[value];
        let places: Vec<&mut ExprId> = match &mut expr.kind {
            ExprKind::Block { statements, .. } => statements.last_mut().into_iter().collect(),
            ExprKind::If { arms, otherwise } => arms.iter_mut().map(|arm| &mut arm.body).chain(otherwise).collect(),
            ExprKind::Chain(_, links) => Vec::from_iter(links.last_mut().map(|link| {
                link.ty = ty;
                &mut link.operand
            })),
            _ => Vec::new(),
        };
        places.into_iter().zip(ends).for_each(|(place, end)| *place = end);
        expr.ty = ty;
        self.state.marks[value].flexible = false;
        self.apply_coercion(value, target)
    }

    /// Lets `[]` or `{}` be the kind of collection that another branch gives.
    pub fn coerce_like_sibling(&mut self, value: ExprId, sibling: TypeId) -> ExprId {
        let mut end = value;
        while let (true, [only]) = (self.state.is_flexible(end), &self.program.tails(end)[..]) {
            end = *only;
        }
        if !self.state.is_flexible(end) || !matches!(self.kind(end), ExprKind::Build(parts) if parts.is_empty()) {
            return value;
        }
        let others = self.types.without_member(sibling, self.ty(end));
        let collections = self.types.retain_members(others, |types, m| matches!(types.get(m), Type::Collection(_)));
        self.try_coerce(value, collections).unwrap_or(value)
    }
}
