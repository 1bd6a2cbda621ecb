//! Cases are judged in a child process, so that a crash or a hang is a verdict and not the end of the run.
//!
//! The two sides exchange one JSON value a line. The child announces each stage, which tells where it died.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::oracle::{self, Case, Failure, Verdict};

#[derive(Serialize, Deserialize)]
enum Message {
    Stage(String),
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
}

impl Worker {
    pub fn judge(&mut self, case: &Case, patience: Duration) -> Result<Verdict> {
        let mut process = match self.process.take() {
            Some(process) => process,
            None => Process::start()?,
        };
        let input = process.child.stdin.as_mut().context("the worker has no input")?;
        send(input, case).context("the worker does not listen")?;
        let mut stage = String::from("starting");
        let failure = loop {
            match process.messages.recv_timeout(patience) {
                Ok(Message::Stage(next)) => stage = next,
                Ok(Message::Judged(verdict)) => {
                    self.process = Some(process);
                    return Ok(verdict);
                }
                Ok(Message::Panicked(failure)) => {
                    break Failure { detail: format!("{stage}: {}", failure.detail), ..failure };
                }
                Err(RecvTimeoutError::Timeout) => {
                    break Failure::new(format!("hang in {stage}"), format!("over {patience:?}"));
                }
                Err(RecvTimeoutError::Disconnected) => {
                    break Failure::new(format!("crash in {stage}"), process.child.wait()?);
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
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("worker").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().context("cannot start a worker")?;
        let output = BufReader::new(child.stdout.take().context("the worker has no output")?);
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            output
                .lines()
                .map_while(|line| serde_json::from_str(&line.ok()?).ok())
                .try_for_each(|message| sender.send(message))
        });
        Ok(Self { child, messages })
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
    let reply = |message| drop(send(&mut io::stdout(), &message));
    std::panic::set_hook(Box::new(move |panic| {
        let place = panic.location().map_or(String::new(), |place| format!(" at {}:{}", place.file(), place.line()));
        reply(Message::Panicked(Failure::new(format!("panic{place}"), panic.payload_as_str().unwrap_or_default())));
        std::process::exit(1);
    }));
    for line in io::stdin().lines() {
        let verdict = oracle::judge(&serde_json::from_str(&line?)?, &|stage| reply(Message::Stage(stage.into())));
        reply(Message::Judged(verdict));
    }
    Ok(())
}

fn send(pipe: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    pipe.write_all((serde_json::to_string(message)? + "\n").as_bytes())
}
