//! What a native may ask of whole lists: to sort, sum, search or extend one, and to pass one to or from Rust.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use counterpoint_frontend::types::{IntSet, TypeId};
use counterpoint_ir::abi::relation::{EQUAL, GREATER, LESS, NEGATED};
use counterpoint_ir::ssa::Storage;

use super::marshal::misfit;
use super::{Any, Context, List, ListMut, Made, Str};
use crate::builtins::Items;
use crate::heap::require_room;
use crate::value::{Descriptor, Kind, Value, items_as};
use crate::{Outcome, object, simd};

/// A view is converted this many items at a time, so that a search which ends early has not paid for the rest.
const VIEWED_ITEMS: usize = 256;

/// Evaluates `$body` with `$items` as a slice of the integers that a list holds, or else `$otherwise`.
macro_rules! with_ints {
    ($list:expr, $storage:expr, |$items:ident| $body:expr, $otherwise:expr) => {
        with_ints!(@arms $list, $storage, $items, $body, $otherwise, U8 u8, I8 i8, U16 u16, I16 i16, U32 u32, I32 i32, I64 i64)
    };
    (@arms $list:expr, $storage:expr, $items:ident, $body:expr, $otherwise:expr, $($variant:ident $ty:ty),*) => {
        match $storage {
            $(Some(Storage::$variant) => {
                // SAFETY: that is the storage of an item's only slot, and nothing runs that could change the list.
                let $items = unsafe { items_as::<$ty>($list) };
                $body
            })*
            Some(Storage::F64 | Storage::Ref) | None => $otherwise,
        }
    };
}

/// Order.
impl<'h> Context<'h> {
    pub fn order(&mut self, a: Any<'h>, b: Any<'h>) -> Ordering {
        let (a, b) = (self.value(a), self.value(b));
        self.runtime().order(a, b)
    }

    pub fn sort(&mut self, list: ListMut<'h>) -> Outcome<()> {
        let (list, item) = self.own_items(list);
        self.runtime().sort(list, item)
    }

    /// Puts the items in the order of their keys, of which there must be as many. It is stable.
    pub fn sort_by_keys(&mut self, list: ListMut<'h>, keys: ListMut<'h>, descending: bool) -> Outcome<()> {
        let (items, keys) = (self.own_items(list), self.own_items(keys));
        self.runtime().sort_by_keys(items, keys, descending)
    }

    /// Starts to bring into the cache what the items at these positions point to, if there are any.
    pub fn prefetch(&mut self, list: List<'h>, positions: Range<usize>) {
        if let (Items::Own(list), _) = self.items(list) {
            list.prefetch_referents(positions);
        }
    }
}

/// Growth.
impl<'h> Context<'h> {
    /// Makes room for this many more items.
    pub fn reserve(&mut self, list: ListMut<'h>, items: usize) -> Outcome<()> {
        self.own_items(list).0.make_room(&mut self.runtime().heap, items)
    }

    /// Adds the items of a list of the same type, which may be this one or a view of it.
    pub fn extend(&mut self, list: ListMut<'h>, items: List<'h>) -> Outcome<()> {
        if list.0.item != items.item {
            return Err(misfit());
        }
        let (items, _) = self.unviewed(items)?;
        self.own_items(list).0.extend(&mut self.runtime().heap, items)
    }
}

/// Lists of numbers.
impl<'h> Context<'h> {
    /// The wrapping sum of a list of integers.
    pub fn sum(&mut self, list: List<'h>) -> Outcome<i64> {
        let (mut total, item) = (0i64, self.items(list).1);
        let storage = self.storage(item);
        self.find_in_pieces(list, |piece, _| {
            total = total.wrapping_add(with_ints!(piece, storage, |items| simd::sum(items), 0));
            None
        })?;
        Ok(total)
    }

