//! The arguments that name one program and say how to run it, which `run` and `profile` share.

use std::path::Path;

use clap::Args;

use super::console::{Reporter, Stop};
use super::flags::{EngineFlags, StrictnessFlags};
use super::input::Source;
use crate::options::{CompileOptions, RunOptions};
use crate::program::Program;

/// A program and all that it is to be run with.
#[derive(Args)]
pub struct Invocation {
    /// Run this code instead of a file
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true)]
    eval: Option<String>,
    /// Print the value and type of each top-level expression statement
    #[arg(long)]
    show: bool,
    #[command(flatten)]
    strictness: StrictnessFlags,
    #[command(flatten)]
    pub reporter: Reporter,
    #[command(flatten)]
    engine: EngineFlags,
    /// The program (`-` for standard input), then its arguments
    #[arg(value_names = ["FILE", "ARGS"], num_args = 1.., trailing_var_arg = true, required_unless_present = "eval")]
    command: Vec<String>,
}

impl Invocation {
    pub fn compile(&self) -> Result<(Program, RunOptions), Stop> {
        let mut arguments = self.command.iter().cloned();
        let source = match &self.eval {
            Some(code) => Source { name: "<command line>".to_owned(), bytes: code.clone().into_bytes() },
            None => Source::read(Path::new(&arguments.next().unwrap_or_default()))?,
        };
        let options = CompileOptions { show: self.show, inline: self.eval.is_some(), ..self.strictness.options() };
        Ok((
            source.compile(&options, self.reporter)?,
            RunOptions { arguments: arguments.collect(), warn: self.reporter.warner(), ..self.engine.options() },
        ))
    }
}
