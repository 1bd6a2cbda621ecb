//! What the runtime needs of Linux beyond Rust's standard library.

pub mod affinity;
pub mod buffered;
mod cgroup;
pub mod child;
pub mod code;
mod descendants;
pub mod executable;
pub mod files;
mod lookup;
pub mod memory;
mod postpone;
mod prefault;
pub mod rescue;
pub mod save;
pub mod signal;
pub mod stack;
pub mod standard;
pub mod ticker;
