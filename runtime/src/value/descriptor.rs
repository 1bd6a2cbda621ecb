//! Layouts in a form that is quick to follow: every slot of every field and case has its final offset.

use std::cell::OnceCell;

use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::{CollectionKind, Type, TypeId};
use counterpoint_ir::layout::{Form, Image, Slot, Unit};
use counterpoint_ir::ssa::{Shape, Storage};
use rustc_hash::FxHashMap;

use super::{Class, Registry, SlotOffset, Store};

/// A type, and where its slots are. As a field or a case of another type, it has some of that one's slots.
pub struct Descriptor {
    pub ty: TypeId,
    pub offsets: Box<[SlotOffset]>,
    /// Of the type's own memory layout.
    pub shape: Shape,
    /// Describes what is in the box of a boxed tuple or record, not the pointer to it.
    pub is_contents: bool,
    /// Worked out when first needed, as types may be recursive or vast.
    kind: OnceCell<Kind>,
}

pub enum Kind {
    Unit(Unit),
    Bool(SlotOffset),
    Int(SlotOffset),
    Float(SlotOffset),
    Text(SlotOffset),
    Atom(SlotOffset),
    Function(SlotOffset),
    Collection(SlotOffset, Parts),
    Object(SlotOffset, Class),
    Dynamic { ty: SlotOffset, payload: SlotOffset },
    Flat(Box<[Field]>),
    Boxed(SlotOffset, &'static Descriptor),
    Union(Union),
}

/// A type of collection.
pub struct Parts {
    pub ty: TypeId,
    pub kind: CollectionKind,
    pub key: &'static Descriptor,
    pub value: &'static Descriptor,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub name: Option<Name>,
    /// The type of its value when present.
    pub ty: TypeId,
    /// Admits void if the field is optional.
    pub descriptor: &'static Descriptor,
}

pub struct Union {
    pub selector: SlotOffset,
    /// Those with marks, in the order of their marks, which are consecutive.
    marked: Box<[&'static Descriptor]>,
    first_mark: i64,
    unmarked: Option<&'static Descriptor>,
}

impl Field {
    pub fn optional(&self) -> bool {
        self.ty != self.descriptor.ty
    }
}

impl Union {
    #[inline]
    pub fn select(&self, selector: i64) -> Option<&'static Descriptor> {
        self.marked.get(selector.wrapping_sub(self.first_mark) as usize).copied().or(self.unmarked)
    }

