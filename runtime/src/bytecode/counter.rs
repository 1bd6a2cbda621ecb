//! Counts how often a block runs, and rings when the tiering wants to hear of it.

use std::mem::offset_of;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// Only the running thread writes it, so no update needs to be atomic. The compiler's thread may read it meanwhile.
#[derive(Debug, Default)]
#[repr(C)]
pub struct Counter {
    count: AtomicU64,
    /// The count from which a `Tick` rings. It starts at zero, so that the first one does.
    alarm: AtomicU64,
}

impl Counter {
    pub const COUNT: usize = offset_of!(Self, count);
    pub const ALARM: usize = offset_of!(Self, alarm);

    #[inline(always)]
    pub fn count(&self) -> u64 {
        self.count.load(Relaxed)
    }

    pub fn ring_at(&self, count: u64) {
        self.alarm.store(count, Relaxed);
    }

    #[inline(always)]
    pub(crate) fn increment(&self) {
        self.count.store(self.count() + 1, Relaxed);
    }

    #[inline(always)]
    pub(crate) fn is_ringing(&self) -> bool {
        self.count() >= self.alarm.load(Relaxed)
    }
}
