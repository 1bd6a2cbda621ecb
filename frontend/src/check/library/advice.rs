//! Better hints for the mistakes that are usual with particular built-ins.

use super::Builtin;
use crate::check::context::{Context, Want};
use crate::check::expr::call::Call;
use crate::check::messages::suggest::EMPTY_HINT;
use crate::diagnostic::Code;
use crate::hir::{ExprId, Intrinsic};
use crate::source::Span;
use crate::syntax::ast::{self, Body, Literal};
use crate::types::{Type, TypeId};

const ORDER_HINT: &str = "it takes two items and gives a negative, zero or positive `int`: \
                          `\\(a, b) => if a < b then -1 else if a > b then 1 else 0`";

impl Context<'_> {
    /// Amends the errors, from `first` on, that the arguments of a call have had.
    pub(super) fn advise(&mut self, builtin: &Builtin, receiver: TypeId, call: Call, first: usize) {
        let Some(last) = call.arguments.last().map(|argument| &argument.value) else { return };
        let holds_nothing = self.types.get(receiver).parts().contains(&TypeId::NEVER);
        for position in first..self.diagnostics.len() {
            let error = &self.diagnostics[position];
            if error.code != Code::NotAssignable || !self.is_argument_or_result(last, error.span) {
                continue;
            }
            let hint = match (builtin.intrinsic, call.arguments[0].value.kind) {
                (Intrinsic::ListSortBy, _) => ORDER_HINT.to_owned(),
                (Intrinsic::ListFold, ast::ExprKind::Literal(Literal::Int(start)))
                    if error.message.ends_with("`float`") =>
                {
                    format!("the first argument sets the type of the result: start from `{start}.0`")
                }
                _ if holds_nothing => EMPTY_HINT.to_owned(),
                _ => continue,
            };
            self.diagnostics[position].hint = Some(hint.into());
        }
    }

    /// Whether the code at `span` is the argument itself, or what it gives if it is a lambda.
    fn is_argument_or_result(&self, argument: &ast::Expr, span: Span) -> bool {
        let ast::ExprKind::Lambda(lambda) = argument.kind else { return span == argument.span };
        span == argument.span
            || match lambda.body {
                Body::Expr(body) => span.end == body.span.end,
                Body::Block(block) => block.statements.last().is_some_and(|last| span.end == last.span.end),
            }
    }

    /// Gives up a call whose receiver has just been reported. For a tuple, the hint names the list that would do.
    pub(super) fn abandon_method(&mut self, base: ExprId, method: &Builtin, call: Call) -> ExprId {
        let (tuple @ Type::Tuple(_), true) = (self.types.get(self.ty(base)), method.needs_mut()) else {
            return self.abandon(call);
        };
        let (mut items, error) = (tuple.parts(), self.diagnostics.len() - 1);
        let added = call.arguments.split_last();
        let added = added.filter(|_| matches!(method.intrinsic, Intrinsic::ListAppend | Intrinsic::ListInsert));
        let abandoned = self.abandon(Call { arguments: added.map_or(call.arguments, |(_, rest)| rest), ..call });
        if let Some((item, _)) = added {
            let item = self.expression(&item.value, Want::Type(TypeId::ERROR));
            items.push(self.widen(item, crate::check::coerce::widen::Widening::Everything));
        }
        let list = self.list_of_kinds(items, true);
        if !self.types.is_erroneous(list) {
            let hint =
                format!("for a list, give the variable the type `{}`, or copy with `List.(tuple)`", self.show(list));
            self.diagnostics[error].hint = Some(hint.into());
        }
        abandoned
    }
}
