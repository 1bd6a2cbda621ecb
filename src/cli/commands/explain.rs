//! `explain`: describes an error code, or lists them all.

use clap::Args;
use counterpoint_frontend::diagnostic::{self, Code};

use crate::cli::console::{Status, Stop, print};

#[derive(Args)]
pub struct Arguments {
    /// The number in an error or warning, such as 2304
    #[arg(value_parser = number)]
    code: Option<u16>,
}

/// Letters may come first, as in `E2303` or `TypeError 2303`.
fn number(text: &str) -> Result<u16, &'static str> {
    let digits = text.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == ' ');
    digits.parse().map_err(|_| "a code is a number, such as 2304; `explain` alone lists them all")
}

pub fn explain(arguments: &Arguments) -> Result<Status, Stop> {
    let text = match arguments.code {
        Some(number) => {
            let unknown = || Stop::Usage(format!("there is no code {number}; `explain` alone lists them all"));
            let code = Code::from_number(number).ok_or_else(unknown)?;
            format!("{} {number}: {}", code.name(), diagnostic::explain(code))
        }
        None => {
            let row =
                |&code: &Code| format!("{}  {:<16} {}\n", code.number(), code.name(), diagnostic::explain(code).title);
            Code::ALL.iter().map(row).collect()
        }
    };
    print(&text).map(|()| Status::SUCCESS)
}
