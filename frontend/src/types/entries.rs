//! Which entries a type has, and what a key finds in it.

use super::{CollectionKind, Entry, IntSet, MAX_COUNT, Members, Type, TypeId, Types, Units, required_count};
use crate::name::{Name, Names};

/// A larger record is searched by halves.
const MAX_SCANNED_ENTRIES: usize = 64;

/// The key that gives the number of entries.
pub const COUNT: &str = "count";

/// A key that is known before the program runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    Index(i64),
    Key(Name),
}

/// What a key finds.
#[derive(Clone, Copy)]
pub struct Lookup {
    pub ty: TypeId,
    pub presence: Presence,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Certain,
    /// An optional entry, whose type says that it may be void.
    Optional,
    /// It may be missing, but the type does not say so: an element of a collection, or one of several entries.
    Unchecked,
}

impl Lookup {
    fn certain(ty: TypeId) -> Self {
        Self { ty, presence: Presence::Certain }
    }

    fn unchecked(ty: TypeId) -> Self {
        Self { ty, presence: Presence::Unchecked }
    }

    /// The type that `.` gives.
    pub fn plain_access_type(self, types: &mut Types) -> TypeId {
        if self.presence == Presence::Optional { types.union([self.ty, TypeId::VOID]) } else { self.ty }
    }
}

impl Types {
    /// The type of the count of a string or collection.
    pub fn any_count(&mut self) -> TypeId {
        self.ints(IntSet::range(0, MAX_COUNT))
    }

    /// What `step` finds in `member`, which is not a union. `counts` are those that a tuple is known to have. Private
    /// fields are found too.
    pub fn look_up(&mut self, names: &Names, member: TypeId, step: Step, counts: Option<&IntSet>) -> Option<Lookup> {
        let is_count = matches!(step, Step::Key(key) if names.text(key) == COUNT);
        match (self.get(member), step) {
            (Type::Error, _) => Some(Lookup::certain(member)),
            (Type::Tuple(_), Step::Index(index)) => {
                let lookup = self.look_up_items(member, &IntSet::only(index), counts)?;
                let optional = lookup.presence != Presence::Certain;
                Some(if optional { Lookup { presence: Presence::Optional, ..lookup } } else { lookup })
            }
            (_, Step::Key(key)) if let Some(entry) = self.record_entry(names, member, key) => Some(Lookup {
                ty: entry.ty,
                presence: if entry.optional { Presence::Optional } else { Presence::Certain },
            }),
            (Type::Class(_), Step::Key(key)) => self.class_field(member, key).map(|field| Lookup {
                ty: field.entry.ty,
                presence: if field.entry.optional { Presence::Optional } else { Presence::Certain },
            }),
            (Type::Tuple(_), _) if is_count => {
                let counts = self.tuple_counts(member, counts);
                Some(Lookup::certain(self.ints(counts)))
            }
            (Type::Record(entries), _) if is_count => {
                let required = entries.iter().filter(|(_, entry)| !entry.optional).count();
                Some(Lookup::certain(self.ints(IntSet::range(required as i64, entries.len() as i64))))
            }
            (Type::Str(_) | Type::Collection(_), _) if is_count => Some(Lookup::certain(self.any_count())),
            (Type::Str(_), Step::Index(_)) => Some(Lookup::unchecked(self.ints(IntSet::range(0, 255)))),
            (Type::Collection(collection), _) => match (collection.kind, step) {
                (CollectionKind::List, Step::Index(_)) | (CollectionKind::Dict, Step::Key(_)) => {
                    Some(Lookup::unchecked(collection.value))
                }
                _ => None,
            },
            _ => None,
        }
    }

    pub fn record_entry(&self, names: &Names, record: TypeId, key: Name) -> Option<Entry> {
        let Type::Record(entries) = self.get(record) else { return None };
        let position = if entries.len() <= MAX_SCANNED_ENTRIES {
            entries.iter().position(|&(name, _)| name == key)
        } else {
            entries.binary_search_by_key(&names.text(key), |&(name, _)| names.text(name)).ok()
        };
        position.map(|position| entries[position].1)
    }

