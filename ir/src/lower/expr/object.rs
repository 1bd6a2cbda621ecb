//! Objects: making them, reading and writing their fields, and telling them apart.
//!
//! ```text
//! Point.(a, b)      new [a, b], at the end of the constructor
//! p.x = v           store p.x, v
//! p === q           p == q, on the addresses
//! ```
//!
//! The fields of each class are a region of their own, so a store changes just that field, for the optimiser too. A
//! `readonly` field is written only by the allocation, and so is fixed memory.

use counterpoint_frontend::hir::{ExprId, Key, Part};
use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::TypeId;
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use crate::layout::Field;
use crate::lower::Body;
use crate::lower::value::typed::{Subject, Typed, access};
use crate::ssa::{Op, Region, Value, Values};

impl Body<'_> {
    pub fn is_class(&self, member: TypeId) -> bool {
        self.schema.types.as_class(member).is_some()
    }

    /// A new object. Every part is a field, and optional fields that no part gives are absent.
    pub fn build_object(&mut self, parts: &[Part], ty: TypeId) -> Typed {
        let object = self.schema.object(ty);
        let mut given = FxHashMap::default();
        for &part in parts {
            if let Part::Named(name, value) = part
                && let Some(field) = object.field(name)
            {
                given.insert(field.name, self.expr_as(value, field.ty));
            }
        }
        let (mut accesses, mut values) = (Vec::new(), Values::new());
        for field in &object.fields {
            let region = self.field_region(ty, field);
            accesses.extend(object.image.slots[field.slots.clone()].iter().map(|slot| access(region, slot)));
            values.extend(self.convert(given.remove(&field.name).unwrap_or(Typed::VOID), field.stored).slots);
        }
        // An object without fields still needs an address of its own.
        let new = Op::New { size: object.image.shape.stride.max(1), fields: accesses.into() };
        Typed::scalar(ty, self.b.word_op(new, &values))
    }

    /// A field as it is laid out, so void if it is absent.
    pub fn load_field(&mut self, object: &Typed, field: &Field) -> Typed {
        let (layout, region) = (self.schema.object(object.ty), self.field_region(object.ty, field));
        let slots = self.load_slots(&layout.image.slots[field.slots.clone()], region, object.slots[0]);
        Typed { ty: field.stored, slots }
    }

    /// The field that `base` and `key` name, if they name one and not an entry of a collection.
    pub fn field_named(&self, base: ExprId, key: Key) -> Option<Name> {
        let Key::Name(name) = key else { return None };
        self.schema.types.has_class(self.program.exprs[base].ty).then_some(name)
    }

    /// Writes a field, or with no value makes it absent. It has the same type in each class that the base may be of.
    pub fn store_field(&mut self, base: ExprId, name: Name, value: Option<ExprId>) {
        let base = self.operand(base);
        let field = base.members.first().and_then(|&class| self.schema.object(class).field(name).cloned());
        let value = value.zip(field).map_or(Typed::VOID, |(value, field)| self.expr_as(value, field.ty));
        self.dispatch(&base, TypeId::VOID, |this, object| {
            let layout = this.schema.object(object.ty);
            if let Some(field) = layout.field(name) {
                let (region, value) = (this.field_region(object.ty, field), this.convert(value.clone(), field.stored));
                for (slot, bits) in layout.image.slots[field.slots.clone()].iter().zip(value.slots) {
                    this.b.store(access(region, slot), object.slots[0], bits);
                }
            }
            Typed::VOID
        });
    }

    /// If the subject is laid out as nothing but objects and `null`: the address, which is zero for `null`.

    pub fn object_address(&self, subject: &Subject) -> Option<Value> {
        let members = self.schema.types.members(subject.value.ty);
        let is_address = members.iter().all(|&member| member == TypeId::NULL || self.is_class(member));
        // A tag, if there is one, comes first.
        subject.value.slots.last().copied().filter(|_| is_address)
    }

    fn field_region(&mut self, class: TypeId, field: &Field) -> Region {
        let declared = field.name.and_then(|name| self.schema.types.class_member(class, name)?.field());
        if declared.is_some_and(|declared| declared.readonly) {
            return Region::Fixed;
        }
        Region::Field(self.schema.types.with_mutability(class, false).index() as u32)
    }
}