    /// The position of the first item that has a [relation](counterpoint_ir::abi::relation) to a number, in a list of integers or a list of floats.
    pub fn position_of_number(&mut self, list: List<'h>, wanted: Any<'h>, relation: i64) -> Outcome<Option<usize>> {
        let (wanted, item) = (self.value(wanted), self.items(list).1);
        let storage = self.storage(item);
        self.find_in_pieces(list, |piece, start| {
            let found = match wanted {
                Value::Int(wanted) => {
                    with_ints!(piece, storage, |items| position_of_int(items, storage?, wanted, relation), None)
                }
                Value::Float(wanted) if storage == Some(Storage::F64) => {
                    // SAFETY: the items are floats, and nothing runs that could change the list.
                    position_of_float(unsafe { items_as(piece) }, wanted, relation)
                }
                _ => None,
            };
            Some(start + found?)
        })
    }

    /// A string of the items of a `(0 ... 255)[]`, which `decode` makes text of unless they are ASCII.
    pub fn text_of_bytes(
        &mut self,
        list: List<'h>,
        decode: impl for<'a> FnOnce(&'a [u8]) -> Outcome<Cow<'a, str>>,
    ) -> Outcome<Str<'h>> {
        let list = self.list_of_bytes(list)?;
        // SAFETY: the items are bytes, the call keeps the list alive, and nothing runs that could change it.
        let bytes: &[u8] = unsafe { items_as(list) };
        if bytes.is_ascii() {
            // SAFETY: ASCII is UTF-8.
            return self.text(unsafe { str::from_utf8_unchecked(bytes) });
        }
        self.text(&decode(bytes)?)
    }

    /// Shows `look` the items of a `(0 ... 255)[]`.
    pub fn with_bytes<T>(&mut self, list: List<'h>, look: impl FnOnce(&[u8]) -> T) -> Outcome<T> {
        let list = self.list_of_bytes(list)?;
        // SAFETY: the items are bytes, and without the context nothing can change or free the list.
        Ok(look(unsafe { items_as(list) }))
    }

    /// Writes the items of a `(0 ... 255)[]` to standard output.
    pub fn write_stdout_bytes(&mut self, list: List<'h>) -> Outcome<()> {
        let list = self.list_of_bytes(list)?;
        // SAFETY: the items are bytes, and writing them does not touch the heap.
        self.write_stdout(unsafe { items_as(list) })
    }

    fn list_of_bytes(&mut self, list: List<'h>) -> Outcome<object::List> {
        let (list, item) = self.unviewed(list)?;
        if self.storage(item) == Some(Storage::U8) { Ok(list) } else { Err(misfit()) }
    }

    /// A `mut (0 ... 255)[]` result.
    pub fn byte_list(&mut self, bytes: &[u8]) -> Outcome<Made<'h>> {
        let byte = self.runtime().schema.types.ints(IntSet::range(0, u8::MAX.into()));
        // SAFETY: such items are stored as bytes.
        unsafe { self.number_list(byte, bytes.len(), |items| items.copy_from_slice(bytes)) }
    }

    /// A `mut int[]` result of `count` items, which are zeros until `fill` writes them.
    pub fn int_list(&mut self, count: usize, fill: impl FnOnce(&mut [i64])) -> Outcome<Made<'h>> {
        // SAFETY: such items are stored as words.
        unsafe { self.number_list(TypeId::INT, count, fill) }
    }

    /// # Safety
    /// Items of this type must be stored as `T`s, and may have any bits.
    unsafe fn number_list<T>(&mut self, item: TypeId, count: usize, fill: impl FnOnce(&mut [T])) -> Outcome<Made<'h>> {
        let item = self.result_item(item)?;
        let heap = &mut self.runtime().heap;
        let list = object::List::zeroed(heap, item.shape, count)?;
        // SAFETY: as the caller promises.
        unsafe { list.edit(heap, fill) };
        Ok(self.made(self.result, list.address()))
    }

    /// How an integer or a float is stored.
    fn storage(&mut self, item: &'static Descriptor) -> Option<Storage> {
        match self.runtime().kind(item) {
            Kind::Int(place) | Kind::Float(place) => place.storage(),
            _ => None,
        }
    }

    /// Shows `look` the list itself, or a view piece by piece, with the position that each starts at, until it finds something.
    #[inline]
    fn find_in_pieces(
        &mut self,
        list: List<'h>,
        mut look: impl FnMut(object::List, usize) -> Option<usize>,
    ) -> Outcome<Option<usize>> {
        let view = match self.items(list).0 {
            Items::Own(list) => return Ok(look(list, 0)),
            Items::Viewed(view) => view,
        };
        for start in (0..view.count()).step_by(VIEWED_ITEMS) {
            let piece = self.runtime().view_slice(view, start..view.count().min(start + VIEWED_ITEMS))?;
            if let Some(found) = look(piece, start) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

impl<'h> Context<'h> {
    /// Copies of the items of a `str[]`.
    pub fn strings(&mut self, list: List<'h>) -> Outcome<Vec<String>> {
        let (list, item) = self.unviewed(list)?;
        if item.ty != TypeId::STR {
            return Err(misfit());
        }
        // SAFETY: each item is the address of a string, and nothing runs that could change or free the list.
        let texts = unsafe { items_as::<u64>(list).iter().map(|&text| object::Text::at(text).as_str()) };
        // Callers go on to copy each, and to keep tables of them.
        require_room(texts.clone().map(|text| 4 * text.len() + 256).sum())?;
        Ok(texts.map(str::to_owned).collect())
    }

    /// The list itself, or a copy of what a view shows, which stays alive until the call ends.
    #[inline(always)]
    pub(super) fn unviewed(&mut self, list: List<'h>) -> Outcome<(object::List, &'static Descriptor)> {
        let (view, item) = match self.items(list) {
            (Items::Own(list), item) => return Ok((list, item)),
            (Items::Viewed(view), item) => (view, item),
        };
        let copy = self.runtime().view_slice(view, 0..view.count())?;
        self.keep(copy.address());
        Ok((copy, item))
    }

    fn value(&mut self, value: Any<'h>) -> Value {
        // SAFETY: the handle holds a type and a payload of it.
        unsafe { self.runtime().value(value.ty, value.payload) }
    }
}

/// `None` if no number has the relation, leaving aside its negation. Otherwise the least and the greatest that have it.
fn bounds<T: Copy>(
    relation: i64,
    number: T,
    [least, greatest]: [T; 2],
    [before, after]: [Option<T>; 2],
) -> Option<[T; 2]> {
    let own = (relation & EQUAL != 0).then_some(number);
    let low = if relation & LESS != 0 { least } else { own.or(after)? };
    Some([low, if relation & GREATER != 0 { greatest } else { own.or(before)? }])
}

fn position_of_int<T>(items: &[T], storage: Storage, number: i64, relation: i64) -> Option<usize>
where
    T: Copy + PartialOrd + TryFrom<i64>,
{
    let (range, neighbours) = (storage.range(), [number.checked_sub(1), number.checked_add(1)]);
    let stored =
        |[low, high]: [i64; 2]| Some([low.max(range.low).try_into().ok()?, high.min(range.high).try_into().ok()?]);
    position_within(items, bounds(relation, number, [i64::MIN, i64::MAX], neighbours).and_then(stored), relation)
}

fn position_of_float(items: &[f64], number: f64, relation: i64) -> Option<usize> {
    let neighbours = [number.next_down(), number.next_up()].map(|next| (next != number).then_some(next));
    position_within(items, bounds(relation, number, [f64::NEG_INFINITY, f64::INFINITY], neighbours), relation)
}

fn position_within<T: Copy + PartialOrd>(items: &[T], bounds: Option<[T; 2]>, relation: i64) -> Option<usize> {
    match (bounds, relation & NEGATED != 0) {
        (None, is_negated) => (is_negated && !items.is_empty()).then_some(0),
        (Some([low, high]), false) if low == high => simd::position(items, move |item| item == low),
        (Some([low, high]), false) => simd::position(items, move |item| (low <= item) & (item <= high)),
        (Some([low, high]), true) => simd::position(items, move |item| !((low <= item) & (item <= high))),
    }
}
