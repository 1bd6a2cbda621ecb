//! The process's standard streams.
//!
//! Rust's own handles fail on a descriptor that the parent process left non-blocking, and report success for a write to
//! a closed one. These wait for the first, and report the second.

use std::ffi::c_short;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::mem;
use std::os::fd::RawFd;

use super::signal::check;

/// Standard input. It shares its buffer with [`io::stdin`].
pub struct StandardInput;

impl StandardInput {
    /// Reads like [`Read::read`], but never past the end of a line. On a terminal, a signal ends the wait with an error.
    pub fn read_within_line(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut stdin = io::stdin().lock();
        // A read would be restarted after a signal, but `poll` is not. A terminal gives one line at a time, so nothing
        // can be waiting in the buffer.
        if stdin.is_terminal() && wait_for(libc::STDIN_FILENO, libc::POLLIN).is_err() {
            return Err(io::Error::other("interrupted"));
        }
        when_ready(libc::STDIN_FILENO, libc::POLLIN, || {
            let mut line = stdin.fill_buf()?.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
            let count = line.read(buffer)?;
            stdin.consume(count);
            Ok(count)
        })
    }

    /// Clears the non-blocking flag, for a line editor that reads the terminal by itself. Shells do the same.
    pub fn make_blocking() {
        // SAFETY: these calls touch no memory.
        unsafe {
            let flags = libc::fcntl(libc::STDIN_FILENO, libc::F_GETFL);
            if flags >= 0 {
                libc::fcntl(libc::STDIN_FILENO, libc::F_SETFL, flags & !libc::O_NONBLOCK);
            }
        }
    }
}

impl Read for StandardInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        when_ready(libc::STDIN_FILENO, libc::POLLIN, || io::stdin().read(buffer))
    }
}

/// Standard output, unbuffered.
pub struct StandardOutput;

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // What a host program has printed so far comes first.
        let mut stdout = io::stdout().lock();
        when_ready(libc::STDOUT_FILENO, libc::POLLOUT, || stdout.flush())?;
        write_to(libc::STDOUT_FILENO, bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Standard error, unbuffered. Once nobody reads it, what is written is dropped, so that the real work goes on.
pub struct StandardError;

impl Write for StandardError {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let _lock = io::stderr().lock();
        write_to(libc::STDERR_FILENO, bytes).or_else(|error| match error.raw_os_error() {
            // In `program 2>&1 | head`, it is the reader of standard output that has gone.
            Some(libc::EPIPE) if identity(libc::STDERR_FILENO) == identity(libc::STDOUT_FILENO) => Err(error),
            Some(libc::EPIPE | libc::ECONNRESET | libc::EBADF) => Ok(bytes.len()),
            _ => Err(error),
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// If standard output is closed, fills its descriptor with one on which every write fails.
///
/// This must run before `main`: Rust's start-up code would open `/dev/null` there, and output would vanish unreported.
pub extern "C" fn keep_closed_output_unwritable() {
    // SAFETY: the path is a C string, and only a descriptor that is closed or newly opened is changed.
    unsafe {
        if libc::fcntl(libc::STDOUT_FILENO, libc::F_GETFD) < 0 {
            let read_only = libc::open(c"/dev/null".as_ptr(), libc::O_RDONLY);
            if read_only == libc::STDIN_FILENO {
                libc::dup2(read_only, libc::STDOUT_FILENO);
            }
        }
    }
}

fn write_to(descriptor: RawFd, bytes: &[u8]) -> io::Result<usize> {
    when_ready(descriptor, libc::POLLOUT, || {
        // SAFETY: the pointer and the length are those of a slice.
        let written = unsafe { libc::write(descriptor, bytes.as_ptr().cast(), bytes.len()) };
        usize::try_from(written).map_err(|_| io::Error::last_os_error())
    })
}

/// Repeats `operation` for as long as a non-blocking descriptor is not ready, and sleeps in between.
fn when_ready<T>(descriptor: RawFd, event: c_short, mut operation: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match operation() {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => wait_for(descriptor, event)?,
            result => return result,
        }
    }
}

pub(super) fn wait_for(descriptor: RawFd, event: c_short) -> io::Result<()> {
    let mut request = libc::pollfd { fd: descriptor, events: event, revents: 0 };
    // SAFETY: the pointer is to one request.
    check(unsafe { libc::poll(&mut request, 1, -1) })
}

/// The device and inode of what a descriptor is open on.
fn identity(descriptor: RawFd) -> Option<(u64, u64)> {
    // SAFETY: zeros are a valid `stat`, and it outlives the call.
    unsafe {
        let mut status: libc::stat = mem::zeroed();
        (libc::fstat(descriptor, &mut status) == 0).then_some((status.st_dev, status.st_ino))
    }
}
