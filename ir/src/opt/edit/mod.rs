//! The ways of changing a function that the passes share.

mod aliases;
mod copies;
mod cursor;
mod import;
mod nest;
mod reaching;

pub use aliases::Aliases;
pub use copies::Copies;
pub use cursor::Cursor;
pub use import::{Importer, compact};
pub use nest::Nest;
pub use reaching::{Reaching, Variable};
