//! The types that operators give. Where the operands have few values, each pair is tried, by [`crate::arithmetic`].

use super::arithmetic::MAX_EXACT_PAIRS;
use super::{Comparison, IntSet, Members, Type, TypeId, Types, Units};
use crate::arithmetic::{FloatOp, IntOp, float_to_int, int_to_float};
use crate::name::Names;

/// The type of a test that may come out in these ways.
pub fn boolean(may_be_true: bool, may_be_false: bool) -> TypeId {
    match (may_be_true, may_be_false) {
        (true, false) => TypeId::TRUE,
        (false, true) => TypeId::FALSE,
        _ => TypeId::BOOL,
    }
}

impl Types {
    pub fn is_number(&self, ty: TypeId) -> bool {
        self.members(ty).iter().all(|&member| matches!(self.get(member), Type::Int(_) | Type::Float(_)))
    }

    /// Both operands are numbers, and an operation that is not on two ints gives a float.
    pub fn arithmetic_type(&mut self, op: IntOp, left: TypeId, right: TypeId) -> TypeId {
        if left == right && (left == TypeId::FLOAT || left == TypeId::INT && matches!(op, IntOp::Add | IntOp::Subtract))
        {
            return left;
        }
        let mut results = Members::new();
        for a in self.members(left) {
            for b in self.members(right) {
                results.push(match (self.get(a), self.get(b)) {
                    (Type::Int(a), Type::Int(b)) => self.ints(op.range(a, b)),
                    _ => self.float_type(op, a, b).unwrap_or(TypeId::FLOAT),
                });
            }
        }
        self.union(results)
    }

    /// The few floats that an operator gives on few numbers.
    fn float_type(&mut self, op: IntOp, left: TypeId, right: TypeId) -> Option<TypeId> {
        let op = match op {
            IntOp::Add => FloatOp::Add,
            IntOp::Subtract => FloatOp::Subtract,
            IntOp::Multiply => FloatOp::Multiply,
            IntOp::Divide => FloatOp::Divide,
            IntOp::Power => FloatOp::Power,
            IntOp::Mod | IntOp::Rem | IntOp::Min | IntOp::Max => return None,
            IntOp::And | IntOp::Or | IntOp::Xor | IntOp::Shl | IntOp::Shr | IntOp::Ushr => return None,
        };
        let (left, right) = (self.few_numbers(left)?, self.few_numbers(right)?);
        let results: Vec<f64> = left.iter().flat_map(|&a| right.iter().map(move |&b| op.apply(a, b))).collect();
        self.floats(&results)
    }

    /// The values of a number type as floats, if it has few. A range does not count: `float` describes its results better.
    fn few_numbers(&self, member: TypeId) -> Option<Vec<f64>> {
        let most = MAX_EXACT_PAIRS.isqrt();
        match self.get(member) {
            Type::Int(set)
                if set.count() <= most && set.intervals().iter().all(|(low, high)| high.abs_diff(*low) < 3) =>
            {
                Some(set.values().map(int_to_float).collect())
            }
            Type::Float(Units::Only(bits)) if bits.len() as u128 <= most => {
                Some(bits.iter().map(|&bits| f64::from_bits(bits)).collect())
            }
            _ => None,
        }
    }

    /// The type of just these floats; `None` unless all can be written as literals.
    fn floats(&mut self, values: &[f64]) -> Option<TypeId> {
        values.iter().all(|value| value.is_finite()).then(|| {
            let units: Members = values.iter().map(|&value| self.float(value)).collect();
            self.union(units)
        })
    }

    /// The floats that the members of a number type convert to, each passed through `then`.
    pub fn as_floats(&mut self, number: TypeId, then: fn(f64) -> f64) -> TypeId {
        let members = self.members(number);
        let values: Option<Vec<Vec<f64>>> = members.iter().map(|&member| self.few_numbers(member)).collect();
        let values = values.map(|values| values.into_iter().flatten().map(then).collect::<Vec<_>>());
        values.and_then(|values| self.floats(&values)).unwrap_or(TypeId::FLOAT)
    }

