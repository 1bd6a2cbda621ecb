//! The walk over expressions, and the ways of asking for one's value.

mod access;
mod constant;
mod literal;
mod object;
pub mod operator;

use counterpoint_frontend::hir::{ExprId, ExprKind};
use counterpoint_frontend::types::TypeId;

use crate::builtin::Builtin;
use crate::lower::Body;
use crate::lower::value::typed::{Subject, Typed};
use crate::ssa::Value;

impl Body<'_> {
    /// The expression's outcome, which may be void.
    pub fn outcome(&mut self, id: ExprId) -> Subject {
        let expr = &self.program.exprs[id];
        self.at(expr.span, |this| {
            let ty = this.resolve(expr.ty);
            let outcome = this.lower_kind(&expr.kind, ty);
            if ty == TypeId::NEVER {
                let never = this.unreachable(ty);
                return this.subject_of(never);
            }
            // Inside a built-in, verifying the list that it is building would take quadratic time.
            if this.shared.options.check_values
                && !this.expansions.is_active()
                && !this.b.is_scratch()
                && !outcome.value.slots.is_empty()
            {
                let arguments = [this.type_word(outcome.value.ty), this.payload(&outcome.value)];
                this.b.builtin(Builtin::Verify, &arguments);
            }
            outcome
        })
    }

    /// The expression used as a value.
    pub fn operand(&mut self, id: ExprId) -> Subject {
        let outcome = self.outcome(id);
        self.at(self.program.exprs[id].span, |this| this.require_value(outcome))
    }

    pub fn value(&mut self, id: ExprId) -> Typed {
        let operand = self.operand(id);
        self.narrowed_value(operand)
    }

    /// The expression as a value of a supertype, which takes void only if it names it. As `void` itself, whatever the
    /// expression gives is discarded.
    pub fn expr_as(&mut self, id: ExprId, target: TypeId) -> Typed {
        let expr = &self.program.exprs[id];
        let gives_value = expr.ty != TypeId::VOID || target == TypeId::VOID;
        self.at(expr.span, |this| match &expr.kind {
            // Branches convert straight to the target, with no union in between.
            ExprKind::If { arms, otherwise } if gives_value => this.conditional(arms, *otherwise, target),
            ExprKind::Block { functions, statements } if gives_value => this.block(functions, statements, target),
            _ => {
                let outcome = this.outcome(id);
                this.convert_outcome(outcome, target)
            }
        })
    }

    pub fn convert_outcome(&mut self, outcome: Subject, target: TypeId) -> Typed {
        if target == TypeId::VOID {
            return Typed::VOID;
        }
        let outcome = if self.without_void(target) == target { self.require_value(outcome) } else { outcome };
        self.convert_subject(&outcome, target)
    }

    pub fn statement(&mut self, id: ExprId) {
        self.expr_as(id, TypeId::VOID);
    }

    /// The one slot of an expression as an `int`, `str` or the like.
    pub fn scalar(&mut self, id: ExprId, kind: TypeId) -> Value {
        self.expr_as(id, kind).slots[0]
    }

    fn lower_kind(&mut self, kind: &ExprKind, ty: TypeId) -> Subject {
        let value = match kind {
            ExprKind::Literal => Typed::unit(ty),
            &ExprKind::Constant(literal) => self.constant(literal, ty),
            &ExprKind::Variable(variable) => self.read_variable(variable),
            ExprKind::Function(function, type_arguments) => self.function_value(*function, type_arguments),
            ExprKind::BoundMethod(method, type_arguments, object) => {
                self.bound_method(*method, type_arguments, *object, ty)
            }
            ExprKind::Template(parts) => self.template(parts),
            ExprKind::Build(parts) if self.is_class(ty) => self.build_object(parts, ty),
            ExprKind::Build(parts) => self.build(parts, ty),
            &ExprKind::Access { base, key, missing } => self.access(base, key, missing, ty),
            &ExprKind::Unary(op, operand) => self.unary(op, operand, ty),
            ExprKind::Chain(first, links) => return self.chain(*first, links),
            &ExprKind::Convert(inner) => self.expr_as(inner, ty),
            &ExprKind::Adapt(inner) => {
                let inner = if self.without_void(ty) == ty { self.operand(inner) } else { self.outcome(inner) };
                self.adapt(&inner, ty)
            }
            &ExprKind::Narrow(inner) if let Some(object) = self.object_of_union(inner, ty) => self.member(&object, ty),
            &ExprKind::Narrow(inner) => return self.narrow(inner, ty),
            &ExprKind::Claim(inner) => {
                let (inner, ty) = (self.operand(inner), self.without_void(ty));
                self.claim(&inner, ty)
            }
            &ExprKind::Is(inner, class) if let Some(object) = self.object_of_union(inner, class) => {
                let fits = Typed::bool(self.is_member(&object, class));
                self.assume_result(fits, ty)
            }
            &ExprKind::Is(inner, target) => {
                let (inner, target) = (self.operand(inner), self.resolve(target));
                let fits = Typed::bool(self.type_test(&inner, target));
                self.assume_result(fits, ty)
            }
            ExprKind::Call(callee, arguments) => self.call(callee, arguments),
            ExprKind::Primitive(primitive, arguments) => self.primitive(*primitive, arguments, ty),
            ExprKind::Block { functions, statements } => self.block(functions, statements, ty),
            ExprKind::If { arms, otherwise } => self.conditional(arms, *otherwise, ty),
            _ => {
                self.lower_statement(kind);
                Typed::VOID
            }
        };
        self.subject_of(value)
    }

    fn lower_statement(&mut self, kind: &ExprKind) {
        match *kind {
            ExprKind::Let(variable, value) => {
                let ty = self.variable_type(variable);
                let value = self.expr_as(value, ty);
                self.bind(variable, value);
            }
            ExprKind::Assign(variable, value) => self.assign(variable, value),
            ExprKind::Store { base, key, value } if let Some(name) = self.field_named(base, key) => {
                self.store_field(base, name, Some(value))
            }
            ExprKind::Delete { base, key } if let Some(name) = self.field_named(base, key) => {
                self.store_field(base, name, None)
            }
            ExprKind::Store { base, key, value } => self.store_entry(base, key, value),
            ExprKind::Delete { base, key } => self.delete_entry(base, key),
            ExprKind::While { condition, body, test_first } => self.while_loop(condition, body, test_first),
            ExprKind::ForRange { variable, from, to, step, body } => self.range_loop(variable, [from, to], step, body),
            ExprKind::ForEach { variable, source, body } => self.each_loop(variable, source, body),
            ExprKind::Break => self.leave_iteration(|exits| exits.done),
            ExprKind::Continue => self.leave_iteration(|exits| exits.next),
            ExprKind::Return(value) => {
                let value = value.map_or(Typed::VOID, |value| self.expr_as(value, self.result));
                self.build_return(value);
            }
            _ => {
                let nothing = self.subject_of(Typed::NULL);
                self.assume(&nothing, TypeId::NEVER);
            }
        }
    }

    /// The value of a variable whose type is a union, of which `class` is the one member that can be of that class. A call
    /// through the union tests and narrows it for each class in turn, so this does not list the others, as a `Subject` would.
    fn object_of_union(&mut self, id: ExprId, class: TypeId) -> Option<Typed> {
        let ExprKind::Variable(variable) = self.program.exprs[id].kind else { return None };
        (self.is_class(class) && !self.schema.types.is_generic(class) && !self.shared.options.check_values)
            .then_some(())?;
        let (union, types) = (self.variable_type(variable), &mut self.schema.types);
        let writable = types.with_mutability(class, true);
        let is_alone = types.has_member(union, class) && (writable == class || !types.has_member(union, writable));
        (is_alone && union != class).then(|| self.at(self.program.exprs[id].span, |this| this.read_variable(variable)))
    }

    fn narrow(&mut self, inner: ExprId, ty: TypeId) -> Subject {
        let (inner, ty) = (self.operand(inner), self.without_void(ty));
        let members = self.schema.types.members(ty);
        if !self.shared.options.check_values && members.iter().all(|member| inner.members.contains(member)) {
            return Subject { members, ..inner };
        }
        let narrowed = self.assume(&inner, ty);
        self.subject_of(narrowed)
    }
}
