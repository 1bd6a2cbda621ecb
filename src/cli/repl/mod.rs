//! The REPL: gathers lines into inputs, from a terminal or a pipe, and hands them to a session.

mod lines;
mod liveness;
mod mentions;
mod session;

use std::cell::Cell;
use std::io::{self, IsTerminal};

use counterpoint_frontend::syntax::Continuation;
use counterpoint_runtime::platform::{StandardOutput, signal};

use self::lines::{Line, LineAtATime, Lines, Watched};
use self::session::{Reply, Session};
use crate::cli::console::{Reporter, Status, Stop, tell};
use crate::options::{RunOptions, Streams};

const HELP: &str = "Type an expression or a statement. Tab completes, Ctrl-C stops what is running, and Ctrl-D leaves.\n\
                    `counterpoint explain CODE` explains an error; docs/tour.md shows the language in ten minutes.\n";

pub fn repl(options: &RunOptions) -> Result<Status, Stop> {
    let line_is_open = Cell::new(false);
    let stdout = Watched { output: StandardOutput, line_is_open: &line_is_open };
    let streams = Streams::inherit().stdin(LineAtATime).stdout(stdout);
    let mut session = Session::new(options, streams).map_err(|error| Reporter::default().fail(&[error]))?;
    let mut lines = Lines::open()?;
    if lines.is_terminal() {
        tell(&format!("Counterpoint {}. Try `1 + 2`; Tab completes, and Ctrl-D leaves.\n", env!("CARGO_PKG_VERSION")));
    }
    let interrupt = session.interrupt();
    // SAFETY: an `Interrupt` may be used from a signal handler.
    unsafe { signal::on_ctrl_c(move || interrupt.interrupt()) }.map_err(|error| Stop::io("handle Ctrl-C", &error))?;
    session.flush_on_signals();

    let (mut input, mut continuation) = (String::new(), Continuation::default());
    loop {
        if line_is_open.take() && lines.is_terminal() && io::stdout().is_terminal() {
            tell("\n");
        }
        let is_first_line = input.is_empty();
        let line = lines.next(if is_first_line { "> " } else { ". " }, || session.names())?;
        match &line {
            Line::Text(text) => input += &text.replace("\r\n", "\n").replace('\r', "\n"),
            Line::Cancelled => input.clear(),
            Line::End => {}
        }
        let ended = matches!(line, Line::End);
        let command = is_first_line.then(|| command(&input, &session)).flatten();
        if command == Some(Command::Leave) {
            return Ok(Status::SUCCESS);
        } else if command == Some(Command::Help) {
            tell(HELP);
        } else if !input.trim_start().is_empty() {
            if !ended && continuation.is_unfinished(&input) {
                input.push('\n');
                continue;
            }
            match session.evaluate(&input) {
                Reply::Quit(status) => return Ok(Status(status)),
                Reply::Interrupted => tell("interrupted\n"),
                Reply::Done => {}
            }
            lines.remember(&input);
        }
        (input, continuation) = Default::default();
        if ended {
            return Ok(Status::SUCCESS);
        }
    }
}

#[derive(PartialEq)]
enum Command {
    Help,
    Leave,
}

/// Recognises the commands of other REPLs, such as `:q` and `help`, unless the user has defined that name.
fn command(input: &str, session: &Session<'_>) -> Option<Command> {
    let input = input.trim().trim_end_matches(';');
    let is_free = || !session.names().iter().any(|name| name == input);
    match (input, input.trim_start_matches(':').trim_end_matches("()")) {
        (":q", _) | (_, "exit") => Some(Command::Leave),
        (_, "quit") => is_free().then_some(Command::Leave),
        (":h", _) | (_, "help") => is_free().then_some(Command::Help),
        _ => None,
    }
}
