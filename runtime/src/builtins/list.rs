//! The operations on lists that go by the layout of their items.

use counterpoint_frontend::types::TypeId;
use counterpoint_ir::ssa::Fault;

use crate::object::{List, Text};
use crate::value::{Descriptor, Kind, Sink, Value, ValueLocation, items_as};
use crate::{Failure, Outcome, Runtime, simd};

/// The location of an item of a list with such items.
pub(super) fn item_location(list: List, item: &'static Descriptor, position: usize) -> ValueLocation {
    debug_assert!(position < list.count());
    // SAFETY: the position is in the list.
    unsafe { ValueLocation::at(item, list.item(position)) }
}

impl Runtime<'_> {
    pub(super) fn filled(&mut self, item: TypeId, count: i64, slots: &[u64]) -> Outcome<List> {
        let Ok(count) = usize::try_from(count) else {
            return Err(Failure::bad_argument(format!("`List.filled` takes a count of zero or more, not {count}.")));
        };
        let item = self.element_descriptor(item);
        if count == 0 || slots.iter().all(|&bits| bits == 0) {
            return List::zeroed(&mut self.heap, item.shape, count);
        }
        let list = List::unwritten(&mut self.heap, item.shape, count)?;
        item_location(list, item, 0).store_slots(&self.heap, slots.iter().copied());
        // SAFETY: each type is as large as an item, or a byte.
        unsafe {
            match item.shape.stride as usize {
                1 => list.edit(&self.heap, |items: &mut [u8]| items.fill(items[0])),
                8 => list.edit(&self.heap, |items: &mut [u64]| simd::fill(items, items[0])),
                stride => list.edit(&self.heap, |bytes| replicate(bytes, stride)),
            }
        }
        Ok(list)
    }

    /// The new item goes before the one at the index, or last if that is the count.
    pub(super) fn insert(&mut self, list: List, item: &'static Descriptor, index: i64, slots: &[u64]) -> Outcome<()> {
        let count = list.count() as i64;
        let position = if index < 0 { index + count } else { index };
        if !(0..=count).contains(&position) {
            return Err(Failure::fault(Fault::Index, index, count));
        }
        list.insert(&mut self.heap, position as usize)?;
        item_location(list, item, position as usize).store_slots(&self.heap, slots.iter().copied());
        Ok(())
    }

    pub(crate) fn reverse(&mut self, list: List, item: &Descriptor) {
        // SAFETY: each type is as large as an item, or a byte.
        unsafe {
            match item.shape.stride as usize {
                1 => list.edit(&self.heap, <[u8]>::reverse),
                4 => list.edit(&self.heap, <[u32]>::reverse),
                8 => list.edit(&self.heap, <[u64]>::reverse),
                stride => list.edit(&self.heap, |bytes: &mut [u8]| {
                    let mut items = bytes.chunks_exact_mut(stride);
                    while let (Some(front), Some(back)) = (items.next(), items.next_back()) {
                        front.swap_with_slice(back);
                    }
                }),
            }
        }
    }

    pub(crate) fn join(&mut self, list: List, item: &'static Descriptor, separator: Text) -> Outcome<Text> {
        let (count, location) = (list.count(), |position| item_location(list, item, position));
        match *self.kind(item) {
            Kind::Text(_) => {
                // SAFETY: each item is one string, and nothing runs that could change the list.
                self.join_plain(unsafe { items_as(list) }.iter().map(|&text| Value::Text(text)), separator)
            }
            Kind::Int(offset) => self
                .join_plain((0..count).map(|position| Value::Int(location(position).load(offset) as i64)), separator),
            _ => {
                let mut printer = self.printer(Sink::Text);
                for position in 0..count {
                    self.write_text(&mut printer, if position > 0 { separator.as_str() } else { "" })?;
                    let value = self.read(location(position));
                    self.render(&mut printer, value)?;
                    self.flush_or_reserve(&mut printer)?;
                }
                self.printed_text(printer)
            }
        }
    }
}

/// Fills the bytes with copies of the first `stride` of them.
fn replicate(bytes: &mut [u8], stride: usize) {
    // The part that is copied stops doubling while it still fits the cache.
    let (mut pattern, mut filled) = (stride, stride);
    while filled < bytes.len() {
        let count = pattern.min(bytes.len() - filled);
        bytes.copy_within(..count, filled);
        filled += count;
        if pattern < 8 << 10 {
            pattern = filled;
        }
    }
}
