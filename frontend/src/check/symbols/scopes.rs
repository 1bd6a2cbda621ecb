//! What names mean. Values and types share one namespace.

use super::aliases::AliasId;
use super::declarations::{Declarations, Origin};
use crate::hir::{FunctionId, VariableId};
use crate::name::{Name, Names};
use crate::source::Span;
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
    /// A whole module, by its position among those imported.
    Module(usize),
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
    /// Whether each definition in `stack` has been mentioned.
    used: Vec<bool>,
    /// The position in `stack` of the innermost definition, by the index of its name. This keeps names that are near in
    /// the source near in memory, which a hash table would not.
    innermost: Vec<Option<u32>>,
    /// Where the current scope starts.
    floor: usize,
    /// The definitions before this position cannot be seen.
    horizon: usize,
}

/// What leaving a scope goes back to.
pub(crate) struct OuterScope(usize);

/// What [`Scopes::reveal`] goes back to.
pub(crate) struct Hidden(OuterScope, usize);

impl Scopes {
    pub fn len(&self) -> usize {
        self.stack.len()
    }

    pub fn enter(&mut self) -> OuterScope {
        OuterScope(std::mem::replace(&mut self.floor, self.stack.len()))
    }

    pub fn leave(&mut self, outer: OuterScope) {
        self.truncate(self.floor);
        self.floor = outer.0;
    }

    /// Enters a scope from which no outer one can be seen.
    pub fn hide(&mut self) -> Hidden {
        Hidden(self.enter(), std::mem::replace(&mut self.horizon, self.stack.len()))
    }

    pub fn reveal(&mut self, Hidden(outer, horizon): Hidden) {
        self.leave(outer);
        self.horizon = horizon;
    }

    /// What a name means here. A variable shadows others, and the library, only from its initialisation on;
    /// `this` does so from the start.
    pub fn lookup(&self, name: Name, declarations: &Declarations, names: &Names) -> Option<Definition> {
        let is_ready = |definition: &Definition| match definition.symbol {
            Symbol::Variable(variable) => {
                let info = &declarations.variables[variable];
                info.initialised_at.is_some() || info.origin == Origin::Receiver
            }
            _ => true,
        };
        self.definitions(name).find(is_ready).or_else(|| {
            let early = self.definitions(name).next()?;
            (!declarations.builtins.library.has_global(names.text(name))).then_some(early)
        })
    }

    /// Notes a mention of a definition that [`Scopes::lookup`] has given.
    pub fn mark_used(&mut self, definition: Definition) {
        let mut positions = std::iter::successors(self.position(definition.name), |&at| self.stack[at as usize].1);
        if let Some(position) = positions.find(|&at| self.stack[at as usize].0.span == definition.span) {
            self.used[position as usize] = true;
        }
    }

    /// The definitions of the current scope that have not been mentioned.
    pub fn unused(&self) -> impl Iterator<Item = Definition> {
        self.current().zip(&self.used[self.floor..]).filter(|(_, used)| !**used).map(|(definition, _)| definition)
    }

    pub fn truncate(&mut self, len: usize) {
        self.used.truncate(len);
        for (definition, shadowed) in self.stack.drain(len..).rev() {
            self.innermost[definition.name.index()] = shadowed;
        }
    }

    /// The definitions of a name, from the innermost out.
    pub fn definitions(&self, name: Name) -> impl Iterator<Item = Definition> {
        std::iter::successors(self.position(name), |&position| self.stack[position as usize].1)
            .take_while(|&position| position as usize >= self.horizon)
            .map(|position| self.stack[position as usize].0)
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.stack.iter().map(|(definition, _)| definition.name)
    }

    pub fn current(&self) -> impl Iterator<Item = Definition> {
        self.stack[self.floor..].iter().map(|&(definition, _)| definition)
    }

    pub fn in_current(&self, name: Name) -> Option<Definition> {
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
        self.used.push(false);
    }
}