    /// The union of what becomes of the ints, and of the floats, of a number type.
    pub fn map_number(
        &mut self,
        number: TypeId,
        ints: impl Fn(&IntSet) -> IntSet,
        floats: impl Fn(&mut Self, TypeId) -> TypeId,
    ) -> TypeId {
        let results = self.members(number).into_iter().map(|member| match self.get(member) {
            Type::Int(set) => self.ints(ints(set)),
            _ => floats(self, member),
        });
        let results: Members = results.collect();
        self.union(results)
    }

    /// The type of `-x`.
    pub fn negative_type(&mut self, number: TypeId) -> TypeId {
        let negate = |set: &IntSet| IntOp::Subtract.range(&IntSet::only(0), set);
        self.map_number(number, negate, |types, floats| types.as_floats(floats, |value| -value))
    }

    /// The type of `int x`.
    pub fn truncated_type(&mut self, number: TypeId) -> TypeId {
        self.map_number(number, IntSet::clone, |types, floats| {
            let Some(values) = types.few_numbers(floats) else { return TypeId::INT };
            types.ints(IntSet::from_intervals(values.into_iter().map(float_to_int).map(|value| (value, value))))
        })
    }

    /// The type of `!x`.
    pub fn negation_type(&mut self, operand: TypeId) -> TypeId {
        let (truthy, falsy) = self.split_by_truth(operand);
        boolean(falsy != TypeId::NEVER, truthy != TypeId::NEVER)
    }

    /// The type of `?x`.
    pub fn emptiness_type(&mut self, names: &mut Names, ty: TypeId) -> TypeId {
        if !self.is_scalar(ty) {
            return TypeId::BOOL;
        }
        let (zero, nothing) = (self.ints(IntSet::only(0)), self.intern(Type::Str(Units::one(names.intern("")))));
        let empty = [TypeId::NULL, TypeId::FALSE, zero, self.float(0.0), self.float(-0.0), nothing];
        let empty = self.union(empty);
        let (yes, no) = self.split_by_values(ty, empty);
        boolean(yes != TypeId::NEVER, no != TypeId::NEVER)
    }

    /// How a comparison comes out, if the types of its operands decide that.
    pub fn decide_comparison(
        &mut self,
        names: &Names,
        left: TypeId,
        comparison: Comparison,
        right: TypeId,
    ) -> Option<bool> {
        let is_listed = |ty| self.get(ty).is_scalar() && ty != self.scalar_kind(ty) || ty == TypeId::NULL;
        if !is_listed(left) || !is_listed(right) {
            return None;
        }
        if self.is_long(left)
            && let Some(scalars) = self.matching_values(left, comparison, right)
        {
            return (self.among(left, scalars) == TypeId::NEVER).then_some(false);
        }
        if let Some((yes, no)) = self.split_by_comparison(left, comparison, right)
            && (yes == TypeId::NEVER || no == TypeId::NEVER)
        {
            return (yes != no).then_some(no == TypeId::NEVER);
        }
        let order = match (self.get(left), self.get(right)) {
            _ if !self.is_unit(left) || !self.is_unit(right) => return None,
            (Type::Str(Units::Only(a)), Type::Str(Units::Only(b))) => names.text(a[0]).cmp(names.text(b[0])),
            _ => {
                let (a, b) = (self.few_numbers(left)?[0], self.few_numbers(right)?[0]);
                // Larger ints lose digits as floats.
                a.partial_cmp(&b).filter(|order| order.is_ne() || a.abs() < f64::from(u32::MAX))?
            }
        };
        match comparison {
            Comparison::Less => Some(order.is_lt()),
            Comparison::Greater => Some(order.is_gt()),
            Comparison::Equal | Comparison::Identical => None,
        }
    }
}
