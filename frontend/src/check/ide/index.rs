//! What an editor asks about a checked file. Nothing is recorded unless `Options::index` is set.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::check::symbols::{Declarations, Definition, Symbol};
use crate::hir::Program;
use crate::library::{self, BuiltinId, Declaration, Library};
use crate::name::{Name, Names};
use crate::source::{FileId, Span};
use crate::types::{COUNT, ClassId, ClassMember, MemberKind, Type, TypeId, Types};

#[derive(Default)]
pub struct Index {
    library: Arc<Library>,
    types: Vec<(Span, TypeId)>,
    /// Each use of a built-in, with the type of its receiver.
    builtins: Vec<(Span, BuiltinId, TypeId)>,
    /// Each use of a name, with its declaration.
    definitions: Vec<(Span, Span)>,
    /// Each key, with the type that it is looked up in, and the class that it is written in.
    accesses: Vec<(Span, TypeId, Option<ClassId>)>,
    /// Inner scopes come first.
    declared: Vec<Declared>,
    /// Each key after the name of a module, with the position of that module.
    qualified: Vec<(Span, usize)>,
    exports: FxHashMap<usize, Vec<(Name, CompletionKind, TypeId)>>,
}

struct Declared {
    name: Name,
    span: Span,
    visible: Span,
    kind: CompletionKind,
    ty: TypeId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub name: String,
    pub kind: CompletionKind,
    /// Its type or signature.
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
    Function,
    Type,
    Entry,
    Method,
    Module,
    Class,
}

fn is_at(span: Span, file: FileId, offset: u32) -> bool {
    span.file == file && span.touches(offset)
}

fn completion(name: &str, kind: CompletionKind, detail: String) -> Completion {
    Completion { name: name.to_owned(), kind, detail }
}

impl Index {
    pub(crate) fn new(library: Arc<Library>) -> Self {
        Self { library, ..Self::default() }
    }

    /// The innermost name or expression at a place, and its type as narrowed there.
    pub fn hover(&self, file: FileId, offset: u32, types: &Types, names: &Names) -> Option<(Span, String)> {
        if let Some(&(span, builtin, receiver)) = self.builtins.iter().find(|used| is_at(used.0, file, offset)) {
            return Some((span, describe(&self.library[builtin], receiver, types, names)));
        }
        let used = self.definitions.iter().copied().find(|&(used, _)| is_at(used, file, offset));
        let mut named =
            self.declared.iter().filter(|own| matches!(own.kind, CompletionKind::Type | CompletionKind::Class));
        let named = named.find_map(|declared| match used {
            Some((span, declaration)) => (declared.span == declaration).then_some((span, declared)),
            None => is_at(declared.span, file, offset).then_some((declared.span, declared)),
        });
        if let Some((span, declared)) = named {
            let shown = types.display_definition(declared.ty, names);
            let is_class = declared.kind == CompletionKind::Class;
            return Some((
                span,
                if is_class { format!("class {}: {shown}", names.text(declared.name)) } else { shown },
            ));
        }
        let around = self.types.iter().filter(|(span, _)| is_at(*span, file, offset));
        let innermost = around.min_by_key(|(span, _)| span.end - span.start).copied();
        let imported = || {
            used.and_then(|(span, declaration)| Some((span, self.declared.iter().find(|d| d.span == declaration)?.ty)))
        };
        let (span, ty) = innermost.or_else(imported).filter(|&(_, ty)| ty != TypeId::ERROR)?;
        Some((span, types.display_roughly(ty, names)))
    }

    /// Where the name at a place is declared.
    pub fn definition(&self, file: FileId, offset: u32) -> Option<Span> {
        let itself = self.declared.iter().map(|declared| (declared.span, declared.span));
        self.definitions
            .iter()
            .copied()
            .chain(itself)
            .find(|&(used, _)| is_at(used, file, offset))
            .map(|(_, span)| span)
    }

    /// The entries and methods that could stand at a place, if it is after the dot of an access.
    pub fn entries(&self, file: FileId, offset: u32, types: &Types, names: &Names) -> Option<Vec<Completion>> {
        if let Some((_, module)) = self.qualified.iter().find(|(span, _)| is_at(*span, file, offset)) {
            let exports = self.exports.get(module)?.iter();
            let mut found: Vec<_> = exports
                .map(|&(name, kind, ty)| completion(names.text(name), kind, types.display_definition(ty, names)))
                .collect();
            found.sort_by(|a, b| a.name.cmp(&b.name));
            return Some(found);
        }
        let &(_, base, inside) = self.accesses.iter().find(|(span, ..)| is_at(*span, file, offset))?;
        Some(shared_entries(base, inside, &self.library, types, names))
    }

