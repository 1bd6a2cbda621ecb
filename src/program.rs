//! A checked program: the way from source text to something that can run.

use std::path::Path;
use std::sync::Arc;

use counterpoint_frontend::check::{self, Checked, Checker, FileImport, Loader, Tables};
use counterpoint_frontend::hir::FunctionId;
use counterpoint_frontend::source::Sources;
use counterpoint_ir::layout::Schema;
use counterpoint_library::Builtins;

use crate::diagnostic::{Diagnostic, Severity};
use crate::execution::{Ending, Execution};
use crate::host::Imports;
use crate::loader::{HostLoader, host_module_at};
use crate::options::{CompileOptions, RunOptions, Streams};
use crate::stack;

/// A program without errors. It can be run any number of times, each from a fresh start.
pub struct Program {
    pub(crate) sources: Arc<Sources>,
    pub(crate) schema: Schema,
    pub(crate) checker: Checker,
    /// The top levels, in the order that they run; the last is the file that was given.
    pub(crate) modules: Vec<FunctionId>,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(crate) imports: Vec<FileImport>,
    /// The `public` functions of the file that was given.
    pub(crate) public_functions: Vec<FunctionId>,
    host_functions: Imports,
    warnings: Vec<Diagnostic>,
}

impl Program {
    /// Checks a source, given as text or as the bytes of a file. `path` names it in diagnostics, and the files that it
    /// imports are read relative to that path, unless the options supply them.
    ///
    /// # Errors
    /// Gives every independent error, with any warnings, in source order.
    pub fn compile(path: &str, source: impl Into<Vec<u8>>, options: &CompileOptions) -> Result<Self, Vec<Diagnostic>> {
        Self::compile_with(path, source.into(), options, &mut HostLoader::new(options))
    }

    /// As [`Program::compile`], with a loader for the modules that it imports.
    pub(crate) fn compile_with(
        path: &str,
        source: Vec<u8>,
        options: &CompileOptions,
        loader: &mut dyn Loader,
    ) -> Result<Self, Vec<Diagnostic>> {
        stack::guarded(|| Self::check(path, source, options, loader)).unwrap_or_else(|message| {
            let mut sources = Sources::new();
            sources.add(path, "");
            Err(vec![Diagnostic::internal(&message, &Arc::new(sources))])
        })
    }

    fn check(
        path: &str,
        source: Vec<u8>,
        options: &CompileOptions,
        loader: &mut dyn Loader,
    ) -> Result<Self, Vec<Diagnostic>> {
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
        let Checked { mut diagnostics, modules, imports, public_functions, host_functions: natives } =
            match sources.add_bytes(path, source) {
                Ok(file) => {
                    let tables = Tables { sources: &mut sources, names: &mut schema.names, types: &mut schema.types };
                    checker.check(tables, file, loader)
                }
                Err(undecodable) => Checked { diagnostics: vec![undecodable], ..Checked::default() },
            };
        let (mut host_functions, file_of) =
            (Imports::default(), |&id: &FunctionId| checker.program().functions[id].span.file);
        // With errors, some of a module's functions may be missing.
        for declared in natives.chunk_by(|a, b| file_of(a) == file_of(b)).filter(|_| !modules.is_empty()) {
            let module = host_module_at(options, Path::new(sources.path(file_of(&declared[0]))));
            diagnostics.extend(module.and_then(|module| host_functions.add(checker.program(), declared, module).err()));
        }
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
        Ok(Self { sources, schema, checker, modules, imports, public_functions, host_functions, warnings: diagnostics })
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
        let work = || work(&mut self.start(options, streams)?);
        stack::guarded(work).unwrap_or_else(|message| Err(Diagnostic::internal(&message, &self.sources)))
    }

    /// A fresh execution, with the host's functions in place. It needs a large stack.
    pub(crate) fn start<'io>(&self, options: &RunOptions, streams: Streams<'io>) -> Result<Execution<'io>, Diagnostic> {
        let mut execution = Execution::new(self.schema.clone(), &self.sources, options, streams, false)?;
        let program = (self.checker.program(), &self.schema, &self.sources);
        // SAFETY: the `Vm` is new, and for this program.
        unsafe { self.host_functions.link(program, execution.engine.vm(), &execution.exports) }?;
        Ok(execution)
    }

    pub(crate) fn run_in(&self, execution: &mut Execution<'_>) -> Result<u8, Diagnostic> {
        let entries = execution.load(self.checker.program(), &self.modules)?;
        execution.run(&entries).map(Ending::status)
    }
}
