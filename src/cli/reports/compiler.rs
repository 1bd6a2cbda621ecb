//! The compiler's part of a profile.

use counterpoint_jit::Unit;

use super::profiled_run::ProfiledRun;
use super::report::{CompilationCost, Compiler};
use super::statistics::milliseconds;

pub fn summarise(run: &ProfiledRun<'_, '_>, baseline_share: f64) -> Compiler {
    let log = run.engine.log();
    let costs = log.compilations.iter().map(|compilation| CompilationCost {
        kind: match compilation.unit {
            Unit::Baseline(_) => "baseline",
            Unit::Function(_) => "function",
            Unit::Loop(_) => "loop",
        },
        name: compilation.name.clone(),
        file: run.sources.path(compilation.span.file).to_owned(),
        line: run.sources.position(compilation.span).line,
        at_ms: milliseconds(compilation.at),
        cost_ms: milliseconds(compilation.cost),
        bytes: compilation.addresses.len(),
    });
    let mut compilations: Vec<_> = costs.collect();
    compilations.sort_by(|a, b| b.cost_ms.total_cmp(&a.cost_ms));
    Compiler {
        cost_ms: milliseconds(log.cost()),
        waited_ms: milliseconds(log.waited),
        longest_wait_ms: milliseconds(log.longest_wait),
        baseline_share,
        compilations,
    }
}
