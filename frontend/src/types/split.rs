//! Divides a type by a test: into the values that pass it, and those that fail it.

use super::{IntSet, Members, Type, TypeId, Types, Units};
use crate::arithmetic::{float_to_int, int_to_float};
use crate::recent::Recent;

/// Beyond this, several ints may equal one float.
const MAX_EXACT_INT: u64 = (1 << 53) - 1;

/// The values that pass a test, and those that fail it.
pub type Split = (TypeId, TypeId);

/// Each comparison operator is one of these, or its negation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    Identical,
    Less,
    Greater,
}

impl Comparison {
    /// The comparison that gives the same outcome on swapped operands.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::Greater => Self::Less,
            Self::Equal | Self::Identical => self,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct SplitCache {
    by_values: Recent<(TypeId, TypeId), Split>,
    by_comparison: Recent<(TypeId, Comparison, TypeId), Option<Split>>,
    restrictions: Recent<(TypeId, TypeId, bool), TypeId>,
}

impl Types {
    /// Divides `ty` into its truthy and its falsy values.
    pub fn split_by_truth(&mut self, ty: TypeId) -> Split {
        if ty == TypeId::BOOL {
            return (TypeId::TRUE, TypeId::FALSE);
        }
        let falsy = self.union([TypeId::NULL, TypeId::FALSE]);
        let (falsy, truthy) = self.split_by_values(ty, falsy);
        (truthy, falsy)
    }

    /// Divides the left operand of `||` or `&&` into the values that are the result, and those for which the right runs.
    pub fn split_by_short_circuit(&mut self, left: TypeId, is_or: bool) -> Split {
        let (truthy, falsy) = self.split_by_truth(left);
        if is_or { (truthy, falsy) } else { (falsy, truthy) }
    }

    /// Divides `ty` by whether a value is one of some scalars.
    pub fn split_by_values(&mut self, ty: TypeId, scalars: TypeId) -> Split {
        let ty = self.without_void(ty);
        self.splits.by_values.get((ty, scalars)).unwrap_or_else(|| {
            let split = (self.among(ty, scalars), self.without_values(ty, scalars));
            self.splits.by_values.keep((ty, scalars), split)
        })
    }

    /// The values of `ty` that are among some scalars.
    pub fn among(&mut self, ty: TypeId, scalars: TypeId) -> TypeId {
        let erased = self.erase_parameters(ty);
        self.map_members(erased, |types, member| match types.get(member) {
            Type::Error => member,
            Type::Object => scalars,
            scalar if scalar.is_scalar() => types.scalar_within(member, scalars),
            _ => TypeId::NEVER,
        })
    }

    /// As [`Types::without_scalars`]; a type parameter gives way to what is left of its bound, if that is less.
    pub fn without_values(&mut self, ty: TypeId, removed: TypeId) -> TypeId {
        self.map_members(ty, |types, member| {
            let bound = types.erase_parameters(member);
            let left = types.without_scalars(bound, removed);
            if left == bound { member } else { left }
        })
    }

    /// Divides `ty` by the outcome of comparing its values with one of type `other`, where that says anything.
    pub fn split_by_comparison(&mut self, ty: TypeId, comparison: Comparison, other: TypeId) -> Option<Split> {
        self.splits.by_comparison.get((ty, comparison, other)).unwrap_or_else(|| {
            let split = match comparison {
                Comparison::Equal | Comparison::Identical => {
                    self.matching_values(ty, comparison, other).map(|scalars| self.split_by_values(ty, scalars))
                }
                Comparison::Less | Comparison::Greater => self.split_by_order(ty, comparison, other),
            };
            self.splits.by_comparison.keep((ty, comparison, other), split)
        })
    }

