//! `for` over an object, which is desugared into calls of its `next`.
//!
//! ```text
//! for x of f.() do { … }
//!
//! let object = f.();
//! while true do { let next = object.next.(); if next == null then { break; }; let x = next; … }
//! ```

use crate::check::context::{Context, Expected};
use crate::check::expr::call::Call;
use crate::check::messages::ClassError;
use crate::hir::{Arm, ExprId, ExprKind};
use crate::source::Span;
use crate::syntax::ast::{self, AccessMode, Ident, Literal};
use crate::types::{MemberKind, Type, TypeId};

impl Context<'_> {
    /// Every member of the type of `source` is a class.
    pub(super) fn iterator_loop(&mut self, repeat: &ast::ForEach, source: ExprId, span: Span) -> ExprId {
        let (mut statements, at) = (Vec::new(), repeat.iterable.span);
        let next = self.call_next(source, at, &mut statements);
        let item = self.types.without_void(self.ty(next));
        let item = self.types.without_member(item, TypeId::NULL);
        let (variable, body) = self.for_body(&repeat.binding, item, None, &repeat.body);

        let mut iteration = Vec::new();
        let next = self.temporary(next, &mut iteration);
        let [tested, taken] = [(); 2].map(|()| self.load(next, at));
        let condition = self.emit(ExprKind::Is(tested, TypeId::NULL), TypeId::BOOL, at);
        let is_reachable = self.flow.is_reachable();
        let arms = [Arm { condition, body: self.emit(ExprKind::Break, TypeId::NEVER, at) }].into();
        self.flow.set_reachable(is_reachable);
        iteration.push(self.emit(ExprKind::If { arms, otherwise: None }, TypeId::VOID, at));
        let taken = self.wrap(ExprKind::Narrow, taken, item);
        iteration.extend([self.emit(ExprKind::Let(variable, taken), TypeId::VOID, at), body]);

        let body =
            self.emit(ExprKind::Block { functions: [].into(), statements: iteration.into() }, TypeId::VOID, span);
        let condition = self.literal(Literal::Bool(true), at);
        statements.push(self.emit(ExprKind::While { condition, body, test_first: true }, TypeId::VOID, span));
        self.sequence(statements, span)
    }

    /// The call of `next` on `source`, which a statement added to `out` evaluates once.
    fn call_next(&mut self, source: ExprId, span: Span, out: &mut Vec<ExprId>) -> ExprId {
        let name = self.names.intern("next");
        for class in self.types.members(self.ty(source)) {
            let member = self.types.class_member(class, name);
            let signature = member.and_then(|member| match member.kind {
                MemberKind::Method { ty, mutates: true } => Some(ty),
                MemberKind::Method { mutates: false, .. } | MemberKind::Field(_) => None,
            });
            let signature = signature.map(|ty| self.types.substitute(ty, &self.types.class_substitution(class)));
            let is_iterator = signature.is_some_and(|ty| match self.types.get(ty).clone() {
                Type::Function(next) => {
                    next.parameters.iter().all(|own| own.optional) && self.types.is_subtype(TypeId::NULL, next.result)
                }
                _ => false,
            });
            match member {
                _ if !is_iterator && self.is_damaged_class(class) => return self.invalid(span),
                Some(member) if is_iterator && self.types.as_class(class).is_some_and(|class| !class.mutable) => {
                    return self.fail(span, ClassError::ReadOnly { object: source, class, member });
                }
                _ if !is_iterator => return self.fail(span, ClassError::NotIterable(class)),
                _ => {}
            }
        }
        let object = self.temporary(source, out);
        let object = self.load(object, span);
        let call = Call { name: span, type_arguments: None, arguments: &[], expected: Expected::Any, span };
        self.class_method_call(object, AccessMode::Plain, Ident { name, span }, call)
    }
}
