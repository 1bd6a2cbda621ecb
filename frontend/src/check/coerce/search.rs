//! Finds out how a value could be coerced to a type, without changing what it means.

use super::state::Coercer;
use crate::hir::{BinaryOp, ExprId, ExprKind, FunctionId};
use crate::types::{IntSet, Members, Type, TypeId, required_count};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Coercion {
    /// It is a subtype already.
    Keep,
    /// Coerce this expression, which is the value before it was narrowed.
    Unnarrow(ExprId),
    /// Convert type parameters to their bounds first.
    Erase,
    /// Ints become floats and tuples lists, giving this type.
    Adapt(TypeId),
    /// Build the literal as this member of the target.
    Rebuild(TypeId),
    /// Read the parentheses around it as this tuple type.
    Enclose(TypeId),
    /// Coerce each expression that it may end in.
    Tails,
    /// Give the lambda this result type.
    Result(FunctionId, TypeId),
}

impl Coercer<'_> {
    pub fn can_coerce(&mut self, value: ExprId, target: TypeId) -> bool {
        self.find_coercion(value, target).is_some()
    }

    pub(super) fn find_coercion(&mut self, value: ExprId, target: TypeId) -> Option<Coercion> {
        let (ty, marks) = (self.ty(value), self.state.marks[value]);
        if ty == target || ty == TypeId::ERROR || target == TypeId::ERROR {
            return Some(Coercion::Keep);
        }
        if let ExprKind::Constant(_) = self.kind(value) {
            if self.types.is_subtype(ty, target) {
                return Some(Coercion::Keep);
            }
            self.sharpen(value);
            return self.find_coercion(value, target);
        }
        let unnarrowed = if let ExprKind::Narrow(inner) = *self.kind(value) { Some(inner) } else { None };
        let coercion = match unnarrowed {
            _ if marks.flexible => self.flexible_coercion(value, target),
            Some(inner) if marks.refined && self.types.converts(self.ty(inner), target) => {
                Some(Coercion::Unnarrow(inner))
            }
            // A value narrowed from a type parameter is still of that type.
            Some(inner) => self.type_coercion(ty, target).or_else(|| {
                let is_generic = self.types.is_generic(self.ty(inner));
                (is_generic && self.can_coerce(inner, target)).then_some(Coercion::Unnarrow(inner))
            }),
            None => self.type_coercion(ty, target),
        };
        if coercion.is_some() || marks.parentheses == 0 {
            return coercion;
        }
        self.state.marks[value].parentheses -= 1;
        let tuple = self.types.members(target).into_iter().find(|&member| match self.types.get(member) {
            Type::Tuple(items) if !items.is_empty() && required_count(items) <= 1 => {
                self.can_coerce(value, items[0].ty)
            }
            _ => false,
        });
        self.state.marks[value].parentheses += 1;
        tuple.map(Coercion::Enclose)
    }

    /// How any value of the type `source` would be coerced, however it was written.
    pub fn type_coercion(&mut self, source: TypeId, target: TypeId) -> Option<Coercion> {
        if self.types.is_subtype(source, target) && !self.list_may_keep_more(source, target) {
            return self.types.is_unambiguous(source, target).then_some(Coercion::Keep);
        }
        let erased = self.types.erase_once(source);
        let adapted = self.types.members(source).into_iter().map(|member| self.adapted(member, target));
        match adapted.collect::<Option<Members>>() {
            Some(members) => Some(Coercion::Adapt(self.adapted_union(source, members))),
            None => (erased != source && self.type_coercion(erased, target).is_some()).then_some(Coercion::Erase),
        }
    }

    /// The part of `target` that holds the values of `member` once they are adapted.
    pub(super) fn adapted(&mut self, member: TypeId, target: TypeId) -> Option<TypeId> {
        if self.types.is_subtype(member, target) && !self.list_may_keep_more(member, target) {
            return self.types.is_unambiguous(member, target).then(|| self.receiving_members(member, target));
        }
        match self.types.get(member).clone() {
            Type::Int(set) => {
                let admitted = self.types.int_part(target).map_or_else(IntSet::default, |ints| set.intersection(ints));
                let rest = self.types.ints(set.difference(&admitted));
                let floats = if self.types.has_member(target, TypeId::FLOAT) {
                    TypeId::FLOAT
                } else {
                    Some(self.types.as_floats(rest, |value| value))
                        .filter(|&floats| self.types.is_subtype(floats, target))?
                };
                let admitted = self.types.ints(admitted);
                Some(self.types.union([admitted, floats]))
            }
            Type::Tuple(_) => self.member_for_tuple(member, target),
            _ => None,
        }
    }

    /// The part of `target` that the values of its subtype `source` end up in.
    pub(super) fn receiving_members(&mut self, source: TypeId, target: TypeId) -> TypeId {
        self.types.map_members(source, |types, member| {
            let moves = types.get(member).is_compound() && !types.is_generic(member) && !types.is_generic(target);
            moves.then(|| types.choose_member(member, target)).flatten().unwrap_or(member)
        })
    }

    fn flexible_coercion(&mut self, value: ExprId, target: TypeId) -> Option<Coercion> {
        if let Some(&coercion) = self.state.found.get(&(value, target)) {
            return coercion;
        }
        let ty = self.ty(value);
        let coercion = match *self.kind(value) {
            _ if self.types.has_member(target, TypeId::OBJECT) => self.type_coercion(ty, target),
            ExprKind::Build(_) => self.literal_coercion(value, target),
            ExprKind::Function(function, _) => {
                self.lambda_coercion(function, target).or_else(|| self.type_coercion(ty, target))
            }
            _ => {
                let early = self.early_results_for(value, target);
                let fit = self.program.tails(value).into_iter().all(|end| self.can_coerce(end, target));
                (fit && self.type_coercion(early, target).is_some()).then_some(Coercion::Tails)
            }
        };
        self.state.found.insert((value, target), coercion);
        coercion
    }

    /// The values that a short-circuit gives without reaching its last operand.
    pub(super) fn early_results(&mut self, value: ExprId) -> TypeId {
        let ExprKind::Chain(first, links) = self.kind(value) else { return TypeId::NEVER };
        let Some((last, before)) = links.split_last() else { return TypeId::NEVER };
        self.types
            .split_by_short_circuit(before.last().map_or(self.ty(*first), |link| link.ty), last.op == BinaryOp::Or)
            .0
    }

    /// As [`Coercer::early_results`], but the `null` or `false` that a `T` gave is still a `T` if `target` needs that.
    pub(super) fn early_results_for(&mut self, value: ExprId, target: TypeId) -> TypeId {
        let early = self.early_results(value);
        let ExprKind::Chain(first, links) = self.kind(value) else { return early };
        let left = links.len().checked_sub(2).map_or(self.ty(*first), |before| links[before].ty);
        let is_and = links.last().is_some_and(|last| last.op == BinaryOp::And);
        if !is_and || !self.types.is_generic(left) || self.type_coercion(early, target).is_some() {
            return early;
        }
        let members = self.types.members(left).into_iter().map(|member| match self.types.get(member) {
            Type::Parameter(_) => member,
            _ => self.types.split_by_truth(member).1,
        });
        let members: Members = members.collect();
        self.types.union(members)
    }
}
