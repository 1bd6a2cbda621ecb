//! The state that the parts of the checker share, and the small helpers that all of them use.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;

use super::coerce::plan::Plan;
use super::decl::alias::{Alias, AliasId, Expansion};
use super::decl::capture::Mentions;
use super::decl::function::Frame;
use super::decl::module::Modules;
use super::decl::scope::Scopes;
use super::expr::condition::Split;
use super::flow::facts::{Fact, Flow, PlaceId};
use super::flow::writes::Writes;
use super::{Checker, Index, Options, Tables};
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{BinaryOp, Expr, ExprId, ExprKind, FunctionId, Program, Variable, VariableId};
use crate::limits::MAX_TYPE_DEPTH;
use crate::name::{Name, Names};
use crate::recent::Recent;
use crate::source::{Sources, Span};
use crate::syntax::ast::Literal;
use crate::types::{IntSet, Type, TypeId, TypeParameter, Types, Units};

/// What the checker knows of declarations beyond what lowering needs. It outlives an entry file.
#[derive(Default)]
pub(crate) struct Declarations {
    pub variables: PrimaryMap<VariableId, VariableInfo>,
    pub aliases: PrimaryMap<AliasId, Alias>,
    /// The defaults of type parameters.
    pub defaults: FxHashMap<TypeId, TypeId>,
    /// Where each declared function's name is written, and whether that is at the top of a module.
    pub functions: FxHashMap<FunctionId, (Span, bool)>,
    pub modules: Modules,
    /// Ticks to order initialisations and to number type parameters.
    pub clock: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct VariableInfo {
    pub mutable: bool,
    pub top_level: bool,
    /// A function other than its owner assigns it.
    pub shared: bool,
    /// The time at which it is initialised, once the checker has got that far.
    pub ready: Option<u32>,
    /// For a fixed variable without an annotation: the type that a `var` would have taken.
    pub wide: Option<TypeId>,
    pub place: Option<PlaceId>,
    pub origin: Origin,
}

/// How a variable came to be, for messages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Parameter,
    Loop,
    /// From a `let` or a pattern, with a type.
    Annotated,
    Inferred,
}

/// What an expression's surroundings would like of it. It guides; [`Context::fit`] enforces.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Want {
    Any,
    /// The value is thrown away.
    Nothing,
    Type(TypeId),
}

/// What fitting may need to know of how an expression was written.
#[derive(Clone, Copy, Default)]
pub(crate) struct Marks {
    /// A literal, or an expression that may end in one, whose type its destination may still change.
    pub flexible: bool,
    /// A `Narrow` that sharpens the entries of a tuple or record.
    pub refined: bool,
    /// An access whose key assigns variables, so that its base may be out of date.
    pub outdated: bool,
    /// The pairs of parentheses around it, each of which could be read as a tuple.
    pub parentheses: u16,
}

pub(crate) struct Context<'a> {
    pub options: Options,
    pub sources: &'a mut Sources,
    pub names: &'a mut Names,
    pub types: &'a mut Types,
    pub program: &'a mut Program,
    pub declarations: &'a mut Declarations,
    pub scopes: &'a mut Scopes,
    pub index: Option<&'a mut Index>,
    pub diagnostics: Vec<Diagnostic>,
    /// Errors that most likely follow from another, and are reported only if there is no other.
    pub excused: Vec<Diagnostic>,
    /// Guesses at mistakes, which are made only about a program without errors.
    pub warnings: Vec<Diagnostic>,
    /// The function being checked.
    pub frame: Frame,
    pub flow: Flow,
    pub writes: Writes,
    pub mentions: Mentions,
    pub expansion: Expansion,
    pub marks: SecondaryMap<ExprId, Marks>,
    pub plans: FxHashMap<(ExprId, TypeId), Option<Plan>>,
    pub value_splits: Recent<(TypeId, TypeId), Split>,
    pub comparison_splits: Recent<(TypeId, BinaryOp, TypeId), Option<Split>>,
    pub restrictions: Recent<(TypeId, Fact), TypeId>,
    /// The `return` statements of lambdas whose result type was inferred.
    pub returns: FxHashMap<FunctionId, Vec<ExprId>>,
    /// Stands, in a hint, for a type argument that is not inferred yet.
    pub unknown: TypeId,
}

impl<'a> Context<'a> {
    pub fn new(checker: &'a mut Checker, Tables { sources, names, types }: Tables<'a>) -> Self {
        let unknown = TypeParameter { serial: 0, name: names.intern("_"), bound: TypeId::ANYTHING };
        Self {
            options: checker.options,
            unknown: types.intern(Type::Parameter(unknown)),
            sources,
            names,
            types,
            frame: Frame::new(checker.program.functions.next_key()),
            program: &mut checker.program,
            declarations: &mut checker.declarations,
            scopes: &mut checker.scopes,
            index: checker.options.index.then_some(&mut checker.index),
            diagnostics: Vec::new(),
            excused: Vec::new(),
            warnings: Vec::new(),
            flow: Flow::default(),
            writes: Writes::default(),
            mentions: Mentions::default(),
            expansion: Expansion::default(),
            marks: SecondaryMap::new(),
            plans: FxHashMap::default(),
            value_splits: Recent::default(),
            comparison_splits: Recent::default(),
            restrictions: Recent::default(),
            returns: FxHashMap::default(),
        }
    }

    pub fn emit(&mut self, kind: ExprKind, ty: TypeId, span: Span) -> ExprId {
        if ty == TypeId::NEVER {
            self.flow.reachable = false;
        }
        self.program.exprs.push(Expr { kind, ty, span })
    }

