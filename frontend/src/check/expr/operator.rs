//! The types that arithmetic, comparison and the prefix operators give.

use crate::check::context::Context;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{self, BinaryOp, ExprId, ExprKind, UnaryOp};
use crate::source::Span;
use crate::syntax::ast::{self, Literal};
use crate::types::arithmetic::{IntOp, MAX_EXACT_PAIRS};
use crate::types::{CollectionKind, IntSet, Members, Type, TypeId, Units};

/// The type of an operand, and where it is written.
pub(crate) type Operand = (TypeId, Span);

pub(crate) fn is_arithmetic(op: BinaryOp) -> bool {
    int_op(op).is_some()
}

fn int_op(op: BinaryOp) -> Option<IntOp> {
    match op {
        BinaryOp::Add => Some(IntOp::Add),
        BinaryOp::Subtract => Some(IntOp::Subtract),
        BinaryOp::Multiply => Some(IntOp::Multiply),
        BinaryOp::Divide => Some(IntOp::Divide),
        BinaryOp::Power => Some(IntOp::Power),
        _ => None,
    }
}

/// The type of a test that may come out in these ways.
pub(crate) fn boolean(may_be_true: bool, may_be_false: bool) -> TypeId {
    match (may_be_true, may_be_false) {
        (true, false) => TypeId::TRUE,
        (false, true) => TypeId::FALSE,
        _ => TypeId::BOOL,
    }
}

