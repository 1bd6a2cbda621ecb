//! Signatures and docs as people are shown them, by `counterpoint doc`, the REPL and an editor.
//!
//! They are read from the text of declarations when they are asked for, so checking a program never pays for them.

mod manual;
mod source;

use std::fmt;
use std::ops::Range;

pub use self::manual::{contents, look_up};
pub(crate) use self::source::SourceDocs;

/// A declaration, or something that holds some, such as a module.
#[derive(Clone, Debug, Default)]
pub struct Item {
    pub name: String,
    pub signature: Signature,
    /// Markdown, or nothing.
    pub doc: String,
    /// The public ones.
    pub members: Vec<Item>,
    /// Where its name starts in its file.
    pub(crate) start: u32,
}

/// The header of a declaration, on one line.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub text: String,
    /// `None` unless it can be called.
    pub parameters: Option<Vec<Parameter>>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its bytes in the text of the signature.
    pub range: Range<usize>,
    pub label: Option<String>,
}

impl Signature {
    pub(crate) fn plain(text: String) -> Self {
        Self { text, parameters: None }
    }

    /// Each parameter comes as its text and its label. `head` and `tail` go around their parentheses.
    pub(crate) fn of_call(head: &str, parameters: impl Iterator<Item = (String, Option<String>)>, tail: &str) -> Self {
        let (mut text, mut placed) = (format!("{head}("), Vec::new());
        for (written, label) in parameters {
            text += if placed.is_empty() { "" } else { ", " };
            placed.push(Parameter { range: text.len()..text.len() + written.len(), label });
            text += &written;
        }
        Self { text: format!("{text}){tail}"), parameters: Some(placed) }
    }
}

impl Item {
    /// The `new` of a class.
    pub(crate) fn constructor(&self) -> Option<&Item> {
        self.members.iter().find(|member| member.signature.text.starts_with("new ("))
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, indent: usize) -> fmt::Result {
        const STEP: usize = 4;
        let mut line = |indent: usize, text: &str| {
            // What a file holds must not be taken by a terminal for a command.
            let text = text.replace(|c: char| c.is_control() && c != '\t', "\u{FFFD}");
            writeln!(f, "{:1$}{text}", "", if text.is_empty() { 0 } else { indent })
        };
        line(indent, &self.signature.text)?;
        self.doc.lines().try_for_each(|text| line(indent + STEP, text))?;
        self.members.iter().try_for_each(|member| {
            writeln!(f)?;
            member.write(f, indent + STEP)
        })
    }
}

/// Its signature, and under that its doc and its members.
impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}

/// Two pieces of a doc, of which either may be empty.
pub(crate) fn paragraphs(first: &str, second: &str) -> String {
    format!("{first}\n\n{second}").trim_matches('\n').to_owned()
}
