//! Scalar types as sets of values.

use super::{IntSet, Type, TypeId, Types, Units};
use crate::limits::MAX_NARROWED_VALUES;

impl<T: Copy + Ord> Units<T> {
    pub fn one(unit: T) -> Self {
        Self::Only([unit].into())
    }

    pub fn contains(&self, unit: T) -> bool {
        match self {
            Self::All => true,
            Self::Only(units) => units.binary_search(&unit).is_ok(),
        }
    }

    fn is_subset(&self, other: &Self) -> bool {
        match self {
            Self::All => *other == Self::All,
            Self::Only(units) => units.iter().all(|&unit| other.contains(unit)),
        }
    }

    /// `None` if nothing is left. Too many would be left of `All` to list, so it stays as it is.
    fn retain(&self, keep: impl Fn(T) -> bool) -> Option<Self> {
        let Self::Only(units) = self else { return Some(Self::All) };
        let kept: Box<[T]> = units.iter().copied().filter(|&unit| keep(unit)).collect();
        (!kept.is_empty()).then_some(Self::Only(kept))
    }

    fn intersection(&self, other: &Self) -> Option<Self> {
        let (few, many) = match (self, other) {
            (Self::Only(own), Self::Only(others)) if others.len() < own.len() => (other, self),
            (Self::Only(_), _) => (self, other),
            (Self::All, _) => (other, self),
        };
        few.retain(|unit| many.contains(unit))
    }

    fn difference(&self, other: &Self) -> Option<Self> {
        if *other == Self::All { None } else { self.retain(|unit| !other.contains(unit)) }
    }
}

impl Type {
    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Null | Self::Bool(_) | Self::Int(_) | Self::Float(_) | Self::Str(_) | Self::Atom(_))
    }

    pub(super) fn is_scalar_subset(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Bool(a), Self::Bool(b)) => b.is_none() || a == b,
            (Self::Int(a), Self::Int(b)) => a.is_subset(b),
            (Self::Float(a), Self::Float(b)) => a.is_subset(b),
            (Self::Str(a), Self::Str(b)) | (Self::Atom(a), Self::Atom(b)) => a.is_subset(b),
            _ => false,
        }
    }

    /// The values that two scalar types share, if any.
    pub(super) fn scalar_intersection(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (Self::Null, Self::Null) => Some(Self::Null),
            (Self::Bool(a), Self::Bool(b)) => (a.is_none() || b.is_none() || a == b).then(|| Self::Bool(a.or(*b))),
            (Self::Int(a), Self::Int(b)) => Some(a.intersection(b)).filter(|set| !set.is_empty()).map(Self::Int),
            (Self::Float(a), Self::Float(b)) => a.intersection(b).map(Self::Float),
            (Self::Str(a), Self::Str(b)) => a.intersection(b).map(Self::Str),
            (Self::Atom(a), Self::Atom(b)) => a.intersection(b).map(Self::Atom),
            _ => None,
        }
    }

    fn scalar_difference(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (Self::Null, Self::Null) | (Self::Bool(_), Self::Bool(None)) => None,
            (Self::Bool(a), Self::Bool(Some(b))) => (*a != Some(*b)).then_some(Self::Bool(Some(!b))),
            (Self::Int(a), Self::Int(b)) => Some(a.difference(b)).filter(|set| !set.is_empty()).map(Self::Int),
            (Self::Float(a), Self::Float(b)) => a.difference(b).map(Self::Float),
            (Self::Str(a), Self::Str(b)) => a.difference(b).map(Self::Str),
            (Self::Atom(a), Self::Atom(b)) => a.difference(b).map(Self::Atom),
            _ => Some(self.clone()),
        }
    }
}

impl Types {
    /// Whether all its members are scalars.
    pub fn is_scalar(&self, ty: TypeId) -> bool {
        self.members(ty).iter().all(|&member| self.get(member).is_scalar())
    }

    /// How many ranges, floats, strings and atoms it lists.
    pub fn listed_count(&self, ty: TypeId) -> usize {
        match self.get(ty) {
            Type::Int(set) => set.intervals().len(),
            Type::Float(Units::Only(units)) => units.len(),
            Type::Str(Units::Only(units)) | Type::Atom(Units::Only(units)) => units.len(),
            Type::Union(members) => members.iter().map(|&member| self.listed_count(member)).sum(),
            _ => 0,
        }
    }

    /// As [`Types::is_long`], for the members of a union.
    pub fn has_many_members(&self, ty: TypeId) -> bool {
        !self.narrows_exactly && matches!(self.get(ty), Type::Union(members) if members.len() > MAX_NARROWED_VALUES)
    }

    /// Whether it lists so many values that narrowing must not make a new type from it for each test.
    pub fn is_long(&self, ty: TypeId) -> bool {
        !self.narrows_exactly && self.listed_count(ty) > MAX_NARROWED_VALUES
    }

    /// Whether any union has so many members that it may have been narrowed loosely.
    pub fn any_has_many_members(&self) -> bool {
        self.interned.keys().any(|ty| self.has_many_members(ty))
    }

    /// Whether a scalar type surely has more values than this. It does not look at them all.
    pub fn has_more_values_than(&self, ty: TypeId, count: usize) -> bool {
        let intervals = self.int_part(ty).map_or(&[][..], IntSet::intervals);
        let is_wide = |&(low, high): &(i64, i64)| high.abs_diff(low) >= count as u64;
        self.listed_count(ty) > count || intervals.first().into_iter().chain(intervals.last()).any(is_wide)
    }

    /// The values of the scalar type `member` that are also in `other`.
    pub fn scalar_within(&mut self, member: TypeId, other: TypeId) -> TypeId {
        if self.has_member(other, TypeId::OBJECT) || self.has_member(other, member) {
            return member;
        }
        let shared = self.members(other).into_iter().find_map(|b| self.get(member).scalar_intersection(self.get(b)));
        shared.map_or(TypeId::NEVER, |shared| self.intern(shared))
    }

    /// `ty` less the scalar values of `removed`, as far as a type can say so.
    pub fn without_scalars(&mut self, ty: TypeId, removed: TypeId) -> TypeId {
        let removed = self.members(removed);
        self.map_members(ty, |types, member| {
            if !types.get(member).is_scalar() {
                return member;
            }
            if removed.iter().all(|&other| types.scalar_kind(other) != types.scalar_kind(member)) {
                return member;
            }
            let whole = types.get(member).clone();
            let left = removed.iter().try_fold(whole, |left, &other| left.scalar_difference(types.get(other)));
            left.map_or(TypeId::NEVER, |left| types.intern(left))
        })
    }

    /// The whole kind of a scalar type: `int` for a range, `str` for `"a"`. Any other type is its own kind.
    pub fn scalar_kind(&self, member: TypeId) -> TypeId {
        match self.get(member) {
            Type::Bool(_) => TypeId::BOOL,
            Type::Int(_) => TypeId::INT,
            Type::Float(_) => TypeId::FLOAT,
            Type::Str(_) => TypeId::STR,
            Type::Atom(_) => TypeId::SYM,
            _ => member,
        }
    }
}
