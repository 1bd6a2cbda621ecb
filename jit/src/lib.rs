//! Runs a lowered program: decides what is hot, and compiles it, first from templates and then with Cranelift.
//!
//! Internal to Counterpoint: this crate's API may change in any release.

mod assembler;
mod backend;
mod baseline;
mod dump;
mod engine;
mod link;
mod services;
mod spill;
mod tiering;
mod translate;

pub use counterpoint_runtime::vm::{Cause, Interrupt, Raised, Trace, TraceEntry};
pub use dump::Emit;
pub use engine::{Engine, Options, Tier};
pub use tiering::{Compilation, Log, Unit};
