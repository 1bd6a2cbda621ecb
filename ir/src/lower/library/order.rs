//! `compare`, in place for scalars and small tuples. The library deals with the rest.
//!
//! ```text
//! compare(m, n)              (m > n) - (m < n)
//! compare([a, b], [c, d])    o = compare(a, c); if o != 0 then o else compare(b, d)
//! ```

use counterpoint_frontend::hir::ExprId;
use counterpoint_frontend::types::{Type, TypeId};

use crate::builtin::Builtin;
use crate::lower::Body;
use crate::lower::value::typed::{Subject, Typed};
use crate::ssa::{Condition, IntOp, Op, Value};

impl Body<'_> {
    /// Compares the first two arguments in place if their types allow that, and else gives the third.
    pub(super) fn unless_large(
        &mut self,
        arguments: &[ExprId],
        ty: TypeId,
        compare: fn(&mut Self, &Subject, &Subject) -> Typed,
    ) -> Typed {
        let (a, b) = (self.operand(arguments[0]), self.operand(arguments[1]));
        if a.value.ty != b.value.ty || !self.has_simple_order(a.value.ty) {
            return self.expr_as(arguments[2], ty);
        }
        let result = compare(self, &a, &b);
        self.assume_result(result, ty)
    }

    fn has_simple_order(&mut self, ty: TypeId) -> bool {
        match self.kind(ty).clone() {
            Type::Bool(_) | Type::Str(_) => true,
            Type::Tuple(items) => {
                !self.is_heavy(ty) && items.iter().all(|item| !item.optional && self.has_simple_order(item.ty))
            }
            _ => self.schema.types.is_number(ty),
        }
    }

    pub(super) fn order_of(&mut self, a: &Subject, b: &Subject) -> Typed {
        self.dispatch(a, TypeId::INT, |this, a| {
            this.dispatch(b, TypeId::INT, |this, b| Typed::int(this.order_of_members(&a, &b)))
        })
    }

    /// Whether the order is negative, which for two scalars of a kind takes fewer instructions.
    pub(super) fn precedes(&mut self, a: &Subject, b: &Subject) -> Typed {
        Typed::bool(match self.kind(a.value.ty) {
            Type::Int(_) => {
                let (a, b) = (self.register(&a.value), self.register(&b.value));
                self.b.compare(Condition::Lt, a, b)
            }
            Type::Float(_) => {
                let (a, b) = (self.register(&a.value), self.register(&b.value));
                self.float_precedes(a, b)
            }
            Type::Str(_) => {
                let texts = [self.register(&a.value), self.register(&b.value)];
                let difference = self.b.builtin(Builtin::TextCompare, &texts);
                self.b.compare_with(Condition::Lt, difference, 0)
            }
            _ => {
                let order = self.order_of(a, b);
                self.b.compare_with(Condition::Lt, order.slots[0], 0)
            }
        })
    }

    fn order_of_members(&mut self, a: &Typed, b: &Typed) -> Value {
        let (first, second) = (self.register(a), self.register(b));
        match (self.kind(a.ty), self.kind(b.ty)) {
            (Type::Tuple(_), _) => self.order_of_items(a, b, 0),
            (Type::Str(_), _) => {
                let (difference, zero) = (self.b.builtin(Builtin::TextCompare, &[first, second]), self.b.word(0));
                self.order_of_words(difference, zero)
            }
            (Type::Float(_), Type::Float(_)) => self.order_of_floats(first, second),
            (Type::Int(_), Type::Float(_)) => self.order_of_int_and_float(first, second),
            (Type::Float(_), Type::Int(_)) => {
                let opposite = self.order_of_int_and_float(second, first);
                self.negate(opposite)
            }
            _ => self.order_of_words(first, second),
        }
    }

    /// For two tuples of one type, whose items before this position are equal.
    fn order_of_items(&mut self, a: &Typed, b: &Typed, position: usize) -> Value {
        let fields = &self.schema.aggregate(a.ty).fields;
        let Some(field) = fields.get(position) else { return self.b.word(0) };
        let (left, right) = (self.entry_of(a, field), self.entry_of(b, field));
        let order = self.order_of(&self.subject_of(left), &self.subject_of(right));
        if position + 1 == fields.len() {
            return order.slots[0];
        }
        let is_decided = self.b.compare_with(Condition::Ne, order.slots[0], 0);
        let rest = |this: &mut Self| Typed::int(this.order_of_items(a, b, position + 1));
        self.if_else(is_decided, TypeId::INT, |_| order, rest).slots[0]
    }

    fn order_of_words(&mut self, a: Value, b: Value) -> Value {
        let (above, below) = (self.b.compare(Condition::Gt, a, b), self.b.compare(Condition::Lt, a, b));
        self.b.int(IntOp::Sub, above, below)
    }

    fn order_of_floats(&mut self, a: Value, b: Value) -> Value {
        let (above, below) = (self.float_precedes(b, a), self.float_precedes(a, b));
        self.b.int(IntOp::Sub, above, below)
    }

    /// Every number comes before NaN.
    fn float_precedes(&mut self, a: Value, b: Value) -> Value {
        let (is_number, is_at_least) = (self.b.compare(Condition::Eq, a, a), self.b.compare(Condition::Ge, a, b));
        let is_not_at_least = self.b.not(is_at_least);
        self.b.all([is_number, is_not_at_least])
    }

    /// An integer may round to the float and yet differ from it. The float is then whole, and fits a word unless it is 2^63.
    fn order_of_int_and_float(&mut self, int: Value, float: Value) -> Value {
        let rounded = self.b.float_op(Op::IntToFloat, &[int]);
        let order = self.order_of_floats(rounded, float);
        let is_decided = self.b.compare_with(Condition::Ne, order, 0);
        let exactly = |this: &mut Self| {
            let (whole, limit) = (this.b.word_op(Op::FloatToInt, &[float]), Op::Float((i64::MAX as f64).to_bits()));
            let (order, limit, below) = (this.order_of_words(int, whole), this.b.constant(limit), this.b.word(-1));
            let fits = this.b.compare(Condition::Lt, float, limit);
            Typed::int(this.b.select(fits, order, below))
        };
        self.if_else(is_decided, TypeId::INT, |_| Typed::int(order), exactly).slots[0]
    }
}
