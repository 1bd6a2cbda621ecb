//! Visits every node of a tree, for the tools that look for one kind of node wherever it is.

use super::ast::{
    Accessor, Binding, Block, Body, Expr, ExprKind, Function, FunctionDecl, MemberKind, PatternKind, Stmt, StmtKind,
    TemplatePart, Type, TypeKind, TypeParameter,
};

#[derive(Clone, Copy)]
pub(crate) enum Node<'a> {
    Stmt(&'a Stmt<'a>),
    Expr(&'a Expr<'a>),
    Type(&'a Type<'a>),
    Binding(&'a Binding<'a>),
}

/// All the nodes in a block. Each comes before those inside it, and otherwise they are in no set order.
pub(crate) fn nodes<'a>(block: &Block<'a>) -> impl Iterator<Item = Node<'a>> + use<'a> {
    let mut pending = Pending(Vec::new());
    pending.block(block);
    std::iter::from_fn(move || {
        let node = pending.0.pop()?;
        match node {
            Node::Stmt(statement) => pending.parts_of_statement(statement),
            Node::Expr(expr) => pending.parts_of_expression(expr),
            Node::Type(ty) => pending.parts_of_type(ty),
            Node::Binding(binding) => pending.parts_of_binding(binding),
        }
        Some(node)
    })
}

struct Pending<'a>(Vec<Node<'a>>);

impl<'a> Pending<'a> {
    fn block(&mut self, block: &Block<'a>) {
        self.0.extend(block.statements.iter().map(Node::Stmt));
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr<'a>>) {
        self.0.extend(exprs.into_iter().map(Node::Expr));
    }

    fn types(&mut self, types: impl IntoIterator<Item = &'a Type<'a>>) {
        self.0.extend(types.into_iter().map(Node::Type));
    }

    fn bindings(&mut self, bindings: impl IntoIterator<Item = &'a Binding<'a>>) {
        self.0.extend(bindings.into_iter().map(Node::Binding));
    }

