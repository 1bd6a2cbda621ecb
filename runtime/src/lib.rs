//! The heap, the library and the interpreter.
//!
//! Internal to Counterpoint: this crate's API may change in any release.

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
compile_error!("Counterpoint runs on x86-64 Linux");

pub mod bytecode;
mod failure;
pub mod heap;
mod json;
pub mod library;
mod object;
pub mod platform;
mod runtime;
mod stream;
mod value;
pub mod vm;

pub use failure::{Failure, Outcome};
pub use heap::HeapOptions;
pub use runtime::{Host, Runtime};
