//! Assigning and deleting the fields of objects.
//!
//! Where the classes of a union give a field different types, the write is desugared into one for each:
//!
//! ```text
//! shape.size = 2;
//!
//! let size = 2; if shape is <mut Circle> then { shape.size = float size; } else { shape.size = size; };
//! ```

use crate::check::context::Context;
use crate::check::messages::{ClassError, EntryError};
use crate::hir::{ExprId, ExprKind, Key};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::{AccessMode, Ident};
use crate::types::{Lookup, Members, TypeId};

/// A field that may be written.
#[derive(Clone, Copy)]
pub(super) struct FieldTarget {
    /// What gives the object when the write runs.
    base: ExprId,
    /// The object as it is written, which is what narrowing goes by.
    path: ExprId,
    name: Name,
    pub lookup: Lookup,
    /// The count of assignments to variables when the object was read.
    assignments: u32,
}

impl Context<'_> {
    /// `None` after an error.
    pub(super) fn field_target(&mut self, base: ExprId, Ident { name, span }: Ident) -> Option<FieldTarget> {
        let classes = self.types.members(self.ty(base));
        for &class in &classes {
            if let Some(method) = self.types.class_member(class, name).filter(|member| member.field().is_none()) {
                if self.check_visible(class, method, span) {
                    self.report(span, ClassError::WritesMethod(method));
                }
                return None;
            }
        }
        let lookup = self.look_up_in_all(base, AccessMode::Plain, Key::Name(name), None, span)?;
        let written = self.span(base).to(span);
        for class in classes {
            match self.types.class_member(class, name) {
                None => self.report(written, EntryError::Immutable { value: base, list: None }),
                Some(member) if member.field().is_some_and(|field| field.readonly) => {
                    self.report(written, ClassError::WritesReadonly(member));
                }
                Some(member) if self.declarations.modules.is_standard(member.span.file) => {
                    self.report(written, ClassError::WritesStandard(member.name));
                }
                Some(member) if self.types.as_class(class).is_some_and(|class| !class.mutable) => {
                    self.report(written, ClassError::ReadOnly { object: base, class, member });
                }
                Some(_) => continue,
            }
            return None;
        }
        Some(FieldTarget { base, path: base, name, lookup, assignments: self.flow.assignments() })
    }

    /// Reads a field that is about to be written, making sure that its object is evaluated once.
    pub(super) fn current_field(&mut self, target: &mut FieldTarget, span: Span, out: &mut Vec<ExprId>) -> ExprId {
        let key = Key::Name(target.name);
        let read = self.read_entry(target.path, key, AccessMode::Plain, target.lookup, span);
        if self.is_fixed_variable(target.path) {
            return read;
        }
        // The read keeps the type that narrowing has given it, but takes its object from a temporary.
        let object = self.temporary(target.base, out);
        let access = if let ExprKind::Narrow(inner) = *self.kind(read) { inner } else { read };
        target.base = self.load(object, span);
        if let ExprKind::Access { base, .. } = &mut self.program.exprs[access].kind {
            *base = target.base;
        }
        read
    }

    fn is_fixed_variable(&self, value: ExprId) -> bool {
        match *self.kind(self.program.unconverted(value)) {
            ExprKind::Variable(variable) => !self.declarations.variables[variable].mutable,
            _ => false,
        }
    }

    pub(super) fn store_field(&mut self, target: FieldTarget, value: ExprId, span: Span) -> ExprId {
        let FieldTarget { base, path, name, .. } = target;
        let classes = self.types.members(self.ty(base));
        let declared = |&class: &TypeId| self.types.class_field(class, name).map_or(TypeId::ERROR, |own| own.entry.ty);
        let declared: Members = classes.iter().map(declared).collect();
        // Each type that the field has, with the type of the value that it is given.
        let mut written = Vec::new();
        let mut store = |this: &mut Self, base, value, ty| {
            let value = this.coerce(value, ty);
            written.push((ty, this.ty(value)));
            this.emit(ExprKind::Store { base, key: Key::Name(name), value }, TypeId::VOID, span)
        };
        let statement = if declared.iter().all(|&ty| ty == target.lookup.ty) {
            store(self, base, value, target.lookup.ty)
        } else {
            // A literal is built as something that suits every class, if there is such a type.
            let shared = declared.iter().try_fold(TypeId::ANYTHING, |a, &b| self.types.intersect(a, b, self.names));
            let value = shared.and_then(|shared| self.try_coerce(value, shared)).unwrap_or(value);
            let mut statements = Vec::new();
            let [object, kept] = [base, value].map(|operand| self.temporary(operand, &mut statements));
            statements.push(self.by_class(object, &classes, TypeId::VOID, span, |this, position, object| {
                let value = this.load(kept, this.span(value));
                store(this, object, value, declared[position])
            }));
            self.sequence(statements, span)
        };
        let path = Some(path).filter(|_| target.assignments == self.flow.assignments());
        self.narrower().observe_field_write(path, name, &written, span);
        statement
    }

    pub(super) fn delete_field(&mut self, FieldTarget { base, name, .. }: FieldTarget, span: Span) -> ExprId {
        let mut members =
            self.types.members(self.ty(base)).into_iter().filter_map(|c| self.types.class_member(c, name));
        if let Some(required) = members.find(|member| member.field().is_some_and(|field| !field.entry.optional)) {
            return self.fail(span, ClassError::DeletesRequired(required));
        }
        self.narrower().observe_field_write(None, name, &[], span);
        self.emit(ExprKind::Delete { base, key: Key::Name(name) }, TypeId::VOID, span)
    }
}
