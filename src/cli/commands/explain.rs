//! `explain`: describes an error code, or lists them all. It hands a name to `doc`.

use clap::Args;
use counterpoint_frontend::diagnostic::{self, Code};

use super::doc;
use crate::cli::console::{Status, Stop, print};

#[derive(Args)]
pub struct Arguments {
    /// The number in an error or warning, such as 2304; or a name, as for `doc`
    #[arg(value_name = "CODE")]
    subject: Option<String>,
}

/// Letters may come first, as in `E2303` or `TypeError 2303`.
fn number(text: &str) -> Option<u16> {
    text.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == ' ').parse().ok()
}

pub fn explain(arguments: &Arguments) -> Result<Status, Stop> {
    let row = |&code: &Code| format!("{}  {:<16} {}\n", code.number(), code.name(), diagnostic::explain(code).title);
    let text = match &arguments.subject {
        Some(subject) => explanation(subject)?,
        None => Code::ALL.iter().map(row).collect(),
    };
    print(&text).map(|()| Status::SUCCESS)
}

fn explanation(subject: &str) -> Result<String, Stop> {
    const LIST: &str = "`explain` alone lists them all";
    if let Some(code) = number(subject).and_then(Code::from_number) {
        return Ok(format!("{} {}: {}", code.name(), code.number(), diagnostic::explain(code)));
    }
    // A name may end in a number too, as `log10` does.
    doc::text(subject, None).map_err(|stop| match (stop, number(subject)) {
        (Stop::Usage(_), Some(number)) => Stop::Usage(format!("there is no code {number}; {LIST}")),
        (Stop::Usage(unknown), None) => Stop::Usage(format!("{unknown} (a code is a number, such as 2304; {LIST})")),
        (stop @ (Stop::Reported | Stop::OutputClosed), _) => stop,
    })
}
