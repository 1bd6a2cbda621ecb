//! A direct-mapped cache of answers that never change. A new answer replaces the one with the same hash, so the whole
//! stays small enough for the processor's cache, however large the program.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

const SLOTS: usize = 256;

#[derive(Clone)]
pub(crate) struct Recent<K, V>(Vec<Option<(K, V)>>);

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Copy + Eq + Hash, V: Copy> Recent<K, V> {
    #[inline]
    pub fn get(&self, question: K) -> Option<V> {
        let &(known, answer) = self.0.get(slot(question))?.as_ref()?;
        (known == question).then_some(answer)
    }

    /// Gives the answer back.
    pub fn keep(&mut self, question: K, answer: V) -> V {
        self.0.resize(SLOTS, None);
        self.0[slot(question)] = Some((question, answer));
        answer
    }
}

#[inline]
fn slot(question: impl Hash) -> usize {
    FxBuildHasher.hash_one(question) as usize % SLOTS
}
