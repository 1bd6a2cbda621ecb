//! The compiler's thread, and the queue that it serves.
//!
//! A region is asked for again each time that it has used a little more time. The thread takes the one that has lately
//! used most for its size, and forgets those that have gone quiet. Nothing ever waits for it, not even dropping it.

use std::io;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use counterpoint_runtime::platform::HelperThread;
use counterpoint_runtime::platform::signal::defer_termination;
use rustc_hash::FxHashMap;

use super::optimiser::{Finished, Job, Optimiser, Region};

const STACK_BYTES: usize = 16 << 20;
/// A region is forgotten once this many others have been taken since it was last asked for.
const PATIENCE: u32 = 4;

pub struct Worker {
    shared: Arc<Shared>,
    thread: HelperThread,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    changed: Condvar,
    /// Lets the program look for results without taking the lock.
    has_results: AtomicBool,
}

#[derive(Default)]
struct Queue {
    waiting: FxHashMap<Region, Waiting>,
    running: Option<Region>,
    finished: Vec<Finished>,
    closed: bool,
}

struct Waiting {
    job: Job,
    /// Halved whenever another is taken, so that recent use counts most.
    urgency: f32,
    passed_over: u32,
}

impl Worker {
    pub fn start(mut optimiser: Optimiser) -> io::Result<Self> {
        let shared = Arc::new(Shared::default());
        let ours = shared.clone();
        let thread = std::thread::Builder::new().name("compiler".to_owned()).stack_size(STACK_BYTES);
        let handle = defer_termination(|| {
            thread.spawn(move || {
                while let Some(job) = shared.next_job() {
                    shared.finish(optimiser.run(job));
                }
            })
        })?;
        Ok(Self { shared: ours, thread: HelperThread::new(handle) })
    }

    /// Makes a region more urgent. Says whether it is known: if not, it needs a job.
    pub fn urge(&self, region: Region, urgency: f32) -> bool {
        self.thread.keep_apart();
        let mut queue = self.shared.lock();
        if let Some(waiting) = queue.waiting.get_mut(&region) {
            (waiting.urgency, waiting.passed_over) = (waiting.urgency + urgency, 0);
            return true;
        }
        queue.running == Some(region) || queue.finished.iter().any(|finished| finished.region == region)
    }

    pub fn add(&self, job: Job, urgency: f32) {
        self.thread.keep_apart();
        self.shared.lock().waiting.insert(job.region, Waiting { job, urgency, passed_over: 0 });
        self.shared.changed.notify_one();
    }

    #[inline]
    pub fn has_results(&self) -> bool {
        self.shared.has_results.load(Relaxed)
    }

    pub fn take_results(&self) -> Vec<Finished> {
        let mut queue = self.shared.lock();
        self.shared.has_results.store(false, Relaxed);
        std::mem::take(&mut queue.finished)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.shared.lock().closed = true;
        self.shared.changed.notify_one();
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn next_job(&self) -> Option<Job> {
        let is_idle = |queue: &mut Queue| queue.waiting.is_empty() && !queue.closed;
        let mut queue = self.changed.wait_while(self.lock(), is_idle).ok().filter(|queue| !queue.closed)?;
        let (&region, _) = queue.waiting.iter().max_by(|a, b| a.1.urgency.total_cmp(&b.1.urgency))?;
        let job = queue.waiting.remove(&region)?.job;
        queue.waiting.retain(|_, waiting| {
            (waiting.urgency, waiting.passed_over) = (waiting.urgency / 2.0, waiting.passed_over + 1);
            waiting.passed_over < PATIENCE
        });
        queue.running = Some(region);
        Some(job)
    }

    fn finish(&self, finished: Finished) {
        let mut queue = self.lock();
        queue.running = None;
        queue.finished.push(finished);
        self.has_results.store(true, Relaxed);
    }
}
