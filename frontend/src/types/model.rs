//! What a type is. Types are interned and in normal form, so equal structure means equal [`TypeId`], through
//! recursion too.

use cranelift_entity::entity_impl;

use super::{ClassId, IntSet};
use crate::name::Name;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(u32);
entity_impl!(TypeId, "type");

impl TypeId {
    pub const NEVER: Self = Self(0);
    pub const VOID: Self = Self(1);
    pub const NULL: Self = Self(2);
    pub const BOOL: Self = Self(3);
    pub const INT: Self = Self(4);
    pub const FLOAT: Self = Self(5);
    pub const STR: Self = Self(6);
    pub const SYM: Self = Self(7);
    pub const OBJECT: Self = Self(8);
    /// `Object | void`.
    pub const ANYTHING: Self = Self(9);
    pub const TRUE: Self = Self(10);
    pub const FALSE: Self = Self(11);
    pub const ERROR: Self = Self(12);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Never,
    Void,
    Null,
    /// `None` is both values.
    Bool(Option<bool>),
    /// Never empty.
    Int(IntSet),
    /// Floats by their bits.
    Float(Units<u64>),
    Str(Units<Name>),
    Atom(Units<Name>),
    /// Optional items come last.
    Tuple(Box<[Entry]>),
    /// Sorted by the text of the key, and never empty: `[]` is the empty tuple.
    Record(Box<[(Name, Entry)]>),
    Collection(Collection),
    Function(FunctionType),
    Class(Class),
    /// Every value. In a union it stands beside nothing but `Void`.
    Object,
    Parameter(TypeParameter),
    /// Two or more members, none a union or `Never`, and at most one of each scalar kind. `Void` and `Null` come first.
    Union(Box<[TypeId]>),
    /// Stands in after an error, and fits everywhere so that no other follows from it.
    Error,
}

/// All values of a kind, or a sorted, non-empty choice of them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Units<T> {
    All,
    Only(Box<[T]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub ty: TypeId,
    pub optional: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CollectionKind {
    List,
    Set,
    Dict,
    Map,
}

/// A list has `int` keys, a dict `sym` keys, and a set its elements for keys and `null` for values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Collection {
    pub kind: CollectionKind,
    pub key: TypeId,
    pub value: TypeId,
    pub mutable: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FunctionType {
    pub parameters: Box<[ParameterType]>,
    pub result: TypeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ParameterType {
    pub label: Option<Name>,
    pub ty: TypeId,
    pub optional: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeParameter {
    /// Tells apart parameters of the same name.
    pub serial: u32,
    pub name: Name,
    pub bound: TypeId,
}

/// An object of a class. Its type arguments are invariant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    pub id: ClassId,
    pub arguments: Box<[TypeId]>,
    pub mutable: bool,
}
