//! Computes layouts, on demand.

use std::sync::Arc;

use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::{Entry, Type, TypeId, Units};
use rustc_hash::FxHashSet;

use super::{Aggregate, Field, Form, Image, Layout, MAX_FLAT_SLOTS, MAX_UPDATED_SLOTS, Schema, Slot, Unit};
use crate::interval::Interval;
use crate::ssa::{Shape, Storage};

impl Slot {
    pub(super) fn new(storage: Storage, range: Interval) -> Self {
        Self { storage, range, offset: 0 }
    }

    pub(super) fn ranged(range: Interval) -> Self {
        Self::new(Storage::for_range(range), range)
    }
}

impl Schema {
    pub fn layout(&mut self, ty: TypeId) -> Arc<Layout> {
        if let Some(layout) = self.layouts.get(&ty) {
            return layout.clone();
        }
        // Every literal has a unit type of its own, so they all share one layout.
        if ty != TypeId::NULL && self.unit(ty).is_some() {
            return self.layout(TypeId::NULL);
        }
        let layout = Arc::new(self.compute_layout(ty));
        self.layouts.insert(ty, layout.clone());
        layout
    }

    /// The layout of a variable, item, key or value declared with this type; none of those ever holds void.
    pub fn element_layout(&mut self, ty: TypeId) -> Arc<Layout> {
        let present = self.types.without_void(ty);
        self.layout(present)
    }

    /// The entries of a tuple or record type; any other type has none.
    pub fn aggregate(&mut self, ty: TypeId) -> Arc<Aggregate> {
        if let Some(aggregate) = self.aggregates.get(&ty) {
            return aggregate.clone();
        }
        let aggregate = Arc::new(self.side_by_side(self.entries(ty)));
        self.aggregates.insert(ty, aggregate.clone());
        aggregate
    }

    pub(super) fn side_by_side(&mut self, entries: Vec<(Option<Name>, Entry)>) -> Aggregate {
        let mut slots = Vec::new();
        let mut fields = Vec::new();
        for (name, entry) in entries {
            let present = self.types.without_void(entry.ty);
            let stored = if entry.optional { self.types.union([present, TypeId::VOID]) } else { present };
            let start = slots.len();
            slots.extend_from_slice(&self.layout(stored).image.slots);
            fields.push(Field { name, ty: present, stored, slots: start..slots.len() });
        }
        Aggregate::new(fields.into(), self.image(slots))
    }

    /// The value of a type that has no slots and no parts.
    pub fn unit(&self, ty: TypeId) -> Option<Unit> {
        Some(match self.types.get(ty) {
            Type::Never | Type::Parameter(_) | Type::Error => Unit::Never,
            Type::Void => Unit::Void,
            Type::Null => Unit::Null,
            &Type::Bool(Some(value)) => Unit::Bool(value),
            Type::Int(set) => Unit::Int(set.single()?),
            Type::Float(Units::Only(bits)) if bits.len() == 1 => Unit::Float(bits[0]),
            Type::Str(Units::Only(names)) if names.len() == 1 => Unit::Str(names[0]),
            Type::Atom(Units::Only(names)) if names.len() == 1 => Unit::Atom(names[0]),
            _ => return None,
        })
    }

    /// The type that `Object` records for a value of this member: a scalar's whole kind, or else the member itself.
    pub fn dynamic_type(&self, member: TypeId) -> TypeId {
        self.types.scalar_kind(member)
    }

    /// Lays slots out in memory, widest first so that none needs padding.
    pub fn image(&mut self, mut slots: Vec<Slot>) -> Image {
        let mut size = 0u32;
        for width in [8, 4, 2, 1] {
            for slot in slots.iter_mut().filter(|slot| slot.storage.size() == width) {
                slot.offset = size;
                size += width;
            }
        }
        let scanned = slots.iter().any(|slot| slot.storage == Storage::Ref);
        let widest = slots.iter().map(|slot| slot.storage.size()).max().unwrap_or(1);
        // Only the collector needs full alignment, and only of pointers.
        let stride = size.next_multiple_of(if scanned { 8 } else { widest.min(4) });
        let fresh = Shape { id: self.shapes.len() as u32, stride, scanned };
        let shape = *self.shapes.entry(slots.iter().map(|slot| slot.storage).collect()).or_insert(fresh);
        Image { slots: slots.into(), shape }
    }

