//! Stops a program that runs past its time limit.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{io, thread};

use counterpoint_jit::Interrupt;
use counterpoint_runtime::platform::signal;

/// Runs `work`, and times the program out if it takes longer than `limit`.
///
/// A thread keeps the time, since that leaves a host's signal handlers alone. Where no thread can start, a timer signal
/// does. Without either, `work` is not run.
pub fn within<T>(limit: Duration, interrupt: &Interrupt, work: impl FnOnce() -> T) -> io::Result<T> {
    thread::scope(|scope| {
        // Dropping the sender wakes the watchdog.
        let (_running, finished) = mpsc::channel::<()>();
        let watchdog = move || {
            if finished.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                interrupt.time_out();
            }
        };
        match signal::defer_termination(|| thread::Builder::new().spawn_scoped(scope, watchdog)) {
            Ok(_) => Ok(work()),
            // SAFETY: an `Interrupt` may be used from a signal handler.
            Err(_) => unsafe { signal::with_alarm(limit, &|| interrupt.time_out(), work) },
        }
    })
}