    /// The scalars for which a value of `ty` is `==` or `===` to the one value of `unit`, if they can be listed.
    pub fn matching_values(&mut self, ty: TypeId, comparison: Comparison, unit: TypeId) -> Option<TypeId> {
        let number = match (comparison, self.get(unit)) {
            _ if !self.is_unit(unit) => return None,
            (Comparison::Less | Comparison::Greater, _) => return None,
            (Comparison::Equal, Type::Int(set)) if !matches!(self.get(ty), Type::Int(_)) => int_to_float(set.min()),
            (Comparison::Equal, Type::Float(Units::Only(bits))) => f64::from_bits(bits[0]),
            (Comparison::Equal | Comparison::Identical, _) => return Some(unit),
        };
        if number.abs() > MAX_EXACT_INT as f64 {
            return None;
        }
        let mut equals = Members::from_slice(&[self.float(number)]);
        equals.extend((number.fract() == 0.0).then(|| self.ints(IntSet::only(float_to_int(number)))));
        equals.extend((number == 0.0).then(|| self.float(-number)));
        Some(self.union(equals))
    }

    /// Only integers are divided. Among them `>=` is the negation of `<`, which NaN would spoil for floats.
    fn split_by_order(&mut self, ty: TypeId, comparison: Comparison, other: TypeId) -> Option<Split> {
        let Type::Int(bounds) = self.get(other) else { return None };
        let (cannot_pass, cannot_fail) = if comparison == Comparison::Less {
            let below = IntSet::range(i64::MIN, bounds.min()).difference(&IntSet::only(bounds.min()));
            (IntSet::range(bounds.max(), i64::MAX), below)
        } else {
            let above = IntSet::range(bounds.max(), i64::MAX).difference(&IntSet::only(bounds.max()));
            (IntSet::range(i64::MIN, bounds.min()), above)
        };
        let [yes, no] = [cannot_pass, cannot_fail].map(|impossible| {
            let impossible = self.ints(impossible);
            self.without_values(ty, impossible)
        });
        Some((yes, no))
    }

    /// Divides `ty` by `is <test>`.
    pub fn split_by_type_test(&mut self, ty: TypeId, test: TypeId) -> Split {
        let passing = self.passing(ty, test);
        if self.is_erroneous(ty) || self.is_erroneous(test) {
            return (passing, TypeId::ERROR);
        }
        let failing = self.retain_members(ty, |types, member| !types.is_subtype(member, test));
        (passing, self.without_values(failing, test))
    }

    /// What a value of `ty` may be if it passes `is <test>`.
    fn passing(&mut self, ty: TypeId, test: TypeId) -> TypeId {
        let test = self.without_void(test);
        self.map_members(ty, |types, member| match types.get(member).clone() {
            _ if test == TypeId::ERROR => test,
            _ if types.is_subtype(member, test) => member,
            Type::Object | Type::Parameter(_) => types.map_members(test, |types, tested| {
                let bound = types.erase_parameters(member);
                match () {
                    () if types.get(tested).is_scalar() => types.scalar_within(tested, bound),
                    () if types.overlaps(member, tested) => tested,
                    () => TypeId::NEVER,
                }
            }),
            scalar if scalar.is_scalar() => {
                let test = types.erase_parameters(test);
                types.scalar_within(member, test)
            }
            _ if types.overlaps(member, test) => member,
            _ => TypeId::NEVER,
        })
    }

    /// The part of `ty` that is left once its value is known to be of type `known`. If that `is_converted`, its members
    /// are not those of `ty`, but what an `Object` or a type parameter converts to.
    pub fn restrict(&mut self, ty: TypeId, known: TypeId, is_converted: bool) -> TypeId {
        if let Some(possible) = self.splits.restrictions.get((ty, known, is_converted)) {
            return possible;
        }
        // One member of a large union is found without a look at the others.
        if !is_converted && self.get(known).is_compound() && self.has_member(ty, known) {
            return known;
        }
        let possible = self.map_members(ty, |types, member| match types.get(member) {
            _ if types.has_member(known, member) => member,
            Type::Void => TypeId::NEVER,
            Type::Error => member,
            Type::Object => types.without_void(known),
            Type::Parameter(_) if is_converted => types.without_void(known),
            _ if is_converted && !types.get(member).is_scalar() || types.has_member(known, TypeId::OBJECT) => {
                if types.overlaps(member, known) { member } else { TypeId::NEVER }
            }
            scalar if scalar.is_scalar() => {
                let possible = if is_converted { types.erase_parameters(known) } else { known };
                types.scalar_within(member, possible)
            }
            _ => TypeId::NEVER,
        });
        self.splits.restrictions.keep((ty, known, is_converted), possible)
    }
}
