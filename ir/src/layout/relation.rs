//! What converting between two types involves. Lowering and the runtime both ask here, so that they agree.

use std::cmp::Reverse;
use std::sync::Arc;

use counterpoint_frontend::types::{FunctionType, ParameterType, Type, TypeId};

use rustc_hash::FxHashMap;

use super::{Form, Schema};

/// The entries that a conversion keeps, and those that it has to leave absent.
type Shared = (usize, usize);

impl Schema {
    /// The members of a type, in an order that the rest of the program cannot change.
    pub fn ordered_members(&self, ty: TypeId) -> Vec<TypeId> {
        let mut members = self.types.members(ty).to_vec();
        self.types.sort_by_structure(&mut members, Some(&self.names));
        members
    }

    /// Whether a value of `from` is, bit for bit and in memory too, the same value of its supertype `to`. A collection
    /// then needs no view, and a function no adapter.
    pub fn same_representation(&mut self, from: TypeId, to: TypeId) -> bool {
        let mut assumed = Vec::new();
        let same = self.same_assuming(from, to, &mut assumed);
        if !same {
            // These were only true on an assumption that has failed.
            assumed.iter().for_each(|pair| _ = self.same.remove(pair));
            self.same.insert((from, to), false);
        }
        same
    }

    /// The members of `target` that a value of the non-union `member` may go to. It goes to the first that it fits, so
    /// they are ordered by how much they keep; every value fits one that `member` is a subtype of.
    pub fn candidates(&mut self, member: TypeId, target: TypeId) -> Arc<[TypeId]> {
        if self.types.is_unit(member) {
            // Every literal has a type of its own, so these answers are not worth keeping.
            let kinds = [self.types.scalar_kind(member), TypeId::OBJECT];
            let alike =
                self.types.members(target).into_iter().find(|&other| kinds.contains(&self.types.scalar_kind(other)));
            return alike
                .into_iter()
                .filter(|&other| other == TypeId::OBJECT || self.types.is_subtype(member, other))
                .collect();
        }
        if let Some(known) = self.candidates.get(&(member, target)) {
            return known.clone();
        }
        let mut found: Vec<TypeId> = Vec::new();
        if self.types.is_subtype(member, target) {
            found.extend(self.types.choose_member(member, target));
        } else {
            found.extend(self.types.members(target).into_iter().filter(|&other| self.types.overlaps(member, other)));
            self.types.sort_by_structure(&mut found, Some(&self.names));
            found.sort_by_cached_key(|&candidate| {
                let (kept, foreign) = self.shared_entries(member, candidate, &mut FxHashMap::default());
                (Reverse(kept), foreign)
            });
        }
        let found: Arc<[TypeId]> = found.into();
        self.candidates.insert((member, target), found.clone());
        found
    }

    /// How many entries of `to`, at every depth, `from` has, and how many it has not. A pair that recurs within itself
    /// counts once.
    fn shared_entries(&mut self, from: TypeId, to: TypeId, known: &mut FxHashMap<[TypeId; 2], Shared>) -> Shared {
        if let Some(&shared) = known.get(&[from, to]) {
            return shared;
        }
        known.insert([from, to], (0, 0));
        let (source, target) = (self.aggregate(from), self.aggregate(to));
        let (mut kept, mut foreign) = (0usize, 0usize);
        for (position, field) in target.fields.iter().enumerate() {
            let Some(counterpart) = source.counterpart(position, field) else {
                foreign = foreign.saturating_add(1);
                continue;
            };
            let (inner_kept, inner_foreign) = self.shared_entries(counterpart.ty, field.ty, known);
            kept = kept.saturating_add(inner_kept).saturating_add(1);
            foreign = foreign.saturating_add(inner_foreign);
        }
        known.insert([from, to], (kept, foreign));
        (kept, foreign)
    }

    fn same_assuming(&mut self, from: TypeId, to: TypeId, assumed: &mut Vec<(TypeId, TypeId)>) -> bool {
        if from == to {
            return true;
        }
        if let Some(&known) = self.same.get(&(from, to)) {
            return known;
        }
        self.same.insert((from, to), true);
        assumed.push((from, to));
        let (source, target) = (self.layout(from), self.layout(to));
        if source.image.shape != target.image.shape {
            return false;
        }
        match (&source.form, &target.form) {
            (Form::Dynamic, Form::Dynamic) => true,
            (Form::Scalar, Form::Scalar) => match (self.types.get(from).clone(), self.types.get(to).clone()) {
                (Type::Collection(from), Type::Collection(to)) => {
                    self.same_elements(from.key, to.key, assumed) && self.same_elements(from.value, to.value, assumed)
                }
                (Type::Function(from), Type::Function(to)) => self.same_calls(&from, &to, assumed),
                _ => true,
            },
            (Form::Flat, Form::Flat) | (Form::Boxed, Form::Boxed) => {
                let (source, target) = (self.aggregate(from), self.aggregate(to));
                source.fields.len() == target.fields.len()
                    && (source.fields.iter().zip(&target.fields))
                        .all(|(a, b)| a.name == b.name && self.same_assuming(a.stored, b.stored, assumed))
            }
            (Form::Union(source), Form::Union(target)) => {
                source.selector == target.selector
                    && source.cases.iter().all(|case| {
                        let chosen = self.types.choose_member(case.ty, to).and_then(|member| target.case(member));
                        chosen.is_some_and(|chosen| {
                            (chosen.mark, &chosen.slots) == (case.mark, &case.slots)
                                && self.same_assuming(case.ty, chosen.ty, assumed)
                        })
                    })
            }
            // A reference is its own nullable form, and a small range its own optional form.
            (_, Form::Union(target)) => {
                let chosen = self.types.choose_member(from, to).and_then(|member| target.case(member));
                chosen.is_some_and(|case| case.mark.is_none() && self.same_assuming(from, case.ty, assumed))
            }
            _ => false,
        }
    }

    fn same_elements(&mut self, from: TypeId, to: TypeId, assumed: &mut Vec<(TypeId, TypeId)>) -> bool {
        let (from, to) = (self.types.without_void(from), self.types.without_void(to));
        self.same_assuming(from, to, assumed)
    }

    fn same_calls(&mut self, from: &FunctionType, to: &FunctionType, assumed: &mut Vec<(TypeId, TypeId)>) -> bool {
        from.parameters.len() == to.parameters.len()
            && (from.parameters.iter().zip(&to.parameters)).all(|(&own, &given)| {
                let (given, own) = (self.passed_type(given), self.passed_type(own));
                self.same_assuming(given, own, assumed)
            })
            && self.same_assuming(from.result, to.result, assumed)
    }

    /// The type that an argument is laid out as: void stands for one that was left out.
    pub fn passed_type(&mut self, parameter: ParameterType) -> TypeId {
        match parameter.optional {
            true => self.types.union([parameter.ty, TypeId::VOID]),
            false => self.types.without_void(parameter.ty),
        }
    }
}
