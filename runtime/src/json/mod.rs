//! JSON, read straight into the layout of a type and written from any value.

mod choose;
mod container;
mod decoder;
mod hint;
mod problem;
mod read;
mod scalar;
mod surrogate;
mod write;

use counterpoint_frontend::types::{Type, TypeId, Types};
pub(crate) use decoder::{Case, Cases, Contents, Decoder, Decoders};
pub(crate) use problem::JsonOrigin;
pub(crate) use read::parse;
pub(crate) use scalar::{store_case, store_scalar, whole_value};

/// How deeply arrays and objects may nest in what is read.
const MAX_DEPTH: usize = 500;

/// Whether a map with such keys is an object. Any other is an array of `[key, value]` pairs.
fn has_named_keys(types: &Types, key: TypeId) -> bool {
    matches!(types.get(key), Type::Str(_) | Type::Atom(_) | Type::Never)
}
