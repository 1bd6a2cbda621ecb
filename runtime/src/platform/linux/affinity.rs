//! Keeps a helper thread off the processor of the thread that it works for.
//!
//! Linux likes to wake a thread where its waker runs, and may then leave the two sharing that processor for tens of
//! milliseconds while another stands idle.

use std::cell::Cell;
use std::os::unix::thread::JoinHandleExt;
use std::thread::JoinHandle;

pub struct HelperThread {
    /// Never joined, so the system keeps the thread's identity for as long as this lives.
    handle: JoinHandle<()>,
    /// The processor that it was last told to avoid.
    avoided: Cell<Option<usize>>,
}

impl HelperThread {
    /// The thread must go on running until this is dropped.
    pub fn new(handle: JoinHandle<()>) -> Self {
        Self { handle, avoided: Cell::new(None) }
    }

    /// Lets the helper run wherever the caller may, but for where the caller is now. It makes system calls only if the
    /// caller has moved. This is advice, so a refusal is ignored.
    pub fn keep_apart(&self) {
        // SAFETY: this only reads a number.
        let Ok(here) = usize::try_from(unsafe { libc::sched_getcpu() }) else { return };
        if self.avoided.replace(Some(here)) == Some(here) || here >= libc::CPU_SETSIZE as usize {
            return;
        }
        // SAFETY: zeros are an empty set, the calls are told its true size, and the handle is of a thread not yet joined.
        unsafe {
            let mut allowed: libc::cpu_set_t = std::mem::zeroed();
            if libc::sched_getaffinity(0, size_of_val(&allowed), &mut allowed) == 0 && libc::CPU_COUNT(&allowed) > 1 {
                libc::CPU_CLR(here, &mut allowed);
                libc::pthread_setaffinity_np(self.handle.as_pthread_t(), size_of_val(&allowed), &allowed);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;
    use std::thread;

    use super::*;

    fn allowed_processors() -> usize {
        // SAFETY: as in `keep_apart`.
        unsafe {
            let mut allowed: libc::cpu_set_t = std::mem::zeroed();
            assert_eq!(libc::sched_getaffinity(0, size_of_val(&allowed), &mut allowed), 0);
            libc::CPU_COUNT(&allowed) as usize
        }
    }

    #[test]
    fn a_helper_gives_up_one_processor_unless_it_has_no_other() {
        let ((go, wait), (report, count)) = (mpsc::channel(), mpsc::channel());
        let helper = HelperThread::new(thread::spawn(move || {
            wait.iter().for_each(|()| report.send(allowed_processors()).unwrap());
        }));
        let all = allowed_processors();
        helper.keep_apart();
        go.send(()).unwrap();
        assert_eq!(count.recv().unwrap(), (all - 1).max(1));
        assert_eq!(allowed_processors(), all);
    }
}
