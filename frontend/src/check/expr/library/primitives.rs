//! What the checker knows of primitives beyond their signatures: the ranges of results, and the flow of `assert`.

use crate::arithmetic::IntOp;
use crate::check::context::{Context, Expected};
use crate::check::expr::call::Applied;
use crate::check::messages::Destination;
use crate::hir::{ExprId, ExprKind, Primitive};
use crate::source::Span;
use crate::syntax::ast;
use crate::types::arithmetic::absolute;
use crate::types::{Entry, IntSet, Type, TypeId};

impl Context<'_> {
    /// The operation itself. Only the last parameter of a primitive may have a label, so its arguments are in order.
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        receiver: Option<ExprId>,
        applied: Applied,
        span: Span,
    ) -> ExprId {
        let mut arguments: Vec<_> =
            receiver.into_iter().chain(applied.arguments.iter().map(|given| given.value)).collect();
        let ty = match primitive {
            Primitive::Attempt
                if let Type::Function(action) = self.types.get(applied.signature.parameters[0].ty)
                    && self.ty(arguments[0]) != TypeId::ERROR =>
            {
                let result = action.result;
                arguments[0] = self.wrap(ExprKind::Convert, arguments[0], applied.signature.parameters[0].ty);
                self.attempted(result)
            }
            Primitive::RotateLeft | Primitive::RotateRight => self.rotated(arguments.get(2).copied()),
            _ if matches!(primitive, Primitive::Abs | Primitive::BitNot | Primitive::Clamp)
                || int_op(primitive).is_some() =>
            {
                arguments.iter_mut().for_each(|argument| *argument = self.erase_parameters(*argument));
                self.number_result(primitive, &arguments)
            }
            _ => applied.signature.result,
        };
        self.emit(ExprKind::Primitive(primitive, arguments.into()), ty, span)
    }

    /// As for an operator, the type covers just what these operands can give.
    fn number_result(&mut self, primitive: Primitive, arguments: &[ExprId]) -> TypeId {
        let (first, last) = (self.ty(arguments[0]), self.ty(arguments[arguments.len() - 1]));
        match int_op(primitive) {
            _ if arguments.iter().any(|&argument| self.ty(argument) == TypeId::ERROR) => TypeId::ERROR,
            None if primitive == Primitive::Clamp => {
                let (low, capped) = (self.ty(arguments[1]), self.types.arithmetic_type(IntOp::Min, first, last));
                self.types.arithmetic_type(IntOp::Max, low, capped)
            }
            Some(op) => self.types.arithmetic_type(op, first, last),
            None if primitive == Primitive::Abs => {
                self.types.map_number(first, absolute, |types, floats| types.as_floats(floats, f64::abs))
            }
            None => self.types.map_number(first, |set| IntOp::Subtract.range(&IntSet::only(-1), set), |_, other| other),
        }
    }

    /// What a rotation of this many bits gives.
    fn rotated(&mut self, bits: Option<ExprId>) -> TypeId {
        let bits = bits.map_or(TypeId::INT, |bits| self.ty(bits));
        let bits = self.types.erase_parameters(bits);
        match self.types.int_part(bits).map(IntSet::max) {
            Some(most @ 0..63) => self.types.ints(IntSet::range(0, (1 << most) - 1)),
            _ => TypeId::INT,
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

    /// `assert` narrows what follows it.
    pub(super) fn assertion(&mut self, condition: &ast::Expr, message: Option<&ast::Expr>, span: Span) -> ExprId {
        let (tested, outcomes) = self.test(condition, Expected::Any);
        let tested = self.coerce_for(tested, TypeId::BOOL, Destination::Condition);
        let (start, assignments) = (self.flow.checkpoint(), self.flow.assignments());
        self.join_outcomes(&outcomes);
        let earlier = self.flow.set_endings_aside();
        let message = message.map(|message| self.expression_as(message, TypeId::STR));
        let in_message = self.flow.resume_endings(earlier);
        self.flow.note_endings(&in_message);
        if assignments == self.flow.assignments() {
            self.flow.undo(start);
            self.flow.follow(&outcomes.yes);
            self.flow.apply_endings(&in_message, false);
        }
        let is_failure = matches!(self.kind(tested), ExprKind::Literal) && self.ty(tested) == TypeId::FALSE;
        let ty = if is_failure { TypeId::NEVER } else { TypeId::VOID };
        self.emit(ExprKind::Primitive(Primitive::Assert, [tested].into_iter().chain(message).collect()), ty, span)
    }
}

fn int_op(primitive: Primitive) -> Option<IntOp> {
    Some(match primitive {
        Primitive::Mod => IntOp::Mod,
        Primitive::Rem => IntOp::Rem,
        Primitive::Min => IntOp::Min,
        Primitive::Max => IntOp::Max,
        Primitive::BitAnd => IntOp::And,
        Primitive::BitOr => IntOp::Or,
        Primitive::BitXor => IntOp::Xor,
        Primitive::Shl => IntOp::Shl,
        Primitive::Shr => IntOp::Shr,
        Primitive::Ushr => IntOp::Ushr,
        _ => return None,
    })
}