impl Context<'_> {
    /// Operators that evaluate both operands, after the first operand.
    pub fn chain(&mut self, first: ExprId, links: &[ast::Link], span: Span) -> ExprId {
        let mut left = (self.ty(first), self.span(first));
        let links = links.iter().map(|link| {
            let operand = self.operand(&link.operand);
            let ty = self.binary_type(link.op, left, (self.ty(operand), link.operand.span), link.op_span);
            left = (ty, left.1.to(link.operand.span));
            hir::Link { op: link.op, operand, ty, span: link.op_span }
        });
        let chain = ExprKind::Chain(first, links.collect());
        self.emit(chain, left.0, span)
    }

    pub fn binary_type(&mut self, op: BinaryOp, left: Operand, right: Operand, op_span: Span) -> TypeId {
        let [a, b] = [left.0, right.0].map(|ty| self.types.erase_parameters(ty));
        let is_equality =
            matches!(op, BinaryOp::Equal | BinaryOp::NotEqual | BinaryOp::Identical | BinaryOp::NotIdentical);
        let are_numbers = self.is_number(a) && self.is_number(b);
        match int_op(op) {
            _ if a == TypeId::ERROR || b == TypeId::ERROR => TypeId::ERROR,
            Some(op) if are_numbers => self.arithmetic_type(op, a, b),
            None if is_equality || are_numbers || [a, b].iter().all(|&ty| self.types.is_subtype(ty, TypeId::STR)) => {
                self.comparison_type(op, a, b)
            }
            _ => {
                self.report(self.bad_operands(op, left, right, op_span));
                TypeId::ERROR
            }
        }
    }

    pub fn is_number(&self, ty: TypeId) -> bool {
        self.types.members(ty).iter().all(|&member| matches!(self.types.get(member), Type::Int(_) | Type::Float(_)))
    }

    /// Both operands are numbers, and an operation that is not on two ints gives a float.
    pub fn arithmetic_type(&mut self, op: IntOp, left: TypeId, right: TypeId) -> TypeId {
        if left == right && (left == TypeId::FLOAT || left == TypeId::INT && matches!(op, IntOp::Add | IntOp::Subtract))
        {
            return left;
        }
        let mut results = Members::new();
        for a in self.types.members(left) {
            for b in self.types.members(right) {
                results.push(match (self.types.get(a), self.types.get(b)) {
                    (Type::Int(a), Type::Int(b)) => self.types.ints(op.range(a, b)),
                    _ => self.float_type(op, a, b).unwrap_or(TypeId::FLOAT),
                });
            }
        }
        self.types.union(results)
    }

    /// The few floats that an operation on few numbers gives.
    fn float_type(&mut self, op: IntOp, left: TypeId, right: TypeId) -> Option<TypeId> {
        let (left, right) = (self.few_numbers(left)?, self.few_numbers(right)?);
        let apply = |a: f64, b: f64| match op {
            IntOp::Add => Some(a + b),
            IntOp::Subtract => Some(a - b),
            IntOp::Multiply => Some(a * b),
            IntOp::Divide => Some(a / b),
            IntOp::Power => Some(a.powf(b)),
            _ => None,
        };
        let results: Option<Vec<f64>> = left.iter().flat_map(|&a| right.iter().map(move |&b| apply(a, b))).collect();
        self.floats(&results?)
    }

    /// Ranges are not listed: floats made from them are better off as `float`.
    fn few_numbers(&self, member: TypeId) -> Option<Vec<f64>> {
        let most = MAX_EXACT_PAIRS.isqrt();
        match self.types.get(member) {
            Type::Int(set)
                if set.count() <= most && set.intervals().iter().all(|(low, high)| high.abs_diff(*low) < 3) =>
            {
                Some(set.values().map(|value| value as f64).collect())
            }
            Type::Float(Units::Only(bits)) if bits.len() as u128 <= most => {
                Some(bits.iter().map(|&bits| f64::from_bits(bits)).collect())
            }
            _ => None,
        }
    }

    /// `None` unless all can be written as literals.
    fn floats(&mut self, values: &[f64]) -> Option<TypeId> {
        values.iter().all(|value| value.is_finite()).then(|| {
            let units: Members = values.iter().map(|&value| self.unit_type(Literal::Float(value))).collect();
            self.types.union(units)
        })
    }

    /// The floats that the members of a number type convert to.
    pub fn as_floats(&mut self, number: TypeId, then: fn(f64) -> f64) -> TypeId {
        let members = self.types.members(number);
        let values: Option<Vec<Vec<f64>>> = members.iter().map(|&member| self.few_numbers(member)).collect();
        let values = values.map(|values| values.into_iter().flatten().map(then).collect::<Vec<_>>());
        values.and_then(|values| self.floats(&values)).unwrap_or(TypeId::FLOAT)
    }

    fn comparison_type(&mut self, op: BinaryOp, left: TypeId, right: TypeId) -> TypeId {
        let is_listed = |ty| self.types.get(ty).is_scalar() && ty != self.types.scalar_kind(ty) || ty == TypeId::NULL;
        if !is_listed(left) || !is_listed(right) {
            return TypeId::BOOL;
        }
        if let Some((yes, no)) = self.split_by_comparison(left, op, right)
            && (yes == TypeId::NEVER || no == TypeId::NEVER)
        {
            return boolean(yes != TypeId::NEVER, no != TypeId::NEVER);
        }
        let order = match (self.types.get(left), self.types.get(right)) {
            _ if !self.types.is_unit(left) || !self.types.is_unit(right) => None,
            (Type::Str(Units::Only(a)), Type::Str(Units::Only(b))) => Some(self.text(a[0]).cmp(self.text(b[0]))),
            _ => self.few_numbers(left).zip(self.few_numbers(right)).and_then(|(a, b)| {
                // Larger ints lose digits as floats.
                a[0].partial_cmp(&b[0]).filter(|order| order.is_ne() || a[0].abs() < f64::from(u32::MAX))
            }),
        };
        let holds = order.and_then(|order| match op {
            BinaryOp::Less => Some(order.is_lt()),
            BinaryOp::Greater => Some(order.is_gt()),
            BinaryOp::LessOrEqual | BinaryOp::NotGreater => Some(order.is_le()),
            BinaryOp::GreaterOrEqual | BinaryOp::NotLess => Some(order.is_ge()),
            _ => None,
        });
        holds.map_or(TypeId::BOOL, |holds| boolean(holds, !holds))
    }

    /// Any prefix operator but `!`.
    pub fn unary(&mut self, op: ast::UnaryOp, operand: &ast::Expr, span: Span) -> ExprId {
        let value = self.operand(operand);
        let ty = self.types.erase_parameters(self.ty(value));
        let (op, result) = match op {
            _ if ty == TypeId::ERROR => return value,
            ast::UnaryOp::Not => return self.not(value, span),
            ast::UnaryOp::Empty => (UnaryOp::Empty, self.emptiness_type(ty)),
            _ if !self.is_number(ty) => {
                let message = format!("`{}` needs a number, but this is `{}`", op.symbol(), self.show(ty));
                let error = Diagnostic::error(Code::InvalidOperation, span, message);
                let is_parse = matches!(self.types.get(ty), Type::Str(_)) && op.symbol().len() > 1;
                return self.fail(match is_parse {
                    true => error.hint(format!("read a number from a string with `parse_{}.(text)`", op.symbol())),
                    false => self.with_absence_hint(error, ty, operand.span),
                });
            }
            ast::UnaryOp::Plus => return value,
            ast::UnaryOp::ToFloat => (UnaryOp::ToFloat, self.as_floats(ty, |value| value)),
            ast::UnaryOp::Negate => {
                let negate = |set: &IntSet| IntOp::Subtract.range(&IntSet::only(0), set);
                (UnaryOp::Negate, self.map_number(ty, negate, |this, floats| this.as_floats(floats, |value| -value)))
            }
            ast::UnaryOp::ToInt => (UnaryOp::ToInt, self.map_number(ty, IntSet::clone, Self::truncated)),
        };
        self.emit(ExprKind::Unary(op, value), result, span)
    }

    /// The union of what becomes of the ints, and of the floats, of a number type.
    pub fn map_number(
        &mut self,
        number: TypeId,
        ints: impl Fn(&IntSet) -> IntSet,
        floats: impl Fn(&mut Self, TypeId) -> TypeId,
    ) -> TypeId {
        let results = self.types.members(number).into_iter().map(|member| match self.types.get(member) {
            Type::Int(set) => self.types.ints(ints(set)),
            _ => floats(self, member),
        });
        let results: Members = results.collect();
        self.types.union(results)
    }

    fn truncated(&mut self, floats: TypeId) -> TypeId {
        let Some(values) = self.few_numbers(floats) else { return TypeId::INT };
        self.types.ints(IntSet::from_intervals(values.into_iter().map(|value| (value as i64, value as i64))))
    }

    fn emptiness_type(&mut self, ty: TypeId) -> TypeId {
        if !self.types.members(ty).iter().all(|&member| self.types.get(member).is_scalar()) {
            return TypeId::BOOL;
        }
        let nothing = Literal::Str(self.names.intern(""));
        let empty =
            [Literal::Null, Literal::Bool(false), Literal::Int(0), Literal::Float(0.0), Literal::Float(-0.0), nothing];
        let empty = empty.map(|literal| self.unit_type(literal));
        let empty = self.types.union(empty);
        let (yes, no) = self.split_by_values(ty, empty);
        boolean(yes != TypeId::NEVER, no != TypeId::NEVER)
    }

    fn bad_operands(&self, op: BinaryOp, left: Operand, right: Operand, op_span: Span) -> Diagnostic {
        let needs = if is_arithmetic(op) { "two numbers" } else { "two numbers or two strings" };
        let message =
            format!("`{}` needs {needs}, not `{}` and `{}`", op.symbol(), self.show(left.0), self.show(right.0));
        let error = Diagnostic::error(Code::InvalidOperation, op_span, message);
        let either = |test: fn(&Type) -> bool| [left, right].into_iter().find(|&(ty, _)| test(self.types.get(ty)));
        let is_absent = |&(ty, _): &Operand| [TypeId::NULL, TypeId::VOID].iter().any(|&m| self.types.has_member(ty, m));
        if let Some((ty, span)) = [left, right].into_iter().find(is_absent) {
            return self.with_absence_hint(error.secondary(span, format!("this is `{}`", self.show(ty))), ty, span);
        }
        match op {
            BinaryOp::Add if either(|ty| matches!(ty, Type::Str(_))).is_some() => {
                let [a, b] = [left, right].map(|(_, span)| self.template_part(span));
                error.hint(format!("join text with a template: `\"\"\"{a}{b}\"\"\"`"))
            }
            BinaryOp::Multiply if either(|ty| matches!(ty, Type::Str(_))).is_some() => {
                error.hint("repeat a string with `text.repeat.(count)`")
            }
            BinaryOp::Add
                if either(|ty| matches!(ty, Type::Collection(list) if list.kind == CollectionKind::List)).is_some() =>
            {
                error.hint("join lists by splicing them where a list is wanted: `let all: int[] = [#a, #b];`")
            }
            _ if !is_arithmetic(op)
                && either(|ty| matches!(ty, Type::Str(_))).is_some()
                && (self.is_byte(left.0) || self.is_byte(right.0)) =>
            {
                error.hint(crate::check::messages::warnings::BYTE_HINT)
            }
            BinaryOp::Add if either(|ty| matches!(ty, Type::Tuple(_))).is_some() => {
                error.hint("join tuples by splicing them: `[#a, #b]`")
            }
            _ if either(|ty| matches!(ty, Type::Parameter(_))).is_some() => {
                error.hint("give the type parameter a bound, as in `<T narrows int | float>`")
            }
            _ if !is_arithmetic(op) && matches!(self.types.get(left.0), Type::Bool(_)) => {
                error.hint("comparisons do not chain: write `a < b && b < c`")
            }
            _ if either(|ty| matches!(ty, Type::Union(_) | Type::Object)).is_some() => {
                error.hint("find out what the value is first, as with `x is <int>`")
            }
            _ => error,
        }
    }

    /// How an operand would be written inside a template.
    fn template_part(&self, operand: Span) -> String {
        let code = self.brief(operand, "value");
        let text = ['"', '\''].into_iter().find_map(|quote| code.strip_prefix(quote)?.strip_suffix(quote));
        text.filter(|text| !text.contains(['"', '\'', '\\'])).map_or_else(|| format!("{{{{ {code} }}}}"), str::to_owned)
    }
}
