//! What a model expects of a run, and whether a run meets that.

use serde::{Deserialize, Serialize};

/// What a run must show. Its *transcript* is its output, then its error output, and then a line for how it ended.
#[derive(Clone, Serialize, Deserialize)]
pub enum Expectation {
    /// The whole transcript.
    Lines(Vec<Line>),
    /// It succeeds, and these are somewhere in the transcript.
    Mentions(Vec<String>),
    /// The data is damaged, so the run need only succeed or blame the data.
    Orderly,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Line {
    Exactly(String),
    /// A message, whose wording is free but for these parts.
    Naming(Vec<String>),
}

pub const SUCCESS: &str = "exit status 0";
pub const BAD_USAGE: &str = "exit status 2";

impl Expectation {
    /// What is wrong with a transcript, if anything.
    pub fn fault_in(&self, transcript: &str) -> Option<String> {
        let lines: Vec<_> = transcript.split('\n').collect();
        match self {
            Self::Lines(expected) => {
                let fits =
                    |&at: &usize| expected.get(at).zip(lines.get(at)).is_some_and(|(line, text)| line.fits(text));
                let at = (0..expected.len().max(lines.len())).find(|at| !fits(at))?;
                Some(format!("line {} should be {:?}", at + 1, expected.get(at)))
            }
            Self::Mentions(parts) => {
                let mut parts = parts.iter().map(String::as_str).chain([SUCCESS]);
                parts.find(|part| !transcript.contains(part)).map(|part| format!("it should mention {part:?}"))
            }
            Self::Orderly => match lines[..] {
                [.., SUCCESS] | [_, BAD_USAGE] => None,
                [.., ending] if ending.starts_with("error 3501") || ending.starts_with("error 3502") => None,
                _ => Some("it should succeed, or blame the data in one line".into()),
            },
        }
    }
}

impl Line {
    fn fits(&self, text: &str) -> bool {
        match self {
            Self::Exactly(line) => line == text,
            Self::Naming(parts) => parts.iter().all(|part| text.contains(part)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_missing_or_extra_line_is_a_fault() {
        let expected = Expectation::Lines(vec![Line::Naming(vec!["line 2".into()]), Line::Exactly(SUCCESS.into())]);
        assert_eq!(expected.fault_in("on line 2.\nexit status 0"), None);
        for transcript in ["on line 3.\nexit status 0", "on line 2.", "on line 2.\nexit status 0\n"] {
            assert!(expected.fault_in(transcript).is_some(), "{transcript}");
        }
        assert!(Expectation::Orderly.fault_in("two\nlines\nexit status 2").is_some());
        assert!(Expectation::Orderly.fault_in("error 3100: Out of bounds.").is_some());
    }
}
