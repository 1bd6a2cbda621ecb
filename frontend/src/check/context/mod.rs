//! The state of one run of the checker, and the operations that every construct is checked with.
//!
//! Diagnostics, coercion and flow each keep their state private. They never see the [`Context`]: it lends each of them
//! just the tables that it needs, as a `Wording`, a `Coercer` or a `Narrower`.

mod build;
mod coercion;
mod editor;
mod fields;
mod isolation;
mod narrowing;
mod report;
mod resolve;

use rustc_hash::FxHashMap;

use crate::check::coerce::Coercions;
use crate::check::flow::{Endings, Flow, LoopExits, Writes};
use crate::check::ide::Index;
use crate::check::messages::{ArgumentAdvice, Diagnostics, Lapse};
use crate::check::symbols::{Declarations, Expansion, Mentions, Scopes};
use crate::hir::{ExprId, ExprKind, FunctionId, Program, VariableId};
use crate::name::{Name, Names};
use crate::source::{Sources, Span};
use crate::types::{Type, TypeId, TypeParameter, Types};

/// What a [`Checker`](super::Checker) does besides checking.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Print the value and type of each expression statement at the top of an entry file.
    pub show: bool,
    /// Each entry file sees, and may redefine, what earlier ones declared. Implies `inline`.
    pub repl: bool,
    /// The last statement of an entry file may go without its `;`.
    pub inline: bool,
    /// Fill the [`Index`].
    pub index: bool,
    /// Warn of unused names and of code that cannot be reached.
    pub lint_unused: bool,
    /// Lint the built-ins too.
    pub lint_library: bool,
}

/// The tables that a program shares with later phases.
pub struct Tables<'a> {
    pub sources: &'a mut Sources,
    pub names: &'a mut Names,
    pub types: &'a mut Types,
}

/// What one entry file leaves for the next.
#[derive(Default)]
pub(crate) struct Environment {
    pub program: Program,
    pub declarations: Declarations,
    /// What earlier REPL inputs declared.
    pub scopes: Scopes,
    pub index: Index,
}

/// What an expression's surroundings expect of it. This only guides inference: [`Context::coerce`] enforces it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Expected {
    Any,
    /// The value is thrown away.
    Discarded,
    Type(TypeId),
}

/// The function being checked.
pub(crate) struct CurrentFunction {
    pub id: FunctionId,
    pub innermost_loop: Option<LoopExits>,
    /// Its result type; `None` while that is being inferred.
    pub result: Option<TypeId>,
    /// What guides the inference of the result.
    pub expected: Expected,
    /// The `return` statements so far, if the result is being inferred.
    pub returns: Vec<ExprId>,
    /// In a constructor: its `this`, which every `return` gives.
    pub constructed: Option<VariableId>,
}

/// One run of the checker, over an entry file and its imports.
pub(crate) struct Context<'a> {
    pub options: Options,
    pub sources: &'a mut Sources,
    pub names: &'a mut Names,
    pub types: &'a mut Types,
    pub program: &'a mut Program,
    pub declarations: &'a mut Declarations,
    pub scopes: &'a mut Scopes,
    pub function: CurrentFunction,
    pub diagnostics: Diagnostics,
    pub coercions: Coercions,
    pub flow: Flow,
    pub writes: Writes,
    pub mentions: Mentions,
    pub expansion: Expansion,
    /// Stands, in an expected type, for a type argument that is not inferred yet.
    pub unknown: TypeId,
    index: Option<&'a mut Index>,
    advice: Vec<ArgumentAdvice>,
    /// The calls and field writes in each loop that may be checked again, by the span of its body.
    loop_endings: FxHashMap<Span, Endings>,
    /// The reads of fields whose narrowing had ended, for the errors that may follow.
    pub lapsed_reads: Vec<(Span, Lapse)>,
}

impl<'a> Context<'a> {
    pub fn new(options: Options, environment: &'a mut Environment, tables: Tables<'a>) -> Self {
        let (Environment { program, declarations, scopes, index }, Tables { sources, names, types }) =
            (environment, tables);
        let unknown = TypeParameter { serial: 0, name: names.intern("_"), bound: TypeId::ANYTHING };
        Self {
            options,
            unknown: types.intern(Type::Parameter(unknown)),
            function: CurrentFunction::new(program.functions.next_key()),
            sources,
            names,
            types,
            program,
            declarations,
            scopes,
            diagnostics: Diagnostics::default(),
            coercions: Coercions::default(),
            flow: Flow::default(),
            writes: Writes::default(),
            mentions: Mentions::default(),
            expansion: Expansion::default(),
            index: options.index.then_some(index),
            advice: Vec::new(),
            loop_endings: FxHashMap::default(),
            lapsed_reads: Vec::new(),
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
}

impl CurrentFunction {
    pub fn new(id: FunctionId) -> Self {
        Self { id, innermost_loop: None, result: None, expected: Expected::Any, returns: Vec::new(), constructed: None }
    }
}

impl Expected {
    pub fn ty(self) -> Option<TypeId> {
        match self {
            Self::Type(ty) => Some(ty),
            Self::Any | Self::Discarded => None,
        }
    }

    pub fn of(ty: Option<TypeId>) -> Self {
        ty.map_or(Self::Any, Self::Type)
    }
}

impl Tables<'_> {
    pub(super) fn reborrow(&mut self) -> Tables<'_> {
        Tables { sources: self.sources, names: self.names, types: self.types }
    }
}
