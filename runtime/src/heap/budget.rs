//! When to collect, and how much.
//!
//! A minor collection comes when the nursery is spent. It is a full one if the old objects have grown enough, or if so
//! much has been allocated since the last that its cost is covered: old objects can die while nothing takes their place.
//!
//! It is also a full one while those are the cheaper kind. That happens when little is alive, but much outlives one minor
//! collection: the room that it takes is then not used again for a long time, and falls out of the cache. A linked queue
//! is the worst case, since its dead old links keep every link that was added after them.
//!
//! The few objects that are in use at each minor collection stay marked where they lie, and so cut the nursery into ever
//! shorter runs. A collection is full once finding those has cost more than the last full one did.

use std::ops::RangeInclusive;

use super::block::BLOCK_SIZE;
use super::collect::Collection;

/// Small enough to stay in the processor's cache.
const SMALLEST_NURSERY: usize = 512 << 10;
/// Survival alone does not grow the nursery past this.
const LARGE_NURSERY: usize = 32 << 20;
/// How much is allocated for each byte that a minor collection has to trace.
const BYTES_PER_SURVIVOR: usize = 16;
/// Making this many bytes old costs as much, in cache misses, as tracing one.
const PROMOTED_PER_TRACED: usize = 2;
const SMALLEST_OLD_GROWTH: usize = 8 << 20;
/// What a full collection costs however little is alive, in bytes traced.
const LEAST_FULL_COST: usize = 8 << 10;
/// A run of fewer bytes than this is short, and finding it costs as much as tracing [`SHORT_RUN_COST`] bytes.
const SHORT_RUN: usize = 2 << 10;
const SHORT_RUN_COST: usize = 48;
const MOST_EXTRA_GROWTH: usize = 64 << 20;
/// How much is allocated, for each byte that a full collection would trace, before one is made although the old objects
/// have not grown. It starts low, and doubles each time that such a collection finds little.
const PATIENCE: RangeInclusive<usize> = 4..=32;

/// Under stress, a collection is skipped for each this many bytes of roots, or deep recursion would never end.
const STRESS_ROOT_BYTES: usize = 16 << 10;
/// Under stress, full collections are this frequent, and one rarer for each `STRESS_TRACED_BYTES` of live objects.
const STRESS_FULL_PERIOD: usize = 4;
const STRESS_TRACED_BYTES: usize = 512;

/// What a collection had to do.
#[derive(Clone, Copy)]
pub struct Work {
    /// The bytes of stack, root ranges and dirty cards.
    pub roots: usize,
    /// The bytes of the objects that were scanned.
    pub traced: usize,
}

pub struct Budget {
    pub stress: bool,
    /// The bytes of all marked objects, dead or alive.
    pub old_bytes: usize,
    /// The bytes handed out since the last collection.
    spent: usize,
    nursery: usize,
    /// A collection is full once old objects come to this.
    old_limit: usize,
    /// The bytes handed out since the last full collection, up to the last collection.
    spent_since_full: usize,
    /// The bytes that a full collection would trace if no old object had died.
    old_traced: usize,
    /// How many short runs have been handed out since the last full collection.
    short_runs: usize,
    /// Within [`PATIENCE`].
    patience: usize,
    /// What the last collection of each kind cost, in bytes traced. That of a minor one fades, so that one is tried again.
    full_cost: usize,
    minor_cost: usize,
    /// `old_bytes` after the last collection.
    last_old_bytes: usize,
    /// Under stress, how many allocations go by without a collection, and how many collections without a full one.
    skipped_allocations: usize,
    minors_left: usize,
}

impl Budget {
    pub fn new(stress: bool) -> Self {
        Self {
            stress,
            old_bytes: 0,
            spent: 0,
            nursery: SMALLEST_NURSERY,
            old_limit: SMALLEST_OLD_GROWTH,
            spent_since_full: 0,
            old_traced: 0,
            short_runs: 0,
            patience: *PATIENCE.start(),
            full_cost: 0,
            minor_cost: 0,
            last_old_bytes: 0,
            skipped_allocations: 0,
            minors_left: 0,
        }
    }

    pub fn spend(&mut self, bytes: usize) {
        self.spent += bytes;
    }

