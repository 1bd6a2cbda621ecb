//! Lint 2508: a branch of an `if` that is written as a set or a map, but is read as a block.

use crate::check::context::{Context, Expected};
use crate::check::messages::Lint;
use crate::hir::ExprId;
use crate::syntax::ast::{self, ExprKind, Literal, StmtKind};
use crate::types::{CollectionKind, Type, TypeId};

impl Context<'_> {
    /// For the bodies of an `if`, each as it is written and as it was checked.
    pub fn lint_braces<'a>(
        &mut self,
        bodies: impl Iterator<Item = (&'a ast::Expr<'a>, ExprId)> + Clone,
        expected: Expected,
    ) {
        let wanted = match expected {
            Expected::Discarded => return,
            Expected::Any => None,
            Expected::Type(ty) => Some(ty),
        };
        let mut is_table_near = None;
        for (written, checked) in bodies.clone() {
            let ExprKind::Block(block) = written.kind else { continue };
            // People write a block with spaces inside its braces, and a set without.
            let is_text = match block.statements {
                [] if self.sources.snippet(block.span) == "{}" => false,
                [ast::Stmt { kind: StmtKind::Expr(item), span }]
                    if (span.start, span.end) == (block.span.start + 1, block.span.end - 1) =>
                {
                    matches!(item.kind, ExprKind::Literal(Literal::Str(_)))
                }
                _ => continue,
            };
            let mut others = bodies.clone().map(|(_, body)| self.ty(body)).chain(wanted);
            let is_suspect = *is_table_near.get_or_insert_with(|| others.any(|ty| self.has_set_or_map(ty)));
            let ty = self.ty(checked);
            if (is_suspect || is_text && wanted.is_none()) && ty != TypeId::NEVER && !self.has_set_or_map(ty) {
                self.lint(block.span, Lint::BlockForCollection);
            }
        }
    }

    fn has_set_or_map(&self, ty: TypeId) -> bool {
        self.types.members(ty).into_iter().any(|member| {
            matches!(self.types.get(member), Type::Collection(own) if matches!(own.kind, CollectionKind::Set | CollectionKind::Map))
        })
    }
}
