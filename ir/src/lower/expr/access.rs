//! Entry access: `.`, `?.` and `!.`, and the reads that patterns make, on every kind of value.
//!
//! ```text
//! map.[key]       a = find(map, key); if a == 0 then fail; load a
//! point?.x        if point == null then null else point.x
//! shape.kind      a selection on the union's own tag, with no branch
//! ```

use std::sync::Arc;

use counterpoint_frontend::hir::{ExprId, Key, Missing};
use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::{CollectionKind, Entry, IntSet, Type, TypeId, Units};

use crate::builtin::Builtin;
use crate::layout::{Aggregate, Field, Form};
use crate::lower::Body;
use crate::lower::value::typed::{Join, Subject, Typed};
use crate::ssa::{Block, Condition, Fault, IntOp, Op, Value};

/// Where control goes when an entry is not there.
#[derive(Clone, Copy)]
enum Miss {
    Fail,
    Impossible,
    Jump(Block),
}

impl Body<'_> {
    pub fn access(&mut self, base: ExprId, key: Key, missing: Missing, ty: TypeId) -> Typed {
        let mut base = self.operand(base);
        if ty == TypeId::VOID && base.members.iter().all(|&member| self.stands_for_void(member, key)) {
            return Typed::VOID;
        }
        let ty = self.without_void(ty);
        if let Some(tag) = self.tag_entry(&base, key, ty) {
            return tag;
        }
        let miss = match missing {
            Missing::Impossible if !self.shared.options.check_values => Miss::Impossible,
            Missing::Fail | Missing::Impossible => Miss::Fail,
            Missing::Null | Missing::Default(_) => Miss::Jump(self.b.block()),
        };
        if matches!(missing, Missing::Null) {
            let not_null = self.is_among(&base, |member| member != TypeId::NULL);
            self.miss_unless(not_null, miss);
            base = base.keeping(|member| member != TypeId::NULL);
        }
        if let Key::Name(name) = key {
            base = self.merge_alike(base, name);
        }
        let is_count = matches!(key, Key::Name(name) if self.schema.names.text(name) == "count")
            && !matches!(missing, Missing::Default(_));
        let key = self.key(key);
        let found = self.dispatch(&base, ty, |this, member| this.look_up(&member, &key, is_count, miss, ty));
        let Miss::Jump(missed) = miss else { return found };

        let mut join = Join::new(ty);
        self.arrive(&mut join, found);
        self.b.enter(missed);
        let fallback = if let Missing::Default(default) = missing { self.expr_as(default, ty) } else { Typed::NULL };
        self.arrive(&mut join, fallback);
        self.finish_join(join)
    }

    /// Whether the entry is the `value` of an attempt whose action gave `void`, which is laid out as `null`.
    pub fn stands_for_void(&self, record: TypeId, key: Key) -> bool {
        let Key::Name(name) = key else { return false };
        self.schema.types.record_entry(&self.schema.names, record, name) == Some(Entry::required(TypeId::VOID))
    }

    pub fn key(&mut self, key: Key) -> Subject {
        let constant = match key {
            Key::Index(index) => Type::Int(IntSet::range(index, index)),
            Key::Name(name) => Type::Atom(Units::Only([name].into())),
            Key::Computed(key) => return self.operand(key),
        };
        let constant = Typed::unit(self.schema.types.intern(constant));
        self.subject_of(constant)
    }

    /// An entry that is a different constant in each member of a union, such as `shape.kind`, read without branching.
    fn tag_entry(&mut self, base: &Subject, key: Key, ty: TypeId) -> Option<Typed> {
        if base.members.len() < 2 || !matches!(self.kind(ty), Type::Atom(_) | Type::Int(_) | Type::Bool(_)) {
            return None;
        }
        let mut tags = Vec::new();
        for &member in &base.members {
            let aggregate = self.entries_of(member);
            let field = match key {
                Key::Name(name) => aggregate.field(name),
                Key::Index(index) => {
                    aggregate.fields.get(usize::try_from(index).ok()?).filter(|field| field.name.is_none())
                }
                Key::Computed(_) => None,
            };
            tags.push(field.filter(|field| field.slots.is_empty() && !field.optional())?.ty);
        }
        let mut choices = Vec::new();
        for (&member, tag) in base.members.iter().zip(tags) {
            let tag = self.register(&Typed::unit(tag));
            choices.push((self.is_member(&base.value, member), self.b.known(tag)?));
        }
        let chosen = self.b.choose(choices);
        Some(if matches!(self.schema.layout(ty).form, Form::Unit) {
            Typed::unit(ty)
        } else {
            Typed::scalar(ty, chosen)
        })
    }

    /// The entries of a tuple or record, or the fields of an object.
    fn entries_of(&mut self, member: TypeId) -> Arc<Aggregate> {
        if self.is_class(member) { self.schema.object(member) } else { self.schema.aggregate(member) }
    }

    fn miss_unless(&mut self, truth: Value, miss: Miss) {
        match miss {
            Miss::Fail => self.b.guard(truth, Fault::Void),
            Miss::Impossible => {}
            Miss::Jump(missed) => self.b.proceed_if(truth, missed),
        }
    }

    fn missing(&mut self, miss: Miss, ty: TypeId) -> Typed {
        let never = self.b.truth(false);
        self.miss_unless(never, miss);
        self.unreachable(ty)
    }

    fn look_up(&mut self, base: &Typed, key: &Subject, is_count: bool, miss: Miss, ty: TypeId) -> Typed {
        let named = match key.members[..] {
            [key] if let Type::Atom(Units::Only(names)) = self.kind(key) => Some(Units::Only(names.clone())),
            [TypeId::SYM] => Some(Units::All),
            _ => None,
        };
        let aggregate = self.entries_of(base.ty);
        let fields: Vec<_> = match &named {
            Some(Units::Only(names)) => names.iter().filter_map(|&name| aggregate.field(name)).collect(),
            Some(Units::All) => aggregate.fields.iter().filter(|field| field.name.is_some()).collect(),
            None => Vec::new(),
        };
        if is_count && fields.is_empty() {
            let count = Typed::int(self.count(base));
            return self.assume_result(count, ty);
        }
        match self.kind(base.ty) {
            Type::Tuple(_) | Type::Record(_) | Type::Class(_) if let Some(named) = named => {
                self.record_entry(base, &fields, key, &named, miss, ty)
            }
            Type::Tuple(_) => self.tuple_item(base, key, miss, ty),
            Type::Str(_) => {
                let (index, text) = (self.checked_index(base, key, miss), self.register(base));
                let byte = Typed::int(self.byte(text, index));
                self.assume_result(byte, ty)
            }
            Type::Collection(list) if list.kind == CollectionKind::List => {
                let index = self.checked_index(base, key, miss);
                self.item(base, index)
            }
            &Type::Collection(table) => {
                let key = self.table_key(base, key);
                let address = self.find(base, &key);
                let found = self.b.compare_with(Condition::Ne, address, 0);
                if table.kind == CollectionKind::Set {
                    return Typed::bool(found);
                }
                match miss {
                    Miss::Fail => self.fail_unless(found, |this| {
                        let key = this.dynamic(&this.subject_of(key));
                        this.b.builtin(Builtin::KeyMissing, &key);
                    }),
                    _ => self.miss_unless(found, miss),
                }
                self.load_entry(table.value, address)
            }
            _ => self.missing(miss, ty),
        }
    }

    /// An index for a list or string. Reading checks it anyway, so only a miss that is not an error is tested here.
    fn checked_index(&mut self, base: &Typed, key: &Subject, miss: Miss) -> Value {
        let index = self.convert_subject(key, TypeId::INT).slots[0];
        if !matches!(miss, Miss::Jump(_)) {
            return index;
        }
        let count = self.count(base);
        self.position(index, count, miss)
    }

    fn position(&mut self, index: Value, count: Value, miss: Miss) -> Value {
        if matches!(miss, Miss::Fail) && self.b.known(index).is_none() {
            return self.b.word_op(Op::Index, &[index, count]);
        }
        let (negative, from_end) = (self.b.compare_with(Condition::Lt, index, 0), self.b.int(IntOp::Add, index, count));
        let position = self.b.select(negative, from_end, index);
        let inside = self.b.compare(Condition::Below, position, count);
        self.miss_unless(inside, miss);
        position
    }

    fn tuple_item(&mut self, tuple: &Typed, key: &Subject, miss: Miss, ty: TypeId) -> Typed {
        let index = self.convert_subject(key, TypeId::INT).slots[0];
        let aggregate = self.schema.aggregate(tuple.ty);
        let count = match self.b.known(index) {
            Some(0..) => self.b.word(aggregate.fields.len() as i64),
            _ => self.count_entries(tuple),
        };
        let position = self.position(index, count, miss);
        match self.b.known(position).map(|position| aggregate.fields.get(position as usize)) {
            Some(Some(field)) => self.present_entry(tuple, field, miss, ty),
            Some(None) => self.unreachable(ty),
            None => self.item_at(tuple, position, ty),
        }
    }

    fn record_entry(
        &mut self,
        record: &Typed,
        fields: &[&Field],
        key: &Subject,
        named: &Units<Name>,
        miss: Miss,
        ty: TypeId,
    ) -> Typed {
        let all_there = matches!(named, Units::Only(names) if names.len() == fields.len());
        if let ([field], true) = (fields, all_there) {
            return self.present_entry(record, field, miss, ty);
        }
        let atom = self.convert_subject(key, TypeId::SYM).slots[0];
        let mut join = Join::new(ty);
        for (field, name) in fields.iter().filter_map(|field| Some((field, field.name?))) {
            let chosen = self.b.compare_with(Condition::Eq, atom, name.index() as i64);
            let otherwise = self.b.split(chosen);
            let entry = self.present_entry(record, field, miss, ty);
            self.arrive(&mut join, entry);
            self.b.enter(otherwise);
        }
        self.missing(if all_there { Miss::Impossible } else { miss }, ty);
        self.finish_join(join)
    }

    fn present_entry(&mut self, value: &Typed, field: &Field, miss: Miss, ty: TypeId) -> Typed {
        if field.name.is_some_and(|name| field.ty == TypeId::NULL && self.stands_for_void(value.ty, Key::Name(name))) {
            return self.missing(if matches!(miss, Miss::Impossible) { Miss::Fail } else { miss }, ty);
        }
        let entry = if self.is_class(value.ty) { self.load_field(value, field) } else { self.entry_of(value, field) };
        if !field.optional() {
            return self.convert(entry, ty);
        }
        let entry = self.subject_of(entry);
        let present = self.is_among(&entry, |member| member != TypeId::VOID);
        self.miss_unless(present, miss);
        self.convert_subject(&entry.keeping(|member| member != TypeId::VOID), ty)
    }
}
