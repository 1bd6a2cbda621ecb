//! A walk ahead of checking that finds what each loop assigns, and which variables nested functions assign. Narrowing
//! must know both before it reaches them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::name::Name;
use crate::source::Span;
use crate::syntax::ast::{
    Accessor, Binding, Block, Body, ClassDecl, Expr, ExprKind, Function, MemberKind, PatternKind, Stmt, StmtKind,
    TemplatePart,
};

#[derive(Default)]
pub(crate) struct Writes {
    /// Where the names of variables that a nested function assigns start.
    shared: FxHashSet<u32>,
    /// By the start of a loop's body: the variables from outside the loop that it assigns.
    loops: FxHashMap<u32, Box<[Name]>>,
    /// Assignments whose variable has not been met yet.
    pending: Vec<Write>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Write {
    name: Name,
    from_function: bool,
    offset: u32,
}

impl Writes {
    pub fn of(root: &Block) -> Self {
        let mut writes = Self::default();
        writes.block(root);
        writes
    }

    pub fn is_shared(&self, declaration: Span) -> bool {
        self.shared.contains(&declaration.start)
    }

    /// The variables from before this file that its functions assign.
    pub fn shared_outside(&self) -> Vec<Name> {
        self.pending.iter().filter(|write| write.from_function).map(|write| write.name).collect()
    }

    pub fn of_loop(&self, body: &Block) -> Box<[Name]> {
        self.loops.get(&body.span.start).cloned().unwrap_or_default()
    }

    fn block(&mut self, block: &Block) {
        let declarations = || {
            block.statements.iter().filter_map(|statement| match statement.kind {
                StmtKind::Let(declaration) => Some(&declaration.binding).zip(Some(statement.span.end)),
                _ => None,
            })
        };
        let start = self.pending.len();
        block.statements.iter().for_each(|statement| self.statement(statement));
        self.resolve(start, declarations());

        // Declared functions see the whole block.
        let start = self.pending.len();
        for statement in block.statements {
            if let StmtKind::Function(declaration) = statement.kind {
                self.function(&declaration.function);
            } else if let StmtKind::Class(class) = statement.kind {
                self.class(class);
            }
        }
        self.resolve(start, declarations().map(|(binding, _)| (binding, 0)));
    }

    /// Matches the writes from `start` on with bindings, each of which hides outer variables from an offset on.
    fn resolve<'a>(&mut self, start: usize, bindings: impl Iterator<Item = (&'a Binding<'a>, u32)>) {
        if self.pending.len() == start {
            return;
        }
        let mut writes = self.pending.split_off(start);
        writes.sort_unstable();
        writes.dedup_by_key(|write| (write.name, write.from_function));
        let mut resolved = vec![false; writes.len()];
        for (binding, visible_from) in bindings {
            binding.each_name(&mut |ident, _| {
                let first = writes.partition_point(|write| write.name < ident.name);
                for position in (first..writes.len()).take_while(|&position| writes[position].name == ident.name) {
                    resolved[position] |= writes[position].offset >= visible_from;
                    if writes[position].from_function {
                        self.shared.insert(ident.span.start);
                    }
                }
            });
        }
        self.pending
            .extend(writes.into_iter().zip(resolved).filter(|&(_, resolved)| !resolved).map(|(write, _)| write));
    }

    fn function(&mut self, function: &Function) {
        if !function.may_assign {
            return;
        }
        let start = self.pending.len();
        function.parameters.iter().for_each(|parameter| self.binding(parameter));
        match &function.body {
            Body::Block(block) => self.block(block),
            Body::Expr(body) => self.expr(body),
        }
        self.resolve(start, function.parameters.iter().map(|parameter| (parameter, parameter.span.end)));
        self.pending[start..].iter_mut().for_each(|write| write.from_function = true);
    }

    fn class(&mut self, class: &ClassDecl) {
        class.methods().for_each(|(method, _)| self.function(&method.function));
        // The defaults, the initialisers and the body of `new` are all one function.
        let start = self.pending.len();
        let parameters = class.constructor().into_iter().flat_map(|new| new.parameters).map(|own| &own.binding);
        parameters.clone().for_each(|parameter| self.binding(parameter));
        let in_defaults = self.pending.split_off(start);
        for member in class.members {
            match member.kind {
                MemberKind::Constructor(new) => self.block(&new.body),
                MemberKind::Field(field) => self.exprs(field.value),
                MemberKind::Method(..) => {}
            }
        }
        self.resolve(start, parameters.clone().map(|parameter| (parameter, 0)));
        let after_body = self.pending.len();
        self.pending.extend(in_defaults);
        self.resolve(after_body, parameters.map(|parameter| (parameter, parameter.span.end)));
        self.pending[start..].iter_mut().for_each(|write| write.from_function = true);
    }

