//! Checks statements.

mod assign;
pub(super) mod block;
mod loops;
mod pattern;
