//! Operations on values whose type is only known when the program runs.
//!
//! A [`Descriptor`] says how a type's slots lie relative to a base address. With that address it is a
//! [`ValueLocation`], and reading a location gives a [`Value`]. No operation here recurses, and each remembers enough
//! of what it has seen that depth, sharing and cycles cost no more than size does.

mod case;
mod compare;
mod constant;
mod convert;
mod descriptor;
mod difference;
mod entries;
mod flat;
mod object;
mod registry;
mod render;
mod store;
mod table;
#[cfg(test)]
mod table_tests;
mod text;
mod text_diff;
mod type_test;
mod verify;
mod view;
mod visited;
mod wrap;

use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::TypeId;
use counterpoint_ir::abi;
use counterpoint_ir::layout::{MAX_FLAT_SLOTS, Unit};
use cranelift_entity::EntityRef;
pub(crate) use descriptor::{Descriptor, Field, Kind, Parts};
pub(crate) use entries::{Entries, Key, Style};
pub(crate) use flat::items_as;
pub(crate) use object::{Class, Object};
pub(crate) use registry::Registry;
pub use render::write_float;
pub(crate) use render::{Printer, Sink};
use smallvec::SmallVec;
pub use store::Store;
pub(crate) use view::{Collection, View};
pub(crate) use wrap::wrap;

use crate::Outcome;
use crate::heap::Heap;
pub(crate) use crate::object::SlotOffset;
use crate::object::{Closure, Text};

/// An operation keeps a memo only from this many steps on, since most values are small.
const STEPS_WITHOUT_MEMO: usize = 64;

#[derive(Clone, Copy)]
pub(crate) enum Value {
    Void,
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(Text),
    Atom(Name),
    Aggregate(Aggregate),
    Collection(Collection),
    Function(Closure, TypeId),
    Object(Object),
    /// Bits that no value of the type has. They are those of a wider type with the same representation.
    Invalid,
}

/// A tuple or record.
#[derive(Clone, Copy)]
pub(crate) struct Aggregate {
    location: ValueLocation,
    fields: &'static [Field],
}

/// Where a value of some type is, or is to be put.
#[derive(Clone, Copy)]
pub(crate) struct ValueLocation {
    pub descriptor: &'static Descriptor,
    base: u64,
}

/// Tells apart the locations that an operation has seen.
type LocationKey = (u64, *const Descriptor);

impl Value {
    /// The commonest values, which need no descriptor.
    ///
    /// # Safety
    /// The payload must be one of that type.
    #[inline(always)]
    pub unsafe fn plain(ty: u64, payload: u64) -> Option<Self> {
        match TypeId::new(ty as usize) {
            TypeId::INT => Some(Self::Int(payload as i64)),
            // SAFETY: as the caller promises.
            TypeId::STR => Some(Self::Text(unsafe { Text::at(payload) })),
            _ => None,
        }
    }

    /// The address of a collection or object, which may turn up inside itself.
    pub fn identity(self) -> Option<u64> {
        match self {
            Self::Collection(collection) => Some(collection.identity()),
            Self::Object(object) => Some(object.address()),
            _ => None,
        }
    }

    /// How many entries a container has, counting those that are absent.
    fn breadth(self) -> usize {
        match self {
            Self::Aggregate(aggregate) => aggregate.fields.len(),
            Self::Collection(collection) => collection.count(),
            Self::Object(object) => object.fields().fields.len(),
            _ => 0,
        }
    }
}

impl ValueLocation {
    /// # Safety
    /// The base must be alive, and suit the descriptor. It may be read only if it holds a value, and written only if it
    /// is in the heap and holds zeros.
    #[inline]
    pub unsafe fn at(descriptor: &'static Descriptor, base: u64) -> Self {
        Self { descriptor, base }
    }

    /// Room for a value, in a new object of zeros.
    #[inline]
    pub fn allocate(heap: &mut Heap, descriptor: &'static Descriptor) -> Outcome<Self> {
        let base = heap.allocate_zeroed(descriptor.shape.stride as usize, descriptor.shape.scanned)?;
        Ok(Self { descriptor, base })
    }

    pub fn base(self) -> u64 {
        self.base
    }

    fn key(self) -> LocationKey {
        (self.base, self.descriptor)
    }

    /// A field or a case, by a descriptor that this location's own leads to.
    #[inline]
    pub fn part(self, descriptor: &'static Descriptor) -> Self {
        Self { descriptor, base: self.base }
    }

    #[inline]
    pub fn load(self, offset: SlotOffset) -> u64 {
        // SAFETY: offsets come from the location's descriptor.
        unsafe { offset.load(self.base) }
    }

    #[inline]
    pub fn store(self, heap: &Heap, offset: SlotOffset, bits: u64) {
        // SAFETY: as for `load`.
        unsafe { offset.store(heap, self.base, bits) }
    }

