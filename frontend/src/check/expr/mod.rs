//! Checks expressions.

pub(super) mod access;
pub(super) mod branch;
pub(super) mod call;
pub(super) mod condition;
pub(super) mod dispatch;
pub(super) mod entry;
pub(super) mod infer;
pub(super) mod literal;
pub(super) mod operator;
