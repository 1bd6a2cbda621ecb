//! The layout of statements, functions and patterns.

use super::layout::Piece;
use super::printer::Printer;
use crate::syntax::ast::*;

impl Printer<'_> {
    pub(super) fn statements(&mut self, statements: &[Stmt<'_>]) {
        for (index, statement) in statements.iter().enumerate() {
            if index > 0 {
                self.paragraph();
            }
            self.statement(statement);
            let is_function_with_block = matches!(statement.kind, StmtKind::Function(declaration) if matches!(declaration.function.body, Body::Block(_)));
            if !is_function_with_block && !matches!(statement.kind, StmtKind::Class(_)) {
                self.separator(Piece::Text(";"));
            }
        }
        if !statements.is_empty() && self.has_own_line_comments() {
            self.paragraph();
        }
    }

    pub(super) fn block(&mut self, block: &Block<'_>) {
        self.block_with(block, Piece::HardLine);
    }

    /// A block with `gap` inside each of its braces.
    pub(super) fn block_with(&mut self, block: &Block<'_>, gap: Piece<'static>) {
        self.token("{");
        if block.statements.is_empty() {
            // Where an operand starts, only its `;` tells the block `{;}` from a set.
            if self.passed_separator {
                self.separator(Piece::Text(";"));
            }
            if !self.has_comments() {
                return self.token("}");
            }
        }
        self.indented(|p| {
            p.push(gap);
            p.statements(block.statements);
            p.place_comments();
        });
        self.push(gap);
        self.token("}");
    }

    fn statement(&mut self, statement: &Stmt<'_>) {
        match statement.kind {
            StmtKind::Let(declaration) => {
                self.declarator(declaration.public);
                self.binding(&declaration.binding);
                declaration.value.inspect(|value| self.assigned(value));
            }
            StmtKind::Type(alias) => {
                self.declarator(alias.public);
                self.generic_name(alias.name, alias.parameters);
                self.spaced("=");
                self.ty(alias.ty);
            }
            StmtKind::Function(declaration) => {
                self.declarator(declaration.public);
                self.generic_name(declaration.name, declaration.type_parameters);
                self.function(&declaration.function);
            }
            StmtKind::Class(class) => self.class(class),
            StmtKind::Import(import) => {
                self.keyword();
                self.leaf(import.path.span);
                self.spaced("import");
                self.group(|p| p.indented(|p| p.commas(import.items, Piece::FillLine, Self::import_item)));
            }
            StmtKind::Assign { target, op, value } => {
                self.optional_set();
                self.expr(target);
                self.space();
                self.token(&format!("{}=", op.map_or("", BinaryOp::symbol)));
                self.value_after_equal(value);
            }
            StmtKind::Destructure { target, value } => {
                self.optional_set();
                self.binding(target);
                self.assigned(value);
            }
            StmtKind::Delete(value) | StmtKind::Return(Some(value)) => {
                self.keyword();
                self.expr(value);
            }
            StmtKind::While(repeat) => self.while_loop(repeat),
            StmtKind::ForRange(range) => {
                let clauses =
                    [("from", range.start), ("to", range.end)].into_iter().chain(range.step.map(|step| ("by", step)));
                self.for_loop(&range.binding, clauses, &range.body);
            }
            StmtKind::ForEach(each) => self.for_loop(&each.binding, [("of", each.iterable)], &each.body),
            StmtKind::Break => self.token("break"),
            StmtKind::Continue => self.token("continue"),
            StmtKind::Return(None) => self.token("return"),
            StmtKind::Expr(value) => self.expr(value),
            StmtKind::Error => {}
        }
    }

    fn declarator(&mut self, public: bool) {
        if public {
            self.keyword();
        }
        self.keyword();
    }

    fn optional_set(&mut self) {
        if self.at_word("set") {
            self.keyword();
        }
    }

    pub(super) fn assigned(&mut self, value: &Expr<'_>) {
        self.space();
        self.token("=");
        self.value_after_equal(value);
    }

    fn value_after_equal(&mut self, value: &Expr<'_>) {
        self.hanging(value, is_plain_conditional(value));
    }

    /// A value after `=` or `=>`. If it `hangs`, it moves to a line of its own before it is broken.
    pub(super) fn hanging(&mut self, value: &Expr<'_>, hangs: bool) {
        if !hangs {
            self.space();
            return self.expr(value);
        }
        self.push(Piece::Begin);
        self.indented(|p| {
            p.push(Piece::Line);
            p.expr(value);
        });
        self.push(Piece::End);
    }

    fn while_loop(&mut self, repeat: &While<'_>) {
        if repeat.body_first {
            self.keyword();
            self.block(&repeat.body);
            self.space();
        }
        self.keyword();
        if repeat.body_first {
            self.expr(repeat.condition);
        } else {
            self.header(repeat.condition, "do");
            self.block(&repeat.body);
        }
    }

    fn for_loop<'a>(
        &mut self,
        binding: &Binding<'_>,
        clauses: impl IntoIterator<Item = (&'static str, &'a Expr<'a>)>,
        body: &Block<'_>,
    ) {
        self.keyword();
        self.binding(binding);
        for (word, value) in clauses {
            self.spaced(word);
            self.expr(value);
        }
        self.spaced("do");
        self.block(body);
    }

    pub(super) fn generic_name(&mut self, name: Ident, parameters: &[TypeParameter<'_>]) {
        self.leaf(name.span);
        if parameters.is_empty() {
            return;
        }
        self.hugged_list(parameters, |p, parameter| {
            p.leaf(parameter.name.span);
            for (word, ty) in [("narrows", parameter.bound), ("?=", parameter.default)] {
                if let Some(ty) = ty {
                    p.spaced(word);
                    p.ty(ty);
                }
            }
        });
    }

    pub(super) fn function(&mut self, function: &Function<'_>) {
        let is_joined = matches!(function.body, Body::Expr(value) if self.is_template_line(value) && self.is_on_line_of(value.span));
        // The result is in the parameters' group, so that they are broken before it is.
        self.group(|p| {
            p.ungrouped_list(function.parameters, Piece::Line, false, Self::binding);
            if let Some(result) = function.result {
                p.lead(":");
                p.ty(result);
            }
        });
        self.space();
        match function.body {
            Body::Block(block) => self.block(&block),
            Body::Expr(value) => {
                self.token("=>");
                // A long template moves down sooner than break the parameters. Those that were written broken before it
                // stay so, since the first release formatted them that way.
                let moves_down = !function.parameters.is_empty()
                    && (is_joined || self.is_template_line(value) && self.is_after_line_end());
                self.hanging(value, moves_down || !hugs(value));
            }
        }
    }

    fn is_template_line(&self, value: &Expr<'_>) -> bool {
        matches!(value.kind, ExprKind::Template(_)) && self.is_on_one_line(value.span)
    }

    fn import_item(&mut self, item: &ImportItem) {
        match *item {
            ImportItem::One { name, alias: None } => return self.leaf(name.span),
            ImportItem::One { name, alias: Some(_) } => self.leaf(name.span),
            ImportItem::All { .. } => self.token("all"),
        }
        self.spaced("as");
        self.leaf(item.local().span);
    }

    pub(super) fn binding(&mut self, binding: &Binding<'_>) {
        let punned = binding.key.is_some_and(|key| key.span == binding.pattern.span);
        if let Some(key) = binding.key.filter(|_| !punned) {
            self.leaf(key.span);
            self.lead("=");
        }
        if self.at_word("var") || self.at_word("unfixed") {
            self.keyword();
        }
        if punned {
            self.token("$");
        }
        match binding.pattern.kind {
            PatternKind::Tuple(entries) | PatternKind::Record(entries) => self.list(entries, Self::binding),
            PatternKind::Target(place) => self.expr(place),
            PatternKind::Name { .. } | PatternKind::Discard | PatternKind::Error => self.leaf(binding.pattern.span),
        }
        if let Some(ty) = binding.ty {
            self.lead(if binding.optional { "?:" } else { ":" });
            self.ty(ty);
        }
        if let Some(default) = binding.default {
            self.spaced("?=");
            self.expr(default);
        }
    }
}

/// Whether `value` is an `if` without blocks, which is laid out with a line for each branch.
pub(super) fn is_plain_conditional(value: &Expr<'_>) -> bool {
    let ExprKind::If { branches, otherwise } = value.kind else { return false };
    !branches.iter().map(|branch| &branch.body).chain(otherwise).any(|body| matches!(body.kind, ExprKind::Block(_)))
}

/// Whether `value` has brackets of its own to break in, and so can start on the line of what holds it.
pub(super) fn hugs(value: &Expr<'_>) -> bool {
    match value.kind {
        ExprKind::Tuple(_) | ExprKind::Record(_) | ExprKind::Set(_) | ExprKind::Map(_) => true,
        ExprKind::Block(_) | ExprKind::Switch(_) | ExprKind::Template(_) => true,
        ExprKind::If { .. } => !is_plain_conditional(value),
        ExprKind::Lambda(function) => matches!(function.body, Body::Block(_)),
        _ => false,
    }
}
