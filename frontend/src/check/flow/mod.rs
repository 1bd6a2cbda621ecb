//! Flow-sensitive typing: what tests and assignments prove.

pub(super) mod facts;
pub(super) mod narrow;
pub(super) mod writes;
