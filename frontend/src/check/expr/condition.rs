//! Expressions as tests: what each outcome shows about the operands.

use crate::check::context::{Context, Want};
use crate::check::flow::facts::{Exits, Outcomes};
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{self, BinaryOp, ExprId, ExprKind};
use crate::source::Span;
use crate::syntax::ast::{self, Literal};
use crate::types::{IntSet, Members, Type, TypeId, Types, Units};

/// Beyond this, several ints may equal one float.
const MAX_EXACT_INT: u64 = (1 << 53) - 1;

/// A type divided by a test: the values that pass it, and those that fail it.
pub(crate) type Split = (TypeId, TypeId);

impl Context<'_> {
    /// A test that must be a `bool`.
    pub fn condition(&mut self, written: &ast::Expr, negated: bool) -> (ExprId, Outcomes) {
        let (mut value, outcomes) = self.test(written, Want::Any);
        let ty = self.ty(value);
        if !self.types.is_subtype(ty, TypeId::BOOL) {
            let message = format!("a condition must be a `bool`, but this is `{}`", self.show(ty));
            let error = Diagnostic::error(Code::InvalidOperation, written.span, message);
            value = self.fail(self.with_condition_hint(error, value));
        }
        if negated {
            value = self.not(value, written.span);
        }
        (value, outcomes.negated_if(negated))
    }

    /// Any expression, with the paths on which it is truthy and falsy.
    pub fn test(&mut self, written: &ast::Expr, want: Want) -> (ExprId, Outcomes) {
        match written.kind {
            ast::ExprKind::Group(inner) => {
                let (value, outcomes) = self.test(inner, want);
                self.marks[value].parentheses += 1;
                (value, outcomes)
            }
            ast::ExprKind::Unary { op: ast::UnaryOp::Not, operand } => {
                let (value, outcomes) = self.test(operand, Want::Any);
                (self.not(value, written.span), outcomes.negated_if(true))
            }
            ast::ExprKind::Is { operand, negated, ty } => {
                let (value, outcomes) = self.type_test(operand, ty, written.span);
                (if negated { self.not(value, written.span) } else { value }, outcomes.negated_if(negated))
            }
            ast::ExprKind::Chain { first, links } if links.first().is_some_and(|link| is_logical(link.op)) => {
                let first = self.test(first, if want == Want::Nothing { Want::Any } else { want });
                self.logical(first, links, want, written.span)
            }
            ast::ExprKind::Chain { first, links: [link] } if !super::operator::is_arithmetic(link.op) => {
                self.comparison(first, link, written.span)
            }
            _ => {
                let value = self.expression(written, want);
                (value, self.truthiness(value))
            }
        }
    }

    pub fn truthiness(&mut self, value: ExprId) -> Outcomes {
        let value = match *self.kind(value) {
            ExprKind::Narrow(inner) if self.marks[value].refined => inner,
            _ => value,
        };
        let (truthy, falsy) = self.split_by_truth(self.ty(value));
        Outcomes {
            yes: self.branch(|this| this.observe_nullness(value, truthy, false)),
            no: self.branch(|this| this.observe(value, falsy)),
        }
    }

    pub fn split_by_truth(&mut self, ty: TypeId) -> Split {
        if ty == TypeId::BOOL {
            return (TypeId::TRUE, TypeId::FALSE);
        }
        let falsy = self.types.union([TypeId::NULL, TypeId::FALSE]);
        let (falsy, truthy) = self.split_by_values(ty, falsy);
        (truthy, falsy)
    }

    /// Divides `ty` by whether a value is one of some scalars.
    pub fn split_by_values(&mut self, ty: TypeId, scalars: TypeId) -> Split {
        let ty = self.types.without_void(ty);
        if let Some(known) = self.value_splits.get((ty, scalars)) {
            return known;
        }
        let erased = self.types.erase_parameters(ty);
        let among = self.types.map_members(erased, |types, member| match types.get(member) {
            Type::Error => member,
            Type::Object => scalars,
            scalar if scalar.is_scalar() => types.scalar_within(member, scalars),
            _ => TypeId::NEVER,
        });
        self.value_splits.keep((ty, scalars), (among, without_scalars(self.types, ty, scalars)))
    }

    /// The values that are `==` to that of a unit type.
    pub fn equal_values(&mut self, unit: TypeId) -> Option<TypeId> {
        let number = match self.types.get(unit) {
            _ if !self.types.is_unit(unit) => return None,
            Type::Int(set) if set.min().unsigned_abs() > MAX_EXACT_INT => return None,
            Type::Int(set) => set.min() as f64,
            Type::Float(Units::Only(bits)) => f64::from_bits(bits[0]),
            _ => return Some(unit),
        };
        if number.abs() > MAX_EXACT_INT as f64 {
            return None;
        }
        let whole = (number.fract() == 0.0).then_some(Literal::Int(number as i64));
        let other_zero = (number == 0.0).then_some(Literal::Float(-number));
        let equals = [Some(Literal::Float(number)), whole, other_zero].into_iter().flatten();
        let equals: Members = equals.map(|literal| self.unit_type(literal)).collect();
        Some(self.types.union(equals))
    }

    /// Divides `ty` by the outcome of `value op other`, where that says anything.
    pub fn split_by_comparison(&mut self, ty: TypeId, op: BinaryOp, other: TypeId) -> Option<Split> {
        self.comparison_splits.get((ty, op, other)).unwrap_or_else(|| {
            let split = self.work_out_split(ty, op, other);
            self.comparison_splits.keep((ty, op, other), split)
        })
    }

    fn work_out_split(&mut self, ty: TypeId, op: BinaryOp, other: TypeId) -> Option<Split> {
        let swapped = |(yes, no)| (no, yes);
        match op {
            BinaryOp::Equal => {
                let is_exact = matches!(self.types.get(ty), Type::Int(_)) && self.types.int_part(other).is_some();
                let equals = if is_exact && self.types.is_unit(other) { other } else { self.equal_values(other)? };
                Some(self.split_by_values(ty, equals))
            }
            BinaryOp::Identical => self.types.is_unit(other).then(|| self.split_by_values(ty, other)),
            BinaryOp::NotEqual => self.split_by_comparison(ty, BinaryOp::Equal, other).map(swapped),
            BinaryOp::NotIdentical => self.split_by_comparison(ty, BinaryOp::Identical, other).map(swapped),
            BinaryOp::Less | BinaryOp::Greater => {
                let Type::Int(bounds) = self.types.get(other) else { return None };

                let (cannot_pass, cannot_fail) = if op == BinaryOp::Less {
                    let below = IntSet::range(i64::MIN, bounds.min()).difference(&IntSet::only(bounds.min()));
                    (IntSet::range(bounds.max(), i64::MAX), below)
                } else {
                    let above = IntSet::range(bounds.max(), i64::MAX).difference(&IntSet::only(bounds.max()));
                    (IntSet::range(i64::MIN, bounds.min()), above)
                };
                let [yes, no] = [cannot_pass, cannot_fail].map(|impossible| {
                    let impossible = self.types.ints(impossible);
                    without_scalars(self.types, ty, impossible)
                });
                Some((yes, no))
            }
            // Among integers these are the negations of the two above, and other members are left alone.
            BinaryOp::GreaterOrEqual | BinaryOp::NotLess => {
                self.split_by_comparison(ty, BinaryOp::Less, other).map(swapped)
            }
            BinaryOp::LessOrEqual | BinaryOp::NotGreater => {
                self.split_by_comparison(ty, BinaryOp::Greater, other).map(swapped)
            }
            _ => None,
        }
    }

    fn comparison(&mut self, first: &ast::Expr, link: &ast::Link, span: Span) -> (ExprId, Outcomes) {
        let left = self.operand(first);
        let assignments = self.flow.assignments;
        let right = self.operand(&link.operand);
        let (op, left_ty, right_ty) = (link.op, self.ty(left), self.ty(right));
        let ty = self.binary_type(op, (left_ty, first.span), (right_ty, link.operand.span), link.op_span);

        if matches!(op, BinaryOp::Equal | BinaryOp::NotEqual | BinaryOp::Identical | BinaryOp::NotIdentical) {
            self.warn_if_never_equal(left, right, link.op_span);
        }

        let is_current = assignments == self.flow.assignments;
        let sides = [(left, op, right_ty, is_current), (right, mirrored(op), left_ty, true)];
        let splits = sides.map(|(value, op, other, is_current)| {
            let is_worthwhile = is_current && ty != TypeId::ERROR && !matches!(self.kind(value), ExprKind::Literal);
            let other = self.types.erase_parameters(other);
            is_worthwhile
                .then(|| self.split_by_comparison(self.ty(value), op, other))
                .flatten()
                .map(|split| (value, split, other))
        });
        let [yes, no] = [true, false].map(|outcome| {
            self.branch(|this| {
                for &(value, (passing, failing), other) in splits.iter().flatten() {
                    let values = if outcome { passing } else { failing };
                    if other == TypeId::NULL && outcome != matches!(op, BinaryOp::Equal | BinaryOp::Identical) {
                        this.observe_nullness(value, values, false);
                    } else {
                        this.observe(value, values);
                    }
                }
            })
        });
        let outcomes = Outcomes { yes, no };
        let link = hir::Link { op, operand: right, ty, span: link.op_span };
        (self.emit(ExprKind::Chain(left, [link].into()), ty, span), outcomes)
    }

    fn type_test(&mut self, operand: &ast::Expr, written: &ast::Type, span: Span) -> (ExprId, Outcomes) {
        let value = self.operand(operand);
        let test = self.annotation(written);
        let ty = self.types.without_void(self.ty(value));
        let passing = self.passing(ty, test);
        let failing = self.types.retain_members(ty, |types, member| !types.is_subtype(member, test));
        let failing = without_scalars(self.types, failing, test);
        let failing =
            if self.types.is_erroneous(ty) || self.types.is_erroneous(test) { TypeId::ERROR } else { failing };
        let outcomes = Outcomes {
            yes: self.branch(|this| this.observe_conversion(value, passing)),
            no: self.branch(|this| this.observe(value, failing)),
        };
        (self.emit(ExprKind::Is(value, test), TypeId::BOOL, span), outcomes)
    }

    /// What a value of `ty` may be if it passes `is <test>`.
    fn passing(&mut self, ty: TypeId, test: TypeId) -> TypeId {
        let test = self.types.without_void(test);
        self.types.map_members(ty, |types, member| match types.get(member).clone() {
            _ if test == TypeId::ERROR => test,
            _ if types.is_subtype(member, test) => member,
            Type::Object | Type::Parameter(_) => types.map_members(test, |types, tested| {
                let bound = types.erase_parameters(member);
                match () {
                    () if types.get(tested).is_scalar() => types.scalar_within(tested, bound),
                    () if types.overlaps(member, tested) => tested,
                    () => TypeId::NEVER,
                }
            }),
            scalar if scalar.is_scalar() => {
                let test = types.erase_parameters(test);
                types.scalar_within(member, test)
            }
            _ if types.overlaps(member, test) => member,
            _ => TypeId::NEVER,
        })
    }

    /// A run of `&&` and `!&`, or of `||` and `!|`, after its first operand.
    pub fn logical(
        &mut self,
        (first, mut outcomes): (ExprId, Outcomes),
        links: &[ast::Link],
        want: Want,
        span: Span,
    ) -> (ExprId, Outcomes) {
        let mut ty = self.ty(first);
        let mut checked = Vec::with_capacity(links.len());
        let start = self.flow.mark();
        for run in links.split_inclusive(|link| matches!(link.op, BinaryOp::Nand | BinaryOp::Nor)) {
            // With its outcomes swapped, `||` is `&&`.
            let is_or = matches!(run[0].op, BinaryOp::Or | BinaryOp::Nor);
            outcomes = outcomes.negated_if(is_or);
            let mut exits = Exits::new();
            let mut is_negated = false;
            for link in run {
                exits.push((self.flow.mark(), outcomes.no));
                self.flow.follow(&outcomes.yes);
                let (mut operand, next) = self.test(&link.operand, Want::of(want.ty()));
                if self.ty(operand) == TypeId::VOID {
                    self.warn_of_void(link.operand.span, "to run it on a condition, write `if c then { … }`");
                }
                outcomes = next.negated_if(is_or);
                let (deciding, continuing) = self.short_circuit(ty, is_or);
                if want.ty().is_none() {
                    operand = self.like_sibling(operand, deciding);
                }
                ty =
                    if continuing == TypeId::NEVER { deciding } else { self.types.union([deciding, self.ty(operand)]) };
                is_negated = matches!(link.op, BinaryOp::Nand | BinaryOp::Nor);
                if is_negated {
                    ty = self.negation_type(ty);
                }
                checked.push(hir::Link { op: link.op, operand, ty, span: link.op_span });
            }
            let last = self.flow.mark();
            self.flow.follow(&outcomes.yes);
            let yes = self.flow.since(start);
            self.flow.rewind(last);
            self.flow.follow(&outcomes.no);
            self.flow.gather(exits, self.types);
            outcomes = Outcomes { yes, no: self.flow.rewind(start) }.negated_if(is_or != is_negated);
        }
        let is_flexible = checked.last().is_some_and(|link| match link.op {
            BinaryOp::And => self.marks[link.operand].flexible || self.types.is_generic(self.ty(first)),
            op => op == BinaryOp::Or && self.marks[link.operand].flexible,
        });
        let chain = self.emit(ExprKind::Chain(first, checked.into()), ty, span);
        self.marks[chain].flexible = is_flexible;
        (chain, outcomes)
    }

    /// The values of a left operand that are the result, and those for which the right one runs.
    pub fn short_circuit(&mut self, left: TypeId, is_or: bool) -> Split {
        let (truthy, falsy) = self.split_by_truth(left);
        if is_or { (truthy, falsy) } else { (falsy, truthy) }
    }

    pub fn not(&mut self, operand: ExprId, span: Span) -> ExprId {
        let ty = self.negation_type(self.ty(operand));
        self.emit(ExprKind::Unary(hir::UnaryOp::Not, operand), ty, span)
    }

    fn negation_type(&mut self, operand: TypeId) -> TypeId {
        let (truthy, falsy) = self.split_by_truth(operand);
        super::operator::boolean(falsy != TypeId::NEVER, truthy != TypeId::NEVER)
    }

    pub fn with_condition_hint(&self, error: Diagnostic, value: ExprId) -> Diagnostic {
        let ty = self.ty(value);
        match self.types.get(ty) {
            _ if self.types.has_member(ty, TypeId::VOID) => self.with_absence_hint(error, ty, self.span(value)),
            _ if self.types.has_member(ty, TypeId::NULL) => error.hint("test for a value with `!= null`"),
            Type::Int(_) | Type::Float(_) => error.hint("compare it, as with `!= 0`"),
            Type::Str(_) | Type::Collection(_) => {
                error.hint("`?x` is true when `x` is empty, and `!?x` when it is not")
            }
            _ => error,
        }
    }
}

/// As [`Types::without_scalars`]; a type parameter gives way to what is left of its bound, if that is less.
fn without_scalars(types: &mut Types, ty: TypeId, removed: TypeId) -> TypeId {
    types.map_members(ty, |types, member| {
        let whole = types.erase_parameters(member);
        let left = types.without_scalars(whole, removed);
        if left == whole { member } else { left }
    })
}

pub(crate) fn is_logical(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::And | BinaryOp::Nand | BinaryOp::Or | BinaryOp::Nor)
}

/// The operator that gives the same result on swapped operands.
fn mirrored(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Less => BinaryOp::Greater,
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::LessOrEqual => BinaryOp::GreaterOrEqual,
        BinaryOp::GreaterOrEqual => BinaryOp::LessOrEqual,
        BinaryOp::NotLess => BinaryOp::NotGreater,
        BinaryOp::NotGreater => BinaryOp::NotLess,
        other => other,
    }
}
