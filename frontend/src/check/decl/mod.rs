//! Checks declarations: of modules, functions and types.

pub(super) mod alias;
pub(super) mod annotation;
pub(super) mod capture;
pub(super) mod function;
pub(super) mod module;
pub(super) mod scope;
