//! Finalisation: Rust values, such as open files, that live for as long as the object that they are attached to.
//!
//! The table is weak. After marking, a resource whose owner is unmarked is flushed and dropped. That runs no program code,
//! and a resource holds no pointer into the heap, so nothing can come back to life.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Collection, Heap};
use crate::{Failure, Outcome};

/// An owner takes a few bytes of the heap, however much its resource holds, so allocation alone would collect too seldom.
/// A collection is also made when there are this many resources, or twice as many as survived the last one.
const FEWEST_TO_COLLECT: usize = 32;

/// What a native can attach to an object. It is dropped when it is closed, when its owner dies, or with the heap.
pub trait Resource: 'static {
    /// Writes out whatever it has buffered. This is called before it is closed or collected, and at the end of each run.
    fn flush(&mut self) -> Outcome<()> {
        Ok(())
    }
}

/// A resource of any type.
trait Attached: Any {
    fn flush(&self) -> Outcome<()>;
}

impl<R: Resource> Attached for RefCell<R> {
    fn flush(&self) -> Outcome<()> {
        self.try_borrow_mut().map_err(|_| Failure::internal("a resource was closed while in use"))?.flush()
    }
}

#[derive(Default)]
pub struct Resources {
    by_owner: FxHashMap<u64, Rc<dyn Attached>>,
    /// How many there were after the last collection.
    survivors: usize,
    /// The first flush that failed when there was no call to report it at.
    failure: Option<Box<Failure>>,
}

impl Heap {
    /// `owner` must be an object that the caller keeps alive. May collect.
    pub(crate) fn attach(&mut self, owner: u64, resource: impl Resource) {
        if self.resources.by_owner.len() >= FEWEST_TO_COLLECT.max(2 * self.resources.survivors) {
            self.collect(Collection::Minor);
        }
        self.resources.by_owner.insert(owner, Rc::new(RefCell::new(resource)));
    }

    #[inline]
    pub(crate) fn attached<R: Resource>(&self, owner: u64) -> Option<Rc<RefCell<R>>> {
        (self.resources.by_owner.get(&owner)?.clone() as Rc<dyn Any>).downcast().ok()
    }

    pub(crate) fn detach(&mut self, owner: u64) -> Outcome<()> {
        self.resources.by_owner.remove(&owner).map_or(Ok(()), |resource| resource.flush())
    }

    /// Closes every resource whose owner is dead, young or old. Gives whether there was one.
    pub(crate) fn reclaim_resources(&mut self) -> bool {
        let before = self.resources.by_owner.len();
        if before > 0 {
            self.collect(Collection::Full);
        }
        self.resources.by_owner.len() < before
    }

    /// Whether [`flush_resources`](Self::flush_resources) has anything to do.
    #[inline]
    pub(crate) fn has_resources(&self) -> bool {
        !self.resources.by_owner.is_empty() || self.resources.failure.is_some()
    }

    /// Flushes every resource, even after one has failed.
    pub(crate) fn flush_resources(&mut self) -> Outcome<()> {
        let earlier = self.resources.failure.take().map_or(Ok(()), Err);
        let outcomes: Vec<_> = self.resources.by_owner.values().map(|resource| resource.flush()).collect();
        earlier.and(outcomes.into_iter().collect())
    }

    /// Call after marking: the address of an unmarked owner is about to be reused.
    pub(super) fn close_abandoned_resources(&mut self) {
        let (space, Resources { by_owner, survivors, failure }) = (&self.space, &mut self.resources);
        let is_alive =
            |owner: u64| space.locate(owner as usize).is_some_and(|(block, cell)| space.blocks[block].is_marked(cell));
        for (_, resource) in by_owner.extract_if(|&owner, _| !is_alive(owner)) {
            if let Err(error) = resource.flush() {
                failure.get_or_insert(error);
            }
        }
        *survivors = by_owner.len();
    }
}
