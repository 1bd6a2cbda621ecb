//! Colours a line as it is typed, and completes it.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io;

use counterpoint_frontend::check::Completions;
use counterpoint_frontend::syntax::{Highlight, highlights};
use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::command;
use super::session::Session;
use crate::cli::colour::Colour;

/// Each key redraws a coloured line whole, so a longer input is left plain.
const MAX_COLOURED_BYTES: usize = 4 << 10;

pub struct Assistant<'a, 'io> {
    session: &'a RefCell<Session<'io>>,
    /// The lines of this input so far, which may have opened a string or defined a name.
    pub earlier: String,
    has_colour: bool,
}

impl<'a, 'io> Assistant<'a, 'io> {
    pub fn new(session: &'a RefCell<Session<'io>>) -> Self {
        Self { session, earlier: String::new(), has_colour: Colour::is_wanted_on(&io::stdout()) }
    }

    fn colours(&self, line: &str) -> bool {
        self.has_colour && self.earlier.len() + line.len() <= MAX_COLOURED_BYTES
    }
}

impl Completer for Assistant<'_, '_> {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = &line[..cursor];
        if typed.trim().is_empty() {
            return Ok((cursor, vec!["\t".to_owned()]));
        }
        let (word, mut words) = match typed
            .strip_prefix(':')
            .filter(|word| self.earlier.is_empty() && !word.contains(' '))
        {
            Some(word) => (word, command::NAMES.map(str::to_owned).into()),
            None => {
                let code = format!("{}{}", self.earlier, command::code_in(typed));
                let Completions { start, items } = self.session.borrow_mut().completions(&code);
                // A quoted word may have started on an earlier line, which can no longer be changed.
                let Some(start) = typed.len().checked_sub(code.len() - start) else { return Ok((cursor, Vec::new())) };
                (&typed[start..], items.iter().map(|item| item.text().to_string()).collect::<Vec<_>>())
            }
        };
        words.retain(|candidate| {
            candidate.starts_with(word) || candidate.strip_prefix('`').is_some_and(|name| name.starts_with(word))
        });
        words.sort();
        words.dedup();
        Ok((cursor - word.len(), words))
    }
}

impl Highlighter for Assistant<'_, '_> {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if self.colours(line) { coloured(&self.earlier, line).into() } else { line.into() }
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        kind == CmdKind::Other && self.colours(line)
    }
}

impl Hinter for Assistant<'_, '_> {
    type Hint = String;
}

impl Validator for Assistant<'_, '_> {}
impl Helper for Assistant<'_, '_> {}

fn coloured(earlier: &str, line: &str) -> String {
    let text = format!("{earlier}{line}");
    let (mut out, mut written) = (String::new(), earlier.len());
    for (range, highlight) in highlights(&text).into_iter().filter(|(range, _)| range.end > earlier.len()) {
        let colour = match highlight {
            Highlight::Keyword => Colour::Magenta,
            Highlight::Type => Colour::Cyan,
            Highlight::Constant => Colour::Yellow,
            Highlight::Text => Colour::Green,
            Highlight::Comment => Colour::Grey,
        };
        let start = range.start.max(written);
        out.extend([&text[written..start], &colour.paint(&text[start..range.end])]);
        written = range.end;
    }
    out + &text[written..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_keeps_its_colour_on_the_next_line() {
        assert_eq!(coloured("let s = 'a\n", "let' + x"), Colour::Green.paint("let'") + " + x");
    }

    #[test]
    fn colouring_never_changes_the_text() {
        let pieces = [
            "'", "\"\"\"", "{{", "}}", "%", "%%", "`", "é", "\\", " ", "\n", "1", ".", "let", "//", "#!", "“", "/*",
            "of",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let [earlier, line] = [(); 2].map(|()| (0..5).filter_map(|_| random.choice(pieces)).collect::<String>());
            let out = coloured(&earlier, &line);
            let mut parts = out.split('\x1b');
            let first = parts.next().unwrap().to_owned();
            assert_eq!(parts.fold(first, |plain, part| plain + part.split_once('m').unwrap().1), line);
        }
    }
}
