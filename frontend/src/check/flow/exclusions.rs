//! Values that tests have ruled out of a long type, kept as a list until the type is needed.
//!
//! After `if x == 3 then { return; }`, the type of `x` is its old one less `3`. Making that type takes as long as the
//! type is, so a chain of such tests would take quadratic time and memory. Once a type is
//! [long](crate::types::Types::is_long), each test therefore only adds a link to a list, which later tests share. The
//! list is applied when the variable is read for something other than one more such test.

use cranelift_entity::{PrimaryMap, entity_impl};

use crate::types::{TypeId, Types};

/// Applying a list copies values and ranges. The budget for that starts at this many.
const FIRST_BUDGET: usize = 1 << 20;

/// What each link adds to the budget. A program that reads the variable after every test thus stays linear: it sees
/// the exact type now and then, and otherwise the type from before the list.
const BUDGET_PER_LINK: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ExclusionId(u32);
entity_impl!(ExclusionId);

struct Exclusion {
    values: TypeId,
    earlier: Option<ExclusionId>,
    /// How many links the list that ends here has.
    length: usize,
    /// The type that the list was last applied to, and what was left of it.
    applied: Option<(TypeId, TypeId)>,
}

#[derive(Default)]
pub(super) struct Exclusions {
    links: PrimaryMap<ExclusionId, Exclusion>,
    spent: usize,
}

impl Exclusions {
    pub fn push(&mut self, values: TypeId, earlier: Option<ExclusionId>) -> ExclusionId {
        let length = earlier.map_or(0, |earlier| self.links[earlier].length) + 1;
        self.links.push(Exclusion { values, earlier, length, applied: None })
    }

    pub fn length(&self, last: ExclusionId) -> usize {
        self.links[last].length
    }

    /// `ty` less the values of the list that ends in `last`; `None` if the budget is spent.
    #[cold]
    pub fn apply(&mut self, ty: TypeId, last: ExclusionId, types: &mut Types) -> Option<TypeId> {
        if let Some((_, left)) = self.links[last].applied.filter(|&(from, _)| from == ty) {
            return Some(left);
        }
        let cost = types.listed_count(ty) + self.links[last].length;
        if self.spent + cost > FIRST_BUDGET + BUDGET_PER_LINK * self.links.len() {
            return None;
        }
        self.spent += cost;
        let list = std::iter::successors(Some(last), |&link| self.links[link].earlier);
        let removed = types.union(list.map(|link| self.links[link].values));
        let left = types.without_scalars(ty, removed);
        self.links[last].applied = Some((ty, left));
        Some(left)
    }
}
