//! The REPL: gathers lines into inputs, from a terminal or a pipe, and hands them to a session.

mod assistant;
mod command;
mod lines;
mod liveness;
mod mentions;
mod session;

use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal};

use counterpoint_frontend::syntax::Continuation;
use counterpoint_runtime::platform::{StandardOutput, signal};

use self::assistant::Assistant;
use self::command::{Command, HELP};
use self::lines::{Line, LineAtATime, Lines, Watched};
use self::session::{Reply, Session};
use crate::cli::console::{Reporter, Status, Stop, print, tell};
use crate::options::{RunOptions, Streams};

pub fn repl(options: &RunOptions) -> Result<Status, Stop> {
    let line_is_open = Cell::new(false);
    let stdout = Watched { output: StandardOutput, line_is_open: &line_is_open };
    let streams = Streams::inherit().stdin(LineAtATime).stdout(stdout);
    let session = RefCell::new(Session::new(options, streams).map_err(|error| Reporter::default().fail(&[error]))?);
    let mut lines = Lines::open(Assistant::new(&session))?;
    if lines.is_terminal() {
        tell(&format!(
            "Counterpoint {}. Try `1 + 2`; Tab completes, `:help` helps, and Ctrl-D leaves.\n",
            env!("CARGO_PKG_VERSION")
        ));
    }
    let interrupt = session.borrow().interrupt();
    // SAFETY: an `Interrupt` may be used from a signal handler.
    unsafe { signal::on_ctrl_c(move || interrupt.interrupt()) }.map_err(|error| Stop::io("handle Ctrl-C", &error))?;
    session.borrow_mut().flush_on_signals();

    let (mut input, mut continuation) = (String::new(), Continuation::default());
    loop {
        if line_is_open.take() && lines.is_terminal() && io::stdout().is_terminal() {
            tell("\n");
        }
        let is_first_line = input.is_empty();
        let line = lines.next(&input)?;
        match &line {
            Line::Text(text) => input += &text.replace("\r\n", "\n").replace('\r', "\n"),
            Line::Cancelled => input.clear(),
            Line::End => {}
        }
        let ended = matches!(line, Line::End);
        let mut session = session.borrow_mut();
        if is_first_line && let Some(command) = Command::parse(&input, |name| session.is_defined(name)) {
            let answer = match command {
                Command::Leave => return Ok(Status::SUCCESS),
                Command::Help => {
                    tell(HELP);
                    None
                }
                Command::Unknown(word) => {
                    let known = command::NAMES.join("`, `:");
                    Reporter::default().usage_error(&format!("there is no command `{word}`; there are `:{known}`"));
                    None
                }
                Command::Type(expression) => session.type_of(expression),
                Command::Doc(name) => session.doc(name),
            };
            if let Some(answer) = answer {
                print(&format!("{}\n", answer.trim_end()))?;
            }
            lines.remember(&input);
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
