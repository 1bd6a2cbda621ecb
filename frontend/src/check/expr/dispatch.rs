//! Dispatches on the kind of an expression, and checks the simple kinds.

use super::condition::is_logical;
use super::operator::is_arithmetic;
use crate::check::context::{Context, Want};
use crate::check::decl::scope::{Definition, Symbol};
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{ExprId, ExprKind};
use crate::source::Span;
use crate::syntax::ast::{self, Ident, Literal, TemplatePart};
use crate::types::{Type, TypeId};

impl Context<'_> {
    /// An expression that goes to a place of type `ty`.
    pub fn expect(&mut self, written: &ast::Expr, ty: TypeId) -> ExprId {
        let value = self.expression(written, Want::Type(ty));
        self.fit(value, ty)
    }

    /// An expression whose value is looked at but not passed on, so that its entries need not be refined.
    pub fn operand(&mut self, written: &ast::Expr) -> ExprId {
        let value = self.unrefined(written, Want::Any);
        self.used(value)
    }

    /// An expression whose value is stored.
    pub fn stored(&mut self, written: &ast::Expr, want: Want) -> ExprId {
        let value = self.expression(written, want);
        self.used(value)
    }

    pub fn expression(&mut self, written: &ast::Expr, want: Want) -> ExprId {
        let value = self.unrefined(written, want);
        if !matches!(self.types.get(self.ty(value)), Type::Tuple(_) | Type::Record(_)) {
            return value;
        }
        let refined = self.refined(value);
        self.marks[refined].parentheses = self.marks[value].parentheses;
        refined
    }

    fn unrefined(&mut self, written: &ast::Expr, want: Want) -> ExprId {
        let span = written.span;
        let value = match written.kind {
            ast::ExprKind::Error => self.invalid(span),
            ast::ExprKind::Literal(literal) => self.literal(literal, span),
            ast::ExprKind::Template(parts) => self.template(parts, span),
            ast::ExprKind::Name(name) => self.name(Ident { name, span }, None, want, span),
            ast::ExprKind::Group(inner) => {
                let value = self.unrefined(inner, self.grouped_want(inner, want));
                self.marks[value].parentheses += 1;
                value
            }
            ast::ExprKind::Tuple(items) => self.tuple_literal(items, want, span),
            ast::ExprKind::Record(items) => self.record_literal(items, want, span),
            ast::ExprKind::Set(items) => self.set_literal(items, want, span),
            ast::ExprKind::Map(items) => self.map_literal(items, want, span),
            ast::ExprKind::Access { .. } if let Some(value) = self.static_value(written, None, want, span) => value,
            ast::ExprKind::Access { base, mode, accessor } => {
                let base = self.operand(base);
                match self.method(self.ty(base), accessor, false) {
                    Some(method) => self.method_value(base, method, want, span),
                    None => self.access(base, mode, accessor, span),
                }
            }
            ast::ExprKind::Instantiate { base, arguments } => match base.kind {
                ast::ExprKind::Name(name) => self.name(Ident { name, span: base.span }, Some(arguments), want, span),
                _ if let Some(value) = self.static_value(base, Some(arguments), want, span) => value,
                _ => {
                    let base = self.operand(base);
                    self.not_generic(base, span)
                }
            },
            ast::ExprKind::Call { callee, arguments } => self.call(callee, arguments, want, span),
            ast::ExprKind::Unary { op, operand } if op != ast::UnaryOp::Not => self.unary(op, operand, span),
            ast::ExprKind::Chain { first, links } if is_plain_chain(links) => {
                let first = self.operand(first);
                self.chain(first, links, span)
            }
            ast::ExprKind::Unary { .. } | ast::ExprKind::Chain { .. } | ast::ExprKind::Is { .. } => {
                let (value, outcomes) = self.test(written, want);
                self.either_way(&outcomes);
                value
            }
            ast::ExprKind::Claim { operand, ty } => self.claim(operand, ty, span),
            ast::ExprKind::If { branches, otherwise } => self.conditional(branches, otherwise, want, span),
            ast::ExprKind::Switch(switch) => self.switch(switch, want, span),
            ast::ExprKind::Block(block) => self.block(block, want),
            ast::ExprKind::Lambda(function) => self.lambda(function, want, span),
        };
        self.index_type(span, self.ty(value));
        value
    }

    /// A lambda in parentheses, where only a tuple will do, is that tuple's item.
    fn grouped_want(&self, inner: &ast::Expr, want: Want) -> Want {
        let (ast::ExprKind::Lambda(_), Want::Type(wanted)) = (inner.kind, want) else { return want };
        let item = self.types.members(wanted).into_iter().find_map(|member| match self.types.get(member) {
            Type::Tuple(items) => items.first().map(|item| item.ty),
            _ => None,
        });
        item.filter(|_| self.wanted_signature(want, 0).is_none()).map_or(want, Want::Type)
    }

    /// A name as a value, perhaps with type arguments.
    fn name(&mut self, ident: Ident, type_arguments: Option<&[ast::Type]>, want: Want, span: Span) -> ExprId {
        let Some(Definition { symbol, span: declared, .. }) = self.resolve(ident) else {
            return self.library_value(ident, type_arguments, want, span);
        };
        let value = match symbol {
            Symbol::Function(function) => return self.function_value(function, ident, type_arguments, span),
            Symbol::Variable(variable) if self.declarations.variables[variable].ready.is_some() => {
                self.read_variable(variable, span)
            }
            Symbol::Variable(_) => self.fail(self.too_early(ident, declared)),
            Symbol::Alias(_) | Symbol::Parameter(_) | Symbol::Argument(_) => self.fail(self.type_as_value(ident)),
            Symbol::Broken => self.invalid(span),
        };
        if type_arguments.is_some() { self.not_generic(value, span) } else { value }
    }

    pub fn too_early(&self, ident: Ident, declared: Span) -> Diagnostic {
        let message = format!("`{}` is used before it is initialised", self.text(ident.name));
        let error = Diagnostic::error(Code::UsedTooEarly, ident.span, message).secondary(declared, "declared here");
        if declared < ident.span && self.program.functions[self.frame.function].span > declared {
            return error.hint("a function that calls itself must be declared with `function`");
        }
        error
    }

    pub fn type_as_value(&self, ident: Ident) -> Diagnostic {
        let message = format!("`{}` is a type, but a value is needed here", self.text(ident.name));
        Diagnostic::error(Code::WrongNamespace, ident.span, message)
    }

    pub fn not_generic(&mut self, value: ExprId, span: Span) -> ExprId {
        if self.ty(value) == TypeId::ERROR {
            return value;
        }
        self.fail(Diagnostic::error(Code::ArgumentCount, span, "only a generic function takes type arguments"))
    }

    fn template(&mut self, parts: &[TemplatePart], span: Span) -> ExprId {
        match *parts {
            [] => {
                let nothing = self.names.intern("");
                self.literal(Literal::Str(nothing), span)
            }
            [TemplatePart::Text(text)] => self.literal(Literal::Str(text), span),
            _ => {
                let parts = parts.iter().map(|part| match part {
                    TemplatePart::Text(text) => self.literal(Literal::Str(*text), span),
                    TemplatePart::Expr(part) => self.operand(part),
                });
                let template = ExprKind::Template(parts.collect());
                self.emit(template, TypeId::STR, span)
            }
        }
    }

    fn claim(&mut self, operand: &ast::Expr, written: &ast::Type, span: Span) -> ExprId {
        let claimed = self.annotation(written);
        let mut value = self.expression(operand, Want::Type(claimed));
        // A literal can be built as the collection that it is claimed to be.
        if self.marks[value].flexible
            && !self.types.overlaps(self.ty(value), claimed)
            && self.builds_collection(claimed)
            && self.floats_made(value, claimed) == 0
        {
            value = self.try_fit(value, claimed).unwrap_or(value);
        }
        self.plans.clear();
        let ty = self.ty(value);
        if ty != TypeId::NEVER && !self.types.overlaps(ty, claimed) {
            let message = format!("a value of type `{}` can never be `{}`", self.show(ty), self.show(claimed));
            let error = Diagnostic::error(Code::InvalidOperation, span, message);
            let converts = self.is_number(ty) && self.is_number(claimed) && self.types.scalar_kind(claimed) == claimed;
            self.report(if converts { error.hint("convert a number with `int x` or `float x`") } else { error });
        }
        let claimed = self.types.without_void(claimed);
        self.emit(ExprKind::Claim(value), claimed, span)
    }

    fn builds_collection(&self, ty: TypeId) -> bool {
        self.types.members(ty).iter().all(|&member| matches!(self.types.get(member), Type::Collection(_) | Type::Null))
    }
}

/// Whether a chain neither short-circuits nor is a single comparison.
fn is_plain_chain(links: &[ast::Link]) -> bool {
    links.first().is_none_or(|link| is_arithmetic(link.op) || links.len() > 1 && !is_logical(link.op))
}
