//! What coercion remembers, and the tables that it works on.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::search::Coercion;
use crate::check::messages::Warning;
use crate::check::symbols::Declarations;
use crate::hir::{ExprId, ExprKind, FunctionId, Program};
use crate::name::Names;
use crate::source::Span;
use crate::types::{TypeId, Types};

/// What coercion may need to know of how an expression was written.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    /// Its destination may still change its type.
    pub flexible: bool,
    /// It is a `Narrow` that only sharpens the entries of a tuple or record.
    pub refined: bool,
    /// The pairs of parentheses around it, each of which could be read as a tuple of one item.
    pub parentheses: u16,
}

#[derive(Default)]
pub(crate) struct Coercions {
    pub(super) marks: SecondaryMap<ExprId, Marks>,
    /// What the search has found for flexible values. Without it, nested unions would take exponential time.
    pub(super) found: FxHashMap<(ExprId, TypeId), Option<Coercion>>,
    /// The `return` statements of lambdas whose result type was inferred.
    pub(super) returns: FxHashMap<FunctionId, Vec<ExprId>>,
    pub(super) warnings: Vec<(Span, Warning)>,
}

impl Coercions {
    pub fn is_flexible(&self, value: ExprId) -> bool {
        self.marks[value].flexible
    }

    pub fn set_flexible(&mut self, value: ExprId, flexible: bool) {
        if flexible != self.is_flexible(value) {
            self.marks[value].flexible = flexible;
        }
    }

    pub fn is_parenthesised(&self, value: ExprId) -> bool {
        self.marks[value].parentheses > 0
    }

    pub fn add_parentheses(&mut self, value: ExprId) {
        self.marks[value].parentheses += 1;
    }

    pub fn is_refined(&self, value: ExprId) -> bool {
        self.marks[value].refined
    }

    /// Notes that `refined` is `original` with narrower entries.
    pub fn set_refined(&mut self, refined: ExprId, original: ExprId) {
        self.marks[refined] = Marks { flexible: false, refined: true, parentheses: self.marks[original].parentheses };
    }

    /// Notes the `return` statements of a lambda whose result type is inferred.
    pub fn set_returns(&mut self, lambda: FunctionId, returns: Vec<ExprId>) {
        self.returns.insert(lambda, returns);
    }

    /// The warnings about what has been coerced since the last call.
    pub fn take_warnings(&mut self) -> Vec<(Span, Warning)> {
        std::mem::take(&mut self.warnings)
    }
}

/// Coercion's own state, with the tables that it works on. It sees neither syntax, scopes nor facts.
pub(crate) struct Coercer<'a> {
    pub(super) state: &'a mut Coercions,
    pub(super) program: &'a mut Program,
    pub(super) types: &'a mut Types,
    pub(super) names: &'a Names,
    pub(super) declarations: &'a Declarations,
}

impl<'a> Coercer<'a> {
    pub fn new(
        state: &'a mut Coercions,
        program: &'a mut Program,
        types: &'a mut Types,
        names: &'a Names,
        declarations: &'a Declarations,
    ) -> Self {
        Self { state, program, types, names, declarations }
    }

    pub(super) fn ty(&self, expr: ExprId) -> TypeId {
        self.program.exprs[expr].ty
    }

    pub(super) fn span(&self, expr: ExprId) -> Span {
        self.program.exprs[expr].span
    }

    pub(super) fn kind(&self, expr: ExprId) -> &ExprKind {
        &self.program.exprs[expr].kind
    }
}
