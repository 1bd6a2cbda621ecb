//! What to do with each kind of JSON value, worked out once for each place that one can be read into.

use std::cell::{Cell, OnceCell};

use counterpoint_frontend::types::{Collection, CollectionKind, Type, TypeId, Units};
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::has_named_keys;
use crate::object::same_bytes;
use crate::value::{Descriptor, Kind, Parts, Registry, SlotOffset, Store};

pub struct Decoder {
    pub descriptor: &'static Descriptor,
    cases: OnceCell<Cases>,
}

/// The members of a type, by the JSON that they are read from. Containers are in the order of their structure.
#[derive(Default)]
pub struct Cases {
    pub void: Option<Case>,
    pub null: Option<Case>,
    pub bool: Option<Case>,
    /// With its least and greatest values.
    pub int: Option<(Case, i64, i64)>,
    pub float: Option<Case>,
    pub text: Option<Case>,
    pub atom: Option<Case>,
    pub arrays: Vec<Container>,
    pub objects: Vec<Container>,
    /// A key whose value tells which of several `objects` is meant.
    pub tag: Option<Box<str>>,
}

/// One member, and how to store it.
#[derive(Clone, Copy)]
pub struct Case {
    pub ty: TypeId,
    /// What says that the place holds this member.
    pub mark: Option<(SlotOffset, u64)>,
    /// Where its bits or its address go, if it has any.
    pub offset: Option<SlotOffset>,
    /// It has every scalar of its kind, or every integer between its bounds.
    pub has_every_value: bool,
}

pub struct Container {
    pub case: Case,
    pub contents: Contents,
}

pub enum Contents {
    Tuple(Fields),
    Record(Fields),
    List(&'static Decoder),
    /// A set, dict or map.
    Table {
        parts: &'static Parts,
        key: &'static Decoder,
        value: &'static Decoder,
    },
}

pub struct Fields {
    /// What to allocate, unless the fields are flat.
    pub boxed: Option<&'static Descriptor>,
    pub fields: Box<[FieldDecoder]>,
    /// The field whose key came first last time.
    pub first: Cell<usize>,
}

pub struct FieldDecoder {
    pub key: Box<str>,
    pub ty: TypeId,
    pub optional: bool,
    pub decoder: &'static Decoder,
    /// The field whose key came after this one last time.
    pub next: Cell<usize>,
}

#[derive(Default)]
pub struct Decoders {
    by_type: Registry<Decoder>,
    by_descriptor: FxHashMap<*const Descriptor, &'static Decoder>,
}

impl Fields {
    /// The position of the field with this key. Records nearly always repeat their order, so `guess` learns it.
    #[inline(always)]
    pub fn find(&self, key: &str, guess: &Cell<usize>) -> Option<usize> {
        let has_key = |field: &FieldDecoder| same_bytes(field.key.as_bytes(), key.as_bytes());
        if !self.fields.get(guess.get()).is_some_and(has_key) {
            guess.set(self.fields.iter().position(has_key)?);
        }
        Some(guess.get())
    }

    pub fn named(&self, key: &str) -> Option<&FieldDecoder> {
        self.fields.iter().find(|field| *field.key == *key)
    }
}

impl Decoders {
    #[inline]
    pub(crate) fn decoder_of(&mut self, store: &mut Store, ty: TypeId) -> &'static Decoder {
        self.by_type.get(ty).unwrap_or_else(|| {
            let descriptor = store.descriptor(ty);
            let decoder = self.decoder_for(descriptor);
            self.by_type.assign(ty, decoder)
        })
    }

