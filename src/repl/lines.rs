//! Where the REPL's lines come from: a terminal with editing, history and completion, or a pipe.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use crate::cli::Stop;

pub enum Line {
    Text(String),
    /// Ctrl-C at the prompt.
    Cancelled,
    End,
}

pub enum Lines {
    Terminal(Box<Editor<Names, FileHistory>>),
    Pipe,
}

impl Lines {
    pub fn open() -> Result<Self, Stop> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Pipe);
        }
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut editor = Editor::with_config(config).map_err(terminal_failed)?;
        // There is none on a first run, and the REPL works without one.
        _ = history_path().map(|path| editor.load_history(&path));
        Ok(Self::Terminal(Box::new(editor)))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal(_))
    }

    pub fn next(&mut self, prompt: &str, names: impl FnOnce() -> Vec<String>) -> Result<Line, Stop> {
        let Self::Terminal(editor) = self else {
            let mut line = String::new();
            let read = io::stdin().read_line(&mut line).map_err(|error| Stop::io("read standard input", &error))?;
            return Ok(if read == 0 { Line::End } else { Line::Text(line.trim_end_matches(['\n', '\r']).to_owned()) });
        };
        editor.set_helper(Some(Names(names())));
        match editor.readline(prompt) {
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

/// The names that Tab completes.
pub struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor].trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').len();
        let typed = &line[start..cursor];
        if line[..cursor].trim().is_empty() {
            return Ok((cursor, vec!["\t".to_owned()]));
        }
        Ok((start, self.0.iter().filter(|name| name.starts_with(typed)).cloned().collect()))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}
impl Validator for Names {}
impl Helper for Names {}

/// Standard input as the program sees it. It never reads ahead, since the next line may be meant for the REPL.
pub struct LineAtATime(pub io::Stdin);

impl Read for LineAtATime {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut stdin = self.0.lock();
        let mut line = stdin.fill_buf()?.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        let count = line.read(buffer)?;
        stdin.consume(count);
        Ok(count)
    }
}