    /// Wraps `inner` in a conversion to `ty`, unless it has that type already. Control flow stays as it is.
    pub fn wrap(&mut self, conversion: fn(ExprId) -> ExprKind, inner: ExprId, ty: TypeId) -> ExprId {
        if self.ty(inner) == ty {
            return inner;
        }
        let span = self.span(inner);
        self.program.exprs.push(Expr { kind: conversion(inner), ty, span })
    }

    /// Converts type parameters to their bounds, one bound at a time, since subtyping is not transitive.
    pub fn erased(&mut self, mut value: ExprId) -> ExprId {
        loop {
            let ty = self.types.erase_once(self.ty(value));
            if ty == self.ty(value) {
                return value;
            }
            value = self.wrap(ExprKind::Convert, value, ty);
        }
    }

    /// The statements in order, with the value of the last.
    pub fn sequence(&mut self, statements: Vec<ExprId>, span: Span) -> ExprId {
        if let [only] = statements[..] {
            return only;
        }
        let ty = statements.last().map_or(TypeId::VOID, |&last| self.ty(last));
        let block = self.emit(ExprKind::Block { functions: [].into(), statements: statements.into() }, ty, span);
        self.marks[block].flexible = ty != TypeId::VOID;
        block
    }

    pub fn literal(&mut self, literal: Literal, span: Span) -> ExprId {
        let ty = self.unit_type(literal);
        self.emit(ExprKind::Literal, ty, span)
    }

    pub fn unit_type(&mut self, literal: Literal) -> TypeId {
        match literal {
            Literal::Null => TypeId::NULL,
            Literal::Bool(true) => TypeId::TRUE,
            Literal::Bool(false) => TypeId::FALSE,
            Literal::Int(value) => self.types.ints(IntSet::only(value)),
            Literal::Float(value) => self.types.intern(Type::Float(Units::one(value.to_bits()))),
            Literal::Str(text) => self.types.intern(Type::Str(Units::one(text))),
            Literal::Atom(name) => self.types.intern(Type::Atom(Units::one(name))),
        }
    }

    pub fn ty(&self, expr: ExprId) -> TypeId {
        self.program.exprs[expr].ty
    }

    pub fn span(&self, expr: ExprId) -> Span {
        self.program.exprs[expr].span
    }

    pub fn kind(&self, expr: ExprId) -> &ExprKind {
        &self.program.exprs[expr].kind
    }

    pub fn text(&self, name: Name) -> &str {
        self.names.text(name)
    }

    pub fn show(&self, ty: TypeId) -> String {
        self.types.display_roughly(ty, self.names)
    }

    pub fn tick(&mut self) -> u32 {
        self.declarations.clock += 1;
        self.declarations.clock
    }

    /// A variable of the current function that is not initialised yet.
    pub fn new_variable(&mut self, name: Option<Name>, span: Span, mutable: bool) -> VariableId {
        let shared = mutable && self.writes.is_shared(span);
        let origin = Origin::Parameter;
        let info = VariableInfo { mutable, top_level: false, shared, ready: None, wide: None, place: None, origin };
        self.declarations.variables.push(info);
        let (ty, owner) = (TypeId::ERROR, self.frame.function);
        self.program.variables.push(Variable {
            name,
            span,
            ty,
            owner,
            reassigned: false,
            captured: false,
            global: false,
        })
    }

    pub fn initialise(&mut self, variable: VariableId, ty: TypeId) {
        self.program.variables[variable].ty = ty;
        self.declarations.variables[variable].ready = Some(self.tick());
    }

    pub fn hidden_variable(&mut self, ty: TypeId, span: Span) -> VariableId {
        let variable = self.new_variable(None, span, false);
        self.initialise(variable, ty);
        variable
    }

    /// Evaluates `value` once, by a statement added to `out`, so that it can be read several times.
    pub fn temporary(&mut self, value: ExprId, out: &mut Vec<ExprId>) -> VariableId {
        let span = self.span(value);
        let variable = self.hidden_variable(self.ty(value), span);
        out.push(self.emit(ExprKind::Let(variable, value), TypeId::VOID, span));
        variable
    }

    /// A variable at its declared type.
    pub fn load(&mut self, variable: VariableId, span: Span) -> ExprId {
        self.mention_variable(variable);
        self.emit(ExprKind::Variable(variable), self.program.variables[variable].ty, span)
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Reports an error, and gives what stands for the expression that had it.
    pub fn fail(&mut self, diagnostic: Diagnostic) -> ExprId {
        let span = diagnostic.span;
        self.report(diagnostic);
        self.invalid(span)
    }

    /// Stands for an expression whose error is reported already.
    pub fn invalid(&mut self, span: Span) -> ExprId {
        self.emit(ExprKind::Unreachable, TypeId::ERROR, span)
    }

    /// `ty`, unless it nests too deeply.
    pub fn within_depth(&mut self, ty: TypeId, span: Span) -> TypeId {
        if self.types.depth(ty) <= MAX_TYPE_DEPTH {
            return ty;
        }
        self.report(Diagnostic::error(
            Code::TooComplex,
            span,
            format!("this type nests more than {MAX_TYPE_DEPTH} deep"),
        ));
        TypeId::ERROR
    }
}

impl Want {
    pub fn ty(self) -> Option<TypeId> {
        match self {
            Self::Type(ty) => Some(ty),
            Self::Any | Self::Nothing => None,
        }
    }

    pub fn of(ty: Option<TypeId>) -> Self {
        ty.map_or(Self::Any, Self::Type)
    }
}
