//! Fills the [`Index`](crate::check::ide::Index), if an editor has asked for one.

use super::Context;
use crate::library::BuiltinId;
use crate::source::Span;
use crate::syntax::ast::Accessor;
use crate::types::TypeId;

impl Context<'_> {
    pub fn index_type(&mut self, span: Span, ty: TypeId) {
        if let Some(index) = &mut self.index {
            index.add_type(span, ty);
        }
    }

    pub fn index_definition(&mut self, used: Span, declaration: Span) {
        if let Some(index) = &mut self.index {
            index.add_definition(used, declaration);
        }
    }

    pub fn index_builtin(&mut self, span: Span, builtin: BuiltinId, receiver: TypeId) {
        if let Some(index) = &mut self.index {
            index.add_builtin(span, builtin, receiver);
        }
    }

    pub fn index_entries(&mut self, accessor: &Accessor, base: TypeId) {
        if let Some(index) = self.index.as_mut().filter(|_| !matches!(accessor, Accessor::Computed(_))) {
            index.add_access(accessor.span(), base, self.declarations.classes.current);
        }
    }

    /// Records that a public name of a module is expected at `key`.
    pub fn index_exports(&mut self, key: Span, module: usize) {
        if let Some(index) = &mut self.index {
            index.add_qualified(key, module, self.program, self.declarations);
        }
    }

    /// Records the names of the scope that is being left.
    pub(super) fn index_scope(&mut self, scope: Span) {
        if let Some(index) = &mut self.index {
            index.add_scope(scope, self.scopes.current(), self.program, self.declarations);
        }
    }
}
