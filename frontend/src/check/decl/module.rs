//! Files: parsing, imports and exports, and the top level as a function.

use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::function::Frame;
use super::scope::{Definition, Symbol};
use crate::check::context::{Context, Want};
use crate::check::flow::writes::Writes;
use crate::check::messages::suggest;
use crate::check::{Checked, Loader};
use crate::diagnostic::{Code, Diagnostic, cause_of};
use crate::hir::{FunctionId, FunctionKind};
use crate::limits::MAX_IMPORT_DEPTH;
use crate::name::Name;
use crate::source::{FileId, Sources, Span};
use crate::syntax::ast::{self, Ident, StmtKind};
use crate::syntax::{self, Arena, ParseOptions};

/// The modules that have been imported, in order.
#[derive(Default)]
pub(crate) struct Modules {
    list: Vec<Module>,
    by_identity: FxHashMap<PathBuf, usize>,
}

struct Module {
    /// Every top-level name, and whether it is public.
    names: FxHashMap<Name, (Definition, bool)>,
    /// It did not parse, so it may have names that are not listed.
    broken: bool,
    file: FileId,
    /// The positions of the modules that it imports, which all come before it.
    imports: Vec<usize>,
}

/// The progress of one entry file through its imports.
struct Imports<'a, 'b> {
    load: &'a mut Loader<'b>,
    /// The files that wait for an import, by identity.
    waiting: Vec<(PathBuf, FileId)>,
    order: Vec<FunctionId>,
}

impl Modules {
    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.list.truncate(len);
        self.by_identity.retain(|_, position| *position < len);
    }

    /// What an import could still bring into scope.
    pub fn public_symbols(&self) -> impl Iterator<Item = Symbol> {
        let names = self.by_identity.values().flat_map(|&position| self.list[position].names.values());
        names.filter(|(_, public)| *public).map(|(definition, _)| definition.symbol)
    }

    /// Forgets each module whose file has changed, and those that import it, so that the next import reads them again.
    fn forget_edited(&mut self, sources: &Sources, load: &mut Loader<'_>) {
        let mut is_unchanged = |file: FileId| {
            let (path, mut fresh) = (sources.path(file), Sources::new());
            let read = load(Path::new(path)).ok().and_then(|bytes| fresh.add_bytes(path, bytes).ok());
            read.is_some_and(|read| fresh.text(read) == sources.text(file))
        };
        let mut is_current = vec![false; self.list.len()];
        self.by_identity.values().for_each(|&position| is_current[position] = true);
        for (position, module) in self.list.iter().enumerate() {
            is_current[position] = is_current[position]
                && module.imports.iter().all(|&import| is_current[import])
                && is_unchanged(module.file);
        }
        self.by_identity.retain(|_, position| is_current[*position]);
    }
}