    fn loop_writes(&mut self, binding: Option<&Binding>, condition: Option<&Expr>, body: &Block) {
        let start = self.pending.len();
        binding.into_iter().for_each(|binding| self.binding(binding));
        condition.into_iter().for_each(|condition| self.expr(condition));
        self.block(body);
        self.resolve(start, binding.into_iter().map(|binding| (binding, binding.span.end)));
        if self.pending.len() > start {
            self.loops.insert(body.span.start, self.pending[start..].iter().map(|write| write.name).collect());
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement.kind {
            StmtKind::Let(declaration) => {
                self.binding(&declaration.binding);
                declaration.value.into_iter().for_each(|value| self.expr(value));
            }
            StmtKind::Assign { target, value, .. } => {
                self.target(target);
                self.expr(value);
            }
            StmtKind::Destructure { target, value } => {
                self.binding(target);
                self.expr(value);
            }
            StmtKind::While(repeat) => self.loop_writes(None, Some(repeat.condition), &repeat.body),
            StmtKind::ForRange(repeat) => {
                [repeat.start, repeat.end].into_iter().chain(repeat.step).for_each(|bound| self.expr(bound));
                self.loop_writes(Some(&repeat.binding), None, &repeat.body);
            }
            StmtKind::ForEach(repeat) => {
                self.expr(repeat.iterable);
                self.loop_writes(Some(&repeat.binding), None, &repeat.body);
            }
            StmtKind::Delete(value) | StmtKind::Return(Some(value)) | StmtKind::Expr(value) => self.expr(value),
            StmtKind::Type(_) | StmtKind::Function(_) | StmtKind::Class(_) | StmtKind::Import(_) => {}
            StmtKind::Break | StmtKind::Continue | StmtKind::Return(None) | StmtKind::Error => {}
        }
    }

    fn binding(&mut self, binding: &Binding) {
        binding.default.into_iter().for_each(|default| self.expr(default));
        match binding.pattern.kind {
            PatternKind::Tuple(entries) | PatternKind::Record(entries) => {
                entries.iter().for_each(|entry| self.binding(entry));
            }
            PatternKind::Target(target) => self.target(target),
            PatternKind::Name { .. } | PatternKind::Discard | PatternKind::Error => {}
        }
    }

    fn target(&mut self, target: &Expr) {
        match target.kind {
            ExprKind::Name(name) => self.pending.push(Write { name, from_function: false, offset: target.span.start }),
            _ => self.expr(target),
        }
    }

    fn exprs<'a>(&mut self, exprs: impl IntoIterator<Item = &'a Expr<'a>>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &Expr) {
        match expr.kind {
            ExprKind::Literal(_) | ExprKind::Name(_) | ExprKind::Error => {}
            ExprKind::Template(parts) => self.exprs(parts.iter().filter_map(|part| match part {
                TemplatePart::Expr(part) => Some(part),
                TemplatePart::Text(_) => None,
            })),
            ExprKind::Group(operand)
            | ExprKind::Instantiate { base: operand, .. }
            | ExprKind::Unary { operand, .. }
            | ExprKind::Claim { operand, .. }
            | ExprKind::Is { operand, .. } => self.expr(operand),
            ExprKind::Tuple(items) => self.exprs(items.iter().map(|item| &item.value)),
            ExprKind::Record(items) => self.exprs(items.iter().map(|item| &item.value)),
            ExprKind::Set(items) => self.exprs(items),
            ExprKind::Map(items) => self.exprs(items.iter().flat_map(|item| [&item.key, &item.value])),
            ExprKind::Access { base, accessor: Accessor::Computed(key), .. } => self.exprs([base, key]),
            ExprKind::Access { base, .. } => self.expr(base),
            ExprKind::Call { callee, arguments } => {
                self.exprs(arguments.iter().map(|argument| &argument.value).chain([callee]));
            }
            ExprKind::Chain { first, links } => self.exprs(links.iter().map(|link| &link.operand).chain([first])),
            ExprKind::If { branches, otherwise } => {
                self.exprs(branches.iter().flat_map(|branch| [&branch.condition, &branch.body]).chain(otherwise));
            }
            ExprKind::Switch(switch) => {
                let cases = switch.cases.iter().flat_map(|case| case.values.iter().chain([&case.body]));
                self.exprs(cases.chain([&switch.subject]).chain(switch.default));
            }
            ExprKind::Block(block) => self.block(block),
            ExprKind::Lambda(function) => self.function(function),
        }
    }
}
