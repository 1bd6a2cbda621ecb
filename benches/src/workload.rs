//! The list of workloads. Each is a directory of twins that take their size as an argument.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::inputs::Data;
use crate::lukewarm;
use crate::process::Invocation;

/// Workloads that share a geometric mean.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Group {
    /// Whole programs, written as users write them.
    Programs,
    /// More of those, which are never profiled or tuned against, so that they show how far tuning carries over.
    HeldOut,
    /// Small loops that each measure one thing. Runs saved before there were groups hold only these.
    #[default]
    Kernels,
}

impl Group {
    pub const ALL: [Group; 3] = [Group::Programs, Group::HeldOut, Group::Kernels];

    pub fn title(self) -> &'static str {
        match self {
            Self::Programs => "Programs",
            Self::HeldOut => "Held-out programs",
            Self::Kernels => "Kernels",
        }
    }

    fn directory(self) -> PathBuf {
        crate::package_directory().join(match self {
            Self::Programs => "programs",
            Self::HeldOut => "held_out",
            Self::Kernels => "workloads",
        })
    }
}

pub struct Workload {
    pub name: &'static str,
    pub group: Group,
    /// Takes `gcc -O2` a tenth to a fifth of a second, except that the lukewarm program must stay lukewarm.
    full_size: u64,
    quick_size: u64,
    /// What it reads `size` bytes of from standard input, if anything. Such a workload measures a library and
    /// has other peers, so it stays out of the means.
    pub reads: Option<Data>,
}

const fn program(name: &'static str, full_size: u64, quick_size: u64) -> Workload {
    Workload { name, group: Group::Programs, full_size, quick_size, reads: None }
}

const fn held_out(name: &'static str, full_size: u64, quick_size: u64) -> Workload {
    Workload { group: Group::HeldOut, ..program(name, full_size, quick_size) }
}

const fn kernel(name: &'static str, full_size: u64, quick_size: u64) -> Workload {
    Workload { group: Group::Kernels, ..program(name, full_size, quick_size) }
}

pub const WORKLOADS: &[Workload] = &[
    program("interpreter", 1000, 5),
    program("lukewarm", 3000, 50),
    program("markdown", 4000, 20),
    program("cache", 1_000_000, 20_000),
    program("records", 110_000, 2000),
    program("pathfinding", 80, 3),
    program("assembler", 1000, 5),
    program("diff", 800, 3),
    program("road_network", 50_000, 1000),
    program("digests", 2000, 10),
    program("versioned_store", 2_000_000, 20_000),
    program("word_index", 4000, 100),
    program("compressor", 4_000_000, 20_000),
    program("sales_report", 130_000, 1000),
    program("workshop", 170_000, 1000),
    program("scheduler", 13_000, 100),
    program("dataflow", 6000, 20),
    program("balanced_tree", 500_000, 5000),
    program("ecosystem", 3300, 20),
    held_out("order_book", 1_200_000, 5000),
    held_out("photo_filters", 1400, 100),
    held_out("web_router", 180_000, 2000),
    held_out("recommender", 5000, 50),
    held_out("ball_pit", 1000, 10),
    held_out("room_bookings", 170_000, 3000),
    kernel("fib", 40, 24),
    kernel("mandelbrot", 1300, 100),
    kernel("mandelbrot_top", 1300, 100),
    kernel("collatz", 1_000_000, 5000),
    kernel("nbody", 3_000_000, 10_000),
    kernel("spectral_norm", 1800, 100),
    kernel("fannkuch", 10, 8),
    kernel("sieve", 4_000_000, 20_000),
    kernel("matrix_multiply", 750, 80),
    kernel("binary_trees", 16, 10),
    kernel("quicksort", 2_000_000, 20_000),
    kernel("maps", 6_000_000, 50_000),
    kernel("strings", 1_000_000, 10_000),
    kernel("closures", 20_000, 100),
    kernel("tagged_unions", 150_000, 1000),
    kernel("optional_entries", 300, 3),
    kernel("destructuring", 100_000, 300),
    kernel("byte_kernel", 1000, 70),
    Workload { reads: Some(Data::JsonLines), ..kernel("json_report", 100_000_000, 1_000_000) },
    Workload { reads: Some(Data::Csv), ..kernel("csv_report", 200_000_000, 1_000_000) },
    Workload { reads: Some(Data::Log), ..kernel("log_scan", 100_000_000, 1_000_000) },
];

/// How a workload is told its size.
pub enum Input {
    Argument(u64),
    Stdin(PathBuf),
}

impl Input {
    pub fn give(&self, invocation: Invocation) -> Invocation {
        match self {
            Self::Argument(size) => invocation.args([size.to_string()]),
            Self::Stdin(path) => invocation.reading(path.clone()),
        }
    }
}

impl Workload {
    pub fn size(&self, quick: bool) -> u64 {
        if quick { self.quick_size } else { self.full_size }
    }

    pub fn input(&self, quick: bool, scratch: &Path) -> Result<Input> {
        let size = self.size(quick);
        Ok(match self.reads {
            Some(data) => Input::Stdin(data.write(scratch, size)?),
            None => Input::Argument(size),
        })
    }

    /// The twin with this extension, if the workload has one. A generated twin is written under `scratch`.
    pub fn source(&self, extension: &str, scratch: &Path) -> Result<Option<PathBuf>> {
        let file = format!("{}.{extension}", self.name);
        if let Some(language) = lukewarm::Language::with_extension(extension).filter(|_| self.name == "lukewarm") {
            let path = scratch.join(file);
            fs::write(&path, lukewarm::source(language)).with_context(|| format!("cannot write {}", path.display()))?;
            return Ok(Some(path));
        }
        let path = self.group.directory().join(self.name).join(file);
        Ok(path.exists().then_some(path))
    }
}

/// A workload's Counterpoint program, with what it needs to run for a few milliseconds.
pub struct QuickRun {
    pub source: PathBuf,
    pub arguments: Vec<String>,
    pub stdin: Option<PathBuf>,
}

/// Every workload at its quick size, for tests that want real programs. Generated files go under `scratch`.
pub fn quick_runs(scratch: &Path) -> Result<Vec<QuickRun>> {
    let quick_run = |workload: &Workload| {
        let source = workload.source("cp", scratch)?.with_context(|| format!("{}.cp is missing", workload.name))?;
        Ok(match workload.input(true, scratch)? {
            Input::Argument(size) => QuickRun { source, arguments: vec![size.to_string()], stdin: None },
            Input::Stdin(path) => QuickRun { source, arguments: Vec::new(), stdin: Some(path) },
        })
    };
    WORKLOADS.iter().map(quick_run).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_directory_is_listed_and_has_its_twins() {
        for group in Group::ALL {
            let entries = fs::read_dir(group.directory()).unwrap();
            let directories = entries.filter(|entry| entry.as_ref().unwrap().path().is_dir());
            let listed = WORKLOADS.iter().filter(|workload| workload.group == group);
            assert_eq!(directories.count(), listed.count(), "{}", group.title());
        }
        let scratch = crate::scratch_for_test("twins");
        for workload in WORKLOADS {
            let twins: &[&str] = match workload.reads {
                Some(Data::JsonLines | Data::Log) => &["cp", "js", "py"],
                Some(Data::Csv) => &["cp", "py", "rs"],
                None => &["cp", "c", "js", "lua"],
            };
            for extension in twins {
                assert!(workload.source(extension, &scratch).unwrap().is_some(), "{}.{extension}", workload.name);
            }
        }
    }
}
