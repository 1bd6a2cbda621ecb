//! `sort`. It is stable; where equal items cannot be told apart, an unstable sort is as good. Numbers and a few strings are sorted in place,
//! and everything else by [`keys`]. So is a list for `sort_by`, if its [`comparator`] only compares keys.

mod comparator;
mod keys;
mod order;
mod path;
mod rows;
mod symbolic;

use counterpoint_ir::ssa::Storage;

pub(crate) use self::symbolic::Program;
use crate::object::{List, Text};
use crate::value::{Descriptor, Kind};
use crate::{Outcome, Runtime};

/// This many strings are sorted sooner than their keys could be made.
const FEW_TEXTS: usize = 32;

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
                Kind::Text(_) if list.count() <= FEW_TEXTS => {
                    list.edit(heap, |texts: &mut [Text]| texts.sort_unstable_by(|a, b| a.compare(*b)));
                }
                _ => self.sort_by_keys((list, item), (list, item), false)?,
            }
        }
        Ok(())
    }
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
