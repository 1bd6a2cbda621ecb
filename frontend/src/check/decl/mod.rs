//! Checks declarations: of modules, functions, classes and types.

mod alias;
mod annotation;
mod capture;
mod class;
mod function;
mod import_path;
mod module;
mod namespace;
mod standard;

pub use self::module::{Checked, Loader};
