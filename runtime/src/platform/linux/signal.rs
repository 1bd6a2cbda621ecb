//! Signals: putting off those that end the process, and reacting to Ctrl-C or to a timer without a thread.

use std::cell::Cell;
use std::ffi::c_int;
use std::sync::OnceLock;
use std::time::Duration;
use std::{io, mem, ptr};

/// The signals that end a process by default, and that come from outside or from a resource limit.
const TERMINATING: [c_int; 9] = [
    libc::SIGHUP,
    libc::SIGINT,
    libc::SIGQUIT,
    libc::SIGTERM,
    libc::SIGALRM,
    libc::SIGUSR1,
    libc::SIGUSR2,
    libc::SIGXCPU,
    libc::SIGXFSZ,
];

/// Runs `work` with the terminating signals blocked on this thread. One that arrives meanwhile takes effect afterwards.
///
/// A thread inherits the mask that it is started with. Start every helper thread inside this function, so that these
/// signals always go to the program's thread, which alone knows when it is safe to end.
pub fn defer_termination<T>(work: impl FnOnce() -> T) -> T {
    let _mask = MaskChange::new(libc::SIG_BLOCK, &TERMINATING);
    work()
}

/// A change to this thread's signal mask, which is undone on drop.
struct MaskChange {
    previous: libc::sigset_t,
}

impl MaskChange {
    fn new(how: c_int, signals: &[c_int]) -> Self {
        // SAFETY: zeros are a valid set, and both sets outlive the calls.
        unsafe {
            let (mut set, mut previous) = (mem::zeroed(), mem::zeroed());
            libc::sigemptyset(&mut set);
            signals.iter().for_each(|&signal| _ = libc::sigaddset(&mut set, signal));
            libc::pthread_sigmask(how, &set, &mut previous);
            Self { previous }
        }
    }
}

impl Drop for MaskChange {
    fn drop(&mut self) {
        // SAFETY: the set is one that the system gave us.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.previous, ptr::null_mut()) };
    }
}

/// Calls `handler` at each Ctrl-C, for the rest of the process's life. Only one handler can ever be set.
///
/// # Safety
/// `handler` runs inside a signal handler, so it must not allocate, lock or panic.
pub unsafe fn on_ctrl_c(handler: impl Fn() + Send + Sync + 'static) -> io::Result<()> {
    static HANDLER: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

    extern "C" fn dispatch(_: c_int) {
        if let Some(handler) = HANDLER.get() {
            handler();
        }
    }

    HANDLER.set(Box::new(handler)).map_err(|_| io::ErrorKind::AlreadyExists)?;
    // SAFETY: `dispatch` only reads a cell that is already set, and the caller answers for the handler.
    unsafe { install(libc::SIGINT, dispatch) }
}

/// Ends the process without running any destructor, which a signal handler may do.
pub fn exit_at_once(status: u8) -> ! {
    // SAFETY: this call has no precondition.
    unsafe { libc::_exit(status.into()) }
}

thread_local! {
    /// What this thread's innermost [`with_alarm`] is to call, as a pointer to a `&dyn Fn()`.
    static ALARM: Cell<*const ()> = const { Cell::new(ptr::null()) };
}

/// Runs `work`, and calls `ring` on this thread if it is still running after `delay`.
///
/// # Safety
/// `ring` runs inside a signal handler, so it must not allocate, lock or panic.
pub unsafe fn with_alarm<T>(delay: Duration, ring: &dyn Fn(), work: impl FnOnce() -> T) -> io::Result<T> {
    extern "C" fn dispatch(_: c_int) {
        // SAFETY: the pointer is null, or set by a `with_alarm` that is still running on this thread.
        if let Some(ring) = unsafe { ALARM.get().cast::<&dyn Fn()>().as_ref() } {
            ring();
        }
    }

    struct Alarm {
        timer: libc::timer_t,
        outer: *const (),
    }

    impl Drop for Alarm {
        fn drop(&mut self) {
            // SAFETY: the timer was created below, and is deleted once.
            unsafe { libc::timer_delete(self.timer) };
            ALARM.set(self.outer);
        }
    }

    // `SIGALRM` must keep its default action: it ends a process whose last output cannot be written.
    let signal = libc::SIGRTMIN() + 3;
    let _mask = MaskChange::new(libc::SIG_UNBLOCK, &[signal]);
    // SAFETY: zeros are valid for both structures, every pointer is to a local, and the caller answers for `ring`.
    let _alarm = unsafe {
        install(signal, dispatch)?;
        let (mut event, mut timer) = (mem::zeroed::<libc::sigevent>(), ptr::null_mut());
        event.sigev_notify = libc::SIGEV_THREAD_ID;
        event.sigev_signo = signal;
        event.sigev_notify_thread_id = libc::gettid();
        check(libc::timer_create(libc::CLOCK_MONOTONIC, &mut event, &mut timer))?;
        let alarm = Alarm { timer, outer: ALARM.replace((&raw const ring).cast()) };

        // A delay of zero would switch the timer off.
        let delay = delay.max(Duration::from_nanos(1));
        let mut setting = mem::zeroed::<libc::itimerspec>();
        setting.it_value.tv_sec = delay.as_secs().try_into().unwrap_or(i64::MAX);
        setting.it_value.tv_nsec = delay.subsec_nanos().into();
        check(libc::timer_settime(timer, 0, &setting, ptr::null_mut()))?;
        alarm
    };
    Ok(work())
}

/// # Safety
/// `handler` must do only what a signal handler may.
unsafe fn install(signal: c_int, handler: extern "C" fn(c_int)) -> io::Result<()> {
    // SAFETY: zeros are a valid action, and the caller answers for the handler.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (handler as usize, libc::SA_RESTART);
        // The profiler's handler may jump out of whatever it interrupts, which must not be this handler.
        libc::sigfillset(&mut action.sa_mask);
        check(libc::sigaction(signal, &action, ptr::null_mut()))
    }
}

pub(super) fn check(result: c_int) -> io::Result<()> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}