    fn type_parameters(&mut self, parameters: &'a [TypeParameter<'a>]) {
        self.types(parameters.iter().flat_map(|parameter| [parameter.bound, parameter.default]).flatten());
    }

    fn declared_function(&mut self, declaration: &'a FunctionDecl<'a>) {
        self.type_parameters(declaration.type_parameters);
        self.function(&declaration.function);
    }

    fn function(&mut self, function: &'a Function<'a>) {
        self.bindings(function.parameters);
        self.types(function.result);
        match function.body {
            Body::Block(block) => self.block(&block),
            Body::Expr(body) => self.exprs([body]),
        }
    }

    fn member(&mut self, member: &'a MemberKind<'a>) {
        match member {
            MemberKind::Constructor(new) => {
                self.bindings(new.parameters.iter().map(|parameter| &parameter.binding));
                self.block(&new.body);
            }
            MemberKind::Field(field) => {
                self.types([field.ty]);
                self.exprs(field.value);
            }
            MemberKind::Method(_, method) => self.declared_function(method),
        }
    }

    fn parts_of_statement(&mut self, statement: &'a Stmt<'a>) {
        match statement.kind {
            StmtKind::Let(declaration) => {
                self.bindings([&declaration.binding]);
                self.exprs(declaration.value);
            }
            StmtKind::Type(alias) => {
                self.type_parameters(alias.parameters);
                self.types([alias.ty]);
            }
            StmtKind::Function(declaration) => self.declared_function(declaration),
            StmtKind::Class(class) => {
                self.type_parameters(class.type_parameters);
                class.members.iter().for_each(|member| self.member(&member.kind));
            }
            StmtKind::Assign { target, value, .. } => self.exprs([target, value]),
            StmtKind::Destructure { target, value } => {
                self.bindings([target]);
                self.exprs([value]);
            }
            StmtKind::While(repeat) => {
                self.exprs([repeat.condition]);
                self.block(&repeat.body);
            }
            StmtKind::ForRange(repeat) => {
                self.bindings([&repeat.binding]);
                self.exprs([repeat.start, repeat.end].into_iter().chain(repeat.step));
                self.block(&repeat.body);
            }
            StmtKind::ForEach(repeat) => {
                self.bindings([&repeat.binding]);
                self.exprs([repeat.iterable]);
                self.block(&repeat.body);
            }
            StmtKind::Delete(value) | StmtKind::Expr(value) => self.exprs([value]),
            StmtKind::Return(value) => self.exprs(value),
            StmtKind::Import(_) | StmtKind::Break | StmtKind::Continue | StmtKind::Error => {}
        }
    }

    fn parts_of_binding(&mut self, binding: &'a Binding<'a>) {
        self.types(binding.ty);
        self.exprs(binding.default);
        match binding.pattern.kind {
            PatternKind::Tuple(entries) | PatternKind::Record(entries) => self.bindings(entries),
            PatternKind::Target(place) => self.exprs([place]),
            PatternKind::Name { .. } | PatternKind::Discard | PatternKind::Error => {}
        }
    }

    fn parts_of_expression(&mut self, expr: &'a Expr<'a>) {
        match expr.kind {
            ExprKind::Template(parts) => self.exprs(parts.iter().filter_map(|part| match part {
                TemplatePart::Expr(part) => Some(part),
                TemplatePart::Text(_) => None,
            })),
            ExprKind::Group(operand) | ExprKind::Unary { operand, .. } => self.exprs([operand]),
            ExprKind::Tuple(items) => self.exprs(items.iter().map(|item| &item.value)),
            ExprKind::Record(items) => self.exprs(items.iter().map(|item| &item.value)),
            ExprKind::Set(items) => self.exprs(items),
            ExprKind::Map(items) => self.exprs(items.iter().flat_map(|item| [&item.key, &item.value])),
            ExprKind::Access { base, accessor: Accessor::Computed(key), .. } => self.exprs([base, key]),
            ExprKind::Access { base, .. } => self.exprs([base]),
            ExprKind::Instantiate { base, arguments } => {
                self.exprs([base]);
                self.types(arguments);
            }
            ExprKind::Call { callee, arguments } => {
                self.exprs(arguments.iter().map(|argument| &argument.value).chain([callee]));
            }
            ExprKind::Chain { first, links } => self.exprs(links.iter().map(|link| &link.operand).chain([first])),
            ExprKind::Claim { operand, ty } | ExprKind::Is { operand, ty, .. } => {
                self.exprs([operand]);
                self.types([ty]);
            }
            ExprKind::If { branches, otherwise } => {
                self.exprs(branches.iter().flat_map(|branch| [&branch.condition, &branch.body]).chain(otherwise));
            }
            ExprKind::Switch(switch) => {
                self.exprs(switch.cases.iter().flat_map(|case| case.values.iter().chain([&case.body])));
                self.exprs(switch.default.into_iter().chain([&switch.subject]));
            }
            ExprKind::Block(block) => self.block(block),
            ExprKind::Lambda(function) => self.function(function),
            ExprKind::Literal(_) | ExprKind::Name(_) | ExprKind::Error => {}
        }
    }

    fn parts_of_type(&mut self, ty: &'a Type<'a>) {
        match ty.kind {
            TypeKind::Named { arguments: parts, .. }
            | TypeKind::Qualified { arguments: parts, .. }
            | TypeKind::Union(parts)
            | TypeKind::Intersection(parts) => self.types(parts),
            TypeKind::Group(part)
            | TypeKind::Repeat { item: part, .. }
            | TypeKind::Nullable(part)
            | TypeKind::List(part)
            | TypeKind::Set(part)
            | TypeKind::Dict(part)
            | TypeKind::Mut(part)
            | TypeKind::Access { base: part, .. } => self.types([part]),
            TypeKind::Tuple(entries) | TypeKind::Record(entries) => self.types(entries.iter().map(|entry| &entry.ty)),
            TypeKind::Map { key, value } => self.types([key, value]),
            TypeKind::Function { parameters, result } => {
                self.types(parameters.iter().map(|parameter| &parameter.ty).chain([result]));
            }
            TypeKind::Primitive(_) | TypeKind::Literal(_) | TypeKind::Range { .. } | TypeKind::Error => {}
        }
    }
}
