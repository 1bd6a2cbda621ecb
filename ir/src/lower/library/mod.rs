//! Gives each primitive its meaning, and calls natives.

mod failure;
mod list;
mod native;
mod number;
mod order;
mod search;
mod text;

use counterpoint_frontend::hir::{ExprId, Primitive};
use counterpoint_frontend::types::{Type, TypeId};

use crate::builtin::Builtin;
use crate::lower::Body;
use crate::lower::value::typed::Typed;
use crate::ssa::{FloatOp, FloatUnaryOp, IntOp, Op, Value, Values};

impl Body<'_> {
    pub(super) fn primitive(&mut self, primitive: Primitive, arguments: &[ExprId], ty: TypeId) -> Typed {
        match primitive {
            Primitive::Print => self.output(Builtin::Print, arguments),
            Primitive::Eprint => self.output(Builtin::Eprint, arguments),
            Primitive::Write => self.output(Builtin::Write, arguments),
            Primitive::Show => self.show(arguments[0], arguments[1]),
            Primitive::Assert => self.assert(arguments[0], arguments.get(1).copied()),
            Primitive::Attempt => self.attempt(arguments[0], ty),
            Primitive::Constant => Typed::unit(ty),
            Primitive::Select => self.select(arguments[0], [arguments[1], arguments[2]], ty),
            Primitive::ToStr => self.template(arguments),
            Primitive::Order => self.unless_large(arguments, ty, Self::order_of),
            Primitive::Precedes => self.unless_large(arguments, ty, Self::precedes),

            Primitive::Infinity => Typed::float(self.b.constant(Op::Float(f64::INFINITY.to_bits()))),
            Primitive::Mod => self.remainder(IntOp::Mod, Builtin::FloatMod, arguments, ty),
            Primitive::Rem => self.remainder(IntOp::Rem, Builtin::FloatRem, arguments, ty),
            Primitive::Min => self.extreme(IntOp::Min, FloatOp::Min, arguments, ty),
            Primitive::Max => self.extreme(IntOp::Max, FloatOp::Max, arguments, ty),
            Primitive::Clamp => self.clamp([arguments[0], arguments[1], arguments[2]], ty),
            Primitive::Abs => self.abs(arguments[0], ty),
            Primitive::Sqrt => {
                let root = self.float_unary(FloatUnaryOp::Sqrt, arguments[0]);
                Typed::float(self.not_nan(root))
            }
            Primitive::Floor => Typed::float(self.float_unary(FloatUnaryOp::Floor, arguments[0])),
            Primitive::Ceil => Typed::float(self.float_unary(FloatUnaryOp::Ceil, arguments[0])),
            Primitive::BitAnd => self.bitwise(IntOp::And, arguments, ty),
            Primitive::BitOr => self.bitwise(IntOp::Or, arguments, ty),
            Primitive::BitXor => self.bitwise(IntOp::Xor, arguments, ty),
            Primitive::BitNot => self.bit_not(arguments[0], ty),
            Primitive::Shl => self.bitwise(IntOp::Shl, arguments, ty),
            Primitive::Shr => self.bitwise(IntOp::Shr, arguments, ty),
            Primitive::Ushr => self.bitwise(IntOp::UnsignedShr, arguments, ty),
            Primitive::BitCount => self.count_bits(IntOp::CountOnes, arguments[0], ty),
            Primitive::LeadingZeros => self.count_bits(IntOp::LeadingZeros, arguments[0], ty),
            Primitive::TrailingZeros => self.count_bits(IntOp::TrailingZeros, arguments[0], ty),
            Primitive::RotateLeft => self.rotate(arguments, ty, |_, count| count),
            Primitive::RotateRight => self.rotate(arguments, ty, Self::negate),

            Primitive::ListFilled => self.filled(arguments[0], arguments[1], ty),
            Primitive::ListWithRoom => {
                let capacity = self.scalar(arguments[0], TypeId::INT);
                self.list_with_room(ty, capacity)
            }
            Primitive::ListAppend => self.method(arguments, ty, Self::append),
            Primitive::ListPop => self.method(arguments, ty, |this, list, _| this.pop(list)),
            Primitive::ListInsert => self.method(arguments, ty, Self::insert),
            Primitive::ListRemoveAt => self.method(arguments, ty, |this, list, arguments| {
                let index = this.scalar(arguments[0], TypeId::INT);
                let removed = this.remove_at(list, index);
                this.convert_outcome(this.subject_of(removed), ty)
            }),
            Primitive::ListGetUnchecked => self.method(arguments, ty, Self::get_unchecked),
            Primitive::ListSetUnchecked => self.method(arguments, ty, Self::set_unchecked),
            Primitive::ListAdopt => self.method(arguments, ty, Self::adopt),
            Primitive::ListSortByKeys => self.method(arguments, ty, Self::sort_by_keys_of),
            Primitive::ListRelation => self.method(arguments, ty, Self::relation_tested),
            Primitive::ListComparand => self.method(arguments, ty, |this, list, rest| this.comparand(list, rest, ty)),
            Primitive::ListHoldsInts => self.holds(arguments, |kind| matches!(kind, Type::Int(_))),
            Primitive::ListHoldsFloats => self.holds(arguments, |kind| matches!(kind, Type::Float(_))),
            Primitive::TableHas => self.method(arguments, ty, Self::has_key),
            Primitive::TableClear => self.method(arguments, ty, Self::clear_table),
        }
    }

    /// Lowers a method of a collection, which is given the receiver and the other arguments.
    fn method(
        &mut self,
        arguments: &[ExprId],
        ty: TypeId,
        lower: impl FnOnce(&mut Self, &Typed, &[ExprId]) -> Typed,
    ) -> Typed {
        let receiver = self.value(arguments[0]);
        if self.collection(receiver.ty).is_some() {
            lower(self, &receiver, &arguments[1..])
        } else {
            self.unreachable(ty)
        }
    }

    /// Whether a list stores items of this kind. It is a constant, so the code for other lists is left out.
    fn holds(&mut self, arguments: &[ExprId], is_wanted: fn(&Type) -> bool) -> Typed {
        self.method(arguments, TypeId::BOOL, |this, list, _| {
            let (item, shape) = this.item_type(list.ty);
            let holds = shape.stride > 0 && is_wanted(this.kind(item));
            Typed::bool(this.b.truth(holds))
        })
    }

    fn select(&mut self, condition: ExprId, choices: [ExprId; 2], ty: TypeId) -> Typed {
        let (truth, ty) = (self.scalar(condition, TypeId::BOOL), self.without_void(ty));
        let [a, b] = choices.map(|choice| self.expr_as(choice, ty));
        Typed { ty, slots: a.slots.iter().zip(&b.slots).map(|(&a, &b)| self.b.select(truth, a, b)).collect() }
    }

    /// Calls the runtime, and takes the one slot that it gives as a value of this type.
    pub(super) fn builtin_as(&mut self, ty: TypeId, builtin: Builtin, arguments: &[Value]) -> Typed {
        let slot = self.b.builtin(builtin, arguments);
        self.returned(slot, ty)
    }

    fn returned(&mut self, slot: Value, ty: TypeId) -> Typed {
        if self.classes(ty).is_empty() {
            Typed::unit(ty)
        } else {
            self.with_type_ranges(ty, Values::from_slice(&[slot]))
        }
    }
}
