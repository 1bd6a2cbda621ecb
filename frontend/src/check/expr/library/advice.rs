//! Better hints for the mistakes that are usual with some kinds of built-in. Each kind is told by its signature.

use crate::check::coerce::Widening;
use crate::check::context::{Context, Expected};
use crate::check::expr::call::{Applied, Call};
use crate::check::messages::{Advice, EntryError, VoidUse, Warning};
use crate::check::symbols::BuiltinSignature;
use crate::hir::ExprId;
use crate::library::BuiltinId;
use crate::syntax::ast::{self, Literal};
use crate::types::{CollectionKind, Type, TypeId};

impl Context<'_> {
    /// What to say if the last argument of a call does not suit the built-in.
    pub(super) fn advice_for(&self, builtin: &BuiltinSignature, receiver: TypeId, call: Call) -> Option<Advice> {
        let is_comparator = |ty| match self.types.get(ty) {
            Type::Function(order) => order.result == TypeId::INT && matches!(*order.parameters, [a, b] if a == b),
            _ => false,
        };
        match call.arguments.first()?.value.kind {
            _ if is_comparator(builtin.call.parameters.last()?.ty) => Some(Advice::Comparator),
            _ if self.types.get(receiver).parts().contains(&TypeId::NEVER) => Some(Advice::EmptyReceiver),
            ast::ExprKind::Literal(Literal::Int(start)) if self.has_accumulator(builtin) => {
                Some(Advice::IntegerAccumulator(start))
            }
            _ => self.writable_items(receiver).map(Advice::WritableItems),
        }
    }

    /// The type of the items of a `mut` list, if they are `mut` too.
    fn writable_items(&self, list: TypeId) -> Option<TypeId> {
        let Type::Collection(list) = self.types.get(list) else { return None };
        let is_writable = match self.types.get(list.value) {
            Type::Collection(item) => item.mutable,
            _ => self.types.as_class(list.value).is_some_and(|class| class.mutable),
        };
        (is_writable && list.mutable && list.kind == CollectionKind::List).then_some(list.value)
    }

    /// Warns of a callback that gives nothing, where the built-in makes a list of what it gives, as `map` does.
    pub(super) fn warn_if_void_callback(&mut self, builtin: &BuiltinSignature, applied: &Applied) {
        let Type::Collection(made) = *self.types.get(builtin.call.result) else { return };
        let result_of =
            |ty| if let Type::Function(callback) = self.types.get(ty) { Some(callback.result) } else { None };
        let gives_nothing = applied.arguments.iter().find(|argument| {
            let position = argument.position as usize;
            result_of(builtin.call.parameters[position].ty) == Some(made.value)
                && result_of(applied.signature.parameters[position].ty) == Some(TypeId::VOID)
        });
        if let Some(callback) = gives_nothing {
            self.warn(self.span(callback.value), Warning::VoidUsed(VoidUse::MapCallback));
        }
    }

    /// Gives up a call that would change a tuple. The error names the list that would do.
    pub(super) fn abandon_tuple_change(&mut self, tuple: ExprId, method: BuiltinId, call: Call) -> ExprId {
        let mut items = self.types.get(self.ty(tuple)).parts();
        let method = self.builtin_signature(method);
        let adds_item = method.call.parameters.last().is_some_and(|last| method.from_receiver.contains(&Some(last.ty)));
        let added = call.arguments.split_last().filter(|_| adds_item);
        self.abandon(Call { arguments: added.map_or(call.arguments, |(_, rest)| rest), ..call });
        if let Some((item, _)) = added {
            let item = self.expression(&item.value, Expected::Type(TypeId::ERROR));
            items.push(self.coercer().widen(item, Widening::Everything));
        }
        let list = Some(self.coercer().list_of_kinds(items, true)).filter(|&list| !self.types.is_erroneous(list));
        self.fail(call.span, EntryError::Immutable { value: tuple, list })
    }
}
