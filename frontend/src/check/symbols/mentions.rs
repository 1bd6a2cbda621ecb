//! The uses of variables and functions in one module, from which captures are worked out at its end.

use crate::hir::{FunctionId, VariableId};
use crate::source::Span;
use crate::types::TypeId;

#[derive(Default)]
pub(crate) struct Mentions {
    /// Each function, with a variable of another function that it mentions.
    pub variables: Vec<(FunctionId, VariableId)>,
    pub functions: Vec<Mention>,
    pub instantiations: Vec<Instantiation>,
}

/// A mention of one function by another.
pub(crate) struct Mention {
    pub by: FunctionId,
    pub of: FunctionId,
    /// The value of [`Declarations::clock`](super::Declarations::clock).
    pub time: u32,
    pub span: Span,
}

/// The type parameter `from` of the mentioning code is part of the argument for the type parameter `to`.
pub(crate) struct Instantiation {
    pub from: TypeId,
    pub to: TypeId,
    /// It is the whole argument.
    pub unchanged: bool,
    pub span: Span,
}
