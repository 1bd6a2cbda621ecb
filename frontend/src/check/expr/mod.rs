//! Checks expressions, starting from `dispatch`.

mod access;
mod branch;
pub(super) mod call;
mod condition;
mod dispatch;
pub(super) mod infer;
mod library;
mod literal;
mod method;
mod operator;
mod rows;
mod switch;
