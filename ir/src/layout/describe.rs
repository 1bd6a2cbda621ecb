//! Layouts as text, for `dump --emit layouts`.

use std::fmt::Write;

use counterpoint_frontend::types::{Type, TypeId};

use super::{Aggregate, Case, Form, Image, Schema, Slot, Union};
use crate::ssa::Storage;

impl Schema {
    /// A type's size, and the offset and machine type of each of its parts.
    pub fn describe(&mut self, ty: TypeId) -> String {
        let layout = self.layout(ty);
        let mut text = format!("{}: {}", self.show(ty), size(&layout.image));
        match &layout.form {
            Form::Unit => {}
            Form::Scalar if self.types.as_class(ty).is_some() => {
                let object = self.object(ty);
                _ = write!(text, ", ref to {}", size(&object.image));
                self.describe_fields(&object, &mut text);
            }
            Form::Scalar => {
                _ = write!(text, ", {}", machine_type(layout.image.slots[0].storage));
                if let &Type::Collection(collection) = self.types.get(ty) {
                    let items = self.element_layout(collection.value);
                    _ = write!(text, "\n  each item: {}{}", size(&items.image), places(&items.image.slots));
                }
            }
            Form::Dynamic => _ = write!(text, ", a type and a payload{}", places(&layout.image.slots)),
            Form::Flat => {
                let aggregate = self.aggregate(ty);
                self.describe_fields(&aggregate, &mut text);
            }
            Form::Boxed => {
                let aggregate = self.aggregate(ty);
                _ = write!(text, ", ref to {}", size(&aggregate.image));
                self.describe_fields(&aggregate, &mut text);
            }
            Form::Union(union) => {
                for case in &union.cases {
                    let slots: Vec<_> = case.slots.iter().map(|&slot| layout.image.slots[slot]).collect();
                    let when = condition(union, case, &layout.image.slots);
                    _ = write!(text, "\n  {}{}; {when}", self.show(case.ty), places(&slots));
                }
            }
        }
        text + "\n"
    }

    fn describe_fields(&mut self, aggregate: &Aggregate, text: &mut String) {
        for (position, field) in aggregate.fields.iter().enumerate() {
            let name = field.name.map_or_else(|| position.to_string(), |name| self.names.text(name).to_owned());
            let slots = &aggregate.image.slots[field.slots.clone()];
            let mark = if field.optional() { "?" } else { "" };
            _ = write!(text, "\n  {name}{mark}: {}{}", self.show(field.ty), places(slots));
            if let Form::Union(union) = &self.layout(field.stored).form
                && let Some(absent) = union.case(TypeId::VOID)
            {
                _ = write!(text, "; presence: absent {}", condition(union, absent, slots));
            }
        }
    }

    fn show(&self, ty: TypeId) -> String {
        self.types.display(ty, &self.names)
    }
}

fn size(image: &Image) -> String {
    format!("{} byte{}", image.shape.stride, if image.shape.stride == 1 { "" } else { "s" })
}

fn places(slots: &[Slot]) -> String {
    slots.iter().map(|slot| format!(", {}", place(slot))).collect()
}

fn place(slot: &Slot) -> String {
    format!("{} at offset {}", machine_type(slot.storage), slot.offset)
}

fn condition(union: &Union, case: &Case, slots: &[Slot]) -> String {
    let role = if union.cases.iter().all(|case| case.mark.is_some()) { "tag " } else { "" };
    case.mark
        .map_or("otherwise".to_owned(), |mark| format!("when the {role}{} is {mark}", place(&slots[union.selector])))
}

fn machine_type(storage: Storage) -> String {
    format!("{storage:?}").to_lowercase()
}
