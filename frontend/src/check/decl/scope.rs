//! What names mean. Values and types share one namespace.

use super::alias::AliasId;
use crate::check::context::Context;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{FunctionId, VariableId};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::Ident;
use crate::types::TypeId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Symbol {
    Variable(VariableId),
    Function(FunctionId),
    Alias(AliasId),
    /// A type parameter of a function.
    Parameter(TypeId),
    /// A type parameter of the alias being read, by position.
    Argument(usize),
    /// Its declaration had an error, so anything may be done with it.
    Broken,
}

#[derive(Clone, Copy)]
pub(crate) struct Definition {
    pub name: Name,
    pub symbol: Symbol,
    /// The name in the declaration, which may be in another file.
    pub span: Span,
    pub imported: bool,
}

/// One stack of definitions, in which each links to the one that it shadows.
#[derive(Default)]
pub(crate) struct Scopes {
    stack: Vec<(Definition, Option<u32>)>,
    /// By the index of a name. Names that are near in the source are near here, which a hash table would undo.
    innermost: Vec<Option<u32>>,
    /// Where the current scope starts.
    floor: usize,
}

/// What leaving a scope goes back to.
pub(crate) struct Outer(usize);

impl Scopes {
    pub fn len(&self) -> usize {
        self.stack.len()
    }

    pub fn enter(&mut self) -> Outer {
        Outer(std::mem::replace(&mut self.floor, self.stack.len()))
    }

    pub fn truncate(&mut self, len: usize) {
        for (definition, shadowed) in self.stack.drain(len..).rev() {
            self.innermost[definition.name.index()] = shadowed;
        }
    }

    /// The definitions of a name, from the innermost out.
    pub fn definitions(&self, name: Name) -> impl Iterator<Item = Definition> {
        std::iter::successors(self.position(name), |&position| self.stack[position as usize].1)
            .map(|position| self.stack[position as usize].0)
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.stack.iter().map(|(definition, _)| definition.name)
    }

    pub fn current(&self) -> impl Iterator<Item = Definition> {
        self.stack[self.floor..].iter().map(|&(definition, _)| definition)
    }

    fn in_current(&self, name: Name) -> Option<Definition> {
        let position = self.position(name)? as usize;
        (position >= self.floor).then(|| self.stack[position].0)
    }

    fn position(&self, name: Name) -> Option<u32> {
        *self.innermost.get(name.index())?
    }

    pub fn push(&mut self, definition: Definition) {
        let index = definition.name.index();
        if self.innermost.len() <= index {
            self.innermost.resize(index + 1, None);
        }
        let shadowed = self.innermost[index].replace(self.stack.len() as u32);
        self.stack.push((definition, shadowed));
    }
}

impl Context<'_> {
    pub fn declare(&mut self, ident: Ident, symbol: Symbol) {
        self.define(Definition { name: ident.name, symbol, span: ident.span, imported: false }, ident.span);
    }

    /// Adds a definition that is written at `span`, unless the scope has one of that name.
    pub fn define(&mut self, definition: Definition, span: Span) {
        let Some(first) = self.scopes.in_current(definition.name) else { return self.scopes.push(definition) };
        let message = format!("`{}` is declared twice in this scope", self.text(definition.name));
        let error = Diagnostic::error(Code::DeclaredTwice, span, message).secondary(first.span, "first declared here");
        self.report(match (first.symbol, definition.symbol) {
            (Symbol::Variable(_), Symbol::Variable(_)) => error
                .hint("choose another name, or make the first a `var` and assign it; only an inner block may hide it"),
            _ => error,
        });
    }

    /// Leaves a scope that covered `span`.
    pub fn leave_scope(&mut self, outer: Outer, span: Span) {
        self.index_scope(span);
        self.scopes.truncate(self.scopes.floor);
        self.scopes.floor = outer.0;
    }

    /// A variable shadows others, and the library, only from its initialisation on.
    pub fn lookup(&self, name: Name) -> Option<Definition> {
        let is_ready = |definition: &Definition| match definition.symbol {
            Symbol::Variable(variable) => self.declarations.variables[variable].ready.is_some(),
            _ => true,
        };
        self.scopes.definitions(name).find(is_ready).or_else(|| {
            let early = self.scopes.definitions(name).next()?;
            crate::check::library::global_names().all(|known| known != self.text(name)).then_some(early)
        })
    }

    /// As [`Context::lookup`], for a name that the program uses.
    pub fn resolve(&mut self, ident: Ident) -> Option<Definition> {
        let definition = self.lookup(ident.name)?;
        if let Some(index) = &mut self.index {
            index.add_definition(ident.span, definition.span);
        }
        Some(definition)
    }
}