impl Context<'_> {
    pub fn entry_file(mut self, file: FileId, load: &mut Loader<'_>) -> Checked {
        let mut imports = Imports { load, waiting: Vec::new(), order: Vec::new() };
        self.module(file, &mut imports);
        if !self.diagnostics.iter().any(Diagnostic::is_error) {
            self.diagnostics.append(if self.excused.is_empty() { &mut self.warnings } else { &mut self.excused });
        }
        // Places belong to this run.
        for variable in self.flow.variables() {
            self.declarations.variables[variable].place = None;
        }
        Checked { diagnostics: self.diagnostics, modules: imports.order }
    }

    fn module(&mut self, file: FileId, imports: &mut Imports) -> Module {
        let is_entry = imports.waiting.is_empty();
        let arena = Arena::new();
        let options = ParseOptions { optional_final_semicolon: is_entry && (self.options.inline || self.options.repl) };
        let parsed = syntax::parse(&arena, self.names, file, self.sources.text(file), options);
        let has_imports =
            || parsed.root.statements.iter().any(|statement| matches!(statement.kind, StmtKind::Import(_)));
        if is_entry && self.options.repl && has_imports() {
            self.declarations.modules.forget_edited(self.sources, imports.load);
        }

        let (mut imported, mut positions) = (Vec::new(), Vec::new());
        for statement in parsed.root.statements {
            if let StmtKind::Import(import) = statement.kind {
                let module = self.import(file, import.path, imports);
                positions.extend(module);
                imported.extend(import.names.iter().map(|&name| (self.imported(module, name, import.path), name.span)));
            }
        }

        let first_diagnostic = self.diagnostics.len();
        let (function, module) = self.top_level(&parsed.root, &imported, is_entry);
        imports.order.push(function);
        let broken = parsed.diagnostics.iter().any(Diagnostic::is_error);
        if broken {
            self.drop_consequences(first_diagnostic, &parsed.root, &parsed.diagnostics);
        }
        self.diagnostics.extend(parsed.diagnostics);
        Module { broken, imports: positions, ..module }
    }

    fn top_level(
        &mut self,
        root: &ast::Block,
        imported: &[(Definition, Span)],
        is_entry: bool,
    ) -> (FunctionId, Module) {
        let is_repl_input = is_entry && self.options.repl;
        let function = self.new_function(FunctionKind::Module, None, root.span);
        self.frame = Frame::new(function);
        self.writes = Writes::of(root);
        for name in self.writes.shared_outside() {
            if let Some(Definition { symbol: Symbol::Variable(variable), .. }) = self.lookup(name) {
                self.declarations.variables[variable].shared = true;
            }
        }

        let outer = self.scopes.enter();
        for &(definition, span) in imported {
            self.define(definition, span);
            if let Some(index) = &mut self.index {
                index.add_definition(span, definition.span);
            }
        }
        let start = self.flow.mark();
        let top_level = crate::check::stmt::block::TopLevel { show: is_entry && self.options.show };
        self.program.functions[function].body = self.block_contents(root, Want::Nothing, Some(top_level));
        self.flow.rewind(start);

        // Nothing can import the entry file, so only its variables matter.
        let matters = |found: &Definition| !is_entry || matches!(found.symbol, Symbol::Variable(_));
        let mut names: FxHashMap<_, _> =
            self.scopes.current().filter(matters).map(|found| (found.name, (found, false))).collect();
        for name in public_names(root) {
            names.entry(name).and_modify(|(_, public)| *public = true);
        }
        for &(definition, public) in names.values() {
            if let Symbol::Variable(id) = definition.symbol {
                let variable = &mut self.program.variables[id];
                variable.global |= public || is_repl_input;
                variable.reassigned |= is_repl_input && self.declarations.variables[id].mutable;
            }
        }
        self.close_mentions();
        if !is_repl_input {
            self.leave_scope(outer, Span::new(root.span.file, 0, u32::MAX));
        }
        (function, Module { names, broken: false, file: root.span.file, imports: Vec::new() })
    }

    /// The position of the module, unless there is an error.
    fn import(&mut self, importer: FileId, written: Ident, imports: &mut Imports) -> Option<usize> {
        let importer_path = Path::new(self.sources.path(importer));
        let path = normalise(&importer_path.parent().unwrap_or(Path::new("")).join(self.text(written.name)));
        imports.waiting.push((identity(importer_path), importer));
        let module = self.load_module(&path, written.span, imports);
        imports.waiting.pop();
        module.map_err(|error| self.report(*error)).ok()
    }

    fn load_module(&mut self, path: &Path, span: Span, imports: &mut Imports) -> Result<usize, Box<Diagnostic>> {
        let (identity, shown) = (identity(path), path.to_string_lossy());
        let error = |message: String| Diagnostic::error(Code::BadImport, span, message);
        if let Some(start) = imports.waiting.iter().position(|(waiting, _)| *waiting == identity) {
            let chain: Vec<_> = imports.waiting[start..].iter().map(|&(_, file)| self.sources.path(file)).collect();
            let error = error(format!("importing `{shown}` makes a cycle"));
            let error = error.note(format!("{} imports {shown}", chain.join(" imports ")));
            return Err(error.hint("move what the files share into a module of its own").into());
        }
        if let Some(&position) = self.declarations.modules.by_identity.get(&identity) {
            return Ok(position);
        }
        if imports.waiting.len() > MAX_IMPORT_DEPTH {
            return Err(error(format!("imports nest more than {MAX_IMPORT_DEPTH} deep")).into());
        }
        let bytes = (imports.load)(path).map_err(|cause| {
            let error = error(format!("cannot read `{shown}`: {}", cause_of(&cause)));
            error.hint("a path is relative to the importing file, and ends in its `.cp` or `.cpl`")
        })?;
        let file = self.sources.add_bytes(shown, bytes)?;
        // Only the REPL has names in scope by now. Otherwise one table serves all files, since it has room for every name.
        let hidden = (self.scopes.len() > 0).then(|| std::mem::take(self.scopes));
        let module = self.module(file, imports);
        if let Some(hidden) = hidden {
            *self.scopes = hidden;
        }
        let modules = &mut self.declarations.modules;
        modules.by_identity.insert(identity, modules.list.len());
        modules.list.push(module);
        Ok(modules.list.len() - 1)
    }

    fn imported(&mut self, module: Option<usize>, ident: Ident, path: Ident) -> Definition {
        let broken = Definition { name: ident.name, symbol: Symbol::Broken, span: ident.span, imported: true };
        let Some(module) = module.map(|position| &self.declarations.modules.list[position]) else { return broken };
        let (name, path) = (self.text(ident.name), self.text(path.name));
        let error = match module.names.get(&ident.name) {
            Some(&(definition, true)) => return Definition { imported: true, ..definition },
            None if module.broken => return broken,
            Some(&(definition, false)) if !definition.imported => {
                Diagnostic::error(Code::BadImport, ident.span, format!("`{name}` is not public in `{path}`"))
                    .secondary(definition.span, "declared here")
                    .hint("write `public` before its declaration")
            }
            _ => {
                let public =
                    module.names.values().filter(|(_, public)| *public).map(|(found, _)| self.text(found.name));
                let error =
                    Diagnostic::error(Code::BadImport, ident.span, format!("`{path}` does not declare `{name}`"));
                suggest::with_nearest(error, name, public)
            }
        };
        self.report(error);
        broken
    }

    /// Drops the diagnostics from `first` on that may only follow from a syntax error: those of the same line or
    /// top-level statement, and those about a name that a damaged statement may have declared.
    fn drop_consequences(&mut self, first: usize, root: &ast::Block, syntax_errors: &[Diagnostic]) {
        let file = self.sources.file(root.span.file);
        let damaged = syntax_errors.iter().filter(|error| error.is_error()).map(|error| {
            let line = file.line_of(error.span.start);
            let line = Span::new(error.span.file, file.line_start(line), file.line_start(line + 1).saturating_sub(1));
            let before = root.statements.partition_point(|statement| statement.span.start <= error.span.start);
            before.checked_sub(1).map_or(line, |position| root.statements[position].span.to(line))
        });
        let mut damaged: Vec<Span> = damaged.collect();
        damaged.dedup();
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let words: rustc_hash::FxHashSet<&str> =
            damaged.iter().flat_map(|&span| self.sources.snippet(span).split(|c| !is_word(c))).collect();
        let mut found = self.diagnostics.split_off(first);
        found.retain(|diagnostic| {
            let start = diagnostic.span.start;
            let nearest = damaged.get(damaged.partition_point(|span| span.end < start));
            let is_lost =
                diagnostic.code == Code::NeverDeclared && words.contains(self.sources.snippet(diagnostic.span));
            !is_lost && !nearest.is_some_and(|span| span.touches(start))
        });
        self.diagnostics.extend(found);
    }
}

fn public_names(root: &ast::Block) -> Vec<Name> {
    let mut names = Vec::new();
    for statement in root.statements {
        match statement.kind {
            StmtKind::Let(declaration) if declaration.public => {
                crate::check::stmt::pattern::each_name(&declaration.binding, &mut |ident, _| names.push(ident.name));
            }
            StmtKind::Type(alias) if alias.public => names.push(alias.name.name),
            StmtKind::Function(function) if function.public => names.push(function.name.name),
            _ => {}
        }
    }
    names
}

/// The same for every way of spelling the path to a file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| normalise(path))
}

fn normalise(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() && !normal.is_symlink() => drop(normal.pop()),
            _ => normal.push(component),
        }
    }
    normal
}
