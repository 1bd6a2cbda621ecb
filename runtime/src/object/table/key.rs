//! Hashing and comparing the keys of tables, specialised by what a key is made of.

use std::slice;

use counterpoint_frontend::types::TypeId;
use counterpoint_ir::abi;
use counterpoint_ir::layout::MAX_FLAT_SLOTS;

use super::Table;
use super::index::{Crowded, Found};
use crate::heap::Heap;
use crate::object::{SlotOffset, Text, canonical_bits, mix};

/// A key as it lies in an entry: its memory layout, padded with zeros to whole words.
pub type Packed = [u64; MAX_FLAT_SLOTS + 1];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keys {
    /// One plain slot, kept as a whole word.
    Word,
    Text,
    /// Words that are each plain bits, or else one of these, by the bit of its position.
    Words {
        texts: u16,
        floats: u16,
    },
    /// Only the type can tell what the slots mean.
    General,
}

/// What all tables of a type share.
pub struct TableLayout {
    pub keys: Keys,
    pub key_type: TypeId,
    pub key_slots: Box<[SlotOffset]>,
    pub key_size: usize,
    pub stride: usize,
    pub scanned: bool,
}

/// What a table needs from around it in order to change.
pub trait TableHost {
    fn heap(&mut self) -> &mut Heap;

    /// The hash of a key that is [`Keys::General`].
    ///
    /// # Safety
    /// The words must be those of a key.
    unsafe fn hash_by_type(&mut self, layout: &TableLayout, words: &[u64]) -> u64;
}

impl TableLayout {
    /// # Safety
    /// The slots must be those of a key.
    #[inline(always)]
    pub unsafe fn pack(&self, slots: &[u64]) -> Packed {
        let mut words = Packed::default();
        for (place, &bits) in self.key_slots.iter().zip(slots) {
            place.pack(&mut words, bits);
        }
        if let Keys::Words { floats: floats @ 1.., .. } = self.keys {
            let chosen = words.iter_mut().enumerate().filter(|(at, _)| floats >> at & 1 == 1);
            chosen.for_each(|(_, word)| *word = canonical_bits(f64::from_bits(*word)));
        }
        words
    }

    /// As many words as a key has.
    #[inline(always)]
    pub fn words<'a>(&self, packed: &'a Packed) -> &'a [u64] {
        &packed[..self.key_size / 8]
    }

    /// # Safety
    /// The words must be those of a key that is neither one word nor one string.
    #[inline]
    pub unsafe fn hash(&self, host: &mut impl TableHost, words: &[u64]) -> u64 {
        // SAFETY: as the caller promises.
        unsafe {
            match self.keys {
                Keys::Words { texts, .. } => hash_words(words, texts),
                Keys::Word | Keys::Text | Keys::General => host.hash_by_type(self, words),
            }
        }
    }
}

/// A read-only table may be asked about a key of a wider type than its own, so a "string" may be `null` or the like.
///
/// # Safety
/// The word must be a string, or not an address.
#[inline(always)]
pub unsafe fn as_text(word: u64) -> Option<Text> {
    // SAFETY: the caller's word is a string if it is an address at all.
    (word >= abi::FIRST_ADDRESS as u64).then(|| unsafe { Text::at(word) })
}

/// # Safety
/// The words that `texts` picks must be strings, or not addresses.
#[inline(always)]
unsafe fn hash_words(words: &[u64], texts: u16) -> u64 {
    words.iter().enumerate().fold(0, |hash, (at, &word)| match texts >> at & 1 {
        0 => mix(hash, word),
        // SAFETY: as the caller promises.
        _ => mix(hash, unsafe { as_text(word) }.map_or(0, Text::hash)),
    })
}

impl Table {
    #[inline(always)]
    fn key_words<'a>(self, position: usize) -> &'a [u64] {
        // SAFETY: the position holds an entry, which starts with this many words.
        unsafe { slice::from_raw_parts(self.key(position) as *const u64, self.header().layout.key_size / 8) }
    }

    #[inline(always)]
    fn first_word(self, position: usize) -> u64 {
        // SAFETY: the position holds an entry whose key is one word.
        unsafe { *(self.key(position) as *const u64) }
    }

    #[inline(always)]
    fn text_key(self, position: usize) -> Text {
        // SAFETY: this is only asked of tables whose keys are strings.
        unsafe { Text::at(self.first_word(position)) }
    }

    #[inline(always)]
    pub fn locate_word(self, key: u64) -> Option<Found> {
        self.header().index.find(key, |position| self.first_word(position) == key)
    }

    #[inline(always)]
    pub fn locate_text(self, key: Text) -> Option<Found> {
        self.header().index.find(key.hash(), |position| self.text_key(position).equals(key))
    }

    /// # Safety
    /// The table's keys must be [`Keys::Words`] with these `texts`, and the words have their representation.
    #[inline(always)]
    pub unsafe fn locate_words(self, words: &[u64], texts: u16) -> Option<Found> {
        // SAFETY: as the caller promises.
        unsafe {
            let same = |(at, (&own, &given)): (usize, (&u64, &u64))| {
                own == given || texts >> at & 1 == 1 && as_text(given).is_some_and(|text| text.equals(Text::at(own)))
            };
            self.probe(hash_words(words, texts), |position| {
                self.key_words(position).iter().zip(words).enumerate().all(same)
            })
        }
    }

    /// The first entry with this hash that is accepted.
    #[inline(always)]
    pub fn probe(self, hash: u64, is_match: impl FnMut(usize) -> bool) -> Option<Found> {
        self.header().index.find(hash, is_match)
    }

    /// The address of the value, or zero.
    ///
    /// # Safety
    /// The table's keys must be of [`Keys::Word`].
    #[inline(always)]
    pub unsafe fn find_word(self, key: u64) -> u64 {
        self.locate_word(key).map_or(0, |found| self.key(found.position) + 8)
    }

    /// The address of the value, or zero.
    ///
    /// # Safety
    /// The table's keys must be of [`Keys::Text`].
    #[inline(always)]
    pub unsafe fn find_text(self, key: Text) -> u64 {
        self.locate_text(key).map_or(0, |found| self.key(found.position) + 8)
    }

    #[inline(always)]
    fn index_by(self, mut hash: impl FnMut(usize) -> u64) -> Result<(), Crowded> {
        let index = &self.header().index;
        index.wipe();
        if self.count() == self.used() {
            return (0..self.used()).try_for_each(|position| index.insert(hash(position), position));
        }
        let mut entries = std::iter::successors(self.entry_from(0), |position| self.entry_from(position + 1));
        entries.try_for_each(|position| index.insert(hash(position), position))
    }

    /// Fills the index afresh.
    pub(super) fn index_entries(self, host: &mut impl TableHost) -> Result<(), Crowded> {
        let layout = self.header().layout;
        match layout.keys {
            Keys::Word => self.index_by(|position| self.first_word(position)),
            Keys::Text => self.index_by(|position| self.text_key(position).hash()),
            // SAFETY: the words are those of a key.
            _ => self.index_by(|position| unsafe { layout.hash(host, self.key_words(position)) }),
        }
    }
}
