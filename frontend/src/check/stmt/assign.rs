//! Assignment to variables, to entries of collections and to fields, and `delete`.
//!
//! Compound assignment is desugared so that the base and the key are evaluated once:
//!
//! ```text
//! f.().[g.()] += 1;
//!
//! let base = f.(); let key = g.(); base.[key] = base.[key] + 1;
//! ```

use super::field::FieldTarget;
use crate::check::context::{Context, Expected};
use crate::check::messages::{Destination, EntryError, Lapse, LapseCause, NameError};
use crate::check::symbols::{Definition, Symbol};
use crate::hir::{BinaryOp, ExprId, ExprKind, Key, Missing, VariableId};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::{self, AccessMode, Accessor, Ident, PatternKind};
use crate::types::{COUNT, CollectionKind, Type, TypeId};

/// Something that can be assigned to.
#[derive(Clone, Copy)]
enum Target {
    Variable(VariableId),
    /// With the type of what it takes.
    Entry(ExprId, Key, TypeId),
    Field(FieldTarget),
    /// Evaluating its base never ends.
    Never(ExprId),
    Invalid,
}

impl Context<'_> {
    pub fn assignment(
        &mut self,
        written: &ast::Expr,
        op: Option<BinaryOp>,
        value: &ast::Expr,
        span: Span,
        out: &mut Vec<ExprId>,
    ) {
        let mut target = self.target(written);
        let expected = Expected::Type(self.target_type(target));
        let value = match op {
            None => self.stored_value(value, expected),
            Some(op) => {
                let current = self.current_value(&mut target, written.span, out);
                let op_span = Span { start: written.span.end, end: value.span.start.max(written.span.end), ..span };
                let links = [ast::Link { op, op_span: self.trimmed(op_span), operand: *value }];
                if op.is_logical() {
                    let outcomes = self.truthiness(current);
                    let (value, outcomes) = self.logical((current, outcomes), &links, expected, span);
                    self.join_outcomes(&outcomes);
                    value
                } else {
                    self.chain(current, &links, span)
                }
            }
        };
        out.push(self.store(target, value, written.span));
    }

    /// Assigns to one target of a `set` pattern. If `value` holds a default, `before_default` is the count of assignments
    /// from before that was checked.
    ///
    /// The value is checked before the target, so narrowing takes it to run first. A store runs its base and key first. Where
    /// narrowing could tell the difference, the value goes through a temporary, or the narrowing ends.
    pub(super) fn assign_value(
        &mut self,
        written: &ast::Expr,
        value: ExprId,
        before_default: Option<u32>,
        out: &mut Vec<ExprId>,
    ) {
        let target = self.target(written);
        let value = match (target, before_default) {
            (Target::Field(_), _) => self.evaluated_first(value, out),
            (Target::Entry(_, _, ty), Some(assignments)) if assignments != self.flow.assignments() => {
                let value = self.try_coerce(value, ty).unwrap_or(value);
                self.evaluated_first(value, out)
            }
            (Target::Entry(..), Some(_)) => {
                self.flow
                    .end_volatile(None, Lapse { cause: LapseCause::Default, span: self.span(value), in_loop: false });
                value
            }
            _ => value,
        };
        out.push(self.store(target, value, written.span));
    }

    /// Evaluates `value` by a statement added to `out`, and gives what reads the result.
    fn evaluated_first(&mut self, value: ExprId, out: &mut Vec<ExprId>) -> ExprId {
        let kept = self.temporary(value, out);
        self.load(kept, self.span(value))
    }

    pub fn destructure(&mut self, target: &ast::Binding, value: &ast::Expr, out: &mut Vec<ExprId>) {
        if matches!(target.pattern.kind, PatternKind::Discard) {
            return out.push(self.expression(value, Expected::Discarded));
        }
        let value = self.expression(value, Expected::Any);
        let value = self.coerce_to_pattern(&target.pattern, value);
        self.bind(target, value, out);
    }

    /// The type that a literal should have to go to a place of a pattern: a variable's own, or else as `given`.
    pub fn target_type_or(&self, place: &ast::Expr, given: TypeId) -> TypeId {
        let ast::ExprKind::Name(name) = place.kind else { return given };
        match self.lookup(name).map(|definition| definition.symbol) {
            Some(Symbol::Variable(variable)) => self.program.variables[variable].ty,
            _ => given,
        }
    }

    pub fn delete(&mut self, written: &ast::Expr, span: Span) -> ExprId {
        let (base, key) = match self.target(written) {
            Target::Entry(base, key, _) => (base, key),
            Target::Field(field) => return self.delete_field(field, written.span),
            Target::Never(base) => return base,
            Target::Variable(_) | Target::Invalid => return self.invalid(span),
        };
        if matches!(self.types.get(self.ty(base)), Type::Collection(list) if list.kind == CollectionKind::List) {
            return self.fail(span, EntryError::DeleteFromList);
        }
        self.emit(ExprKind::Delete { base, key }, TypeId::VOID, span)
    }

    fn target_type(&self, target: Target) -> TypeId {
        match target {
            Target::Variable(variable) => self.program.variables[variable].ty,
            Target::Entry(_, _, ty) => ty,
            Target::Field(field) => field.lookup.ty,
            Target::Never(_) => TypeId::ANYTHING,
            Target::Invalid => TypeId::ERROR,
        }
    }

    fn store(&mut self, target: Target, value: ExprId, span: Span) -> ExprId {
        let ty = self.target_type(target);
        if let Target::Variable(variable) = target {
            self.warn_if_outgrown(variable, value);
        }
        let destination = match target {
            Target::Variable(variable) => Destination::Variable(variable),
            Target::Field(field) => return self.store_field(field, value, span),
            Target::Entry(..) if ty == TypeId::NEVER => Destination::EmptyCollection,
            Target::Entry(..) | Target::Never(_) | Target::Invalid => Destination::Other,
        };
        let value = self.coerce_for(value, ty, destination);
        let kind = match target {
            Target::Variable(variable) => {
                let given = self.ty(value);
                self.narrower().observe_assignment(variable, given);
                ExprKind::Assign(variable, value)
            }
            Target::Entry(base, key, _) => ExprKind::Store { base, key, value },
            Target::Never(base) => return base,
            Target::Field(_) | Target::Invalid => ExprKind::Unreachable,
        };
        self.emit(kind, TypeId::VOID, span)
    }

    /// Reads a target that is about to be written, making sure that its base and key are evaluated once.
    fn current_value(&mut self, target: &mut Target, span: Span, out: &mut Vec<ExprId>) -> ExprId {
        match *target {
            Target::Invalid => self.invalid(span),
            Target::Never(_) => self.emit(ExprKind::Unreachable, TypeId::NEVER, span),
            Target::Variable(variable) => self.read_variable(variable, span),
            Target::Field(ref mut field) => self.current_field(field, span, out),
            Target::Entry(base, key, ty) => {
                let base = self.temporary(base, out);
                let computed = if let Key::Computed(key) = key { Some(self.temporary(key, out)) } else { None };
                let [(base, key), stored] = [(); 2]
                    .map(|()| (self.load(base, span), computed.map_or(key, |key| Key::Computed(self.load(key, span)))));
                *target = Target::Entry(stored.0, stored.1, ty);
                self.emit(ExprKind::Access { base, key, missing: Missing::Fail }, ty, span)
            }
        }
    }

    fn target(&mut self, written: &ast::Expr) -> Target {
        let target = match written.kind {
            ast::ExprKind::Name(name) => self
                .variable_target(Ident { name, span: written.span })
                .map_err(|error| self.report(written.span, error)),
            _ if let Some((name, member)) = self.qualified_value(written) => {
                self.defined_target(name.name, member).map_err(|error| self.report(written.span, error))
            }
            ast::ExprKind::Access { base, mode, accessor } => {
                self.entry_target(base, mode, accessor).map_err(|error| self.report(written.span, error))
            }
            _ => Ok(Target::Invalid),
        };
        let target = target.unwrap_or(Target::Invalid);
        self.index_type(written.span, self.target_type(target));
        target
    }

    fn variable_target(&mut self, ident: Ident) -> Result<Target, NameError> {
        let name = ident.name;
        let Some(definition) = self.resolve(ident) else {
            let is_built_in = self.declarations.builtins.library.has_global(self.text(name));
            return Err(if is_built_in { NameError::AssignsBuiltin(name) } else { NameError::UndeclaredValue(name) });
        };
        self.defined_target(name, definition)
    }

    fn defined_target(&mut self, name: Name, definition: Definition) -> Result<Target, NameError> {
        let variable = match definition.symbol {
            Symbol::Variable(variable) => variable,
            Symbol::Broken => return Ok(Target::Invalid),
            Symbol::Alias(_) | Symbol::Parameter(_) | Symbol::Argument(_) => return Err(NameError::TypeAsValue(name)),
            Symbol::Module(_) => return Err(NameError::ModuleAlone(name)),
            Symbol::Function(_) => return Err(NameError::AssignsFunction(definition)),
        };
        match self.declarations.variables[variable] {
            info if info.initialised_at.is_none() => Err(NameError::UsedTooEarly { name, declared: definition.span }),
            _ if definition.imported => Err(NameError::AssignsImport(name)),
            info if !info.mutable => Err(NameError::AssignsFixed(definition, info.origin)),
            _ => {
                self.mention_variable(variable);
                self.program.variables[variable].reassigned = true;
                Ok(Target::Variable(variable))
            }
        }
    }

    fn entry_target(&mut self, base: &ast::Expr, mode: AccessMode, accessor: &Accessor) -> Result<Target, EntryError> {
        let base = self.operand(base);
        let base = self.erase_parameters(base);
        let ty = self.ty(base);
        let Some(key) = self.key(base, ty, accessor).filter(|_| ty != TypeId::ERROR) else {
            return Ok(Target::Invalid);
        };
        if mode == AccessMode::Optional {
            return Err(EntryError::OptionalWrite);
        }
        if let (Accessor::Key(name), true) = (accessor, self.types.has_class(ty)) {
            return Ok(self.field_target(base, *name).map_or(Target::Invalid, Target::Field));
        }
        let is_value = matches!(self.types.get(ty), Type::Tuple(_) | Type::Record(_));
        let entry = if is_value && matches!(key, Key::Computed(_)) || ty == TypeId::NEVER {
            ty
        } else {
            let Some(lookup) = self.look_up_in_all(base, AccessMode::Plain, key, None, accessor.span()) else {
                return Ok(Target::Invalid);
            };
            lookup.ty
        };
        match self.types.get(ty) {
            Type::Never => Ok(Target::Never(base)),
            _ if matches!(key, Key::Name(name) if self.text(name) == COUNT) && !is_value => Err(EntryError::CountWrite),
            Type::Collection(collection) if collection.mutable => Ok(Target::Entry(base, key, entry)),
            _ => Err(EntryError::Immutable { value: base, list: None }),
        }
    }

    /// The part of a span that is not white space.
    fn trimmed(&self, span: Span) -> Span {
        let text = self.sources.snippet(span);
        let start = span.start + (text.len() - text.trim_start().len()) as u32;
        Span { start, end: start + text.trim().len() as u32, ..span }
    }
}
