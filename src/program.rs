//! A checked program: the way from source text to something that can run.

use std::sync::Arc;

use counterpoint_frontend::check::{self, Checked, Checker, Tables};
use counterpoint_frontend::hir::FunctionId;
use counterpoint_frontend::source::{FileId, Sources};
use counterpoint_ir::layout::Schema;
use counterpoint_library::Builtins;

use crate::diagnostic::{Diagnostic, Severity};
use crate::execution::{Ending, Execution};
use crate::options::{CompileOptions, RunOptions, Streams};
use crate::stack;

/// A program without errors. It can be run any number of times, each from a fresh start.
pub struct Program {
    pub(crate) sources: Arc<Sources>,
    pub(crate) schema: Schema,
    pub(crate) checker: Checker,
    /// In the order that they run; the last is the file that was given.
    pub(crate) modules: Vec<FunctionId>,
    warnings: Vec<Diagnostic>,
}

impl Program {
    /// Checks a source, given as text or as the bytes of a file. `path` names it in diagnostics, and the files that it
    /// imports are read relative to that path.
    ///
    /// # Errors
    /// Gives every independent error, with any warnings, in source order.
    pub fn compile(path: &str, source: impl Into<Vec<u8>>, options: &CompileOptions) -> Result<Self, Vec<Diagnostic>> {
        stack::guarded(|| Self::check(path, source.into(), options)).unwrap_or_else(|message| {
            let mut sources = Sources::new();
            sources.add(path, "");
            Err(vec![Diagnostic::internal(&message, &Arc::new(sources))])
        })
    }

    fn check(path: &str, source: Vec<u8>, options: &CompileOptions) -> Result<Self, Vec<Diagnostic>> {
        let (mut sources, mut schema) = (Sources::new(), Schema::default());
        let mut checker = Checker::new(
            check::Options {
                show: options.show,
                inline: options.inline,
                lint_unused: options.lint_unused,
                ..check::Options::default()
            },
            Builtins::standard().library.clone(),
        );
        let (diagnostics, modules) = match sources.add_bytes(path, source) {
            Ok(file) => {
                let checked = check_file(&mut checker, &mut sources, &mut schema, file);
                (checked.diagnostics, checked.modules)
            }
            Err(undecodable) => (vec![undecodable], Vec::new()),
        };
        let sources = Arc::new(sources);
        let diagnostics = Diagnostic::all(diagnostics, &sources);
        let is_fatal = |diagnostic: &Diagnostic| match diagnostic.severity() {
            Severity::Error => true,
            Severity::Warning if diagnostic.inner.code.is_lint() => options.deny_lints,
            Severity::Warning => options.deny_warnings,
        };
        if diagnostics.iter().any(is_fatal) {
            return Err(diagnostics);
        }
        Ok(Self { sources, schema, checker, modules, warnings: diagnostics })
    }

    /// What compiling warned of.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Runs the program on this thread, and gives its exit status: 0, or what it passed to `exit`.
    ///
    /// # Errors
    /// Gives the run-time error that stopped it. What it had printed has been written.
    pub fn run(&self, options: &RunOptions, streams: Streams<'_>) -> Result<u8, Diagnostic> {
        self.execute(options, streams, |execution| self.run_in(execution))
    }

    /// Calls `work` with a fresh execution of this program, on a stack that is large enough to run it.
    pub(crate) fn execute<'io, T>(
        &self,
        options: &RunOptions,
        streams: Streams<'io>,
        work: impl FnOnce(&mut Execution<'io>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let work = || work(&mut Execution::new(self.schema.clone(), &self.sources, options, streams, false)?);
        stack::guarded(work).unwrap_or_else(|message| Err(Diagnostic::internal(&message, &self.sources)))
    }

    pub(crate) fn run_in(&self, execution: &mut Execution<'_>) -> Result<u8, Diagnostic> {
        let entries = execution.load(self.checker.program(), &self.modules)?;
        execution.run(&entries).map(Ending::status)
    }
}

/// Checks a file and whatever it imports, which is read from disk.
pub(crate) fn check_file(checker: &mut Checker, sources: &mut Sources, schema: &mut Schema, file: FileId) -> Checked {
    let tables = Tables { sources, names: &mut schema.names, types: &mut schema.types };
    checker.check(tables, file, &mut |path| std::fs::read(path))
}
