//! How the values of each type are represented.
//!
//! A value is a short list of *slots*. In a register a slot is a word or a float; in memory it has the narrowest machine
//! type that its range allows. Tuples and records are the slots of their entries side by side, unless recursion or size
//! puts them behind a pointer. A union overlays its members and tells them apart by a tag, or by spare values of a slot.
//! An optional entry is laid out as its type or `void`. Slots that the current member does not use are zero, so equal
//! values of a plain type have equal bits.
//!
//! Types given to this module have no type parameters and no errors.

mod build;
mod describe;
mod object;
mod relation;
mod union;

use std::sync::Arc;

use counterpoint_frontend::name::{Name, Names};
use counterpoint_frontend::types::{TypeId, Types};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::interval::Interval;
use crate::ssa::{Shape, Storage};

/// A tuple or record with more slots than this is boxed. A union may have one more, for its tag.
pub const MAX_FLAT_SLOTS: usize = 12;
/// The same for a record that is [updated in place](Schema::note_updated), which passing costs less than boxing would.
pub const MAX_UPDATED_SLOTS: usize = 64;
const _: () = assert!(3 + MAX_UPDATED_SLOTS < crate::ssa::builtin::MAX_ARGUMENTS);
const MAX_SEARCHED_FIELDS: usize = 32;

/// Names, types and their layouts: all that is needed to make sense of a value.
#[derive(Clone, Default)]
pub struct Schema {
    pub names: Names,
    pub types: Types,
    layouts: FxHashMap<TypeId, Arc<Layout>>,
    aggregates: FxHashMap<TypeId, Arc<Aggregate>>,
    objects: object::Objects,
    shapes: FxHashMap<Box<[Storage]>, Shape>,
    /// Types from which no cycle of tuples, records and unions can be reached.
    acyclic: FxHashSet<TypeId>,
    /// The keys of records that are updated in place.
    updated: FxHashSet<Box<[Name]>>,
    same: FxHashMap<(TypeId, TypeId), bool>,
    candidates: FxHashMap<(TypeId, TypeId), Arc<[TypeId]>>,
}

#[derive(Debug)]
pub struct Layout {
    pub form: Form,
    pub image: Image,
    /// `===` on this type is equality of all slots, bit for bit. `==` may not be: a slot may point to an object.
    pub plain: bool,
}

/// Slots as they lie in memory.
#[derive(Clone, Debug)]
pub struct Image {
    pub slots: Box<[Slot]>,
    /// Its stride is the size.
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub storage: Storage,
    pub range: Interval,
    pub offset: u32,
}

#[derive(Debug)]
pub enum Form {
    /// No slots: the type has the one value that [`Schema::unit`] gives, or none.
    Unit,
    /// One slot: a `bool`, an `int`, a `float`, an atom (the index of its name), or the address of a string, collection,
    /// closure or object.
    Scalar,
    /// `Object` and `anything`: the index of a `TypeId` and a payload, as [`crate::builtin`] describes. That type is not
    /// a union, and for a scalar it is the whole kind: `TypeId::INT`, never a range.
    Dynamic,
    /// The slots of [`Schema::aggregate`].
    Flat,
    /// One slot: the address of the image of [`Schema::aggregate`].
    Boxed,
    Union(Union),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Never,
    Void,
    Null,
    Bool(bool),
    Int(i64),
    Float(u64),
    Str(Name),
    Atom(Name),
}

/// The entries of a tuple or record type, or the fields of a class.
#[derive(Debug)]
pub struct Aggregate {
    /// In the type's order.
    pub fields: Box<[Field]>,
    /// The position of each name, if there are too many to search.
    positions: Option<Box<FxHashMap<Name, usize>>>,
    pub image: Image,
}

#[derive(Clone, Debug)]
pub struct Field {
    /// `None` in a tuple.
    pub name: Option<Name>,
    /// The type of its value when present; never includes `void`.
    pub ty: TypeId,
    /// The type that it is laid out as: `ty`, or `ty | void` if it is optional.
    pub stored: TypeId,
    pub slots: std::ops::Range<usize>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Union {
    /// The slot that tells the cases apart.
    pub selector: usize,
    /// One for each member, in the type's order. Their marks are consecutive and rising.
    pub cases: Box<[Case]>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Case {
    pub ty: TypeId,
    /// What the selector holds in this case. At most one case has none: the selector is then one of its own slots, and
    /// holds no other case's mark.
    pub mark: Option<i64>,
    /// For each slot of the member, the union's slot that holds its bits. That may be a word where the member has a float.
    pub slots: Box<[usize]>,
}

impl Field {
    pub fn optional(&self) -> bool {
        self.ty != self.stored
    }
}

impl Aggregate {
    fn new(fields: Box<[Field]>, image: Image) -> Self {
        let named = fields.iter().enumerate().filter_map(|(position, field)| Some((field.name?, position)));
        let positions = (fields.len() > MAX_SEARCHED_FIELDS).then(|| Box::new(named.collect()));
        Self { fields, positions, image }
    }

    pub fn field(&self, name: Name) -> Option<&Field> {
        match &self.positions {
            Some(positions) => positions.get(&name).map(|&position| &self.fields[position]),
            None => self.fields.iter().find(|field| field.name == Some(name)),
        }
    }

    /// The field that answers to one of another type: by name in a record, by position in a tuple.
    pub fn counterpart(&self, position: usize, other: &Field) -> Option<&Field> {
        match other.name {
            Some(name) => self.field(name),
            None => self.fields.get(position).filter(|field| field.name.is_none()),
        }
    }
}

impl Union {
    pub fn case(&self, member: TypeId) -> Option<&Case> {
        self.cases.binary_search_by_key(&member, |case| case.ty).ok().map(|position| &self.cases[position])
    }
}
