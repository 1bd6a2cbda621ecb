//! What the runtime needs of the operating system beyond Rust's standard library. It knows nothing of the language.

mod buffered;
mod child;
mod descendants;
mod files;
mod postpone;
pub(crate) mod rescue;
mod save;
pub mod signal;
mod standard;

pub use buffered::BufferedFile;
pub use child::Finished;
pub(crate) use child::{POLL_INTERVAL, run};
pub use files::{is_absent, is_out_of_descriptors, is_same_file, make_private_folder};
pub use save::save;
pub use standard::{StandardError, StandardInput, StandardOutput, keep_closed_output_unwritable};
