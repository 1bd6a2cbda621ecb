//! What the REPL remembers between inputs: definitions, their values and their code.

use std::sync::Arc;

use counterpoint_frontend::check::{self, Checker, Tables};
use counterpoint_frontend::source::Sources;
use counterpoint_ir::layout::Schema;
use counterpoint_jit::Interrupt;
use counterpoint_library::Builtins;

use super::liveness::Liveness;
use crate::cli::console::Reporter;
use crate::diagnostic::Diagnostic;
use crate::execution::{Ending, Execution};
use crate::options::{RunOptions, Streams};
use crate::program::read_from_disk;

/// A search for dead variables takes time in proportion to the session. So that a long session is not quadratic, it skips
/// one input for each this many definitions.
const DEFINITIONS_PER_SKIPPED_INPUT: usize = 500;

pub struct Session<'io> {
    checker: Checker,
    execution: Execution<'io>,
    liveness: Liveness,
    inputs: usize,
    /// The input after which dead variables are next looked for.
    next_release: usize,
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
        let checker = Checker::new(
            check::Options { show: true, repl: true, ..check::Options::default() },
            Builtins::standard().library.clone(),
        );
        Ok(Self { checker, execution, liveness: Liveness::default(), inputs: 0, next_release: 0 })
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
        let Schema { names, types, .. } = self.execution.engine.program_mut().1;
        let checked = self.checker.check(Tables { sources, names, types }, file, &mut read_from_disk);
        self.inputs += 1;
        let has_errors = checked.has_errors();
        Reporter::default().show(&Diagnostic::all(checked.diagnostics, &self.execution.sources));
        if has_errors {
            return Reply::Done;
        }

        let entries = self.execution.load(self.checker.program(), &checked.modules);
        let ending = entries.and_then(|entries| self.execution.run(&entries));
        if !matches!(ending, Ok(Ending::Finished)) {
            self.checker.discard_last();
        }
        self.liveness.add_input(self.checker.program(), &self.execution.engine.program().1.types, &checked.modules);
        self.release_dead_variables();
        match ending {
            Ok(Ending::Finished) => Reply::Done,
            Ok(Ending::Exited(status)) => Reply::Quit(status),
            Ok(Ending::OutputClosed) => Reply::Quit(0),
            Ok(Ending::Interrupted) => Reply::Interrupted,
            Err(error) => {
                Reporter::default().show(&[error]);
                Reply::Done
            }
        }
    }

    fn release_dead_variables(&mut self) {
        if self.inputs < self.next_release {
            return;
        }
        let program = self.checker.program();
        self.next_release =
            self.inputs + 1 + program.variables.len().max(program.functions.len()) / DEFINITIONS_PER_SKIPPED_INPUT;
        let (variables, functions) = self.checker.nameable();
        let dead = self.liveness.take_dead(program, variables, functions);
        // SAFETY: no code that mentions a dead variable can run again.
        unsafe { self.execution.clear_variables(|variable| dead.contains(&variable)) };
    }
}
