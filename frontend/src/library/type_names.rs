//! The built-in types whose names are not keywords, such as `Object` and `List`.

use crate::types::{CollectionKind, TypeId};

const PLAIN_TYPES: [(&str, TypeId); 3] =
    [("Object", TypeId::OBJECT), ("unknown", TypeId::ANYTHING), ("nothing", TypeId::NEVER)];

const COLLECTIONS: [(&str, CollectionKind); 5] = [
    ("List", CollectionKind::List),
    ("Set", CollectionKind::Set),
    ("Dict", CollectionKind::Dict),
    ("Map", CollectionKind::Map),
    ("Mapping", CollectionKind::Map),
];

pub(crate) fn type_names<'a>() -> impl Iterator<Item = &'a str> {
    COLLECTIONS.map(|(name, _)| name).into_iter().chain(PLAIN_TYPES.map(|(name, _)| name))
}

/// The type of this name, if it takes no arguments.
pub(crate) fn type_named(name: &str) -> Option<TypeId> {
    PLAIN_TYPES.iter().find(|(known, _)| *known == name).map(|&(_, ty)| ty)
}

pub(crate) fn collection_named(name: &str) -> Option<CollectionKind> {
    COLLECTIONS.iter().find(|(known, _)| *known == name).map(|&(_, kind)| kind)
}

pub(crate) fn type_parameter_count(kind: CollectionKind) -> usize {
    if kind == CollectionKind::Map { 2 } else { 1 }
}
