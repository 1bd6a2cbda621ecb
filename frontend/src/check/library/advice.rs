//! Better hints for the mistakes that are usual with particular built-ins.

use super::Builtin;
use crate::check::coerce::Widening;
use crate::check::context::{Context, Expected};
use crate::check::expr::call::Call;
use crate::check::messages::{Advice, EntryError};
use crate::hir::{ExprId, Intrinsic};
use crate::syntax::ast::{self, Literal};
use crate::types::TypeId;

impl Context<'_> {
    /// What to say if the last argument of a call does not suit the built-in.
    pub(super) fn advice_for(&self, builtin: &Builtin, receiver: TypeId, call: Call) -> Option<Advice> {
        match (builtin.intrinsic, call.arguments.first()?.value.kind) {
            (Intrinsic::ListSortBy, _) => Some(Advice::Comparator),
            _ if self.types.get(receiver).parts().contains(&TypeId::NEVER) => Some(Advice::EmptyReceiver),
            (Intrinsic::ListFold, ast::ExprKind::Literal(Literal::Int(start))) => {
                Some(Advice::IntegerAccumulator(start))
            }
            _ => None,
        }
    }

    /// Gives up a call that would change a tuple. The error names the list that would do.
    pub(super) fn abandon_tuple_change(&mut self, tuple: ExprId, method: &Builtin, call: Call) -> ExprId {
        let mut items = self.types.get(self.ty(tuple)).parts();
        let added = call.arguments.split_last();
        let added = added.filter(|_| matches!(method.intrinsic, Intrinsic::ListAppend | Intrinsic::ListInsert));
        self.abandon(Call { arguments: added.map_or(call.arguments, |(_, rest)| rest), ..call });
        if let Some((item, _)) = added {
            let item = self.expression(&item.value, Expected::Type(TypeId::ERROR));
            items.push(self.coercer().widen(item, Widening::Everything));
        }
        let list = Some(self.coercer().list_of_kinds(items, true)).filter(|&list| !self.types.is_erroneous(list));
        self.fail(call.span, EntryError::Immutable { value: tuple, list })
    }
}
