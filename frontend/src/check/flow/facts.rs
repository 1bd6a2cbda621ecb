//! What may be known of one place, and how two such facts combine where paths join.

use super::exclusions::ExclusionId;
use crate::types::{TypeId, Types};

/// The values that a place may hold; with `void` among them, an entry may be absent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Fact {
    pub ty: TypeId,
    /// The members of `ty` are not the place's own, but what its `Object` or type parameter converts to.
    pub converted: bool,
    /// Values that are ruled out as well. It is always sound to ignore them.
    pub excluded: Option<ExclusionId>,
    /// A join has left it wider than the union of the two paths.
    pub widened: bool,
    /// Its path has a [writable field](super::fields). The table sets this.
    pub volatile: bool,
}

impl Fact {
    pub fn of(ty: TypeId) -> Self {
        Self { ty, converted: false, excluded: None, widened: false, volatile: false }
    }

    /// The part of `ty` that this leaves possible.
    pub fn restrict(self, ty: TypeId, types: &mut Types) -> TypeId {
        types.restrict(ty, self.ty, self.converted)
    }

    /// What holds after two paths that end in `self` and `other`. `before` held where they parted, and still does.
    ///
    /// That is the union, unless a fact is long. A long `switch` would then make a type as long as itself for each case,
    /// so the result is widened: it keeps the kinds of value that the two have, and takes the rest from `before`.
    pub fn join(self, other: Self, before: Option<Self>, types: &mut Types) -> Self {
        if self == other {
            return self;
        }
        let converted = self.converted || other.converted;
        if [self, other].iter().all(|fact| fact.excluded.is_none() && !types.is_long(fact.ty)) {
            let widened = self.widened || other.widened;
            return Self { converted, widened, ..Self::of(types.union([self.ty, other.ty])) };
        }
        let kinds = [self.ty, other.ty].map(|ty| types.map_members(ty, |types, member| types.scalar_kind(member)));
        let kinds = types.union(kinds);
        match before.filter(|before| before.converted == converted && types.is_scalar(before.ty)) {
            Some(before) if types.is_scalar(kinds) => {
                let ty =
                    types.retain_members(before.ty, |types, member| types.has_member(kinds, types.scalar_kind(member)));
                Self { ty, widened: true, ..before }
            }
            _ => Self { converted, widened: true, ..Self::of(kinds) },
        }
    }
}
