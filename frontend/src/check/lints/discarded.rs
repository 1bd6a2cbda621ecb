//! Lint 2505: a result that nothing looks at, where it is all that the code gives.

use cranelift_entity::EntityRef;

use crate::check::context::Context;
use crate::check::messages::Lint;
use crate::check::symbols::{BuiltinSignature, Symbol};
use crate::hir::{Callee, ExprId, ExprKind, Primitive};
use crate::library::{Effect, Implementation};
use crate::types::{Type, TypeId};

/// A callback with more expressions than this is taken to have an effect.
const MAX_CALLBACK_SIZE: usize = 1000;

impl Context<'_> {
    /// For an expression that is a statement. Its parts are the expressions from `first` on.
    pub fn lint_if_idle(&mut self, value: ExprId, first: ExprId) {
        let arguments: Vec<ExprId> = match self.kind(value) {
            ExprKind::If { .. } => {
                return self.program.tails(value).into_iter().for_each(|branch| self.lint_if_idle(branch, first));
            }
            // A `switch` is an `if` after a statement that keeps its subject. A written block has been looked at already.
            ExprKind::Block { statements, .. } if self.sources.snippet(self.span(value)).starts_with("switch") => {
                return statements.last().copied().into_iter().for_each(|cases| self.lint_if_idle(cases, first));
            }
            _ if matches!(self.ty(value), TypeId::VOID | TypeId::NEVER) => return,
            // The result of `sum` is narrowed to the kind of its items.
            &ExprKind::Narrow(call) => return self.lint_if_idle(call, first),
            ExprKind::Primitive(_, arguments) => arguments.to_vec(),
            ExprKind::Call(Callee::Builtin(..), arguments) => arguments.iter().map(|given| given.value).collect(),
            _ => return,
        };
        let is_function = |&argument: &ExprId| matches!(self.types.get(self.ty(argument)), Type::Function(_));
        let mut callbacks = arguments.into_iter().filter(is_function);
        if self.only_computes(value) && callbacks.all(|callback| self.is_harmless_lambda(callback, first)) {
            self.lint(self.span(value), Lint::UnusedResult);
        }
    }

    /// Whether it is a call of a built-in that gives a result and does nothing else, its callbacks aside.
    fn only_computes(&self, call: ExprId) -> bool {
        let is_called = |builtin: &BuiltinSignature| match *self.kind(call) {
            ExprKind::Call(Callee::Builtin(function, _), _) => builtin.function == function,
            // Whether its action fails may be all that is wanted of `attempt`.
            ExprKind::Primitive(primitive, _) => {
                primitive != Primitive::Attempt && self.declaration_of(builtin.id).primitive() == Some(primitive)
            }
            _ => false,
        };
        let mut mentioned = self.declarations.builtins.signatures.values().flatten();
        let Some(builtin) = mentioned.find(|builtin| is_called(builtin)) else { return false };
        let declaration = self.declaration_of(builtin.id);
        // Decoding data is a way to validate it.
        let validates = builtin.own.iter().any(|own| {
            self.declarations.builtins.constraints.get(own).is_some_and(|constraint| constraint.reads_data())
        });
        !validates
            && match declaration.implementation {
                Implementation::Primitive(_, effect) | Implementation::Native(_, effect) => {
                    matches!(effect, Effect::Pure | Effect::Computes)
                }
                Implementation::Source => !declaration.needs_mut(),
            }
    }

    /// Whether it is a lambda, and nothing from `first` up to it has an effect. That includes all of its body.
    fn is_harmless_lambda(&self, callback: ExprId, first: ExprId) -> bool {
        let ExprKind::Function(function, _) = *self.kind(callback) else { return false };
        let is_harmless = |id: ExprId| match self.kind(id) {
            ExprKind::Primitive(..) | ExprKind::Call(..) => self.only_computes(id),
            ExprKind::Function(function, _) => self.program.functions[*function].name.is_none(),
            ExprKind::Variable(_) => !matches!(self.types.get(self.ty(id)), Type::Function(_)),
            kind => matches!(
                kind,
                ExprKind::Literal
                    | ExprKind::Template(_)
                    | ExprKind::Build(_)
                    | ExprKind::Access { .. }
                    | ExprKind::Unary(..)
                    | ExprKind::Chain(..)
                    | ExprKind::Convert(_)
                    | ExprKind::Adapt(_)
                    | ExprKind::Narrow(_)
                    | ExprKind::Is(..)
                    | ExprKind::Block { .. }
                    | ExprKind::If { .. }
                    | ExprKind::Let(..)
                    | ExprKind::Return(_)
                    | ExprKind::Unreachable
            ),
        };
        // A built-in is checked where it is first mentioned, so its expressions may lie among these.
        let is_own = |&id: &ExprId| self.span(id).file == self.span(callback).file;
        let parts = first.index()..callback.index();
        self.program.functions[function].name.is_none()
            && parts.len() <= MAX_CALLBACK_SIZE
            && parts.map(ExprId::new).filter(is_own).all(is_harmless)
    }

    /// At the end of a file. A function that needs arguments, or that other code calls, is no test.
    pub fn lint_test_results(&mut self) {
        let tests = self.scopes.unused().filter(|definition| {
            let Symbol::Function(function) = definition.symbol else { return false };
            if definition.imported || !self.text(definition.name).starts_with("test_") {
                return false;
            }
            let signature = self.program.signature(function, self.types);
            let has_result = !matches!(signature.result, TypeId::VOID | TypeId::NEVER);
            has_result && signature.parameters.iter().all(|parameter| parameter.optional)
        });
        for test in Vec::from_iter(tests) {
            self.lint(test.span, Lint::TestWithResult(test.name));
        }
    }
}
