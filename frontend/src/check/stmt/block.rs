//! Blocks and their statements. Types, classes and functions are declared on entering a block, and the bodies of its
//! functions and methods are checked on leaving it, when all its variables have types.

use crate::check::context::{Context, Expected};

use crate::check::symbols::{DeclaredClass, Symbol};
use crate::hir::{ExprId, ExprKind, FunctionId, Primitive};
use crate::syntax::ast::{self, FunctionDecl, Literal, StmtKind};
use crate::types::TypeId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BlockKind {
    Inner,
    File,
    /// A whole file, whose expression statements print their value and type.
    ShownFile,
}

impl Context<'_> {
    pub fn block(&mut self, block: &ast::Block, expected: Expected) -> ExprId {
        let outer = self.scopes.enter();
        let checked = self.block_contents(block, expected, BlockKind::Inner);
        self.lint_unused_locals();
        self.leave_scope(outer, block.span);
        checked
    }

    /// As [`Context::block`], but its names are declared in the current scope.
    pub fn block_contents(&mut self, block: &ast::Block, expected: Expected, kind: BlockKind) -> ExprId {
        let (functions, classes) = self.hoist(block, kind != BlockKind::Inner);
        let was_reachable = self.flow.set_reachable(true);
        let start = self.flow.checkpoint();

        let mut statements = Vec::with_capacity(block.statements.len());
        let (mut ty, mut finishes) = (TypeId::VOID, true);
        for (position, statement) in block.statements.iter().enumerate() {
            // Code that cannot run is checked as if it could, or its early exits would narrow nothing.
            if !self.flow.set_reachable(true)
                && std::mem::take(&mut finishes)
                && let Some(&exit) = statements.last()
            {
                self.lint_unreachable(exit, &block.statements[position..]);
            }
            match statement.kind {
                StmtKind::Expr(value) if kind == BlockKind::ShownFile => statements.push(self.shown_statement(value)),
                StmtKind::Expr(value) if position + 1 == block.statements.len() && expected != Expected::Discarded => {
                    let value = self.expression(value, expected);
                    statements.push(value);
                    ty = self.ty(value);
                }
                _ => self.statement(statement, &mut statements),
            }
        }
        self.flow.reachable_only_if(finishes);
        if !self.flow.is_reachable() {
            ty = TypeId::NEVER;
            if statements.last().is_none_or(|&last| self.ty(last) != TypeId::NEVER) {
                statements.push(self.emit(ExprKind::Unreachable, TypeId::NEVER, block.span));
            }
        }

        if !functions.is_empty() || !classes.is_empty() {
            let end = self.flow.rewind(start);
            functions.iter().for_each(|&(function, written)| self.declared_body(function, written));
            classes.iter().for_each(|class| self.class_bodies(class));
            self.flow.follow(&end);
        }
        self.flow.reachable_only_if(was_reachable);
        let functions = functions.iter().map(|&(function, _)| function).collect();
        let checked = self.emit(ExprKind::Block { functions, statements: statements.into() }, ty, block.span);
        self.coercions.set_flexible(checked, ty != TypeId::VOID && ty != TypeId::NEVER);
        checked
    }

    /// Declares every name of a block, and gives its functions and classes.
    fn hoist<'a>(
        &mut self,
        block: &ast::Block<'a>,
        top_level: bool,
    ) -> (Vec<(FunctionId, &'a FunctionDecl<'a>)>, Vec<DeclaredClass<'a>>) {
        let (mut aliases, mut functions, mut classes) = (Vec::new(), Vec::new(), Vec::new());
        for statement in block.statements {
            match statement.kind {
                StmtKind::Let(declaration) => declaration.binding.each_name(&mut |ident, mutable| {
                    let variable = self.new_variable(Some(ident.name), ident.span, mutable);
                    self.declarations.variables[variable].top_level = top_level;
                    self.declare(ident, Symbol::Variable(variable));
                }),
                StmtKind::Type(alias) => aliases.push((self.declare_alias(alias), alias)),
                StmtKind::Class(written) => classes.push(self.declare_class(written, statement.span)),
                StmtKind::Function(written) => {
                    functions.push((self.declare_function(written, statement.span, top_level), written));
                }
                _ => {}
            }
        }
        classes.iter().for_each(|class| self.define_class_type(class));
        self.define_aliases(&aliases);
        classes.iter().for_each(|class| self.class_signatures(class));
        functions.iter().for_each(|&(function, written)| self.declared_signature(function, written));
        (functions, classes)
    }

    fn statement(&mut self, statement: &ast::Stmt, out: &mut Vec<ExprId>) {
        let span = statement.span;
        let checked = match statement.kind {
            StmtKind::Type(_) | StmtKind::Function(_) | StmtKind::Class(_) | StmtKind::Import(_) => return,
            StmtKind::Let(declaration) => return self.declaration(declaration, out),
            StmtKind::Assign { target, op, value } => return self.assignment(target, op, value, span, out),
            StmtKind::Destructure { target, value } => return self.destructure(target, value, out),
            StmtKind::Delete(target) => self.delete(target, span),
            StmtKind::While(repeat) => self.while_loop(repeat, span),
            StmtKind::ForRange(repeat) => self.range_loop(repeat, span),
            StmtKind::ForEach(repeat) => self.each_loop(repeat, span),
            StmtKind::Break => self.loop_jump(ExprKind::Break, span),
            StmtKind::Continue => self.loop_jump(ExprKind::Continue, span),
            StmtKind::Return(value) => self.return_statement(value, span),
            StmtKind::Expr(value) => {
                let first = self.program.exprs.next_key();
                let value = self.expression(value, Expected::Discarded);
                self.lint_if_idle(value, first);
                value
            }
            // The statement that did not parse may have been a `return`, so no missing result is reported after it.
            StmtKind::Error => self.emit(ExprKind::Unreachable, TypeId::NEVER, span),
        };
        out.push(checked);
    }

    fn shown_statement(&mut self, written: &ast::Expr) -> ExprId {
        let value = self.expression(written, Expected::Any);
        if matches!(self.ty(value), TypeId::VOID | TypeId::NEVER) {
            return value;
        }
        let text = self.names.intern(&self.types.display_roughly(self.ty(value), self.names));
        let text = self.literal(Literal::Str(text), written.span);
        self.emit(ExprKind::Primitive(Primitive::Show, [value, text].into()), TypeId::VOID, written.span)
    }
}
