//! What the runtime needs of the operating system beyond Rust's standard library. It knows nothing of the language.

pub(crate) mod rescue;
mod save;
pub mod signal;
mod standard;

pub use save::save;
pub use standard::{StandardError, StandardInput, StandardOutput, keep_closed_output_unwritable};
