//! Lints 2501 to 2503: operators that do not do what they do in other languages.

use smallvec::SmallVec;

use crate::check::context::Context;
use crate::check::messages::Lint;
use crate::hir::{BinaryOp, ExprId, ExprKind, Link, UnaryOp};
use crate::source::Span;
use crate::types::{Type, TypeId};

/// An integer division that may drop a fraction.
#[derive(Clone, Copy)]
struct Quotient {
    /// From the start of the dividend to the end of the divisor.
    span: Span,
    slash: Span,
}

impl Context<'_> {
    /// For a value that becomes a float if `ty` has no integers.
    pub(super) fn lint_quotient_converted(&mut self, value: ExprId, ty: TypeId) {
        if let Some(quotient) = self.quotient(value).filter(|_| self.makes_float(ty)) {
            self.report_quotient(quotient);
        }
    }

    /// An `int` beside a `float` is converted, as in `a / b * 1.5` and `1.5 * (a / b)`.
    pub(super) fn lint_quotients_beside_floats(&mut self, chain: ExprId) {
        let Some((first, links)) = self.links(chain) else { return };
        let mut found = SmallVec::<[Quotient; 2]>::new();
        let mut left = self.ty(first);
        for (position, link) in links.iter().enumerate() {
            let right = self.ty(link.operand);
            if !link.op.is_logical() && left != right {
                let before =
                    if position == 0 { self.quotient(first) } else { self.last_division(first, &links[..position]) };
                found.extend(before.filter(|_| self.makes_float(right)));
                found.extend(self.quotient(link.operand).filter(|_| self.makes_float(left)));
            }
            left = link.ty;
        }
        found.into_iter().for_each(|quotient| self.report_quotient(quotient));
    }

    fn report_quotient(&mut self, Quotient { span, slash }: Quotient) {
        self.lint(span, Lint::TruncatedQuotient { slash });
    }

    fn links(&self, chain: ExprId) -> Option<(ExprId, &[Link])> {
        if let ExprKind::Chain(first, links) = self.kind(chain) { Some((*first, links)) } else { None }
    }

    fn quotient(&self, value: ExprId) -> Option<Quotient> {
        let (first, links) = self.links(value)?;
        Some(Quotient { span: self.span(value), ..self.last_division(first, links)? })
    }

    /// The last of some links, if it divides integers and is not known to be exact.
    fn last_division(&self, first: ExprId, links: &[Link]) -> Option<Quotient> {
        let (last, before) = links.split_last().filter(|(last, _)| last.op == BinaryOp::Divide)?;
        let dividend = before.last().map_or(self.ty(first), |link| link.ty);
        let (Type::Int(dividend), Type::Int(divisor)) =
            (self.types.get(dividend), self.types.get(self.ty(last.operand)))
        else {
            return None;
        };
        let is_exact = match (dividend.single(), divisor.single()) {
            (_, Some(-1..=1)) => true,
            (Some(dividend), Some(divisor)) => dividend % divisor == 0,
            _ => false,
        };
        (!is_exact).then(|| Quotient { span: self.span(first).to(self.span(last.operand)), slash: last.span })
    }

    fn makes_float(&self, ty: TypeId) -> bool {
        let is_float = |&member: &TypeId| matches!(self.types.get(member), Type::Float(_));
        self.types.int_part(ty).is_none() && self.types.members(ty).iter().any(is_float)
    }

    /// For a run of `||`. A `bool` is left alone even if it is always `true`, since that is how code is switched off.
    pub(super) fn lint_idle_fallback(&mut self, chain: ExprId) {
        let Some((first, links)) = self.links(chain) else { return };
        let lefts = std::iter::once(first).chain(links.iter().map(|link| link.operand));
        let suspects = lefts.zip(links).take_while(|(_, link)| link.op == BinaryOp::Or);
        let suspects: SmallVec<[_; 4]> =
            suspects.filter(|&(left, _)| self.ty(left) != TypeId::BOOL).map(|(left, &link)| (left, link)).collect();
        for (left, link) in suspects {
            // What a test has shown does not count: a fallback after one is only cautious.
            let ty = self.unnarrowed_type(left);
            let is_cautious = || self.sources.snippet(self.span(left)).contains("?.");
            if !matches!(self.types.get(ty), Type::Bool(_) | Type::Never | Type::Void | Type::Error)
                && !is_cautious()
                && self.types.split_by_truth(ty).1 == TypeId::NEVER
            {
                return self.lint(link.span, Lint::IdleFallback { left, right: link.operand });
            }
        }
    }

    pub(super) fn lint_signed_base(&mut self, base: ExprId, power: ExprId) {
        if matches!(self.kind(base), ExprKind::Unary(UnaryOp::Negate, _) | ExprKind::Literal)
            && !self.coercions.is_parenthesised(base)
            && self.sources.snippet(self.span(base)).starts_with('-')
        {
            self.lint(self.span(power), Lint::SignedBase { base: self.span(base) });
        }
    }
}
