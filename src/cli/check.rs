//! `check`.

use std::path::PathBuf;

use clap::Args;

use super::input::{self, Source};
use super::report::{Reporter, Status, Stop};
use crate::options::CompileOptions;

#[derive(Args)]
pub struct Arguments {
    /// Treat warnings as errors
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    reporter: Reporter,
    /// Programs, and directories to search for them (`-` for standard input)
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
}

pub fn check(arguments: &Arguments) -> Result<Status, Stop> {
    let files = input::find(&arguments.paths, |_| true)?;
    if files.is_empty() {
        return Err(Stop::Usage("found no `.cp` or `.cpl` file to check".into()));
    }
    let options = CompileOptions { deny_warnings: arguments.deny_warnings, ..CompileOptions::default() };
    let mut last = None;
    let check_file = |path: &PathBuf| {
        last = None;
        let program = Source::read(path).and_then(|source| source.compile(&options, arguments.reporter));
        program.map(|program| last = Some(program)).map_or_else(Stop::report, |()| Status::SUCCESS)
    };
    let status = files.iter().map(check_file).max().unwrap_or(Status::SUCCESS);
    // The process is about to end, and taking a large program apart is slow.
    std::mem::forget(last);
    Ok(status)
}
