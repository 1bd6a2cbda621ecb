//! Collections, and the read-only views that convert what is read through them.
//!
//! A view of a view cannot always be shortened to one step, since the first may drop what the second would keep. Chains
//! are therefore followed, by a loop.

use std::iter;
use std::ops::Range;

use counterpoint_frontend::types::{CollectionKind, TypeId};
use counterpoint_ir::abi;
use counterpoint_ir::ssa::Fault;
use smallvec::SmallVec;

use super::{Descriptor, Kind, Parts, SlotOffset, Store, ValueLocation};
use crate::object::{List, Table};
use crate::{Failure, Outcome};

const VIEW_BIT: u64 = abi::VIEW_BIT as u64;

/// A list or table, or a view of one, with the type that it is seen as.
#[derive(Clone, Copy)]
pub struct Collection {
    reference: u64,
    pub parts: &'static Parts,
}

pub struct View {
    source: Collection,
    /// The list or table at the end of the chain.
    object: Collection,
    seen_as: &'static Parts,
    /// Where an item is, if all that the chain does is widen integers.
    widening: Option<SlotOffset>,
}

impl Collection {
    /// # Safety
    /// The reference must be to a live collection or view with the representation of this type.
    pub unsafe fn at(reference: u64, parts: &'static Parts) -> Self {
        Self { reference, parts }
    }

    pub fn reference(self) -> u64 {
        self.reference
    }

    pub fn view<'a>(self) -> Option<&'a View> {
        // SAFETY: the collection is alive.
        unsafe { View::behind(self.reference) }
    }

    /// The address of the list or table itself, which is what `===` compares.
    pub fn identity(self) -> u64 {
        self.view().map_or(self.reference, |view| view.object.reference)
    }

    /// The types that a view converts through, each once. With the identity and the type, they tell what is seen.
    pub fn origins(self) -> SmallVec<[TypeId; 2]> {
        let mut types = SmallVec::new();
        for view in iter::successors(self.view(), |view| view.source.view()) {
            if !types.contains(&view.source.parts.ty) {
                types.push(view.source.parts.ty);
            }
        }
        types
    }

    pub fn count(self) -> usize {
        let object = self.view().map_or(self, |view| view.object);
        if self.parts.kind == CollectionKind::List { object.list().count() } else { object.table().count() }
    }

    pub(super) fn list(self) -> List {
        debug_assert!(self.view().is_none() && self.parts.kind == CollectionKind::List);
        // SAFETY: as asserted.
        unsafe { List::at(self.reference, self.parts.value.shape) }
    }

    pub(super) fn table(self) -> Table {
        debug_assert!(self.view().is_none() && self.parts.kind != CollectionKind::List);
        // SAFETY: as asserted.
        unsafe { Table::at(self.reference) }
    }
}

impl View {
    /// # Safety
    /// The reference must be to a live collection or view.
    #[inline]
    pub unsafe fn behind<'a>(reference: u64) -> Option<&'a Self> {
        // SAFETY: the bit says that this is a view.
        (reference & VIEW_BIT != 0).then(|| unsafe { &*((reference - VIEW_BIT) as *const Self) })
    }

    pub fn count(&self) -> usize {
        self.object.count()
    }

    /// The table whose keys and cursors a view of a map, set or dict has.
    pub fn table(&self) -> Table {
        self.object.table()
    }
}

