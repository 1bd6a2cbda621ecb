//! Tells which *place* an expression reads: a variable, or a path of fixed keys from one, such as `p.x.0`.

use super::narrow::Narrower;
use super::table::PlaceId;
use crate::hir::{ExprId, ExprKind, Key, VariableId};
use crate::name::Name;
use crate::types::{Step, Type, TypeId};

impl Narrower<'_> {
    /// Whether it reads a variable or an entry, as all that can be narrowed does.
    pub(super) fn is_path(&self, value: ExprId) -> bool {
        use ExprKind::{Access, Convert, Narrow, Variable};
        matches!(self.kind(value), Narrow(_) | Convert(_) | Variable(_) | Access { .. })
    }

    /// The place that `value` reads, if there has ever been a fact about it.
    pub(super) fn existing_place(&self, value: ExprId) -> Option<PlaceId> {
        match *self.kind(self.program.unconverted(value)) {
            ExprKind::Variable(variable) => self.existing_variable(variable),
            ExprKind::Access { base, key, .. } => {
                self.flow.existing_entry(self.existing_place(base)?, self.fixed_step(base, key)?)
            }
            _ => None,
        }
    }

    /// The place that `value` reads, if it can be narrowed.
    pub(super) fn place(&mut self, value: ExprId) -> Option<PlaceId> {
        self.path(value).map(|(place, _)| place)
    }

    /// As [`Narrower::place`], with the access that takes the first step, if there are any.
    fn path(&mut self, value: ExprId) -> Option<(PlaceId, Option<ExprId>)> {
        let source = self.program.unconverted(value);
        match *self.kind(source) {
            ExprKind::Variable(variable) => Some((self.variable_place(variable)?, None)),
            ExprKind::Access { base, key, .. } => self.path_from(base, key, source),
            _ => None,
        }
    }

    /// Takes a step from `base` at the time of `access`. There is no place if a field on the way may have changed since.
    pub(super) fn path_from(&mut self, base: ExprId, key: Key, access: ExprId) -> Option<(PlaceId, Option<ExprId>)> {
        let step = self.fixed_step(base, key)?;
        let (parent, first) = self.path(base)?;
        let (first, writable) = (first.unwrap_or(access), self.writable_field(base, step));
        if writable.is_some_and(|field| self.flow.endings.may_have_changed(field, first)) {
            return None;
        }
        let place = self.flow.entry(parent, step);
        self.flow.set_writable(place, writable);
        Some((place, Some(first)))
    }

    /// Whether the path that `value` reads has a field of this name.
    pub(super) fn passes_through(&self, value: ExprId, field: Name) -> bool {
        let ExprKind::Access { base, key, .. } = *self.kind(self.program.unconverted(value)) else { return false };
        matches!(key, Key::Name(name) if name == field && self.types.has_class(self.ty(base)))
            || self.passes_through(base, field)
    }

    /// The name of the field that a step goes to, unless it is `readonly` in every class that the base may be of.
    fn writable_field(&self, base: ExprId, step: Step) -> Option<Name> {
        let Step::Key(name) = step else { return None };
        let mut fields =
            self.types.members(self.ty(base)).into_iter().filter_map(|own| self.types.class_member(own, name)?.field());
        fields.any(|field| !field.readonly).then_some(name)
    }

    pub(super) fn existing_variable(&self, variable: VariableId) -> Option<PlaceId> {
        self.flow.existing_variable(variable).filter(|_| self.is_narrowable(variable))
    }

    pub(super) fn variable_place(&mut self, variable: VariableId) -> Option<PlaceId> {
        self.is_narrowable(variable).then(|| self.flow.variable(variable))
    }

    fn is_narrowable(&self, variable: VariableId) -> bool {
        self.declarations.is_narrowable(variable, self.function, self.program)
    }

    /// The step that an access takes, if it reads an entry that never changes, or a field.
    pub(super) fn fixed_step(&self, base: ExprId, key: Key) -> Option<Step> {
        let step = match key {
            Key::Index(index) => Step::Index(index),
            Key::Name(name) => Step::Key(name),
            // Any other expression might assign the variable.
            Key::Computed(key) if matches!(self.kind(key), ExprKind::Literal | ExprKind::Variable(_)) => {
                self.types.step_of(self.names, self.ty(key))?
            }
            Key::Computed(_) => return None,
        };
        let is_fixed = |&member: &TypeId| match (self.types.get(member), step) {
            (Type::Record(_), Step::Key(key)) => self.types.record_entry(self.names, member, key).is_some(),
            (other, _) => matches!(other, Type::Null | Type::Tuple(_) | Type::Class(_)),
        };
        self.types.members(self.ty(base)).iter().all(is_fixed).then_some(step)
    }

    pub(super) fn ty(&self, expr: ExprId) -> TypeId {
        self.program.exprs[expr].ty
    }

    pub(super) fn kind(&self, expr: ExprId) -> &ExprKind {
        &self.program.exprs[expr].kind
    }
}
