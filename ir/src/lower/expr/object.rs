//! Objects: making them, reading and writing their fields, and telling them apart.
//!
//! ```text
//! Point.(a, b)      new [a, b], at the end of the constructor
//! p.x = v           store p.x, v
//! p === q           p == q, on the addresses
//! ```
//!
//! Through a union, a field that lies alike in all the classes is reached as if the object were of the first.

use counterpoint_frontend::hir::{ExprId, Key, Part};
use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::TypeId;

use rustc_hash::FxHashMap;

use crate::layout::{Field, Form};
use crate::lower::Body;
use crate::lower::value::typed::{Subject, Typed};
use crate::ssa::{IntOp, Op, Value, Values};

/// How many tags of four bits make a table of one word.
const TAGS_PER_WORD: i64 = 16;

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
            accesses.extend(self.schema.field_accesses(ty, field));
            values.extend(self.convert(given.remove(&field.name).unwrap_or(Typed::VOID), field.stored).slots);
        }
        // An object without fields still needs an address of its own.
        let new = Op::New { size: object.image.shape.stride.max(1), fields: accesses.into() };
        Typed::scalar(ty, self.b.word_op(new, &values))
    }

    /// A field as it is laid out, so void if it is absent.
    pub fn load_field(&mut self, object: &Typed, field: &Field) -> Typed {
        let (layout, accesses) = (self.schema.object(object.ty), self.schema.field_accesses(object.ty, field));
        let slots = accesses.into_iter().zip(&layout.image.slots[field.slots.clone()]);
        Typed {
            ty: field.stored,
            slots: slots.map(|(access, slot)| self.b.load(access, object.slots[0], slot.range)).collect(),
        }
    }

    /// The base of an access to a field, with just its first member if the access is the same for all.
    pub fn merge_alike(&mut self, base: Subject, name: Name) -> Subject {
        let Some(&first) = base.members.first().filter(|&&first| self.is_class(first)) else { return base };
        let mut place_in = |class: TypeId| {
            let field = self.schema.object(class).field(name)?.clone();
            Some((self.member(&base.value, class).slots, field.stored, self.schema.field_accesses(class, &field)))
        };
        let place = place_in(first);
        let is_alike = place.is_some() && base.members[1..].iter().all(|&other| place_in(other) == place);
        if is_alike { base.keeping(|member| member == first) } else { base }
    }

    /// The field that `base` and `key` name, if they name one and not an entry of a collection.
    pub fn field_named(&self, base: ExprId, key: Key) -> Option<Name> {
        let Key::Name(name) = key else { return None };
        self.schema.types.has_class(self.program.exprs[base].ty).then_some(name)
    }

    /// Writes a field, or with no value makes it absent. It has the same type in each class that the base may be of.
    pub fn store_field(&mut self, base: ExprId, name: Name, value: Option<ExprId>) {
        let base = self.operand(base);
        let base = self.merge_alike(base, name);
        let field = base.members.first().and_then(|&class| self.schema.object(class).field(name).cloned());
        let value = value.zip(field).map_or(Typed::VOID, |(value, field)| self.expr_as(value, field.ty));
        self.dispatch(&base, TypeId::VOID, |this, object| {
            let layout = this.schema.object(object.ty);
            if let Some(field) = layout.field(name) {
                let value = this.convert(value.clone(), field.stored);
                for (access, bits) in this.schema.field_accesses(object.ty, field).into_iter().zip(value.slots) {
                    this.b.store(access, object.slots[0], bits);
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

    /// Converts between two unions of classes without branching: the address stays, and the new tag is computed from the
    /// old. `None` unless both are a tag and an address.
    pub fn retag(&mut self, subject: &Subject, target: TypeId) -> Option<Typed> {
        let (from, to) = (self.schema.layout(subject.value.ty), self.schema.layout(target));
        let (Form::Union(source), Form::Union(union), &[tag, address], [tags, _]) =
            (&from.form, &to.form, &subject.value.slots[..], &*to.image.slots)
        else {
            return None;
        };
        let mut marks = Vec::new();
        for &member in &subject.members {
            (matches!(member, TypeId::NULL | TypeId::VOID) || self.is_class(member)).then_some(())?;
            let (own, other) = (source.case(member)?, union.case(*self.schema.candidates(member, target).first()?)?);
            (source.selector == 0 && union.selector == 0 && own.slots == other.slots).then_some(())?;
            marks.push((own.mark?, other.mark?));
        }
        let &[(first, its_mark), _, ..] = &marks[..] else { return None };
        let mark = if marks.iter().all(|&(own, other)| other - own == its_mark - first) {
            self.b.int_by(IntOp::Add, tag, its_mark - first)
        } else if marks.iter().all(|&(own, other)| own.max(other) < TAGS_PER_WORD) {
            let table = self.b.word(marks.iter().fold(0, |table, &(own, other)| table | other << (4 * own)));
            let shift = self.b.int_by(IntOp::Shl, tag, 2);
            let shifted = self.b.int(IntOp::UnsignedShr, table, shift);
            self.b.int_by(IntOp::And, shifted, 15)
        } else {
            return None;
        };
        if mark != tag && self.b.known(mark).is_none() {
            self.b.ranged(mark, tags.range);
        }
        Some(Typed { ty: target, slots: Values::from_slice(&[mark, address]) })
    }
}
