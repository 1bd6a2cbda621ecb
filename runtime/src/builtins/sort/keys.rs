//! Sorts by *normalised keys*: words that order as the keys themselves do, so that comparing follows no pointer.
//!
//! A key is a row of columns, as a tuple is of its items. All rows are sorted by the word of their first column; each run of
//! ties is then sorted by the next word, and so on. A string gives a word for each seven bytes, after those that its whole
//! run shares. This is a most-significant-digit radix sort whose digits are words.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::order::{float_key, int_key, number_keys};
use super::path::Path;
use super::rows::{self, Row, set_words};
use crate::builtins::list::item_location;
use crate::heap::TryPush;
use crate::object::{List, Text};
use crate::value::{Descriptor, Kind};
use crate::{Outcome, Runtime};

/// How many bytes of a string a word holds. Its last byte says how many there are, or that more follow.
const TEXT_BYTES: usize = 7;
const MORE_TEXT: u8 = TEXT_BYTES as u8 + 1;
/// This much working memory is on the stack.
const FEW_COLUMNS: usize = 3;
const FEW_BYTES: usize = 1024;

/// A list, and the type of its items.
type Items = (List, &'static Descriptor);

pub(super) struct Column {
    pub contents: Contents,
    pub descending: bool,
}

pub(super) enum Contents {
    /// An integer, or a `bool`.
    Int(Path),
    Float(Path),
    Text(Path),
    /// One of the two words of what may be an integer or a float.
    Number(&'static Descriptor, usize),
    /// What has no fixed columns, such as an optional item. It is compared as a whole.
    Other(&'static Descriptor),
    /// Where the item started.
    Position,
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
        let mut columns = SmallVec::<[Column; FEW_COLUMNS]>::new();
        self.find_columns(keys.1, &mut |contents| columns.push(Column { contents, descending }));
        // SAFETY: each path is just a slot of the keys' type.
        unsafe { self.sort_by_columns(items, keys, &columns) }
    }

    /// # Safety
    /// Each path must lead from every key to what its column says.
    pub(super) unsafe fn sort_by_columns(&mut self, items: Items, keys: Items, columns: &[Column]) -> Outcome<()> {
        let count = items.0.count();
        assert_eq!(keys.0.count(), count, "each item has a key");
        if count < 2 || columns.is_empty() {
            return Ok(());
        }
        self.heap.admit_working_memory(2 * count * size_of::<Row>())?;
        let mut rows = SmallVec::<[Row; rows::LEAST_FOR_RADIX]>::new();
        self.heap.small_workspace(&mut rows, count)?;
        let mut spare = if count < rows::LEAST_FOR_RADIX { Vec::new() } else { self.heap.workspace(count)? };
        rows.extend((0..count).map(|position| Row::new(0, position)));
        let mut pending: SmallVec<[Run; 8]> = smallvec![Run { rows: 0..count, column: 0, offset: 0 }];
        while let Some(Run { rows: range, column, mut offset }) = pending.pop() {
            let (mut start, run, Column { contents, descending }) = (range.start, &mut rows[range], &columns[column]);
            let flip = if *descending { u64::MAX } else { 0 };
            // SAFETY: as the caller promises.
            unsafe { self.find_words(run, keys, contents, &mut offset) };
            if *descending {
                set_words(run, |row| !row.word());
            }
            rows::sort(run, &mut spare);
            for tied in run.chunk_by(|a, b| a.word() == b.word()) {
                let rows = start..start + tied.len();
                start = rows.end;
                if tied.len() == 1 {
                    continue;
                } else if matches!(contents, Contents::Text(_)) && (tied[0].word() ^ flip) as u8 == MORE_TEXT {
                    pending.try_push(Run { rows, column, offset: offset + TEXT_BYTES })?;
                } else if column + 1 < columns.len() {
                    pending.try_push(Run { rows, column: column + 1, offset: 0 })?;
                }
            }
        }
        drop(spare);
        self.permute(items, &mut rows)
    }

    fn find_columns(&mut self, key: &'static Descriptor, add: &mut impl FnMut(Contents)) {
        match self.kind(key) {
            _ if key.offsets.is_empty() => {}
            &Kind::Int(place) | &Kind::Bool(place) => add(Contents::Int(Path::new(place))),
            &Kind::Float(place) => add(Contents::Float(Path::new(place))),
            &Kind::Text(place) => add(Contents::Text(Path::new(place))),
            Kind::Flat(fields) => fields.iter().for_each(|field| self.find_columns(field.descriptor, add)),
            _ if self.schema.types.is_number(key.ty) => (0..2).for_each(|word| add(Contents::Number(key, word))),
            _ => add(Contents::Other(key)),
        }
    }

    /// Gives each row its word for a column. For strings, `offset` first moves past the bytes that all of them share.
    ///
    /// # Safety
    /// As for [`Self::sort_by_columns`].
    unsafe fn find_words(&mut self, run: &mut [Row], (keys, key): Items, contents: &Contents, offset: &mut usize) {
        let at = |row: Row| item_location(keys, key, row.position());
        // SAFETY: as the caller promises.
        let word = |path: &Path, row: Row| unsafe { path.follow(keys.item(row.position())) }.expect("the key is there");
        match *contents {
            Contents::Position => set_words(run, |row| row.position() as u64),
            Contents::Int(ref path) => set_words(run, |row| int_key(word(path, row).cast_signed())),
            Contents::Float(ref path) => set_words(run, |row| float_key(f64::from_bits(word(path, row)))),
            Contents::Number(part, word) => set_words(run, |row| number_keys(self.read(at(row).part(part)))[word]),
            Contents::Text(ref path) => {
                // Finding all the strings first lets the cache misses of reading them overlap.
                set_words(run, |row| word(path, row));
                // SAFETY: the word is a string, which its list keeps alive.
                let text = |row: Row| unsafe { Text::at(row.word()) };
                *offset += shared_length(run.iter().map(|&row| &text(row).as_str().as_bytes()[*offset..]));
                set_words(run, |row| text_key(text(row), *offset));
            }
            Contents::Other(part) => {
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
                run.sort_unstable_by_key(|row| row.position());
            }
        }
    }

    /// Puts each item where its row is.
    fn permute(&mut self, (list, item): Items, rows: &mut [Row]) -> Outcome<()> {
        let stride = item.shape.stride as usize;
        if stride == size_of::<u64>() {
            let permute = |items: &mut [[u8; 8]]| {
                set_words(rows, |row| u64::from_ne_bytes(items[row.position()]));
                items.iter_mut().zip(&*rows).for_each(|(item, row)| *item = row.word().to_ne_bytes());
            };
            // SAFETY: the items are of that size.
            unsafe { list.edit(&self.heap, permute) };
            return Ok(());
        }
        let mut unsorted = SmallVec::<[u8; FEW_BYTES]>::new();
        self.heap.small_workspace(&mut unsorted, rows.len() * stride)?;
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
fn text_key(text: Text, offset: usize) -> u64 {
    let word = if offset == 0 { text.head().swap_bytes() } else { text.ordered_word(offset) };
    word & !0xFF | (text.count() - offset).min(MORE_TEXT.into()) as u64
}
