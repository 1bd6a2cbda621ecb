//! The lines that are meant for the REPL itself, not for the language.

/// The commands that Tab offers after a `:`.
pub const NAMES: [&str; 4] = ["doc", "help", "quit", "type"];

pub const HELP: &str = "\
Type an expression or a statement. Tab completes, Ctrl-C stops what is running, and Ctrl-D leaves.
  :type EXPRESSION   shows its type, without running it
  :doc NAME          shows the signature and doc of a function, method, type or module
`counterpoint explain CODE` explains an error; docs/tour.md shows the language in ten minutes.
";

pub enum Command<'a> {
    Help,
    Leave,
    Type(&'a str),
    Doc(&'a str),
    Unknown(&'a str),
}

impl<'a> Command<'a> {
    /// Also recognises the commands of other REPLs, such as `:q` and `help`, unless the user has defined that name.
    pub fn parse(input: &'a str, is_defined: impl Fn(&str) -> bool) -> Option<Self> {
        let input = input.trim().trim_end_matches(';');
        match input.split_once(char::is_whitespace).unwrap_or((input, "")) {
            (":type" | ":t" | ":doc" | ":d", "") => return Some(Self::Help),
            (":type" | ":t", expression) => return Some(Self::Type(expression.trim())),
            (":doc" | ":d" | ":help" | ":h", name) if !name.is_empty() => return Some(Self::Doc(name.trim())),
            _ => {}
        }
        match (input, input.trim_start_matches(':').trim_end_matches("()")) {
            (":q", _) | (_, "exit" | "quit") => (!is_defined(input)).then_some(Self::Leave),
            (":h", _) | (_, "help") => (!is_defined(input)).then_some(Self::Help),
            _ => input.split_whitespace().next().filter(|word| word.starts_with(':')).map(Self::Unknown),
        }
    }
}

/// The start of an input without the command, if any, that comes before its code.
pub fn code_in(typed: &str) -> &str {
    typed.trim_start().strip_prefix(':').and_then(|rest| rest.split_once(' ')).map_or(typed, |(_, code)| code)
}
