//! `check`.

use std::path::PathBuf;

use clap::Args;

use super::input::Source;
use super::report::{Reporter, Status, Stop};
use crate::options::CompileOptions;

#[derive(Args)]
pub struct Arguments {
    /// Treat warnings as errors
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    reporter: Reporter,
    /// The programs (`-` for standard input)
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
}

pub fn check(arguments: &Arguments) -> Status {
    let options = CompileOptions { deny_warnings: arguments.deny_warnings, ..CompileOptions::default() };
    let mut last = None;
    let check_file = |path: &PathBuf| {
        last = None;
        let program = Source::read(path).and_then(|source| source.compile(&options, arguments.reporter));
        program.map(|program| last = Some(program)).map_or_else(Stop::report, |()| Status::SUCCESS)
    };
    let status = arguments.files.iter().map(check_file).max().unwrap_or(Status::SUCCESS);
    // The process is about to end, and taking a large program apart is slow.
    std::mem::forget(last);
    status
}
