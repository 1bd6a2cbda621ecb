//! Adds samples and counts up by loop, function and line. The specialisations of a generic function count as one.

use std::collections::{BTreeMap, BTreeSet};

use counterpoint_frontend::source::Span;
use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::ssa::{Counted, FuncId};
use counterpoint_jit::{Compilation, Unit};
use counterpoint_runtime::vm::{Activity, Runner, Sample};

use super::profiled_run::{ProfiledRun, Subject};
use super::report::{Allocated, Cost, Hotspot, Line, Report, Split, Tier};
use super::statistics::milliseconds;
use super::{compiler, notes};

const FEWEST_SAMPLES: usize = 10;

#[derive(Default)]
struct Tally {
    function: Option<FuncId>,
    total: usize,
    own: usize,
    remarked: usize,
    by_runner: BTreeMap<Runner, usize>,
    costs: BTreeMap<String, usize>,
    count: u64,
    allocated: Allocated,
}

type Tallies = BTreeMap<Subject, Tally>;

pub fn summarise(run: &ProfiledRun<'_, '_>) -> Report {
    let samples = &run.recording.samples;
    let mut tallies = Tallies::new();
    samples.iter().for_each(|sample| add_sample(&mut tallies, run, sample));
    let allocated = add_counts(&mut tallies, run);

    let share = |count: usize| count as f64 / samples.len().max(1) as f64;
    let share_of =
        |wanted: fn(Activity) -> bool| share(samples.iter().filter(|sample| wanted(sample.activity)).count());
    let mut report = Report {
        program: run.program.to_owned(),
        duration_ms: milliseconds(run.duration),
        samples: samples.len(),
        too_short: samples.len() < FEWEST_SAMPLES,
        interrupted: run.interrupted,
        split: Split {
            jit: share_of(|activity| matches!(activity, Activity::Native | Activity::Baseline)),
            interp: share_of(|activity| activity == Activity::Interpreting),
            builtins: share_of(|activity| matches!(activity, Activity::Builtin(_))),
            collector: share_of(|activity| matches!(activity, Activity::Collecting | Activity::Allocating)),
            compiler: share_of(|activity| activity == Activity::Compiling),
        },
        compiler: compiler::summarise(run, share_of(|activity| activity == Activity::Baseline)),
        loops: Vec::new(),
        functions: Vec::new(),
        lines: Vec::new(),
        allocated: run.counted.then_some(allocated),
    };
    for (&subject, tally) in &tallies {
        let count = run.counted.then_some(tally.count);
        match subject {
            Subject::Loop(span) => {
                report.loops.push(Hotspot { iterations: count, ..hotspot(run, subject, span, tally, share) })
            }
            Subject::Function(span) => {
                report.functions.push(Hotspot { calls: count, ..hotspot(run, subject, span, tally, share) });
            }
            Subject::Line(file_id, line) => report.lines.push(Line {
                file: run.sources.path(file_id).to_owned(),
                line,
                source: run.source(file_id, line),
                share: share(tally.total),
                self_share: share(tally.own),
                allocated: run.counted.then_some(tally.allocated),
                file_id,
            }),
        }
    }
    for hotspots in [&mut report.loops, &mut report.functions] {
        hotspots.sort_by(|a, b| {
            let by_time = b.share.total_cmp(&a.share).then(b.self_share.total_cmp(&a.self_share));
            by_time.then((b.iterations, b.calls).cmp(&(a.iterations, a.calls)))
        });
    }
    report
}

fn add_sample(tallies: &mut Tallies, run: &ProfiledRun<'_, '_>, sample: &Sample) {
    // Recursion puts a subject on the stack many times, but it gets the sample once.
    let mut credited = BTreeSet::new();
    for place in &sample.stack {
        let loops = run.loops_around(place.origin).map(|id| run.source_loop(id));
        for subject in run.owners(place.origin).chain(loops).filter(|&subject| credited.insert(subject)) {
            let tally = tallies.entry(subject).or_default();
            tally.function = Some(place.origin.function);
            tally.total += 1;
            *tally.by_runner.entry(place.runner).or_default() += 1;
        }
    }
    let Some(innermost) = sample.stack.first().filter(|_| sample.activity != Activity::Compiling) else { return };
    for subject in run.owners(innermost.origin) {
        let tally = tallies.entry(subject).or_default();
        tally.own += 1;
        if let Some(name) = activity_name(sample.activity) {
            *tally.costs.entry(name).or_default() += 1;
        }
    }
    let frame =
        sample.stack.iter().position(|place| place.origin.caller.is_none()).map_or(0, |outermost| outermost + 1);
    if let Some(subject) = run.remarked(sample.stack[..frame].iter().map(|place| place.origin)) {
        tallies.entry(subject).or_default().remarked += 1;
    }
}

