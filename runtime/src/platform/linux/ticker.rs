//! A timer that keeps signalling the thread that started it, and shows a handler where that thread was.
//!
//! It follows the wall clock, since the timers that follow processor time tick only a few hundred times a second.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::time::Duration;
use std::{io, mem, ptr};

use super::signal::check;
use crate::platform::cpu::{Registers, jump_to};

thread_local! {
    static HANDLER: Cell<Option<fn(Interrupted)>> = const { Cell::new(None) };
}

pub struct Ticker(libc::timer_t);

impl Ticker {
    /// A thread may have one at a time. A last tick may come just after it is dropped.
    ///
    /// # Safety
    /// `handler` runs inside a signal handler, so it must not allocate, lock or panic.
    pub unsafe fn start(interval: Duration, handler: fn(Interrupted)) -> io::Result<Self> {
        extern "C" fn dispatch(_: c_int, _: *mut libc::siginfo_t, context: *mut c_void) {
            if let Some(handler) = HANDLER.get() {
                // SAFETY: a handler with `SA_SIGINFO` is passed the context that it interrupted.
                handler(Interrupted(unsafe { &mut (*context.cast::<libc::ucontext_t>()).uc_mcontext }));
            }
        }

        HANDLER.set(Some(handler));
        // SAFETY: zeros are valid for these C structures, and the caller answers for the handler.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            (action.sa_sigaction, action.sa_flags) = (dispatch as *const () as usize, libc::SA_SIGINFO);
            check(libc::sigaction(libc::SIGPROF, &action, ptr::null_mut()))?;
            let mut event: libc::sigevent = mem::zeroed();
            (event.sigev_notify, event.sigev_signo) = (libc::SIGEV_THREAD_ID, libc::SIGPROF);
            event.sigev_notify_thread_id = libc::gettid();
            let mut timer = ptr::null_mut();
            check(libc::timer_create(libc::CLOCK_MONOTONIC, &mut event, &mut timer))?;
            let ticker = Self(timer);
            let period =
                libc::timespec { tv_sec: interval.as_secs().cast_signed(), tv_nsec: interval.subsec_nanos().into() };
            let schedule = libc::itimerspec { it_interval: period, it_value: period };
            check(libc::timer_settime(timer, 0, &schedule, ptr::null_mut()))?;
            Ok(ticker)
        }
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        // SAFETY: the timer is this ticker's.
        unsafe { libc::timer_delete(self.0) };
    }
}

/// The state of the code that a tick has stopped.
pub struct Interrupted<'a>(&'a mut libc::mcontext_t);

impl Interrupted<'_> {
    /// Has that code [`jump_to`] a landing place when the handler returns.
    ///
    /// # Safety
    /// As for `jump_to`.
    pub unsafe fn abandon(mut self, landing: usize) {
        self.resume_with_call(jump_to as *const () as usize, landing);
    }
}

#[cfg(target_arch = "x86_64")]
impl Interrupted<'_> {
    pub fn registers(&self) -> Registers {
        let [instruction, stack, frame] =
            [libc::REG_RIP, libc::REG_RSP, libc::REG_RBP].map(|name| self.0.gregs[name as usize] as usize);
        Registers { instruction, stack, frame, link: 0 }
    }

    fn resume_with_call(&mut self, function: usize, argument: usize) {
        self.0.gregs[libc::REG_RIP as usize] = function as i64;
        self.0.gregs[libc::REG_RDI as usize] = argument as i64;
    }
}

#[cfg(target_arch = "aarch64")]
impl Interrupted<'_> {
    pub fn registers(&self) -> Registers {
        let [instruction, stack, frame, link] =
            [self.0.pc, self.0.sp, self.0.regs[29], self.0.regs[30]].map(|register| register as usize);
        Registers { instruction, stack, frame, link }
    }

    fn resume_with_call(&mut self, function: usize, argument: usize) {
        (self.0.pc, self.0.regs[0]) = (function as u64, argument as u64);
    }
}