    fn decoder_for(&mut self, descriptor: &'static Descriptor) -> &'static Decoder {
        let Self { by_type, by_descriptor } = self;
        by_descriptor.entry(descriptor).or_insert_with(|| by_type.keep(Decoder { descriptor, cases: OnceCell::new() }))
    }

    #[inline(always)]
    pub(crate) fn cases(&mut self, store: &mut Store, decoder: &'static Decoder) -> &'static Cases {
        decoder.cases.get_or_init(|| self.work_out_cases(store, decoder.descriptor))
    }

    #[cold]
    #[inline(never)]
    fn work_out_cases(&mut self, store: &mut Store, descriptor: &'static Descriptor) -> Cases {
        let mut cases = Cases::default();
        match store.kind(descriptor) {
            Kind::Union(union) => {
                let unordered: FxHashMap<_, _> = union.cases().map(|case| (case.0.ty, case)).collect();
                for (member, mark) in store.schema.ordered_members(descriptor.ty).iter().map(|ty| unordered[ty]) {
                    let mark = mark.map(|mark| (union.selector, mark as u64));
                    self.add_case(store, &mut cases, member, mark, member.offsets.first().copied());
                }
            }
            &Kind::Dynamic { ty: tag, payload } => {
                let list = store.schema.types.list(TypeId::ANYTHING, true);
                let dict =
                    Collection { kind: CollectionKind::Dict, key: TypeId::SYM, value: TypeId::ANYTHING, mutable: true };
                let dict = store.schema.types.intern(Type::Collection(dict));
                for ty in
                    [TypeId::VOID, TypeId::NULL, TypeId::BOOL, TypeId::INT, TypeId::FLOAT, TypeId::STR, list, dict]
                {
                    let member = store.descriptor(ty);
                    self.add_case(store, &mut cases, member, Some((tag, ty.index() as u64)), Some(payload));
                }
            }
            _ => self.add_case(store, &mut cases, descriptor, None, descriptor.offsets.first().copied()),
        }
        cases.tag = Self::find_tag(store, &cases.objects);
        cases
    }

    fn add_case(
        &mut self,
        store: &mut Store,
        cases: &mut Cases,
        member: &'static Descriptor,
        mark: Option<(SlotOffset, u64)>,
        offset: Option<SlotOffset>,
    ) {
        let case = |has_every_value| Case { ty: member.ty, mark, offset, has_every_value };
        let container = |contents| Container { case: case(true), contents };
        match store.schema.types.get(member.ty) {
            Type::Void => cases.void = Some(case(true)),
            Type::Null => cases.null = Some(case(true)),
            Type::Bool(only) => cases.bool = Some(case(only.is_none())),
            Type::Int(set) => cases.int = Some((case(set.intervals().len() == 1), set.min(), set.max())),
            Type::Float(units) => cases.float = Some(case(*units == Units::All)),
            Type::Str(units) => cases.text = Some(case(*units == Units::All)),
            Type::Atom(units) => cases.atom = Some(case(*units == Units::All)),
            Type::Record(_) => cases.objects.push(container(Contents::Record(self.field_decoders(store, member)))),
            Type::Tuple(items) => {
                // `[]` is also the empty record.
                if items.is_empty() {
                    cases.objects.push(container(Contents::Record(self.field_decoders(store, member))));
                }
                cases.arrays.push(container(Contents::Tuple(self.field_decoders(store, member))));
            }
            _ => {
                let Kind::Collection(_, parts) = store.kind(member) else { return };
                let (key, value) = (self.decoder_for(parts.key), self.decoder_for(parts.value));
                let table = container(Contents::Table { parts, key, value });
                match parts.kind {
                    CollectionKind::List => cases.arrays.push(container(Contents::List(value))),
                    CollectionKind::Set => cases.arrays.push(table),
                    _ if has_named_keys(&store.schema.types, parts.key.ty) => cases.objects.push(table),
                    _ => cases.arrays.push(table),
                }
            }
        }
    }

    fn field_decoders(&mut self, store: &mut Store, aggregate: &'static Descriptor) -> Fields {
        let boxed = if let Kind::Boxed(_, contents) = *store.kind(aggregate) { Some(contents) } else { None };
        let fields = store.fields(aggregate).iter().enumerate().map(|(position, field)| FieldDecoder {
            key: field.name.map_or("", |name| store.schema.names.text(name)).into(),
            ty: field.ty,
            optional: field.optional(),
            decoder: self.decoder_for(field.descriptor),
            next: Cell::new(position + 1),
        });
        Fields { boxed, fields: fields.collect(), first: Cell::new(0) }
    }

    /// A key that all the records require, with scalar types that no JSON value fits two of.
    fn find_tag(store: &mut Store, objects: &[Container]) -> Option<Box<str>> {
        let records: Option<Vec<&Fields>> = (objects.iter())
            .map(|object| if let Contents::Record(fields) = &object.contents { Some(fields) } else { None })
            .collect();
        let records = records.filter(|records| records.len() > 1)?;
        let types = &mut store.schema.types;
        let is_tag = |key: &&FieldDecoder| {
            let mut seen = TypeId::NEVER;
            records.iter().all(|record| {
                let Some(field) = record.named(&key.key).filter(|field| !field.optional) else { return false };
                let same_kind =
                    types.get(field.ty).is_scalar() && types.scalar_kind(field.ty) == types.scalar_kind(key.ty);
                let is_new = same_kind && !types.overlaps(seen, field.ty);
                seen = types.union([seen, field.ty]);
                is_new
            })
        };
        records[0].fields.iter().find(is_tag).map(|field| field.key.clone())
    }
}
