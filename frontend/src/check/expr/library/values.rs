//! Built-ins as values. A function or method is desugared into a lambda that calls it (eta expansion).
//!
//! ```text
//! xs.map.(abs)         xs.map.(\(x) => abs.(x))
//! f.().trim            { let text = f.(); \() => text.trim.() }
//! ```

use cranelift_entity::EntityRef;

use crate::check::context::{Context, Expected};
use crate::check::expr::call::Applied;
use crate::check::messages::{CallError, NameError};
use crate::hir::{Argument, ExprId, ExprKind, FunctionKind, Parameter, Primitive, VariableId};
use crate::library::{BuiltinId, collection_named, type_named, type_names};
use crate::source::Span;
use crate::syntax::ast::{self, Ident, Literal};
use crate::types::{ParameterType, Type, TypeId};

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
            text if let Some(id) = self.declarations.builtins.find(None, text) => {
                if !self.declaration_of(id).is_constant() {
                    self.index_builtin(name.span, id, TypeId::NEVER);
                    return self.builtin_value(id, None, written, expected, span);
                }
                self.builtin_constant(id, span)
            }
            text if type_named(text).is_some() => self.fail(name.span, NameError::TypeAsValue(name.name)),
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
        let builtin = self.static_function(collection_named(self.text(name))?, key.name)?;
        self.lookup(name).is_none().then(|| self.builtin_value(builtin, None, written, expected, span))
    }

    pub(in crate::check) fn method_value(
        &mut self,
        base: ExprId,
        method: BuiltinId,
        expected: Expected,
        span: Span,
    ) -> ExprId {
        if expected == Expected::Discarded || !self.builtin_signature(method).own.is_empty() {
            let name = self.declaration_of(method).name().to_owned();
            return self.fail(span, CallError::MethodNotCalled(&name));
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
        id: BuiltinId,
        receiver: Option<VariableId>,
        written: Option<&[ast::Type]>,
        expected: Expected,
        span: Span,
    ) -> ExprId {
        let builtin = self.builtin_signature(id);
        let generic =
            self.builtin_generic(&builtin, receiver.map_or(TypeId::NEVER, |id| self.program.variables[id].ty));
        let implied = written.is_none().then(|| self.offered_type_arguments(&generic, expected)).flatten();
        let Some(type_arguments) = implied.or_else(|| self.instance_arguments(&generic, span, written)) else {
            return self.invalid(span);
        };
        let signature = self.instantiate(&generic, &type_arguments);

        // It takes just what it will be offered, so that `abs` of ints gives ints.
        let mut parameters: Box<[_]> = signature.parameters[..builtin.value_parameters].into();
        let offered =
            self.expected_signature(expected, parameters.len()).map(|expected| expected.parameters).unwrap_or_default();
        for ((parameter, offered), declared) in parameters.iter_mut().zip(offered).zip(&builtin.call.parameters) {
            let is_usable =
                !self.mentions_unknown(offered.ty) && self.coercer().type_coercion(offered.ty, parameter.ty).is_some();
            if is_usable && !parameter.optional && !matches!(self.types.get(declared.ty), Type::Function(_)) {
                parameter.ty = offered.ty;
            }
        }
        for parameter in parameters.iter_mut().filter(|parameter| parameter.optional) {
            parameter.ty = self.types.union([parameter.ty, TypeId::NULL]);
        }

        let name = self.names.intern(self.declarations.builtins.library[id].name());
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
            let receiver = receiver.map(|receiver| this.load(receiver, span));
            let arguments = declared.iter().zip(&signature.parameters).zip(0..).map(|((parameter, to), position)| {
                Argument { position, value: this.forwarded(parameter.variable, to, span) }
            });
            let applied = Applied { arguments: arguments.collect(), type_arguments: type_arguments.clone(), signature };
            this.program.functions[function].parameters = declared;
            this.emit_builtin(&builtin, receiver, applied, span)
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
        let instance = self.types.tuple(type_arguments).index() as i64;
        let identity = self.literal(Literal::Int(-1 - 2 * ((instance << 24) + id.index() as i64)), span);
        let identity = self.wrap(ExprKind::Convert, identity, TypeId::INT);
        let mut statements = Vec::new();
        self.program.functions[function].identity = Some(self.temporary(identity, &mut statements));
        statements.push(value);
        self.sequence(statements, span)
    }

    fn builtin_constant(&mut self, id: BuiltinId, span: Span) -> ExprId {
        let builtin = self.builtin_signature(id);
        if self.declaration_of(id).primitive() == Some(Primitive::Constant) {
            return self.emit(ExprKind::Literal, builtin.call.result, span);
        }
        let applied = Applied { arguments: Vec::new(), type_arguments: [].into(), signature: builtin.call.clone() };
        self.emit_builtin(&builtin, None, applied, span)
    }

    /// Hands a parameter of the lambda on to the built-in, to which `null` is an optional argument that was left out.
    fn forwarded(&mut self, variable: VariableId, to: &ParameterType, span: Span) -> ExprId {
        let value = self.load(variable, span);
        if to.optional { value } else { self.coerce(value, to.ty) }
    }
}
