//! Dispatches on the kind of an expression, and checks the simple kinds.

use crate::check::context::{Context, Expected};
use crate::check::messages::{CallError, ClassError, NameError, OperandError};
use crate::check::symbols::{Definition, Origin, Symbol};
use crate::hir::{ExprId, ExprKind};
use crate::source::Span;
use crate::syntax::ast::{self, AccessMode, Accessor, Ident, Literal, TemplatePart};
use crate::types::{Type, TypeId};

impl Context<'_> {
    /// An expression that goes to a place of type `ty`.
    pub fn expression_as(&mut self, written: &ast::Expr, ty: TypeId) -> ExprId {
        let value = self.expression(written, Expected::Type(ty));
        self.coerce(value, ty)
    }

    /// An expression whose value is looked at but not passed on, so that its entries need not be refined.
    pub fn operand(&mut self, written: &ast::Expr) -> ExprId {
        let value = self.unrefined(written, Expected::Any);
        self.warn_if_void(value)
    }

    /// An expression whose value is stored.
    pub fn stored_value(&mut self, written: &ast::Expr, expected: Expected) -> ExprId {
        let value = self.expression(written, expected);
        self.warn_if_void(value)
    }

    pub fn expression(&mut self, written: &ast::Expr, expected: Expected) -> ExprId {
        let value = self.unrefined(written, expected);
        if !matches!(self.types.get(self.ty(value)), Type::Tuple(_) | Type::Record(_)) {
            return value;
        }
        self.with_narrowed_entries(value)
    }

    fn unrefined(&mut self, written: &ast::Expr, expected: Expected) -> ExprId {
        let span = written.span;
        let value = match written.kind {
            ast::ExprKind::Error => self.invalid(span),
            ast::ExprKind::Literal(literal) => {
                if let Literal::Str(_) = literal {
                    self.lint_placeholders(span);
                }
                self.literal(literal, span)
            }
            ast::ExprKind::Template(parts) => self.template(parts, span),
            ast::ExprKind::Name(name) => self.name(Ident { name, span }, None, expected, span),
            ast::ExprKind::Group(inner) => {
                let value = self.unrefined(inner, self.grouped_expectation(inner, expected));
                self.coercions.add_parentheses(value);
                value
            }
            ast::ExprKind::Tuple(items) => self.tuple_literal(items, expected, span),
            ast::ExprKind::Record(items) => self.record_literal(items, expected, span),
            ast::ExprKind::Set(items) => self.set_literal(items, expected, span),
            ast::ExprKind::Map(items) => self.map_literal(items, expected, span),
            ast::ExprKind::Access { .. } if let Some((name, member)) = self.qualified_value(written) => {
                self.defined_value(name, member, None, span)
            }
            ast::ExprKind::Access { .. } if let Some(value) = self.static_value(written, None, expected, span) => value,
            ast::ExprKind::Access { base, mode, accessor } => {
                self.member_value(base, mode, accessor, None, expected, span)
            }
            ast::ExprKind::Instantiate { base, arguments } => match base.kind {
                ast::ExprKind::Name(name) => {
                    self.name(Ident { name, span: base.span }, Some(arguments), expected, span)
                }
                _ if let Some((name, member)) = self.qualified_value(base) => {
                    self.defined_value(name, member, Some(arguments), span)
                }
                _ if let Some(value) = self.static_value(base, Some(arguments), expected, span) => value,
                ast::ExprKind::Access { base, mode, accessor } => {
                    self.member_value(base, mode, accessor, Some(arguments), expected, span)
                }
                _ => {
                    let base = self.operand(base);
                    self.not_generic(base, span)
                }
            },
            ast::ExprKind::Call { callee, arguments } => self.call(callee, arguments, expected, span),
            ast::ExprKind::Unary { op, operand } if op != ast::UnaryOp::Not => self.unary(op, operand, span),
            ast::ExprKind::Chain { first, links } if is_plain_chain(links) => {
                let first = self.operand(first);
                self.chain(first, links, span)
            }
            ast::ExprKind::Unary { .. } | ast::ExprKind::Chain { .. } | ast::ExprKind::Is { .. } => {
                let (value, outcomes) = self.test(written, expected);
                self.join_outcomes(&outcomes);
                value
            }
            ast::ExprKind::Claim { operand, ty } => self.claim(operand, ty, span),
            ast::ExprKind::If { branches, otherwise } => self.conditional(branches, otherwise, expected, span),
            ast::ExprKind::Switch(switch) => self.switch(switch, expected, span),
            ast::ExprKind::Block(block) => self.block(block, expected),
            ast::ExprKind::Lambda(function) => self.lambda(function, expected, span),
        };
        self.index_type(span, self.ty(value));
        value
    }

    /// An entry, a field, or a method that is not called.
    fn member_value(
        &mut self,
        base: &ast::Expr,
        mode: AccessMode,
        accessor: &Accessor,
        type_arguments: Option<&[ast::Type]>,
        expected: Expected,
        span: Span,
    ) -> ExprId {
        let base = self.operand(base);
        if let Some(name) = self.class_method_named(base, accessor) {
            return self.bound_method(base, mode, name, type_arguments, span);
        }
        let value = match self.method(self.ty(base), accessor, false) {
            Some(method) => self.method_value(base, method, expected, span),
            None => self.access(base, mode, accessor, span),
        };
        if type_arguments.is_some() { self.not_generic(value, span) } else { value }
    }

    /// A lambda in parentheses, where only a tuple will do, is that tuple's item.
    fn grouped_expectation(&self, inner: &ast::Expr, expected: Expected) -> Expected {
        let (ast::ExprKind::Lambda(_), Expected::Type(ty)) = (inner.kind, expected) else { return expected };
        let item = self.types.members(ty).into_iter().find_map(|member| match self.types.get(member) {
            Type::Tuple(items) => items.first().map(|item| item.ty),
            _ => None,
        });
        item.filter(|_| self.expected_signature(expected, 0).is_none()).map_or(expected, Expected::Type)
    }

    /// A name as a value, perhaps with type arguments.
    fn name(&mut self, ident: Ident, type_arguments: Option<&[ast::Type]>, expected: Expected, span: Span) -> ExprId {
        match self.resolve(ident) {
            Some(definition) => self.defined_value(ident, definition, type_arguments, span),
            None => self.library_value(ident, type_arguments, expected, span),
        }
    }

    fn defined_value(
        &mut self,
        ident: Ident,
        Definition { symbol, span: declared, .. }: Definition,
        type_arguments: Option<&[ast::Type]>,
        span: Span,
    ) -> ExprId {
        let value = match symbol {
            Symbol::Function(function) => return self.function_value(function, ident, type_arguments, span),
            Symbol::Variable(variable) if self.declarations.variables[variable].initialised_at.is_some() => {
                self.read_variable(variable, span)
            }
            Symbol::Variable(variable) if self.declarations.variables[variable].origin == Origin::Receiver => {
                self.fail(ident.span, ClassError::ThisTooEarly)
            }
            Symbol::Variable(_) => self.fail(ident.span, NameError::UsedTooEarly { name: ident.name, declared }),
            Symbol::Alias(_) | Symbol::Parameter(_) | Symbol::Argument(_) => {
                self.fail(ident.span, NameError::TypeAsValue(ident.name))
            }
            Symbol::Module(_) => self.fail(ident.span, NameError::ModuleAlone(ident.name)),
            Symbol::Broken => self.invalid(span),
        };
        if type_arguments.is_some() { self.not_generic(value, span) } else { value }
    }

    pub fn not_generic(&mut self, value: ExprId, span: Span) -> ExprId {
        if self.ty(value) == TypeId::ERROR {
            return value;
        }
        self.fail(span, CallError::NotGeneric)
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
        let mut value = self.expression(operand, Expected::Type(claimed));
        // A literal can be built as the collection that it is claimed to be.
        if self.coercions.is_flexible(value)
            && !self.types.overlaps(self.ty(value), claimed)
            && self.builds_collection(claimed)
            && self.coercer().floats_made(value, claimed) == 0
        {
            value = self.try_coerce(value, claimed).unwrap_or(value);
        }
        self.coercer().forget_search();
        let ty = self.ty(value);
        if ty != TypeId::NEVER && !self.types.overlaps(ty, claimed) {
            self.report(span, OperandError::ImpossibleClaim { found: ty, claimed });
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
    links.first().is_none_or(|link| link.op.is_arithmetic() || links.len() > 1 && !link.op.is_logical())
}
