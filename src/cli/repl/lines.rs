//! Where the REPL's lines come from: a terminal with editing, history and completion, or a pipe.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::path::PathBuf;

use counterpoint_runtime::platform::StandardInput;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::assistant::Assistant;
use crate::cli::console::Stop;

pub enum Line {
    Text(String),
    /// Ctrl-C at the prompt.
    Cancelled,
    End,
}

pub enum Lines<'a, 'io> {
    Terminal(Box<Editor<Assistant<'a, 'io>, FileHistory>>),
    Pipe,
}

impl<'a, 'io> Lines<'a, 'io> {
    pub fn open(assistant: Assistant<'a, 'io>) -> Result<Self, Stop> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Pipe);
        }
        StandardInput::make_blocking();
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut editor = Editor::with_config(config).map_err(terminal_failed)?;
        editor.set_helper(Some(assistant));
        // A first run has no history, and the REPL works without one.
        _ = history_path().map(|path| editor.load_history(&path));
        Ok(Self::Terminal(Box::new(editor)))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal(_))
    }

    /// `earlier` is the lines of this input so far.
    pub fn next(&mut self, earlier: &str) -> Result<Line, Stop> {
        let Self::Terminal(editor) = self else {
            let mut line = String::new();
            let read = BufReader::new(LineAtATime)
                .read_line(&mut line)
                .map_err(|error| Stop::io("read standard input", &error))?;
            return Ok(if read == 0 { Line::End } else { Line::Text(line.trim_end_matches(['\n', '\r']).to_owned()) });
        };
        if let Some(assistant) = editor.helper_mut() {
            earlier.clone_into(&mut assistant.earlier);
        }
        match editor.readline(if earlier.is_empty() { "> " } else { ". " }) {
            Ok(text) => Ok(Line::Text(text)),
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(error) => Err(terminal_failed(error)),
        }
    }

    /// Adds a whole input to the history, which is saved if it can be.
    pub fn remember(&mut self, input: &str) {
        let Self::Terminal(editor) = self else { return };
        _ = editor.add_history_entry(input);
        if let Some(path) = history_path() {
            _ = path.parent().map(std::fs::create_dir_all);
            _ = editor.append_history(&path);
        }
    }
}

fn terminal_failed(error: ReadlineError) -> Stop {
    Stop::Usage(format!("cannot use the terminal: {error}"))
}

fn history_path() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").filter(|path| !path.is_empty()).map(PathBuf::from);
    Some(state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("counterpoint/history"))
}

/// Standard input as the program sees it. It never reads ahead, since the next line may be meant for the REPL.
pub struct LineAtATime;

impl Read for LineAtATime {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        StandardInput.read_within_line(buffer)
    }
}

/// Passes output on, and notes whether it ends in the middle of a line, which the next prompt would overwrite.
pub struct Watched<'a, W> {
    pub output: W,
    pub line_is_open: &'a Cell<bool>,
}

impl<W: Write> Write for Watched<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.output.write(bytes)?;
        if let Some(&last) = bytes[..count].last() {
            self.line_is_open.set(last != b'\n');
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_open_line_is_noticed() {
        let line_is_open = Cell::new(false);
        let mut watched = Watched { output: io::sink(), line_is_open: &line_is_open };
        let open_after = ["a", "", "b\n"].map(|text| {
            watched.write_all(text.as_bytes()).unwrap();
            line_is_open.get()
        });
        assert_eq!(open_after, [true, true, false]);
    }
}