    /// The names in scope at a place, the library's included, sorted.
    pub fn names(&self, file: FileId, offset: u32, types: &Types, names: &Names) -> Vec<Completion> {
        let visible = self.declared.iter().filter(|declared| is_at(declared.visible, file, offset));
        let mut found: Vec<Completion> = visible
            .map(|declared| {
                let is_module = declared.kind == CompletionKind::Module;
                let detail = if is_module { String::new() } else { types.display_definition(declared.ty, names) };
                completion(names.text(declared.name), declared.kind, detail)
            })
            .collect();
        found.extend(self.library.globals().map(|global| match global.is_constant() {
            true => completion(global.name(), CompletionKind::Variable, global.outline(None).result),
            false => completion(global.name(), CompletionKind::Function, describe(global, TypeId::NEVER, types, names)),
        }));
        found.extend(library::type_names().map(|name| completion(name, CompletionKind::Type, String::new())));
        found.sort_by(|a, b| a.name.cmp(&b.name));
        found.dedup_by(|a, b| a.name == b.name);
        found
    }

    /// A point for [`Index::discard_since`].
    pub(crate) fn mark(&self) -> [usize; 5] {
        [self.types.len(), self.builtins.len(), self.definitions.len(), self.accesses.len(), self.declared.len()]
    }

    /// Forgets what was recorded of code that is to be checked again.
    pub(crate) fn discard_since(&mut self, [types, builtins, definitions, accesses, declared]: [usize; 5]) {
        self.types.truncate(types);
        self.builtins.truncate(builtins);
        self.definitions.truncate(definitions);
        self.accesses.truncate(accesses);
        self.declared.truncate(declared);
    }

    pub(crate) fn add_type(&mut self, span: Span, ty: TypeId) {
        self.types.push((span, ty));
    }

    pub(crate) fn add_builtin(&mut self, span: Span, builtin: BuiltinId, receiver: TypeId) {
        self.builtins.push((span, builtin, receiver));
    }

    pub(crate) fn add_access(&mut self, key: Span, base: TypeId, inside: Option<ClassId>) {
        self.accesses.push((key, base, inside));
    }

    pub(crate) fn add_scope(
        &mut self,
        scope: Span,
        definitions: impl Iterator<Item = Definition>,
        program: &Program,
        declarations: &Declarations,
    ) {
        for definition in definitions {
            let Some((kind, ty)) = kind_and_type(definition.symbol, program, declarations) else { continue };
            let is_hoisted = kind != CompletionKind::Variable || definition.imported;
            let visible = Span { start: if is_hoisted { scope.start } else { definition.span.end }, ..scope };
            self.declared.push(Declared { name: definition.name, span: definition.span, visible, kind, ty });
        }
    }

    pub(crate) fn add_qualified(&mut self, key: Span, module: usize, program: &Program, declarations: &Declarations) {
        self.qualified.push((key, module));
        self.exports.entry(module).or_insert_with(|| {
            let describe = |export: Definition| {
                kind_and_type(export.symbol, program, declarations).map(|(kind, ty)| (export.name, kind, ty))
            };
            declarations.modules.get(module).exports().filter_map(describe).collect()
        });
    }

    pub(crate) fn add_definition(&mut self, used: Span, declaration: Span) {
        self.definitions.push((used, declaration));
    }
}

fn kind_and_type(symbol: Symbol, program: &Program, declarations: &Declarations) -> Option<(CompletionKind, TypeId)> {
    Some(match symbol {
        Symbol::Variable(variable) => (CompletionKind::Variable, program.variables[variable].ty),
        Symbol::Function(new) if program.classes.contains_key(&new) => {
            (CompletionKind::Class, program.functions[new].ty)
        }
        Symbol::Function(function) => (CompletionKind::Function, program.functions[function].ty),
        Symbol::Alias(alias) => (CompletionKind::Type, declarations.aliases[alias].ty),
        Symbol::Parameter(parameter) => (CompletionKind::Type, parameter),
        Symbol::Module(_) => (CompletionKind::Module, TypeId::ERROR),
        Symbol::Argument(_) | Symbol::Broken => return None,
    })
}

