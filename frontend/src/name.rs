//! Interned text: identifiers, keys, labels, atoms and the contents of string literals.
//!
//! A running program can add atoms without end, so the table must be able to grow without aborting. The interners that
//! crates offer cannot.

use std::num::NonZeroU32;

use hashbrown::HashTable;

use crate::short_hash::{full_hash, short_hash};

/// A string in a [`Names`]. Names order by when they were first seen, not by their text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(NonZeroU32);

impl Name {
    /// Names are numbered from 0 without gaps.
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }

    /// The inverse of [`Name::index`].
    pub fn from_index(index: usize) -> Self {
        Self(u32::try_from(index + 1).ok().and_then(NonZeroU32::new).expect("an index that came from a name"))
    }
}

impl std::fmt::Debug for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{}", self.index())
    }
}

/// The interner.
#[derive(Clone)]
pub struct Names {
    /// Every name's text, end to end.
    texts: String,
    /// Where each text starts, and last where the next will.
    starts: Vec<usize>,
    /// Each name is kept with its hash, so that growing the table reads no text.
    by_text: HashTable<(u32, Name)>,
}

impl Names {
    /// About how many bytes a name takes beside its text.
    pub const OVERHEAD: usize = 32;

    pub fn new() -> Self {
        Self { texts: String::new(), starts: vec![0], by_text: HashTable::new() }
    }

    pub fn intern(&mut self, text: &str) -> Name {
        let hash = short_hash(text);
        self.find(hash, text).unwrap_or_else(|| {
            let name = Name::from_index(self.len());
            self.texts.push_str(text);
            self.starts.push(self.texts.len());
            self.by_text.insert_unique(full_hash(hash), (hash, name), |&(hash, _)| full_hash(hash));
            name
        })
    }

    /// As [`Names::intern`], but `None` if there is no room for another name.
    pub fn try_intern(&mut self, text: &str) -> Option<Name> {
        // Half of the indices are left for the names that the compiler adds.
        i32::try_from(self.len()).ok()?;
        self.texts.try_reserve(text.len()).ok()?;
        self.starts.try_reserve(1).ok()?;
        self.by_text.try_reserve(1, |&(hash, _)| full_hash(hash)).ok()?;
        Some(self.intern(text))
    }

    /// The name of `text`, if it has been interned.
    pub fn get(&self, text: &str) -> Option<Name> {
        self.find(short_hash(text), text)
    }

    #[inline]
    fn find(&self, hash: u32, text: &str) -> Option<Name> {
        let is_match = |&(known, name): &(u32, Name)| known == hash && self.text(name) == text;
        self.by_text.find(full_hash(hash), is_match).map(|&(_, name)| name)
    }

    #[inline]
    pub fn text(&self, name: Name) -> &str {
        &self.texts[self.starts[name.index()]..self.starts[name.index() + 1]]
    }

    pub fn len(&self) -> usize {
        self.by_text.len()
    }

    pub fn is_empty(&self) -> bool {
        self.by_text.is_empty()
    }
}

impl Default for Names {
    fn default() -> Self {
        Self::new()
    }
}
