//! Overlays the members of a union.

use std::sync::Arc;

use counterpoint_frontend::types::{Type, TypeId};

use super::{Case, Layout, Schema, Slot, Union};
use crate::abi;
use crate::interval::Interval;
use crate::ssa::{Class, Storage};

/// A union of more tuples and records than this is not searched for two that share a value.
const MAX_COMPARED_MEMBERS: usize = 64;

impl Schema {
    pub(super) fn overlay(&mut self, members: &[TypeId]) -> (Union, Vec<Slot>) {
        let members: Vec<_> = members.iter().map(|&member| (member, self.layout(member))).collect();
        with_spare_values(&members).unwrap_or_else(|| with_tag(&members))
    }

    /// Whether one value could be in either of two members, and so have either tag: an object in `C | mut C`, or `[2]` in
    /// `[1 | 2] | [2 | 3]`.
    pub fn may_share_values(&mut self, members: &[TypeId]) -> bool {
        let types = &mut self.types;
        let has_twin = members.iter().any(|&member| {
            let read_only = types.with_mutability(member, false);
            read_only != member && members.binary_search(&read_only).is_ok()
        });
        let is_aggregate = |&member: &TypeId| matches!(types.get(member), Type::Tuple(_) | Type::Record(_));
        let aggregates: Vec<TypeId> = members.iter().copied().filter(is_aggregate).collect();
        has_twin
            || aggregates.len() > MAX_COMPARED_MEMBERS
            || aggregates.iter().any(|&a| aggregates.iter().any(|&b| a != b && types.overlaps(a, b)))
    }
}

/// If only one member has slots, and one of those has values to spare, the other members need no room at all.
fn with_spare_values(members: &[(TypeId, Arc<Layout>)]) -> Option<(Union, Vec<Slot>)> {
    let mut carriers = members.iter().filter(|(_, layout)| !layout.image.slots.is_empty());
    let (carrier, layout) = carriers.next().filter(|_| carriers.next().is_none())?;
    let needed = members.len() as i64 - 1;
    let (selector, (first_mark, widened)) = (layout.image.slots.iter().enumerate())
        .filter_map(|(position, slot)| Some((position, spare_values(*slot, needed)?)))
        .min_by_key(|&(position, (_, widened))| widened.storage.size() - layout.image.slots[position].storage.size())?;

    let mut slots: Vec<_> = layout.image.slots.iter().map(|&slot| merge(slot, zero_like(slot))).collect();
    slots[selector] = widened;
    let mut marks = first_mark..=first_mark + (needed - 1);
    let case = |&(ty, _): &(TypeId, _)| match ty == *carrier {
        true => Case { ty, mark: None, slots: (0..slots.len()).collect() },
        false => Case { ty, mark: marks.next(), slots: Box::default() },
    };
    Some((Union { selector, cases: members.iter().map(case).collect() }, slots))
}

/// The first of `needed` consecutive words that the slot never holds, and the slot with room for them.
fn spare_values(slot: Slot, needed: i64) -> Option<(i64, Slot)> {
    let Interval { low, high } = slot.range;
    match slot.storage {
        Storage::F64 => None,
        Storage::Ref => (slot.range == Interval::OBJECT && needed <= abi::FIRST_ADDRESS)
            .then(|| (0, Slot::new(Storage::Ref, Interval::new(0, high)))),
        _ => {
            let above = high.checked_add(needed).map(|top| (high + 1, Slot::ranged(Interval::new(low, top))));
            let below = low.checked_sub(needed).map(|bottom| (bottom, Slot::ranged(Interval::new(bottom, high))));
            above.into_iter().chain(below).min_by_key(|(_, slot)| slot.storage.size())
        }
    }
}

fn with_tag(members: &[(TypeId, Arc<Layout>)]) -> (Union, Vec<Slot>) {
    let mut slots = vec![Slot::ranged(Interval::new(0, members.len() as i64 - 1))];
    let cases = (0..).zip(members).map(|(mark, (ty, layout))| Case {
        ty: *ty,
        mark: Some(mark),
        slots: place(&layout.image.slots, &mut slots),
    });
    let cases = cases.collect();
    (Union { selector: 0, cases }, slots)
}

/// Finds a slot of the union for each slot of a member, sharing with earlier members where it can, like with like first.
fn place(own: &[Slot], shared: &mut Vec<Slot>) -> Box<[usize]> {
    let preferences: [fn(Storage, Storage) -> bool; 4] = [
        |a, b| a == b,
        |a, b| a.class() == b.class() && a.size() == b.size(),
        |a, b| a.class() == b.class(),
        |_, _| true,
    ];
    let mut placed = vec![None; own.len()];
    for suits in preferences {
        for (position, slot) in own.iter().enumerate() {
            if placed[position].is_none() {
                let free = |at: &usize| !placed.contains(&Some(*at)) && suits(slot.storage, shared[*at].storage);
                placed[position] = (1..shared.len()).find(free);
            }
        }
    }
    let assign = |(&slot, found): (&Slot, Option<usize>)| {
        let at = found.unwrap_or_else(|| {
            shared.push(zero_like(slot));
            shared.len() - 1
        });
        shared[at] = merge(shared[at], slot);
        at
    };
    own.iter().zip(placed).map(assign).collect()
}

/// What a slot holds when the current member does not use it.
fn zero_like(slot: Slot) -> Slot {
    match slot.storage.class() {
        Class::Float => slot,
        _ => Slot::ranged(Interval::single(0)),
    }
}

/// A slot that can hold the bits of either.
fn merge(a: Slot, b: Slot) -> Slot {
    let range = a.range.hull(b.range);
    match (a.storage, b.storage) {
        (Storage::F64, Storage::F64) => a,
        (Storage::Ref, _) | (_, Storage::Ref) => Slot::new(Storage::Ref, range),
        _ => Slot::ranged(range),
    }
}
