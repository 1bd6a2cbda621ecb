//! Files: parsing, imports and exports, and the top level as a function.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::loader::{Loader, Resolved, link_identity};
use crate::check::context::{Context, CurrentFunction, Expected};
use crate::check::flow::Writes;
use crate::check::messages::ImportError;
use crate::check::stmt::block::BlockKind;
use crate::check::symbols::{Definition, Module, Symbol};
use crate::diagnostic::Diagnostic;
use crate::hir::{FunctionId, FunctionKind};
use crate::limits::MAX_IMPORT_DEPTH;
use crate::name::Name;
use crate::source::{FileId, Span};
use crate::syntax::ast::{self, ImportItem, StmtKind};
use crate::syntax::{self, Arena, ParseOptions};

/// An import, and the file that it led to.
#[derive(Clone, Copy)]
pub struct FileImport {
    pub importer: FileId,
    /// The path as the import has it.
    pub written: Name,
    pub file: FileId,
}

/// The outcome of checking an entry file.
#[derive(Default)]
pub struct Checked {
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    /// The top levels to run, each after those that it imports; none if there are errors.
    pub modules: Vec<FunctionId>,
    /// Every import that led to a file, and not to a standard module.
    pub imports: Vec<FileImport>,
    /// The `public` functions of the entry file.
    pub public_functions: Vec<FunctionId>,
    /// The functions of the host's modules, in the order of their [`NativeId`](crate::hir::NativeId)s.
    pub host_functions: Vec<FunctionId>,
}

impl Checked {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// The progress of one entry file through its imports.
pub(super) struct Imports<'a> {
    pub loader: &'a mut dyn Loader,
    /// The files that wait for an import, by identity.
    pub waiting: Vec<(PathBuf, FileId)>,
    pub order: Vec<FunctionId>,
    found: Vec<FileImport>,
    host_functions: Vec<FunctionId>,
}

impl<'a> Imports<'a> {
    pub fn new(loader: &'a mut dyn Loader) -> Self {
        Self { loader, waiting: Vec::new(), order: Vec::new(), found: Vec::new(), host_functions: Vec::new() }
    }
}

