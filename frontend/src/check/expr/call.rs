//! Calls: finding what is called, and matching arguments to parameters. Labels are desugared into positions.
//!
//! ```text
//! function f(a: int, $b: int ?= 0, $c: int ?= 0) …
//! f.(1, c= 2)     % argument 0 is `1` and argument 2 is `2`; parameter 1 takes its default
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::infer::Generic;
use crate::check::context::{Context, Expected};
use crate::check::messages::CallError;
use crate::check::symbols::Symbol;
use crate::hir::{Argument, Callee, ExprId, ExprKind, FunctionId};
use crate::source::Span;
use crate::syntax::ast::{self, AccessMode, Ident};
use crate::types::{FunctionType, Members, ParameterType, Type, TypeId};

/// A call as it is written.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    /// The name of what is called, or else the whole callee.
    pub name: Span,
    pub type_arguments: Option<&'a [ast::Type<'a>]>,
    pub arguments: &'a [ast::Argument<'a>],
    pub expected: Expected,
    pub span: Span,
}

/// A call whose arguments have been coerced to its parameters.
pub(crate) struct Applied {
    pub arguments: Vec<Argument>,
    pub type_arguments: Box<[TypeId]>,
    pub signature: FunctionType,
}

impl Context<'_> {
    pub fn call(&mut self, callee: &ast::Expr, arguments: &[ast::Argument], expected: Expected, span: Span) -> ExprId {
        let (callee, type_arguments) = match callee.kind {
            ast::ExprKind::Instantiate { base, arguments } => (base, Some(arguments)),
            _ => (callee, None),
        };
        let call = Call { name: callee.span, type_arguments, arguments, expected, span };
        let value = match callee.kind {
            ast::ExprKind::Name(name) => {
                let ident = Ident { name, span: callee.span };
                match self.resolve(ident).map(|definition| definition.symbol) {
                    Some(Symbol::Function(function)) => return self.declared_call(function, call),
                    None if let Some(checked) = self.library_call(ident, call) => return checked,
                    _ => self.operand(callee),
                }
            }
            _ if let Some((_, member)) = self.qualified_value(callee) => match member.symbol {
                Symbol::Function(function) => return self.declared_call(function, call),
                _ => self.operand(callee),
            },
            ast::ExprKind::Access { base, mode, accessor } => {
                if let Some(checked) = self.static_call(base, accessor, call) {
                    return checked;
                }
                let base = self.operand(base);
                if let Some(name) = self.class_method_named(base, accessor) {
                    return self.class_method_call(base, mode, name, call);
                }
                if let Some(method) = self.method(self.ty(base), accessor, true) {
                    return self.method_call(base, method, Call { name: accessor.span(), ..call });
                }
                if self.reject_nullable_receiver(base, mode, accessor) {
                    return self.abandon(call);
                }
                let value = self.access(base, mode, accessor, callee.span);
                self.index_type(callee.span, self.ty(value));
                value
            }
            _ => self.operand(callee),
        };
        let value = if type_arguments.is_some() { self.not_generic(value, callee.span) } else { value };
        self.value_call(value, Call { type_arguments: None, ..call })
    }

    /// Reports a call of a method on a value that may not be there, which not even `?.` allows.
    fn reject_nullable_receiver(&mut self, base: ExprId, mode: AccessMode, accessor: &ast::Accessor) -> bool {
        let present = self.types.without_void(self.ty(base));
        let present = self.types.without_member(present, TypeId::NULL);
        let Some(method) = self.method(present, accessor, true) else { return false };
        let method = &self.declaration_of(method).name().to_owned();
        self.report(accessor.span(), CallError::NullableReceiver { method, base, mode });
        true
    }

    fn declared_call(&mut self, function: FunctionId, call: Call) -> ExprId {
        if self.program.functions[function].ty == TypeId::ERROR {
            return self.abandon(call);
        }
        self.mention_function(function, call.name);
        self.check_literal_pattern(function, call);
        self.index_type(call.name, self.program.functions[function].ty);
        let generic = Generic::declared(self, function);
        let Some(applied) = self.apply(&generic, call) else { return self.invalid(call.span) };
        if !applied.type_arguments.is_empty() {
            self.mention_instance(function, &applied.type_arguments, call.span);
        }
        let callee = Callee::Declared(function, applied.type_arguments);
        self.emit(ExprKind::Call(callee, applied.arguments.into()), applied.signature.result, call.span)
    }

    pub fn function_value(
        &mut self,
        function: FunctionId,
        name: Ident,
        written: Option<&[ast::Type]>,
        span: Span,
    ) -> ExprId {
        if self.program.functions[function].ty == TypeId::ERROR {
            return self.invalid(span);
        }
        let generic = Generic::declared(self, function);
        let Some(arguments) = self.instance_arguments(&generic, name.span, written) else { return self.invalid(span) };
        self.mention_function(function, name.span);
        self.mention_identity(function);
        self.mention_instance(function, &arguments, span);
        let FunctionType { parameters, result } = self.instantiate(&generic, &arguments);
        let ty = self.types.function_type(parameters, result);
        self.emit(ExprKind::Function(function, arguments), ty, span)
    }

    fn value_call(&mut self, callee: ExprId, call: Call) -> ExprId {
        let callee = self.erase_parameters(callee);
        let ty = self.ty(callee);
        let Some(signature) = self.common_signature(ty) else {
            if ty != TypeId::ERROR && ty != TypeId::NEVER {
                self.report(call.name, CallError::NotCallable(ty));
            }
            let abandoned = self.abandon(call);
            return if ty == TypeId::NEVER { callee } else { abandoned };
        };
        let common = self.types.intern(Type::Function(signature.clone()));
        let callee = self.wrap(ExprKind::Convert, callee, common);
        let Some(applied) = self.apply(&Generic::plain(signature), call) else { return self.invalid(call.span) };
        self.emit(ExprKind::Call(Callee::Value(callee), applied.arguments.into()), applied.signature.result, call.span)
    }

    /// A function type that every member of `ty` converts to.
    fn common_signature(&mut self, ty: TypeId) -> Option<FunctionType> {
        let signatures = self.types.members(ty).into_iter().map(|member| match self.types.get(member) {
            Type::Function(signature) => Some(signature.clone()),
            _ => None,
        });
        let mut signatures = signatures.collect::<Option<Vec<_>>>()?;
        if signatures.len() < 2 {
            return signatures.pop();
        }
        let results: Members = signatures.iter().map(|signature| signature.result).collect();
        let mut lists = signatures.into_iter().map(|signature| signature.parameters);
        let first = lists.next()?;
        let parameters = lists.try_fold(first, |shared, other| {
            let both = shared.iter().zip(&other).map(|(a, b)| {
                let ty = self.types.intersect(a.ty, b.ty, self.names)?;
                Some(ParameterType {
                    label: a.label.filter(|_| a.label == b.label),
                    ty,
                    optional: a.optional && b.optional,
                })
            });
            both.collect::<Option<Box<[_]>>>()
        })?;
        let signature = FunctionType { parameters, result: self.types.join(results) };
        let common = self.types.intern(Type::Function(signature.clone()));
        self.types.converts(ty, common).then_some(signature)
    }

    /// Looks for errors of their own in the arguments of a call that cannot be made.
    pub fn abandon(&mut self, call: Call) -> ExprId {
        for argument in call.arguments {
            self.expression(&argument.value, Expected::Type(TypeId::ERROR));
        }
        self.invalid(call.span)
    }

    /// Checks the arguments of a call; `None` after an error that leaves its type unknown.
    pub fn apply(&mut self, callee: &Generic, call: Call) -> Option<Applied> {
        let positions = self.positions(&callee.signature.parameters, call);
        let is_inferred = call.type_arguments.is_none() && !callee.parameters.is_empty();
        let explicit = if is_inferred { None } else { self.instance_arguments(callee, call.name, call.type_arguments) };
        let Some(positions) = positions.filter(|_| is_inferred || explicit.is_some()) else {
            self.abandon(call);
            return None;
        };
        let (type_arguments, mut values) = match explicit {
            Some(type_arguments) => (type_arguments, Vec::new().into_iter()),
            None => self.infer(callee, &positions, call).map(|(types, values)| (types, values.into_iter()))?,
        };
        let signature = self.instantiate(callee, &type_arguments);
        let arguments = call.arguments.iter().zip(positions).map(|(argument, position)| {
            let ty = signature.parameters[position].ty;
            let value = match values.next() {
                Some(value) => self.warn_if_void(value),
                None => self.stored_value(&argument.value, Expected::Type(ty)),
            };
            let value = self.coerce(value, ty);
            Argument { position: position as u32, value }
        });
        let arguments = arguments.collect();
        let result = self.within_depth(signature.result, call.span);
        Some(Applied { arguments, type_arguments, signature: FunctionType { result, ..signature } })
    }

    /// The parameter that each argument is for; `None` after an error.
    fn positions(&mut self, parameters: &[ParameterType], call: Call) -> Option<Vec<usize>> {
        let mut positions = Vec::with_capacity(call.arguments.len());
        let unlabelled = call.arguments.iter().take_while(|argument| argument.label.is_none()).count();
        let (mut by_label, mut taken) = (FxHashMap::default(), FxHashSet::default());
        if unlabelled < call.arguments.len() {
            let labels = parameters.iter().enumerate().rev();
            by_label.extend(labels.filter_map(|(position, parameter)| Some((parameter.label?, position))));
        }
        for (written, argument) in call.arguments.iter().enumerate() {
            let Some(label) = argument.label else {
                positions.push(written);
                taken.extend((written >= unlabelled).then_some(written));
                continue;
            };
            let error = match by_label.get(&label.name).copied() {
                Some(position) if position >= unlabelled && taken.insert(position) => {
                    positions.push(position);
                    continue;
                }
                Some(_) => CallError::LabelTwice(label.name),
                None => CallError::UnknownLabel { callee: call.name, label: label.name, parameters },
            };
            self.report(label.span, error);
            return None;
        }
        let required = parameters.iter().filter(|parameter| !parameter.optional).count();
        let missing = (unlabelled..required).find(|position| !taken.contains(position));
        if missing.is_none() && positions.iter().all(|&position| position < parameters.len()) {
            return Some(positions);
        }
        let (callee, given) = (call.name, positions.len());
        let error = match missing.and_then(|position| parameters[position].label) {
            Some(label) => CallError::MissingArgument { callee, label, given },
            None => CallError::ArgumentCount { callee, least: required, most: parameters.len(), given },
        };
        self.report(call.span, error);
        None
    }
}
