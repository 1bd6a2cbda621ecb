//! Calls between a host and a script: the functions that it gives the script, and its handles to those of the script.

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
