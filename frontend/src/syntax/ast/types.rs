//! The nodes of a type expression.

use super::{Accessor, Ident, Literal};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Type<'a> {
    pub kind: TypeKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum TypeKind<'a> {
    Primitive(Primitive),
    /// A unit type, `null` included.
    Literal(Literal),
    /// `Name` or `Name.<A, B>`. `Object`, `List` and the like are ordinary names.
    Named {
        name: Ident,
        arguments: &'a [Type<'a>],
    },
    /// `start .. end`, or `start ... end` when closed. Either bound may be the greater.
    Range {
        start: i64,
        end: i64,
        closed: bool,
    },
    /// `(T)`
    Group(&'a Type<'a>),
    /// No entry has a key, and optional ones come last.
    Tuple(&'a [TypeEntry<'a>]),
    /// Every entry has a key.
    Record(&'a [TypeEntry<'a>]),
    /// `T[3]` or `T(3)`; the count may be negative or huge.
    Repeat {
        item: &'a Type<'a>,
        count: i64,
    },
    /// `T?`
    Nullable(&'a Type<'a>),
    /// `T[]`
    List(&'a Type<'a>),
    /// `T{}`
    Set(&'a Type<'a>),
    /// `[:T]`
    Dict(&'a Type<'a>),
    /// `{K -> V}`
    Map {
        key: &'a Type<'a>,
        value: &'a Type<'a>,
    },
    /// `mut T`, where `T` holds all the suffixes: `mut int[]?` is `Mut(Nullable(List(int)))`.
    Mut(&'a Type<'a>),
    Union(&'a [Type<'a>]),
    Intersection(&'a [Type<'a>]),
    /// Parameters are ordered as in a [`Function`](super::Function).
    Function {
        parameters: &'a [TypeEntry<'a>],
        result: &'a Type<'a>,
    },
    /// `module.Name.<A, B>`
    Qualified {
        module: Ident,
        name: Ident,
        arguments: &'a [Type<'a>],
    },
    /// `T.0` or `T.key`. Only the checker can tell that it is `module.Name`.
    Access {
        base: &'a Type<'a>,
        accessor: &'a Accessor<'a>,
    },
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Never,
    Void,
    Bool,
    Int,
    Float,
    Str,
    Sym,
    Anything,
}

/// `key?: T`: an entry of a tuple or record type, or a parameter of a function type.
#[derive(Clone, Copy, Debug)]
pub struct TypeEntry<'a> {
    pub key: Option<Ident>,
    pub optional: bool,
    pub ty: Type<'a>,
}