    fn compute_layout(&mut self, ty: TypeId) -> Layout {
        let pointer = Slot::new(Storage::Ref, Interval::OBJECT);
        let scalar = |slot, plain| (Form::Scalar, vec![slot], plain);
        let (form, slots, plain) = match self.types.get(ty) {
            Type::Never | Type::Parameter(_) | Type::Error | Type::Void | Type::Null => (Form::Unit, Vec::new(), true),
            Type::Bool(_) => scalar(Slot::ranged(Interval::BOOL), true),
            Type::Int(set) => scalar(Slot::ranged(Interval::new(set.min(), set.max())), true),
            // NaN has many bit patterns.
            Type::Float(_) => scalar(Slot::new(Storage::F64, Interval::FULL), false),
            Type::Atom(atoms) => scalar(Slot::ranged(atom_range(atoms)), true),
            Type::Str(_) | Type::Collection(_) | Type::Function(_) => scalar(pointer, false),
            Type::Class(_) => scalar(pointer, true),
            Type::Tuple(_) | Type::Record(_) => {
                let flat = (!self.contains_itself(ty)).then(|| self.aggregate(ty));
                match flat.filter(|aggregate| aggregate.image.slots.len() <= self.most_flat_slots(ty)) {
                    Some(aggregate) => {
                        let plain = aggregate.fields.iter().all(|field| self.layout(field.stored).plain);
                        (Form::Flat, aggregate.image.slots.to_vec(), plain)
                    }
                    None => (Form::Boxed, vec![pointer], false),
                }
            }
            Type::Union(members) if !members.contains(&TypeId::OBJECT) => {
                let members = members.clone();
                let plain = members.iter().all(|&member| self.layout(member).plain) && !self.may_share_values(&members);
                let (union, slots) = self.overlay(&members);
                (Form::Union(union), slots, plain)
            }
            Type::Object | Type::Union(_) => {
                let slots = vec![Slot::ranged(Storage::U32.range()), Slot::new(Storage::Ref, Interval::FULL)];
                (Form::Dynamic, slots, false)
            }
        };
        Layout { form, image: self.image(slots), plain }
    }

    /// Keeps a wide record flat, unless it has been laid out already, so that changing one of its entries is one store.
    /// That goes for all records with its keys, so that converting between them stays cheap.
    pub fn note_updated(&mut self, record: TypeId) {
        self.updated.extend(self.keys(record));
    }

    fn most_flat_slots(&self, ty: TypeId) -> usize {
        let is_updated = !self.updated.is_empty() && self.keys(ty).is_some_and(|keys| self.updated.contains(&keys));
        if is_updated { MAX_UPDATED_SLOTS } else { MAX_FLAT_SLOTS }
    }

    /// The keys of a record type.
    pub fn keys(&self, ty: TypeId) -> Option<Box<[Name]>> {
        let Type::Record(entries) = self.types.get(ty) else { return None };
        Some(entries.iter().map(|&(key, _)| key).collect())
    }

    fn entries(&self, ty: TypeId) -> Vec<(Option<Name>, Entry)> {
        match self.types.get(ty) {
            Type::Tuple(items) => items.iter().map(|&entry| (None, entry)).collect(),
            Type::Record(entries) => entries.iter().map(|&(name, entry)| (Some(name), held(entry))).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether laying this tuple or record out flat would never end. All such types on a cycle are boxed, so that the
    /// answer does not depend on which is asked about first.
    fn contains_itself(&mut self, ty: TypeId) -> bool {
        let mut seen = FxHashSet::default();
        self.search(ty, ty, &mut seen) == Search::Found
    }

    fn search(&mut self, from: TypeId, goal: TypeId, seen: &mut FxHashSet<TypeId>) -> Search {
        if self.types.get(from).is_scalar() || self.acyclic.contains(&from) {
            return Search::Acyclic;
        }
        if !seen.insert(from) {
            return if from == goal { Search::Found } else { Search::OtherCycle };
        }
        let parts: Vec<TypeId> = match self.types.get(from) {
            Type::Union(members) => members.to_vec(),
            _ => self.entries(from).into_iter().map(|(_, entry)| entry.ty).collect(),
        };
        let mut outcome = Search::Acyclic;
        for part in parts {
            match self.search(part, goal, seen) {
                Search::Found => return Search::Found,
                Search::OtherCycle => outcome = Search::OtherCycle,
                Search::Acyclic => {}
            }
        }
        if outcome == Search::Acyclic {
            self.acyclic.insert(from);
        }
        outcome
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Search {
    Acyclic,
    OtherCycle,
    Found,
}

/// No entry holds void. But `attempt` gives `null` for it, even when only a type argument says that its `value` is `void`.
fn held(entry: Entry) -> Entry {
    if entry == Entry::required(TypeId::VOID) { Entry::required(TypeId::NULL) } else { entry }
}

fn atom_range(atoms: &Units<Name>) -> Interval {
    // The upper half is left spare, for unions.
    let all = Interval::new(0, i32::MAX.into());
    match atoms {
        Units::All => all,
        Units::Only(names) => {
            names.iter().map(|name| Interval::single(name.index() as i64)).reduce(Interval::hull).unwrap_or(all)
        }
    }
}
