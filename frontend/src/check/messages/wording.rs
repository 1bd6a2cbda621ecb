//! What is needed to put a problem into words.

use super::mismatch::ArgumentAdvice;
use crate::check::symbols::{Declarations, Definition, Scopes};
use crate::diagnostic::Diagnostic;
use crate::hir::{ExprId, FunctionId, Program};
use crate::library::Library;
use crate::name::{Name, Names};
use crate::source::{Sources, Span};
use crate::types::{IntSet, Step, Type, TypeId, Types};

/// Code longer than this is not quoted in a message.
pub(super) const MAX_QUOTED: usize = 40;

/// A mistake in the program, as data.
pub(crate) trait Problem {
    /// The diagnostic for this mistake at `span`.
    fn word(self, span: Span, wording: &Wording) -> Diagnostic;
}

/// A read-only view of the checker at the point where a problem is found.
pub(crate) struct Wording<'a> {
    pub sources: &'a Sources,
    pub names: &'a Names,
    pub types: &'a Types,
    pub program: &'a Program,
    pub declarations: &'a Declarations,
    pub scopes: &'a Scopes,
    /// The function being checked.
    pub function: FunctionId,
    /// For the calls whose arguments are being checked, from the outermost in.
    pub advice: &'a [ArgumentAdvice],
    pub errors_so_far: usize,
}

impl Wording<'_> {
    pub(super) fn ty(&self, expr: ExprId) -> TypeId {
        self.program.exprs[expr].ty
    }

    pub(super) fn span(&self, expr: ExprId) -> Span {
        self.program.exprs[expr].span
    }

    pub(super) fn text(&self, name: Name) -> &str {
        self.names.text(name)
    }

    pub(super) fn show(&self, ty: TypeId) -> String {
        self.types.display_roughly(ty, self.names)
    }

    pub(super) fn library(&self) -> &Library {
        &self.declarations.builtins.library
    }

    pub(super) fn lookup(&self, name: Name) -> Option<Definition> {
        self.scopes.lookup(name, self.declarations, self.names)
    }

    /// The code at `span` if it is short enough to quote, else `otherwise`.
    pub(super) fn quote<'s>(&'s self, span: Span, otherwise: &'s str) -> &'s str {
        Some(self.sources.snippet(span))
            .filter(|code| code.len() <= MAX_QUOTED && !code.contains('\n'))
            .unwrap_or(otherwise)
    }

    pub(super) fn describe_step(&self, step: Step) -> String {
        match step {
            Step::Index(index) => format!("item {index}"),
            Step::Key(key) => format!("entry `{}`", self.text(key)),
        }
    }

    /// Whether it is the type that an index into a string gives.
    pub(super) fn is_byte(&self, ty: TypeId) -> bool {
        matches!(self.types.get(ty), Type::Int(set) if *set == IntSet::range(0, 255))
    }
}

/// "2 arguments", or "1 to 3 arguments".
pub(super) fn quantity(least: usize, most: usize, noun: &str) -> String {
    match (least, most) {
        (_, 0) => format!("no {noun}s"),
        (1, 1) => format!("1 {noun}"),
        _ if least == most => format!("{most} {noun}s"),
        _ => format!("{least} to {most} {noun}s"),
    }
}
