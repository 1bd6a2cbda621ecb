//! `sort`, for numbers and strings. It is stable; where equal items cannot be told apart, an unstable sort is as good.

use std::cmp::Ordering;

use counterpoint_ir::ssa::Storage;

use super::list::item_location;
use crate::object::{List, Text};
use crate::value::{Descriptor, Kind, Value};
use crate::{Outcome, Runtime};

impl Runtime<'_> {
    pub(crate) fn sort(&mut self, list: List, item: &'static Descriptor) -> Outcome<()> {
        let kind = self.kind(item);
        let heap = &mut self.heap;
        // SAFETY: each type is that of the item's only slot.
        unsafe {
            match kind {
                Kind::Unit(_) => {}
                Kind::Int(place) => match place.storage() {
                    Some(Storage::U8) => list.edit(heap, <[u8]>::sort_unstable),
                    Some(Storage::I8) => list.edit(heap, <[i8]>::sort_unstable),
                    Some(Storage::U16) => list.edit(heap, <[u16]>::sort_unstable),
                    Some(Storage::I16) => list.edit(heap, <[i16]>::sort_unstable),
                    Some(Storage::U32) => list.edit(heap, <[u32]>::sort_unstable),
                    Some(Storage::I32) => list.edit(heap, <[i32]>::sort_unstable),
                    _ => list.edit(heap, <[i64]>::sort_unstable),
                },
                Kind::Float(_) => list.edit(heap, sort_floats),
                Kind::Text(_) => {
                    let keyed = heap.workspace(list.count())?;
                    list.edit(heap, |items| sort_texts(items, keyed));
                }
                _ => self.sort_mixed(list, item)?,
            }
        }
        Ok(())
    }

    /// For a union of integers and floats.
    fn sort_mixed(&mut self, list: List, item: &'static Descriptor) -> Outcome<()> {
        let stride = item.shape.stride as usize;
        let (mut order, mut unsorted) =
            (self.heap.workspace(list.count())?, self.heap.workspace(list.count() * stride)?);
        let mut key = |position| match self.read(item_location(list, item, position)) {
            // What rounding loses keeps large integers in order.
            Value::Int(number) => (number as f64, (i128::from(number) - number as f64 as i128) as i64),
            Value::Float(number) => (number, 0),
            _ => (f64::NAN, 0),
        };
        order.extend((0..list.count()).map(|position| (key(position), position)));
        order.sort_unstable_by(|(a, i), (b, j)| compare_floats(a.0, b.0).then((a.1, i).cmp(&(b.1, j))));
        let permute = |bytes: &mut [u8]| {
            unsorted.extend_from_slice(bytes);
            for (to, (_, from)) in bytes.chunks_exact_mut(stride).zip(order) {
                to.copy_from_slice(&unsorted[from * stride..][..stride]);
            }
        };
        // SAFETY: any item is bytes.
        unsafe { list.edit(&self.heap, permute) };
        Ok(())
    }
}

/// NaN comes last.
fn compare_floats(a: f64, b: f64) -> Ordering {
    a.partial_cmp(&b).unwrap_or_else(|| a.is_nan().cmp(&b.is_nan()))
}

/// Sorts floats that are given as their bits, with no working memory.
fn sort_floats(items: &mut [i64]) {
    let float = |bits: i64| f64::from_bits(bits as u64);
    if !items.iter().any(|&bits| float(bits).is_nan() || bits == (-0f64).to_bits() as i64) {
        return sort_by_bits(items);
    }
    // Zeros are the only equal floats that can be told apart, so they are set aside in their order, behind the NaNs.
    let ordinary = move_back(items, |bits| float(bits).is_nan() || float(bits) == 0.0);
    let nans = move_back(&mut items[ordinary..], |bits| float(bits) == 0.0);
    sort_by_bits(&mut items[..ordinary]);
    let negative = items[..ordinary].partition_point(|&bits| bits < 0);
    items[negative..].rotate_left(ordinary + nans - negative);
}

/// Moves the chosen items to the end, keeping their order but not that of the others, and gives how many others there are.
fn move_back(items: &mut [i64], is_chosen: impl Fn(i64) -> bool) -> usize {
    let mut others = items.len();
    for position in (0..items.len()).rev() {
        if is_chosen(items[position]) {
            others -= 1;
            items.swap(position, others);
        }
    }
    others
}

fn sort_by_bits(items: &mut [i64]) {
    // With the magnitude of negatives inverted, floats order as integers do.
    let flip = |items: &mut [i64]| items.iter_mut().for_each(|bits| *bits ^= (*bits >> 63) & i64::MAX);
    flip(items);
    items.sort_unstable();
    flip(items);
}

fn sort_texts(items: &mut [Text], mut keyed: Vec<(u64, Text)>) {
    // Most comparisons are decided by the first bytes, which are kept at hand to save following two pointers.
    let prefix = |text: Text| {
        let (bytes, mut first) = (text.as_str().as_bytes(), [0; 8]);
        first.iter_mut().zip(bytes).for_each(|(to, from)| *to = *from);
        u64::from_be_bytes(first)
    };
    keyed.extend(items.iter().map(|&text| (prefix(text), text)));
    keyed.sort_unstable_by_key(|&(prefix, _)| prefix);
    items.iter_mut().zip(&keyed).for_each(|(item, &(_, text))| *item = text);
    let mut start = 0;
    for tied in keyed.chunk_by(|a, b| a.0 == b.0) {
        items[start..][..tied.len()].sort_unstable_by(|a, b| a.as_str().cmp(b.as_str()));
        start += tied.len();
    }
}
