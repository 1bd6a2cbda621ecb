//! Checks statements.

mod assign;
pub(super) mod block;
mod field;
mod iterator;
mod loops;
mod pattern;
