//! A JIT-compiling runtime for Counterpoint, a statically typed language with range types and optional entries.
//!
//! [`Program::compile`] checks a source, and [`Program::run`] runs it with the tier, limits and streams that you choose.
//! Whatever goes wrong in the program comes back as a [`Diagnostic`]; it never takes the host down.
//!
//! ```
//! use counterpoint::{CompileOptions, Program, RunOptions, Streams};
//!
//! let source = "print.(6 * 7); print.(1 / args.count);";
//! let program = Program::compile("answer.cp", source, &CompileOptions::default()).expect("it is well typed");
//!
//! let mut output = Vec::new();
//! let error = program.run(&RunOptions::default(), Streams::new().stdout(&mut output)).unwrap_err();
//! assert_eq!(output, b"42\n");
//! assert_eq!((error.code(), error.line()), (3202, 1));
//! ```
//!
//! To script a Rust program, give scripts its functions in a [`HostModule`], and call theirs through an [`Instance`].
//! [`script_types!`] lets its structs and enums cross.
//!
//! The default feature `cli` builds the `counterpoint` command. This API is whole without it, so an embedder can write
//! `default-features = false`.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[macro_use]
mod value;

mod deadline;
mod diagnostic;
mod execution;
mod host;
mod instance;
mod interrupt;
mod loader;
mod options;
mod permission;
mod program;
mod stack;
mod watchdog;

/// What [`script_types!`] expands to uses this. It is no part of the API.
#[doc(hidden)]
pub mod __border {
    pub use counterpoint_runtime::border::{Crossed, Shape, Source, Target, Written};
}

pub use diagnostic::{Diagnostic, Frame, Severity};
pub use host::{Caller, Function, HostFunction, HostModule};
pub use instance::Instance;
pub use interrupt::Interrupt;
pub use options::{CompileOptions, RunOptions, Streams, Tier};
pub use permission::Permission;
pub use program::Program;
pub use value::{FromScript, ToScript};

/// Tests the examples of the guide.
#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct Guide;
