//! The report of `--stats`: what was compiled, when, at what cost, and how long the program waited for it.

use std::fmt::Write;
use std::time::Duration;

use counterpoint_jit::Unit;

use crate::execution::Execution;

pub fn statistics(execution: &Execution<'_>) -> String {
    let log = execution.engine.log();
    if log.compilations.is_empty() {
        return "nothing was compiled\n".to_owned();
    }
    let mut text = format!("{:>9} {:>9} {:>7}  compiled\n", "at (ms)", "cost (ms)", "bytes");
    for compilation in &log.compilations {
        let (at, cost, span) = (milliseconds(compilation.at), milliseconds(compilation.cost), compilation.span);
        let (bytes, kind, name) = (compilation.addresses.len(), kind_of(compilation.unit), &compilation.name);
        let location = format!("{}:{}", execution.sources.path(span.file), execution.sources.position(span).line);
        _ = writeln!(text, "{at:>9.2} {cost:>9.2} {bytes:>7}  {kind} {name} at {location}");
    }
    let bytes: usize = log.compilations.iter().map(|compilation| compilation.addresses.len()).sum();
    _ = writeln!(text, "{:>9} {:>9.2} {bytes:>7}", "total", milliseconds(log.cost()));
    for (name, time) in [("compiling", log.cost()), ("waited", log.waited), ("longest wait", log.longest_wait)] {
        _ = writeln!(text, "{name}: {:.2} ms", milliseconds(time));
    }
    text
}

/// What to put before the name of the function that was compiled.
fn kind_of(unit: Unit) -> &'static str {
    match unit {
        Unit::Baseline(_) => "baseline",
        Unit::Function(_) => "function",
        Unit::Loop(_) => "loop in",
    }
}

pub fn milliseconds(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1e3
}
