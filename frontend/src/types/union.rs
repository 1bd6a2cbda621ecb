//! Puts unions in normal form.

use super::{IntSet, Members, Type, TypeId, Types, Units};

/// [`Types::join`] compares members pairwise, so it leaves larger unions as they are.
const MAX_ABSORBING_MEMBERS: usize = 16;

impl Types {
    /// Scalars of one kind merge. Tuples, records, collections and functions never absorb one another.
    pub fn union(&mut self, parts: impl IntoIterator<Item = TypeId>) -> TypeId {
        let mut parts = parts.into_iter().filter(|&part| part != TypeId::NEVER);
        let Some(first) = parts.next() else { return TypeId::NEVER };
        let Some(second) = parts.find(|&part| part != first) else { return first };
        let Some(third) = parts.next() else {
            return self.unions.get([first, second]).unwrap_or_else(|| {
                let union = self.normalise(&[first, second]);
                self.unions.keep([first, second], union)
            });
        };
        self.normalise(&[first, second, third].into_iter().chain(parts).collect::<Members>())
    }

    fn normalise(&mut self, parts: &[TypeId]) -> TypeId {
        let mut members = Members::new();
        for &part in parts {
            match self.get(part) {
                Type::Union(inner) => members.extend_from_slice(inner),
                _ => members.push(part),
            }
        }
        if members.contains(&TypeId::ERROR) {
            return TypeId::ERROR;
        }
        if members.contains(&TypeId::OBJECT) {
            let voidish = members.iter().any(|&member| self.has_member(self.bound(member), TypeId::VOID));
            let mut holes: Members = members.into_iter().filter(|&member| self.is_hole(member)).collect();
            // A hole may yet turn out to include `void`.
            holes.extend(voidish.then_some(TypeId::VOID).into_iter().chain([TypeId::OBJECT]));
            return self.union_of_members(holes);
        }
        members.sort_unstable_by_key(|&member| (self.scalar_kind(member), member));
        members.dedup();
        let (mut merged, mut rest) = (Members::new(), &members[..]);
        while let Some(&first) = rest.first() {
            let alike = rest.iter().take_while(|&&member| self.scalar_kind(member) == self.scalar_kind(first)).count();
            merged.push(self.merge_scalars(&rest[..alike]));
            rest = &rest[alike..];
        }
        self.union_of_members(merged)
    }

    /// The type of a choice between values: their union, less the members that another holds without dropping anything.
    pub fn join(&mut self, parts: impl IntoIterator<Item = TypeId>) -> TypeId {
        let union = self.union(parts);
        let mut members = self.members(union);
        if !(2..=MAX_ABSORBING_MEMBERS).contains(&members.len()) {
            return union;
        }
        for member in members.clone() {
            // A collection or function keeps its own type, which `is` can see.
            if matches!(self.get(member), Type::Tuple(_) | Type::Record(_))
                && members.iter().any(|&other| other != member && self.is_lossless(member, other))
            {
                members.retain(|other| *other != member);
            }
        }
        self.union_of_members(members)
    }

    pub fn without_void(&mut self, ty: TypeId) -> TypeId {
        self.without_member(ty, TypeId::VOID)
    }

    pub fn without_member(&mut self, ty: TypeId, member: TypeId) -> TypeId {
        if self.has_member(ty, member) { self.retain_members(ty, |_, other| other != member) } else { ty }
    }

    pub fn retain_members(&mut self, ty: TypeId, mut keep: impl FnMut(&mut Self, TypeId) -> bool) -> TypeId {
        let mut kept = self.members(ty);
        let count = kept.len();
        kept.retain(|member| keep(self, *member));
        if kept.len() == count { ty } else { self.union_of_members(kept) }
    }

    /// The union of what each member becomes.
    pub fn map_members(&mut self, ty: TypeId, mut map: impl FnMut(&mut Self, TypeId) -> TypeId) -> TypeId {
        let (mut members, mut changed) = (self.members(ty), false);
        for member in &mut members {
            let mapped = map(self, *member);
            changed |= std::mem::replace(member, mapped) != mapped;
        }
        if changed { self.union(members) } else { ty }
    }

    /// `ty` with each type parameter among its members replaced by its bound, until none is left.
    #[inline]
    pub fn erase_parameters(&mut self, ty: TypeId) -> TypeId {
        if self.is_generic(ty) { self.replace_by_bounds(ty) } else { ty }
    }

    fn replace_by_bounds(&mut self, ty: TypeId) -> TypeId {
        self.map_members(ty, |types, member| match types.get(member) {
            Type::Parameter(parameter) => types.erase_parameters(parameter.bound),
            _ => member,
        })
    }

    /// `ty` with each type parameter among its members replaced by its bound, which may be another.
    pub fn erase_once(&mut self, ty: TypeId) -> TypeId {
        if !self.is_generic(ty) {
            return ty;
        }
        self.map_members(ty, |types, member| match types.get(member) {
            Type::Parameter(parameter) => parameter.bound,
            _ => member,
        })
    }

    /// The last of a chain of bounds.
    fn bound(&self, ty: TypeId) -> TypeId {
        match self.get(ty) {
            Type::Parameter(parameter) => self.bound(parameter.bound),
            _ => ty,
        }
    }

    fn union_of_members(&mut self, mut members: Members) -> TypeId {
        members.sort_unstable();
        members.dedup();
        match members[..] {
            [] => TypeId::NEVER,
            [only] => only,
            _ => self.intern(Type::Union(members[..].into())),
        }
    }

    /// Takes distinct members of one kind in the order of their ids, so that the whole kind comes first if it is there.
    fn merge_scalars(&mut self, alike: &[TypeId]) -> TypeId {
        let kind = self.scalar_kind(alike[0]);
        if alike.len() == 1 || alike[0] == kind {
            return alike[0];
        }
        let (mut ints, mut floats, mut names) = (Vec::new(), Vec::new(), Vec::new());
        for &member in alike {
            match self.get(member) {
                Type::Int(set) => ints.extend_from_slice(set.intervals()),
                Type::Float(Units::Only(units)) => floats.extend_from_slice(units),
                Type::Str(Units::Only(units)) | Type::Atom(Units::Only(units)) => names.extend_from_slice(units),
                _ => {}
            }
        }
        self.intern(match kind {
            TypeId::INT => Type::Int(IntSet::from_intervals(ints)),
            TypeId::FLOAT => Type::Float(choice(floats)),
            TypeId::STR => Type::Str(choice(names)),
            TypeId::SYM => Type::Atom(choice(names)),
            _ => Type::Bool(None),
        })
    }
}

fn choice<T: Ord>(mut units: Vec<T>) -> Units<T> {
    units.sort();
    units.dedup();
    Units::Only(units.into())
}
