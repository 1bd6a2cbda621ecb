//! Checks declarations: of modules, functions, classes and types.

mod alias;
mod annotation;
mod capture;
mod class;
mod function;
mod host;
mod loader;
mod module;
mod namespace;
mod standard;

pub use self::loader::{Loader, Resolved};
pub use self::module::{Checked, FileImport};
