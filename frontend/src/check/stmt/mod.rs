//! Checks statements.

pub(super) mod assign;
pub(super) mod block;
pub(super) mod loops;
pub(super) mod pattern;
