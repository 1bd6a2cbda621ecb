//! Writes out buffered files and standard output when a signal ends the process. Standard output has one buffer at a time.

use std::ffi::c_int;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::atomic::{AtomicPtr, AtomicUsize};
use std::{mem, ptr};

use super::signal::exit_at_once;
use super::standard::wait_for;
use super::{buffered, postpone};

const SIGNALS: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

static START: AtomicPtr<u8> = AtomicPtr::new(ptr::null_mut());
static LENGTH: AtomicUsize = AtomicUsize::new(0);

/// Handles the signals that ask a process to end, apart from any that are ignored or handled already.
pub fn install() {
    for signal in SIGNALS {
        // SAFETY: zeros are a valid action, and the handler makes only calls that are allowed in one.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            if libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_DFL {
                action.sa_sigaction = write_and_end as *const () as usize;
                // A second signal must not write the same bytes again.
                SIGNALS.iter().for_each(|&other| _ = libc::sigaddset(&mut action.sa_mask, other));
                libc::sigaction(signal, &action, ptr::null_mut());
            }
        }
    }
}

/// Says what there is to write. The bytes must stay in place until the next call.
#[inline]
pub fn publish(unwritten: &[u8]) {
    START.store(unwritten.as_ptr().cast_mut(), Release);
    LENGTH.store(unwritten.len(), Release);
}

extern "C" fn write_and_end(signal: c_int) {
    if postpone::defers(signal) {
        return;
    }
    write_out();
    // SAFETY: both calls are allowed in a handler.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

/// From now on, an abort ends the process as error 3402 does. This is for an allocator that has been refused memory: Rust
/// aborts next, unless the code that asked is ready for that. It does not allocate.
#[cold]
pub fn blame_abort_on_memory() {
    extern "C" fn report(_: c_int) {
        const MESSAGE: &[u8] = b"error[LimitError 3402]: Out of memory: the system has too little left to go on.\n";
        write_out();
        // SAFETY: the pointer is to that many bytes.
        unsafe { libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len()) };
        exit_at_once(1);
    }

    // SAFETY: the handler makes only calls that are allowed in one.
    unsafe { libc::signal(libc::SIGABRT, report as *const () as usize) };
}

fn write_out() {
    let (mut start, mut length) = (START.load(Acquire), LENGTH.swap(0, Acquire));
    // SAFETY: only the kernel reads the bytes, and it checks their address.
    unsafe {
        // A reader that has stalled must not keep the process alive.
        libc::alarm(1);
        buffered::write_all_out();
        while length > 0 && wait_for(libc::STDOUT_FILENO, libc::POLLOUT).is_ok() {
            let Ok(written @ 1..) = usize::try_from(libc::write(libc::STDOUT_FILENO, start.cast(), length)) else {
                break;
            };
            (start, length) = (start.wrapping_add(written), length - written);
        }
    }
}
