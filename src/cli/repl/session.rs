//! What the REPL remembers between inputs: definitions, their values and their code.

use std::sync::Arc;

use counterpoint_frontend::check::{self, Checker};
use counterpoint_frontend::source::Sources;
use counterpoint_ir::layout::Schema;
use counterpoint_jit::Interrupt;

use crate::cli::console::Reporter;
use crate::diagnostic::Diagnostic;
use crate::execution::{Ending, Execution};
use crate::options::{RunOptions, Streams};
use crate::program::check_file;

pub struct Session<'io> {
    checker: Checker,
    execution: Execution<'io>,
    inputs: usize,
}

pub enum Reply {
    /// It ran, or its errors have been shown.
    Done,
    Interrupted,
    Quit(u8),
}

impl<'io> Session<'io> {
    pub fn new(options: &RunOptions, streams: Streams<'io>) -> Result<Self, Diagnostic> {
        // Errors that have no place of their own point to the first file.
        let mut sources = Sources::new();
        sources.add("<repl>", "");
        let execution = Execution::new(Schema::default(), &Arc::new(sources), options, streams, true)?;
        let checker = Checker::new(check::Options { show: true, repl: true, ..check::Options::default() });
        Ok(Self { checker, execution, inputs: 0 })
    }

    /// Has buffered output written even if a signal ends the process.
    pub fn flush_on_signals(&mut self) {
        self.execution.engine.runtime().flush_on_signals();
    }

    pub fn interrupt(&self) -> Interrupt {
        self.execution.engine.interrupt()
    }

    /// The names in scope, and the paths such as `a.b` that lead on from them.
    pub fn names(&self) -> Vec<String> {
        let Schema { types, names, .. } = self.execution.engine.program().1;
        [self.checker.visible_names(names), self.checker.visible_paths(types, names)].concat()
    }

    /// Checks and runs one input. If it fails, its definitions are forgotten.
    pub fn evaluate(&mut self, input: &str) -> Reply {
        let sources = Arc::make_mut(&mut self.execution.sources);
        let file = sources.add(format!("<input {}>", self.inputs + 1), input);
        let checked = check_file(&mut self.checker, sources, self.execution.engine.program_mut().1, file);
        self.inputs += 1;
        let has_errors = checked.has_errors();
        Reporter::default().show(&Diagnostic::all(checked.diagnostics, &self.execution.sources));
        if has_errors {
            return Reply::Done;
        }

        let entries = self.execution.load(self.checker.program(), &checked.modules);
        let reply = match entries.and_then(|entries| self.execution.run(&entries)) {
            Ok(Ending::Finished) => return Reply::Done,
            Ok(Ending::Exited(status)) => Reply::Quit(status),
            Ok(Ending::OutputClosed) => Reply::Quit(0),
            Ok(Ending::Interrupted) => Reply::Interrupted,
            Err(error) => {
                Reporter::default().show(&[error]);
                Reply::Done
            }
        };
        self.checker.discard_last();
        reply
    }
}
