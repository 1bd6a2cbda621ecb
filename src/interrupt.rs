//! Stops running scripts from another thread.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use counterpoint_jit as jit;

/// Stops, from any thread, whatever is running with this or a clone of it in
/// [`RunOptions::interrupt`](crate::RunOptions::interrupt).
#[derive(Clone, Default)]
pub struct Interrupt(Arc<Mutex<Engines>>);

/// The engines that run with an [`Interrupt`], by the number of their [`Subscription`].
type Engines = BTreeMap<u64, jit::Interrupt>;

/// Keeps an engine within the reach of an [`Interrupt`] until it is dropped.
pub(crate) struct Subscription(Interrupt, u64);

impl Interrupt {
    /// One that nothing runs with yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends each run or call that is in progress with error 3404, and does not wait for that. Later ones are not affected.
    pub fn interrupt(&self) {
        self.engines().values().for_each(jit::Interrupt::interrupt);
    }

    pub(crate) fn subscribe(&self, engine: jit::Interrupt) -> Subscription {
        let mut engines = self.engines();
        let number = engines.last_key_value().map_or(0, |(last, _)| last + 1);
        engines.insert(number, engine);
        Subscription(self.clone(), number)
    }

    fn engines(&self) -> MutexGuard<'_, Engines> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Interrupt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interrupt").finish_non_exhaustive()
    }
}

impl Drop for Subscription {
    fn drop(&mut self) {
        self.0.engines().remove(&self.1);
    }
}
