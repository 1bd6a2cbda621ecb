//! Coerces a lambda whose result type was inferred, by coercing each expression that gives its result.

use super::search::Coercion;
use super::state::Coercer;
use crate::hir::{ExprId, ExprKind, FunctionId};
use crate::types::{FunctionType, Members, Type, TypeId};

impl Coercer<'_> {
    /// The expressions that give the result of a lambda whose result type was inferred.
    pub fn result_values(&self, lambda: FunctionId) -> Vec<ExprId> {
        let returns = self.state.returns.get(&lambda).into_iter().flatten();
        let returned = returns.filter_map(|&statement| match *self.kind(statement) {
            ExprKind::Return(value) => value,
            _ => None,
        });
        returned.chain([self.program.functions[lambda].body]).collect()
    }

    /// The type of a function, but with another result.
    pub(super) fn with_result(&mut self, function: FunctionId, result: TypeId) -> TypeId {
        let parameters = self.program.signature(function, self.types).parameters;
        self.types.function_type(parameters, result)
    }

    pub(super) fn lambda_coercion(&mut self, function: FunctionId, target: TypeId) -> Option<Coercion> {
        let results = self.types.members(target).into_iter().filter_map(|member| {
            let Type::Function(FunctionType { result, .. }) = *self.types.get(member) else { return None };
            let retyped = self.with_result(function, result);
            (self.types.converts(retyped, target) && self.can_coerce_results(function, result)).then_some(result)
        });
        let results: Members = results.collect();
        self.result_for_lambda(function, &results).map(|result| Coercion::Result(function, result))
    }

    fn can_coerce_results(&mut self, lambda: FunctionId, result: TypeId) -> bool {
        self.result_values(lambda).into_iter().all(|value| self.can_coerce(value, result))
    }

    /// Gives a lambda a result type that its results fit, and returns its new type.
    pub(super) fn coerce_results(&mut self, lambda: FunctionId, result: TypeId) -> TypeId {
        for statement in self.state.returns.remove(&lambda).unwrap_or_default() {
            if let ExprKind::Return(Some(value)) = *self.kind(statement) {
                self.program.exprs[statement].kind = ExprKind::Return(Some(self.apply_coercion(value, result)));
            }
        }
        let body = self.apply_coercion(self.program.functions[lambda].body, result);
        let ty = self.with_result(lambda, result);
        let function = &mut self.program.functions[lambda];
        (function.body, function.ty) = (body, ty);
        ty
    }
}
