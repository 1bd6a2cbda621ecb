//! Puts the optimiser's remarks into words, line by line.

use std::collections::{BTreeMap, HashSet};

use counterpoint_ir::opt::{Check, InlineObstacle, RemarkKind};
use counterpoint_ir::ssa::{FuncId, Module, Origin, OriginData};
use counterpoint_jit::{Compilation, Unit};

use super::profiled_run::{ProfiledRun, Subject};
use super::report::Note;

/// The source position of an origin and of each call that it was inlined through, innermost first. Helpers that the user
/// did not write are left out.
fn places<'a>(
    module: &'a Module,
    compilation: &'a Compilation,
    origin: Origin,
) -> impl Iterator<Item = OriginData> + 'a {
    let origins = std::iter::successors(Some(origin), |&origin| compilation.origins[origin].caller);
    origins.map(|origin| compilation.origins[origin]).filter(|place| !module.functions[place.function].hidden)
}

/// Whether a compilation made code for all of a loop or function.
pub fn covers(run: &ProfiledRun<'_, '_>, compilation: &Compilation, subject: Subject) -> bool {
    compilation.origins.values().any(|&origin| {
        let whole = origin.caller.is_some() || matches!(compilation.unit, Unit::Function(_));
        let inside = whole || run.loops_around(origin).any(|id| Unit::Loop(id) == compilation.unit);
        (whole && run.function(origin.function) == subject)
            || (inside && origin.within.is_some_and(|id| run.source_loop(id) == subject))
    })
}

/// The notes on a loop or function. They include the calls inlined into it, but not the loops inside it.
pub fn on(run: &ProfiledRun<'_, '_>, compilation: &Compilation, subject: Subject) -> Vec<Note> {
    let module = run.module();
    // A place that was inlined or unrolled several times is counted once.
    let mut seen = HashSet::new();
    let mut lines = BTreeMap::<_, Vec<(RemarkKind, usize)>>::new();
    for remark in &compilation.remarks {
        let places = || places(module, compilation, remark.origin);
        let Some(place) = places().next().filter(|_| run.remarked(places()) == Some(subject)) else { continue };
        if is_internal(module, remark.kind, compilation.origins[remark.origin])
            || !seen.insert((place.span, remark.kind))
        {
            continue;
        }
        let kinds = lines.entry((place.span.file, run.line_of(place.span))).or_default();
        match kinds.iter_mut().find(|(kind, _)| *kind == remark.kind) {
            Some((_, count)) => *count += 1,
            None => kinds.push((remark.kind, 1)),
        }
    }
    let mut notes = Vec::new();
    for ((file, line), mut kinds) in lines {
        kinds.sort_by_key(|&(kind, _)| !remains(kind));
        notes.extend(kinds.into_iter().map(|(remark, count)| {
            let (kind, message) = describe(run, remark, count);
            Note { file: run.sources.path(file).to_owned(), line, kind, count, message, remains: remains(remark) }
        }));
    }
    notes
}

/// Whether a remark is about a helper that lowering made, or a loop in one, which the user cannot see.
fn is_internal(module: &Module, kind: RemarkKind, origin: OriginData) -> bool {
    match kind {
        RemarkKind::Inlined(callee) | RemarkKind::NotInlined(Some(callee), _) => module.functions[callee].hidden,
        RemarkKind::Vectorised { .. } | RemarkKind::NotVectorised(_) | RemarkKind::Unrolled { .. } => {
            module.functions[origin.function].hidden
        }
        _ => false,
    }
}

/// Whether a remark names a cost that is still in the code.
fn remains(kind: RemarkKind) -> bool {
    use RemarkKind::{Allocation, Boxing, CheckRemains, NotInlined, NotVectorised};
    matches!(kind, CheckRemains(_) | Allocation | Boxing | NotInlined(..) | NotVectorised(_))
}

/// Gives the kind as JSON names it, and the message.
fn describe(run: &ProfiledRun<'_, '_>, kind: RemarkKind, count: usize) -> (&'static str, String) {
    let counted = |noun: &str, rest: &str| format!("{count} {noun}{}{rest}", if count == 1 { "" } else { "s" });
    let name = |id: FuncId| match &run.module().functions[id] {
        lambda if lambda.name == "<lambda>" => format!("the lambda of line {}", run.line_of(lambda.span)),
        function => format!("`{}`", function.name),
    };
    match kind {
        RemarkKind::CheckRemoved(Check::Bounds) => ("bounds_check_removed", counted("bounds check", " removed")),
        RemarkKind::CheckRemoved(Check::Void) => ("void_check_removed", counted("void check", " removed")),
        RemarkKind::CheckRemains(Check::Bounds) => ("bounds_check", counted("bounds check", " left")),
        RemarkKind::CheckRemains(Check::Void) => ("void_check", counted("void check", " left")),
        RemarkKind::Allocation => ("allocation", counted("allocation", "")),
        RemarkKind::AllocationRemoved => ("allocation_removed", counted("allocation", " removed")),
        RemarkKind::Boxing => ("boxing", counted("value", " boxed into `anything` or `Object`")),
        RemarkKind::Inlined(callee) => ("inlined", format!("{} inlined", name(callee))),
        RemarkKind::NotInlined(Some(callee), InlineObstacle::Recursive) => {
            ("not_inlined", format!("recursive calls of {} left", name(callee)))
        }
        RemarkKind::NotInlined(callee, obstacle) => {
            let callee = callee.map_or("call".to_owned(), name);
            ("not_inlined", format!("{callee} not inlined: {}", obstacle.reason()))
        }
        RemarkKind::Vectorised { lanes } => ("vectorised", format!("vectorised, {lanes} items at a time")),
        RemarkKind::NotVectorised(obstacle) => ("not_vectorised", format!("not vectorised: {}", obstacle.reason())),
        RemarkKind::Unrolled { times } => ("unrolled", format!("unrolled {times} times")),
    }
}
