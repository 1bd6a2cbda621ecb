//! Sorts by *normalised keys*: words that order as the keys themselves do, so that comparing follows no pointer.
//!
//! A key is a row of columns, as a tuple is of its items. All rows are sorted by the word of their first column; each run of
//! ties is then sorted by the next word, and so on. A string gives a word for each seven bytes, after those that its whole
//! run shares. This is a most-significant-digit radix sort whose digits are words.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::order::{float_key, int_key, number_keys};
use crate::builtins::list::item_location;
use crate::heap::TryPush;
use crate::object::{List, Text};
use crate::value::{Descriptor, Kind, SlotOffset};
use crate::{Outcome, Runtime};

/// How many bytes of a string a word holds. Its last byte says how many there are, or that more follow.
const TEXT_BYTES: usize = 7;
const MORE_TEXT: u8 = TEXT_BYTES as u8 + 1;

/// A list, and the type of its items.
type Items = (List, &'static Descriptor);

#[derive(Clone, Copy)]
enum Column {
    /// An integer, or a `bool`.
    Int(SlotOffset),
    Float(SlotOffset),
    Text(SlotOffset),
    /// One of the two words of what may be an integer or a float.
    Number(&'static Descriptor, usize),
    /// What has no fixed columns, such as an optional item. It is compared as a whole.
    Other(&'static Descriptor),
}

/// A word of a key, and below it the position that the key started at, which keeps the sort stable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Row(u128);

impl Row {
    #[inline]
    fn new(word: u64, position: usize) -> Self {
        Self((u128::from(word) << 64) | position as u128)
    }

    #[inline]
    fn word(self) -> u64 {
        (self.0 >> 64) as u64
    }

    #[inline]
    fn position(self) -> usize {
        self.0 as usize
    }
}

/// Rows that are equal in the columns before this one, and in this many bytes of it.
struct Run {
    rows: Range<usize>,
    column: usize,
    offset: usize,
}

impl Runtime<'_> {
    /// Puts the items in the order of their keys, of which there are as many. The two may be one list.
    pub(crate) fn sort_by_keys(&mut self, items: Items, keys: Items, descending: bool) -> Outcome<()> {
        let (count, mut columns) = (items.0.count(), Vec::new());
        assert_eq!(keys.0.count(), count, "each item has a key");
        self.add_columns(keys.1, &mut columns);
        if count < 2 || columns.is_empty() {
            return Ok(());
        }
        let mut rows = self.heap.workspace(count)?;
        rows.extend((0..count).map(|position| Row::new(0, position)));
        let flip = if descending { u64::MAX } else { 0 };
        let mut pending: SmallVec<[Run; 8]> = smallvec![Run { rows: 0..count, column: 0, offset: 0 }];
        while let Some(Run { rows: range, column, mut offset }) = pending.pop() {
            let (mut start, run) = (range.start, &mut rows[range]);
            self.find_words(run, keys, columns[column], &mut offset);
            run.iter_mut().for_each(|row| *row = Row::new(row.word() ^ flip, row.position()));
            run.sort_unstable();
            for tied in run.chunk_by(|a, b| a.word() == b.word()) {
                let rows = start..start + tied.len();
                start = rows.end;
                if tied.len() == 1 {
                    continue;
                } else if matches!(columns[column], Column::Text(_)) && (tied[0].word() ^ flip) as u8 == MORE_TEXT {
                    pending.try_push(Run { rows, column, offset: offset + TEXT_BYTES })?;
                } else if column + 1 < columns.len() {
                    pending.try_push(Run { rows, column: column + 1, offset: 0 })?;
                }
            }
        }
        self.permute(items, rows)
    }

    fn add_columns(&mut self, key: &'static Descriptor, columns: &mut Vec<Column>) {
        match self.kind(key) {
            _ if key.places.is_empty() => {}
            &Kind::Int(place) | &Kind::Bool(place) => columns.push(Column::Int(place)),
            &Kind::Float(place) => columns.push(Column::Float(place)),
            &Kind::Text(place) => columns.push(Column::Text(place)),
            Kind::Flat(fields) => fields.iter().for_each(|field| self.add_columns(field.descriptor, columns)),
            _ if self.schema.types.is_number(key.ty) => columns.extend([0, 1].map(|word| Column::Number(key, word))),
            _ => columns.push(Column::Other(key)),
        }
    }

    /// Gives each row its word for a column. For strings, `offset` first moves past the bytes that all of them share.
    fn find_words(&mut self, run: &mut [Row], (keys, key): Items, column: Column, offset: &mut usize) {
        let at = |row: Row| item_location(keys, key, row.position());
        match column {
            Column::Int(place) => set_words(run, |row| int_key(at(row).load(place).cast_signed())),
            Column::Float(place) => set_words(run, |row| float_key(f64::from_bits(at(row).load(place)))),
            Column::Number(part, word) => set_words(run, |row| number_keys(self.read(at(row).part(part)))[word]),
            Column::Text(place) => {
                // SAFETY: the slot holds a string, which its list keeps alive.
                let bytes = |row| unsafe { Text::at(at(row).load(place)) }.as_str().as_bytes();
                *offset += shared_length(run.iter().map(|&row| &bytes(row)[*offset..]));
                set_words(run, |row| text_key(&bytes(row)[*offset..]));
            }
            Column::Other(part) => {
                let mut order = |a: Row, b: Row| {
                    let (a, b) = (self.read(at(a).part(part)), self.read(at(b).part(part)));
                    self.order(a, b)
                };
                // The word is the rank among the distinct values.
                run.sort_unstable_by(|&a, &b| order(a, b));
                let (mut rank, mut previous) = (0, run[0]);
                set_words(run, |row| {
                    rank += u64::from(order(std::mem::replace(&mut previous, row), row).is_ne());
                    rank
                });
            }
        }
    }

    /// Puts each item where its row is.
    fn permute(&mut self, (list, item): Items, mut rows: Vec<Row>) -> Outcome<()> {
        let stride = item.shape.stride as usize;
        if stride == size_of::<u64>() {
            let permute = |items: &mut [[u8; 8]]| {
                set_words(&mut rows, |row| u64::from_ne_bytes(items[row.position()]));
                items.iter_mut().zip(&rows).for_each(|(item, row)| *item = row.word().to_ne_bytes());
            };
            // SAFETY: the items are of that size.
            unsafe { list.edit(&self.heap, permute) };
            return Ok(());
        }
        let mut unsorted = self.heap.workspace(rows.len() * stride)?;
        let permute = |bytes: &mut [u8]| {
            unsorted.extend_from_slice(bytes);
            for (to, row) in bytes.chunks_exact_mut(stride).zip(rows) {
                to.copy_from_slice(&unsorted[row.position() * stride..][..stride]);
            }
        };
        // SAFETY: any item is bytes.
        unsafe { list.edit(&self.heap, permute) };
        Ok(())
    }
}

#[inline(always)]
fn set_words(run: &mut [Row], mut word: impl FnMut(Row) -> u64) {
    run.iter_mut().for_each(|row| *row = Row::new(word(*row), row.position()));
}

/// How many bytes all the strings start with.
fn shared_length<'a>(mut texts: impl Iterator<Item = &'a [u8]>) -> usize {
    let mut shared = texts.next().unwrap_or_default();
    while !shared.is_empty()
        && let Some(text) = texts.next()
    {
        if !text.starts_with(shared) {
            shared = &shared[..shared.iter().zip(text).take_while(|(a, b)| a == b).count()];
        }
    }
    shared.len()
}

#[inline]
fn text_key(bytes: &[u8]) -> u64 {
    match bytes.first_chunk() {
        Some(&first) => (u64::from_be_bytes(first) & !0xFF) | u64::from(MORE_TEXT),
        None => (1..)
            .zip(bytes)
            .fold(bytes.len() as u64, |word, (place, &byte)| word | (u64::from(byte) << (64 - 8 * place))),
    }
}
