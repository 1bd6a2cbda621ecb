//! Digesting, hashing and comparing the keys of tables. Optimised code does the same for itself where it can.

use std::mem::MaybeUninit;
use std::slice;

use counterpoint_frontend::types::TypeId;
use counterpoint_ir::abi;
use counterpoint_ir::table::{
    DIGEST_COUNT_SHIFT, DIGEST_LONG, DIGEST_MASKS, DIGEST_SIZE, MAX_KEY_WORDS, TableLayout, WordHasher,
};

use super::Table;
use super::index::{Crowded, Found};
use crate::Outcome;
use crate::heap::Heap;
use crate::object::Text;

/// In place of the count in a digest: the other word is the mark that stands where a string could.
const MARK: u64 = DIGEST_SIZE as u64 + 1;

/// What a table needs from around it in order to change.
pub trait TableHost {
    fn heap(&mut self) -> &mut Heap;

    /// The hash of a key whose layout [goes by type](TableLayout::goes_by_type).
    ///
    /// # Safety
    /// The image must be that of a key of this type.
    unsafe fn hash_by_type(&mut self, ty: TypeId, image: &[u64]) -> u64;
}

/// # Safety
/// The word must be a string, or not an address.
#[inline(always)]
unsafe fn digest(word: u64) -> [u64; 2] {
    if word < abi::FIRST_ADDRESS as u64 {
        return [word, MARK << DIGEST_COUNT_SHIFT];
    }
    // SAFETY: as the caller promises.
    let text = unsafe { Text::at(word) };
    let Some(mask) = DIGEST_MASKS.get(text.count()) else {
        return [text.kept_hash(), DIGEST_LONG];
    };
    const { assert!(DIGEST_SIZE <= abi::text::OVERREAD as usize) };
    // SAFETY: as asserted, this much can be read past the end of any string.
    let tail = unsafe { text.as_str().as_ptr().wrapping_add(8).cast::<u64>().read_unaligned() };
    [text.head(), tail & mask | (text.count() as u64) << DIGEST_COUNT_SHIFT]
}

/// The words that an entry starts with: an image, and the digests of the strings in it.
#[derive(Clone, Copy)]
struct Key<'a> {
    words: &'a [u64],
    /// As [`TableLayout::texts`].
    texts: u64,
}

impl Key<'_> {
    /// Lends the key with an image. The commonest layouts each get a copy of `then` that knows their sizes.
    ///
    /// # Safety
    /// The image must suit the layout.
    #[inline(always)]
    unsafe fn with<T>(layout: TableLayout, image: &[u64], then: impl FnOnce(Key) -> T) -> T {
        // SAFETY: the words that are digested are strings or marks, and only the words that are written are lent.
        unsafe {
            match (layout.texts, image) {
                (0, &[word]) => then(Key { words: &[word], texts: 0 }),
                (0, &[first, second]) => then(Key { words: &[first, second], texts: 0 }),
                (0, &[first, second, third]) => then(Key { words: &[first, second, third], texts: 0 }),
                (1, &[text]) => {
                    let [head, tail] = digest(text);
                    then(Key { words: &[text, head, tail], texts: 1 })
                }
                (texts, _) => {
                    let mut words = [MaybeUninit::uninit(); MAX_KEY_WORDS];
                    let mut count = image.len();
                    for (position, &word) in image.iter().enumerate() {
                        words[position].write(word);
                        if texts >> position & 1 == 1 {
                            [words[count], words[count + 1]] = digest(word).map(MaybeUninit::new);
                            count += 2;
                        }
                    }
                    then(Key { words: slice::from_raw_parts(words.as_ptr().cast(), count), texts: texts.into() })
                }
            }
        }
    }

    #[inline(always)]
    fn is_text(self, position: usize) -> bool {
        self.texts >> position & 1 == 1
    }

    /// A string counts by its digest, and not by its address.
    #[inline(always)]
    fn hash(self) -> u64 {
        let mut hasher = WordHasher::default();
        for (position, &word) in self.words.iter().enumerate() {
            if !self.is_text(position) {
                hasher.add(word);
            }
        }
        hasher.finish()
    }

    /// # Safety
    /// Both keys must have the same layout.
    #[inline(always)]
    unsafe fn is_same(self, other: &[u64]) -> bool {
        for (position, (own, other)) in self.words.iter().zip(other).enumerate() {
            if own != other && !self.is_text(position) {
                return false;
            }
        }
        let mut texts = self.texts;
        while texts != 0 {
            let position = texts.trailing_zeros() as usize;
            if self.words[position] != other[position] {
                // SAFETY: the digests agree, so words that differ are not marks, and are both strings.
                let (own, other) = unsafe { (Text::at(self.words[position]), Text::at(other[position])) };
                if own.count() >= DIGEST_SIZE && !own.equals(other) {
                    return false;
                }
            }
            texts &= texts - 1;
        }
        true
    }
}

