//! The types that were inferred for variables and parameters, for an editor to show beside their names.

use rustc_hash::FxHashSet;

use super::Ide;
use crate::source::{FileId, Span};
use crate::syntax::ast::{Binding, ExprKind, PatternKind, StmtKind};
use crate::syntax::{self, Arena, Node};

pub struct TypeHint {
    pub name: Span,
    pub ty: String,
}

impl Ide<'_> {
    /// For each name that is declared without a type, in order.
    pub fn type_hints(&self, file: FileId) -> Vec<TypeHint> {
        let (arena, mut evident, mut hints) = (Arena::new(), FxHashSet::default(), Vec::new());
        for node in syntax::nodes(&self.tree(&arena, file)) {
            match node {
                // A fixed literal is its own type, and a lambda spells its type out.
                Node::Stmt(statement) if let StmtKind::Let(declaration) = statement.kind => {
                    let pattern = declaration.binding.pattern;
                    let is_fixed = matches!(pattern.kind, PatternKind::Name { mutable: false, .. });
                    let value = declaration.value.map(|value| value.kind);
                    if matches!((value, is_fixed), (Some(ExprKind::Literal(_)), true) | (Some(ExprKind::Lambda(_)), _))
                    {
                        evident.insert(pattern.span);
                    }
                }
                Node::Binding(binding) if binding.ty.is_none() && !evident.contains(&binding.pattern.span) => {
                    hints.extend(self.type_hint(binding));
                }
                Node::Stmt(_) | Node::Expr(_) | Node::Type(_) | Node::Binding(_) => {}
            }
        }
        hints.sort_by_key(|hint| hint.name);
        hints
    }

    fn type_hint(&self, binding: &Binding) -> Option<TypeHint> {
        let PatternKind::Name { .. } = binding.pattern.kind else { return None };
        let ty = self.type_of(binding.pattern.span).filter(|&ty| !self.types.is_erroneous(ty))?;
        Some(TypeHint { name: binding.pattern.span, ty: self.types.display_roughly(ty, self.names) })
    }
}
