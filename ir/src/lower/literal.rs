//! Builds collections from their parts: literals, splices, and tuples that become lists.

use counterpoint_frontend::hir::{Key, Part};
use counterpoint_frontend::types::{Collection, CollectionKind, Type, TypeId};
use cranelift_entity::EntityRef;

use super::Body;
use super::collection::list_header;
use super::value::{Subject, Typed, access};
use crate::abi;
use crate::builtin::Builtin;
use crate::ssa::{Access, Constant, Op, Region};

/// A list literal with at most this many items is allocated in place.
const MAX_INLINE_ITEMS: usize = 16;

impl Body<'_> {
    /// A list of `count` items, each made in its turn. Long runs of constants become data rather than code.
    pub(super) fn list_of(
        &mut self,
        ty: TypeId,
        count: usize,
        mut item: impl FnMut(&mut Self, usize) -> Typed,
    ) -> Typed {
        let (item_type, shape) = self.item_type(ty);
        if count <= MAX_INLINE_ITEMS {
            let slots: Vec<_> = (0..count).flat_map(|position| item(self, position).slots).collect();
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
            return Typed::scalar(ty, self.b.word_op(header, &[buffer, count, count]));
        }
        let (mut constants, mut list) = (Vec::new(), None);
        for position in 0..count {
            let item = item(self, position);
            match self.constants_of(&item) {
                Some(slots) if list.is_none() && !slots.is_empty() => constants.extend(slots),
                _ => {
                    let list = list.get_or_insert_with(|| self.constant_list(ty, std::mem::take(&mut constants)));
                    self.push(list, item);
                }
            }
        }
        list.unwrap_or_else(|| self.constant_list(ty, constants))
    }

    pub(super) fn empty_list(&mut self, ty: TypeId) -> Typed {
        let (header, zero) = (list_header(self.item_type(ty).1), self.b.word(0));
        Typed::scalar(ty, self.b.word_op(Op::New { size: abi::list::SIZE, fields: header.into() }, &[zero; 3]))
    }

    fn constant_list(&mut self, ty: TypeId, constants: Vec<Constant>) -> Typed {
        if constants.is_empty() {
            return self.empty_list(ty);
        }
        let (item, constants) = (self.item_type(ty).0, self.module.constants.push(constants.into()));
        let arguments = [self.type_word(item), self.b.word(constants.index() as i64)];
        self.builtin_as(ty, Builtin::ListOfConstants, &arguments)
    }

    pub(super) fn constants_of(&self, value: &Typed) -> Option<Vec<Constant>> {
        let constant = |&slot| match *self.b.definition(slot)?.0 {
            Op::Word(word) => Some(Constant::Bits(word.cast_unsigned())),
            Op::Float(bits) => Some(Constant::Bits(bits)),
            Op::Text(name) => Some(Constant::Text(name)),
            _ => None,
        };
        value.slots.iter().map(constant).collect()
    }

    pub(super) fn tuple_to_list(&mut self, tuple: &Typed, ty: TypeId) -> Typed {
        let (aggregate, item_type) = (self.schema.aggregate(tuple.ty), self.item_type(ty).0);
        let (required, optional) =
            aggregate.fields.split_at(aggregate.fields.partition_point(|field| !field.optional()));
        let list = self.list_of(ty, required.len(), |this, position| {
            let item = this.entry_of(tuple, &required[position]);
            this.adapt(&this.whole(item), item_type)
        });
        for field in optional {
            let item = self.entry_of(tuple, field);
            self.if_present(item, |this, item| this.add(&list, item));
        }
        list
    }

    fn if_present(&mut self, entry: Typed, build: impl FnOnce(&mut Self, &Subject)) {
        let entry = self.whole(entry);
        let present = self.is_among(&entry, |member| member != TypeId::VOID);
        self.when(present, |this| build(this, &entry.keeping(|member| member != TypeId::VOID)));
    }

    pub(super) fn build_collection(&mut self, parts: &[Part], ty: TypeId, collection: Collection) -> Typed {
        let (built, rest) = if collection.kind == CollectionKind::List {
            let items: Vec<_> =
                parts.iter().map_while(|part| if let &Part::Item(item) = part { Some(item) } else { None }).collect();
            (
                self.list_of(ty, items.len(), |this, position| this.expr_as(items[position], collection.value)),
                &parts[items.len()..],
            )
        } else {
            let made_as = self.type_word(ty);
            (self.builtin_as(ty, Builtin::TableNew, &[made_as]), parts)
        };
        // Until it is finished nothing else sees it, so it is certainly no view.
        let writable = self.schema.types.intern(Type::Collection(Collection { mutable: true, ..collection }));
        let writable = Typed { ty: writable, ..built.clone() };
        for &part in rest {
            match part {
                Part::Item(item) => {
                    let item = self.operand(item);
                    self.add(&writable, &item);
                }
                Part::Named(name, value) => self.put_expr(&writable, Key::Name(name), value),
                Part::Pair(key, value) => self.put_expr(&writable, Key::Computed(key), value),
                Part::Splice(source) => {
                    let source = self.value(source);
                    self.splice(&writable, &source);
                }
            }
        }
        built
    }

    fn splice(&mut self, collection: &Typed, source: &Typed) {
        if self.collection(source.ty).is_some() {
            return self.each(source, |this, item, _| this.add(collection, &this.whole(item)));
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
            CollectionKind::Set => self.put_adapted(collection, item, &self.whole(Typed::NULL)),
            CollectionKind::Map | CollectionKind::Dict => {
                self.dispatch(item, TypeId::VOID, |this, pair| {
                    if let [key, value, ..] = &this.schema.aggregate(pair.ty).fields[..] {
                        let (key, value) = (this.entry_of(&pair, key), this.entry_of(&pair, value));
                        this.put_adapted(collection, &this.whole(key), &this.whole(value));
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