impl Table {
    /// # Safety
    /// The position must hold an entry whose key has at least this many words.
    #[inline(always)]
    unsafe fn key_words<'a>(self, position: usize, count: usize) -> &'a [u64] {
        // SAFETY: as the caller promises.
        unsafe { slice::from_raw_parts(self.key(position) as *const u64, count) }
    }

    /// The first entry with this hash that is accepted.
    #[inline(always)]
    pub fn probe(self, hash: u64, is_match: impl FnMut(usize) -> bool) -> Option<Found> {
        self.header().index.find(hash, self.used(), is_match)
    }

    /// # Safety
    /// The layout must not go by type, and the image must have the representation of a key.
    #[inline(always)]
    pub unsafe fn locate(self, image: &[u64]) -> Option<Found> {
        // SAFETY: as the caller promises.
        unsafe {
            Key::with(
                self.layout(),
                image,
                #[inline(always)]
                |key| {
                    self.probe(
                        key.hash(),
                        #[inline(always)]
                        |position| key.is_same(self.key_words(position, key.words.len())),
                    )
                },
            )
        }
    }

    /// As [`Table::append`].
    ///
    /// # Safety
    /// The layout must not go by type, and the image must be that of a key that is not there.
    #[inline(always)]
    pub unsafe fn add(self, host: &mut impl TableHost, image: &[u64]) -> Outcome<u64> {
        // SAFETY: as the caller promises.
        unsafe {
            Key::with(
                self.layout(),
                image,
                #[inline(always)]
                |key| self.append(host, key.hash(), key.words),
            )
        }
    }

    /// Fills the index afresh.
    pub(super) fn index_entries(self, host: &mut impl TableHost) -> Result<(), Crowded> {
        let layout = self.layout();
        match (layout.texts, usize::from(layout.value_offset) / 8) {
            (_, count) if layout.goes_by_type() => {
                // SAFETY: such a key is its image alone.
                self.index_by(count, |image| unsafe { host.hash_by_type(self.key_type(), image) })
            }
            (0, 1) => self.index_by(1, |words| Key { words, texts: 0 }.hash()),
            (0, 2) => self.index_by(2, |words| Key { words, texts: 0 }.hash()),
            (0, 3) => self.index_by(3, |words| Key { words, texts: 0 }.hash()),
            (0, count) => self.index_by(count, |words| Key { words, texts: 0 }.hash()),
            (1, 3) => self.index_by(3, |words| Key { words, texts: 1 }.hash()),
            (texts, count) => self.index_by(count, |words| Key { words, texts: texts.into() }.hash()),
        }
    }

    /// `count` is how many words a key has.
    #[inline(always)]
    fn index_by(self, count: usize, mut hash: impl FnMut(&[u64]) -> u64) -> Result<(), Crowded> {
        let (index, has_gaps) = (&self.header().index, self.count() < self.used());
        let (entries, stride) = (self.key(0), self.stride());
        index.wipe(self.capacity());
        let positions = (0..self.used()).filter(|&position| !(has_gaps && self.is_gap(position)));
        // SAFETY: each position holds an entry.
        let key =
            |position| unsafe { slice::from_raw_parts((entries + (position * stride) as u64) as *const u64, count) };
        index.insert(positions.map(|position| (position, hash(key(position)))))
    }
}
