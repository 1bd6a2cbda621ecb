//! Remembers the last long copy of part of an object, so that nearly the same part need not be copied again.
//!
//! The collector keeps the copy for as long as the original lives, and no longer. Neither may change.

use std::ops::Range;

use super::Heap;

pub struct CachedCopy {
    original: Range<u64>,
    pub copy: u64,
}

impl Heap {
    /// The copy must lie in an object without pointers.
    pub(crate) fn cache_copy(&mut self, original: Range<u64>, copy: u64) {
        self.cached_copy = Some(CachedCopy { original, copy });
    }

    /// Where these bytes are in the cached copy, if it has them all.
    pub(crate) fn find_copy(&self, bytes: Range<u64>) -> Option<u64> {
        let CachedCopy { original, copy } = self.cached_copy.as_ref()?;
        (original.start <= bytes.start && bytes.end <= original.end).then(|| copy + (bytes.start - original.start))
    }

    /// Call after marking: the addresses of an unmarked original are about to be reused.
    pub(super) fn drop_stale_copy(&mut self) {
        let space = &self.space;
        self.cached_copy.take_if(|cached| {
            let original = space.locate(cached.original.start as usize);
            !original.is_some_and(|(block, cell)| space.blocks[block].is_marked(cell))
        });
    }
}
