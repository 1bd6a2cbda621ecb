//! A tree as S-expressions: all that it means, and nothing of where or how it was written.

use std::fmt::{Display, Write};

use super::ast::*;
use crate::name::{Name, Names};

/// One line for each statement, indented by the depth of its block.
pub fn dump(root: &Block<'_>, names: &Names) -> String {
    let mut dump = Dump { names, out: String::new(), indent: 0 };
    for statement in root.statements {
        dump.statement(statement);
        dump.out.push('\n');
    }
    dump.out
}

struct Dump<'n> {
    names: &'n Names,
    out: String,
    indent: usize,
}

impl Dump<'_> {
    fn atom(&mut self, text: impl Display) {
        if !self.out.is_empty() && !self.out.ends_with(['(', '\n', '\t']) {
            self.out.push(' ');
        }
        // Writing to a string cannot fail.
        let _ = write!(self.out, "{text}");
    }

    fn flag(&mut self, set: bool, text: &str) {
        if set {
            self.atom(text);
        }
    }

    fn name(&mut self, prefix: &str, name: Name, suffix: &str) {
        let text = self.names.text(name);
        let quote = if super::is_plain_word(text) { "" } else { "`" };
        self.atom(format_args!("{prefix}{quote}{text}{quote}{suffix}"));
    }

    fn node(&mut self, head: &str, children: impl FnOnce(&mut Self)) {
        self.atom(format_args!("({head}"));
        children(self);
        self.out.push(')');
    }

    /// A node whose children are all of one sort.
    fn each<'i, T: 'i>(&mut self, head: &str, items: impl IntoIterator<Item = &'i T>, item: impl Fn(&mut Self, &T)) {
        self.node(head, |d| items.into_iter().for_each(|each| item(d, each)));
    }

    /// A node of one child, if there is one.
    fn maybe<T>(&mut self, head: &str, child: Option<&T>, item: impl Fn(&mut Self, &T)) {
        if child.is_some() {
            self.each(head, child, item);
        }
    }

    fn block(&mut self, block: &Block<'_>) {
        self.indent += 1;
        self.each("block", block.statements, |d, statement| {
            d.new_line();
            d.statement(statement);
        });
        self.indent -= 1;
    }

    fn statement(&mut self, statement: &Stmt<'_>) {
        match statement.kind {
            StmtKind::Let(declaration) => self.node("let", |d| {
                d.flag(declaration.public, ":public");
                d.binding(&declaration.binding);
                declaration.value.inspect(|value| d.expr(value));
            }),
            StmtKind::Type(alias) => self.node("type", |d| {
                d.declared(alias.public, alias.name, alias.parameters);
                d.ty(alias.ty);
            }),
            StmtKind::Function(declaration) => self.node("function", |d| {
                d.declared(declaration.public, declaration.name, declaration.type_parameters);
                d.function(&declaration.function);
            }),
            StmtKind::Class(class) => self.node("class", |d| {
                d.declared(class.public, class.name, class.type_parameters);
                d.indent += 1;
                for member in class.members {
                    d.new_line();
                    d.member(member);
                }
                d.indent -= 1;
            }),
            StmtKind::Import(import) => self.node("import", |d| {
                d.literal(Literal::Str(import.path.name));
                import.items.iter().for_each(|item| match *item {
                    ImportItem::One { name, alias: None } => d.name("", name.name, ""),
                    ImportItem::One { name, alias: Some(alias) } => {
                        d.node("as", |d| [name, alias].iter().for_each(|name| d.name("", name.name, "")));
                    }
                    ImportItem::All { alias } => d.node("all-as", |d| d.name("", alias.name, "")),
                });
            }),
            StmtKind::Assign { target, op, value } => {
                self.each(&format!("set{}", op.map_or("", BinaryOp::symbol)), [target, value], Self::expr);
            }
            StmtKind::Destructure { target, value } => self.node("destructure", |d| {
                d.binding(target);
                d.expr(value);
            }),
            StmtKind::Delete(entry) => self.each("delete", [entry], Self::expr),
            StmtKind::While(repeat) => self.node(if repeat.negated { "until" } else { "while" }, |d| {
                d.flag(repeat.body_first, ":body-first");
                d.expr(repeat.condition);
                d.block(&repeat.body);
            }),
            StmtKind::ForRange(range) => self.node("for", |d| {
                d.binding(&range.binding);
                d.each("from", [range.start, range.end].into_iter().chain(range.step), Self::expr);
                d.block(&range.body);
            }),
            StmtKind::ForEach(each) => self.node("for", |d| {
                d.binding(&each.binding);
                d.each("of", [each.iterable], Self::expr);
                d.block(&each.body);
            }),
            StmtKind::Break => self.atom("(break)"),
            StmtKind::Continue => self.atom("(continue)"),
            StmtKind::Return(value) => self.each("return", value, Self::expr),
            StmtKind::Expr(expr) => self.expr(expr),
            StmtKind::Error => self.atom("(error)"),
        }
    }

    fn new_line(&mut self) {
        self.out.push('\n');
        self.out.extend(std::iter::repeat_n('\t', self.indent));
    }

    fn member(&mut self, member: &Member<'_>) {
        match member.kind {
            MemberKind::Constructor(constructor) => self.node("new", |d| {
                d.each("parameters", constructor.parameters, |d, parameter| {
                    d.flag(parameter.field.is_some(), ":field");
                    parameter.field.inspect(|&modifiers| d.modifiers(modifiers));
                    d.binding(&parameter.binding);
                });
                d.block(&constructor.body);
            }),
            MemberKind::Field(field) => self.node("field", |d| {
                d.modifiers(field.modifiers);
                d.name("", field.name.name, "");
                d.each(if field.optional { "?:" } else { ":" }, [field.ty], Self::ty);
                field.value.inspect(|value| d.expr(value));
            }),
            MemberKind::Method(modifiers, method) => self.node("method", |d| {
                d.modifiers(modifiers);
                d.declared(false, method.name, method.type_parameters);
                d.function(&method.function);
            }),
        }
    }

    fn modifiers(&mut self, modifiers: Modifiers) {
        self.flag(modifiers.private, ":private");
        self.flag(modifiers.readonly, ":readonly");
        self.flag(modifiers.mutates, ":mut");
    }

    fn declared(&mut self, public: bool, name: Ident, parameters: &[TypeParameter<'_>]) {
        self.flag(public, ":public");
        self.name("", name.name, "");
        for parameter in parameters {
            self.node("generic", |d| {
                d.name("", parameter.name.name, "");
                d.maybe("narrows", parameter.bound, Self::ty);
                d.maybe("default", parameter.default, Self::ty);
            });
        }
    }

    fn function(&mut self, function: &Function<'_>) {
        self.each("parameters", function.parameters, Self::binding);
        self.maybe("result", function.result, Self::ty);
        match &function.body {
            Body::Block(block) => self.block(block),
            Body::Expr(value) => self.each("=>", [*value], Self::expr),
        }
    }

    fn key(&mut self, key: Option<Ident>) {
        key.inspect(|key| self.name("", key.name, "="));
    }

    fn binding(&mut self, binding: &Binding<'_>) {
        self.key(binding.key);
        match binding.pattern.kind {
            PatternKind::Name { name, mutable } => {
                self.flag(mutable, ":var");
                self.name("", name, "");
            }
            PatternKind::Discard => self.atom("(discard)"),
            PatternKind::Tuple(entries) => self.each("tuple", entries, Self::binding),
            PatternKind::Record(entries) => self.each("record", entries, Self::binding),
            PatternKind::Target(place) => self.expr(place),
            PatternKind::Error => self.atom("(error)"),
        }
        self.maybe(if binding.optional { "?:" } else { ":" }, binding.ty, Self::ty);
        self.maybe("default", binding.default, Self::expr);
    }

    fn literal(&mut self, literal: Literal) {
        match literal {
            Literal::Null => self.atom("#null"),
            Literal::Bool(value) => self.atom(format_args!("#{value}")),
            Literal::Int(value) => self.atom(value),
            Literal::Float(value) => self.atom(format_args!("{value:?}")),
            Literal::Str(text) => self.atom(format_args!("{:?}", self.names.text(text))),
            Literal::Atom(name) => self.name(".", name, ""),
        }
    }

    fn expr(&mut self, expr: &Expr<'_>) {
        match expr.kind {
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Template(parts) => self.each("template", parts, |d, part| match part {
                TemplatePart::Text(text) => d.literal(Literal::Str(*text)),
                TemplatePart::Expr(value) => d.expr(value),
            }),
            ExprKind::Name(name) => self.name("", name, ""),
            ExprKind::Group(inner) => self.each("group", [inner], Self::expr),
            ExprKind::Tuple(items) => self.each("tuple", items, |d, item| {
                d.flag(item.splice, ":splice");
                d.expr(&item.value);
            }),
            ExprKind::Record(items) => self.each("record", items, |d, item| {
                d.flag(item.key.is_none(), ":splice");
                d.key(item.key);
                d.expr(&item.value);
            }),
            ExprKind::Set(items) => self.each("set-of", items, Self::expr),
            ExprKind::Map(items) => {
                self.each("map", items.iter().flat_map(|item| [&item.key, &item.value]), Self::expr)
            }
            ExprKind::Access { base, mode, accessor } => self.node(mode.symbol(), |d| {
                d.expr(base);
                d.accessor(accessor);
            }),
            ExprKind::Instantiate { base, arguments } => self.with_types("instantiate", base, arguments),
            ExprKind::Call { callee, arguments } => self.node("call", |d| {
                d.expr(callee);
                for argument in arguments {
                    d.key(argument.label);
                    d.expr(&argument.value);
                }
            }),
            ExprKind::Unary { op, operand } => self.each(op.symbol(), [operand], Self::expr),
            ExprKind::Chain { first, links } => self.node("", |d| {
                d.expr(first);
                for link in links {
                    d.atom(link.op.symbol());
                    d.expr(&link.operand);
                }
            }),
            ExprKind::Claim { operand, ty } => self.with_types("as", operand, &[*ty]),
            ExprKind::Is { operand, negated, ty } => {
                self.with_types(if negated { "isnt" } else { "is" }, operand, &[*ty])
            }
            ExprKind::If { branches, otherwise } => self.node("if", |d| {
                for branch in branches {
                    d.flag(branch.negated, ":not");
                    d.expr(&branch.condition);
                    d.expr(&branch.body);
                }
                d.maybe("else", otherwise, Self::expr);
            }),
            ExprKind::Switch(switch) => self.node("switch", |d| {
                d.expr(&switch.subject);
                for case in switch.cases {
                    d.each("case", case.values, Self::expr);
                    d.expr(&case.body);
                }
                d.maybe("default", switch.default, Self::expr);
            }),
            ExprKind::Block(block) => self.block(block),
            ExprKind::Lambda(function) => self.each("lambda", [function], Self::function),
            ExprKind::Error => self.atom("(error)"),
        }
    }

    fn with_types(&mut self, head: &str, operand: &Expr<'_>, types: &[Type<'_>]) {
        self.node(head, |d| {
            d.expr(operand);
            types.iter().for_each(|ty| d.ty(ty));
        });
    }

    fn accessor(&mut self, accessor: &Accessor<'_>) {
        match accessor {
            Accessor::Index(index, _) => self.atom(index),
            Accessor::Key(key) => self.name("", key.name, ""),
            Accessor::Computed(index) => self.each("at", [index], Self::expr),
            Accessor::Missing(_) => self.atom("(error)"),
        }
    }

    fn ty(&mut self, ty: &Type<'_>) {
        match ty.kind {
            TypeKind::Primitive(primitive) => self.atom(format!("#{primitive:?}").to_lowercase()),
            TypeKind::Literal(literal) => self.literal(literal),
            TypeKind::Named { name, arguments: [] } => self.name("", name.name, ""),
            TypeKind::Named { name, arguments } => self.node("instantiate", |d| {
                d.name("", name.name, "");
                arguments.iter().for_each(|argument| d.ty(argument));
            }),
            TypeKind::Qualified { module, name, arguments } => self.node("instantiate", |d| {
                d.node(".", |d| [module, name].iter().for_each(|name| d.name("", name.name, "")));
                arguments.iter().for_each(|argument| d.ty(argument));
            }),
            TypeKind::Range { start, end, closed } => {
                self.atom(format_args!("({start} {} {end})", if closed { "..." } else { ".." }));
            }
            TypeKind::Group(inner) => self.each("group", [inner], Self::ty),
            TypeKind::Tuple(entries) => self.each("tuple", entries, Self::type_entry),
            TypeKind::Record(entries) => self.each("record", entries, Self::type_entry),
            TypeKind::Repeat { item, count } => self.each(&format!("repeat {count}"), [item], Self::ty),
            TypeKind::Nullable(inner) => self.each("nullable", [inner], Self::ty),
            TypeKind::List(item) => self.each("list", [item], Self::ty),
            TypeKind::Set(item) => self.each("set-of", [item], Self::ty),
            TypeKind::Dict(value) => self.each("dict", [value], Self::ty),
            TypeKind::Map { key, value } => self.each("map", [key, value], Self::ty),
            TypeKind::Mut(inner) => self.each("mut", [inner], Self::ty),
            TypeKind::Union(members) => self.each("|", members, Self::ty),
            TypeKind::Intersection(members) => self.each("&", members, Self::ty),
            TypeKind::Function { parameters, result } => self.node("function", |d| {
                d.each("parameters", parameters, Self::type_entry);
                d.ty(result);
            }),
            TypeKind::Access { base, accessor } => self.node(".", |d| {
                d.ty(base);
                d.accessor(accessor);
            }),
            TypeKind::Error => self.atom("(error)"),
        }
    }

    fn type_entry(&mut self, entry: &TypeEntry<'_>) {
        self.flag(entry.optional, ":optional");
        self.key(entry.key);
        self.ty(&entry.ty);
    }
}
