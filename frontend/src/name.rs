//! Interned text: identifiers, keys, labels, atoms and the contents of string literals.

use lasso::{Key, Rodeo, Spur};
use rustc_hash::FxBuildHasher;

/// A string in a [`Names`]. Names order by when they were first seen, not by their text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(Spur);

impl Name {
    /// Names are numbered from 0 without gaps.
    pub fn index(self) -> usize {
        self.0.into_usize()
    }

    /// The inverse of [`Name::index`].
    pub fn from_index(index: usize) -> Self {
        Self(Spur::try_from_usize(index).expect("an index that came from a name"))
    }
}

impl std::fmt::Debug for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{}", self.index())
    }
}

/// The interner.
#[derive(Clone)]
pub struct Names(Rodeo<Spur, FxBuildHasher>);

impl Names {
    pub fn new() -> Self {
        Self(Rodeo::with_hasher(FxBuildHasher))
    }

    pub fn intern(&mut self, text: &str) -> Name {
        Name(self.0.get_or_intern(text))
    }

    /// The name of `text`, if it has been interned.
    pub fn get(&self, text: &str) -> Option<Name> {
        self.0.get(text).map(Name)
    }

    pub fn text(&self, name: Name) -> &str {
        self.0.resolve(&name.0)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Default for Names {
    fn default() -> Self {
        Self::new()
    }
}