    /// The type that a computed key of `member` must have, if it takes one.
    pub fn key_type(&self, member: TypeId) -> Option<TypeId> {
        match self.get(member) {
            Type::Tuple(_) | Type::Str(_) => Some(TypeId::INT),
            Type::Record(_) => Some(TypeId::SYM),
            Type::Collection(collection) => Some(collection.key),
            _ => None,
        }
    }

    /// What a computed key of a type that suits `member` finds; `None` if it is sure to find nothing.
    pub fn look_up_computed(
        &mut self,
        names: &Names,
        member: TypeId,
        key: TypeId,
        counts: Option<&IntSet>,
    ) -> Option<Lookup> {
        match (self.get(member), self.get(key)) {
            (Type::Collection(collection), _) if collection.kind == CollectionKind::Set => {
                Some(Lookup::certain(TypeId::BOOL))
            }
            (Type::Collection(collection), _) => Some(Lookup::unchecked(collection.value)),
            (Type::Str(_), _) => self.look_up(names, member, Step::Index(0), None),
            (Type::Record(entries), Type::Atom(atoms)) => {
                let reached: Vec<_> =
                    entries.iter().filter(|(key, _)| atoms.contains(*key)).map(|entry| entry.1).collect();
                let is_certain = matches!(atoms, Units::Only(atoms) if atoms.len() == reached.len())
                    && reached.iter().all(|entry| !entry.optional);
                let presence = match () {
                    () if is_certain => Presence::Certain,
                    () if self.is_unit(key) => Presence::Optional,
                    () => Presence::Unchecked,
                };
                (!reached.is_empty()).then(|| Lookup { ty: self.union(reached.iter().map(|e| e.ty)), presence })
            }
            (_, Type::Int(indices)) => match indices.single() {
                Some(index) => self.look_up(names, member, Step::Index(index), counts),
                None => self.look_up_items(member, &indices.clone(), counts),
            },
            _ => Some(Lookup::certain(key)),
        }
    }

    /// The counts that a tuple may have, of those that are `known` to be possible.
    pub fn tuple_counts(&self, tuple: TypeId, known: Option<&IntSet>) -> IntSet {
        let Type::Tuple(items) = self.get(tuple) else { return IntSet::default() };
        let declared = IntSet::range(required_count(items) as i64, items.len() as i64);
        known.map(|known| known.intersection(&declared)).filter(|counts| !counts.is_empty()).unwrap_or(declared)
    }

    fn look_up_items(&mut self, tuple: TypeId, indices: &IntSet, counts: Option<&IntSet>) -> Option<Lookup> {
        let Type::Tuple(items) = self.get(tuple) else { return None };
        let (counts, length) = (self.tuple_counts(tuple, counts), items.len() as i64);
        let (least, most) = (counts.min(), counts.max());
        let backward = indices.intersection(&IntSet::range(-length, -1));
        let backward = backward.intervals().iter().map(|&(low, high)| (least + low, (most + high).max(0)));
        let positions = IntSet::from_intervals(backward.chain(indices.intervals().iter().copied()));
        let positions = positions.intersection(&IntSet::range(0, length - 1));
        let reached: Members = positions.values().map(|position| items[position as usize].ty).collect();
        let is_certain = -least <= indices.min() && indices.max() < least;
        let presence = if is_certain { Presence::Certain } else { Presence::Unchecked };
        (!reached.is_empty()).then(|| Lookup { ty: self.union(reached), presence })
    }

    /// The step that a computed key of this type is sure to be.
    pub fn step_of(&self, names: &Names, key: TypeId) -> Option<Step> {
        match self.get(key) {
            Type::Int(set) => set.single().map(Step::Index),
            Type::Atom(Units::Only(atoms)) if atoms.len() == 1 && names.text(atoms[0]) != COUNT => {
                Some(Step::Key(atoms[0]))
            }
            _ => None,
        }
    }
}
