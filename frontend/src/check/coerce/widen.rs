//! Literal widening: the wider type that a value gets when it starts off something that will hold other values too.
//!
//! ```text
//! let a = 1;        % `1`
//! let var b = 1;    % `int`
//! let var c = [a];  % `[int]`
//! ```

use super::state::Coercer;
use crate::hir::{Callee, ExprId, ExprKind, Key, Part};
use crate::types::{Entry, Members, Step, Type, TypeId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Widening {
    /// Literals alone: for type arguments.
    Literals,
    /// Also what is computed or inferred, but no declared range.
    Undeclared,
    /// Every range as well: for a `var`.
    Everything,
}

impl Coercer<'_> {
    /// The widened type that holds each of some values.
    pub fn common_type(&mut self, values: &[ExprId], widening: Widening) -> TypeId {
        let widened: Members = values.iter().map(|&value| self.widen(value, widening)).collect();
        self.types.join(widened)
    }

    /// A supertype of the type of `value`.
    pub fn widen(&mut self, value: ExprId, widening: Widening) -> TypeId {
        let ty = self.ty(value);
        if ty != TypeId::NEVER && ty <= TypeId::ANYTHING {
            return ty;
        }
        let is_flexible = self.state.is_flexible(value);
        let wide = match *self.kind(value) {
            ExprKind::Literal => return self.types.scalar_kind(ty),
            ExprKind::Build(_) if matches!(self.types.get(ty), Type::Tuple(_) | Type::Record(_)) => {
                self.widen_entries(value, widening)
            }
            ExprKind::Function(function, _) if is_flexible => {
                let results = self.result_values(function);
                let widening = if widening == Widening::Literals { Widening::Undeclared } else { widening };
                let result = self.common_type(&results, widening);
                self.with_result(function, result)
            }
            ExprKind::Block { .. } | ExprKind::If { .. } => self.common_type(&self.program.tails(value), widening),
            ExprKind::Chain(_, ref links) if links.iter().any(|link| link.op.is_logical()) => {
                let early = self.early_results(value);
                let early = self.widen_type(early, widening, true);
                let last = self.common_type(&self.program.tails(value), widening);
                self.types.join([early, last])
            }
            ExprKind::Narrow(inner) if self.state.marks[value].refined || ty == TypeId::NEVER => {
                self.widen(inner, widening)
            }
            ExprKind::Narrow(inner) => {
                // The members that narrowing kept, each as wide as it was.
                let before = self.widen(inner, widening);
                let kept = self.types.map_members(ty, |types, member| {
                    let kind = types.scalar_kind(member);
                    types.members(before).into_iter().find(|&m| types.scalar_kind(m) == kind).unwrap_or(member)
                });
                self.widen_type(kept, widening, false)
            }
            ExprKind::Variable(_) | ExprKind::Access { .. } | ExprKind::Call(Callee::Value(_), _)
                if widening != Widening::Literals =>
            {
                let inferred = self.inferred_type(value);
                self.widen_type(inferred.unwrap_or(ty), widening, false)
            }
            ExprKind::Chain(..)
            | ExprKind::Unary(..)
            | ExprKind::Primitive(..)
            | ExprKind::Call(Callee::Builtin(..), _) => self.widen_type(ty, widening, true),
            _ => self.widen_type(ty, widening, false),
        };
        if self.types.converts(ty, wide) { wide } else { self.widen_type(ty, widening, false) }
    }

    /// The widened type of a variable without an annotation, or of an entry or a call of one.
    fn inferred_type(&mut self, value: ExprId) -> Option<TypeId> {
        match *self.kind(value) {
            ExprKind::Variable(variable) => self.declarations.variables[variable].wide,
            ExprKind::Narrow(inner) => self.inferred_type(inner),
            ExprKind::Call(Callee::Value(callee), _) => {
                let callee = self.inferred_type(callee)?;
                if let Type::Function(signature) = self.types.get(callee) { Some(signature.result) } else { None }
            }
            ExprKind::Access { base, key, .. } => {
                let base = self.inferred_type(base)?;
                let entries = self.types.members(base).into_iter().filter_map(|member| match key {
                    Key::Index(index) => self.types.look_up(self.names, member, Step::Index(index), None),
                    Key::Name(name) => self.types.look_up(self.names, member, Step::Key(name), None),
                    Key::Computed(key) => self.types.look_up_computed(self.names, member, self.ty(key), None),
                });
                let entries: Members = entries.map(|lookup| lookup.ty).collect();
                let entries = self.types.union(entries);
                let rest =
                    self.types.retain_members(self.ty(value), |types, member| !types.is_subtype(member, entries));
                Some(self.types.union([entries, rest]))
            }
            _ => None,
        }
    }

    /// Widens the numbers and booleans among the members of a type.
    fn widen_type(&mut self, ty: TypeId, widening: Widening, is_computed: bool) -> TypeId {
        if widening == Widening::Literals || widening == Widening::Undeclared && !is_computed {
            return ty;
        }
        self.types.map_members(ty, |types, member| match types.get(member) {
            Type::Int(_) => TypeId::INT,
            Type::Bool(_) => TypeId::BOOL,
            Type::Float(_) if is_computed => TypeId::FLOAT,
            _ => member,
        })
    }

    fn widen_entries(&mut self, literal: ExprId, widening: Widening) -> TypeId {
        let parts = self.parts(literal);
        let mut sources = self.literal_entries(&parts);
        let splices = parts.iter().filter_map(|part| match *part {
            Part::Splice(value) => self.inferred_type(value).filter(|_| widening != Widening::Literals),
            _ => None,
        });
        // What is spliced from a variable without an annotation is as much a literal as the rest.
        let inferred: Members = splices.collect();
        for source in &mut sources {
            let ty = source.entry.ty;
            source.entry.ty = match source.part {
                Some((_, value)) => self.widen(value, widening),
                None => (inferred.iter().flat_map(|&wide| self.types.get(wide).parts()))
                    .find(|&entry| entry == self.types.scalar_kind(ty))
                    .unwrap_or(ty),
            };
        }
        if matches!(self.types.get(self.ty(literal)), Type::Record(_)) {
            return self.record_of(&sources);
        }
        let items: Box<[Entry]> = sources.iter().map(|source| source.entry).collect();
        self.types.intern(Type::Tuple(items))
    }
}
