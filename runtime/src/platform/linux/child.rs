//! Runs a command, giving it input and collecting its output.
//!
//! One thread serves all three pipes with `poll`, so neither side can wait for the other for ever. If the wait is given
//! up, the child is ended with all that it has started.

use std::ffi::c_int;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use super::descendants::descendants;
use super::lookup::require_program;
use super::postpone::{is_ending, postponing};
use super::signal::check;

/// How often a wait looks for a reason to stop.
pub const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// How long a child has to tidy up between `SIGTERM` and `SIGKILL`.
const GRACE: Duration = Duration::from_millis(250);

pub struct Finished {
    /// As a shell reports it: for a child that a signal ended, 128 plus the signal's number.
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

/// The error is `Interrupted` once `is_cancelled`, and `OutOfMemory` for an output of more than `limit` bytes.
pub fn run(command: &mut Command, input: &[u8], limit: usize, is_cancelled: &dyn Fn() -> bool) -> io::Result<Finished> {
    require_program(command)?;
    // A process group is the surest way to reach all that a child starts. But outside the terminal's group, a child
    // could not ask for a password.
    let has_own_group = File::open("/dev/tty").is_err();
    if has_own_group {
        command.process_group(0);
    }
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    postponing(|| {
        let mut running = Running::new(command.spawn()?, has_own_group);
        running.finish(input, limit, &|| is_ending() || is_cancelled()).inspect_err(|_| running.end())
    })
}

struct Running {
    child: Child,
    has_own_group: bool,
    /// Each pipe is `None` once it is closed.
    stdin: Option<File>,
    outputs: [Option<File>; 2],
}

impl Running {
    fn new(mut child: Child, has_own_group: bool) -> Self {
        let stdin = child.stdin.take().map(OwnedFd::from).map(File::from);
        let outputs = [child.stdout.take().map(OwnedFd::from), child.stderr.take().map(OwnedFd::from)];
        Self { child, has_own_group, stdin, outputs: outputs.map(|pipe| pipe.map(File::from)) }
    }

    fn finish(&mut self, mut input: &[u8], limit: usize, must_stop: &dyn Fn() -> bool) -> io::Result<Finished> {
        for pipe in self.outputs.iter().chain([&self.stdin]).flatten() {
            // SAFETY: this call touches no memory.
            check(unsafe { libc::fcntl(pipe.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) })?;
        }
        let (mut collected, mut pause) = ([Vec::new(), Vec::new()], Duration::from_micros(20));
        while !must_stop() {
            self.feed(&mut input)?;
            for (pipe, bytes) in self.outputs.iter_mut().zip(&mut collected) {
                collect(pipe, bytes, limit)?;
            }
            let is_writing = self.outputs.iter().any(Option::is_some);
            if !is_writing && let Some(status) = self.child.try_wait()? {
                let [stdout, stderr] = collected;
                let status = status.code().unwrap_or_else(|| 128 + status.signal().unwrap_or(0));
                return Ok(Finished { status, stdout, stderr });
            } else if is_writing || self.stdin.is_some() {
                self.wait_for_pipes();
            } else {
                // A child usually exits just after its pipes close.
                sleep(pause);
                pause = POLL_INTERVAL.min(pause * 2);
            }
        }
        Err(ErrorKind::Interrupted.into())
    }

    /// Writes as much as the pipe takes. A child need not read all of its input.
    fn feed(&mut self, input: &mut &[u8]) -> io::Result<()> {
        let Some(pipe) = &mut self.stdin else { return Ok(()) };
        match pipe.write(input) {
            Ok(written) => *input = &input[written..],
            Err(error) if error.kind() == ErrorKind::BrokenPipe => *input = &[],
            Err(error) if is_transient(&error) => {}
            Err(error) => return Err(error),
        }
        self.stdin.take_if(|_| input.is_empty());
        Ok(())
    }

    fn wait_for_pipes(&self) {
        // `poll` passes over a negative descriptor.
        let request = |pipe: &Option<File>, events| libc::pollfd {
            fd: pipe.as_ref().map_or(-1, AsRawFd::as_raw_fd),
            events,
            revents: 0,
        };
        let [stdout, stderr] = &self.outputs;
        let mut requests =
            [request(&self.stdin, libc::POLLOUT), request(stdout, libc::POLLIN), request(stderr, libc::POLLIN)];
        // SAFETY: the pointer is to three requests.
        unsafe { libc::poll(requests.as_mut_ptr(), 3, POLL_INTERVAL.as_millis() as c_int) };
    }

    /// Asks the child and all that it has started to end, and soon afterwards kills whatever is left.
    fn end(&mut self) {
        // Until the child is waited for, its number and that of its group cannot be given to another process.
        let child = self.child.id().cast_signed();
        let pipes: Vec<u64> =
            self.outputs.iter().flatten().filter_map(|pipe| Some(pipe.metadata().ok()?.ino())).collect();
        let send = |signal: c_int, processes: &[c_int]| {
            let group = if self.has_own_group { -child } else { child };
            for &process in processes.iter().chain([&group]) {
                // SAFETY: this call touches no memory.
                unsafe { libc::kill(process, signal) };
            }
        };
        let (mut alive, start) = (descendants(&[child], &pipes), Instant::now());
        send(libc::SIGTERM, &alive);
        while !alive.is_empty() && start.elapsed() < GRACE {
            sleep(Duration::from_millis(5));
            alive = descendants(&alive, &pipes);
        }
        send(libc::SIGKILL, &alive);
        _ = self.child.wait();
    }
}

/// Reads once from a pipe, and closes it at its end.
fn collect(pipe: &mut Option<File>, bytes: &mut Vec<u8>, limit: usize) -> io::Result<()> {
    let Some(open) = pipe else { return Ok(()) };
    let mut piece = [0; 64 << 10];
    match open.read(&mut piece) {
        Ok(0) => *pipe = None,
        Ok(count) if bytes.len() + count > limit => return Err(ErrorKind::OutOfMemory.into()),
        Ok(count) => {
            bytes.try_reserve(count)?;
            bytes.extend_from_slice(&piece[..count]);
        }
        Err(error) if is_transient(&error) => {}
        Err(error) => return Err(error),
    }
    Ok(())
}

fn is_transient(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}
