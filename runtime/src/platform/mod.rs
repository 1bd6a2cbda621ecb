//! All the assembly, processor intrinsics and system calls. It knows nothing of the language.
//!
//! [`cpu`] has a file for each processor. Beside it is a module for each operating system, which gives the names below.
//! The rest of the product asks for neither by name, but for the JIT's assembler, which has a file for each processor too.

#[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_endian = "little", target_os = "linux")))]
compile_error!("Counterpoint runs on Linux, on x86-64 and aarch64");

pub mod cpu;
#[cfg(target_os = "linux")]
mod linux;

#[cfg(target_os = "linux")]
use self::linux as system;

pub use system::affinity::HelperThread;
pub use system::buffered::BufferedFile;
pub use system::child::Finished;
pub(crate) use system::child::{POLL_INTERVAL, run};
pub use system::code::CodePages;
pub use system::executable::{open_own_executable, started_as};
pub use system::files::{
    FileStamp, is_absent, is_out_of_descriptors, is_same_file, make_private_folder, path_from_bytes,
};
pub(crate) use system::memory::{HUGE_PAGE, Reservation, physical_memory, usable_memory};
pub use system::memory::{address_space_limit, page_size, prefer_huge_pages};
pub(crate) use system::rescue;
pub use system::rescue::blame_abort_on_memory;
pub use system::save::{save, save_executable};
pub use system::signal;
pub use system::stack::Stack;
pub use system::standard::{StandardError, StandardInput, StandardOutput, keep_closed_output_unwritable};
pub(crate) use system::ticker::{Interrupted, Ticker};
