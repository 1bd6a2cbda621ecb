//! Declares names and resolves them.

use super::Context;
use crate::check::messages::NameError;
use crate::check::symbols::{Definition, OuterScope, Symbol};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::Ident;

impl Context<'_> {
    pub fn declare(&mut self, ident: Ident, symbol: Symbol) {
        self.define(Definition { name: ident.name, symbol, span: ident.span, imported: false }, ident.span);
    }

    /// Adds a definition that is written at `span`, unless the scope has one of that name.
    pub fn define(&mut self, definition: Definition, span: Span) {
        match self.scopes.in_current(definition.name) {
            Some(first) => self.report(span, NameError::DeclaredTwice { first, second: definition.symbol }),
            None => self.scopes.push(definition),
        }
    }

    /// Leaves a scope that covered `span`.
    pub fn leave_scope(&mut self, outer: OuterScope, span: Span) {
        self.index_scope(span);
        self.scopes.leave(outer);
    }

    pub fn lookup(&self, name: Name) -> Option<Definition> {
        self.scopes.lookup(name, self.declarations, self.names)
    }

    /// As [`Context::lookup`], for a name that the program uses, which an editor may then ask about.
    pub fn resolve(&mut self, ident: Ident) -> Option<Definition> {
        let definition = self.lookup(ident.name)?;
        self.scopes.mark_used(definition);
        self.index_definition(ident.span, definition.span);
        Some(definition)
    }
}
