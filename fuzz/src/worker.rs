//! Cases are judged in a child process, so that a crash or a hang is a verdict and not the end of the run.
//!
//! The two sides exchange one JSON value a line. The child announces each stage, which tells where it died.

use std::env;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::oracle::{self, Case, Failure, Verdict};

#[derive(Serialize, Deserialize)]
enum Message {
    Stage {
        name: String,
        flags: String,
    },
    Judged(Verdict),
    /// The child is about to exit.
    Panicked(Failure),
}

/// The parent's side. It starts a child when it has none.
#[derive(Default)]
pub struct Worker {
    process: Option<Process>,
}

struct Process {
    child: Child,
    messages: Receiver<Message>,
    /// The child's standard error, read up to its latest verdict.
    complaints: File,
    /// Where the child runs, and programs may write files.
    _directory: tempfile::TempDir,
}

impl Worker {
    pub fn judge(&mut self, case: &Case, patience: Duration) -> Result<Verdict> {
        let mut process = match self.process.take() {
            Some(process) => process,
            None => Process::start()?,
        };
        let input = process.child.stdin.as_mut().context("the worker has no input")?;
        send(input, "", case).context("the worker does not listen")?;
        let (mut stage, mut flags) = (String::from("starting"), String::new());
        let failure = loop {
            match process.messages.recv_timeout(patience) {
                Ok(Message::Stage { name, flags: next }) => (stage, flags) = (name, next),
                Ok(Message::Judged(verdict)) => {
                    // With default options, a fault of the compiler is only a warning. Here it must not pass.
                    let complaints = process.new_complaints()?;
                    if complaints.contains("warning") {
                        break Failure::new("a warning from the runtime", complaints);
                    }
                    self.process = Some(process);
                    return Ok(verdict);
                }
                Ok(Message::Panicked(failure)) => {
                    // Killing it now would lose its coverage counts.
                    process.child.wait()?;
                    break Failure { detail: format!("{stage} {flags}\n{}", failure.detail), ..failure };
                }
                Err(RecvTimeoutError::Timeout) => {
                    break Failure::new(format!("hang in {stage}"), format!("{flags}\nover {patience:?}"));
                }
                Err(RecvTimeoutError::Disconnected) => {
                    let (status, complaints) = (process.child.wait()?, process.new_complaints()?);
                    break Failure::new(format!("crash in {stage}"), format!("{flags}\n{complaints}{status}"));
                }
            }
        };
        Ok(Err(failure))
    }
}

impl Drop for Worker {
    /// An idle child exits when its input closes, and only a child that exits writes its coverage counts.
    fn drop(&mut self) {
        if let Some(process) = &mut self.process {
            // Waiting closes the input, and fails only if the child is gone already.
            let _ = process.child.wait();
        }
    }
}

impl Process {
    fn start() -> Result<Self> {
        // A binary for another processor is started through an emulator.
        let mut words = env::var_os("COUNTERPOINT_TEST_RUNNER").into_iter().chain([env::current_exe()?.into()]);
        let mut command = Command::new(words.next().context("there is no program to start")?);
        let (directory, log) = (tempfile::tempdir()?, tempfile::NamedTempFile::new()?);
        command
            .args(words)
            .arg("worker")
            .current_dir(&directory)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(log.reopen()?);
        let mut child = command.spawn().context("cannot start a worker")?;
        let output = BufReader::new(child.stdout.take().context("the worker has no output")?);
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let lines = output.split(b'\n').map_while(Result::ok);
            lines.filter_map(|line| serde_json::from_slice(&line).ok()).try_for_each(|message| sender.send(message))
        });
        Ok(Self { child, messages, complaints: log.into_file(), _directory: directory })
    }

    fn new_complaints(&mut self) -> io::Result<String> {
        let mut bytes = Vec::new();
        self.complaints.read_to_end(&mut bytes)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Either fails only if the child is gone already.
        let _ = (self.child.kill(), self.child.wait());
    }
}

/// The child's side: judges cases until its input ends.
pub fn serve() -> Result<()> {
    // A parent that no longer listens is about to end this process.
    // A program may have written part of a line to `/dev/stdout`, so each message starts a new one.
    let reply = |message| drop(send(&mut io::stdout(), "\n", &message));
    std::panic::set_hook(Box::new(move |panic| {
        let place = panic.location().map_or(String::new(), |place| format!(" at {}:{}", place.file(), place.line()));
        reply(Message::Panicked(Failure::new(format!("panic{place}"), panic.payload_as_str().unwrap_or_default())));
        std::process::exit(1);
    }));
    for line in io::stdin().lines() {
        let announce = |name: &str, flags: &str| reply(Message::Stage { name: name.into(), flags: flags.into() });
        let verdict = oracle::judge(&serde_json::from_str(&line?)?, &announce);
        reply(Message::Judged(verdict));
    }
    Ok(())
}

/// Makes one write, since each wakes the other side.
fn send(pipe: &mut impl Write, prefix: &str, message: &impl Serialize) -> io::Result<()> {
    pipe.write_all(format!("{prefix}{}\n", serde_json::to_string(message)?).as_bytes())
}
