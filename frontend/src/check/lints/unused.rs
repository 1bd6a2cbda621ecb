//! Lint 2507: names that nothing mentions, and code that cannot be reached. Both are usual in a program that is being
//! written, so they are looked for only if `Options::lint_unused` asks.

use rustc_hash::FxHashSet;

use crate::check::context::Context;
use crate::check::messages::Lint;
use crate::check::symbols::Definition;
use crate::hir::{ExprId, ExprKind};
use crate::source::Span;
use crate::syntax::ast::{self, Stmt, StmtKind};
use crate::types::TypeId;

impl Context<'_> {
    /// At the end of a block. Parameters and loop variables belong to a scope outside it, and so are left alone.
    pub fn lint_unused_locals(&mut self) {
        if self.options.lint_unused {
            for local in Vec::from_iter(self.scopes.unused().filter(|local| !self.is_excused(local))) {
                self.lint(local.span, Lint::UnusedLocal(local.name));
            }
        }
    }

    /// At the end of a file, for each name that it imports and the place where it does so.
    pub fn lint_unused_imports(&mut self, imported: &[(Definition, Span)]) {
        if self.options.lint_unused && !imported.is_empty() {
            let unused = self.scopes.unused().filter(|found| found.imported && !self.is_excused(found));
            let unused: FxHashSet<_> = unused.map(|found| found.name).collect();
            for &(import, span) in imported.iter().filter(|(import, _)| unused.contains(&import.name)) {
                self.lint(span, Lint::UnusedImport(import.name));
            }
        }
    }

    fn is_excused(&self, definition: &Definition) -> bool {
        self.text(definition.name).starts_with('_')
    }

    /// For the statements that follow `exit`, the first of a block that does not finish.
    pub fn lint_unreachable(&mut self, exit: ExprId, rest: &[Stmt]) {
        // Narrowing can also prove a path impossible, but that may be so only for today's value of some constant.
        let is_plain = self.ty(exit) == TypeId::NEVER || matches!(self.kind(exit), ExprKind::While { .. });
        if !self.options.lint_unused || !is_plain {
            return;
        }
        let runs = |statement: &&Stmt| {
            matches!(
                statement.kind,
                StmtKind::Let(_)
                    | StmtKind::Assign { .. }
                    | StmtKind::Destructure { .. }
                    | StmtKind::Delete(_)
                    | StmtKind::While(_)
                    | StmtKind::ForRange(_)
                    | StmtKind::ForEach(_)
                    | StmtKind::Break
                    | StmtKind::Continue
                    | StmtKind::Return(_)
                    | StmtKind::Expr(_)
            )
        };
        if let Some(dead) = rest.iter().find(runs).filter(|dead| !self.is_panic(dead)) {
            self.lint(dead.span, Lint::Unreachable { exit: self.span(exit) });
        }
    }

    /// A call of `panic` is how a program says that it knows a place cannot be reached.
    fn is_panic(&self, statement: &Stmt) -> bool {
        let (StmtKind::Expr(value) | StmtKind::Return(Some(value))) = statement.kind else { return false };
        let ast::ExprKind::Call { callee, .. } = value.kind else { return false };
        matches!(callee.kind, ast::ExprKind::Name(name) if self.text(name) == "panic")
    }
}
