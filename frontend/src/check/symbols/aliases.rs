//! Type aliases, kept as terms so that one can be expanded long after its file was parsed.

use std::sync::Arc;

use cranelift_entity::entity_impl;
use rustc_hash::FxHashMap;

use crate::source::Span;
use crate::syntax::ast::{Ident, TypeParameter};
use crate::types::{Collection, CollectionKind, Members, Step, Type, TypeId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct AliasId(u32);
entity_impl!(AliasId);

pub(crate) struct Alias {
    pub name: Ident,
    pub parameter_count: usize,
    /// How many parameters must be given.
    pub required: usize,
    /// `None` until it is read, and after an error in it.
    pub definition: Option<Arc<AliasDefinition>>,
    /// Its expansions so far, by their type arguments.
    pub instances: FxHashMap<Members, Instance>,
    /// What it stands for, in terms of its own parameters.
    pub ty: TypeId,
}

pub(crate) struct AliasDefinition {
    pub bounds: Vec<Option<Term>>,
    pub defaults: Vec<Option<Term>>,
    pub body: Term,
}

#[derive(Clone, Copy)]
pub(crate) enum Instance {
    /// Being expanded. Once it has been met inside itself, it has a hole that stands for it.
    Open(Option<TypeId>),
    Done(TypeId),
}

/// The state of evaluating one outermost term.
#[derive(Default)]
pub(crate) struct Expansion {
    pub depth: usize,
    pub generic_instances: usize,
    /// The instances that it has begun.
    pub begun: Vec<(AliasId, Members)>,
    pub holes: FxHashMap<TypeId, (AliasId, Members)>,
    /// Uses of generic aliases, whose bounds can be checked only on finished types.
    pub uses: Vec<(AliasId, Members, Span)>,
    /// While a generic alias is checked on its own: its parameters. An `&` on one cannot be worked out, and is no error yet.
    pub stand_ins: Members,
    /// A limit has been passed, so nothing more is expanded.
    pub exhausted: bool,
}

/// A type expression with its names resolved.
pub(crate) struct Term {
    pub operator: Operator,
    pub operands: Vec<Term>,
    pub span: Span,
}

pub(crate) enum Operator {
    Known(TypeId),
    /// A parameter of the alias that this term is part of.
    Argument(usize),
    Alias(AliasId),
    /// A compound type whose parts are the operands.
    Compound(Type),
    /// `Map.<K>`, whose one operand is the type of both its keys and its values.
    UniformMap {
        mutable: bool,
    },
    Repeat(i64),
    Union,
    Intersection,
    Mutable,
    Access(Step),
}

impl Alias {
    /// One whose definition is yet to be read.
    pub fn new(name: Ident, parameters: &[TypeParameter]) -> Self {
        Self {
            name,
            parameter_count: parameters.len(),
            required: parameters.iter().rposition(|parameter| parameter.default.is_none()).map_or(0, |last| last + 1),
            definition: None,
            instances: FxHashMap::default(),
            ty: TypeId::ERROR,
        }
    }
}

impl Term {
    pub fn known(ty: TypeId, span: Span) -> Self {
        Self { operator: Operator::Known(ty), operands: Vec::new(), span }
    }

    /// Whether it is a class that a `mut` has reached, under `?` and `[n]` alone: there is nothing more to make `mut`.
    pub fn reaches_class(&self) -> bool {
        match (&self.operator, &self.operands[..]) {
            (Operator::Mutable, [class]) => matches!(class.operator, Operator::Alias(_)) && class.span == self.span,
            (Operator::Repeat(_), [inner])
            | (Operator::Union, [inner, Term { operator: Operator::Known(TypeId::NULL), .. }]) => inner.reaches_class(),
            _ => false,
        }
    }

    /// Takes the key of a map or set, then the value of any but a set.
    pub fn collection(kind: CollectionKind, mut operands: Vec<Term>, mutable: bool, span: Span) -> Self {
        match kind {
            CollectionKind::List => operands.insert(0, Self::known(TypeId::INT, span)),
            CollectionKind::Dict => operands.insert(0, Self::known(TypeId::SYM, span)),
            CollectionKind::Set => operands.push(Self::known(TypeId::NULL, span)),
            CollectionKind::Map => {}
        }
        let form = Collection { kind, key: TypeId::NEVER, value: TypeId::NEVER, mutable };
        Self { operator: Operator::Compound(Type::Collection(form)), operands, span }
    }
}
