//! Adds expressions and variables to the checked program.

use super::Context;
use crate::check::messages::TypeError;
use crate::check::symbols::{Origin, VariableInfo};
use crate::hir::{Expr, ExprId, ExprKind, Variable, VariableId};
use crate::limits::MAX_TYPE_DEPTH;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::Literal;
use crate::types::TypeId;

impl Context<'_> {
    /// Adds an expression. What follows one of type `never` cannot be reached.
    pub fn emit(&mut self, kind: ExprKind, ty: TypeId, span: Span) -> ExprId {
        if ty == TypeId::NEVER {
            self.flow.set_reachable(false);
        }
        if self.may_run_program(&kind) {
            self.flow.end_at_call(self.program.exprs.next_key(), span);
        }
        self.program.exprs.push(Expr { kind, ty, span })
    }

    /// Wraps `inner` in a conversion to `ty`, unless it has that type already.
    pub fn wrap(&mut self, conversion: fn(ExprId) -> ExprKind, inner: ExprId, ty: TypeId) -> ExprId {
        self.program.wrap(conversion, inner, ty)
    }

    /// Converts type parameters to their bounds, one bound at a time, since subtyping is not transitive.
    pub fn erase_parameters(&mut self, mut value: ExprId) -> ExprId {
        loop {
            let ty = self.types.erase_once(self.ty(value));
            if ty == self.ty(value) {
                return value;
            }
            value = self.wrap(ExprKind::Convert, value, ty);
        }
    }

    /// The statements in order, with the value of the last.
    pub fn sequence(&mut self, statements: Vec<ExprId>, span: Span) -> ExprId {
        if let [only] = statements[..] {
            return only;
        }
        let ty = statements.last().map_or(TypeId::VOID, |&last| self.ty(last));
        let block = self.emit(ExprKind::Block { functions: [].into(), statements: statements.into() }, ty, span);
        self.coercions.set_flexible(block, ty != TypeId::VOID);
        block
    }

    pub fn literal(&mut self, literal: Literal, span: Span) -> ExprId {
        let ty = self.unit_type(literal);
        self.emit(ExprKind::Literal, ty, span)
    }

    pub fn unit_type(&mut self, literal: Literal) -> TypeId {
        self.coercer().unit_type(literal)
    }

    /// Advances [`Declarations::clock`](crate::check::symbols::Declarations::clock), and gives its new value.
    pub fn tick(&mut self) -> u32 {
        self.declarations.clock += 1;
        self.declarations.clock
    }

    /// A variable of the current function that is not initialised yet.
    pub fn new_variable(&mut self, name: Option<Name>, span: Span, mutable: bool) -> VariableId {
        let shared = mutable && self.writes.is_shared(span);
        let origin = Origin::Parameter;
        let info = VariableInfo { mutable, top_level: false, shared, initialised_at: None, wide: None, origin };
        self.declarations.variables.push(info);
        let (ty, owner) = (TypeId::ERROR, self.function.id);
        self.program.variables.push(Variable {
            name,
            span,
            ty,
            owner,
            reassigned: false,
            captured: false,
            global: false,
        })
    }

    pub fn initialise(&mut self, variable: VariableId, ty: TypeId) {
        self.program.variables[variable].ty = ty;
        self.declarations.variables[variable].initialised_at = Some(self.tick());
    }

    /// A variable that a desugaring needs, and that the program cannot name.
    pub fn hidden_variable(&mut self, ty: TypeId, span: Span) -> VariableId {
        let variable = self.new_variable(None, span, false);
        self.initialise(variable, ty);
        variable
    }

    /// Evaluates `value` once, by a statement added to `out`, so that it can be read several times.
    pub fn temporary(&mut self, value: ExprId, out: &mut Vec<ExprId>) -> VariableId {
        let span = self.span(value);
        let variable = self.hidden_variable(self.ty(value), span);
        out.push(self.emit(ExprKind::Let(variable, value), TypeId::VOID, span));
        variable
    }

    /// A variable at its declared type.
    pub fn load(&mut self, variable: VariableId, span: Span) -> ExprId {
        self.mention_variable(variable);
        self.emit(ExprKind::Variable(variable), self.program.variables[variable].ty, span)
    }

    /// Notes a use of a variable, which is a capture if it belongs to another function.
    pub fn mention_variable(&mut self, id: VariableId) {
        let variable = &mut self.program.variables[id];
        if variable.owner != self.function.id {
            variable.captured = true;
            variable.global |= self.declarations.variables[id].top_level;
            self.mentions.variables.push((self.function.id, id));
        }
    }

    /// `ty`, unless it nests too deeply.
    pub fn within_depth(&mut self, ty: TypeId, span: Span) -> TypeId {
        if self.types.depth(ty) <= MAX_TYPE_DEPTH { ty } else { self.invalid_type(span, TypeError::TooDeep) }
    }
}
