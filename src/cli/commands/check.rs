//! `check`: reports the errors in programs without running them.

use std::path::PathBuf;

use clap::Args;

use crate::cli::console::{Reported, Reporter, Status, Stop};
use crate::cli::flags::StrictnessFlags;
use crate::cli::input::{self, Source};
use crate::options::CompileOptions;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    strictness: StrictnessFlags,
    #[command(flatten)]
    pub reporter: Reporter,
    /// Programs, and directories to search for them (`-` for standard input)
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
}

pub fn check(arguments: &Arguments) -> Result<Status, Stop> {
    let files = input::find(&arguments.paths, |_| true)?;
    if files.is_empty() {
        return Err(Stop::Usage("found no `.cp` or `.cpl` file to check".into()));
    }
    let options = CompileOptions { lint_unused: true, ..arguments.strictness.options() };
    let (mut last, mut reported) = (None, Reported::default());
    let check_file = |path: &PathBuf| {
        last = None;
        let program = Source::read(path)
            .and_then(|source| source.compile_one_of_many(&options, arguments.reporter, &mut reported));
        program
            .map(|program| last = Some(program))
            .map_or_else(|stop| stop.report(arguments.reporter), |()| Status::SUCCESS)
    };
    let status = files.iter().map(check_file).max().unwrap_or(Status::SUCCESS);
    // The process is about to end, and freeing a large program is slow.
    std::mem::forget(last);
    Ok(status)
}
