//! What a native may ask of the runtime.

use std::marker::PhantomData;
use std::mem;
use std::ops::Range;

use counterpoint_frontend::types::{CollectionKind, TypeId};

use super::data::Target;
use super::marshal::misfit;
use super::{Any, Data, List, ListMut, Made, Piece, Str, TextWriter, Type};
use crate::builtins::Items;
use crate::heap::Pins;
use crate::json::JsonOrigin;
use crate::object::{self, Text};
use crate::value::{Descriptor, Kind, Sink, ValueLocation, View};
use crate::{Outcome, Runtime};

/// The runtime, for the length of one call of a native. Whatever it makes stays alive until that call ends.
pub struct Context<'h> {
    runtime: &'h mut Runtime<'h>,
    /// The type that a [`Made`] result must have.
    pub(super) result: TypeId,
    /// The object made last, or zero. It is pinned only if another is made, so a native that makes one pays nothing.
    newest: u64,
    pins: Option<Pins>,
}

impl<'h> Context<'h> {
    #[inline(always)]
    pub(super) fn new(runtime: &'h mut Runtime<'_>, result: TypeId) -> Self {
        Self { runtime: runtime.shortened(), result, newest: 0, pins: None }
    }

    #[inline(always)]
    pub(super) fn release(self) {
        if let Some(pins) = self.pins {
            self.runtime.heap.unpin(pins);
        }
    }

    /// The way to anything that may collect.
    #[inline(always)]
    pub(super) fn runtime(&mut self) -> &mut Runtime<'h> {
        if self.newest != 0 {
            let before = self.runtime.heap.pin(mem::take(&mut self.newest));
            self.pins.get_or_insert(before);
        }
        self.runtime
    }

    #[inline(always)]
    pub(super) fn new_text(&mut self, make: impl FnOnce(&mut Runtime<'h>) -> Outcome<Text>) -> Outcome<Str<'h>> {
        let text = make(self.runtime())?;
        self.newest = text.address();
        Ok(Str(text, PhantomData))
    }

    #[inline(always)]
    pub(super) fn made(&mut self, ty: TypeId, payload: u64) -> Made<'h> {
        self.newest = payload;
        Made { ty, payload, call: PhantomData }
    }

    /// Keeps an object that has just been made alive until the call ends.
    #[inline(always)]
    pub(super) fn keep(&mut self, address: u64) {
        self.newest = address;
    }

    #[inline(always)]
    pub(super) fn lend(&mut self, bits: Option<u64>) -> u64 {
        self.runtime.lend_number(bits)
    }

    /// The native's result, built from Rust data.
    pub fn make(&mut self, data: impl Data) -> Outcome<Made<'h>> {
        let ty = self.result;
        let descriptor = self.runtime().descriptor(ty);
        let location = ValueLocation::allocate(&mut self.runtime().heap, descriptor)?;
        self.newest = location.base();
        data.write(Target { runtime: self.runtime(), location })?;
        Ok(self.made(ty, location.payload()))
    }
}

/// Strings.
impl<'h> Context<'h> {
    /// A string with a copy of this text.
    #[inline]
    pub fn text(&mut self, text: &str) -> Outcome<Str<'h>> {
        self.new_text(|runtime| runtime.text(text))
    }

    /// A string of exactly `length` bytes, which `fill` writes.
    #[inline(always)]
    pub fn build_text(&mut self, length: usize, fill: impl FnOnce(&mut TextWriter)) -> Outcome<Str<'h>> {
        self.new_text(|runtime| runtime.heap.build_text(length, fill))
    }

    /// The text as `to_uppercase` or `to_lowercase` changes it, made without a second copy of the whole outside the heap.
    pub fn change_case(&mut self, text: &str, change: impl Fn(&str) -> String) -> Outcome<Str<'h>> {
        self.new_text(|runtime| runtime.change_unicode_case(text, change))
    }

    /// A string of whatever `write` puts in an empty buffer that has room for `capacity` bytes.
    #[inline]
    pub fn write_text(&mut self, capacity: usize, write: impl FnOnce(&mut String)) -> Outcome<Str<'h>> {
        self.new_text(|runtime| {
            let mut printer = runtime.printer(Sink::Text);
            runtime.reserve_text(&mut printer, capacity)?;
            write(&mut printer.text);
            runtime.printed_text(printer)
        })
    }

    /// A string of a part of `whole`, whose bytes it may share.
    #[inline]
    pub fn substring(&mut self, whole: Str<'h>, part: &str) -> Outcome<Str<'h>> {
        self.part(whole, whole.piece().containing(part))
    }

    /// As `substring`, for a piece of `whole`.
    #[inline(always)]
    pub fn part(&mut self, whole: Str<'h>, piece: Piece<'h>) -> Outcome<Str<'h>> {
        self.new_text(|runtime| runtime.heap.part_of(whole.0, piece))
    }

    /// A `mut str[]` result of parts of `whole`, with room for `capacity` of them.
    #[inline]
    pub fn substrings<'a>(
        &mut self,
        whole: Str<'h>,
        capacity: usize,
        parts: impl Iterator<Item = &'a str>,
    ) -> Outcome<Made<'h>> {
        self.pieces(capacity, parts.map(|part| whole.piece().containing(part)))
    }

    /// As `substrings`, for pieces.
    #[inline(always)]
    pub fn pieces(&mut self, capacity: usize, mut pieces: impl Iterator<Item = Piece<'h>>) -> Outcome<Made<'h>> {
        self.result_item(TypeId::STR)?;
        let list = object::List::of_references(
            &mut self.runtime().heap,
            capacity,
            #[inline(always)]
            |heap| match pieces.next() {
                Some(piece) => Ok(Some(heap.piece_text(piece)?.address())),
                None => Ok(None),
            },
        )?;
        Ok(self.made(self.result, list.address()))
    }

    /// The most bytes that a string could have in this heap.
    pub fn longest_text(&self) -> usize {
        self.runtime.longest_text()
    }
}

