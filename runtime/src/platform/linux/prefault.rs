//! Prefaulting: a thread that touches fresh memory just before the program does.
//!
//! The first touch of a page makes the system find and clear one, and a hypervisor may have to do the same. A growing heap
//! can spend half of its time on that. A touch changes no contents, so the program never waits for the thread.

use std::ops::Range;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::affinity::HelperThread;
use super::signal::defer_termination;
use crate::platform::cpu;

const STACK_BYTES: usize = 128 << 10;
/// How many bytes are touched between two looks at what is wanted.
const BATCH: usize = 2 << 20;

pub struct Prefaulter {
    shared: Arc<Shared>,
    thread: HelperThread,
}

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    wanted: Range<usize>,
    is_touching: bool,
    is_closed: bool,
}

impl Prefaulter {
    /// Gives `None` if there is no second processor, or no thread can start.
    pub fn start(page_size: usize) -> Option<Self> {
        thread::available_parallelism().ok().filter(|processors| processors.get() > 1)?;
        let shared = Arc::new(Shared::default());
        let theirs = shared.clone();
        let builder = thread::Builder::new().name("prefault".to_owned()).stack_size(STACK_BYTES);
        let handle = defer_termination(|| builder.spawn(move || theirs.serve(page_size))).ok()?;
        Some(Self { shared, thread: HelperThread::new(handle) })
    }

    /// Has some addresses touched, lowest first, in place of any that were asked for before.
    ///
    /// # Safety
    /// They must stay mapped and writable until this is [stopped](Self::stop) or dropped.
    pub unsafe fn request(&self, addresses: Range<usize>) {
        self.thread.keep_apart();
        let mut state = self.shared.lock();
        // The thread may have passed the start already.
        let start = if addresses.contains(&state.wanted.start) { state.wanted.start } else { addresses.start };
        state.wanted = start..addresses.end;
        drop(state);
        self.shared.changed.notify_one();
    }

    /// Nothing is touched from when this returns until the next request.
    pub fn stop(&self) {
        let mut state = self.shared.lock();
        state.wanted = 0..0;
        drop(self.shared.changed.wait_while(state, |state| state.is_touching));
    }
}

impl Drop for Prefaulter {
    fn drop(&mut self) {
        self.stop();
        self.shared.lock().is_closed = true;
        self.shared.changed.notify_one();
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn serve(&self, page_size: usize) {
        while let Some(batch) = self.next_batch() {
            // SAFETY: the requester keeps the addresses writable until `stop` has seen that this batch is over.
            batch.step_by(page_size).for_each(|address| unsafe { cpu::touch(address) });
            self.lock().is_touching = false;
            self.changed.notify_one();
        }
    }

    fn next_batch(&self) -> Option<Range<usize>> {
        let is_idle = |state: &mut State| state.wanted.is_empty() && !state.is_closed;
        let mut state = self.changed.wait_while(self.lock(), is_idle).ok().filter(|state| !state.is_closed)?;
        let batch = state.wanted.start..state.wanted.end.min(state.wanted.start + BATCH);
        (state.wanted.start, state.is_touching) = (batch.end, true);
        Some(batch)
    }
}
