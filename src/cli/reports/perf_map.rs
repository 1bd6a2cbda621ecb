//! The file in which Linux `perf` looks up the names of compiled code.

use std::fs::File;
use std::io::Write;

use counterpoint_jit::Unit;

use super::printable;
use crate::cli::console::Stop;
use crate::execution::Execution;

pub struct PerfMap(File);

impl PerfMap {
    pub fn create() -> Result<Self, Stop> {
        let path = format!("/tmp/perf-{}.map", std::process::id());
        // The directory is shared, so the file must be a new one of ours and not a link that someone has left there.
        _ = std::fs::remove_file(&path);
        File::create_new(&path).map(Self).map_err(|error| Stop::io(&format!("create {path}"), &error))
    }

    /// Each line is written before its code runs, so that the file serves a live process and one that is killed.
    pub fn follow(mut self, execution: &mut Execution<'_>) {
        let sources = execution.sources.clone();
        execution.engine.on_compile(move |compilation| {
            let kind = match compilation.unit {
                Unit::Baseline(_) => "baseline ",
                Unit::Function(_) => "",
                Unit::Loop(_) => "loop in ",
            };
            let (path, line) = (sources.path(compilation.span.file), sources.position(compilation.span).line);
            let (name, code) =
                (printable(&format!("{kind}{} ({path}:{line})", compilation.name)), &compilation.addresses);
            // A full disk should not stop the program that is being measured.
            _ = self.0.write_all(format!("{:x} {:x} {name}\n", code.start, code.len()).as_bytes());
        });
    }
}
