//! Runs one process to its end, and measures its wall-clock time and peak memory.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

pub struct Invocation {
    program: OsString,
    arguments: Vec<OsString>,
    input: Option<PathBuf>,
}

pub struct Run {
    pub seconds: f64,
    pub peak_bytes: u64,
    pub output: String,
}

impl Invocation {
    pub fn new(program: impl AsRef<OsStr>) -> Self {
        Self { program: program.as_ref().to_owned(), arguments: Vec::new(), input: None }
    }

    pub fn args(mut self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Self {
        self.arguments.extend(arguments.into_iter().map(|argument| argument.as_ref().to_owned()));
        self
    }

    pub fn reading(self, input: PathBuf) -> Self {
        Self { input: Some(input), ..self }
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
        // Linux carries the peak memory across `exec`. A `vfork` child would start from our own peak; a hook
        // forces a real `fork`, whose child starts from the few private pages that we hold now.
        // SAFETY: the hook does nothing, so it is sound to run between `fork` and `exec`.
        unsafe { command.pre_exec(|| Ok(())) };

        let start = Instant::now();
        let child = command.spawn().with_context(|| format!("cannot start {}", self.program.display()))?;
        let (status, peak_bytes) = wait(child.id())?;
        let seconds = start.elapsed().as_secs_f64();

        let (output, errors) = (take(&output)?, take(&errors)?);
        let complaint = errors.lines().take(12).collect::<Vec<_>>().join("\n");
        ensure!(status.success(), "{} ended with {status}\n{complaint}", self.program.display());
        Ok(Run { seconds, peak_bytes, output })
    }
}

fn take(path: &Path) -> io::Result<String> {
    let bytes = fs::read(path)?;
    fs::remove_file(path)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Waits for a child, and gives its status and its peak resident size in bytes.
fn wait(child: u32) -> io::Result<(ExitStatus, u64)> {
    let mut status = 0;
    // SAFETY: `rusage` is plain integers, for which zero is valid.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals.
    if unsafe { libc::wait4(child.cast_signed(), &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok((ExitStatus::from_raw(status), usage.ru_maxrss.unsigned_abs() * 1024))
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
}