/// A built-in's signature, in terms of what its receiver holds.
fn describe(builtin: &Declaration, receiver: TypeId, types: &Types, names: &Names) -> String {
    let contents = match types.get(receiver) {
        Type::Collection(collection) => Some([collection.key, collection.value].map(|ty| types.display(ty, names))),
        _ => None,
    };
    let outline = builtin.outline(contents.as_ref().map(|contents| contents.each_ref().map(String::as_str)));
    format!("{}{}: {}", builtin.name(), outline.parameters, outline.result)
}

/// The entries and methods that every member of `base` has, `null` and `void` aside.
fn shared_entries(
    base: TypeId,
    inside: Option<ClassId>,
    library: &Library,
    types: &Types,
    names: &Names,
) -> Vec<Completion> {
    let present = types.members(base).into_iter().filter(|&member| member != TypeId::NULL && member != TypeId::VOID);
    let shared = present.map(|member| entries_of(member, inside, library, types, names)).reduce(|mut shared, other| {
        shared.retain_mut(|entry| {
            let twin = other.iter().find(|twin| twin.name == entry.name);
            if let Some(twin) = twin.filter(|twin| entry.kind == CompletionKind::Entry && twin.detail != entry.detail) {
                entry.detail = format!("{} | {}", entry.detail, twin.detail);
            }
            twin.is_some()
        });
        shared
    });
    shared.unwrap_or_default()
}

/// The paths of entries and methods from some named values, the shortest first and up to a limit; then sorted.
pub(crate) fn paths(
    mut bases: VecDeque<(String, TypeId)>,
    library: &Library,
    types: &Types,
    names: &Names,
) -> Vec<String> {
    const MAX_PATHS: usize = 10_000;
    let mut paths = Vec::new();
    while let Some((base, ty)) = bases.pop_front().filter(|_| paths.len() < MAX_PATHS) {
        paths.extend(
            shared_entries(ty, None, library, types, names).iter().map(|entry| format!("{base}.{}", entry.name)),
        );
        if let Type::Record(entries) = types.get(ty) {
            bases.extend(entries.iter().map(|&(key, entry)| (format!("{base}.{}", names.text(key)), entry.ty)));
        }
    }
    paths.sort();
    paths.dedup();
    paths
}

fn entries_of(
    member: TypeId,
    inside: Option<ClassId>,
    library: &Library,
    types: &Types,
    names: &Names,
) -> Vec<Completion> {
    let holder = types.get(member);
    let keyed = match holder {
        Type::Tuple(items) => items.iter().enumerate().map(|(index, &item)| (index.to_string(), item)).collect(),
        Type::Record(entries) => entries.iter().map(|&(key, entry)| (names.text(key).to_owned(), entry)).collect(),
        Type::Str(_) | Type::Collection(_) => Vec::new(),
        Type::Class(class) => {
            let usable = types.class(class.id).members().iter().filter(|own| {
                (own.public || inside == Some(class.id))
                    && (class.mutable || !matches!(own.kind, MemberKind::Method { mutates: true, .. }))
            });
            return usable.map(|own| member_completion(own, types, names)).collect();
        }
        _ => return Vec::new(),
    };
    let mut found: Vec<Completion> = Vec::from_iter(keyed.into_iter().map(|(name, entry)| {
        let detail = types.display(entry.ty, names) + if entry.optional { " | void" } else { "" };
        Completion { name, kind: CompletionKind::Entry, detail }
    }));
    if found.iter().all(|entry| entry.name != COUNT) {
        found.push(completion(COUNT, CompletionKind::Entry, "int".into()));
    }
    let is_mutable = matches!(holder, Type::Collection(collection) if collection.mutable);
    let methods = library.methods(holder).filter(|method| is_mutable || !method.needs_mut());
    found.extend(
        methods.map(|method| completion(method.name(), CompletionKind::Method, describe(method, member, types, names))),
    );
    found
}

fn member_completion(member: &ClassMember, types: &Types, names: &Names) -> Completion {
    let (kind, detail) = match member.kind {
        MemberKind::Field(field) => (
            CompletionKind::Entry,
            types.display(field.entry.ty, names) + if field.entry.optional { " | void" } else { "" },
        ),
        MemberKind::Method { ty, .. } => (CompletionKind::Method, types.display_definition(ty, names)),
    };
    completion(names.text(member.name), kind, detail)
}
