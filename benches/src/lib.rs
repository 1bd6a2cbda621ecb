//! The benchmark harness, internal to this workspace.
//!
//! It compares Counterpoint with C, Rust, Bun, Node, Lua and Python, checks that compiling pays for itself, and checks
//! that costs grow in proportion to sizes. It knows the runtime only as an executable.

mod chart;
mod cli;
mod column;
mod compilation;
mod growth;
mod inputs;
mod lukewarm;
mod markdown;
mod probes;
mod process;
mod results;
mod suite;
mod table;
mod tiering;
mod workload;

use std::path::{Path, PathBuf};

pub use cli::main;
pub use workload::{QuickRun, quick_runs};

/// What every measurement needs to know.
struct Setup {
    /// The `counterpoint` executable.
    binary: PathBuf,
    /// Where compiled twins and generated inputs go.
    scratch: PathBuf,
    quick: bool,
    runs: u32,
    slow_runs: u32,
}

fn package_directory() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A directory beside the test's executable, which `cargo clean` removes.
#[cfg(test)]
fn scratch_for_test(name: &str) -> PathBuf {
    let directory = std::env::current_exe().unwrap().with_extension(name);
    std::fs::create_dir_all(&directory).unwrap();
    directory
}
