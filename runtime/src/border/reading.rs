//! Plans how a value of the program is read as a Rust type.
//!
//! Every member of a union must be one that the Rust type can hold. Whether an integer fits a narrower one is left to each
//! crossing. Entries that a struct does not name are ignored.

use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::{CollectionKind, Type, TypeId, Units};
use counterpoint_ir::layout::Unit;

use super::plan::{Behind, BorderPlanner};
use super::shape::{TAG, are_atoms};
use super::{Crossed, Fields, Refusal, Shape};
use crate::value::{Descriptor, Kind, Parts, SlotOffset};

// A tag of its own is quicker to test than a niche.
#[repr(u8)]
pub enum Reading {
    /// A `bool`, an integer or a float.
    Bits(SlotOffset),
    Constant(u64),
    Text(SlotOffset),
    ConstantText(Name),
    /// In Rust's order, each with what errors call it.
    Fields(Vec<(String, Reading)>),
    List(SlotOffset, &'static Parts, Behind<Reading>),
    Map(SlotOffset, &'static Parts, Behind<Reading>, Behind<Reading>),
    /// The value is this variant; `None` comes before `Some`.
    Variant(usize, Box<Reading>),
    /// No value has the type.
    Never,

    // The rest lead to another plan, and the Rust type never sees them.
    /// By what the selector holds. The last is for whatever the others do not match.
    Union(SlotOffset, Vec<(u64, Reading)>, Box<Reading>),
    /// An atom that no variant stands for.
    UnknownAtom(SlotOffset),
    Boxed(SlotOffset, &'static Descriptor, Behind<Reading>),
    /// An argument that is passed as the address of a copy.
    Indirect(SlotOffset, Box<Reading>),
}

impl BorderPlanner<'_, '_> {
    pub fn reading(&mut self, shape: &Shape, from: &'static Descriptor) -> Crossed<Reading> {
        let is_nothing = from.ty == TypeId::NULL || from.ty == TypeId::VOID;
        let planned = match (shape, self.store.kind(from)) {
            (Shape::Named(named), _) => return self.defined(|this| this.reading(&(named.define)(), from)),
            (_, Kind::Unit(Unit::Never)) => Some(Reading::Never),
            (_, Kind::Union(union)) => {
                let (mut marked, mut unmarked) = (Vec::new(), Reading::Never);
                for (member, mark) in union.cases() {
                    match (mark, self.reading(shape, member)?) {
                        (Some(mark), planned) => marked.push((mark.cast_unsigned(), planned)),
                        (None, planned) => unmarked = planned,
                    }
                }
                Some(Reading::Union(union.selector, marked, Box::new(unmarked)))
            }
            (Shape::Unit, _) => is_nothing.then_some(Reading::Fields(Vec::new())),
            (Shape::Option(_), _) if is_nothing => Some(Reading::Variant(0, Box::new(Reading::Never))),
            (Shape::Option(inner), _) => Some(Reading::Variant(1, Box::new(self.reading(inner, from)?))),
            (_, &Kind::Boxed(offset, contents)) => {
                Some(Reading::Boxed(offset, contents, self.reading_behind(shape, contents, "")?))
            }
            (Shape::Bool, &Kind::Bool(offset))
            | (Shape::Int(..), &Kind::Int(offset))
            | (Shape::Float, &Kind::Float(offset)) => Some(Reading::Bits(offset)),
            (Shape::Bool, &Kind::Unit(Unit::Bool(truth))) => Some(Reading::Constant(truth.into())),
            (Shape::Int(..), &Kind::Unit(Unit::Int(number))) => Some(Reading::Constant(number.cast_unsigned())),
            (Shape::Float, &Kind::Unit(Unit::Float(bits))) => Some(Reading::Constant(bits)),
            (Shape::Text, &Kind::Text(offset)) => Some(Reading::Text(offset)),
            (Shape::Text, &Kind::Unit(Unit::Str(name))) => Some(Reading::ConstantText(name)),
            (Shape::Tuple(items), _) => self.reading_items(items, from)?,
            (Shape::Array(item, count), _) => self.reading_items(&vec![(**item).clone(); *count], from)?,
            (Shape::Record(fields), _) if self.is_record(from.ty) => Some(self.reading_record(fields, from)?),
            (Shape::Enum(variants), _) => self.reading_enum(variants, from)?,
            (Shape::List(item), _) if let Some((offset, parts)) = self.collection(from, CollectionKind::List) => {
                Some(Reading::List(offset, parts, self.reading_behind(item, parts.value, "[]")?))
            }
            (Shape::Map(key, value), _) if let Some((offset, parts)) = self.collection(from, CollectionKind::Map) => {
                let key = self.reading_behind(key, parts.key, ".keys[]")?;
                Some(Reading::Map(offset, parts, key, self.reading_behind(value, parts.value, "[]")?))
            }
            _ => None,
        };
        planned.ok_or_else(|| self.mismatch(shape, from.ty))
    }

    fn reading_behind(&mut self, shape: &Shape, from: &'static Descriptor, entry: &str) -> Crossed<Behind<Reading>> {
        self.behind(shape, from, |plans| &mut plans.readings, Self::reading).map_err(|refusal| refusal.within(entry))
    }

    fn reading_field(&mut self, entry: String, shape: &Shape, from: &'static Descriptor) -> Crossed<(String, Reading)> {
        let planned = self.reading(shape, from).map_err(|refusal| refusal.within(&entry))?;
        Ok((entry, planned))
    }

    /// `None` unless it is a tuple of as many items.
    fn reading_items(&mut self, items: &[Shape], from: &'static Descriptor) -> Crossed<Option<Reading>> {
        if !matches!(self.structure(from.ty), Type::Tuple(own) if own.len() == items.len()) {
            return Ok(None);
        }
        let pairs = items.iter().zip(self.store.fields(from)).enumerate();
        let fields =
            pairs.map(|(position, (item, own))| self.reading_field(format!("[{position}]"), item, own.descriptor));
        Ok(Some(Reading::Fields(fields.collect::<Crossed<_>>()?)))
    }

    fn reading_record(&mut self, fields: &Fields, from: &'static Descriptor) -> Crossed<Reading> {
        let own = self.store.fields(from);
        let fields = fields.iter().map(|(key, shape)| {
            let missing = || Refusal::misfit(format!("the Rust type needs the entry `{key}`, which the script lacks"));
            let own = own.iter().find(|own| self.key(own) == *key).ok_or_else(missing)?;
            self.reading_field(format!(".{key}"), shape, own.descriptor)
        });
        fields.collect::<Crossed<_>>().map(Reading::Fields)
    }

    /// `None` unless each atom that it can be, or have as its tag, is that of a variant. Any `sym` is tested as it crosses.
    fn reading_enum(&mut self, variants: &[(String, Fields)], from: &'static Descriptor) -> Crossed<Option<Reading>> {
        let tag = match are_atoms(variants) {
            true => Some(from),
            false => self.store.fields(from).iter().find(|own| self.key(own) == TAG).map(|own| own.descriptor),
        };
        let Some((tag, Type::Atom(atoms))) = tag.map(|tag| (tag, self.structure(tag.ty).clone())) else {
            return Ok(None);
        };
        let mut arms = Vec::new();
        for (position, (atom, fields)) in variants.iter().enumerate() {
            let name = self.store.schema.names.intern(atom);
            if atoms.contains(name) {
                let planned = Reading::Variant(position, Box::new(self.reading_record(fields, from)?));
                arms.push((name.index() as u64, planned));
            }
        }
        if matches!(atoms, Units::Only(names) if names.len() != arms.len()) {
            return Ok(None);
        }
        Ok(match tag.offsets.first() {
            Some(&offset) => Some(Reading::Union(offset, arms, Box::new(Reading::UnknownAtom(offset)))),
            None => arms.pop().map(|(_, only)| only),
        })
    }
}
