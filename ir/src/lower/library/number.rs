//! The number functions that are instructions. Their results take the range that the checker worked out.
//!
//! ```text
//! bit_and.(n, 255)      and n, 255, with the range 0 ... 255
//! ```

use counterpoint_frontend::arithmetic;
use counterpoint_frontend::hir::ExprId;
use counterpoint_frontend::types::{Type, TypeId};

use crate::builtin::Builtin;
use crate::lower::Body;
use crate::lower::expr::operator::Numbers;
use crate::lower::value::typed::Typed;
use crate::ssa::{Condition, FloatOp, FloatUnaryOp, IntOp, Op, Value};

const ROTATIONS: [(i64, IntOp); 4] =
    [(64, IntOp::RotateLeft), (32, IntOp::RotateLeft32), (16, IntOp::RotateLeft16), (8, IntOp::RotateLeft8)];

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

    /// `max(low, min(x, high))`.
    pub(super) fn clamp(&mut self, arguments: [ExprId; 3], ty: TypeId) -> Typed {
        let [x, low, high] = arguments.map(|argument| self.operand(argument));
        let types = &mut self.schema.types;
        let [left, right] = [&x, &high].map(|number| types.union(number.members.iter().copied()));
        let least = types.arithmetic_type(arithmetic::IntOp::Min, left, right);
        let capped = self.on_numbers(&x, &high, least, |this, numbers| this.apply(IntOp::Min, FloatOp::Min, numbers));
        let capped = self.subject_of(capped);
        self.on_numbers(&low, &capped, ty, |this, numbers| this.apply(IntOp::Max, FloatOp::Max, numbers))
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

    pub(super) fn count_bits(&mut self, op: IntOp, argument: ExprId, ty: TypeId) -> Typed {
        let word = self.scalar(argument, TypeId::INT);
        let count = Typed::int(self.b.int_by(op, word, 0));
        self.assume_result(count, ty)
    }

    /// `leftwards` turns the count into one to the left. If the width is not a constant, it selects among all rotations.
    pub(super) fn rotate(
        &mut self,
        arguments: &[ExprId],
        ty: TypeId,
        leftwards: fn(&mut Self, Value) -> Value,
    ) -> Typed {
        let (word, count) = (self.scalar(arguments[0], TypeId::INT), self.scalar(arguments[1], TypeId::INT));
        let bits = match arguments.get(2) {
            Some(&bits) => self.scalar(bits, TypeId::INT),
            None => self.b.word(64),
        };
        let (count, known) = (leftwards(self, count), self.b.known(bits));
        let possible = ROTATIONS.into_iter().filter(|&(width, _)| known.is_none_or(|known| known == width));
        let rotated = possible.fold(word, |otherwise, (width, op)| {
            let (is_chosen, rotated) = (self.b.compare_with(Condition::Eq, bits, width), self.b.int(op, word, count));
            self.b.select(is_chosen, rotated, otherwise)
        });
        self.assume_result(Typed::int(rotated), ty)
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
