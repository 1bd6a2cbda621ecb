//! The ways of changing a function that the passes share.

mod aliases;
mod import;

pub use aliases::Aliases;
pub use import::{Importer, compact};
