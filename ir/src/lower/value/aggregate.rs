//! Tuples and records, flattened into the slots of their entries (scalar replacement) unless they are boxed.
//!
//! ```text
//! p = [x= a, y= b]     no code: p is the slots a, b
//! p.y                  b
//! [10, 20, 40].[i]     a load from a lookup table
//! ```

use counterpoint_frontend::hir::Part;
use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::{Entry, Type, TypeId};
use rustc_hash::FxHashMap;

use crate::layout::{Aggregate, Field, Form};
use crate::lower::Body;
use crate::lower::globals::LookupTable;
use crate::lower::value::typed::{Join, Typed, access};
use crate::ssa::{IntOp, Op, Region, Value, Values};

impl Body<'_> {
    /// An entry as it is laid out, so void if it is absent.
    pub fn entry_of(&mut self, value: &Typed, field: &Field) -> Typed {
        let slots = match self.schema.layout(value.ty).form {
            Form::Boxed if let Some(slots) = self.boxed_slots(value) => Values::from_slice(&slots[field.slots.clone()]),
            Form::Boxed => {
                let aggregate = self.schema.aggregate(value.ty);
                self.load_slots(&aggregate.image.slots[field.slots.clone()], Region::Fixed, value.slots[0])
            }
            _ => Values::from_slice(&value.slots[field.slots.clone()]),
        };
        Typed { ty: field.stored, slots }
    }

    pub fn is_boxed(&mut self, ty: TypeId) -> bool {
        matches!(self.schema.layout(ty).form, Form::Boxed)
    }

    /// The slots that a boxed constant was made of.
    pub fn boxed_slots(&mut self, value: &Typed) -> Option<&[Value]> {
        (self.b.is_scratch() && self.b.is_reachable() && self.is_boxed(value.ty)).then_some(())?;
        let count = self.schema.aggregate(value.ty).image.slots.len();
        match self.b.definition(value.slots[0])? {
            (Op::New { .. }, slots) if slots.len() == count => Some(slots),
            _ => None,
        }
    }

    /// A tuple or record from the slots of its entries.
    pub fn assemble(&mut self, ty: TypeId, slots: Values) -> Typed {
        match self.schema.layout(ty).form {
            Form::Boxed => {
                let aggregate = self.schema.aggregate(ty);
                Typed::scalar(ty, self.allocate(&aggregate.image, Region::Fixed, &slots))
            }
            _ => Typed { ty, slots },
        }
    }

    pub fn pair(&mut self, first: Typed, second: Typed) -> Typed {
        let items = [first.ty, second.ty].map(|ty| Entry { ty, optional: false });
        let ty = self.schema.types.intern(Type::Tuple(items.into()));
        self.assemble(ty, first.slots.into_iter().chain(second.slots).collect())
    }

    pub fn build(&mut self, parts: &[Part], ty: TypeId) -> Typed {
        if let Some(collection) = self.collection(ty) {
            return self.build_collection(parts, ty, collection);
        }
        let aggregate = self.schema.aggregate(ty);
        let (mut items, mut named) = (Vec::new(), Vec::new());
        for &part in parts {
            match part {
                Part::Item(item) => items.push(match aggregate.fields.get(items.len()) {
                    Some(field) => self.expr_as(item, field.ty),
                    None => self.value(item),
                }),
                Part::Named(name, value) => named.push((name, self.value(value))),
                Part::Splice(source) => {
                    let source = self.value(source);
                    for field in &self.schema.aggregate(source.ty).fields {
                        let entry = self.entry_of(&source, field);
                        match field.name {
                            Some(name) => named.push((name, entry)),
                            None => items.push(entry),
                        }
                    }
                }
                Part::Pair(..) => {}
            }
        }
        if matches!(self.kind(ty), Type::Record(_)) {
            return self.record(ty, named);
        }
        let items = items.into_iter().chain(std::iter::repeat(Typed::VOID));
        let slots = aggregate
            .fields
            .iter()
            .zip(items)
            .flat_map(|(field, item)| self.convert(item, field.stored).slots)
            .collect();
        self.assemble(ty, slots)
    }

    /// A record from entries that may be void or given more than once: the last that is present wins.
    pub fn record(&mut self, ty: TypeId, entries: Vec<(Name, Typed)>) -> Typed {
        let mut offers: FxHashMap<Name, Vec<Typed>> = FxHashMap::default();
        entries.into_iter().for_each(|(name, entry)| offers.entry(name).or_default().push(entry));
        let mut slots = Values::new();
        for field in &self.schema.aggregate(ty).fields {
            let offers = field.name.and_then(|name| offers.remove(&name)).unwrap_or_default();
            slots.extend(self.last_present(offers, field.stored).slots);
        }
        self.assemble(ty, slots)
    }

    fn last_present(&mut self, mut offers: Vec<Typed>, ty: TypeId) -> Typed {
        let last = offers.pop().unwrap_or(Typed::VOID);
        if offers.is_empty() || self.without_void(last.ty) == last.ty {
            return self.convert(last, ty);
        }
        let absent = self.is_member(&last, TypeId::VOID);
        let present = self.subject_of(last).keeping(|member| member != TypeId::VOID);
        self.if_else(absent, ty, |this| this.last_present(offers, ty), |this| this.convert_subject(&present, ty))
    }

    /// How many entries are present.
    pub fn count_entries(&mut self, value: &Typed) -> Value {
        let aggregate = self.schema.aggregate(value.ty);
        let mut count = self.b.word(aggregate.fields.iter().filter(|field| !field.optional()).count() as i64);
        for field in aggregate.fields.iter().filter(|field| field.optional()) {
            let entry = self.entry_of(value, field);
            let absent = self.is_member(&entry, TypeId::VOID);
            let present = self.b.not(absent);
            count = self.b.int(IntOp::Add, present, count);
        }
        count
    }

    /// The item at a position that the tuple is known to have, as a `ty`.
    pub fn item_at(&mut self, tuple: &Typed, position: Value, ty: TypeId) -> Typed {
        let aggregate = self.schema.aggregate(tuple.ty);
        if self.b.known(position).is_none()
            && let Some(item) = self.item_by_address(tuple, &aggregate, position)
        {
            return self.convert(item, ty);
        }
        let mut join = Join::new(ty);
        for (field, block) in aggregate.fields.iter().zip(self.b.switch(position, aggregate.fields.len().max(1))) {
            self.b.enter(block);
            let item = self.entry_of(tuple, field);
            let item = self.subject_of(item).keeping(|member| member != TypeId::VOID);
            let item = self.convert_subject(&item, ty);
            self.arrive(&mut join, item);
        }
        self.finish_join(join)
    }

    /// Reads an item without branching, if the tuple is a table of constants or a boxed row of one type.
    fn item_by_address(&mut self, tuple: &Typed, aggregate: &Aggregate, position: Value) -> Option<Typed> {
        let [first, second, ..] = &aggregate.fields[..] else { return None };
        if aggregate.image.slots.is_empty() && aggregate.fields.iter().all(|field| !field.optional()) {
            return self.constant_item(aggregate, position);
        }
        let uniform = aggregate.fields.iter().all(|field| field.stored == first.ty);
        (uniform && matches!(self.schema.layout(tuple.ty).form, Form::Boxed)).then(|| {
            let slots = &aggregate.image.slots;
            let load = |(own, next): (usize, usize)| {
                let stride = slots[next].offset - slots[own].offset;
                let base = self.b.word_op(Op::Offset { stride }, &[tuple.slots[0], position]);
                self.b.load(access(Region::Fixed, &slots[own]), base, slots[own].range)
            };
            Typed { ty: first.ty, slots: first.slots.clone().zip(second.slots.clone()).map(load).collect() }
        })
    }

    fn constant_item(&mut self, aggregate: &Aggregate, position: Value) -> Option<Typed> {
        let ty = self.schema.types.union(aggregate.fields.iter().map(|field| field.ty));
        let stride = self.schema.layout(ty).image.shape.stride;
        if stride == 0 {
            return Some(Typed::unit(ty));
        }
        let count = aggregate.fields.len();
        let items = self.pool(count, |this, position, data| {
            let item = this.convert(Typed::unit(aggregate.fields[position].ty), ty);
            this.write_slots(&item.slots, data)
        })?;
        let global = self.shared.globals.add_table(self.module, LookupTable { item: ty, items, count });
        let table = self.b.word_op(Op::LoadGlobal(global), &[]);
        let base = self.b.word_op(Op::Offset { stride }, &[table, position]);
        Some(self.load(ty, Region::Fixed, base))
    }

    pub fn build_pending_tables(&mut self) {
        for (global, LookupTable { item, items, count }) in self.shared.globals.take_unbuilt_tables() {
            let ty = self.schema.types.list(item, true);
            let list = self.collection_from(ty, items, count).slots[0];
            let shape = self.schema.layout(item).image.shape;
            let buffer = self.buffer(list, shape);
            self.b.emit(Op::StoreGlobal(global), &[buffer], &[]);
        }
    }
}
