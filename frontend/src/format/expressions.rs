//! The layout of expressions.

use super::layout::Piece;
use super::printer::Printer;
use super::statements::{hugs, is_plain_conditional};
use crate::syntax::ast::*;

/// A chain with this many method calls is broken before each of them.
const CHAINED_CALLS: usize = 2;

impl Printer<'_> {
    pub(super) fn expr(&mut self, expr: &Expr<'_>) {
        match expr.kind {
            // A template is text, so it is kept as it is, with the code inside it.
            ExprKind::Literal(_) | ExprKind::Name(_) | ExprKind::Template(_) | ExprKind::Error => self.leaf(expr.span),
            ExprKind::Group(inner) => self.hugged_list(&[*inner], Self::expr),
            ExprKind::Tuple(items) => self.tuple(items),
            ExprKind::Record(items) => self.list(items, |p, item| {
                if item.key.is_none() {
                    p.token("##");
                }
                p.keyed(item.key, &item.value);
            }),
            ExprKind::Set(items) => self.list(items, Self::expr),
            ExprKind::Map(items) => self.list(items, |p, item| {
                p.expr(&item.key);
                p.spaced("->");
                p.expr(&item.value);
            }),
            ExprKind::Access { .. } | ExprKind::Instantiate { .. } | ExprKind::Call { .. } => self.suffixes(expr),
            ExprKind::Unary { op: UnaryOp::ToInt | UnaryOp::ToFloat, operand } => {
                self.keyword();
                self.expr(operand);
            }
            ExprKind::Unary { op, operand } => {
                self.token(op.symbol());
                self.expr(operand);
            }
            ExprKind::Chain { first, links } => self.group(|p| p.chain(first, links)),
            ExprKind::Claim { operand, ty } | ExprKind::Is { operand, ty, .. } => {
                self.expr(operand);
                self.space();
                self.keyword();
                self.hugged_list(&[*ty], Self::ty);
            }
            ExprKind::If { branches, otherwise } => self.conditional(branches, otherwise, is_plain_conditional(expr)),
            ExprKind::Switch(switch) => self.switch(switch),
            ExprKind::Block(block) => self.block(block),
            ExprKind::Lambda(function) => {
                self.token("\\");
                self.function(function);
            }
        }
    }

    fn chain(&mut self, first: &Expr<'_>, links: &[Link<'_>]) {
        self.expr(first);
        self.indented(|p| {
            for link in links {
                p.push(Piece::Line);
                p.lead(link.op.symbol());
                match p.guard_block(&link.operand).filter(|_| link.op.is_logical()) {
                    Some(block) => p.group(|p| p.block_with(block, Piece::Line)),
                    None => p.expr(&link.operand),
                }
            }
        });
    }

    /// A block of one statement that was written on one line. In a guard, it stays on that line if it fits.
    fn guard_block<'a>(&self, body: &Expr<'a>) -> Option<&'a Block<'a>> {
        let ExprKind::Block(block) = body.kind else { return None };
        (block.statements.len() == 1 && self.is_on_one_line(block.span)).then_some(block)
    }

    /// A condition and the keyword before its block, which starts a line if the condition is broken at its operators.
    pub(super) fn header(&mut self, condition: &Expr<'_>, keyword: &str) {
        let ExprKind::Chain { first, links } = condition.kind else {
            self.expr(condition);
            return self.spaced(keyword);
        };
        self.group(|p| {
            p.chain(first, links);
            p.push(Piece::Line);
            p.token(keyword);
        });
        self.space();
    }

    fn tuple(&mut self, items: &[TupleItem<'_>]) {
        let all_numbers = items.iter().all(|item| is_number(&item.value));
        let gap = if all_numbers { Piece::FillLine } else { Piece::Line };
        self.group(|p| {
            p.ungrouped_list(items, gap, true, |p, item| {
                if item.splice {
                    p.token("#");
                }
                p.expr(&item.value);
            });
        });
    }

    /// `value`, `key= value` or `$key`.
    fn keyed(&mut self, key: Option<Ident>, value: &Expr<'_>) {
        match key {
            Some(key) if key.span == value.span => self.token("$"),
            Some(key) => {
                self.leaf(key.span);
                self.lead("=");
            }
            None => {}
        }
        self.expr(value);
    }

    /// An operand and the accesses and calls that follow it.
    fn suffixes(&mut self, expr: &Expr<'_>) {
        let mut chain = Vec::new();
        let mut head = expr;
        while let ExprKind::Access { base, .. }
        | ExprKind::Instantiate { base, .. }
        | ExprKind::Call { callee: base, .. } = head.kind
        {
            chain.push(head);
            head = base;
        }
        chain.reverse();
        let is_method = |at: usize| {
            matches!(chain[at].kind, ExprKind::Access { accessor: Accessor::Key(_), .. })
                && chain.get(at + 1).is_some_and(|next| !matches!(next.kind, ExprKind::Access { .. }))
        };
        let head = |p: &mut Self| {
            p.expr(head);
            if is_number(head) {
                p.space();
            }
        };
        if (0..chain.len()).filter(|&at| is_method(at)).count() < CHAINED_CALLS {
            head(self);
            return chain.iter().for_each(|suffix| self.suffix(suffix));
        }
        self.group(|p| {
            head(p);
            p.indented(|p| {
                for (at, suffix) in chain.iter().enumerate() {
                    if is_method(at) {
                        p.push(Piece::SoftLine);
                    }
                    p.suffix(suffix);
                }
            });
        });
    }

    fn suffix(&mut self, expr: &Expr<'_>) {
        match expr.kind {
            ExprKind::Access { mode, accessor, .. } => {
                self.token(mode.symbol());
                match accessor {
                    Accessor::Computed(index) => self.hugged_list(&[*index], Self::expr),
                    _ => self.leaf(accessor.span()),
                }
            }
            ExprKind::Instantiate { arguments, .. } => self.type_arguments(arguments),
            ExprKind::Call { arguments, .. } => {
                if self.at(".") {
                    self.token(".");
                }
                let argument = |p: &mut Self, argument: &Argument<'_>| p.keyed(argument.label, &argument.value);
                match arguments {
                    [only] if hugs(&only.value) => self.hugged_list(arguments, argument),
                    [.., last] if hugs(&last.value) && matches!(last.value.kind, ExprKind::Lambda(_)) => {
                        self.hugged_list(arguments, argument);
                    }
                    _ => self.list(arguments, argument),
                }
            }
            _ => {}
        }
    }

    fn conditional(&mut self, branches: &[Branch<'_>], otherwise: Option<&Expr<'_>>, plain: bool) {
        let before_else = |p: &mut Self| {
            p.push(if plain { Piece::Line } else { Piece::Space });
            p.keyword();
        };
        self.group(|p| {
            for (index, branch) in branches.iter().enumerate() {
                if index > 0 {
                    before_else(p);
                }
                p.keyword();
                if matches!(branch.body.kind, ExprKind::Block(_)) {
                    p.header(&branch.condition, "then");
                } else {
                    p.expr(&branch.condition);
                    p.spaced("then");
                }
                match p.guard_block(&branch.body).filter(|_| branches.len() == 1 && otherwise.is_none()) {
                    Some(block) => p.block_with(block, Piece::Line),
                    None => p.expr(&branch.body),
                }
            }
            if let Some(otherwise) = otherwise {
                before_else(p);
                p.expr(otherwise);
            }
        });
    }

    fn switch(&mut self, switch: &Switch<'_>) {
        self.keyword();
        self.expr(&switch.subject);
        self.space();
        self.token("{");
        self.indented(|p| {
            for (index, case) in switch.cases.iter().enumerate() {
                if index > 0 {
                    p.paragraph();
                }
                p.push(Piece::HardLine);
                p.keyword();
                p.group(|p| p.indented(|p| p.commas(case.values, Piece::FillLine, Self::expr)));
                p.space();
                p.token("->");
                p.hanging(&case.body, !hugs(&case.body));
            }
        });
        self.close_bracket(Piece::HardLine, "}");
        if let Some(default) = switch.default {
            self.spaced("default");
            self.expr(default);
        }
    }
}

fn is_number(expr: &Expr<'_>) -> bool {
    matches!(expr.kind, ExprKind::Literal(Literal::Int(_) | Literal::Float(_)))
}
