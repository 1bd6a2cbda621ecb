//! What converting between two types involves. Lowering and the library both ask here, so that they agree.

use std::cmp::Reverse;
use std::sync::Arc;

use counterpoint_frontend::types::{FunctionType, ParameterType, Type, TypeId};

use super::{Form, Schema};

impl Schema {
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
        if let Some(known) = self.candidates.get(&(member, target)) {
            return known.clone();
        }
        let mut found: Vec<TypeId> = Vec::new();
        if self.types.is_subtype(member, target) {
            found.extend(self.types.choose_member(member, target));
        } else {
            found.extend(self.types.members(target).into_iter().filter(|&other| self.types.overlaps(member, other)));
            found.sort_by_cached_key(|&candidate| {
                let (kept, foreign) = self.shared_entries(member, candidate, 4);
                (Reverse(kept), foreign)
            });
        }
        let found: Arc<[TypeId]> = found.into();
        self.candidates.insert((member, target), found.clone());
        found
    }

    /// How many entries of `to`, down to some depth, `from` has, and how many it has not.
    fn shared_entries(&mut self, from: TypeId, to: TypeId, depth: u32) -> (usize, usize) {
        let (source, target) = (self.aggregate(from), self.aggregate(to));
        let (mut kept, mut foreign) = (0, 0);
        for (position, field) in target.fields.iter().enumerate() {
            let Some(counterpart) = source.counterpart(position, field) else {
                foreign += 1;
                continue;
            };
            kept += 1;
            if depth > 0 {
                let (inner_kept, inner_foreign) = self.shared_entries(counterpart.ty, field.ty, depth - 1);
                kept += inner_kept;
                foreign += inner_foreign;
            }
        }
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
                    self.same_held(from.key, to.key, assumed) && self.same_held(from.value, to.value, assumed)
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

    fn same_held(&mut self, from: TypeId, to: TypeId, assumed: &mut Vec<(TypeId, TypeId)>) -> bool {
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
