//! The number functions that are instructions, or that need a check.

use counterpoint_frontend::hir::{ExprId, Intrinsic};
use counterpoint_frontend::types::{Type, TypeId};

use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::lower::Body;
use crate::lower::operator::Numbers;
use crate::lower::value::Typed;
use crate::ssa::{Access, FloatOp, FloatUnaryOp, IntOp, Op, Region, Value};

impl Body<'_> {
    /// `None` if it is not a number function.
    pub(super) fn number_function(&mut self, intrinsic: Intrinsic, arguments: &[ExprId], ty: TypeId) -> Option<Typed> {
        use Intrinsic as I;
        let result = match intrinsic {
            I::Mod => self.remainder(IntOp::Mod, Builtin::FloatMod, arguments, ty),
            I::Rem => self.remainder(IntOp::Rem, Builtin::FloatRem, arguments, ty),
            I::Min => self.on_arguments(arguments, ty, |this, numbers| this.apply(IntOp::Min, FloatOp::Min, numbers)),
            I::Max => self.on_arguments(arguments, ty, |this, numbers| this.apply(IntOp::Max, FloatOp::Max, numbers)),
            I::Abs => self.abs(arguments[0], ty),
            I::Floor => Typed::float(self.float_unary(FloatUnaryOp::Floor, arguments[0])),
            I::Ceil => Typed::float(self.float_unary(FloatUnaryOp::Ceil, arguments[0])),
            I::Sqrt => {
                let root = self.float_unary(FloatUnaryOp::Sqrt, arguments[0]);
                Typed::float(self.not_nan(root))
            }
            I::Log => {
                let logarithm = self.call_builtin(Builtin::Log, arguments, &[TypeId::FLOAT]);
                Typed::float(self.not_nan(logarithm))
            }
            I::BitNot => {
                let word = self.scalar(arguments[0], TypeId::INT);
                Typed::int(self.b.int_by(IntOp::Xor, word, -1))
            }
            I::BitAnd => self.bitwise(IntOp::And, arguments),
            I::BitOr => self.bitwise(IntOp::Or, arguments),
            I::BitXor => self.bitwise(IntOp::Xor, arguments),
            I::Shl => self.bitwise(IntOp::Shl, arguments),
            I::Shr => self.bitwise(IntOp::Shr, arguments),
            I::Ushr => self.bitwise(IntOp::UnsignedShr, arguments),
            _ => return None,
        };
        Some(self.proved(result, ty))
    }

    pub(super) fn float_argument(&mut self, argument: ExprId) -> Value {
        let number = self.operand(argument);
        self.dispatch(&number, TypeId::FLOAT, |this, member| Typed::float(this.float_of(&member))).slots[0]
    }

    pub(super) fn parse_number(&mut self, builtin: Builtin, arguments: &[ExprId], kind: TypeId, ty: TypeId) -> Typed {
        let address = self.call_builtin(builtin, arguments, &[TypeId::STR]);
        // The library reuses this word, so it is read as something that a later call may change.
        self.unless_zero(address, ty, |this| {
            let image = &this.schema.layout(kind).image;
            let access = Access { region: Region::Cell(image.shape), offset: 0, storage: image.slots[0].storage };
            Typed::scalar(kind, this.b.load(access, address, Interval::FULL))
        })
    }

    fn on_arguments(
        &mut self,
        arguments: &[ExprId],
        ty: TypeId,
        compute: impl FnMut(&mut Self, Numbers) -> Typed,
    ) -> Typed {
        let (a, b) = (self.operand(arguments[0]), self.operand(arguments[1]));
        self.on_numbers(&a, &b, ty, compute)
    }

    fn remainder(&mut self, op: IntOp, for_floats: Builtin, arguments: &[ExprId], ty: TypeId) -> Typed {
        self.on_arguments(arguments, ty, |this, numbers| {
            this.guard_divisor(numbers);
            match numbers {
                Numbers::Ints(a, b) => Typed::int(this.b.int(op, a, b)),
                Numbers::Floats(a, b) => Typed::float(this.b.builtin(for_floats, &[a, b])),
            }
        })
    }

    fn abs(&mut self, argument: ExprId, ty: TypeId) -> Typed {
        let number = self.operand(argument);
        self.dispatch(&number, ty, |this, member| {
            let register = this.register(&member);
            let magnitude = if matches!(this.kind(member.ty), Type::Float(_)) {
                Typed::float(this.b.float_op(Op::FloatUnary(FloatUnaryOp::Abs), &[register]))
            } else {
                let negated = this.negate(register);
                Typed::int(this.b.int(IntOp::Max, register, negated))
            };
            this.proved_number(magnitude, ty)
        })
    }

    fn float_unary(&mut self, op: FloatUnaryOp, argument: ExprId) -> Value {
        let float = self.float_argument(argument);
        self.b.float_op(Op::FloatUnary(op), &[float])
    }

    fn bitwise(&mut self, op: IntOp, arguments: &[ExprId]) -> Typed {
        let (a, b) = (self.scalar(arguments[0], TypeId::INT), self.scalar(arguments[1], TypeId::INT));
        Typed::int(self.b.int(op, a, b))
    }
}
