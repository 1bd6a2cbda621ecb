//! The number functions that are instructions. Their results take the range that the checker worked out.

use counterpoint_frontend::hir::ExprId;
use counterpoint_frontend::types::{Type, TypeId};

use crate::builtin::Builtin;
use crate::lower::Body;
use crate::lower::expr::operator::Numbers;
use crate::lower::value::typed::Typed;
use crate::ssa::{FloatOp, FloatUnaryOp, IntOp, Op, Value};

impl Body<'_> {
    pub(super) fn remainder(&mut self, op: IntOp, for_floats: Builtin, arguments: &[ExprId], ty: TypeId) -> Typed {
        self.on_arguments(arguments, ty, |this, numbers| {
            this.guard_divisor(numbers);
            match numbers {
                Numbers::Ints(a, b) => Typed::int(this.b.int(op, a, b)),
                Numbers::Floats(a, b) => Typed::float(this.b.builtin(for_floats, &[a, b])),
            }
        })
    }

    pub(super) fn extreme(&mut self, for_ints: IntOp, for_floats: FloatOp, arguments: &[ExprId], ty: TypeId) -> Typed {
        self.on_arguments(arguments, ty, |this, numbers| this.apply(for_ints, for_floats, numbers))
    }

    pub(super) fn abs(&mut self, argument: ExprId, ty: TypeId) -> Typed {
        let number = self.operand(argument);
        self.dispatch(&number, ty, |this, member| {
            let register = this.register(&member);
            let magnitude = if matches!(this.kind(member.ty), Type::Float(_)) {
                Typed::float(this.b.float_op(Op::FloatUnary(FloatUnaryOp::Abs), &[register]))
            } else {
                let negated = this.negate(register);
                Typed::int(this.b.int(IntOp::Max, register, negated))
            };
            this.assume_number(magnitude, ty)
        })
    }

    pub(super) fn float_unary(&mut self, op: FloatUnaryOp, argument: ExprId) -> Value {
        let number = self.operand(argument);
        let float = self.dispatch(&number, TypeId::FLOAT, |this, member| Typed::float(this.float_of(&member)));
        self.b.float_op(Op::FloatUnary(op), &float.slots)
    }

    pub(super) fn bitwise(&mut self, op: IntOp, arguments: &[ExprId], ty: TypeId) -> Typed {
        let (a, b) = (self.scalar(arguments[0], TypeId::INT), self.scalar(arguments[1], TypeId::INT));
        let result = Typed::int(self.b.int(op, a, b));
        self.assume_result(result, ty)
    }

    pub(super) fn bit_not(&mut self, argument: ExprId, ty: TypeId) -> Typed {
        let word = self.scalar(argument, TypeId::INT);
        let result = Typed::int(self.b.int_by(IntOp::Xor, word, -1));
        self.assume_result(result, ty)
    }

    fn on_arguments(
        &mut self,
        arguments: &[ExprId],
        ty: TypeId,
        compute: impl FnMut(&mut Self, Numbers) -> Typed,
    ) -> Typed {
        let (a, b) = (self.operand(arguments[0]), self.operand(arguments[1]));
        let result = self.on_numbers(&a, &b, ty, compute);
        self.assume_result(result, ty)
    }
}
