//! Declared functions and lambdas: their signatures, parameters and results.

use cranelift_entity::EntityRef;

use crate::check::context::{Context, CurrentFunction, Expected};
use crate::check::messages::{Destination, StatementError};
use crate::check::symbols::Symbol;
use crate::hir::{ExprId, ExprKind, Function, FunctionId, FunctionKind, Parameter};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::{self, Binding, Body, FunctionDecl, Ident, Literal, PatternKind};
use crate::types::{FunctionType, Members, ParameterType, Type, TypeId};

impl Context<'_> {
    /// A function inside the current one, still without parameters or a body.
    pub fn new_function(&mut self, kind: FunctionKind, name: Option<Name>, span: Span) -> FunctionId {
        let ty = self.types.function_type([].into(), TypeId::VOID);
        self.program.functions.push(Function {
            kind,
            name,
            span,
            parent: (kind != FunctionKind::Module).then_some(self.function.id),
            type_parameters: [].into(),
            ty,
            parameters: [].into(),
            body: ExprId::new(0),
            captures: Vec::new(),
            identity: None,
        })
    }

    /// Checks code as part of `function`. What it learns stays there.
    pub fn in_function<T>(&mut self, function: FunctionId, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.function, CurrentFunction::new(function));
        let outside = self.flow.enter_function(self.program.functions[function].span);
        let checked = check(self);
        self.flow.leave_function(outside);
        self.function = outer;
        checked
    }

    pub fn declare_function(&mut self, written: &FunctionDecl, span: Span, top_level: bool) -> FunctionId {
        let function = self.new_function(FunctionKind::Declared, Some(written.name.name), span);
        self.declarations.functions.insert(function, (written.name.span, top_level));
        self.declare(written.name, Symbol::Function(function));
        function
    }

    pub fn declared_signature(&mut self, function: FunctionId, written: &FunctionDecl) {
        if matches!(written.function.body, Body::Expr(ast::Expr { kind: ast::ExprKind::Error, .. })) {
            self.program.functions[function].ty = TypeId::ERROR;
            return;
        }
        let outer = self.scopes.enter();
        self.program.functions[function].type_parameters = self.type_parameters(written.type_parameters);
        let parameters = self.parameter_types(written.function.parameters, &[], false);
        let result = match (written.function.result, written.function.body) {
            (Some(result), _) => self.annotation(result),
            (None, Body::Block(_)) => TypeId::VOID,
            (None, Body::Expr(_)) => {
                self.invalid_type(written.name.span, StatementError::ResultTypeNeeded(written.name.name))
            }
        };
        self.leave_scope(outer, self.program.functions[function].span);
        let ty = self.types.function_type(parameters, result);
        self.program.functions[function].ty = ty;
        self.index_type(written.name.span, ty);
    }

    pub fn declared_body(&mut self, function: FunctionId, written: &FunctionDecl) {
        if self.program.functions[function].ty == TypeId::ERROR {
            return;
        }
        let outer = self.scopes.enter();
        for (parameter, &ty) in
            written.type_parameters.iter().zip(&self.program.functions[function].type_parameters.clone())
        {
            self.declare(parameter.name, Symbol::Parameter(ty));
        }
        let signature = self.program.signature(function, self.types);
        self.in_function(function, |this| {
            this.function.result = Some(signature.result);
            this.function_body(&written.function, &signature.parameters, false, written.name.span);
        });
        self.leave_scope(outer, self.program.functions[function].span);
    }

    pub fn lambda(&mut self, written: &ast::Function, expected: Expected, span: Span) -> ExprId {
        if matches!(written.body, Body::Expr(ast::Expr { kind: ast::ExprKind::Error, .. })) {
            return self.invalid(span);
        }
        let offered = self.expected_signature(expected, written.parameters.len());
        let offered_parameters = offered.as_ref().map_or(&[][..], |offered| &offered.parameters);
        // If the count is wrong, that is the one error to report.
        let is_excused = expected == Expected::Type(TypeId::ERROR)
            || offered.is_some()
                && written.parameters.get(offered_parameters.len()).is_some_and(|extra| !extra.is_optional());
        let parameters = self.parameter_types(written.parameters, offered_parameters, is_excused);
        let hint = offered.map(|offered| offered.result);
        let declared = written.result.map(|result| self.annotation(result));
        let discards = declared.is_none() && hint == Some(TypeId::VOID);
        // If several function types are expected, the result is inferred, and then decides between them.
        let is_function = |member: &&TypeId| matches!(self.types.get(**member), Type::Function(_));
        let has_rivals = expected.ty().is_some_and(|ty| self.types.members(ty).iter().filter(is_function).count() > 1);
        let is_fixed = |hint: &TypeId| (discards || !has_rivals) && *hint != TypeId::ANYTHING;
        let result = declared.or(hint.filter(is_fixed).filter(|&hint| !self.mentions_unknown(hint)));

        let function = self.new_function(FunctionKind::Lambda, None, span);
        self.mention_function(function, span);
        let returns = self.in_function(function, |this| {
            (this.function.result, this.function.expected) = (result, Expected::of(hint));
            this.function_body(written, &parameters, discards, Span { end: span.start + 1, ..span });
            std::mem::take(&mut this.function.returns)
        });
        let is_inferred = result.is_none();
        let result = result.unwrap_or_else(|| {
            self.coercions.set_returns(function, returns);
            let results: Members =
                self.coercer().result_values(function).into_iter().map(|value| self.ty(value)).collect();
            self.types.join(results)
        });
        let ty = self.types.function_type(parameters, result);
        let ty = self.within_depth(ty, span);
        self.program.functions[function].ty = ty;
        let value = self.emit(ExprKind::Function(function, [].into()), ty, span);
        self.coercions.set_flexible(value, is_inferred && ty != TypeId::ERROR);
        value
    }

    /// The function type that the surroundings expect, preferring one of `count` parameters.
    pub fn expected_signature(&self, expected: Expected, count: usize) -> Option<FunctionType> {
        let members = self.types.members(expected.ty()?);
        let signatures = members.iter().filter_map(|&member| match self.types.get(member) {
            Type::Function(signature) => Some(signature),
            _ => None,
        });
        signatures.min_by_key(|signature| signature.parameters.len().abs_diff(count)).cloned()
    }

    pub(super) fn parameter_types(
        &mut self,
        written: &[Binding],
        offered: &[ParameterType],
        is_excused: bool,
    ) -> Box<[ParameterType]> {
        self.check_labels(written);
        let parameters = written.iter().enumerate().map(|(position, parameter)| {
            let offered = offered.get(position).map(|offered| offered.ty).filter(|&ty| !self.mentions_unknown(ty));
            let written = self.written_type(parameter).filter(|&written| {
                offered.is_none_or(|offered| {
                    !self.takes_reference(parameter, offered) || self.types.is_subtype(offered, written)
                })
            });
            let ty = written.or(offered).unwrap_or_else(|| match parameter.default {
                Some(&ast::Expr { kind: ast::ExprKind::Literal(literal), .. }) if literal != Literal::Null => {
                    let unit = self.unit_type(literal);
                    self.types.scalar_kind(unit)
                }
                _ if is_excused => {
                    self.report_follow_up(parameter.span, StatementError::ParameterTypeNeeded);
                    TypeId::ERROR
                }
                _ => self.invalid_type(parameter.span, StatementError::ParameterTypeNeeded),
            });
            ParameterType { label: parameter.key.map(|key| key.name), ty, optional: parameter.is_optional() }
        });
        parameters.collect()
    }

    /// A label that is also its parameter's name is reported as a name declared twice.
    fn check_labels(&mut self, parameters: &[Binding]) {
        let is_own_name = |parameter: &Binding| parameter.key.is_some_and(|key| key.span == parameter.pattern.span);
        if !parameters.iter().filter(|parameter| parameter.key.is_some()).all(is_own_name) {
            self.check_keys(parameters.iter().filter_map(|parameter| parameter.key));
        }
    }

    pub(super) fn function_body(
        &mut self,
        written: &ast::Function,
        types: &[ParameterType],
        discards: bool,
        name: Span,
    ) {
        let function = self.function.id;
        let outer = self.scopes.enter();
        written.parameters.iter().for_each(|parameter| self.declare_names(parameter));
        let parameters = written.parameters.iter().zip(types).map(|(parameter, ty)| self.parameter(parameter, ty.ty));
        self.program.functions[function].parameters = parameters.collect();

        let expected = self.function.result.map_or(self.function.expected, Expected::Type);
        let is_void = self.function.result == Some(TypeId::VOID);
        let mut body = match written.body {
            Body::Block(block) => self.block(&block, if is_void { Expected::Discarded } else { expected }),
            Body::Expr(body) => self.expression(body, if discards { Expected::Discarded } else { expected }),
        };
        if let Some(result) = self.function.result.filter(|_| !discards) {
            let is_block = matches!(self.kind(body), ExprKind::If { .. } | ExprKind::Block { .. });
            let falls_off =
                is_block && self.types.has_member(self.ty(body), TypeId::VOID) && self.ends_in_statement(body);
            body = if falls_off && !self.types.is_subtype(TypeId::VOID, result) {
                self.fail(written.result.map_or(name, |result| result.span), StatementError::MissingResult(result))
            } else {
                self.coerce(body, result)
            };
        }
        self.program.functions[function].body = body;
        self.leave_scope(outer, self.program.functions[function].span);
    }

    /// Whether some path through `value` ends with no value at all, rather than with one that may be void.
    fn ends_in_statement(&self, value: ExprId) -> bool {
        self.ty(value) == TypeId::VOID || self.program.tails(value).into_iter().any(|end| self.ends_in_statement(end))
    }

    pub(super) fn parameter(&mut self, written: &Binding, ty: TypeId) -> Parameter {
        let span = written.pattern.span;
        let default = match written.default {
            Some(default) => Some(self.conditionally(|this| this.expression_as(default, ty))),
            None => written.optional.then(|| self.literal(Literal::Null, span)),
        };
        let variable = match written.pattern.kind {
            PatternKind::Name { name, mutable } => self.declared_variable(Ident { name, span }, mutable),
            _ => self.new_variable(None, span, false),
        };
        self.initialise(variable, ty);
        self.index_type(span, ty);
        let mut unpack = Vec::new();
        self.unpack(&written.pattern, variable, true, &mut unpack);
        Parameter { variable, default, unpack: unpack.into() }
    }

    pub fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> ExprId {
        let value = match (value, self.function.result) {
            (Some(value), Some(TypeId::VOID)) => {
                let value = self.expression(value, Expected::Any);
                Some(self.coerce_for(value, TypeId::VOID, Destination::VoidResult))
            }
            (Some(value), Some(result)) => Some(self.expression_as(value, result)),
            (Some(value), None) => Some(self.expression(value, self.function.expected)),
            (None, Some(result)) if !self.types.is_subtype(TypeId::VOID, result) => {
                Some(self.fail(span, StatementError::EmptyReturn(result)))
            }
            (None, Some(_)) => None,
            (None, None) => Some(self.emit(ExprKind::Literal, TypeId::VOID, span)),
        };
        let value = match self.function.constructed {
            Some(this) => {
                let object = self.load(this, span);
                Some(self.sequence(value.into_iter().chain([object]).collect(), span))
            }
            None => value,
        };
        let statement = self.emit(ExprKind::Return(value), TypeId::NEVER, span);
        if self.function.result.is_none() {
            self.function.returns.push(statement);
        }
        statement
    }
}
