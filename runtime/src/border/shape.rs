//! What a Rust type looks like to a program.

use std::any::TypeId;
use std::fmt::{self, Display, Formatter};
use std::hash::{Hash, Hasher};

use counterpoint_frontend::syntax::is_plain_word;

/// The entry that tells the variants of an enum apart.
pub(super) const TAG: &str = "kind";

pub type Fields = Vec<(&'static str, Shape)>;

/// It displays as a type in the language's syntax.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    /// `()`, which is `null` or `void`.
    Unit,
    Bool,
    /// The least and the greatest.
    Int(i64, i64),
    Float,
    Text,
    Option(Box<Shape>),
    Tuple(Vec<Shape>),
    /// A tuple of this many like items.
    Array(Box<Shape>, usize),
    Record(Fields),
    /// Each variant is an atom if none has fields, and otherwise a record with that atom as its [`TAG`].
    Enum(Vec<(String, Fields)>),
    /// One of those records. Only planning makes this.
    Variant(String, Fields),
    List(Box<Shape>),
    Map(Box<Shape>, Box<Shape>),
    Named(Named),
}

/// A struct or an enum. It is defined on demand, since it may hold itself.
#[derive(Clone, Copy)]
pub struct Named {
    pub name: &'static str,
    id: TypeId,
    pub define: fn() -> Shape,
}

impl Shape {
    pub fn named<T: 'static>(name: &'static str, define: fn() -> Self) -> Self {
        Self::Named(Named { name, id: TypeId::of::<T>(), define })
    }

    /// A struct, by its fields' names in Rust.
    pub fn record(fields: Fields) -> Self {
        Self::Record(without_raw_marks(fields))
    }

    /// An enum, by its variants' names in Rust.
    pub fn variants(variants: Vec<(&str, Fields)>) -> Self {
        Self::Enum(variants.into_iter().map(|(name, fields)| (atom_of(name), without_raw_marks(fields))).collect())
    }

    /// Adds the structs and enums that it holds, at any depth, unless they are there already.
    pub fn collect_named(&self, found: &mut Vec<Named>) {
        match self {
            Self::Unit | Self::Bool | Self::Int(..) | Self::Float | Self::Text => {}
            Self::Option(inner) | Self::Array(inner, _) | Self::List(inner) => inner.collect_named(found),
            Self::Map(key, value) => [key, value].into_iter().for_each(|part| part.collect_named(found)),
            Self::Tuple(items) => items.iter().for_each(|item| item.collect_named(found)),
            Self::Record(fields) | Self::Variant(_, fields) => {
                fields.iter().for_each(|(_, field)| field.collect_named(found))
            }
            Self::Enum(variants) => {
                variants.iter().flat_map(|(_, fields)| fields).for_each(|(_, field)| field.collect_named(found));
            }
            Self::Named(named) if found.contains(named) => {}
            Self::Named(named) => {
                found.push(*named);
                (named.define)().collect_named(found);
            }
        }
    }
}

pub(super) fn are_atoms(variants: &[(String, Fields)]) -> bool {
    variants.iter().all(|(_, fields)| fields.is_empty())
}

fn without_raw_marks(fields: Fields) -> Fields {
    fields.into_iter().map(|(name, shape)| (name.trim_start_matches("r#"), shape)).collect()
}

/// `NOT_FOUND` for `NotFound`, and `HTTP_ERROR` for `HTTPError`.
fn atom_of(variant: &str) -> String {
    let letters: Vec<char> = variant.trim_start_matches("r#").chars().collect();
    let mut atom = String::new();
    for (position, &letter) in letters.iter().enumerate() {
        let ends_word = |before: &char| {
            let is_before_lower = letters.get(position + 1).is_some_and(|after| after.is_lowercase());
            before.is_lowercase() || before.is_numeric() || before.is_uppercase() && is_before_lower
        };
        if letter.is_uppercase() && letters[..position].last().is_some_and(ends_word) {
            atom.push('_');
        }
        atom.extend(letter.to_uppercase());
    }
    atom
}

impl PartialEq for Named {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Named {}

impl Hash for Named {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl Display for Shape {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let entry = |(key, shape): &(&str, Shape)| format!("{}: {shape}", word(key));
        let grouped = |shape: &Shape| match shape {
            Self::Int(..) | Self::Enum(_) if shape.to_string().contains(' ') => format!("({shape})"),
            _ => shape.to_string(),
        };
        match self {
            Self::Unit => f.write_str("null"),
            Self::Bool => f.write_str("bool"),
            Self::Int(i64::MIN, i64::MAX) => f.write_str("int"),
            Self::Int(least, greatest) => write!(f, "{least} ... {greatest}"),
            Self::Float => f.write_str("float"),
            Self::Text => f.write_str("str"),
            Self::Option(inner) if matches!(**inner, Self::Option(_)) => inner.fmt(f),
            Self::Option(inner) => write!(f, "{}?", grouped(inner)),
            Self::Tuple(items) => write!(f, "[{}]", joined(items.iter().map(Self::to_string), ", ")),
            Self::Array(item, count) => write!(f, "{}[{count}]", grouped(item)),
            Self::Record(fields) => write!(f, "[{}]", joined(fields.iter().map(entry), ", ")),
            Self::Enum(variants) if are_atoms(variants) => {
                f.write_str(&joined(variants.iter().map(|(atom, _)| format!(".{}", word(atom))), " | "))
            }
            Self::Enum(variants) => {
                let records = variants.iter().cloned().map(|(atom, fields)| Self::Variant(atom, fields).to_string());
                f.write_str(&joined(records, " | "))
            }
            Self::Variant(atom, fields) => {
                let entries = [format!("{TAG}: .{}", word(atom))].into_iter().chain(fields.iter().map(entry));
                write!(f, "[{}]", joined(entries, ", "))
            }
            Self::List(item) => write!(f, "{}[]", grouped(item)),
            Self::Map(key, value) => write!(f, "{{{key} -> {value}}}"),
            Self::Named(named) => f.write_str(&word(named.name)),
        }
    }
}

fn joined(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}

fn word(name: &str) -> String {
    if is_plain_word(name) { name.to_owned() } else { format!("`{name}`") }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_variant_is_an_atom_in_capitals() {
        let atoms = ["North", "NotFound", "HTTPError", "Utf8Text", "ALREADY_SO"].map(super::atom_of);
        assert_eq!(atoms, ["NORTH", "NOT_FOUND", "HTTP_ERROR", "UTF8_TEXT", "ALREADY_SO"]);
    }
}
