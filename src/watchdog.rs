//! Limits the time of each of many short calls, none of which can afford to read the clock.
//!
//! A call only counts its start and its end. A thread looks at that count on each *tick*, and times a call out once it has
//! seen it running for the whole limit. So no call is stopped early, and none is noticed more than a tick late.

use std::io;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use counterpoint_jit::Interrupt;
use counterpoint_runtime::platform::signal::defer_termination;

const TICKS_PER_LIMIT: u32 = 8;
const SHORTEST_TICK: Duration = Duration::from_millis(1);
const LONGEST_TICK: Duration = Duration::from_millis(50);
/// After this long without a call the thread sleeps, and the next call wakes it.
const IDLE_TIME: Duration = Duration::from_millis(500);
/// Stands in for the count of a call that has been timed out. It is even.
const EXPIRED: u64 = u64::MAX - 1;

pub struct Watchdog {
    shared: Arc<Shared>,
    count: u64,
    thread: Option<JoinHandle<()>>,
}

#[derive(Default)]
struct Shared {
    /// Odd while a call is running.
    count: AtomicU64,
    is_asleep: AtomicBool,
    /// The thread holds this lock except while it waits.
    is_closed: Mutex<bool>,
    changed: Condvar,
}

impl Watchdog {
    pub fn start(limit: Duration, interrupt: Interrupt) -> io::Result<Self> {
        let shared = Arc::new(Shared::default());
        let (own, thread) = (shared.clone(), thread::Builder::new().name("watchdog".to_owned()));
        let thread = defer_termination(|| thread.spawn(move || own.watch(limit, &interrupt)))?;
        Ok(Self { shared, count: 0, thread: Some(thread) })
    }

    #[inline]
    pub fn begin_call(&mut self) {
        self.count += 1;
        self.shared.count.store(self.count, SeqCst);
        if self.shared.is_asleep.load(SeqCst) {
            self.shared.wake(false);
        }
    }

    /// Once this returns, no request to stop that call is still on its way.
    #[inline]
    pub fn end_call(&mut self) {
        self.count += 1;
        if self.shared.count.swap(self.count, SeqCst) == EXPIRED {
            drop(self.shared.lock());
        }
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        self.shared.wake(true);
        _ = self.thread.take().map(JoinHandle::join);
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, bool> {
        self.is_closed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[cold]
    fn wake(&self, closes: bool) {
        *self.lock() = closes;
        self.is_asleep.store(false, SeqCst);
        self.changed.notify_one();
    }

    fn watch(&self, limit: Duration, interrupt: &Interrupt) {
        let tick = (limit / TICKS_PER_LIMIT).clamp(SHORTEST_TICK, LONGEST_TICK);
        let (mut is_closed, mut seen, mut since) = (self.lock(), 0, Instant::now());
        while !*is_closed {
            let count = self.count.load(SeqCst);
            if count != seen {
                (seen, since) = (count, Instant::now());
            }
            let (is_running, elapsed) = (seen % 2 == 1, since.elapsed());
            let mut wait = if is_running { tick.min(limit.saturating_sub(elapsed)) } else { tick };
            if is_running && elapsed >= limit && self.count.compare_exchange(seen, EXPIRED, SeqCst, SeqCst).is_ok() {
                interrupt.time_out();
            } else if !is_running && elapsed >= IDLE_TIME {
                // Either this sees the next call's count, or that call sees the flag.
                self.is_asleep.store(true, SeqCst);
                wait = if self.count.load(SeqCst) == seen { Duration::MAX } else { Duration::ZERO };
            }
            is_closed = self.changed.wait_timeout(is_closed, wait).unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}
