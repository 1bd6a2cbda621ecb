//! Calls of built-in functions and methods.

use smallvec::SmallVec;

use crate::check::coerce::Widening;
use crate::check::context::Context;
use crate::check::expr::call::{Applied, Call};
use crate::check::expr::infer::Generic;
use crate::check::messages::{CallError, EntryError};
use crate::check::symbols::BuiltinSignature;
use crate::hir::{Argument, BuiltinBody, Callee, ExprId, ExprKind, Primitive};
use crate::library::{BuiltinId, Owner, collection_named};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::{self, Accessor, Ident};
use crate::types::{CollectionKind, Type, TypeId};

/// Programs rely on these coming before an entry whose type is a union of functions, or a type parameter. They equally rely
/// on such an entry coming before any later method.
const FIRST_DICT_METHODS: [&str; 4] = ["has", "keys", "values", "clear"];

impl Context<'_> {
    /// `None` if the name is not that of a built-in function or constructor.
    pub(in crate::check) fn library_call(&mut self, name: Ident, call: Call) -> Option<ExprId> {
        let found = self.declarations.builtins.find(None, self.text(name.name));
        let Some(id) = found.filter(|&id| !self.declaration_of(id).is_constant()) else {
            return collection_named(self.text(name.name)).map(|kind| self.construct(kind, name, call));
        };
        Some(match call.arguments {
            [condition, rest @ ..]
                if self.declaration_of(id).primitive() == Some(Primitive::Assert)
                    && rest.len() <= 1
                    && call.type_arguments.is_none()
                    && call.arguments.iter().all(|argument| argument.label.is_none()) =>
            {
                self.index_builtin(name.span, id, TypeId::NEVER);
                self.assertion(&condition.value, rest.first().map(|message| &message.value), call.span)
            }
            _ => self.builtin_call(id, None, call),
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
        Some(match self.static_function(kind, key.name) {
            Some(id) => self.builtin_call(id, None, call),
            None => {
                self.report(key.span, CallError::NoStaticFunction { ty: name, key: key.name });
                self.abandon(call)
            }
        })
    }

    pub(super) fn static_function(&self, kind: CollectionKind, name: Name) -> Option<BuiltinId> {
        let found = self.declarations.builtins.find(Some(Owner::Collection(kind)), self.text(name));
        found.filter(|&id| !self.declaration_of(id).is_method())
    }

    /// The method that an accessor names, if every member of the base has it.
    pub(in crate::check) fn method(&mut self, base: TypeId, accessor: &Accessor, is_called: bool) -> Option<BuiltinId> {
        let Accessor::Key(key) = accessor else { return None };
        let receiver = self.types.erase_parameters(base);
        let mut found = self.types.members(receiver).into_iter().map(|member| match self.types.get(member) {
            // The keys of a dict come first, unless what they hold could not be called.
            Type::Collection(dict)
                if dict.kind == CollectionKind::Dict && (!is_called || self.calls_entry(dict.value, key.name)) =>
            {
                None
            }
            member => {
                let id = self.declarations.builtins.find(Some(Owner::of(member)?), self.text(key.name))?;
                self.declaration_of(id).is_method().then_some(id)
            }
        });
        let method = found.next()??;
        // For different kinds of collection, `receiver` has a better error than that the method is missing.
        let is_of_text = |id| self.declaration_of(id).owner == Some(Owner::Str);
        let is_shared = found.all(|other| other.is_some_and(|other| is_of_text(other) == is_of_text(method)));
        if is_shared {
            self.index_entries(accessor, receiver);
        }
        is_shared.then_some(method)
    }

    /// Whether `dict.name.(…)` calls the entry of a dict that holds these values, and not a method.
    fn calls_entry(&self, values: TypeId, name: Name) -> bool {
        match self.types.get(values) {
            Type::Function(_) => true,
            _ if FIRST_DICT_METHODS.contains(&self.text(name)) => false,
            Type::Union(members) => members.iter().all(|&member| self.calls_entry(member, name)),
            Type::Parameter(parameter) => self.calls_entry(parameter.bound, name),
            _ => false,
        }
    }

    pub(in crate::check) fn method_call(&mut self, base: ExprId, method: BuiltinId, call: Call) -> ExprId {
        let base = self.erase_parameters(base);
        if matches!(self.types.get(self.ty(base)), Type::Tuple(_)) && self.declaration_of(method).needs_mut() {
            return self.abandon_tuple_change(base, method, call);
        }
        match self.receiver(base, method, call.span) {
            Some(receiver) => self.builtin_call(method, Some(receiver), call),
            None => self.abandon(call),
        }
    }

    /// The base of a method as one string or collection; `None` after an error.
    pub(super) fn receiver(&mut self, base: ExprId, method: BuiltinId, span: Span) -> Option<ExprId> {
        let needs_mut = self.declaration_of(method).needs_mut();
        let receiver = if needs_mut { base } else { self.as_collection(base, true) };
        match *self.types.get(self.ty(receiver)) {
            Type::Collection(collection) if collection.mutable || !needs_mut => {
                let builtin = self.builtin_signature(method);
                let mut arguments = self.receiver_arguments(&builtin, self.ty(receiver)).into_iter();
                let holds = arguments.all(|(parameter, argument)| {
                    let bound = self.types.erase_once(parameter);
                    self.check_bound(argument, bound, span) && self.check_constraint(parameter, argument, span)
                });
                return holds.then_some(receiver);
            }
            Type::Str(_) => return Some(receiver),
            _ if needs_mut => self.report(span, EntryError::Immutable { value: receiver, list: None }),
            _ => self.report(span, CallError::MixedReceiver(self.ty(receiver))),
        }
        None
    }

    fn builtin_call(&mut self, id: BuiltinId, receiver: Option<ExprId>, call: Call) -> ExprId {
        let receiver_type = receiver.map_or(TypeId::NEVER, |receiver| self.ty(receiver));
        self.index_builtin(call.name, id, receiver_type);
        let builtin = self.builtin_signature(id);
        let generic = self.builtin_generic(&builtin, receiver_type);
        let applied = match self.advice_for(&builtin, receiver_type, call).zip(call.arguments.last()) {
            Some((advice, last)) => self.with_advice(advice, &last.value, |this| this.apply(&generic, call)),
            None => self.apply(&generic, call),
        };
        let Some(applied) = applied else { return self.invalid(call.span) };
        self.warn_if_void_callback(&builtin, &applied);
        self.emit_builtin(&builtin, receiver, applied, call.span)
    }

    /// The type parameters that a receiver gives arguments for, each with its argument.
    fn receiver_arguments(&self, builtin: &BuiltinSignature, receiver: TypeId) -> SmallVec<[(TypeId, TypeId); 2]> {
        let Type::Collection(of) = self.types.get(receiver) else { return SmallVec::new() };
        let pairs = builtin.from_receiver.into_iter().zip([of.key, of.value]);
        pairs.filter_map(|(parameter, argument)| Some((parameter?, argument))).collect()
    }

    /// What is left to call once the receiver, if there is one, is known.
    pub(super) fn builtin_generic(&mut self, builtin: &BuiltinSignature, receiver: TypeId) -> Generic {
        let (mut signature, arguments) = (builtin.call.clone(), self.receiver_arguments(builtin, receiver));
        for ty in signature.parameters.iter_mut().map(|parameter| &mut parameter.ty).chain([&mut signature.result]) {
            *ty = self.types.substitute(*ty, &arguments);
        }
        let widening = if self.has_accumulator(builtin) { Widening::Everything } else { Widening::Undeclared };
        Generic { parameters: builtin.own.clone(), signature, widening }
    }

    /// Whether it hands a value of its own type parameter back to a callback, as `fold` does. The first value is then only
    /// where that starts, so its type is widened as that of a `var` is.
    pub(super) fn has_accumulator(&self, builtin: &BuiltinSignature) -> bool {
        builtin.call.parameters.iter().any(|parameter| match self.types.get(parameter.ty) {
            Type::Function(callback) => callback.parameters.iter().any(|given| builtin.own.contains(&given.ty)),
            _ => false,
        })
    }

    /// The call itself, on arguments that have been coerced.
    pub(super) fn emit_builtin(
        &mut self,
        builtin: &BuiltinSignature,
        receiver: Option<ExprId>,
        applied: Applied,
        span: Span,
    ) -> ExprId {
        let mut known = self.receiver_arguments(builtin, receiver.map_or(TypeId::NEVER, |receiver| self.ty(receiver)));
        for (&parameter, &argument) in builtin.own.iter().zip(&applied.type_arguments) {
            self.check_constraint(parameter, argument, span);
            known.push((parameter, argument));
        }
        if let Some(primitive) = self.declaration_of(builtin.id).primitive() {
            return self.primitive(primitive, receiver, applied, span);
        }
        if let Some(correction) = &mut self.declarations.builtins.size_correction
            && let Some(&BuiltinBody::Source { size }) = self.program.builtins.get(&builtin.function)
        {
            *correction += size.cast_signed();
        }
        let parameters = self.program.functions[builtin.function].type_parameters.iter();
        let type_arguments = parameters.map(|&parameter| self.types.substitute(parameter, &known)).collect();
        let shift = u32::from(receiver.is_some());
        let others =
            applied.arguments.iter().map(|&argument| Argument { position: argument.position + shift, ..argument });
        let arguments = receiver.map(|value| Argument { position: 0, value }).into_iter().chain(others).collect();
        let callee = Callee::Builtin(builtin.function, type_arguments);
        let call = self.emit(ExprKind::Call(callee, arguments), applied.signature.result, span);
        self.with_kind_of_number(call, &known)
    }
}
