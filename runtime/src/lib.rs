//! The heap, the interpreter, and the interface that natives are written against.
//!
//! Internal to Counterpoint: this crate's API may change in any release.

pub mod border;
mod builtins;
pub mod bytecode;
mod cell;
mod failure;
pub mod heap;
mod json;
pub mod native;
mod object;
pub mod platform;
mod runtime;
mod simd;
mod stream;
mod value;
pub mod vm;

pub use failure::{Failure, Outcome};
pub use heap::HeapOptions;
pub use runtime::{Host, Runtime};
pub use value::{Store, write_float};
