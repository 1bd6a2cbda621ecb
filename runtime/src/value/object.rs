//! Objects, whose class is known from the type that they are reached by.

use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::TypeId;

use super::{Aggregate, Descriptor, Field, SlotOffset, Store, ValueLocation};

/// A class with its type arguments, as `C` or as `mut C`.
pub struct Class {
    pub ty: TypeId,
    pub name: Name,
    /// That of `C`, which is the same however an object is seen.
    read_only: &'static Descriptor,
    /// In the order written. Their slots are relative to the object.
    fields: Box<[Field]>,
    public_fields: Box<[Field]>,
}

/// An object, with the type that it is seen as.
#[derive(Clone, Copy)]
pub struct Object {
    address: u64,
    pub class: &'static Class,
}

impl Object {
    /// # Safety
    /// The address must be that of a live object of this class.
    pub unsafe fn at(address: u64, class: &'static Class) -> Self {
        Self { address, class }
    }

    /// What `===` compares.
    pub fn address(self) -> u64 {
        self.address
    }

    pub(super) fn has_class_of(self, other: Self) -> bool {
        self.class.read_only.ty == other.class.read_only.ty
    }

    /// What `==` compares.
    pub(super) fn fields(self) -> Aggregate {
        Aggregate { location: self.location(), fields: &self.class.fields }
    }

    /// What its text form and its JSON show.
    pub(super) fn public_fields(self) -> Aggregate {
        Aggregate { location: self.location(), fields: &self.class.public_fields }
    }

    /// It only serves as the base of the fields.
    fn location(self) -> ValueLocation {
        ValueLocation { descriptor: self.class.read_only, base: self.address }
    }
}

impl Store<'_> {
    pub(super) fn describe_class(&mut self, ty: TypeId, name: Name) -> Class {
        let layout = self.schema.object(ty);
        let (mut fields, mut public_fields) = (Vec::new(), Vec::new());
        for field in &layout.fields {
            let offsets = layout.image.slots[field.slots.clone()].iter().map(SlotOffset::from).collect();
            let described =
                Field { name: field.name, ty: field.ty, descriptor: self.describe(field.stored, offsets, false) };
            let member = field.name.and_then(|name| self.schema.types.class_member(ty, name));
            public_fields.extend(member.is_some_and(|member| member.public).then_some(described));
            fields.push(described);
        }
        let read_only = self.schema.types.with_mutability(ty, false);
        let read_only = self.descriptor(read_only);
        Class { ty, name, read_only, fields: fields.into(), public_fields: public_fields.into() }
    }
}
