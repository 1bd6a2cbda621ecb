//! The type that a pattern's annotations give the value that it takes apart.
//!
//! ```text
//! (x: int, y: int ?= 0)     % `[int, ?: int]`
//! ($name: str)              % `[name: str]`
//! ```

use crate::check::context::Context;
use crate::hir::ExprId;
use crate::syntax::ast::{self, Binding, Pattern, PatternKind, TypeKind};
use crate::types::{CollectionKind, Entry, Step, Type, TypeId};

pub(super) fn entries_of<'a>(pattern: &Pattern<'a>) -> &'a [Binding<'a>] {
    match pattern.kind {
        PatternKind::Tuple(entries) | PatternKind::Record(entries) => entries,
        _ => &[],
    }
}

pub(super) fn step_of(entry: &Binding, position: usize) -> Step {
    entry.key.map_or(Step::Index(position as i64), |key| Step::Key(key.name))
}

impl Context<'_> {
    /// The type that a binding's annotations give it, outside the pattern or on all its parts.
    pub fn written_type(&mut self, binding: &Binding) -> Option<TypeId> {
        self.completed_type(binding, None)
    }

    /// As [`Context::written_type`], taking what is not written from `given`.
    fn completed_type(&mut self, binding: &Binding, given: Option<TypeId>) -> Option<TypeId> {
        let Some(written) = binding.ty else { return self.pattern_type(&binding.pattern, given) };
        let ty = self.annotation(written);
        let ty = self.regrouped(&binding.pattern, written, ty);
        Some(if binding.optional { self.types.union([ty, TypeId::NULL]) } else { ty })
    }

    fn pattern_type(&mut self, pattern: &Pattern, given: Option<TypeId>) -> Option<TypeId> {
        let entries = match pattern.kind {
            PatternKind::Tuple(entries) | PatternKind::Record(entries) => entries,
            PatternKind::Error => return Some(TypeId::ERROR),
            PatternKind::Target(place) => return given.map(|given| self.target_type_or(place, given)),
            PatternKind::Name { .. } | PatternKind::Discard => return given,
        };
        let mut checked = Vec::with_capacity(entries.len());
        for (position, entry) in entries.iter().enumerate() {
            let given = given.and_then(|given| match (self.types.get(given), entry.key) {
                (Type::Tuple(items), None) => items.get(position).map(|item| item.ty),
                (_, Some(key)) => self.types.record_entry(self.names, given, key.name).map(|entry| entry.ty),
                // It may be in parentheses.
                _ => (position == 0).then_some(given),
            });
            checked.push(Entry { ty: self.completed_type(entry, given)?, optional: entry.is_optional() });
        }
        if matches!(pattern.kind, PatternKind::Tuple(_)) {
            return Some(self.types.intern(Type::Tuple(checked.into())));
        }
        // A pattern may name a key twice, but a type may not.
        let mut keyed: Vec<_> =
            entries.iter().zip(checked).filter_map(|(e, entry)| Some((e.key?.name, entry))).collect();
        keyed.sort_by_key(|&(key, _)| key);
        keyed.dedup_by_key(|&mut (key, _)| key);
        Some(self.types.record(keyed, self.names))
    }

    /// Builds a literal in the shape of a pattern whose types are not all written, if it does not have that shape.
    pub fn coerce_to_pattern(&mut self, pattern: &Pattern, value: ExprId) -> ExprId {
        let can_change = self.coercions.is_flexible(value) || self.coercions.is_parenthesised(value);
        if entries_of(pattern).is_empty() || !can_change {
            return value;
        }
        let natural = self.ty(value);
        let shape = self.pattern_type(pattern, Some(natural)).filter(|&shape| !self.types.is_subtype(natural, shape));
        shape.and_then(|shape| self.try_coerce_dropping(value, shape)).unwrap_or(value)
    }

    /// Reads `(T)` opposite a tuple pattern as a tuple of one item, where it would not do as a group.
    fn regrouped(&mut self, pattern: &Pattern, written: &ast::Type, ty: TypeId) -> TypeId {
        let entries = entries_of(pattern);
        match written.kind {
            _ if entries.is_empty() => ty,
            TypeKind::Group(inner) if matches!(pattern.kind, PatternKind::Tuple(_)) => {
                let grouped = self.regrouped(pattern, inner, ty);
                let needs_several = entries.get(1).is_some_and(|second| !second.is_optional());
                if self.has_tuples_for(pattern, grouped) || needs_several && self.is_list(grouped) {
                    grouped
                } else {
                    self.types.tuple([grouped])
                }
            }
            TypeKind::Tuple(written) | TypeKind::Record(written) => {
                let mut regrouped = self.types.get(ty).clone();
                for (position, (entry, key)) in entries.iter().map(|e| (e, e.key.map(|key| key.name))).enumerate() {
                    let (field, written) = match &mut regrouped {
                        Type::Tuple(items) if key.is_none() => (items.get_mut(position), written.get(position)),
                        Type::Record(fields) => (
                            fields.iter_mut().find(|field| Some(field.0) == key).map(|field| &mut field.1),
                            written.iter().find(|written| written.key.map(|key| key.name) == key),
                        ),
                        _ => return ty,
                    };
                    if let Some((field, written)) = field.zip(written) {
                        field.ty = self.regrouped(&entry.pattern, &written.ty, field.ty);
                    }
                }
                self.types.intern(regrouped)
            }
            _ => ty,
        }
    }

    /// Whether `ty` has a tuple wherever the first items of a pattern need one.
    fn has_tuples_for(&mut self, pattern: &Pattern, ty: TypeId) -> bool {
        let PatternKind::Tuple(entries) = pattern.kind else { return true };
        let ty = self.types.erase_parameters(ty);
        self.types.members(ty).into_iter().all(|member| match self.types.get(member) {
            Type::Tuple(items) => entries
                .first()
                .zip(items.first().copied())
                .is_none_or(|(e, item)| self.has_tuples_for(&e.pattern, item.ty)),
            _ => member == TypeId::ERROR,
        })
    }

    pub(super) fn is_list(&self, ty: TypeId) -> bool {
        matches!(self.types.get(ty), Type::Collection(list) if list.kind == CollectionKind::List)
    }

    /// Whether some part of a binding would take a list or an object apart, if it were given a `ty`. The types on the
    /// parts of that pattern then make no tuple or record type, and each applies to its own entry.
    pub fn takes_reference(&mut self, binding: &Binding, ty: TypeId) -> bool {
        let entries = entries_of(&binding.pattern);
        if binding.ty.is_some() || entries.is_empty() {
            return false;
        }
        let ty = self.types.erase_parameters(ty);
        self.types.members(ty).into_iter().any(|member| {
            self.is_list(member)
                || self.types.has_class(member)
                || entries.iter().enumerate().any(|(position, entry)| {
                    let found = self.types.look_up(self.names, member, step_of(entry, position), None);
                    found.is_some_and(|found| self.takes_reference(entry, found.ty))
                })
        })
    }
}
