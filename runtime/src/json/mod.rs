//! JSON, read straight into the layout of a type and written from any value.

mod choose;
mod container;
mod decoder;
mod problem;
mod read;
mod scalar;
mod surrogate;
mod write;

use counterpoint_frontend::types::{Type, TypeId, Types};
pub(crate) use decoder::Decoders;
pub(crate) use read::parse;

/// How deeply arrays and objects may nest in what is read.
const MAX_DEPTH: usize = 500;

/// Whether a map with such keys is an object. Any other is an array of `[key, value]` pairs.
fn has_named_keys(types: &Types, key: TypeId) -> bool {
    matches!(types.get(key), Type::Str(_) | Type::Atom(_) | Type::Never)
}
