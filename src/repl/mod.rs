//! The REPL: gathers lines into inputs, from a terminal or a pipe, and hands them to a session.

mod lines;
mod session;

use std::io;

use self::lines::{Line, LineAtATime, Lines};
use self::session::{Reply, Session};
use crate::cli::{Reporter, Status, Stop, tell};
use crate::options::{RunOptions, Streams};

pub fn repl(options: &RunOptions) -> Result<Status, Stop> {
    let streams = Streams::inherit().stdin(LineAtATime(io::stdin()));
    let mut session = Session::new(options, streams).map_err(|error| Reporter::default().fail(&[error]))?;
    let mut lines = Lines::open()?;
    if lines.is_terminal() {
        tell(&format!("Counterpoint {}. Try `1 + 2`; Tab completes, and Ctrl-D leaves.\n", env!("CARGO_PKG_VERSION")));
    }
    let interrupt = session.interrupt();
    ctrlc::set_handler(move || interrupt.interrupt())
        .map_err(|error| Stop::Usage(format!("cannot handle Ctrl-C: {error}")))?;

    let mut input = String::new();
    loop {
        let line = lines.next(if input.is_empty() { "> " } else { ". " }, || session.names())?;
        match &line {
            Line::Text(text) => input += text,
            Line::Cancelled => input.clear(),
            Line::End => {}
        }
        let ended = matches!(line, Line::End);
        if !input.trim().is_empty() {
            match session.evaluate(&input, ended) {
                Reply::Unfinished => {
                    input.push('\n');
                    continue;
                }
                Reply::Quit(status) => return Ok(Status(status)),
                Reply::Interrupted => tell("interrupted\n"),
                Reply::Done => {}
            }
            lines.remember(&input);
        }
        input.clear();
        if ended {
            return Ok(Status::SUCCESS);
        }
    }
}
