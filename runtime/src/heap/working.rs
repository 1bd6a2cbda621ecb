//! Working memory: what the runtime takes from outside the heap for the length of one operation.
//!
//! Rust's collections abort when the system refuses them memory. Whatever can grow with the program's data goes through
//! these functions instead, and ends in the same error as a full heap.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, Hash};

use smallvec::{Array, SmallVec};

use super::{Collection, Heap};
use crate::{Failure, Outcome};

/// Less than this is not weighed against the memory that the process may use.
const NEGLIGIBLE_BYTES: usize = 1 << 20;
/// An escape makes up to six bytes of one, in a buffer that doubles.
const MOST_COPIES: usize = 16;

impl Heap {
    /// Counts bytes that are kept outside the heap for good against its limit. May collect.
    pub(crate) fn charge(&mut self, bytes: usize) -> Outcome<()> {
        let admits = |heap: &mut Self| heap.space.admits_bytes(bytes).then_some(());
        admits(self).map_or_else(|| self.with_room(0, admits), Ok)?;
        self.space.charged_bytes += bytes;
        Ok(())
    }

    /// An empty vector with room for this many items. May collect.
    pub fn workspace<T>(&mut self, count: usize) -> Outcome<Vec<T>> {
        self.admit_working_memory(count.saturating_mul(size_of::<T>()))?;
        let mut items = Vec::new();
        items.try_reserve_exact(count).map_err(|_| Failure::no_working_memory())?;
        Ok(items)
    }

    /// As [`workspace`](Self::workspace), for an empty vector that keeps a few items on the stack.
    #[inline]
    pub(crate) fn small_workspace<A: Array>(&mut self, items: &mut SmallVec<A>, count: usize) -> Outcome<()> {
        if count > A::size() {
            *items = SmallVec::from_vec(self.workspace(count)?);
        }
        Ok(())
    }

    /// Fails if this much beside the heap would get the process killed, as a container does instead of refusing. May
    /// collect.
    pub(crate) fn admit_working_memory(&mut self, bytes: usize) -> Outcome<()> {
        if bytes > NEGLIGIBLE_BYTES && bytes > self.space.room_outside() {
            self.collect(Collection::Full);
            self.space.trim(0);
            if bytes > self.space.room_outside() {
                return Err(Failure::no_working_memory());
            }
        }
        Ok(())
    }
}

/// Fails unless the system would grant this many bytes now. It guards code that allocates for itself and cannot fail.
#[inline]
pub fn require_room(bytes: usize) -> Outcome<()> {
    if bytes > NEGLIGIBLE_BYTES {
        let mut trial = Vec::<u8>::new();
        trial.try_reserve_exact(bytes).map_err(|_| Failure::no_working_memory())?;
        // An allocation that is never used could be optimised away.
        std::hint::black_box(&trial);
    }
    Ok(())
}

/// As [`require_room`], before texts that are nearly always short, such as paths, are copied and quoted in messages.
#[inline]
pub fn room_to_copy<'a>(texts: impl IntoIterator<Item = &'a str>) -> Outcome<()> {
    require_room(texts.into_iter().map(str::len).sum::<usize>().saturating_mul(MOST_COPIES))
}

pub trait TryPush<T> {
    fn try_push(&mut self, item: T) -> Outcome<()>;
}

impl<A: Array> TryPush<A::Item> for SmallVec<A> {
    #[inline]
    fn try_push(&mut self, item: A::Item) -> Outcome<()> {
        self.try_reserve(1).map_err(|_| Failure::no_working_memory())?;
        self.push(item);
        Ok(())
    }
}

pub trait TryInsert<T> {
    /// Gives whether the key is new.
    fn try_add(&mut self, entry: T) -> Outcome<bool>;
}

impl<K: Hash + Eq, S: BuildHasher> TryInsert<K> for HashSet<K, S> {
    fn try_add(&mut self, key: K) -> Outcome<bool> {
        self.try_reserve(1).map_err(|_| Failure::no_working_memory())?;
        Ok(self.insert(key))
    }
}

impl<K: Hash + Eq, V, S: BuildHasher> TryInsert<(K, V)> for HashMap<K, V, S> {
    fn try_add(&mut self, (key, value): (K, V)) -> Outcome<bool> {
        self.try_reserve(1).map_err(|_| Failure::no_working_memory())?;
        Ok(self.insert(key, value).is_none())
    }
}
