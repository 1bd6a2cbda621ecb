//! Warnings 2309 to 2311: entries that are dropped, values that are never equal, and void used as a value.

use crate::check::context::Context;
use crate::check::messages::{VoidUse, Warning, nearest};
use crate::check::symbols::Origin;
use crate::hir::{Callee, ExprId, ExprKind, Primitive, VariableId};
use crate::source::Span;
use crate::types::{CollectionKind, Type, TypeId, Units};

impl Context<'_> {
    /// Notes that the value of an expression is needed, and gives the expression back.
    #[inline]
    pub fn warn_if_void(&mut self, value: ExprId) -> ExprId {
        if self.ty(value) == TypeId::VOID {
            let source = match self.kind(value) {
                ExprKind::If { otherwise: None, .. } => VoidUse::IfWithoutElse,
                ExprKind::Primitive(Primitive::ListAppend | Primitive::ListInsert, _) => VoidUse::InPlaceMethod,
                ExprKind::Call(Callee::Builtin(..), arguments) => {
                    match arguments.first().map(|first| self.types.get(self.ty(first.value))) {
                        Some(Type::Collection(list)) if list.mutable && list.kind == CollectionKind::List => {
                            VoidUse::InPlaceMethod
                        }
                        _ => VoidUse::Other,
                    }
                }
                ExprKind::Call(..) => VoidUse::Call,
                _ => VoidUse::Other,
            };
            self.warn(self.span(value), Warning::VoidUsed(source));
        }
        value
    }

    /// For a tuple that is about to be assigned to a variable, whose inferred type may be a shorter one.
    #[inline]
    pub fn warn_if_outgrown(&mut self, variable: VariableId, value: ExprId) {
        let ty = self.program.variables[variable].ty;
        if let (Type::Tuple(given), Type::Tuple(kept)) = (self.types.get(self.ty(value)), self.types.get(ty))
            && given.len() > kept.len()
            && self.coercions.is_flexible(value)
            && self.declarations.variables[variable].origin == Origin::Inferred
        {
            let given = given.len();
            let warning = self.coercer().dropped_items(value, given, ty);
            self.warn(self.span(value), warning);
        }
    }

    /// For the two sides of `==`, its relatives, or a `case`. What narrowing knows does not count.
    pub fn warn_if_never_equal(&mut self, left: ExprId, right: ExprId, span: Span) {
        let (a, b) = (self.unnarrowed_type(left), self.unnarrowed_type(right));
        if a == b || a == TypeId::NULL || b == TypeId::NULL {
            return;
        }
        let is_constant = |value| matches!(self.kind(value), ExprKind::Literal | ExprKind::Build(_));
        let warning = match self.kinds(a) & self.kinds(b) {
            0 if is_constant(left) && is_constant(right) => None,
            0 => Some(Warning::NeverEqual(a, b)),
            _ => self.misspelt_atom(a, right).or_else(|| self.misspelt_atom(b, left)),
        };
        if let Some(warning) = warning {
            self.warn(span, warning);
        }
    }

    pub(super) fn unnarrowed_type(&self, mut value: ExprId) -> TypeId {
        while let ExprKind::Narrow(inner) = *self.kind(value) {
            value = inner;
        }
        self.ty(value)
    }

    /// A bit for each kind of value that `ty` has. Values of different kinds are never `==`.
    fn kinds(&self, ty: TypeId) -> u8 {
        match self.types.get(ty) {
            Type::Null => 1,
            Type::Bool(_) => 1 << 1,
            Type::Int(_) | Type::Float(_) => 1 << 2,
            Type::Str(_) => 1 << 3,
            Type::Atom(_) => 1 << 4,
            Type::Tuple(_) | Type::Record(_) | Type::Collection(_) => 1 << 5,
            Type::Function(_) => 1 << 6,
            Type::Class(_) => 1 << 7,
            Type::Union(members) => members.iter().fold(0, |kinds, &member| kinds | self.kinds(member)),
            Type::Never | Type::Void | Type::Object | Type::Parameter(_) | Type::Error => u8::MAX,
        }
    }

    /// A warning if `value` is an atom that `holder` lacks, but close to one of several that it has.
    fn misspelt_atom(&self, holder: TypeId, value: ExprId) -> Option<Warning> {
        let Type::Atom(Units::Only(unit)) = self.types.get(self.unnarrowed_type(value)) else { return None };
        let &[written] = &unit[..] else { return None };
        let atoms = self.types.members(holder).into_iter().find_map(|member| match self.types.get(member) {
            Type::Atom(units @ Units::Only(atoms)) if atoms.len() > 1 && !units.contains(written) => Some(atoms),
            _ => None,
        })?;
        let meant = nearest(self.text(written), atoms.iter().map(|&name| self.text(name)))?;
        Some(Warning::MisspeltAtom { holder, atom: self.span(value), written, meant: self.names.get(meant)? })
    }
}
