//! What the checker knows of variables, functions, aliases, classes and modules.

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;

use super::aliases::{Alias, AliasId};
use super::builtins::Builtins;
use super::classes::Classes;
use super::modules::Modules;
use crate::hir::{FunctionId, FunctionKind, Program, VariableId};
use crate::source::Span;
use crate::types::TypeId;

#[derive(Default)]
pub(crate) struct Declarations {
    pub variables: PrimaryMap<VariableId, VariableInfo>,
    pub aliases: PrimaryMap<AliasId, Alias>,
    /// The defaults of type parameters.
    pub defaults: FxHashMap<TypeId, TypeId>,
    /// Where each declared function's name is written, and whether that is at the top of a module.
    pub functions: FxHashMap<FunctionId, (Span, bool)>,
    pub classes: Classes,
    pub modules: Modules,
    pub builtins: Builtins,
    /// A counter that puts initialisations and mentions in order, and gives each type parameter a number of its own.
    pub clock: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct VariableInfo {
    pub mutable: bool,
    pub top_level: bool,
    /// A function other than its owner assigns it.
    pub shared: bool,
    /// The value of the clock when it was initialised; `None` until the checker has got that far.
    pub initialised_at: Option<u32>,
    /// For a fixed variable without an annotation: the type that a `var` would have taken.
    pub wide: Option<TypeId>,
    pub origin: Origin,
}

/// How a variable came to be, for messages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Parameter,
    /// The `this` of a constructor or method.
    Receiver,
    Loop,
    /// From a `let` or a pattern, with a type.
    Annotated,
    Inferred,
}

impl Declarations {
    /// Whether nothing but the code of `function` itself can change the variable while that code runs.
    pub fn is_narrowable(&self, variable: VariableId, function: FunctionId, program: &Program) -> bool {
        let info = &self.variables[variable];
        let is_top_level = || program.functions[function].kind == FunctionKind::Module;
        !info.mutable || !info.shared && (program.variables[variable].owner == function || is_top_level())
    }
}
