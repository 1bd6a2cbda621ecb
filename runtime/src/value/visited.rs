//! Keeps a walk from going round a cycle, or through shared parts an exponential number of times.
//!
//! Remembering every container would take many times the memory of the value. So one is remembered only each time that
//! the walk has taken on [`ENTRIES_PER_RECORD`] more entries. Each record is of a new container, which bounds the work by
//! that constant for each distinct container, plus its own entries.

use std::hash::Hash;

use counterpoint_frontend::types::TypeId;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Value;
use crate::Outcome;
use crate::heap::TryInsert;

const ENTRIES_PER_RECORD: usize = 64;
/// From this depth on every collection and object is remembered, since each further time round a cycle would deepen the stack.
const DEEP: usize = 32;

/// Equal for two containers only if they are certain to have the same contents: an address, and how it is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Fingerprint(u64, usize);

/// Groups of `N` containers that are walked side by side. None may be freed while this is in use.
#[derive(Default)]
pub struct Visited<const N: usize> {
    groups: FxHashSet<[Fingerprint; N]>,
    /// A number, too small to be an address, for each type of view and the types that it converts through.
    view_kinds: FxHashMap<(TypeId, SmallVec<[TypeId; 2]>), usize>,
    unrecorded_entries: usize,
}

impl<const N: usize> Visited<N> {
    /// Whether to walk these containers, which have about `count` entries and lie inside `depth` others. If not, they
    /// are being walked or have been.
    #[inline]
    pub fn enter(&mut self, containers: [Value; N], count: usize, depth: usize) -> Outcome<bool> {
        let is_due = self.unrecorded_entries + count >= ENTRIES_PER_RECORD
            || depth >= DEEP && containers.iter().any(|container| container.identity().is_some());
        let is_new = if containers.iter().any(|&container| is_leaf(container)) || !is_due && self.groups.is_empty() {
            true
        } else {
            let group = containers.map(|container| self.fingerprint(container));
            if is_due {
                let is_new = self.groups.try_add(group)?;
                self.unrecorded_entries *= usize::from(!is_new);
                return Ok(is_new);
            }
            !self.groups.contains(&group)
        };
        self.unrecorded_entries += if is_new { count + 1 } else { 0 };
        Ok(is_new)
    }

    fn fingerprint(&mut self, container: Value) -> Fingerprint {
        match container {
            // Without slots, the type alone says what the contents are.
            Value::Aggregate(aggregate) if aggregate.location.descriptor.offsets.is_empty() => {
                Fingerprint(0, aggregate.fields.as_ptr() as usize)
            }
            Value::Aggregate(aggregate) => Fingerprint(aggregate.location.base, aggregate.fields.as_ptr() as usize),
            Value::Collection(view) if view.view().is_some() => {
                let next = self.view_kinds.len();
                Fingerprint(view.identity(), *self.view_kinds.entry((view.parts.ty, view.origins())).or_insert(next))
            }
            Value::Collection(collection) => {
                Fingerprint(collection.identity(), std::ptr::from_ref(collection.parts) as usize)
            }
            Value::Object(object) => Fingerprint(object.address(), std::ptr::from_ref(object.class) as usize),
            _ => Fingerprint(0, 0),
        }
    }
}

/// A small tuple or record of numbers and the like is quicker to walk than to look up.
#[inline]
fn is_leaf(container: Value) -> bool {
    let Value::Aggregate(aggregate) = container else { return false };
    let shape = aggregate.location.descriptor.shape;
    !shape.scanned && shape.stride > 0 && aggregate.fields.len() < ENTRIES_PER_RECORD
}