/// Gives all that was allocated.
fn add_counts(tallies: &mut Tallies, run: &ProfiledRun<'_, '_>) -> Allocated {
    let module = run.module();
    for &(counted, global) in &module.counters {
        let (subject, function) = match counted {
            Counted::Calls(id) => (run.function(id), id),
            Counted::Iterations(id) => (run.source_loop(id), module.loops[id].function),
        };
        let count = run.engine.global_value(global);
        if count > 0 && !module.functions[function].hidden {
            let tally = tallies.entry(subject).or_default();
            (tally.function, tally.count) = (Some(function), tally.count + count);
        }
    }
    let mut all = Allocated::default();
    for made in &run.recording.allocations {
        let add = |sum: &mut Allocated| {
            sum.allocations += made.count;
            sum.allocated_bytes += made.bytes;
        };
        add(&mut all);
        let Some(origin) = made.origin else { continue };
        for subject in run.owners(origin) {
            let tally = tallies.entry(subject).or_default();
            tally.function = Some(origin.function);
            add(&mut tally.allocated);
        }
    }
    all
}

fn hotspot(
    run: &ProfiledRun<'_, '_>,
    subject: Subject,
    span: Span,
    tally: &Tally,
    share: impl Fn(usize) -> f64,
) -> Hotspot {
    let compilations = &run.engine.log().compilations;
    let is_code_of = |compilation: &Compilation, runner| match runner {
        Runner::Interpreter => false,
        Runner::Baseline(function) => compilation.unit == Unit::Baseline(function),
        Runner::Optimised(start) => compilation.addresses.start == start,
    };
    let compiled = tally.by_runner.iter().filter(|&(&runner, _)| runner != Runner::Interpreter);
    let compilation = match compiled.max_by_key(|&(_, count)| count) {
        Some((&runner, _)) => compilations.iter().find(|compilation| is_code_of(compilation, runner)),
        None if tally.total == 0 => compilations.iter().rfind(|compilation| notes::covers(run, compilation, subject)),
        None => None,
    };
    let interpreted = tally.by_runner.get(&Runner::Interpreter).copied().unwrap_or(0);
    let mut costs: Vec<_> =
        tally.costs.iter().map(|(name, &count)| Cost { name: name.clone(), share: share(count) }).collect();
    costs.sort_by(|a, b| b.share.total_cmp(&a.share));
    let position = run.sources.position(span);
    Hotspot {
        name: tally.function.map(|id| run.module().functions[id].name.clone()).unwrap_or_default(),
        file: run.sources.path(span.file).to_owned(),
        line: position.line,
        column: position.column,
        source: run.loop_call(subject).unwrap_or_else(|| run.source(span.file, position.line)),
        share: share(tally.total),
        self_share: share(tally.own),
        tier: if compilation.is_some() && interpreted * 2 <= tally.total { Tier::Jit } else { Tier::Interp },
        compiled_at_ms: compilation.map(|compilation| milliseconds(compilation.at)),
        costs,
        remarks: compilation.map(|compilation| notes::on(run, compilation, subject)).unwrap_or_default(),
        calls: None,
        iterations: None,
        allocated: run.counted.then_some(tally.allocated),
        remarked_share: share(tally.remarked),
    }
}

/// What time was spent on, in the user's terms, unless that is the program's own code.
pub fn activity_name(activity: Activity) -> Option<String> {
    use Builtin as B;
    let name = match activity {
        Activity::Interpreting | Activity::Baseline | Activity::Native => return None,
        Activity::Allocating | Activity::Collecting => "collector",
        Activity::Compiling => "compiler",
        Activity::Builtin(B::Concat | B::TextDigits | B::TextBlank | B::TextExtend) => "template",
        Activity::Builtin(B::TableFind | B::ViewFind) => "map lookup",
        Activity::Builtin(B::View | B::ViewCount | B::ViewItem) => "converting view",
        Activity::Builtin(B::TableAdd) => "map insertion",
        Activity::Builtin(B::TableNext | B::TableKey | B::TableValue) => "map iteration",
        Activity::Builtin(B::Equal | B::Identical | B::TextEqual | B::TextCompare) => "comparison",
        Activity::Builtin(B::TextEndsEqual | B::TextEndsCompare) => "comparison",
        Activity::Builtin(B::TextPart) => "str slice",
        Activity::Builtin(B::IntPower | B::FloatPower) => "power",
        Activity::Builtin(B::Native(native)) => return Some(native.name.replace('.', " ").to_lowercase()),
        Activity::Builtin(builtin) => {
            return Some(builtin.name().replace("text_", "str ").replace("list_", "list ").replace("table_", "map "));
        }
    };
    Some(name.to_owned())
}
