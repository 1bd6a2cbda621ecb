//! Coerces a value to the type of its destination.

pub(super) mod mismatch;
pub(super) mod plan;
pub(super) mod union_member;
pub(super) mod widen;
