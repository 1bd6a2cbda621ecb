//! The compiler's part of a profile.

use counterpoint_jit::Unit;

use super::report::{CompilationCost, Compiler};
use super::statistics::milliseconds;
use super::summary::Evidence;

pub fn summarise(evidence: &Evidence<'_, '_>, baseline_share: f64) -> Compiler {
    let log = evidence.engine.log();
    let costs = log.compilations.iter().map(|compilation| CompilationCost {
        kind: match compilation.unit {
            Unit::Baseline(_) => "baseline",
            Unit::Function(_) => "function",
            Unit::Loop(_) => "loop",
        },
        name: compilation.name.clone(),
        file: evidence.sources.path(compilation.span.file).to_owned(),
        line: evidence.sources.position(compilation.span).line,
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