impl Context<'_> {
    /// Also gives whether any value was read with a wider type than exact narrowing might have given it.
    pub fn entry_file(mut self, file: FileId, loader: &mut dyn Loader) -> (Checked, bool) {
        let mut imports = Imports::new(loader);
        let (module, _) = self.module(file, &mut imports);
        let function = |export: Definition| if let Symbol::Function(id) = export.symbol { Some(id) } else { None };
        let checked = Checked {
            diagnostics: self.diagnostics.finish(),
            modules: imports.order,
            imports: imports.found,
            public_functions: module.exports().filter_map(function).collect(),
            host_functions: imports.host_functions,
        };
        (checked, self.flow.is_loose)
    }

    /// Checks a file. Also gives whether any of its imports was found beside a link to it.
    pub(super) fn module(&mut self, file: FileId, imports: &mut Imports) -> (Module, bool) {
        let is_entry = imports.waiting.is_empty();
        let arena = Arena::new();
        let options = ParseOptions { optional_final_semicolon: is_entry && (self.options.inline || self.options.repl) };
        let parsed = syntax::parse(&arena, self.names, file, self.sources.text(file), options);
        let has_imports =
            || parsed.root.statements.iter().any(|statement| matches!(statement.kind, StmtKind::Import(_)));
        if is_entry && self.options.repl && has_imports() {
            self.declarations.modules.forget_edited(self.sources, &mut |path| imports.loader.read(path));
        }

        let (mut imported, mut positions, mut depends_on_link) = (Vec::new(), Vec::new(), false);
        for statement in parsed.root.statements {
            if let StmtKind::Import(import) = statement.kind {
                let importer = Path::new(self.sources.path(file));
                let resolved = match self.declarations.builtins.in_library() {
                    true => Resolved::BuiltIn,
                    false => imports.loader.resolve(importer, self.text(import.path.name)),
                };
                imports.waiting.push((imports.loader.identity(importer), file));
                let module = match resolved {
                    Resolved::BuiltIn => self.import_standard(import.path, imports),
                    Resolved::File { path, is_beside_link } => {
                        depends_on_link |= is_beside_link;
                        self.import(&path, import.path.span, imports).inspect(|&module| {
                            let found = self.declarations.modules.get(module).file;
                            imports.found.push(FileImport { importer: file, written: import.path.name, file: found });
                        })
                    }
                };
                imports.waiting.pop();
                positions.extend(module);
                for &item in import.items {
                    let definition = self.imported(module, item, import.path);
                    if let ImportItem::One { name, alias: Some(_) } = item {
                        self.index_definition(name.span, definition.span);
                    }
                    imported.push((definition, item.local().span));
                }
            }
        }

        let first_diagnostic = self.diagnostics.count();
        let (function, module) = self.top_level(&parsed.root, &imported, is_entry);
        imports.order.push(function);
        if !is_entry && imports.loader.is_host_module(Path::new(self.sources.path(file))) {
            self.declare_host_functions(function, &mut imports.host_functions);
        }
        let broken = parsed.has_errors();
        self.diagnostics.add_syntax_errors(first_diagnostic, parsed, self.sources);
        (Module { broken, imports: positions, ..module }, depends_on_link)
    }

    fn top_level(
        &mut self,
        root: &ast::Block,
        imported: &[(Definition, Span)],
        is_entry: bool,
    ) -> (FunctionId, Module) {
        let is_repl_input = is_entry && self.options.repl;
        let function = self.new_function(FunctionKind::Module, None, root.span);
        self.function = CurrentFunction::new(function);
        if self.declarations.builtins.in_library() {
            self.program.standard_modules.push(function);
        }
        self.writes = Writes::of(root);
        for name in self.writes.shared_outside() {
            if let Some(Definition { symbol: Symbol::Variable(variable), .. }) = self.lookup(name) {
                self.declarations.variables[variable].shared = true;
            }
        }

        let outer = self.scopes.enter();
        for &(definition, span) in imported {
            self.define(definition, span);
            self.index_definition(span, definition.span);
        }
        let (start, first_expr) = (self.flow.checkpoint(), self.program.exprs.next_key());
        let kind = if is_entry && self.options.show { BlockKind::ShownFile } else { BlockKind::File };
        self.program.functions[function].body = self.block_contents(root, Expected::Discarded, kind);
        self.flow.undo(start);
        self.lint_expressions(first_expr, Some(root.span.file));
        self.lint_unused_imports(imported);
        if !is_repl_input {
            self.lint_test_results();
        }

        // Nothing can import the entry file, so only its variables matter, and the functions that a host may call.
        let matters =
            |found: &Definition| !is_entry || matches!(found.symbol, Symbol::Variable(_) | Symbol::Function(_));
        let mut names: FxHashMap<_, _> =
            self.scopes.current().filter(matters).map(|found| (found.name, (found, false))).collect();
        for statement in root.statements {
            statement
                .kind
                .each_public_name(&mut |ident| _ = names.entry(ident.name).and_modify(|(_, public)| *public = true));
        }
        for &(definition, public) in names.values() {
            if let Symbol::Variable(id) = definition.symbol {
                let variable = &mut self.program.variables[id];
                variable.global |= public || is_repl_input;
                variable.reassigned |= is_repl_input && self.declarations.variables[id].mutable;
            }
        }
        self.resolve_captures();
        if !is_repl_input {
            self.leave_scope(outer, Span::new(root.span.file, 0, u32::MAX));
        }
        (function, Module { names, broken: false, file: root.span.file, imports: Vec::new(), standard: None })
    }

    /// Checks an imported file, unless that has been done. Gives its position among the modules; `None` after an error.
    fn import(&mut self, path: &Path, span: Span, imports: &mut Imports) -> Option<usize> {
        let (identity, shown) = (imports.loader.identity(path), &*path.to_string_lossy());
        if let Some(start) = imports.waiting.iter().position(|(waiting, _)| *waiting == identity) {
            let chain = imports.waiting[start..].iter().map(|&(_, file)| file).collect();
            self.report(span, ImportError::Cycle { path: shown, chain });
            return None;
        }
        let modules = &self.declarations.modules;
        if let Some(position) =
            modules.position(&identity).or_else(|| modules.position(&link_identity(imports.loader, path)))
        {
            return Some(position);
        }
        if imports.waiting.len() > MAX_IMPORT_DEPTH {
            self.report(span, ImportError::TooDeep);
            return None;
        }
        let bytes = (imports.loader.read(path))
            .map_err(|cause| self.report(span, ImportError::Unreadable { path: shown, cause }))
            .ok()?;
        let file = self.sources.add_bytes(shown, bytes).map_err(|error| self.diagnostics.add(error)).ok()?;
        // A module must not see the REPL's names. Outside the REPL the scopes are empty here, and can be reused.
        let hidden = (self.scopes.len() > 0).then(|| std::mem::take(self.scopes));
        let (module, depends_on_link) = self.module(file, imports);
        if let Some(hidden) = hidden {
            *self.scopes = hidden;
        }
        // By a name in another folder, a file that imports from beside its link would be another module.
        let identity = if depends_on_link { link_identity(imports.loader, path) } else { identity };
        Some(self.declarations.modules.add(identity, module))
    }
}
