//! Built-ins as values. A function or method becomes a lambda that calls it.

use cranelift_entity::EntityRef;

use super::table::Form;
use super::{Builtin, collection_named, function_named, static_method, type_names};
use crate::check::context::{Context, Expected};
use crate::check::messages::{CallError, NameError};
use crate::hir::{Arm, BinaryOp, ExprId, ExprKind, FunctionKind, Intrinsic, Link, Parameter, VariableId};
use crate::source::Span;
use crate::syntax::ast::{self, Ident, Literal};
use crate::types::{FunctionType, TypeId};

impl Context<'_> {
    /// A name that no scope declares.
    pub(in crate::check) fn library_value(
        &mut self,
        name: Ident,
        written: Option<&[ast::Type]>,
        expected: Expected,
        span: Span,
    ) -> ExprId {
        let value = match self.text(name.name) {
            text if let Some(builtin) = function_named(text) => {
                self.index_builtin(name.span, builtin, TypeId::NEVER);
                return self.builtin_value(builtin, None, written, expected, span);
            }
            "PI" => self.literal(Literal::Float(std::f64::consts::PI), span),
            "args" => {
                let ty = self.types.list(TypeId::STR, false);
                self.emit(ExprKind::Intrinsic(Intrinsic::Args, [].into()), ty, span)
            }
            super::OBJECT => self.fail(name.span, NameError::TypeAsValue(name.name)),
            text if type_names().any(|known| known == text) => {
                self.fail(name.span, NameError::ConstructorAsValue(name.name))
            }
            _ => self.fail(name.span, NameError::UndeclaredValue(name.name)),
        };
        if written.is_some() { self.not_generic(value, span) } else { value }
    }

    /// `None` unless it is a function of a collection type, such as `List.filled`.
    pub(in crate::check) fn static_value(
        &mut self,
        access: &ast::Expr,
        written: Option<&[ast::Type]>,
        expected: Expected,
        span: Span,
    ) -> Option<ExprId> {
        let ast::ExprKind::Access { base, accessor: ast::Accessor::Key(key), .. } = access.kind else { return None };
        let ast::ExprKind::Name(name) = base.kind else { return None };
        // The length rules out most names without a look at their text.
        if (base.span.end - base.span.start) as usize != "List".len() {
            return None;
        }
        let builtin = static_method(collection_named(self.text(name))?, self.text(key.name))?;
        self.lookup(name).is_none().then(|| self.builtin_value(builtin, None, written, expected, span))
    }

    pub(in crate::check) fn method_value(
        &mut self,
        base: ExprId,
        method: &'static Builtin,
        expected: Expected,
        span: Span,
    ) -> ExprId {
        if expected == Expected::Discarded || method.is_generic() {
            return self.fail(span, CallError::MethodNotCalled(method.name));
        }
        let base = self.erase_parameters(base);
        let Some(receiver) = self.receiver(base, method, span) else { return self.invalid(span) };
        let mut statements = Vec::new();
        let receiver = self.temporary(receiver, &mut statements);
        statements.push(self.builtin_value(method, Some(receiver), None, expected, span));
        self.sequence(statements, span)
    }

    fn builtin_value(
        &mut self,
        builtin: &'static Builtin,
        receiver: Option<VariableId>,
        written: Option<&[ast::Type]>,
        expected: Expected,
        span: Span,
    ) -> ExprId {
        let generic =
            self.builtin_signature(builtin, receiver.map_or(TypeId::NEVER, |id| self.program.variables[id].ty));
        let Some(type_arguments) = self.instance_arguments(&generic, span, written) else { return self.invalid(span) };
        let signature = self.instantiate(&generic, &type_arguments);

        // It takes just what it will be offered, so that `abs` of ints gives ints.
        let mut parameters = signature.parameters.clone();
        let offered =
            self.expected_signature(expected, parameters.len()).map(|expected| expected.parameters).unwrap_or_default();
        for ((parameter, offered), (_, form)) in parameters.iter_mut().zip(offered).zip(builtin.parameters) {
            let is_usable =
                !self.mentions_unknown(offered.ty) && self.coercer().type_coercion(offered.ty, parameter.ty).is_some();
            if is_usable && !parameter.optional && !matches!(form, Form::Callback(..)) {
                parameter.ty = offered.ty;
            }
        }
        for parameter in parameters.iter_mut().filter(|parameter| parameter.optional) {
            parameter.ty = self.types.union([parameter.ty, TypeId::NULL]);
        }

        let name = self.names.intern(builtin.name);
        let function = self.new_function(FunctionKind::Lambda, Some(name), span);
        self.mention_function(function, span);
        let first = self.program.exprs.len();
        let body = self.in_function(function, |this| {
            let declared = parameters.iter().map(|parameter| Parameter {
                variable: this.hidden_variable(parameter.ty, span),
                default: parameter.optional.then(|| this.literal(Literal::Null, span)),
                unpack: [].into(),
            });
            let declared: Box<[Parameter]> = declared.collect();
            let body = this.forwarding_body(builtin, receiver, &declared, &signature, span);
            this.program.functions[function].parameters = declared;
            body
        });
        // No code is written here, so that a failure is reported at the call.
        for id in (first..self.program.exprs.len()).map(ExprId::new) {
            self.program.exprs[id].span.end = span.start;
        }
        let ty = self.types.function_type(parameters, self.ty(body));
        let declared = &mut self.program.functions[function];
        (declared.body, declared.ty) = (body, ty);
        let value = self.emit(ExprKind::Function(function, [].into()), ty, span);
        self.coercions.set_flexible(value, true);
        if receiver.is_some() {
            return value;
        }

        // Every mention of a function has the same identity: an odd number that no declared function counts up to.
        let instance = type_arguments.first().map_or(0, |argument| argument.index() as i64);
        let identity = self.literal(Literal::Int(-1 - 2 * ((instance << u8::BITS) + builtin.intrinsic as i64)), span);
        let identity = self.wrap(ExprKind::Convert, identity, TypeId::INT);
        let mut statements = Vec::new();
        self.program.functions[function].identity = Some(self.temporary(identity, &mut statements));
        statements.push(value);
        self.sequence(statements, span)
    }

    /// Calls the built-in, leaving an optional argument off when it is `null`.
    fn forwarding_body(
        &mut self,
        builtin: &Builtin,
        receiver: Option<VariableId>,
        parameters: &[Parameter],
        signature: &FunctionType,
        span: Span,
    ) -> ExprId {
        let forward = |this: &mut Self, parameters: &[Parameter]| {
            let receiver = receiver.map(|receiver| this.load(receiver, span));
            let arguments = parameters.iter().zip(&signature.parameters).map(|(parameter, expected)| {
                let value = this.load(parameter.variable, span);
                if expected.optional {
                    this.wrap(ExprKind::Narrow, value, expected.ty)
                } else {
                    this.coerce(value, expected.ty)
                }
            });
            let arguments = arguments.collect();
            this.intrinsic(builtin, receiver, arguments, signature, span)
        };
        let whole = forward(self, parameters);
        let Some((last, required)) = parameters.split_last().filter(|(last, _)| last.default.is_some()) else {
            return whole;
        };
        let (given, null) = (self.load(last.variable, span), self.literal(Literal::Null, span));
        let link = Link { op: BinaryOp::Equal, operand: null, ty: TypeId::BOOL, span };
        let condition = self.emit(ExprKind::Chain(given, [link].into()), TypeId::BOOL, span);
        let arms = [Arm { condition, body: forward(self, required) }].into();
        self.emit(ExprKind::If { arms, otherwise: Some(whole) }, self.ty(whole), span)
    }
}
