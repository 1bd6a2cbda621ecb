//! What the REPL remembers between inputs: definitions, their values and their code.

use std::sync::Arc;

use counterpoint_frontend::check::{self, Checker, Completions, Tables, Unfinished};
use counterpoint_frontend::hir::{ExprKind, FunctionId, Primitive};
use counterpoint_frontend::source::{Sources, read_file};
use counterpoint_frontend::types::TypeId;
use counterpoint_ir::layout::Schema;
use counterpoint_jit::Interrupt;
use counterpoint_library::Builtins;

use super::liveness::Liveness;
use crate::cli::console::Reporter;
use crate::diagnostic::Diagnostic;
use crate::execution::{Ending, Execution};
use crate::options::{RunOptions, Streams};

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

    pub fn is_defined(&self, name: &str) -> bool {
        self.checker.is_declared(name, &self.execution.engine.program().1.names)
    }

    /// What could be typed at the end of `text`.
    pub fn completions(&mut self, text: &str) -> Completions {
        let (checker, tables) = self.checker_and_tables();
        checker.complete(tables, Unfinished { path: "<input>", text, offset: text.len() }, &mut read_file)
    }

    /// `None` if nothing has that name. The error has then been shown.
    pub fn doc(&mut self, name: &str) -> Option<String> {
        let (checker, tables) = self.checker_and_tables();
        checker.describe(tables, name, &mut read_file).map_err(|error| Reporter::default().usage_error(&error)).ok()
    }

    fn checker_and_tables(&mut self) -> (&mut Checker, Tables<'_>) {
        let Schema { names, types, .. } = self.execution.engine.program_mut().1;
        (&mut self.checker, Tables { sources: Arc::make_mut(&mut self.execution.sources), names, types })
    }

    /// Runs nothing and defines nothing. `None` if there are errors, which have been shown.
    pub fn type_of(&mut self, expression: &str) -> Option<String> {
        let top_level = *self.check(expression)?.last()?;
        self.checker.discard_last();
        let (program, Schema { types, names, .. }) = (self.checker.program(), self.execution.engine.program().1);
        let last = match &program.exprs[program.functions[top_level].body].kind {
            ExprKind::Block { statements, .. } => statements.last().map(|&last| &program.exprs[last]),
            _ => None,
        };
        let ty = last.map_or(TypeId::VOID, |last| match &last.kind {
            ExprKind::Primitive(Primitive::Show, arguments) => program.exprs[arguments[0]].ty,
            _ => last.ty,
        });
        Some(types.display_roughly(ty, names))
    }

    /// Shows what is wrong with an input. Gives the top levels to run, unless there are errors.
    fn check(&mut self, input: &str) -> Option<Vec<FunctionId>> {
        self.inputs += 1;
        let name = format!("<input {}>", self.inputs);
        let (checker, tables) = self.checker_and_tables();
        let file = tables.sources.add(name, input);
        let checked = checker.check(tables, file, &mut read_file);
        let has_errors = checked.has_errors();
        Reporter::default().show(&Diagnostic::all(checked.diagnostics, &self.execution.sources));
        (!has_errors).then_some(checked.modules)
    }

    /// Checks and runs one input. If it fails, its definitions are forgotten.
    pub fn evaluate(&mut self, input: &str) -> Reply {
        let Some(modules) = self.check(input) else { return Reply::Done };
        let entries = self.execution.load(self.checker.program(), &modules);
        let ending = entries.and_then(|entries| self.execution.run(&entries));
        if !matches!(ending, Ok(Ending::Finished)) {
            self.checker.discard_last();
        }
        self.liveness.add_input(self.checker.program(), &self.execution.engine.program().1.types, &modules);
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
