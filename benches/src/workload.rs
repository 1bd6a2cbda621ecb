//! The list of workloads. Each is a directory in `workloads/` whose programs take their size as an argument.

use std::path::PathBuf;

pub struct Workload {
    pub name: &'static str,
    /// Takes `gcc -O2` about a fifth of a second.
    full_size: u64,
    quick_size: u64,
    /// Whether it reads `size` bytes of JSON Lines from standard input. Such a workload measures a library and
    /// has other peers, so it stays out of the means.
    pub reads_json: bool,
}

const fn sized(name: &'static str, full_size: u64, quick_size: u64) -> Workload {
    Workload { name, full_size, quick_size, reads_json: false }
}

pub const WORKLOADS: &[Workload] = &[
    sized("fib", 40, 24),
    sized("mandelbrot", 1300, 100),
    sized("mandelbrot_top", 1300, 100),
    sized("collatz", 1_000_000, 5000),
    sized("nbody", 3_000_000, 10_000),
    sized("spectral_norm", 1800, 100),
    sized("fannkuch", 10, 8),
    sized("sieve", 4_000_000, 20_000),
    sized("matrix_multiply", 750, 80),
    sized("binary_trees", 16, 10),
    sized("quicksort", 2_000_000, 20_000),
    sized("maps", 6_000_000, 50_000),
    sized("strings", 1_000_000, 10_000),
    sized("closures", 20_000, 100),
    sized("tagged_unions", 150_000, 1000),
    sized("optional_entries", 300, 3),
    sized("destructuring", 100_000, 300),
    sized("byte_kernel", 1000, 70),
    Workload { name: "json_report", full_size: 100_000_000, quick_size: 1_000_000, reads_json: true },
];

impl Workload {
    pub fn size(&self, quick: bool) -> u64 {
        if quick { self.quick_size } else { self.full_size }
    }

    /// The twin with this extension, if the workload has one.
    pub fn source(&self, extension: &str) -> Option<PathBuf> {
        let path = crate::package_directory().join(format!("workloads/{0}/{0}.{extension}", self.name));
        path.exists().then_some(path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_directory_is_listed_and_has_its_twins() {
        let directories = std::fs::read_dir(crate::package_directory().join("workloads")).unwrap();
        assert_eq!(directories.count(), WORKLOADS.len());
        for workload in WORKLOADS {
            let twins: &[&str] = if workload.reads_json { &["cp", "js", "py"] } else { &["cp", "c", "js", "lua"] };
            for extension in twins {
                assert!(workload.source(extension).is_some(), "{}.{extension}", workload.name);
            }
        }
    }
}
