//! Prefix and infix operators. An operand that is a union is split into a case for each member.
//!
//! ```text
//! a / b       guard b != 0; div a, b
//! n ^ 3       n * n * n
//! a || b      if a is truthy then a else b
//! ```

use counterpoint_frontend::hir::{BinaryOp, ExprId, Link, UnaryOp};
use counterpoint_frontend::types::{Type, TypeId};

use crate::builtin::Builtin;
use crate::lower::Body;
use crate::lower::value::equality::Sameness;
use crate::lower::value::typed::{Join, Subject, Typed};
use crate::ssa::{Condition, Fault, FloatOp, FloatUnaryOp, IntOp, Op, Value};

/// Two numbers, brought to one kind.
#[derive(Clone, Copy)]
pub enum Numbers {
    Ints(Value, Value),
    Floats(Value, Value),
}

impl Body<'_> {
    pub fn unary(&mut self, op: UnaryOp, operand: ExprId, ty: TypeId) -> Typed {
        let operand = self.operand(operand);
        if op == UnaryOp::Not {
            let truthy = self.truthy(&operand);
            let falsy = Typed::bool(self.b.not(truthy));
            return self.assume_result(falsy, ty);
        }
        self.dispatch(&operand, ty, |this, member| {
            let register = this.register(&member);
            let result = match (op, matches!(this.kind(member.ty), Type::Float(_))) {
                (UnaryOp::Not | UnaryOp::Empty, _) => Typed::bool(this.is_empty(&member)),
                (UnaryOp::Negate, true) => {
                    Typed::float(this.b.float_op(Op::FloatUnary(FloatUnaryOp::Negate), &[register]))
                }
                (UnaryOp::Negate, false) => Typed::int(this.negate(register)),
                (UnaryOp::ToInt, true) => {
                    let number = this.not_nan(register);
                    Typed::int(this.b.word_op(Op::FloatToInt, &[number]))
                }
                (UnaryOp::ToInt, false) => member,
                (UnaryOp::ToFloat, _) => Typed::float(this.float_of(&member)),
            };
            this.assume_result(result, ty)
        })
    }

    pub fn negate(&mut self, word: Value) -> Value {
        let zero = self.b.word(0);
        self.b.int(IntOp::Sub, zero, word)
    }

    /// A result, as the narrower type that the checker computed for it.
    pub fn assume_result(&mut self, result: Typed, ty: TypeId) -> Typed {
        if result.ty == ty { result } else { self.assume(&self.subject_of(result), ty) }
    }

    fn is_empty(&mut self, member: &Typed) -> Value {
        let measure = match self.kind(member.ty) {
            Type::Null => return self.b.truth(true),
            Type::Atom(_) | Type::Function(_) | Type::Class(_) => return self.b.truth(false),
            Type::Object => return self.b.builtin(Builtin::IsEmpty, &member.slots),
            Type::Bool(_) | Type::Int(_) | Type::Float(_) => self.register(member),
            _ => self.count(member),
        };
        let zero = self.b.zero(self.b.class(measure));
        self.b.compare(Condition::Eq, measure, zero)
    }

    pub fn chain(&mut self, first: ExprId, links: &[Link]) -> Subject {
        let mut left = self.operand(first);
        for link in links {
            let result = self.at(link.span, |this| this.link(&left, link));
            left = self.subject_of(result);
        }
        left
    }

    fn link(&mut self, left: &Subject, link: &Link) -> Typed {
        use BinaryOp as B;
        let ty = self.resolve(link.ty);
        let ty = self.without_void(ty);
        let truth = match link.op {
            B::And | B::Or => return self.short_circuit(left, link, ty),
            B::Add | B::Subtract | B::Multiply | B::Divide | B::Power => {
                let right = self.operand(link.operand);
                return self.on_numbers(left, &right, ty, |this, numbers| this.arithmetic(link.op, numbers));
            }
            B::Nand | B::Nor => {
                let truthy = self.truthy(left);
                let undecided = if link.op == B::Nand { truthy } else { self.b.not(truthy) };
                let right = |this: &mut Self| {
                    let right = this.operand(link.operand);
                    Typed::bool(this.truthy(&right))
                };
                let decided = self.if_else(undecided, TypeId::BOOL, right, |_| Typed::bool(truthy)).slots[0];
                self.b.not(decided)
            }
            B::Equal
            | B::NotEqual
            | B::Identical
            | B::NotIdentical
            | B::Less
            | B::NotLess
            | B::Greater
            | B::NotGreater
            | B::LessOrEqual
            | B::GreaterOrEqual => {
                let right = self.operand(link.operand);
                self.compare_by(link.op, left, &right)
            }
        };
        self.assume_result(Typed::bool(truth), ty)
    }

    /// The truth of an operator that is neither arithmetic nor logical.
    pub fn compare_by(&mut self, op: BinaryOp, left: &Subject, right: &Subject) -> Value {
        use BinaryOp as B;
        let truth = match op {
            B::Equal | B::NotEqual => self.compare_values(Sameness::Equal, left, right),
            B::Identical | B::NotIdentical => self.compare_values(Sameness::Identical, left, right),
            B::Less | B::NotLess => self.order(Condition::Lt, left, right),
            B::Greater | B::NotGreater => self.order(Condition::Gt, left, right),
            B::LessOrEqual => self.order(Condition::Le, left, right),
            B::GreaterOrEqual => self.order(Condition::Ge, left, right),
            B::And | B::Or | B::Nand | B::Nor | B::Add | B::Subtract | B::Multiply | B::Divide | B::Power => {
                unreachable!("`{}` is not a comparison", op.symbol())
            }
        };
        if matches!(op, B::NotEqual | B::NotIdentical | B::NotLess | B::NotGreater) { self.b.not(truth) } else { truth }
    }

    fn short_circuit(&mut self, left: &Subject, link: &Link, ty: TypeId) -> Typed {
        let truthy = self.truthy(left);
        let (decided, mut kept) = match link.op {
            BinaryOp::Or => (truthy, left.keeping(|member| member != TypeId::NULL && member != TypeId::FALSE)),
            _ => {
                let may_be_falsy = [TypeId::NULL, TypeId::FALSE, TypeId::BOOL, TypeId::OBJECT];
                (self.b.not(truthy), left.keeping(|member| may_be_falsy.contains(&member)))
            }
        };
        let mut join = Join::new(ty);
        let undecided = self.b.split(decided);
        if kept.value.ty == TypeId::BOOL {
            // A constant lets jump threading lead this path past whatever tests the result.
            kept.value.slots[0] = self.b.word((link.op == BinaryOp::Or).into());
        }
        let kept = self.convert_subject(&kept, ty);
        self.arrive(&mut join, kept);
        self.b.enter(undecided);
        let right = self.expr_as(link.operand, ty);
        self.arrive(&mut join, right);
        self.finish_join(join)
    }

    fn order(&mut self, condition: Condition, left: &Subject, right: &Subject) -> Value {
        self.dispatch_truth(left, |this, a| {
            this.dispatch_truth(right, |this, b| {
                if matches!(this.kind(a.ty), Type::Str(_)) {
                    let texts = [this.register(&a), this.register(&b)];
                    let sign = this.b.builtin(Builtin::TextCompare, &texts);
                    return this.b.compare_with(condition, sign, 0);
                }
                let (Numbers::Ints(a, b) | Numbers::Floats(a, b)) = this.numbers(&a, &b);
                this.b.compare(condition, a, b)
            })
        })
    }

    fn numbers(&mut self, a: &Typed, b: &Typed) -> Numbers {
        match (self.kind(a.ty), self.kind(b.ty)) {
            (Type::Int(_), Type::Int(_)) => Numbers::Ints(self.register(a), self.register(b)),
            _ => Numbers::Floats(self.float_of(a), self.float_of(b)),
        }
    }

    /// Computes a number of type `ty` from two others, for each pair of kinds that they may be.
    pub fn on_numbers(
        &mut self,
        a: &Subject,
        b: &Subject,
        ty: TypeId,
        mut compute: impl FnMut(&mut Self, Numbers) -> Typed,
    ) -> Typed {
        self.dispatch(a, ty, |this, a| {
            this.dispatch(b, ty, |this, b| {
                let numbers = this.numbers(&a, &b);
                let result = compute(this, numbers);
                this.assume_number(result, ty)
            })
        })
    }

    /// As `assume_result`; an int becomes a float if the checker's type has no ints at all.
    pub fn assume_number(&mut self, number: Typed, ty: TypeId) -> Typed {
        match self.schema.candidates(number.ty, ty).is_empty() {
            true => {
                let float = Typed::float(self.float_of(&number));
                self.assume_result(float, ty)
            }
            false => self.assume_result(number, ty),
        }
    }

    fn arithmetic(&mut self, op: BinaryOp, numbers: Numbers) -> Typed {
        let (int_op, float_op) = match op {
            BinaryOp::Add => (IntOp::Add, FloatOp::Add),
            BinaryOp::Subtract => (IntOp::Sub, FloatOp::Sub),
            BinaryOp::Multiply => (IntOp::Mul, FloatOp::Mul),
            BinaryOp::Divide => {
                self.guard_divisor(numbers);
                (IntOp::Div, FloatOp::Div)
            }
            _ => return self.power(numbers),
        };
        self.apply(int_op, float_op, numbers)
    }

    pub fn apply(&mut self, int_op: IntOp, float_op: FloatOp, numbers: Numbers) -> Typed {
        match numbers {
            Numbers::Ints(a, b) => Typed::int(self.b.int(int_op, a, b)),
            Numbers::Floats(a, b) => Typed::float(self.b.float_op(Op::FloatBinary(float_op), &[a, b])),
        }
    }

    pub fn guard_divisor(&mut self, (Numbers::Ints(_, divisor) | Numbers::Floats(_, divisor)): Numbers) {
        if !matches!(self.b.definition(divisor), Some((&Op::Float(bits), _)) if f64::from_bits(bits) != 0.0) {
            let zero = self.b.zero(self.b.class(divisor));
            let nonzero = self.b.compare(Condition::Ne, divisor, zero);
            self.b.guard(nonzero, Fault::DivisionByZero);
        }
    }

    pub fn not_nan(&mut self, float: Value) -> Value {
        self.b.emit(Op::Guard(Condition::Eq, Fault::NotANumber), &[float, float], &[]);
        float
    }

    fn power(&mut self, numbers: Numbers) -> Typed {
        match numbers {
            Numbers::Ints(base, exponent) => Typed::int(match self.b.known(exponent) {
                Some(exponent @ 1..=64) => self.int_power(base, exponent),
                _ => self.b.builtin(Builtin::IntPower, &[base, exponent]),
            }),
            Numbers::Floats(base, exponent) => {
                // A square is rounded once either way; higher powers would not be.
                let power = match self.b.definition(exponent) {
                    Some((&Op::Float(bits), _)) if bits == 2f64.to_bits() => {
                        self.b.float_op(Op::FloatBinary(FloatOp::Mul), &[base, base])
                    }
                    _ => self.b.builtin(Builtin::FloatPower, &[base, exponent]),
                };
                Typed::float(self.not_nan(power))
            }
        }
    }

    fn int_power(&mut self, base: Value, exponent: i64) -> Value {
        if exponent == 1 {
            return base;
        }
        let root = self.int_power(base, exponent / 2);
        let square = self.b.int(IntOp::Mul, root, root);
        if exponent % 2 == 0 { square } else { self.b.int(IntOp::Mul, square, base) }
    }
}
