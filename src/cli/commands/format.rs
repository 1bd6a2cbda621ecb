//! `fmt`: formats source files in place.

use std::path::{Path, PathBuf};

use clap::Args;
use counterpoint_frontend::format;
use counterpoint_runtime::platform::save;

use crate::cli::console::{Reporter, Status, Stop, print};
use crate::cli::input::{self, Source};

#[derive(Args)]
pub struct Arguments {
    /// Change nothing; list the files that would change, and exit 1 if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    pub reporter: Reporter,
    /// Files, and directories to search for them; `-` formats standard input to standard output
    #[arg(value_name = "PATH", required = true)]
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
    if arguments.check && changed {
        _ = print(&format!("{name}\n"));
        return Ok(Status::FAILURE);
    }
    if input::is_stdin(path) && !arguments.check {
        print(&formatted)?;
    } else if changed {
        save(path, formatted.as_bytes()).map_err(|error| Stop::io(&format!("write {name}"), &error))?;
    }
    Ok(Status::SUCCESS)
}
