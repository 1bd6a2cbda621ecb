//! `fmt`: formats source files in place.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use counterpoint_frontend::{format, source};
use counterpoint_runtime::platform::save;
use similar::TextDiff;

use crate::cli::colour::Colour;
use crate::cli::console::{Reporter, Status, Stop, print};
use crate::cli::input::{self, Source};

/// The search for the shortest diff is quadratic. After this long it settles for a longer one, which is just as right.
const DIFF_TIME: Duration = Duration::from_secs(1);

#[derive(Args)]
pub struct Arguments {
    /// Change nothing; list the files that would change, and exit 1 if there are any
    #[arg(long)]
    check: bool,
    /// As --check, but show what would change, as a unified diff
    #[arg(long)]
    diff: bool,
    #[command(flatten)]
    pub reporter: Reporter,
    /// Files, and directories to search for them; `-` formats standard input to standard output
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
}

pub fn format(arguments: &Arguments) -> Result<Status, Stop> {
    let files = input::find(&arguments.paths, |_| true)?;
    let statuses =
        files.iter().map(|path| format_file(path, arguments).unwrap_or_else(|stop| stop.report(arguments.reporter)));
    Ok(statuses.max().unwrap_or(Status::SUCCESS))
}

fn format_file(path: &Path, arguments: &Arguments) -> Result<Status, Stop> {
    let source = Source::read(path)?;
    let (name, original) = (source.name.clone(), source.bytes.clone());
    let formatted = source.inspect(arguments.reporter, format::format)?;
    let changed = formatted.as_bytes() != original;
    let only_reports = arguments.check || arguments.diff;
    if only_reports && changed {
        _ = print(&if arguments.diff { diff(&name, original, &formatted) } else { format!("{name}\n") });
        return Ok(Status::FAILURE);
    }
    if input::is_stdin(path) && !only_reports {
        print(&formatted)?;
    } else if changed {
        save(path, formatted.as_bytes()).map_err(|error| Stop::io(&format!("write {name}"), &error))?;
    }
    Ok(Status::SUCCESS)
}

/// A diff that `patch -p0` can apply, unless the file is not UTF-8.
fn diff(name: &str, original: Vec<u8>, formatted: &str) -> String {
    let (original, mut text) = match String::from_utf8(original) {
        Ok(original) => (original, String::new()),
        Err(other) => (source::decode(other.into_bytes()).unwrap_or_default(), format!("{name} would become UTF-8\n")),
    };
    // Only LF ends a line for `patch`.
    let [old, new] = [&original, formatted].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let diff = TextDiff::configure().timeout(DIFF_TIME).newline_terminated(true).diff_slices(&old, &new);
    text += &diff.unified_diff().header(name, name).to_string();
    if !Colour::is_wanted_on(&io::stdout()) {
        return text;
    }
    let paint = |line: &str| match line.bytes().next() {
        Some(b'-') => Colour::Red.paint(line) + "\n",
        Some(b'+') => Colour::Green.paint(line) + "\n",
        Some(b'@') => Colour::Cyan.paint(line) + "\n",
        _ => format!("{line}\n"),
    };
    text.lines().map(paint).collect()
}
