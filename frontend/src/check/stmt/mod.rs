//! Checks statements, starting from `block`.

mod assign;
pub(super) mod block;
mod field;
mod iterator;
mod loops;
mod pattern;
mod pattern_types;