    pub fn slots(self) -> SmallVec<[u64; MAX_FLAT_SLOTS + 1]> {
        self.descriptor.offsets.iter().map(|&offset| self.load(offset)).collect()
    }

    #[inline]
    pub fn store_slots(self, heap: &Heap, slots: impl IntoIterator<Item = u64>) {
        self.descriptor.offsets.iter().zip(slots).for_each(|(&offset, bits)| self.store(heap, offset, bits));
    }

    /// Makes the location ready to be written again.
    pub fn clear(self, heap: &Heap) {
        self.store_slots(heap, std::iter::repeat(0));
    }

    /// The payload of a value that is in its memory layout at the start of an object.
    pub fn payload(self) -> u64 {
        match *self.descriptor.offsets {
            [] => 0,
            [only] => self.load(only),
            _ => self.base,
        }
    }
}

impl Store<'_> {
    /// The value that the runtime is given as a type and a payload.
    ///
    /// # Safety
    /// The payload must be one of that type.
    #[inline]
    pub(crate) unsafe fn value(&mut self, ty: u64, payload: u64) -> Value {
        // SAFETY: as the caller promises.
        unsafe { Value::plain(ty, payload) }.unwrap_or_else(|| {
            let location =
                ValueLocation { descriptor: self.payload_descriptor(TypeId::new(ty as usize)), base: payload };
            self.read(location)
        })
    }

    /// Goes through unions and `Object` to the member that a value is of.
    #[inline]
    fn resolve(&mut self, mut location: ValueLocation) -> Option<(ValueLocation, &'static Kind)> {
        loop {
            location = match self.kind(location.descriptor) {
                Kind::Union(union) => location.part(union.select(location.load(union.selector) as i64)?),
                &Kind::Dynamic { ty, payload } => {
                    let descriptor = self.payload_descriptor(TypeId::new(location.load(ty) as usize));
                    ValueLocation { descriptor, base: location.load(payload) }
                }
                &Kind::Boxed(offset, contents) => {
                    ValueLocation { descriptor: contents, base: address(location.load(offset))? }
                }
                kind => return Some((location, kind)),
            }
        }
    }

    pub(crate) fn read(&mut self, location: ValueLocation) -> Value {
        self.try_read(location).unwrap_or(Value::Invalid)
    }

    #[inline]
    fn try_read(&mut self, location: ValueLocation) -> Option<Value> {
        let (location, kind) = self.resolve(location)?;
        let pointer = |offset| address(location.load(offset));
        Some(match *kind {
            Kind::Unit(Unit::Void) => Value::Void,
            Kind::Unit(Unit::Null) => Value::Null,
            Kind::Unit(Unit::Bool(truth)) => Value::Bool(truth),
            Kind::Unit(Unit::Int(number)) => Value::Int(number),
            Kind::Unit(Unit::Float(bits)) => Value::Float(f64::from_bits(bits)),
            Kind::Unit(Unit::Str(name)) => Value::Text(self.statics.text(name, &self.schema.names)),
            Kind::Unit(Unit::Atom(name)) => Value::Atom(name),
            Kind::Bool(offset) => Value::Bool(Some(location.load(offset)).filter(|&bits| bits <= 1)? == 1),
            Kind::Int(offset) => Value::Int(location.load(offset) as i64),
            Kind::Float(offset) => Value::Float(f64::from_bits(location.load(offset))),
            Kind::Atom(offset) => {
                let index = Some(location.load(offset) as usize).filter(|&index| index < self.schema.names.len())?;
                Value::Atom(Name::from_index(index))
            }
            // SAFETY: the location holds a value of its type.
            Kind::Text(offset) => Value::Text(unsafe { Text::at(pointer(offset)?) }),
            // SAFETY: as above.
            Kind::Function(offset) => Value::Function(unsafe { Closure::at(pointer(offset)?) }, location.descriptor.ty),
            Kind::Collection(offset, ref parts) => {
                // SAFETY: as above.
                Value::Collection(unsafe { Collection::at(pointer(offset)?, parts) })
            }
            // SAFETY: as above.
            Kind::Object(offset, ref class) => Value::Object(unsafe { Object::at(pointer(offset)?, class) }),
            Kind::Flat(ref fields) => Value::Aggregate(Aggregate { location, fields }),
            Kind::Unit(Unit::Never) | Kind::Union(_) | Kind::Dynamic { .. } | Kind::Boxed(..) => return None,
        })
    }

    /// The entry that answers to a field of another type, or void.
    #[inline]
    fn counterpart(&mut self, aggregate: Aggregate, position: usize, name: Option<Name>) -> Value {
        let same_place = aggregate.fields.get(position).filter(|field| field.name == name);
        let found = same_place.or_else(|| aggregate.fields.iter().find(|field| name.is_some() && field.name == name));
        found.map_or(Value::Void, |field| self.read(aggregate.location.part(field.descriptor)))
    }
}

#[inline]
fn address(word: u64) -> Option<u64> {
    (word >= abi::FIRST_ADDRESS as u64).then_some(word)
}
