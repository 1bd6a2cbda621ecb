//! What the checker notes for an editor. Nothing is recorded unless `Options::index` is set.

use rustc_hash::FxHashMap;

use super::completion::CompletionKind;
use crate::check::symbols::{Declarations, Definition, Symbol};
use crate::hir::Program;
use crate::library::BuiltinId;
use crate::name::Name;
use crate::source::Span;
use crate::types::{ClassId, TypeId};

#[derive(Default)]
pub(crate) struct Index {
    pub(super) types: Vec<(Span, TypeId)>,
    /// Each use of a built-in, with the type of its receiver.
    pub(super) builtins: Vec<(Span, BuiltinId, TypeId)>,
    /// Each use of a name, with its declaration. A member that is used through a union has one for each class.
    pub(super) definitions: Vec<(Span, Span)>,
    /// Each key, with the type that it is looked up in, and the class that it is written in.
    pub(super) accesses: Vec<(Span, TypeId, Option<ClassId>)>,
    /// Inner scopes come first.
    pub(super) declared: Vec<Declared>,
    /// Each key after the name of a module, with the position of that module.
    pub(super) qualified: Vec<(Span, usize)>,
    pub(super) exports: FxHashMap<usize, Vec<Declared>>,
}

pub(super) struct Declared {
    pub name: Name,
    /// The name in the declaration, which may be in another file.
    pub span: Span,
    pub visible: Span,
    pub kind: CompletionKind,
    pub ty: TypeId,
}

impl Index {
    /// A point for [`Index::discard_since`].
    pub fn mark(&self) -> [usize; 5] {
        [self.types.len(), self.builtins.len(), self.definitions.len(), self.accesses.len(), self.declared.len()]
    }

    /// Forgets what was recorded of code that is to be checked again.
    pub fn discard_since(&mut self, [types, builtins, definitions, accesses, declared]: [usize; 5]) {
        self.types.truncate(types);
        self.builtins.truncate(builtins);
        self.definitions.truncate(definitions);
        self.accesses.truncate(accesses);
        self.declared.truncate(declared);
    }

    pub fn add_type(&mut self, span: Span, ty: TypeId) {
        self.types.push((span, ty));
    }

    pub fn add_builtin(&mut self, span: Span, builtin: BuiltinId, receiver: TypeId) {
        self.builtins.push((span, builtin, receiver));
    }

    pub fn add_access(&mut self, key: Span, base: TypeId, inside: Option<ClassId>) {
        self.accesses.push((key, base, inside));
    }

    pub fn add_scope(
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

    pub fn add_qualified(&mut self, key: Span, module: usize, program: &Program, declarations: &Declarations) {
        self.qualified.push((key, module));
        self.exports.entry(module).or_insert_with(|| {
            let describe = |export: Definition| {
                let (kind, ty) = kind_and_type(export.symbol, program, declarations)?;
                Some(Declared { name: export.name, span: export.span, visible: key, kind, ty })
            };
            declarations.modules.get(module).exports().filter_map(describe).collect()
        });
    }

    pub fn add_definition(&mut self, used: Span, declaration: Span) {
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
