//! `let`, and destructuring. A pattern is desugared into a temporary, and one binding for each of its parts.
//!
//! ```text
//! let ($x, y= (a, b ?= 0)) = f.();
//!
//! let outer = f.(); let x = outer.x;
//! let inner = outer.y; let a = inner.0; let b = (inner.1, or 0 if that is absent);
//! ```
//!
//! A tuple pattern takes a list apart in the same way, except that an item without a default may fail to be there.

use super::pattern_types::{entries_of, step_of};
use crate::check::coerce::Widening;
use crate::check::context::{Context, Expected};
use crate::check::messages::{ClassError, Destination, StatementError, Warning};
use crate::check::symbols::{Definition, Origin, Symbol};
use crate::hir::{ExprId, ExprKind, Key, Missing, VariableId};
use crate::syntax::ast::{self, Binding, Ident, Literal, Pattern, PatternKind};
use crate::types::{Members, Presence, Step, Type, TypeId};

fn has_target(pattern: &Pattern) -> bool {
    matches!(pattern.kind, PatternKind::Target(_)) || entries_of(pattern).iter().any(|entry| has_target(&entry.pattern))
}

impl Context<'_> {
    pub fn declaration(&mut self, declaration: &ast::Let, out: &mut Vec<ExprId>) {
        let binding = &declaration.binding;
        let declared = self.written_type(binding);
        let value = match declaration.value {
            Some(value) => {
                if let (PatternKind::Name { mutable: true, .. }, None, ast::ExprKind::Tuple([])) =
                    (binding.pattern.kind, declared, value.kind)
                {
                    self.warn(binding.pattern.span, Warning::EmptyVar);
                }
                let value = self.stored_value(value, Expected::of(declared));
                if declared.is_some() { value } else { self.coerce_to_pattern(&binding.pattern, value) }
            }
            None if binding.optional => self.literal(Literal::Null, binding.span),
            None => self.fail(binding.span, StatementError::NoInitialValue),
        };
        self.bind_as(binding, value, declared, declared.is_some(), out);
    }

    /// Declares the names of a binding in the current scope, not yet initialised.
    pub fn declare_names(&mut self, binding: &Binding) {
        binding.each_name(&mut |ident, mutable| {
            let variable = self.new_variable(Some(ident.name), ident.span, mutable);
            self.declare(ident, Symbol::Variable(variable));
        });
    }

    /// Binds names that are declared already.
    pub fn bind(&mut self, binding: &Binding, value: ExprId, out: &mut Vec<ExprId>) {
        let declared = self.written_type(binding);
        self.bind_as(binding, value, declared, declared.is_some(), out);
    }

    /// `is_declared` says that the value's type was written down, here or further out.
    pub fn bind_as(
        &mut self,
        binding: &Binding,
        value: ExprId,
        ty: Option<TypeId>,
        is_declared: bool,
        out: &mut Vec<ExprId>,
    ) {
        let pattern = &binding.pattern;
        if let PatternKind::Target(place) = pattern.kind {
            return self.assign_value(place, value, None, out);
        }
        let is_mutable = matches!(pattern.kind, PatternKind::Name { mutable: true, .. });
        let wide = (!is_declared)
            .then(|| self.coercer().widen(value, if is_mutable { Widening::Everything } else { Widening::Undeclared }));
        let ty = ty.or(wide.filter(|_| is_mutable));
        let value = match (ty, pattern.kind) {
            (None, _) => value,
            (Some(ty), _) if self.takes_reference(binding, self.ty(value)) => match self.try_coerce_dropping(value, ty)
            {
                Some(value) => value,
                None => return self.bind_as(binding, value, None, false, out),
            },
            (Some(ty), PatternKind::Tuple(_)) => {
                self.try_coerce_dropping(value, ty).unwrap_or_else(|| self.mismatch(value, ty, Destination::Other))
            }
            (Some(ty), _) => self.coerce(value, ty),
        };
        let ty = ty.unwrap_or(self.ty(value));
        let variable = match pattern.kind {
            PatternKind::Name { name, mutable } => self.declared_variable(Ident { name, span: pattern.span }, mutable),
            _ => self.new_variable(None, pattern.span, false),
        };
        self.initialise(variable, ty);
        let info = &mut self.declarations.variables[variable];
        info.wide = wide.filter(|_| !is_mutable);
        info.origin = if is_declared { Origin::Annotated } else { Origin::Inferred };
        self.index_type(pattern.span, ty);
        out.push(self.emit(ExprKind::Let(variable, value), TypeId::VOID, pattern.span));
        self.unpack(pattern, variable, is_declared, out);
    }

    /// The variable that was declared for this name; a fresh one, and a name that means nothing, if it came second.
    pub fn declared_variable(&mut self, ident: Ident, mutable: bool) -> VariableId {
        let definition = self.scopes.definitions(ident.name).next();
        if let Some(Definition { symbol: Symbol::Variable(variable), span, .. }) = definition
            && span == ident.span
        {
            return variable;
        }
        self.scopes.push(Definition { name: ident.name, symbol: Symbol::Broken, span: ident.span, imported: false });
        self.new_variable(None, ident.span, mutable)
    }

    /// Binds each part of a pattern to its entry of `source`.
    pub fn unpack(&mut self, pattern: &Pattern, source: VariableId, is_declared: bool, out: &mut Vec<ExprId>) {
        if !matches!(pattern.kind, PatternKind::Tuple(_) | PatternKind::Record(_)) {
            return;
        }
        let is_valid = self.check_kind(pattern, self.program.variables[source].ty);
        // The source may be among what a `set` writes to, so what it can take is all read first, as a swap needs.
        let erased = self.types.erase_parameters(self.program.variables[source].ty);
        let may_change =
            self.types.has_class(erased) || self.types.members(erased).iter().any(|&member| self.is_list(member));
        let reads_first = may_change && has_target(pattern);
        let mut waiting = Vec::new();
        for (position, entry) in entries_of(pattern).iter().enumerate() {
            if entry.is_optional() {
                self.bind_waiting(&mut waiting, out);
            }
            let base = if is_valid { self.load(source, entry.span) } else { self.invalid(entry.span) };
            let base = self.erase_parameters(base);
            let (own, assignments) = (self.written_type(entry), self.flow.assignments());
            let (value, is_given) = self.pattern_entry(base, entry, step_of(entry, position), own, is_declared);
            let is_declared = own.is_some() || is_declared && is_given;
            if reads_first {
                waiting.push((entry, self.temporary(value, out), own, is_declared));
            } else if let PatternKind::Target(place) = entry.pattern.kind {
                self.assign_value(place, value, entry.default.map(|_| assignments), out);
            } else {
                self.bind_as(entry, value, own, is_declared, out);
            }
        }
        self.bind_waiting(&mut waiting, out);
    }

    /// Binds the entries that have been read so far, which a default may look at.
    fn bind_waiting(&mut self, waiting: &mut Vec<(&Binding, VariableId, Option<TypeId>, bool)>, out: &mut Vec<ExprId>) {
        for (entry, read, own, is_declared) in waiting.drain(..) {
            let value = self.load(read, entry.span);
            self.bind_as(entry, value, own, is_declared, out);
        }
    }

    fn check_kind(&mut self, pattern: &Pattern, ty: TypeId) -> bool {
        let is_tuple = matches!(pattern.kind, PatternKind::Tuple(_));
        let erased = self.types.erase_parameters(ty);
        let suits = self.types.members(erased).iter().all(|&member| match self.types.get(member) {
            Type::Tuple(items) => is_tuple || items.is_empty(),
            Type::Record(_) => !is_tuple || entries_of(pattern).is_empty(),
            Type::Class(_) => !is_tuple,
            _ => member == TypeId::ERROR || is_tuple && self.is_list(member),
        });
        if !suits {
            self.report(pattern.span, StatementError::PatternKind { is_tuple, found: ty });
        }
        suits
    }

    /// The entry of `base` for one part of a pattern, or else its default; and whether the type of `base` has the entry.
    fn pattern_entry(
        &mut self,
        base: ExprId,
        entry: &Binding,
        step: Step,
        own: Option<TypeId>,
        is_declared: bool,
    ) -> (ExprId, bool) {
        let (mut found, mut is_certain, mut may_be_required) = (Members::new(), true, true);
        for member in self.types.members(self.ty(base)) {
            let is_entry = match step {
                Step::Key(key) if let Some(own) = self.types.class_member(member, key) => {
                    if own.field().is_none() {
                        return (self.fail(entry.span, ClassError::MethodInPattern(key)), true);
                    }
                    if !self.check_visible(member, own, entry.key.map_or(entry.span, |key| key.span)) {
                        return (self.invalid(entry.span), true);
                    }
                    true
                }
                Step::Key(key) => self.types.record_entry(self.names, member, key).is_some(),
                Step::Index(_) => true,
            };
            let lookup =
                self.types.look_up(self.names, member, step, None).filter(|_| is_entry || member == TypeId::ERROR);
            found.extend(lookup.map(|lookup| lookup.ty));
            let is_there = lookup.is_some_and(|lookup| lookup.presence == Presence::Certain);
            is_certain &= is_there;
            may_be_required &= is_there || self.is_list(member);
        }
        let is_given = is_certain || !found.is_empty();
        let entry_type = self.types.union(found);
        let key = match step {
            Step::Index(index) => Key::Index(index),
            Step::Key(name) => Key::Name(name),
        };
        let required = own.or((is_declared && is_given).then_some(entry_type));
        let default = match entry.default {
            Some(default) => {
                Some(self.in_default(default.span, |this| this.pattern_default(entry, default, required, entry_type)))
            }
            None => entry.optional.then(|| self.literal(Literal::Null, entry.span)),
        };
        let (missing, ty) = match default {
            _ if is_certain && (default.is_none() || required.is_some()) => (Missing::Impossible, entry_type),
            Some(default) if !is_given => return (default, false),
            Some(default) => {
                let ty = self.types.join([entry_type, self.ty(default)]);
                (Missing::Default(default), ty)
            }
            None if may_be_required => (Missing::Fail, entry_type),
            None => {
                let error = StatementError::UnboundEntry {
                    base: self.ty(base),
                    step,
                    is_optional: is_given,
                    is_annotated: is_declared,
                };
                return (self.fail(entry.span, error), true);
            }
        };
        (self.emit(ExprKind::Access { base, key, missing }, ty, entry.span), true)
    }

    fn pattern_default(
        &mut self,
        entry: &Binding,
        written: &ast::Expr,
        required: Option<TypeId>,
        entry_type: TypeId,
    ) -> ExprId {
        if let Some(ty) = required {
            return self.expression_as(written, ty);
        }
        let value = self.expression(written, Expected::Type(entry_type));
        self.try_coerce(value, entry_type).unwrap_or_else(|| self.coerce_to_pattern(&entry.pattern, value))
    }
}