    /// Each member, and what the selector must be given for it.
    pub fn cases(&self) -> impl Iterator<Item = (&'static Descriptor, Option<i64>)> {
        let marked = self.marked.iter().enumerate().map(|(step, &case)| (case, Some(self.first_mark + step as i64)));
        marked.chain(self.unmarked.map(|case| (case, None)))
    }
}

#[derive(Default)]
pub struct Descriptors {
    /// Owns them all.
    in_memory: Registry<Descriptor>,
    elements: Registry<Descriptor>,
    payloads: Registry<Descriptor>,
    interned: FxHashMap<(TypeId, Box<[SlotOffset]>, bool), &'static Descriptor>,
}

fn offsets_of(image: &Image) -> Box<[SlotOffset]> {
    image.slots.iter().map(SlotOffset::from).collect()
}

impl Store<'_> {
    /// A type in its memory layout.
    #[inline]
    pub(crate) fn descriptor(&mut self, ty: TypeId) -> &'static Descriptor {
        self.descriptors.in_memory.get(ty).unwrap_or_else(|| self.describe_in_memory(ty))
    }

    #[cold]
    fn describe_in_memory(&mut self, ty: TypeId) -> &'static Descriptor {
        let offsets = offsets_of(&self.schema.layout(ty).image);
        let descriptor = self.describe(ty, offsets, false);
        self.descriptors.in_memory.assign(ty, descriptor)
    }

    /// An item, key or value that is declared with this type.
    #[inline]
    pub(crate) fn element_descriptor(&mut self, ty: TypeId) -> &'static Descriptor {
        self.descriptors.elements.get(ty).unwrap_or_else(|| {
            let present = self.schema.types.without_void(ty);
            let descriptor = self.descriptor(present);
            self.descriptors.elements.assign(ty, descriptor)
        })
    }

    /// A type whose slots are whole words side by side, as in a frame, from the word at `first` on.
    pub(crate) fn descriptor_in_words(&mut self, ty: TypeId, first: usize) -> &'static Descriptor {
        let layout = self.schema.layout(ty);
        let in_word = |(&slot, word)| Slot { storage: Storage::I64, offset: (word * size_of::<u64>()) as u32, ..slot };
        let offsets = layout.image.slots.iter().zip(first..).map(in_word).map(|slot| SlotOffset::from(&slot)).collect();
        self.describe(ty, offsets, false)
    }

    /// A type whose base is a payload.
    #[inline]
    pub(crate) fn payload_descriptor(&mut self, ty: TypeId) -> &'static Descriptor {
        self.descriptors.payloads.get(ty).unwrap_or_else(|| {
            let in_memory = self.descriptor(ty);
            let one_slot = in_memory.offsets.len() == 1;
            let descriptor =
                if one_slot { self.describe(ty, [SlotOffset::IMMEDIATE].into(), false) } else { in_memory };
            self.descriptors.payloads.assign(ty, descriptor)
        })
    }

    #[inline]
    pub(crate) fn kind(&mut self, descriptor: &'static Descriptor) -> &'static Kind {
        descriptor.kind.get_or_init(|| self.work_out_kind(descriptor))
    }

    /// The fields of a tuple or record type, wherever they are.
    pub(crate) fn fields(&mut self, descriptor: &'static Descriptor) -> &'static [Field] {
        match self.kind(descriptor) {
            Kind::Flat(fields) => fields,
            Kind::Boxed(_, contents) => self.fields(contents),
            _ => &[],
        }
    }

    #[cold]
    pub(super) fn describe(
        &mut self,
        ty: TypeId,
        offsets: Box<[SlotOffset]>,
        is_contents: bool,
    ) -> &'static Descriptor {
        let layout = self.schema.layout(ty);
        let shape = if is_contents { self.schema.aggregate(ty).image.shape } else { layout.image.shape };
        let Descriptors { in_memory, interned, .. } = &mut self.descriptors;
        interned.entry((ty, offsets, is_contents)).or_insert_with_key(|(_, offsets, _)| {
            let offsets = offsets.clone();
            in_memory.keep(Descriptor { ty, offsets, shape, is_contents, kind: OnceCell::new() })
        })
    }

    #[cold]
    fn work_out_kind(&mut self, descriptor: &Descriptor) -> Kind {
        let (ty, offsets) = (descriptor.ty, &descriptor.offsets);
        match &self.schema.layout(ty).form {
            Form::Unit => Kind::Unit(self.schema.unit(ty).unwrap_or(Unit::Never)),
            Form::Scalar => self.scalar_kind(ty, offsets[0]),
            Form::Dynamic => Kind::Dynamic { ty: offsets[0], payload: offsets[1] },
            Form::Boxed if !descriptor.is_contents => {
                let contents = offsets_of(&self.schema.aggregate(ty).image);
                Kind::Boxed(offsets[0], self.describe(ty, contents, true))
            }
            Form::Flat | Form::Boxed => {
                let aggregate = self.schema.aggregate(ty);
                let fields = aggregate.fields.iter().map(|field| {
                    let descriptor = self.describe(field.stored, offsets[field.slots.clone()].into(), false);
                    Field { name: field.name, ty: field.ty, descriptor }
                });
                Kind::Flat(fields.collect())
            }
            Form::Union(union) => {
                let (mut marked, mut unmarked) = (Vec::new(), None);
                for case in &union.cases {
                    let descriptor =
                        self.describe(case.ty, case.slots.iter().map(|&slot| offsets[slot]).collect(), false);
                    match case.mark {
                        Some(_) => marked.push(descriptor),
                        None => unmarked = Some(descriptor),
                    }
                }
                let first_mark = union.cases.iter().find_map(|case| case.mark).unwrap_or(0);
                Kind::Union(Union { selector: offsets[union.selector], marked: marked.into(), first_mark, unmarked })
            }
        }
    }

    fn scalar_kind(&mut self, ty: TypeId, offset: SlotOffset) -> Kind {
        match *self.schema.types.get(ty) {
            Type::Bool(_) => Kind::Bool(offset),
            Type::Float(_) => Kind::Float(offset),
            Type::Str(_) => Kind::Text(offset),
            Type::Atom(_) => Kind::Atom(offset),
            Type::Function(_) => Kind::Function(offset),
            Type::Class(ref class) => {
                Kind::Object(offset, self.describe_class(ty, self.schema.types.class(class.id).name))
            }
            Type::Collection(collection) => {
                let (key, value) = (self.element_descriptor(collection.key), self.element_descriptor(collection.value));
                Kind::Collection(offset, Parts { ty, kind: collection.kind, key, value })
            }
            _ => Kind::Int(offset),
        }
    }
}
