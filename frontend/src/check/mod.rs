//! The checker: syntax trees in, a typed [`Program`] and diagnostics out.
//!
//! Each expression is visited once. It is told the type that is expected, takes the type that comes naturally, and is
//! then coerced to its destination. Each folder imports only from those below it in this list:
//!
//! - `decl`, `stmt`, `expr` and `lints` check the constructs of the language. They are methods of the context, and call
//!   one another as the grammar does. `unfinished` runs them on code that is still being typed.
//! - `context` holds the state of one run, and is the way in to the rest.
//! - `coerce` gives a value the type of its destination, `flow` keeps what tests and assignments prove, and `ide` records
//!   what an editor asks about.
//! - `messages` words every error and warning.
//! - `symbols` says what each name means, and `tree` answers small questions about the checked program.

mod coerce;
mod context;
mod decl;
mod expr;
mod flow;
mod ide;
mod lints;
mod messages;
mod stmt;
mod symbols;
mod tree;
mod unfinished;

use std::sync::Arc;

use self::context::{Context, Environment};
pub use self::context::{Options, Tables};
pub use self::decl::{Checked, FileImport, Loader, Resolved};
pub use self::ide::{
    Completion, CompletionKind, Completions, Declares, Hover, Ide, Obstacle, Occurrence, QuickFix, Relations,
    Shorthand, SignatureHelp, TypeHint,
};
use self::symbols::Symbol;
pub use self::unfinished::Unfinished;
use crate::diagnostic::Diagnostic;
use crate::hir::{ExprKind, FunctionId, Program, VariableId};
use crate::library::Library;
use crate::name::Names;
use crate::source::{FileId, Sources};
use crate::types::Types;

/// Checks any number of entry files into one program.
pub struct Checker {
    options: Options,
    environment: Environment,
    /// How many names and imported modules there were before the last entry file.
    before_last: (usize, usize),
}

impl Checker {
    pub fn new(options: Options, library: Arc<Library>) -> Self {
        let mut environment = Environment::default();
        environment.declarations.builtins.library = library;
        Self { options, environment, before_last: (0, 0) }
    }

    pub fn program(&self) -> &Program {
        &self.environment.program
    }

    /// Answers questions about what has been checked. Without `Options::index` it knows nothing.
    pub fn ide<'a>(&'a self, sources: &'a Sources, names: &'a Names, types: &'a Types) -> Ide<'a> {
        let Environment { program, declarations, index, .. } = &self.environment;
        Ide { index, program, declarations, sources, names, types, memo: Default::default() }
    }

    /// Parses and checks `entry` and all that it imports. It recurses as deeply as the source nests.
    pub fn check(&mut self, mut tables: Tables<'_>, entry: FileId, loader: &mut dyn Loader) -> Checked {
        let (checked, is_loose) = self.check_once(tables.reborrow(), entry, loader);
        if !checked.has_errors() || !is_loose && !tables.types.any_has_many_members() {
            return checked;
        }
        // Long types are narrowed loosely to keep checking linear, but that must never be why a program is refused.
        tables.types.narrows_exactly = true;
        let (checked, _) = self.check_once(tables.reborrow(), entry, loader);
        tables.types.narrows_exactly = false;
        checked
    }

    fn check_once(&mut self, tables: Tables<'_>, entry: FileId, loader: &mut dyn Loader) -> (Checked, bool) {
        self.before_last = (self.environment.scopes.len(), self.environment.declarations.modules.len());
        let (mut checked, is_loose) =
            Context::new(self.options, &mut self.environment, tables).entry_file(entry, loader);
        if checked.has_errors() {
            checked.modules.clear();
            self.discard_last();
        }
        (checked, is_loose)
    }

    /// Checks every built-in, for the library's tests. A program checks only those that it mentions.
    pub fn check_library(&mut self, tables: Tables<'_>) -> Vec<Diagnostic> {
        let options = Options { lint_unused: true, lint_library: true, ..self.options };
        Context::new(options, &mut self.environment, tables).whole_library()
    }

    fn library(&self) -> &Library {
        &self.environment.declarations.builtins.library
    }

    /// Forgets what the last entry file declared, and the modules that it was first to import.
    pub fn discard_last(&mut self) {
        self.environment.scopes.truncate(self.before_last.0);
        self.environment.declarations.modules.truncate(self.before_last.1);
    }

    /// The functions declared at the top of a module, in source order.
    pub fn declared_functions(&self, module: FunctionId) -> &[FunctionId] {
        match &self.environment.program.exprs[self.environment.program.functions[module].body].kind {
            ExprKind::Block { functions, .. } => functions,
            _ => &[],
        }
    }

    /// Whether an earlier REPL input has declared a name.
    pub fn is_declared(&self, name: &str, names: &Names) -> bool {
        names.get(name).is_some_and(|name| self.environment.scopes.definitions(name).next().is_some())
    }

    /// The variables and functions that a later REPL input could name, at once or after an import.
    pub fn nameable(&self) -> (Vec<VariableId>, Vec<FunctionId>) {
        let in_scope = self
            .environment
            .scopes
            .names()
            .filter_map(|name| Some(self.environment.scopes.definitions(name).next()?.symbol));
        let (mut variables, mut functions) = (Vec::new(), Vec::new());
        let modules = &self.environment.declarations.modules;
        let mut symbols: Vec<Symbol> = in_scope.chain(modules.public_symbols()).collect();
        while let Some(symbol) = symbols.pop() {
            if let Symbol::Module(module) = symbol {
                // Its file may have been edited since, so that no import could bring it back.
                symbols.extend(modules.get(module).exports().map(|export| export.symbol));
            } else if let Symbol::Variable(variable) = symbol {
                variables.push(variable);
            } else if let Symbol::Function(function) = symbol {
                functions.push(function);
            }
        }
        (variables, functions)
    }
}
