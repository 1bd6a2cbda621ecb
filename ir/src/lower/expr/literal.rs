//! Collection literals, splices, and tuples that become lists.
//!
//! ```text
//! {a -> 1, b -> 2}      t = new table; t.[a] = 1; t.[b] = 2
//! [a, #rest]            l = [a]; for item of rest do l.append.(item)
//! ```
//!
//! A short list is allocated in place, and a long run of constant entries is [pooled](super::constant).

use counterpoint_frontend::hir::{Key, Part};
use counterpoint_frontend::types::{Collection, CollectionKind, Type, TypeId};

use crate::abi;
use crate::layout::Field;
use crate::lower::Body;
use crate::lower::value::collection::list_header;
use crate::lower::value::typed::{Subject, Typed, access};
use crate::ssa::{Access, Op, Region, Values};

/// A list literal with at most this many items is allocated in place, and more constant entries than this are pooled.
const MAX_INLINE_ITEMS: usize = 16;
/// Fewer constant entries are pooled too if they are made of more expressions than this.
const MAX_INLINE_SIZE: usize = 128;

impl Body<'_> {
    pub fn build_collection(&mut self, parts: &[Part], ty: TypeId, collection: Collection) -> Typed {
        let sizes: Vec<_> = parts.iter().map(|&part| self.constant_size(part)).collect();
        let is_item = |part: &Part| matches!(part, Part::Item(_));
        let is_short_list =
            collection.kind == CollectionKind::List && parts.len() <= MAX_INLINE_ITEMS && parts.iter().all(is_item);
        if is_short_list && sizes.iter().flatten().sum::<usize>() <= MAX_INLINE_SIZE {
            return self.short_list(ty, parts.len(), |this, position| this.entry_slots(parts[position], collection));
        }
        let (mut built, mut rest) = (None, parts);
        for sizes in sizes.chunk_by(|a, b| a.is_some() == b.is_some()) {
            let run = rest.split_off(..sizes.len()).unwrap_or_default();
            let is_long = run.len() > MAX_INLINE_ITEMS || sizes.iter().flatten().sum::<usize>() > MAX_INLINE_SIZE;
            let write =
                |this: &mut Self, position: usize, data: &mut _| this.write_part(run[position], collection, data);
            if sizes[0].is_some()
                && (is_long || self.b.is_scratch())
                && let Some(pooled) = self.pooled_collection(ty, run.len(), write)
            {
                self.add_all(&mut built, pooled);
            } else {
                self.add_parts(&mut built, run, ty, collection);
            }
        }
        Typed { ty, ..built.unwrap_or_else(|| self.empty_collection(ty, collection, 0)) }
    }

    /// The slots of an item, or of a key and then its value.
    pub(super) fn entry_slots(&mut self, part: Part, collection: Collection) -> Values {
        let (key, value) = match part {
            Part::Item(item) if collection.kind == CollectionKind::List => {
                return self.entry_as(item, collection.value).slots;
            }
            Part::Item(item) | Part::Splice(item) => {
                let item = self.operand(item);
                return self.adapted_slots(&item, collection);
            }
            Part::Named(name, value) => (Key::Name(name), value),
            Part::Pair(key, value) => (Key::Computed(key), value),
        };
        let mut slots = if let Key::Computed(key) = key {
            self.entry_as(key, collection.key).slots
        } else {
            let key = self.key(key);
            self.convert_subject(&key, collection.key).slots
        };
        slots.extend(self.entry_as(value, collection.value).slots);
        slots
    }

    /// As `entry_slots`, for an item of a list or set, or a pair of one type.
    fn adapted_slots(&mut self, item: &Subject, collection: Collection) -> Values {
        match collection.kind {
            CollectionKind::List => self.adapt(item, collection.value).slots,
            CollectionKind::Set => self.adapt(item, collection.key).slots,
            CollectionKind::Map | CollectionKind::Dict => {
                let pair = self.narrowed_value(item.clone());
                let fields = &self.schema.aggregate(pair.ty).fields;
                let side = |(field, ty)| {
                    let entry = self.entry_of(&pair, field);
                    self.adapt(&self.subject_of(entry), ty).slots
                };
                fields.iter().zip([collection.key, collection.value]).flat_map(side).collect()
            }
        }
    }

    /// Adds the entries of a fresh collection to the one being built, or starts with it.
    fn add_all(&mut self, built: &mut Option<Typed>, fresh: Typed) {
        let fresh = self.writable(fresh);
        match built {
            Some(built) => self.splice(built, &fresh),
            None => *built = Some(fresh),
        }
    }

    fn add_parts(&mut self, built: &mut Option<Typed>, parts: &[Part], ty: TypeId, collection: Collection) {
        for &part in parts {
            let source = if let Part::Splice(source) = part { Some(self.value(source)) } else { None };
            if let Some(pooled) = source.as_ref().and_then(|source| self.pooled_aggregate(source, ty)) {
                self.add_all(built, pooled);
                continue;
            }
            let built = built.get_or_insert_with(|| self.empty_collection(ty, collection, parts.len()));
            match part {
                Part::Item(item) if collection.kind == CollectionKind::List => {
                    let item = self.expr_as(item, collection.value);
                    self.push(built, item);
                }
                Part::Item(item) => {
                    let item = self.operand(item);
                    self.add(built, &item);
                }
                Part::Named(name, value) => self.put_expr(built, Key::Name(name), value),
                Part::Pair(key, value) => self.put_expr(built, Key::Computed(key), value),
                Part::Splice(_) => source.iter().for_each(|source| self.splice(built, source)),
            }
        }
    }

    /// Until a collection is finished nothing else sees it, so it is certainly no view.
    fn writable(&mut self, fresh: Typed) -> Typed {
        let &Type::Collection(collection) = self.kind(fresh.ty) else { return fresh };
        Typed { ty: self.schema.types.intern(Type::Collection(Collection { mutable: true, ..collection })), ..fresh }
    }

    /// `room` is how many entries a table is about to be given.
    fn empty_collection(&mut self, ty: TypeId, collection: Collection, room: usize) -> Typed {
        let empty = if collection.kind == CollectionKind::List {
            self.empty_list(ty)
        } else if self.b.is_scratch() {
            let nothing = self.module.constants.push([].into());
            self.collection_from(ty, nothing, 0)
        } else {
            self.new_table(ty, room)
        };
        self.writable(empty)
    }

    pub fn empty_list(&mut self, ty: TypeId) -> Typed {
        self.short_list(ty, 0, |_, _| Values::new())
    }

    /// A list that is allocated in place, once the slots of each item have been made in order.
    pub fn short_list(&mut self, ty: TypeId, count: usize, mut item: impl FnMut(&mut Self, usize) -> Values) -> Typed {
        let (item_type, shape) = self.item_type(ty);
        let slots: Vec<_> = (0..count).flat_map(|position| item(self, position)).collect();
        let image = &self.schema.layout(item_type).image;
        let fields = (0..count as u32).flat_map(|position| {
            image.slots.iter().map(move |slot| Access {
                offset: position * shape.stride + slot.offset,
                ..access(Region::Item(shape), slot)
            })
        });
        let buffer = match count as u32 * shape.stride {
            0 => self.b.word(0),
            size => self.b.word_op(Op::New { size, fields: fields.collect() }, &slots),
        };
        let count = self.b.word(count as i64);
        let header = Op::New { size: abi::list::SIZE, fields: list_header(shape).into() };
        Typed::scalar(ty, self.b.word_op(header, &[buffer, count, count]))
    }

    /// A collection of the entries of a tuple or record, as data, if they are many and its type says what each is.
    fn pooled_aggregate(&mut self, source: &Typed, ty: TypeId) -> Option<Typed> {
        let (aggregate, collection) = (self.schema.aggregate(source.ty), self.collection(ty)?);
        let fields = &aggregate.fields;
        let is_worthwhile = fields.len() > MAX_INLINE_ITEMS || self.b.is_scratch();
        (source.slots.is_empty() && is_worthwhile && !fields.iter().any(Field::optional)).then_some(())?;
        self.pooled_collection(ty, fields.len(), |this, position, data| {
            let entry = this.subject_of(Typed::unit(fields[position].ty));
            let slots = match fields[position].name {
                Some(name) => {
                    let key = this.key(Key::Name(name));
                    let key = this.adapt(&key, collection.key).slots;
                    key.into_iter().chain(this.adapt(&entry, collection.value).slots).collect()
                }
                None => this.adapted_slots(&entry, collection),
            };
            this.write_slots(&slots, data)
        })
    }

    pub fn tuple_to_list(&mut self, tuple: &Typed, ty: TypeId) -> Typed {
        let (aggregate, item_type) = (self.schema.aggregate(tuple.ty), self.item_type(ty).0);
        if aggregate.fields.len() > MAX_INLINE_ITEMS
            && let Some(pooled) = self.pooled_aggregate(tuple, ty)
        {
            return pooled;
        }
        let required = aggregate.fields.partition_point(|field| !field.optional());
        let (first, rest) = aggregate.fields.split_at(required.min(MAX_INLINE_ITEMS));
        let list = self.short_list(ty, first.len(), |this, position| {
            let item = this.entry_of(tuple, &first[position]);
            this.adapt(&this.subject_of(item), item_type).slots
        });
        for field in rest {
            let item = self.entry_of(tuple, field);
            self.if_present(item, |this, item| this.add(&list, item));
        }
        list
    }

    fn if_present(&mut self, entry: Typed, build: impl FnOnce(&mut Self, &Subject)) {
        let entry = self.subject_of(entry);
        let present = self.is_among(&entry, |member| member != TypeId::VOID);
        self.if_then(present, |this| build(this, &entry.keeping(|member| member != TypeId::VOID)));
    }

    fn splice(&mut self, collection: &Typed, source: &Typed) {
        if self.collection(source.ty).is_some() {
            return self.for_each(source, |this, item, _| this.add(collection, &this.subject_of(item)));
        }
        for field in &self.schema.aggregate(source.ty).fields {
            let entry = self.entry_of(source, field);
            self.if_present(entry, |this, entry| match field.name {
                Some(name) => {
                    let key = this.key(Key::Name(name));
                    this.put_adapted(collection, &key, entry);
                }
                None => this.add(collection, entry),
            });
        }
    }

    /// Adds an item to a list or set, or a pair to a map or dict.
    fn add(&mut self, collection: &Typed, item: &Subject) {
        let Some(Collection { kind, value, .. }) = self.collection(collection.ty) else { return };
        match kind {
            CollectionKind::List => {
                let item = self.adapt(item, value);
                self.push(collection, item);
            }
            CollectionKind::Set => self.put_adapted(collection, item, &self.subject_of(Typed::NULL)),
            CollectionKind::Map | CollectionKind::Dict => {
                self.dispatch(item, TypeId::VOID, |this, pair| {
                    if let [key, value, ..] = &this.schema.aggregate(pair.ty).fields[..] {
                        let (key, value) = (this.entry_of(&pair, key), this.entry_of(&pair, value));
                        this.put_adapted(collection, &this.subject_of(key), &this.subject_of(value));
                    }
                    Typed::VOID
                });
            }
        }
    }

    fn put_adapted(&mut self, table: &Typed, key: &Subject, value: &Subject) {
        let (key_type, value_type) = (self.key_type(table.ty), self.item_type(table.ty).0);
        let (key, value) = (self.adapt(key, key_type), self.adapt(value, value_type));
        self.put(table, &key, &value);
    }
}
