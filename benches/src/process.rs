//! Runs one process to its end, and measures its time and peak memory.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

pub struct Invocation {
    program: OsString,
    arguments: Vec<OsString>,
    input: Option<PathBuf>,
    pinned: bool,
    processor_limit: Option<Duration>,
}

#[derive(Default)]
pub struct Run {
    pub seconds: f64,
    /// The time that all its threads spent on a processor, which a busy machine changes little.
    pub processor_seconds: f64,
    pub peak_bytes: u64,
    pub output: String,
    pub errors: String,
    /// Whether it was stopped at the limit given to [`Invocation::stopping_after`].
    pub stopped: bool,
}

impl Invocation {
    pub fn new(program: impl AsRef<OsStr>) -> Self {
        Self {
            program: program.as_ref().to_owned(),
            arguments: Vec::new(),
            input: None,
            pinned: false,
            processor_limit: None,
        }
    }

    pub fn args(mut self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Self {
        self.arguments.extend(arguments.into_iter().map(|argument| argument.as_ref().to_owned()));
        self
    }

    pub fn reading(self, input: PathBuf) -> Self {
        Self { input: Some(input), ..self }
    }

    /// Whether to keep all its threads on one core.
    pub fn pinned(self, pinned: bool) -> Self {
        Self { pinned, ..self }
    }

    /// Stops it once it has used this much processor time, which does not count as failing.
    pub fn stopping_after(self, limit: Duration) -> Self {
        Self { processor_limit: Some(limit), ..self }
    }

    /// Runs the process, keeping what it writes in files under `scratch`. It is an error for it to fail.
    pub fn run(&self, scratch: &Path) -> Result<Run> {
        let [output, errors] = ["out", "err"].map(|name| scratch.join(format!("{}.{name}", std::process::id())));
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).stdout(File::create(&output)?).stderr(File::create(&errors)?);
        // Node parses these certificates before it runs a line, which would be charged to every workload.
        command.env_remove("NODE_EXTRA_CA_CERTS");
        command.stdin(match &self.input {
            Some(path) => File::open(path)?.into(),
            None => Stdio::null(),
        });
        let (pinned, processor_limit) = (self.pinned, self.processor_limit);
        let restrict = move || {
            if pinned {
                pin_to_this_core()?;
            }
            processor_limit.map_or(Ok(()), stop_after)
        };
        // Linux carries the peak memory across `exec`. A `vfork` child would start from our own peak; a hook
        // forces a real `fork`, whose child starts from the few private pages that we hold now.
        // SAFETY: the hook only makes system calls, so it is sound to run between `fork` and `exec`.
        unsafe { command.pre_exec(restrict) };
        // SAFETY: it only gives free memory back to the system, so that the child does not start with that either.
        unsafe { libc::malloc_trim(0) };

        let start = Instant::now();
        let child = command.spawn().with_context(|| format!("cannot start {}", self.program.display()))?;
        let (status, usage) = wait(child.id())?;
        let seconds = start.elapsed().as_secs_f64();

        let (output, errors) = (take(&output)?, take(&errors)?);
        let complaint = errors.lines().take(12).collect::<Vec<_>>().join("\n");
        let stopped = processor_limit.is_some() && status.signal() == Some(libc::SIGPROF);
        ensure!(status.success() || stopped, "{} ended with {status}\n{complaint}", self.program.display());
        let in_seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
        let processor_seconds = in_seconds(usage.ru_utime) + in_seconds(usage.ru_stime);
        let peak_bytes = usage.ru_maxrss.unsigned_abs() * 1024;
        Ok(Run { seconds, processor_seconds, peak_bytes, output, errors, stopped })
    }
}

fn pin_to_this_core() -> io::Result<()> {
    // SAFETY: it takes no arguments.
    let core = usize::try_from(unsafe { libc::sched_getcpu() }).map_err(|_| io::Error::last_os_error())?;
    // SAFETY: a `cpu_set_t` is plain bits, so zero is the empty set, and the size given is its own.
    let status = unsafe {
        let mut cores: libc::cpu_set_t = std::mem::zeroed();
        libc::CPU_SET(core, &mut cores);
        libc::sched_setaffinity(0, size_of_val(&cores), &cores)
    };
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// Starts a timer of processor time. It survives `exec`, and its signal ends a process that does not handle it.
fn stop_after(limit: Duration) -> io::Result<()> {
    let it_value = libc::timeval { tv_sec: limit.as_secs().cast_signed(), tv_usec: limit.subsec_micros().into() };
    let timer = libc::itimerval { it_interval: libc::timeval { tv_sec: 0, tv_usec: 0 }, it_value };
    // SAFETY: the first pointer is to a live local, and the second may be null.
    let status = unsafe { libc::setitimer(libc::ITIMER_PROF, &timer, std::ptr::null_mut()) };
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

fn take(path: &Path) -> io::Result<String> {
    let bytes = fs::read(path)?;
    fs::remove_file(path)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Waits for a child, and gives its status and what it used.
fn wait(child: u32) -> io::Result<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: `rusage` is plain integers, for which zero is valid.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals.
    if unsafe { libc::wait4(child.cast_signed(), &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok((ExitStatus::from_raw(status), usage))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_reports_its_own_output_peak_and_failure() {
        drop(std::hint::black_box(vec![1u8; 128 << 20]));
        let this_test = || Invocation::new(std::env::current_exe().unwrap());
        let run = this_test().args(["--list"]).run(&std::env::temp_dir()).unwrap();
        assert!(run.output.contains("a_run_reports_its_own_output_peak_and_failure"));
        assert!((1 << 18..64 << 20).contains(&run.peak_bytes), "{}", run.peak_bytes);
        assert!(this_test().args(["--no-such-flag"]).run(&std::env::temp_dir()).is_err());
    }

    #[test]
    fn a_run_can_be_pinned_and_stopped() {
        let scratch = crate::scratch_for_test("restricted");
        assert_eq!(Invocation::new("nproc").pinned(true).run(&scratch).unwrap().output, "1\n");
        let endless = Invocation::new("sh").args(["-c", "while :; do :; done"]);
        assert!(endless.stopping_after(Duration::from_millis(10)).run(&scratch).unwrap().stopped);
    }
}
