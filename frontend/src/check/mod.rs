//! The checker: syntax trees in, a typed [`Program`] and diagnostics out.
//!
//! Each expression is visited once. It is given a hint of the type that is wanted, takes the type that comes naturally,
//! and is then fitted to its destination (`fit`), which may rebuild a literal in place. What conditions and assignments
//! prove is kept in one table with an undo log (`flow`), so that a branch costs only what it changes.

mod coerce;
mod context;
mod decl;
mod expr;
mod flow;
mod ide;
mod library;
mod messages;
mod stmt;
#[cfg(test)]
mod tests;

use std::io;
use std::path::Path;

use self::context::{Context, Declarations};
use self::decl::scope::{self, Scopes};
pub use self::ide::index::{Completion, CompletionKind, Index};
use crate::diagnostic::Diagnostic;
use crate::hir::{ExprKind, FunctionId, Program, VariableId};
use crate::name::Names;
use crate::source::{FileId, Sources};
use crate::types::Types;

/// Reads an imported file.
pub type Loader<'a> = dyn FnMut(&Path) -> io::Result<Vec<u8>> + 'a;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Print the value and type of each expression statement at the top of an entry file.
    pub show: bool,
    /// Each entry file sees, and may redefine, what earlier ones declared. Implies `inline`.
    pub repl: bool,
    /// The last statement of an entry file may go without its `;`.
    pub inline: bool,
    /// Fill the [`Index`].
    pub index: bool,
}

/// The tables that a program shares with later phases.
pub struct Tables<'a> {
    pub sources: &'a mut Sources,
    pub names: &'a mut Names,
    pub types: &'a mut Types,
}

pub struct Checked {
    /// By position.
    pub diagnostics: Vec<Diagnostic>,
    /// The top levels to run, each after those that it imports; none if there are errors.
    pub modules: Vec<FunctionId>,
}

impl Checked {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Checks any number of entry files into one program.
pub struct Checker {
    options: Options,
    program: Program,
    declarations: Declarations,
    /// What earlier REPL inputs declared.
    scopes: Scopes,
    index: Index,
    /// How many names and imported modules there were before the last entry file.
    before_last: (usize, usize),
}

impl Checker {
    pub fn new(options: Options) -> Self {
        Self {
            options,
            program: Program::default(),
            declarations: Declarations::default(),
            scopes: Scopes::default(),
            index: Index::default(),
            before_last: (0, 0),
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn index(&self) -> &Index {
        &self.index
    }

    /// Parses and checks `entry` and all that it imports. It recurses as deeply as the source nests.
    pub fn check(&mut self, tables: Tables<'_>, entry: FileId, load: &mut Loader<'_>) -> Checked {
        self.before_last = (self.scopes.len(), self.declarations.modules.len());
        let mut checked = Context::new(self, tables).entry_file(entry, load);
        checked.diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
        checked.diagnostics.dedup_by(|a, b| (a.span, a.code) == (b.span, b.code));
        if checked.has_errors() {
            checked.modules.clear();
            self.discard_last();
        }
        checked
    }

    /// Forgets what the last entry file declared, and the modules that it was first to import.
    pub fn discard_last(&mut self) {
        self.scopes.truncate(self.before_last.0);
        self.declarations.modules.truncate(self.before_last.1);
    }

    /// The functions declared at the top of a module, in source order.
    pub fn declared_functions(&self, module: FunctionId) -> &[FunctionId] {
        match &self.program.exprs[self.program.functions[module].body].kind {
            ExprKind::Block { functions, .. } => functions,
            _ => &[],
        }
    }

    /// The names that the next REPL input could use, sorted.
    pub fn visible_names(&self, names: &Names) -> Vec<String> {
        let declared = self.scopes.names().map(|name| names.text(name).to_owned());
        let mut visible: Vec<String> = declared.chain(library::global_names().map(str::to_owned)).collect();
        visible.sort();
        visible.dedup();
        visible
    }

    /// The variables and functions that a later REPL input could name, at once or after an import.
    pub fn nameable(&self) -> (Vec<VariableId>, Vec<FunctionId>) {
        let in_scope = self.scopes.names().filter_map(|name| Some(self.scopes.definitions(name).next()?.symbol));
        let (mut variables, mut functions) = (Vec::new(), Vec::new());
        for symbol in in_scope.chain(self.declarations.modules.public_symbols()) {
            if let scope::Symbol::Variable(variable) = symbol {
                variables.push(variable);
            } else if let scope::Symbol::Function(function) = symbol {
                functions.push(function);
            }
        }
        (variables, functions)
    }

    /// The entries and methods that the next REPL input could reach from a variable, each as a path such as `a.b.c`.
    pub fn visible_paths(&self, types: &Types, names: &Names) -> Vec<String> {
        let variables = self.scopes.names().filter_map(|name| match self.scopes.definitions(name).next()?.symbol {
            scope::Symbol::Variable(id) => Some((names.text(name).to_owned(), self.program.variables[id].ty)),
            _ => None,
        });
        ide::index::paths(variables.collect(), types, names)
    }
}
