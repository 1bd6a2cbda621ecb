//! The implementations under comparison, and how each runs a workload.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::Setup;
use crate::process::Invocation;
use crate::workload::Workload;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Column {
    Gcc,
    Counterpoint,
    Profile,
    Bun,
    Node,
    Luajit,
    Interp,
    Lua,
    Python,
    Rust,
}

impl Column {
    pub fn title(self) -> &'static str {
        match self {
            Self::Gcc => "gcc -O2",
            Self::Counterpoint => "Counterpoint",
            Self::Profile => "profiled",
            Self::Bun => "Bun",
            Self::Node => "Node",
            Self::Luajit => "LuaJIT",
            Self::Interp => "interpreter",
            Self::Lua => "Lua 5.4",
            Self::Python => "Python",
            Self::Rust => "Rust",
        }
    }

    pub fn is_ours(self) -> bool {
        matches!(self, Self::Counterpoint | Self::Profile | Self::Interp)
    }

    pub fn is_slow(self) -> bool {
        matches!(self, Self::Interp | Self::Lua | Self::Python)
    }

    pub fn program(self, setup: &Setup) -> &OsStr {
        OsStr::new(match self {
            Self::Counterpoint | Self::Profile | Self::Interp => return setup.binary.as_os_str(),
            Self::Gcc => "gcc",
            Self::Bun => "bun",
            Self::Node => "node",
            Self::Luajit => "luajit",
            Self::Lua => "lua5.4",
            Self::Python => "python3",
            Self::Rust => "cargo",
        })
    }

    pub fn how_to_get(self) -> String {
        let package = match self {
            Self::Counterpoint | Self::Profile | Self::Interp => return "run `cargo build --release`".into(),
            Self::Gcc => "gcc",
            Self::Bun => return "it is not on PATH; run `npm install --global bun`".into(),
            Self::Node => "nodejs",
            Self::Luajit => "luajit",
            Self::Lua => "lua5.4",
            Self::Python => "python3",
            Self::Rust => "cargo",
        };
        format!("it is not on PATH; on Debian or Ubuntu, run `sudo apt install {package}`")
    }

    /// The version that the program reports, or `None` if it is not installed.
    pub fn version(self, setup: &Setup) -> Option<String> {
        let flag = if matches!(self, Self::Luajit | Self::Lua) { "-v" } else { "--version" };
        let output = Command::new(self.program(setup)).arg(flag).output().ok()?;
        let text = String::from_utf8_lossy(&output.stdout);
        let line = text.lines().next().unwrap_or_default();
        Some(line.split("Copyright").next().unwrap_or(line).trim_end_matches([' ', '-']).to_owned())
    }

    /// Makes the workload ready to run, compiling it if need be. `None` if it has no twin for this column.
    pub fn prepare(self, workload: &Workload, setup: &Setup) -> Result<Option<Invocation>> {
        let twin = |extension| workload.source(extension, &setup.scratch);
        let (source, flags): (_, &[&str]) = match self {
            Self::Gcc => (twin("c")?, &[]),
            Self::Counterpoint => (twin("cp")?, &["run"]),
            Self::Profile => (twin("cp")?, &["profile"]),
            Self::Interp => (twin("cp")?, &["run", "--tier", "interp"]),
            Self::Bun | Self::Node => (twin("js")?, &[]),
            Self::Luajit => (twin("lua")?, &[]),
            Self::Lua => (twin("54.lua")?.or(twin("lua")?), &[]),
            Self::Python => (twin("py")?, &[]),
            Self::Rust => return twin("rs")?.map(|source| build_with_cargo(&source, workload, setup)).transpose(),
        };
        let Some(source) = source else { return Ok(None) };
        if self != Self::Gcc {
            return Ok(Some(Invocation::new(self.program(setup)).args(flags).args([source])));
        }
        let executable = setup.scratch.join(workload.name);
        let mut compiler = Command::new(self.program(setup));
        compiler.arg("-I").arg(crate::package_directory().join("programs"));
        // A fused multiply-add, on processors that have one, would round differently from every other column.
        let output =
            compiler.args(["-O2", "-ffp-contract=off", "-o"]).args([&executable, &source]).arg("-lm").output()?;
        ensure!(output.status.success(), "gcc failed:\n{}", String::from_utf8_lossy(&output.stderr));
        Ok(Some(Invocation::new(executable)))
    }
}

/// A twin in Rust is a package of its own, so that the crates which it needs stay out of our build.
fn build_with_cargo(source: &Path, workload: &Workload, setup: &Setup) -> Result<Invocation> {
    let (mut cargo, target) = (Command::new(Column::Rust.program(setup)), setup.scratch.join("rust"));
    cargo.args(["build", "--release", "--locked", "--manifest-path"]).arg(source.with_file_name("Cargo.toml"));
    let output = cargo.arg("--target-dir").arg(&target).output()?;
    ensure!(output.status.success(), "cargo failed:\n{}", String::from_utf8_lossy(&output.stderr));
    Ok(Invocation::new(target.join("release").join(workload.name)))
}
