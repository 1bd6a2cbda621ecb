//! The report of `--stats`: what was compiled, when, and at what cost.

use std::fmt::Write;

use counterpoint_jit::Unit;

use crate::execution::Execution;

pub fn statistics(execution: &Execution<'_>) -> String {
    let compilations = execution.engine.compilations();
    if compilations.is_empty() {
        return "nothing was compiled\n".to_owned();
    }
    let milliseconds = |duration: std::time::Duration| duration.as_secs_f64() * 1e3;
    let mut text = format!("{:>9} {:>9} {:>7}  compiled\n", "at (ms)", "cost (ms)", "bytes");
    for compilation in compilations.iter() {
        let (at, cost, span) = (milliseconds(compilation.at), milliseconds(compilation.cost), compilation.span);
        let kind = if matches!(compilation.unit, Unit::Loop(_)) { "loop in" } else { "function" };
        let location = format!("{}:{}", execution.sources.path(span.file), execution.sources.position(span).line);
        _ = writeln!(
            text,
            "{at:>9.2} {cost:>9.2} {:>7}  {kind} {} at {location}",
            compilation.addresses.len(),
            compilation.name
        );
    }
    let cost = milliseconds(compilations.iter().map(|compilation| compilation.cost).sum());
    let bytes: usize = compilations.iter().map(|compilation| compilation.addresses.len()).sum();
    text + &format!("{:>9} {cost:>9.2} {bytes:>7}\n", "total")
}
