//! Declared functions and lambdas: their signatures, parameters and results.

use cranelift_entity::EntityRef;

use super::scope::Symbol;
use crate::check::context::{Context, Want};
use crate::check::stmt::loops::Loop;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{ExprId, ExprKind, Function, FunctionId, FunctionKind, Parameter};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::{self, Binding, Body, FunctionDecl, Ident, Literal, PatternKind};
use crate::types::{FunctionType, Members, ParameterType, Type, TypeId};

/// The function being checked.
pub(crate) struct Frame {
    pub function: FunctionId,
    pub innermost_loop: Option<Loop>,
    /// `None` while it is being inferred.
    result: Option<TypeId>,
    hint: Want,
    returns: Vec<ExprId>,
}

impl Frame {
    pub fn new(function: FunctionId) -> Self {
        Self { function, innermost_loop: None, result: None, hint: Want::Any, returns: Vec::new() }
    }
}

impl Context<'_> {
    /// A function inside the current one, still without parameters or a body.
    pub fn new_function(&mut self, kind: FunctionKind, name: Option<Name>, span: Span) -> FunctionId {
        let ty = self.function_type([].into(), TypeId::VOID);
        self.program.functions.push(Function {
            kind,
            name,
            span,
            parent: (kind != FunctionKind::Module).then_some(self.frame.function),
            type_parameters: [].into(),
            ty,
            parameters: [].into(),
            body: ExprId::new(0),
            captures: Vec::new(),
            identity: None,
        })
    }

    pub fn function_type(&mut self, parameters: Box<[ParameterType]>, result: TypeId) -> TypeId {
        self.types.intern(Type::Function(FunctionType { parameters, result }))
    }

    pub fn signature(&self, function: FunctionId) -> FunctionType {
        match self.types.get(self.program.functions[function].ty) {
            Type::Function(signature) => signature.clone(),
            _ => FunctionType { parameters: [].into(), result: TypeId::ERROR },
        }
    }

    /// Checks code as part of `function`. What it learns stays there.
    pub fn inside<T>(&mut self, function: FunctionId, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame, Frame::new(function));
        let (mark, assignments) = (self.flow.mark(), self.flow.assignments);
        self.flow.reachable = true;
        let checked = check(self);
        self.flow.rewind(mark);
        self.flow.assignments = assignments;
        self.frame = outer;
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
                let message = format!("`{}` needs a result type", self.text(written.name.name));
                let error = Diagnostic::error(Code::MissingValue, written.name.span, message);
                self.report(error.hint("write it before the arrow: `function f(…): T => …`"));
                TypeId::ERROR
            }
        };
        self.leave_scope(outer, self.program.functions[function].span);
        let ty = self.function_type(parameters, result);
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
        let signature = self.signature(function);
        self.inside(function, |this| {
            this.frame.result = Some(signature.result);
            this.function_body(&written.function, &signature.parameters, false, written.name.span);
        });
        self.leave_scope(outer, self.program.functions[function].span);
    }

    pub fn lambda(&mut self, written: &ast::Function, want: Want, span: Span) -> ExprId {
        if matches!(written.body, Body::Expr(ast::Expr { kind: ast::ExprKind::Error, .. })) {
            return self.invalid(span);
        }
        let offered = self.wanted_signature(want, written.parameters.len());
        let offered_parameters = offered.as_ref().map_or(&[][..], |offered| &offered.parameters);
        // If the count is wrong, that is the one error to report.
        let is_excused = want == Want::Type(TypeId::ERROR)
            || offered.is_some()
                && written.parameters.get(offered_parameters.len()).is_some_and(|extra| !extra.is_optional());
        let parameters = self.parameter_types(written.parameters, offered_parameters, is_excused);
        let hint = offered.map(|offered| offered.result);
        let declared = written.result.map(|result| self.annotation(result));
        let discards = declared.is_none() && hint == Some(TypeId::VOID);
        // Among several function types, the results choose.
        let is_function = |member: &&TypeId| matches!(self.types.get(**member), Type::Function(_));
        let has_rivals = want.ty().is_some_and(|ty| self.types.members(ty).iter().filter(is_function).count() > 1);
        let is_fixed = |hint: &TypeId| (discards || !has_rivals) && *hint != TypeId::ANYTHING;
        let result = declared.or(hint.filter(is_fixed).filter(|&hint| !self.mentions_unknown(hint)));

        let function = self.new_function(FunctionKind::Lambda, None, span);
        self.mention_function(function, span);
        let returns = self.inside(function, |this| {
            (this.frame.result, this.frame.hint) = (result, Want::of(hint));
            this.function_body(written, &parameters, discards, Span { end: span.start + 1, ..span });
            std::mem::take(&mut this.frame.returns)
        });
        let is_inferred = result.is_none();
        let result = result.unwrap_or_else(|| {
            self.returns.insert(function, returns);
            let results: Members = self.result_values(function).into_iter().map(|value| self.ty(value)).collect();
            self.types.join(results)
        });
        let ty = self.function_type(parameters, result);
        let ty = self.within_depth(ty, span);
        self.program.functions[function].ty = ty;
        let value = self.emit(ExprKind::Function(function, [].into()), ty, span);
        self.marks[value].flexible = is_inferred && ty != TypeId::ERROR;
        value
    }

    /// The function type that the surroundings want, preferring one of `count` parameters.
    pub fn wanted_signature(&self, want: Want, count: usize) -> Option<FunctionType> {
        let members = self.types.members(want.ty()?);
        let signatures = members.iter().filter_map(|&member| match self.types.get(member) {
            Type::Function(signature) => Some(signature),
            _ => None,
        });
        signatures.min_by_key(|signature| signature.parameters.len().abs_diff(count)).cloned()
    }

    fn parameter_types(
        &mut self,
        written: &[Binding],
        offered: &[ParameterType],
        is_excused: bool,
    ) -> Box<[ParameterType]> {
        self.check_labels(written);
        let parameters = written.iter().enumerate().map(|(position, parameter)| {
            let offered = offered.get(position).map(|offered| offered.ty).filter(|&ty| !self.mentions_unknown(ty));
            let ty = self.written_type(parameter).or(offered).unwrap_or_else(|| match parameter.default {
                Some(&ast::Expr { kind: ast::ExprKind::Literal(literal), .. }) if literal != Literal::Null => {
                    let unit = self.unit_type(literal);
                    self.types.scalar_kind(unit)
                }
                _ => {
                    let error = Diagnostic::error(Code::MissingValue, parameter.span, "this parameter needs a type");
                    let errors = if is_excused { &mut self.excused } else { &mut self.diagnostics };
                    errors.push(error.hint("write it after the name, as in `n: int`"));
                    TypeId::ERROR
                }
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

    fn function_body(&mut self, written: &ast::Function, types: &[ParameterType], discards: bool, name: Span) {
        let function = self.frame.function;
        let outer = self.scopes.enter();
        written.parameters.iter().for_each(|parameter| self.declare_names(parameter));
        let parameters = written.parameters.iter().zip(types).map(|(parameter, ty)| self.parameter(parameter, ty.ty));
        self.program.functions[function].parameters = parameters.collect();

        let want = self.frame.result.map_or(self.frame.hint, Want::Type);
        let is_void = self.frame.result == Some(TypeId::VOID);
        let mut body = match written.body {
            Body::Block(block) => self.block(&block, if is_void { Want::Nothing } else { want }),
            Body::Expr(body) => self.expression(body, if discards { Want::Nothing } else { want }),
        };
        if let Some(result) = self.frame.result.filter(|_| !discards) {
            let is_block = matches!(self.kind(body), ExprKind::If { .. } | ExprKind::Block { .. });
            let falls_off =
                is_block && self.types.has_member(self.ty(body), TypeId::VOID) && self.ends_in_statement(body);
            body = if falls_off && !self.types.is_subtype(TypeId::VOID, result) {
                self.fail(self.missing_result(result, written.result.map_or(name, |result| result.span)))
            } else {
                self.fit(body, result)
            };
        }
        self.program.functions[function].body = body;
        self.leave_scope(outer, self.program.functions[function].span);
    }

    /// Whether some path through `value` ends with no value at all, rather than with one that may be void.
    fn ends_in_statement(&self, value: ExprId) -> bool {
        self.ty(value) == TypeId::VOID || self.ends(value).into_iter().any(|end| self.ends_in_statement(end))
    }

    fn missing_result(&self, result: TypeId, span: Span) -> Diagnostic {
        let message = format!("this function must give `{}`, but can end without a value", self.show(result));
        Diagnostic::error(Code::MissingValue, span, message).hint("end every path with `return`")
    }

    fn parameter(&mut self, written: &Binding, ty: TypeId) -> Parameter {
        let span = written.pattern.span;
        let default = match written.default {
            Some(default) => Some(self.perhaps(|this| this.expect(default, ty))),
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
        let value = match (value, self.frame.result) {
            (Some(value), Some(TypeId::VOID)) => {
                let value = self.expression(value, Want::Any);
                Some(self.try_fit(value, TypeId::VOID).unwrap_or_else(|| {
                    let error = self.mismatch(value, TypeId::VOID);
                    self.fail(error.hint("a function that gives a value needs a result type: `function f(…): T { … }`"))
                }))
            }
            (Some(value), Some(result)) => Some(self.expect(value, result)),
            (Some(value), None) => Some(self.expression(value, self.frame.hint)),
            (None, Some(result)) if !self.types.is_subtype(TypeId::VOID, result) => {
                let message =
                    format!("this function must give `{}`, but this `return` has no value", self.show(result));
                Some(self.fail(Diagnostic::error(Code::MissingValue, span, message)))
            }
            (None, Some(_)) => None,
            (None, None) => Some(self.emit(ExprKind::Literal, TypeId::VOID, span)),
        };
        let statement = self.emit(ExprKind::Return(value), TypeId::NEVER, span);
        if self.frame.result.is_none() {
            self.frame.returns.push(statement);
        }
        statement
    }

    /// The expressions that give the result of a lambda whose result type was inferred.
    pub fn result_values(&self, lambda: FunctionId) -> Vec<ExprId> {
        let returns = self.returns.get(&lambda).into_iter().flatten();
        let returned = returns.filter_map(|&statement| match *self.kind(statement) {
            ExprKind::Return(value) => value,
            _ => None,
        });
        returned.chain([self.program.functions[lambda].body]).collect()
    }

    pub fn with_result(&mut self, function: FunctionId, result: TypeId) -> TypeId {
        self.function_type(self.signature(function).parameters, result)
    }

    pub fn results_fit(&mut self, lambda: FunctionId, result: TypeId) -> bool {
        self.result_values(lambda).into_iter().all(|value| self.fits(value, result))
    }

    /// Gives a lambda a result type that its results fit, and returns its new type.
    pub fn fit_results(&mut self, lambda: FunctionId, result: TypeId) -> TypeId {
        for statement in self.returns.remove(&lambda).unwrap_or_default() {
            if let ExprKind::Return(Some(value)) = *self.kind(statement) {
                self.program.exprs[statement].kind = ExprKind::Return(Some(self.apply_fit(value, result)));
            }
        }
        let body = self.apply_fit(self.program.functions[lambda].body, result);
        let ty = self.with_result(lambda, result);
        let function = &mut self.program.functions[lambda];
        (function.body, function.ty) = (body, ty);
        ty
    }
}
