//! `is`: whether a value lies in a type, and in which member of it.

use std::sync::Arc;

use counterpoint_frontend::types::{Type, TypeId, Units};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Aggregate, LocationKey, Object, STEPS_WITHOUT_MEMO, Store, Value};
use crate::Outcome;
use crate::heap::{TryInsert, TryPush};

/// The answers found in the course of one operation, during which no tested object is freed.
#[derive(Default)]
pub struct TestMemo {
    answers: FxHashMap<(LocationKey, TypeId), bool>,
    steps: usize,
    /// An object passes as `mut` even if it is read-only. What passes may then only be compared.
    ignores_mut: bool,
}

impl TestMemo {
    pub(super) fn ignoring_mut() -> Self {
        Self { ignores_mut: true, ..Self::default() }
    }
}

/// A tuple or record that is being tried against each candidate in turn, field by field.
struct Trial {
    aggregate: Aggregate,
    target: TypeId,
    candidates: Arc<[TypeId]>,
    candidate: usize,
    field: usize,
    steps_before: usize,
}

type Trials = SmallVec<[Trial; 4]>;

impl Store<'_> {
    pub(crate) fn test(&mut self, value: Value, target: TypeId) -> Outcome<bool> {
        match value {
            Value::Aggregate(_) | Value::Collection(_) | Value::Function(..) | Value::Object(_) => {
                self.test_with(value, target, &mut TestMemo::default())
            }
            scalar => Ok(self.scalar_member(scalar, target).is_some()),
        }
    }

    pub(super) fn test_with(&mut self, value: Value, target: TypeId, memo: &mut TestMemo) -> Outcome<bool> {
        let mut trials = Trials::new();
        let mut holding = self.start_test(value, target, &mut trials, memo)?;
        while let Some(trial) = trials.last_mut() {
            if !holding {
                (trial.candidate, trial.field) = (trial.candidate + 1, 0);
            }
            let candidate = trial.candidates.get(trial.candidate).map(|&candidate| self.descriptor(candidate));
            let Some(field) = candidate.and_then(|candidate| self.fields(candidate).get(trial.field)) else {
                holding = candidate.is_some();
                // Only an answer that was costly is kept, and then it no longer adds to the cost of those around it.
                if memo.steps - trial.steps_before > STEPS_WITHOUT_MEMO {
                    memo.answers.try_add(((trial.aggregate.location.key(), trial.target), holding))?;
                    memo.steps = trial.steps_before + 1;
                }
                trials.pop();
                continue;
            };
            let entry = self.counterpart(trial.aggregate, trial.field, field.name);
            trial.field += 1;
            holding = match entry {
                Value::Void => field.optional(),
                entry => self.start_test(entry, field.ty, &mut trials, memo)?,
            };
        }
        Ok(holding)
    }

    /// Gives the answer, or opens a trial and gives true.
    fn start_test(&mut self, value: Value, target: TypeId, trials: &mut Trials, memo: &mut TestMemo) -> Outcome<bool> {
        Ok(match value {
            Value::Collection(collection) => self.schema.types.is_subtype(collection.parts.ty, target),
            Value::Function(_, ty) => self.schema.types.is_subtype(ty, target),
            Value::Object(object) => {
                let ty = self.tested_type(object, memo);
                self.schema.types.is_subtype(ty, target)
            }
            Value::Aggregate(aggregate) => {
                let ty = aggregate.location.descriptor.ty;
                if self.schema.types.is_subtype(ty, target) {
                    return Ok(true);
                } else if let Some(&answer) = memo.answers.get(&(aggregate.location.key(), target)) {
                    return Ok(answer);
                }
                let candidates = self.candidates(ty, target, memo);
                trials.try_push(Trial {
                    aggregate,
                    target,
                    candidates,
                    candidate: 0,
                    field: 0,
                    steps_before: memo.steps,
                })?;
                memo.steps += 1;
                true
            }
            scalar => self.scalar_member(scalar, target).is_some(),
        })
    }

    fn tested_type(&mut self, object: Object, memo: &TestMemo) -> TypeId {
        if memo.ignores_mut { self.schema.types.with_mutability(object.class.ty, true) } else { object.class.ty }
    }

    /// The members of `target` to try a value of type `own` against.
    fn candidates(&mut self, own: TypeId, target: TypeId, memo: &TestMemo) -> Arc<[TypeId]> {
        let (candidates, types) = (self.schema.candidates(own, target), &self.schema.types);
        if !memo.ignores_mut || !candidates.is_empty() {
            return candidates;
        }
        // The types may be apart only because of a `mut` inside, so the entries must tell.
        types.members(target).into_iter().filter(|&member| types.entry_pairs(own, member).is_some()).collect()
    }

    /// The member of a type that a value which passes the test goes to.
    pub(super) fn member_for(&mut self, value: Value, target: TypeId, memo: &mut TestMemo) -> Outcome<Option<TypeId>> {
        let own = match value {
            Value::Collection(collection) => collection.parts.ty,
            Value::Function(_, ty) => ty,
            Value::Object(object) => self.tested_type(object, memo),
            Value::Aggregate(aggregate) => aggregate.location.descriptor.ty,
            scalar => return Ok(self.scalar_member(scalar, target)),
        };
        let candidates = self.candidates(own, target, memo);
        let Some((&last, others)) = candidates.split_last() else { return Ok(None) };
        for &candidate in others {
            if self.test_with(value, candidate, memo)? {
                return Ok(Some(candidate));
            }
        }
        Ok(Some(last))
    }

    pub(crate) fn scalar_member(&self, value: Value, target: TypeId) -> Option<TypeId> {
        match self.schema.types.get(target) {
            Type::Union(members) => members.iter().copied().find(|&member| self.holds_scalar(member, value)),
            _ => self.holds_scalar(target, value).then_some(target),
        }
    }

    fn holds_scalar(&self, member: TypeId, value: Value) -> bool {
        match (self.schema.types.get(member), value) {
            (Type::Void, Value::Void) | (Type::Null, Value::Null) | (Type::Str(Units::All), Value::Text(_)) => true,
            (Type::Object, value) => !matches!(value, Value::Void | Value::Invalid),
            (Type::Bool(only), Value::Bool(truth)) => only.is_none_or(|only| only == truth),
            (Type::Int(set), Value::Int(number)) => set.contains(number),
            (Type::Float(units), Value::Float(number)) => units.contains(number.to_bits()),
            (Type::Atom(units), Value::Atom(name)) => units.contains(name),
            (Type::Str(units), Value::Text(text)) => {
                self.schema.names.get(text.as_str()).is_some_and(|name| units.contains(name))
            }
            _ => false,
        }
    }
}