/// Lists, whatever their items are.
impl<'h> Context<'h> {
    #[inline]
    pub fn count(&mut self, list: List<'h>) -> usize {
        match self.items(list).0 {
            Items::Own(list) => list.count(),
            Items::Viewed(view) => view.count(),
        }
    }

    /// A result that is a new list of the items at these positions, which must be in the list.
    #[inline]
    pub fn copy_items(&mut self, list: List<'h>, positions: Range<usize>) -> Outcome<Made<'h>> {
        let (items, item) = self.items(list);
        self.result_item(item.ty)?;
        let copy = match items {
            Items::Own(list) => list.slice(&mut self.runtime().heap, item.shape, positions)?,
            Items::Viewed(view) => self.runtime().view_slice(view, positions)?,
        };
        Ok(self.made(self.result, copy.address()))
    }

    /// The text forms of the items, with a separator between them.
    #[inline]
    pub fn join(&mut self, list: List<'h>, separator: Str<'h>) -> Outcome<Str<'h>> {
        let (list, item) = self.unviewed(list)?;
        self.new_text(|runtime| runtime.join(list, item, separator.0))
    }

    pub fn clear(&mut self, list: ListMut<'h>) {
        self.own_items(list).0.clear(&self.runtime.heap);
    }

    pub fn reverse(&mut self, list: ListMut<'h>) {
        let (list, item) = self.own_items(list);
        self.runtime().reverse(list, item);
    }

    #[inline(always)]
    pub(super) fn items(&mut self, list: List<'h>) -> (Items<'h>, &'static Descriptor) {
        let item = self.runtime.element_descriptor(list.item);
        // SAFETY: the handle is to a live list, or a view of one, with items of that type.
        let items = unsafe {
            View::behind(list.reference)
                .map_or_else(|| Items::Own(object::List::at(list.reference, item.shape)), Items::Viewed)
        };
        (items, item)
    }

    #[inline]
    pub(super) fn own_items(&mut self, ListMut(list): ListMut<'h>) -> (object::List, &'static Descriptor) {
        let item = self.runtime.element_descriptor(list.item);
        // SAFETY: the handle is to a live list with items of that type, and a `mut` list is never a view.
        (unsafe { object::List::at(list.reference, item.shape) }, item)
    }

    /// The items of the result, which must be a list of this type.
    #[inline(always)]
    pub(super) fn result_item(&mut self, item: TypeId) -> Outcome<&'static Descriptor> {
        let result = self.runtime.descriptor(self.result);
        match self.runtime.kind(result) {
            Kind::Collection(_, parts) if parts.kind == CollectionKind::List && parts.value.ty == item => {
                Ok(parts.value)
            }
            _ => Err(misfit()),
        }
    }
}

/// JSON.
impl<'h> Context<'h> {
    pub fn parse_json(&mut self, text: &str, Type(ty, _): Type<'h>, null_as_absent: bool) -> Outcome<Made<'h>> {
        let payload = self.runtime().parse_json(text, JsonOrigin::Program, ty, null_as_absent)?;
        Ok(self.made(ty, payload))
    }

    /// Reads the JSON of a value as a type.
    pub fn convert_through_json(&mut self, value: Any<'h>, Type(ty, _): Type<'h>) -> Outcome<Made<'h>> {
        let text = self.to_json(value)?;
        let payload = self.runtime().parse_json(&text, JsonOrigin::Value, ty, false)?;
        Ok(self.made(ty, payload))
    }

    pub fn to_json(&mut self, value: Any<'h>) -> Outcome<Str<'h>> {
        self.new_text(|runtime| {
            // SAFETY: the handle holds a type and a payload of it.
            let value = unsafe { runtime.value(value.ty, value.payload) };
            runtime.json_text(value)
        })
    }
}
