//! A timer that signals the running thread, and the handler that notes where it was.
//!
//! The timer follows the wall clock, since those that follow processor time tick only a few hundred times a second.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, compiler_fence};
use std::time::{Duration, Instant};
use std::{io, mem, ptr};

use super::samples::{Samples, State};
use crate::vm::control::Request;
use crate::vm::walk::Registers;
use crate::vm::{Control, jump};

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
    timer: libc::timer_t,
}

impl Sampler {
    pub fn start(control: Arc<Control>, collecting: Arc<AtomicBool>) -> io::Result<Self> {
        if !RECORDER.get().is_null() {
            return Err(io::Error::other("this thread is already being profiled"));
        }
        let check = |status: c_int| if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) };
        // SAFETY: zeros are valid for these C structures, and the handler does nothing on a thread with no recorder.
        let sampler = unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            (action.sa_sigaction, action.sa_flags) = (on_tick as *const () as usize, libc::SA_SIGINFO);
            check(libc::sigaction(libc::SIGPROF, &action, ptr::null_mut()))?;
            let mut event: libc::sigevent = mem::zeroed();
            (event.sigev_notify, event.sigev_signo) = (libc::SIGEV_THREAD_ID, libc::SIGPROF);
            event.sigev_notify_thread_id = libc::gettid();
            let mut timer = ptr::null_mut();
            check(libc::timer_create(libc::CLOCK_MONOTONIC, &mut event, &mut timer))?;
            Self { timer }
        };
        let samples = Samples::with_capacity(BUFFER_WORDS);
        RECORDER.set(Box::into_raw(Box::new(Recorder { control, collecting, started: Instant::now(), samples })));
        let period = libc::timespec { tv_sec: 0, tv_nsec: INTERVAL.subsec_nanos().into() };
        let schedule = libc::itimerspec { it_interval: period, it_value: period };
        // SAFETY: the timer was just made.
        check(unsafe { libc::timer_settime(sampler.timer, 0, &schedule, ptr::null_mut()) })?;
        Ok(sampler)
    }

    pub fn stop(self) -> Samples {
        take_recorder().expect("a sampler has a recorder").samples
    }
}

impl Drop for Sampler {
    fn drop(&mut self) {
        // SAFETY: the timer is this sampler's.
        unsafe { libc::timer_delete(self.timer) };
        take_recorder();
    }
}

fn take_recorder() -> Option<Box<Recorder>> {
    let recorder = RECORDER.replace(ptr::null_mut());
    compiler_fence(SeqCst);
    // SAFETY: it came from a box, and the handler can no longer reach it.
    (!recorder.is_null()).then(|| unsafe { Box::from_raw(recorder) })
}

extern "C" fn on_tick(_: c_int, _: *mut libc::siginfo_t, context: *mut c_void) {
    // SAFETY: the signal is blocked while its handler runs, so nothing else is using the recorder.
    let Some(Recorder { control, collecting, started, samples }) = (unsafe { RECORDER.get().as_mut() }) else { return };
    // SAFETY: a handler with `SA_SIGINFO` is passed the context that it interrupted.
    let registers = unsafe { &mut (*context.cast::<libc::ucontext_t>()).uc_mcontext.gregs };
    let [instruction, stack, frame] =
        [libc::REG_RIP, libc::REG_RSP, libc::REG_RBP].map(|name| registers[name as usize] as usize);
    let state = match () {
        () if control.is_native(instruction) => State::Native,
        () if collecting.load(Relaxed) => State::Collecting,
        () if control.compiling.load(Relaxed) => State::Compiling,
        () if control.activation.get() != 0 => State::Rust,
        () => return,
    };
    samples.tick(started.elapsed(), state, |mut visit| {
        // SAFETY: these are the registers of the frame that the signal stopped.
        _ = unsafe { control.walk(Registers { instruction, stack, frame }, &mut visit) }
    });

    // Profiled code is the same as any other, so its loops do not poll. Native frames own nothing, and can just be left.
    // Anything else is let finish, and the run ends when generated code next calls the machine.
    if control.is_requested(Request::Interrupt) {
        control.abandoned.store(true, Relaxed);
        if state == State::Native {
            registers[libc::REG_RIP as usize] = jump::jump_to as *const () as i64;
            registers[libc::REG_RDI as usize] = control.landing.get() as i64;
        }
    }
}