impl Store<'_> {
    pub(crate) fn parts(&mut self, ty: TypeId) -> Outcome<&'static Parts> {
        let descriptor = self.descriptor(ty);
        match self.kind(descriptor) {
            Kind::Collection(_, parts) => Ok(parts),
            _ => Err(Failure::internal("a view of a type that is no collection")),
        }
    }

    /// A reference to a collection as a supertype of its own: a view, unless none is needed.
    pub(crate) fn see_as(&mut self, source: Collection, seen_as: &'static Parts) -> Outcome<u64> {
        if self.schema.same_representation(source.parts.ty, seen_as.ty) {
            return Ok(source.reference);
        }
        let object = source.view().map_or(source, |view| view.object);
        let widening = match (self.kind(object.parts.value), self.kind(seen_as.value)) {
            (&Kind::Int(offset), Kind::Int(_)) => Some(offset),
            _ => None,
        };
        let address = self.heap.allocate(size_of::<View>(), true)?;
        // SAFETY: the object is new, and of this size.
        unsafe { (address as *mut View).write(View { source, object, seen_as, widening }) };
        Ok(address | VIEW_BIT)
    }

    /// Converts a key or value of the object through each view of the chain in turn, and gives the address of the copy.
    fn seen_through(&mut self, view: &View, address: u64, part: fn(&Parts) -> &'static Descriptor) -> Outcome<u64> {
        let chain: SmallVec<[&View; 4]> = iter::successors(Some(view), |view| view.source.view()).collect();
        let pins = self.heap.pin(std::ptr::from_ref(view) as u64);
        let converted = chain.iter().rev().try_fold(address, |address, link| {
            // SAFETY: what each view gives has the representation that the next one expects.
            let value = self.read(unsafe { ValueLocation::at(part(link.source.parts), address) });
            Ok(self.converted(value, part(link.seen_as))?.base())
        });
        self.heap.unpin(pins);
        converted
    }

    /// The address of a converted copy of an item, which must be read at once. A negative index counts from the end.
    #[inline]
    pub(crate) fn view_item(&mut self, view: &View, index: i64) -> Outcome<u64> {
        let list = view.object.list();
        let count = list.count() as i64;
        let position = if index < 0 { index + count } else { index };
        if !(0..count).contains(&position) {
            return Err(Failure::fault(Fault::Index, index, count));
        }
        let item = list.item(position as usize);
        let Some(offset) = view.widening else { return self.view_value(view, item) };
        // SAFETY: the item is in the list.
        Ok(self.lend_number(Some(unsafe { offset.load(item) })))
    }

    pub(crate) fn view_key(&mut self, view: &View, key: u64) -> Outcome<u64> {
        self.seen_through(view, key, |parts| parts.key)
    }

    pub(crate) fn view_value(&mut self, view: &View, value: u64) -> Outcome<u64> {
        self.seen_through(view, value, |parts| parts.value)
    }

    /// The address of a converted copy of the value for a key, or zero.
    pub(crate) fn view_find(&mut self, view: &View, slots: &[u64]) -> Outcome<u64> {
        let key = ValueLocation::allocate(&mut self.heap, view.seen_as.key)?;
        key.store_slots(&self.heap, slots.iter().copied());
        // No view drops part of a key, so the table's own key is `===` to what is seen of it.
        let key = self.read(key);
        match self.table_find_value(view.table(), key)? {
            0 => Ok(0),
            value => self.view_value(view, value),
        }
    }

    /// A new list of some of the items that are seen through a view.
    pub(crate) fn view_slice(&mut self, view: &View, items: Range<usize>) -> Outcome<List> {
        let item = view.seen_as.value;
        let copy = List::zeroed(&mut self.heap, item.shape, items.len())?;
        for (to, from) in items.enumerate() {
            let seen = self.view_item(view, from as i64)?;
            self.copy(item, seen, copy.item(to));
        }
        Ok(copy)
    }

    /// The collection itself, or for a view a pinned copy of what is seen through it.
    pub(crate) fn without_view(&mut self, collection: Collection) -> Outcome<Collection> {
        let Some(view) = collection.view() else { return Ok(collection) };
        let reference = match collection.parts.kind {
            CollectionKind::List => self.view_slice(view, 0..view.count())?.address(),
            _ => self.copy_table(view)?.address(),
        };
        self.heap.pin(reference);
        Ok(Collection { reference, parts: collection.parts })
    }

    fn copy_table(&mut self, view: &View) -> Outcome<Table> {
        let (source, copy) = (view.table(), self.new_table(view.seen_as.ty)?);
        for position in iter::successors(source.entry_from(0), |position| source.entry_from(position + 1)) {
            let value = self.view_value(view, source.value(position))?;
            let key = self.view_key(view, source.key(position))?;
            let pins = self.heap.pin(key);
            // SAFETY: the key is of the table's type.
            let entry = unsafe { self.table_entry(copy, &ValueLocation::at(view.seen_as.key, key).slots()) }?;
            self.heap.unpin(pins);
            self.copy(view.seen_as.value, value, entry);
        }
        Ok(copy)
    }

    fn copy(&self, descriptor: &'static Descriptor, from: u64, to: u64) {
        ValueLocation { descriptor, base: to }
            .store_slots(&self.heap, ValueLocation { descriptor, base: from }.slots());
    }
}
