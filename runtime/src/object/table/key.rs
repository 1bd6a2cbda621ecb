//! Hashing and comparing the keys of tables, specialised by what a key is made of.

use std::slice;

use counterpoint_frontend::types::TypeId;
use counterpoint_ir::abi;
use counterpoint_ir::layout::{KeyKind, MAX_FLAT_SLOTS};

use super::Table;
use super::index::{Crowded, Found};
use crate::object::Text;
use crate::value::{Descriptor, Kind, Registry, Site, Value, canonical_bits, mix};
use crate::{Failure, Outcome, Runtime};

/// A key as it lies in an entry: its memory layout, padded with zeros to whole words.
type Packed = [u64; MAX_FLAT_SLOTS + 1];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Keys {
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
pub struct Plan {
    keys: Keys,
    key: &'static Descriptor,
    pub(super) key_size: usize,
    pub(super) stride: usize,
    pub(super) scanned: bool,
}

#[derive(Default)]
pub struct TablePlans(Registry<Plan>);

impl Plan {
    /// # Safety
    /// The slots must be those of a key.
    #[inline(always)]
    unsafe fn pack(&self, slots: &[u64]) -> Packed {
        let mut words = Packed::default();
        for (place, &bits) in self.key.places.iter().zip(slots) {
            place.pack(&mut words, bits);
        }
        if let Keys::Words { floats: floats @ 1.., .. } = self.keys {
            let chosen = words.iter_mut().enumerate().filter(|(at, _)| floats >> at & 1 == 1);
            chosen.for_each(|(_, word)| *word = canonical_bits(f64::from_bits(*word)));
        }
        words
    }
}

/// A read-only table may be asked about a key of a wider type than its own, so a "string" may be `null` or the like.
#[inline(always)]
unsafe fn as_text(word: u64) -> Option<Text> {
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
        unsafe { slice::from_raw_parts(self.key(position) as *const u64, self.header().plan.key_size / 8) }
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
    fn locate_word(self, key: u64) -> Option<Found> {
        self.header().index.find(key, |position| self.first_word(position) == key)
    }

    #[inline(always)]
    fn locate_text(self, key: Text) -> Option<Found> {
        self.header().index.find(key.hash(), |position| self.text_key(position).equals(key))
    }

    /// The address of the value, or zero.
    ///
    /// # Safety
    /// The table's keys must be of [`KeyKind::Word`].
    #[inline(always)]
    pub unsafe fn find_word(self, key: u64) -> u64 {
        self.locate_word(key).map_or(0, |found| self.key(found.position) + 8)
    }

    /// The address of the value, or zero.
    ///
    /// # Safety
    /// The table's keys must be of [`KeyKind::Text`].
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
}

impl Runtime<'_> {
    /// An empty map, set or dict of this type.
    pub(crate) fn new_table(&mut self, ty: TypeId) -> Outcome<Table> {
        let plan = match self.table_plans.0.get(ty) {
            Some(plan) => plan,
            None => self.plan_table(ty)?,
        };
        Table::new(&mut self.heap, plan)
    }

    #[cold]
    fn plan_table(&mut self, ty: TypeId) -> Outcome<&'static Plan> {
        let descriptor = self.descriptor(ty);
        let Kind::Collection(_, parts) = self.kind(descriptor) else {
            return Err(Failure::internal("a table of a type that is no collection"));
        };
        let (key, value) = (parts.key, parts.value);
        let keys = match self.schema.key_kind(key.ty) {
            KeyKind::Word => Keys::Word,
            KeyKind::Text => Keys::Text,
            KeyKind::Other => self.classify_words(key),
        };
        let key_size = (key.shape.stride as usize).next_multiple_of(8);
        let stride = key_size + (value.shape.stride as usize).next_multiple_of(8);
        let scanned = key.shape.scanned || value.shape.scanned;
        Ok(self.table_plans.0.insert(ty, Plan { keys, key, key_size, stride, scanned }))
    }

    fn classify_words(&mut self, key: &'static Descriptor) -> Keys {
        let (mut texts, mut floats) = (0, 0);
        let mut pending = vec![key];
        while let Some(part) = pending.pop() {
            match self.kind(part) {
                _ if part.plain => {}
                Kind::Text(place) => texts |= 1 << place.word(),
                Kind::Float(place) => floats |= 1 << place.word(),
                Kind::Flat(fields) => pending.extend(fields.iter().map(|field| field.descriptor)),
                _ => return Keys::General,
            }
        }
        Keys::Words { texts, floats }
    }

    /// The address of the value, or zero.
    ///
    /// # Safety
    /// The slots must be those of a key, or of a value of a supertype with the same representation.
    #[inline]
    pub(crate) unsafe fn table_find(&mut self, table: Table, slots: &[u64]) -> Outcome<u64> {
        // SAFETY: as the caller promises.
        Ok(unsafe { self.locate(table, slots) }?.map_or(0, |found| table.value(found.position)))
    }

    /// # Safety
    /// The slots must be those of a key.
    #[inline]
    pub(crate) unsafe fn table_remove(&mut self, table: Table, slots: &[u64]) -> Outcome<()> {
        // SAFETY: as the caller promises.
        unsafe { self.locate(table, slots) }?.map_or(Ok(()), |found| self.remove_entry(table, found))
    }

    /// The address of a key's value, which is zeroed if the key is new.
    ///
    /// # Safety
    /// The slots must be those of a key.
    pub(crate) unsafe fn table_entry(&mut self, table: Table, slots: &[u64]) -> Outcome<u64> {
        // SAFETY: as the caller promises, and the key is added only if it is not there.
        unsafe {
            match self.table_find(table, slots)? {
                0 => self.table_add(table, slots),
                found => Ok(found),
            }
        }
    }

    /// Adds a key, and gives the address of its zeroed value.
    ///
    /// # Safety
    /// The slots must be those of a key that is not there.
    #[inline(always)]
    pub(crate) unsafe fn table_add(&mut self, table: Table, slots: &[u64]) -> Outcome<u64> {
        // SAFETY: as the caller promises.
        unsafe {
            let hash = match table.header().plan.keys {
                Keys::Word => slots[0],
                Keys::Text => Text::at(slots[0]).hash(),
                _ => return self.add_packed(table, slots),
            };
            self.append_entry(table, hash, &[slots[0]])
        }
    }

    #[inline(never)]
    unsafe fn add_packed(&mut self, table: Table, slots: &[u64]) -> Outcome<u64> {
        let plan = table.header().plan;
        // SAFETY: the slots are those of a key.
        unsafe {
            let words = &plan.pack(slots)[..plan.key_size / 8];
            let hash = self.hash_packed(plan, words);
            self.append_entry(table, hash, words)
        }
    }

    /// The address of the value whose key is `===` to one of any type, or zero. May allocate.
    pub(crate) fn table_find_value(&mut self, table: Table, key: Value) -> Outcome<u64> {
        let plan = table.header().plan;
        let found = match (plan.keys, key) {
            (Keys::General, _) => self.locate_value(table, key)?,
            (Keys::Text, Value::Text(text)) => table.locate_text(text),
            _ if !self.test(key, plan.key.ty)? => None,
            _ => {
                let own = self.converted(key, plan.key)?;
                let kept = self.read(own);
                // SAFETY: the slots are those of a key. One that lost entries on the way is another key.
                if self.identical(key, kept)? { unsafe { self.locate(table, &own.slots()) }? } else { None }
            }
        };
        Ok(found.map_or(0, |found| table.value(found.position)))
    }

    #[inline(always)]
    unsafe fn locate(&mut self, table: Table, slots: &[u64]) -> Outcome<Option<Found>> {
        let plan = table.header().plan;
        // SAFETY: the slots have the representation of a key.
        Ok(unsafe {
            match plan.keys {
                Keys::Word => table.locate_word(slots[0]),
                Keys::Text => as_text(slots[0]).and_then(|text| table.locate_text(text)),
                Keys::Words { texts, .. } => {
                    let words = &plan.pack(slots)[..plan.key_size / 8];
                    let same = |(at, (&own, &given)): (usize, (&u64, &u64))| {
                        own == given || texts >> at & 1 == 1 && as_text(given).is_some_and(|t| t.equals(Text::at(own)))
                    };
                    let is_match = |position| table.key_words(position).iter().zip(words).enumerate().all(same);
                    table.header().index.find(hash_words(words, texts), is_match)
                }
                Keys::General => {
                    let words = plan.pack(slots);
                    let key = self.read(Site::at(plan.key, words.as_ptr() as u64));
                    self.locate_value(table, key)?
                }
            }
        })
    }

    #[inline(never)]
    fn locate_value(&mut self, table: Table, key: Value) -> Outcome<Option<Found>> {
        let mut failure = None;
        let found = table.header().index.find(self.hash(key), |position| {
            // SAFETY: the position holds an entry.
            let own = self.read(unsafe { Site::at(table.header().plan.key, table.key(position)) });
            self.identical(own, key).map_err(|error| failure = Some(error)).unwrap_or(true)
        });
        failure.map_or(Ok(found), Err)
    }

    #[inline]
    unsafe fn hash_packed(&mut self, plan: &Plan, words: &[u64]) -> u64 {
        // SAFETY: the words are those of a key.
        unsafe {
            if let Keys::Words { texts, .. } = plan.keys {
                return hash_words(words, texts);
            }
            let key = self.read(Site::at(plan.key, words.as_ptr() as u64));
            self.hash(key)
        }
    }

    /// Fills the index afresh.
    pub(super) fn index_entries(&mut self, table: Table) -> Result<(), Crowded> {
        let plan = table.header().plan;
        match plan.keys {
            Keys::Word => table.index_by(|position| table.first_word(position)),
            Keys::Text => table.index_by(|position| table.text_key(position).hash()),
            // SAFETY: the words are those of a key.
            _ => table.index_by(|position| unsafe { self.hash_packed(plan, table.key_words(position)) }),
        }
    }
}