    pub fn spend_on_run(&mut self, bytes: usize) {
        self.spend(bytes);
        self.short_runs += usize::from(bytes < SHORT_RUN);
    }

    /// The collection, if any, that should come before the next run or a large object of this size.
    #[inline]
    pub fn due(&mut self, large_size: usize) -> Option<Collection> {
        let is_outgrown = self.old_bytes + large_size > self.old_limit;
        if self.stress {
            if self.skipped_allocations > 0 {
                self.skipped_allocations -= 1;
                return None;
            }
            let is_full = is_outgrown || self.is_full_overdue() || self.minors_left == 0;
            return Some(if is_full { Collection::Full } else { Collection::Minor });
        }
        (self.spent + large_size > self.nursery).then(|| {
            let is_full = is_outgrown || self.is_full_overdue() || self.is_full_cheaper() || self.is_fragmented();
            if is_full { Collection::Full } else { Collection::Minor }
        })
    }

    fn is_full_overdue(&self) -> bool {
        // Objects without pointers are not traced, but are still marked and swept.
        let cost = self.old_traced + self.old_bytes / 16;
        self.old_bytes > SMALLEST_OLD_GROWTH && self.spent_since_full > cost * self.patience
    }

    fn is_fragmented(&self) -> bool {
        self.short_runs * SHORT_RUN_COST > 2 * self.full_cost.max(LEAST_FULL_COST)
    }

    #[inline]
    fn is_full_cheaper(&self) -> bool {
        !self.stress && self.minor_cost > 2 * self.full_cost.max(LEAST_FULL_COST)
    }

    /// Plans the next collection, once one has been swept. `room` is what the heap's limit leaves.
    pub fn renew(&mut self, collection: Collection, work: Work, room: usize) {
        self.spent_since_full += std::mem::take(&mut self.spent);
        let was_full_cheaper = self.is_full_cheaper();
        let old_bytes_before = std::mem::replace(&mut self.last_old_bytes, self.old_bytes);
        self.skipped_allocations = work.roots / STRESS_ROOT_BYTES;
        match collection {
            Collection::Full => {
                if self.old_bytes < old_bytes_before / 2 {
                    self.patience = *PATIENCE.start();
                } else if self.is_full_overdue() {
                    self.patience = (self.patience * 2).min(*PATIENCE.end());
                }
                (self.spent_since_full, self.short_runs, self.old_traced) = (0, 0, work.traced);
                self.full_cost = work.traced + self.old_bytes / 16;
                self.minor_cost -= self.minor_cost / 32;
                // Objects without pointers cost nothing to keep, so they buy less time.
                let mut growth = work.traced.max(self.old_bytes / 4).max(SMALLEST_OLD_GROWTH);
                // A heap in which nothing has died is still being built, and would only be traced again for nothing.
                if self.old_bytes >= old_bytes_before {
                    growth += work.traced.min(MOST_EXTRA_GROWTH);
                }
                self.old_limit = self.old_bytes + growth.min(room / 4 * 3);
                self.minors_left = STRESS_FULL_PERIOD + work.traced / STRESS_TRACED_BYTES;
            }
            Collection::Minor => {
                self.old_traced += work.traced;
                self.minor_cost = work.traced + self.old_bytes.saturating_sub(old_bytes_before) / PROMOTED_PER_TRACED;
                self.minors_left = self.minors_left.saturating_sub(1);
            }
        }
        if collection == Collection::Minor || was_full_cheaper {
            let for_survivors = (work.traced * BYTES_PER_SURVIVOR).min(self.nursery * 2).min(LARGE_NURSERY);
            self.nursery = for_survivors.max(self.nursery - self.nursery / 8).max(SMALLEST_NURSERY);
        }
        // Every collection reads the roots and the card table, however little survives.
        let for_fixed_costs = (work.roots * 4).max(self.old_bytes / 32);
        self.nursery = self.nursery.max(for_fixed_costs).min(room / 2).max(BLOCK_SIZE);
    }

    /// How much free memory will be needed again before the next full collection.
    pub fn expected_growth(&self) -> usize {
        self.nursery + self.old_limit.saturating_sub(self.old_bytes)
    }
}
