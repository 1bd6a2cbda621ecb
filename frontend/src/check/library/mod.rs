//! The library as the checker sees it. Its signatures are constant data, and become types only when they are used.

mod advice;
mod calls;
mod constructors;
mod table;
mod values;

pub(super) use self::table::Builtin;
use self::table::{FILLED, FUNCTIONS, METHODS, Receiver};
use crate::types::{CollectionKind, Type, TypeId, Types};

pub(super) const OBJECT: &str = "Object";

/// The names that are values but not functions, with their types.
pub(super) const CONSTANTS: [(&str, &str); 2] = [("args", "str[]"), ("PI", "float")];

pub(super) const COLLECTIONS: [(&str, CollectionKind); 5] = [
    ("List", CollectionKind::List),
    ("Set", CollectionKind::Set),
    ("Dict", CollectionKind::Dict),
    ("Map", CollectionKind::Map),
    ("Mapping", CollectionKind::Map),
];

pub(super) fn functions() -> impl Iterator<Item = &'static Builtin> {
    FUNCTIONS.iter()
}

pub(super) fn value_names() -> impl Iterator<Item = &'static str> {
    functions().map(|function| function.name).chain(CONSTANTS.map(|(name, _)| name))
}

pub(super) fn type_names() -> impl Iterator<Item = &'static str> {
    COLLECTIONS.map(|(name, _)| name).into_iter().chain([OBJECT])
}

pub(super) fn global_names() -> impl Iterator<Item = &'static str> {
    value_names().chain(type_names())
}

pub(super) fn collection_named(name: &str) -> Option<CollectionKind> {
    COLLECTIONS.iter().find(|(known, _)| *known == name).map(|&(_, kind)| kind)
}

pub(super) fn type_parameter_count(kind: CollectionKind) -> usize {
    if kind == CollectionKind::Map { 2 } else { 1 }
}

/// The methods of a type that is not a union. A tuple has those of a list, into which it is copied.
pub(super) fn methods(types: &Types, receiver: TypeId) -> impl Iterator<Item = &'static Builtin> {
    let kind = match types.get(receiver) {
        Type::Collection(collection) => Some(collection.kind),
        Type::Tuple(_) => Some(CollectionKind::List),
        _ => None,
    };
    let is_text = matches!(types.get(receiver), Type::Str(_));
    let applies = move |(receiver, _): &&(Receiver, _)| match receiver {
        Receiver::Text => is_text,
        Receiver::List => kind == Some(CollectionKind::List),
        Receiver::Table => kind.is_some_and(|kind| kind != CollectionKind::List),
        Receiver::Pairs => matches!(kind, Some(CollectionKind::Map | CollectionKind::Dict)),
        Receiver::Collection => kind.is_some(),
    };
    METHODS.iter().filter(applies).flat_map(|(_, methods)| methods.iter())
}

fn function_named(name: &str) -> Option<&'static Builtin> {
    functions().find(|function| function.name == name)
}

fn static_method(kind: CollectionKind, name: &str) -> Option<&'static Builtin> {
    (kind == CollectionKind::List && name == FILLED.name).then_some(&FILLED)
}
