//! Calls of built-in functions and methods.

use rustc_hash::FxHashSet;

use super::table::Form;
use super::{Builtin, collection_named, function_named, methods, static_method};
use crate::arithmetic::IntOp;
use crate::check::coerce::Widening;
use crate::check::context::{Context, Expected};
use crate::check::expr::call::Call;
use crate::check::expr::infer::Generic;
use crate::check::messages::{CallError, Destination, EntryError, Lint, VoidUse};
use crate::hir::{BinaryOp, ExprId, ExprKind, Intrinsic};
use crate::source::Span;
use crate::syntax::ast::{self, Accessor, Ident};
use crate::types::arithmetic::absolute;
use crate::types::{CollectionKind, Entry, FunctionType, IntSet, ParameterType, Type, TypeId, TypeParameter};

/// The types that the forms of a signature stand for.
#[derive(Clone, Copy)]
struct Meanings {
    key: TypeId,
    item: TypeId,
    parameter: TypeId,
}

impl Context<'_> {
    /// `None` if the name is not that of a built-in function or constructor.
    pub(in crate::check) fn library_call(&mut self, name: Ident, call: Call) -> Option<ExprId> {
        let Some(builtin) = function_named(self.text(name.name)) else {
            return collection_named(self.text(name.name)).map(|kind| self.construct(kind, name, call));
        };
        Some(match call.arguments {
            [condition, rest @ ..]
                if builtin.intrinsic == Intrinsic::Assert
                    && rest.len() <= 1
                    && call.type_arguments.is_none()
                    && call.arguments.iter().all(|argument| argument.label.is_none()) =>
            {
                self.index_builtin(name.span, builtin, TypeId::NEVER);
                self.assertion(&condition.value, rest.first().map(|message| &message.value), call.span)
            }
            _ => self.builtin_call(builtin, None, call),
        })
    }

    /// `None` unless the callee is a function of a collection type, such as `List.filled`.
    pub(in crate::check) fn static_call(
        &mut self,
        base: &ast::Expr,
        accessor: &Accessor,
        call: Call,
    ) -> Option<ExprId> {
        let (ast::ExprKind::Name(name), Accessor::Key(key)) = (base.kind, accessor) else { return None };
        let kind = collection_named(self.text(name)).filter(|_| self.lookup(name).is_none())?;
        Some(match static_method(kind, self.text(key.name)) {
            Some(builtin) => self.builtin_call(builtin, None, call),
            None => {
                self.report(key.span, CallError::NoStaticFunction { ty: name, key: key.name });
                self.abandon(call)
            }
        })
    }

    /// The method that an accessor names, if every member of the base has it.
    pub(in crate::check) fn method(
        &mut self,
        base: TypeId,
        accessor: &Accessor,
        is_called: bool,
    ) -> Option<&'static Builtin> {
        let Accessor::Key(key) = accessor else { return None };
        let receiver = self.types.erase_parameters(base);
        let mut found = self.types.members(receiver).into_iter().map(|member| match self.types.get(member) {
            Type::Record(_) => None,
            // The keys of a dict come first, unless what they hold could not be called.
            Type::Collection(dict)
                if dict.kind == CollectionKind::Dict
                    && (!is_called || matches!(self.types.get(dict.value), Type::Function(_))) =>
            {
                None
            }
            _ => methods(self.types, member).find(|method| method.name == self.text(key.name)),
        });
        let method = found.next()??;
        let is_shared = found.all(|other| other.is_some_and(|other| other.intrinsic == method.intrinsic));
        if is_shared {
            self.index_entries(accessor, receiver);
        }
        is_shared.then_some(method)
    }

    pub(in crate::check) fn method_call(&mut self, base: ExprId, method: &'static Builtin, call: Call) -> ExprId {
        let base = self.erase_parameters(base);
        if method.needs_mut() && matches!(self.types.get(self.ty(base)), Type::Tuple(_)) {
            return self.abandon_tuple_change(base, method, call);
        }
        match self.receiver(base, method, call.span) {
            Some(receiver) => self.builtin_call(method, Some(receiver), call),
            None => self.abandon(call),
        }
    }

    /// The base of a method as one string or collection; `None` after an error.
    pub(super) fn receiver(&mut self, base: ExprId, method: &Builtin, span: Span) -> Option<ExprId> {
        let receiver = if method.needs_mut() { base } else { self.as_collection(base, true) };
        let error = match *self.types.get(self.ty(receiver)) {
            Type::Collection(list) if method.intrinsic == Intrinsic::ListSort && list.mutable => {
                let item = self.types.erase_parameters(list.value);
                if self.types.is_number(item) || self.types.is_subtype(item, TypeId::STR) {
                    return Some(receiver);
                }
                CallError::Unordered(list.value)
            }
            Type::Collection(collection) if collection.mutable || !method.needs_mut() => return Some(receiver),
            Type::Str(_) => return Some(receiver),
            _ if method.needs_mut() => {
                self.report(span, EntryError::Immutable { value: receiver, list: None });
                return None;
            }
            _ => CallError::MixedReceiver(self.ty(receiver)),
        };
        self.report(span, error);
        None
    }

    fn builtin_call(&mut self, builtin: &'static Builtin, receiver: Option<ExprId>, call: Call) -> ExprId {
        let receiver_type = receiver.map_or(TypeId::NEVER, |receiver| self.ty(receiver));
        self.index_builtin(call.name, builtin, receiver_type);
        let generic = self.builtin_signature(builtin, receiver_type);
        let applied = match self.advice_for(builtin, receiver_type, call).zip(call.arguments.last()) {
            Some((advice, last)) => self.with_advice(advice, &last.value, |this| this.apply(&generic, call)),
            None => self.apply(&generic, call),
        };
        let Some(applied) = applied else { return self.invalid(call.span) };
        let arguments = applied.arguments.iter().map(|argument| argument.value).collect();
        self.intrinsic(builtin, receiver, arguments, &applied.signature, call.span)
    }

    pub(super) fn builtin_signature(&mut self, builtin: &Builtin, receiver: TypeId) -> Generic {
        let parameter = builtin.is_generic().then(|| {
            // The program's own type parameters are numbered from 1, so none of them has this serial.
            let parameter = TypeParameter { serial: u32::MAX, name: self.names.intern("T"), bound: TypeId::ANYTHING };
            self.types.intern(Type::Parameter(parameter))
        });
        let (key, item) = match self.types.get(receiver) {
            Type::Collection(collection) => (collection.key, collection.value),
            _ => (TypeId::NEVER, TypeId::NEVER),
        };
        let meanings = Meanings { key, item, parameter: parameter.unwrap_or(TypeId::NEVER) };
        let parameters = builtin.parameters.iter().map(|(name, form)| ParameterType {
            label: None,
            ty: self.form(form, meanings),
            optional: name.ends_with('?'),
        });
        let signature = FunctionType { parameters: parameters.collect(), result: self.form(&builtin.result, meanings) };
        let widening =
            if builtin.intrinsic == Intrinsic::ListFold { Widening::Everything } else { Widening::Undeclared };
        Generic { parameters: parameter.into_iter().collect(), signature, widening }
    }

    fn form(&mut self, form: &Form, meanings: Meanings) -> TypeId {
        match form {
            Form::Anything => TypeId::ANYTHING,
            Form::Void => TypeId::VOID,
            Form::Never => TypeId::NEVER,
            Form::Bool => TypeId::BOOL,
            Form::Int => TypeId::INT,
            Form::Float => TypeId::FLOAT,
            Form::Str => TypeId::STR,
            Form::Number => self.types.union([TypeId::INT, TypeId::FLOAT]),
            Form::Count => self.types.any_count(),
            Form::Item => meanings.item,
            Form::Key => meanings.key,
            Form::T => meanings.parameter,
            Form::Attempted => self.attempted(meanings.parameter),
            Form::Nullable(inner) => {
                let inner = self.form(inner, meanings);
                self.types.union([inner, TypeId::NULL])
            }
            Form::ListOf(item) => {
                let item = self.form(item, meanings);
                self.types.list(item, true)
            }
            Form::Callback(parameters, result) => {
                let parameters = parameters.iter().map(|form| self.form(form, meanings));
                let parameters = parameters.map(|ty| ParameterType { label: None, ty, optional: false }).collect();
                let result = self.form(result, meanings);
                self.types.function_type(parameters, result)
            }
        }
    }

    /// What `attempt` gives for an action with this result.
    fn attempted(&mut self, result: TypeId) -> TypeId {
        let erased = self.types.erase_parameters(result);
        let is_generic = erased != result && self.types.has_member(erased, TypeId::VOID);
        let nothing =
            if !is_generic && self.types.has_member(result, TypeId::VOID) { TypeId::NULL } else { TypeId::NEVER };
        let value = self.types.without_void(result);
        let value = self.types.union([value, nothing]);
        let success = [("ok", TypeId::TRUE), ("value", value)];
        let failure = [("ok", TypeId::FALSE), ("code", TypeId::INT), ("message", TypeId::STR)];
        let records = [&success[..], &failure[..]].map(|entries| {
            let entries = entries.iter().map(|&(key, ty)| (self.names.intern(key), Entry::required(ty))).collect();
            self.types.record(entries, self.names)
        });
        self.types.union(records)
    }

    /// The operation itself, on arguments that fit `signature`.
    pub(super) fn intrinsic(
        &mut self,
        builtin: &Builtin,
        receiver: Option<ExprId>,
        mut arguments: Vec<ExprId>,
        signature: &FunctionType,
        span: Span,
    ) -> ExprId {
        for ((argument, (_, form)), parameter) in
            arguments.iter_mut().zip(builtin.parameters).zip(&signature.parameters)
        {
            *argument = match form {
                _ if self.ty(*argument) == TypeId::ERROR => *argument,
                Form::Callback(..) => self.wrap(ExprKind::Convert, *argument, parameter.ty),
                Form::Int | Form::Number => self.erase_parameters(*argument),
                _ => *argument,
            };
        }
        let operands: Vec<TypeId> = arguments.iter().map(|&argument| self.ty(argument)).collect();
        let ty = match (builtin.intrinsic, &operands[..]) {
            (_, _) if builtin.result == Form::Number && operands.contains(&TypeId::ERROR) => TypeId::ERROR,
            (intrinsic, &[a, b]) if let Some(op) = int_op(intrinsic) => self.types.arithmetic_type(op, a, b),
            (Intrinsic::Abs, &[number]) => {
                self.types.map_number(number, absolute, |types, floats| types.as_floats(floats, f64::abs))
            }
            (Intrinsic::BitNot, &[number]) => {
                self.types.map_number(number, |set| IntOp::Subtract.range(&IntSet::only(-1), set), |_, other| other)
            }
            (Intrinsic::Attempt, &[action]) if let Type::Function(action) = self.types.get(action) => {
                self.attempted(action.result)
            }
            (Intrinsic::ListMap, &[change]) if self.types.get(change).parts().last() == Some(&TypeId::VOID) => {
                self.lint(self.span(arguments[0]), Lint::VoidUsed(VoidUse::MapCallback));
                signature.result
            }
            (Intrinsic::ParseJson, _) => self.decodable(signature.result, span),
            _ => signature.result,
        };
        let is_ranged = builtin.result == Form::Int && operands.contains(&TypeId::ERROR);
        let arguments = receiver.into_iter().chain(arguments).collect();
        self.emit(ExprKind::Intrinsic(builtin.intrinsic, arguments), if is_ranged { TypeId::ERROR } else { ty }, span)
    }

    /// What `parse_json` gives, with an error if JSON could never hold it.
    fn decodable(&mut self, ty: TypeId, span: Span) -> TypeId {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(part) = pending.pop() {
            if matches!(self.types.get(part), Type::Function(_)) {
                self.report(span, CallError::Undecodable(ty));
                break;
            }
            pending.extend(self.types.get(part).parts().into_iter().filter(|&inner| seen.insert(inner)));
        }
        ty
    }

    fn assertion(&mut self, condition: &ast::Expr, message: Option<&ast::Expr>, span: Span) -> ExprId {
        let (tested, outcomes) = self.test(condition, Expected::Any);
        let tested = self.coerce_for(tested, TypeId::BOOL, Destination::Condition);
        let (start, assignments) = (self.flow.checkpoint(), self.flow.assignments());
        self.join_outcomes(&outcomes);
        let message = message.map(|message| self.expression_as(message, TypeId::STR));
        if assignments == self.flow.assignments() {
            self.flow.undo(start);
            self.flow.follow(&outcomes.yes);
        }
        let (intrinsic, arguments) = match self.kind(tested) {
            ExprKind::Chain(left, links) if links.len() == 1 && links[0].op == BinaryOp::Equal => {
                (Intrinsic::AssertEqual, vec![*left, links[0].operand])
            }
            _ => (Intrinsic::Assert, vec![tested]),
        };
        let is_failure = matches!(self.kind(tested), ExprKind::Literal) && self.ty(tested) == TypeId::FALSE;
        let ty = if is_failure { TypeId::NEVER } else { TypeId::VOID };
        self.emit(ExprKind::Intrinsic(intrinsic, arguments.into_iter().chain(message).collect()), ty, span)
    }
}

fn int_op(intrinsic: Intrinsic) -> Option<IntOp> {
    Some(match intrinsic {
        Intrinsic::Mod => IntOp::Mod,
        Intrinsic::Rem => IntOp::Rem,
        Intrinsic::Min => IntOp::Min,
        Intrinsic::Max => IntOp::Max,
        Intrinsic::BitAnd => IntOp::And,
        Intrinsic::BitOr => IntOp::Or,
        Intrinsic::BitXor => IntOp::Xor,
        Intrinsic::Shl => IntOp::Shl,
        Intrinsic::Shr => IntOp::Shr,
        Intrinsic::Ushr => IntOp::Ushr,
        _ => return None,
    })
}
