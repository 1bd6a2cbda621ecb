//! Calls across the border: the functions that a host gives a script, and the handles by which it calls the script's.

mod caller;
mod exports;
mod function;
mod imports;
mod module;

pub use caller::Caller;
pub use exports::Function;
pub(crate) use exports::{Exports, Publics};
pub use function::HostFunction;
pub(crate) use imports::Imports;
pub use module::HostModule;
