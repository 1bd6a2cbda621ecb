//! The handler that notes, at each tick of a timer, where the running thread was.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, compiler_fence};
use std::time::{Duration, Instant};
use std::{io, ptr};

use super::samples::{Samples, State};
use crate::platform::{Interrupted, Ticker};
use crate::vm::Control;
use crate::vm::control::Request;

/// A prime number of microseconds, so as not to keep step with anything else that is periodic.
pub const INTERVAL: Duration = Duration::from_micros(997);
const BUFFER_WORDS: usize = 1 << 20;

struct Recorder {
    control: Arc<Control>,
    collecting: Arc<AtomicBool>,
    started: Instant,
    samples: Samples,
}

thread_local! {
    /// Owned by this thread's sampler, and touched only by the handler while it is here.
    static RECORDER: Cell<*mut Recorder> = const { Cell::new(ptr::null_mut()) };
}

pub struct Sampler {
    _ticker: Ticker,
}

impl Sampler {
    pub fn start(control: Arc<Control>, collecting: Arc<AtomicBool>) -> io::Result<Self> {
        if !RECORDER.get().is_null() {
            return Err(io::Error::other("this thread is already being profiled"));
        }
        // SAFETY: the handler only fills a buffer, and does nothing until there is a recorder.
        let ticker = unsafe { Ticker::start(INTERVAL, on_tick) }?;
        let samples = Samples::with_capacity(BUFFER_WORDS);
        let recorder = Box::into_raw(Box::new(Recorder { control, collecting, started: Instant::now(), samples }));
        compiler_fence(SeqCst);
        RECORDER.set(recorder);
        Ok(Self { _ticker: ticker })
    }

    pub fn stop(self) -> Samples {
        take_recorder().expect("a sampler has a recorder").samples
    }
}

impl Drop for Sampler {
    fn drop(&mut self) {
        take_recorder();
    }
}

fn take_recorder() -> Option<Box<Recorder>> {
    let recorder = RECORDER.replace(ptr::null_mut());
    compiler_fence(SeqCst);
    // SAFETY: it came from a box, and the handler can no longer reach it.
    (!recorder.is_null()).then(|| unsafe { Box::from_raw(recorder) })
}

fn on_tick(interrupted: Interrupted) {
    // SAFETY: the signal is blocked while its handler runs, so nothing else is using the recorder.
    let Some(Recorder { control, collecting, started, samples }) = (unsafe { RECORDER.get().as_mut() }) else { return };
    let registers = interrupted.registers();
    let state = match () {
        () if control.is_native(registers.instruction) => State::Native,
        () if collecting.load(Relaxed) => State::Collecting,
        () if control.compiling.load(Relaxed) => State::Compiling,
        () if control.activation.get() != 0 => State::Rust,
        () => return,
    };
    samples.tick(started.elapsed(), state, |mut visit| {
        // SAFETY: these are the registers of the frame that the signal stopped.
        _ = unsafe { control.walk(registers, &mut visit) }
    });

    // Profiled code is the same as any other, so its loops do not poll. Native frames own nothing, and can just be left.
    // Anything else is let finish, and the run ends when generated code next calls the machine.
    if control.is_requested(Request::Interrupt) {
        control.abandoned.store(true, Relaxed);
        if state == State::Native {
            // SAFETY: only native frames lie below the innermost landing place.
            unsafe { interrupted.abandon(control.landing.get()) };
        }
    }
}
