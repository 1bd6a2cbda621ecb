//! The order of the passes.

use super::census::Census;
use super::edit::compact;
use super::frequency::{Profile, estimate_frequencies};
use super::inline::{InlineHistory, Inliner};
use super::simplify::Sharing;
use super::{
    Context, NoSnapshot, Options, Pass, Remark, Snapshot, carry, escape, expand, forward, hoist, presize, ranges,
    reserve, rotate, select, simplify, strings, switch, tables, thread, tidy, ties, unroll, vectorise, version,
};
use crate::analysis::Cfg;
use crate::ssa::{Function, Module};
use crate::{text, verify};

/// How many levels of calls are inlined.
const MAX_INLINING_ROUNDS: usize = 8;
const MAX_CLEANING_ROUNDS: usize = 4;
const MAX_UNROLLED_DEPTH: usize = 2;
/// The largest block that threading copies, for the interpreter and for the JIT.
const BASE_THREADING: usize = 4;
const FULL_THREADING: usize = 16;
const CHAOS_SKIPS_ONE_IN: u32 = 6;

pub struct Optimised {
    pub function: Function,
    pub remarks: Vec<Remark>,
}

/// The base form of a lowered function, which the interpreter runs: no larger, and made in about linear time. All its
/// blocks are reachable, and numbered in reverse post-order.
pub fn prepare(module: &Module, lowered: &Function, options: &Options) -> Function {
    let mut pipeline = Pipeline::new(module, lowered.clone(), *options, &NoSnapshot);
    tidy::run(&mut pipeline.function);
    pipeline.simplify_with(Sharing::None);
    pipeline.run(Pass::Thread, |function, _| thread::run(function, BASE_THREADING));
    compact(&pipeline.function)
}

/// Turns a prepared function, or a loop extracted from one, into what the JIT compiles. If its frequencies have
/// not been [estimated](estimate_frequencies), they are guessed.
pub fn optimise(
    module: &Module,
    mut function: Function,
    options: &Options,
    snapshot: &dyn Snapshot,
    inlined: &mut InlineHistory,
) -> Optimised {
    if function.blocks[function.entry()].frequency == 0.0 {
        estimate_frequencies(&mut function, &Profile::default(), None);
    }
    if options.runs(Pass::Reserve) {
        presize::run(&mut function);
        reserve::run(&mut function);
    }
    expand::run(&mut function);
    let mut pipeline = Pipeline::new(module, function, *options, snapshot);
    pipeline.context.chaos = options.chaos.map(fastrand::Rng::with_seed);
    let (mut inliner, mut census) = (Inliner::new(*options, prepare, inlined), Census::default());

    for round in 0..=MAX_INLINING_ROUNDS {
        census.take(&pipeline.function);
        pipeline.clean();
        // Closures and cells that turn into values can show what more calls are of.
        let is_last = round == MAX_INLINING_ROUNDS;
        let inlined = !is_last && pipeline.run(Pass::Inline, |function, context| inliner.run(function, context));
        if !inlined && !pipeline.run(Pass::Escape, |function, _| escape::run(function)) {
            break;
        }
    }
    if pipeline.run(Pass::Inline, |function, context| inliner.run_partially(function, context)) {
        pipeline.clean();
    }
    if pipeline.run(Pass::Strings, strings::read) {
        pipeline.clean();
    }
    pipeline.improve_memory();
    if pipeline.has_loops() {
        pipeline.run(Pass::Hoist, hoist::run);
        pipeline.improve_memory();
    }
    pipeline.propagate_ranges();
    pipeline.clean();
    pipeline.run(Pass::Switch, |function, _| switch::run(function));
    pipeline.run(Pass::Select, |function, _| ties::run(function));
    pipeline.run(Pass::Select, |function, _| select::run(function));
    if pipeline.has_loops() {
        pipeline.improve_loops();
    }
    pipeline.simplify();
    if pipeline.run(Pass::Tables, tables::run) {
        pipeline.clean();
    }
    if pipeline.run(Pass::Strings, strings::write) {
        pipeline.simplify();
    }

    let Pipeline { function, context: Context { mut remarks, .. }, .. } = pipeline;
    remarks.extend(census.finish(&function, module, &inliner));
    Optimised { function: compact(&function), remarks }
}

struct Pipeline<'a> {
    function: Function,
    context: Context<'a>,
    options: Options,
    /// Nothing has happened since `simplify` last ran that could give it more to do.
    is_simple: bool,
}

impl<'a> Pipeline<'a> {
    fn new(module: &'a Module, function: Function, options: Options, snapshot: &'a dyn Snapshot) -> Self {
        Self { function, context: Context::new(module, snapshot), options, is_simple: false }
    }

    /// Runs a pass unless it is switched off, and tidies up if it says that it has changed anything.
    fn run(&mut self, pass: Pass, run: impl FnOnce(&mut Function, &mut Context) -> bool) -> bool {
        let is_skipped = self.context.chaos.as_mut().is_some_and(|random| random.u32(..CHAOS_SKIPS_ONE_IN) == 0);
        let changed = self.options.runs(pass) && !is_skipped && run(&mut self.function, &mut self.context);
        if changed {
            self.check(pass);
            self.is_simple = !tidy::run(&mut self.function) && pass == Pass::Simplify;
            self.check(pass);
        }
        changed
    }

    fn check(&self, pass: Pass) {
        if cfg!(debug_assertions)
            && let Err(problem) = verify::verify(&self.function, self.context.module)
        {
            panic!("after `{}`: {problem}\n{}", pass.name(), text::print(&self.function));
        }
    }

    fn has_loops(&self) -> bool {
        let cfg = Cfg::new(&self.function);
        cfg.order().iter().any(|&block| cfg.is_loop_header(block))
    }

    fn simplify(&mut self) -> bool {
        !self.is_simple && self.simplify_with(Sharing::Global)
    }

    /// Says whether any edge was removed.
    fn simplify_with(&mut self, sharing: Sharing) -> bool {
        let mut pruned = false;
        self.run(Pass::Simplify, |function, context| {
            pruned = simplify::run(function, context, sharing);
            true
        });
        self.is_simple &= !pruned;
        pruned
    }

    fn propagate_ranges(&mut self) {
        self.run(Pass::Ranges, |function, _| {
            ranges::run(function);
            true
        });
    }

    fn clean(&mut self) {
        for _ in 0..MAX_CLEANING_ROUNDS {
            let pruned = self.simplify();
            if !self.run(Pass::Thread, |function, _| thread::run(function, FULL_THREADING)) && !pruned {
                break;
            }
        }
    }

    fn improve_memory(&mut self) {
        self.run(Pass::Forward, forward::run);
        self.run(Pass::Escape, |function, _| escape::run(function));
        self.simplify();
    }

    fn improve_loops(&mut self) {
        self.simplify();
        self.run(Pass::Rotate, |function, _| rotate::run(function));
        self.simplify();
        for _ in 0..MAX_UNROLLED_DEPTH {
            if !self.run(Pass::Unroll, unroll::run) {
                break;
            }
            self.clean();
        }
        for _ in 0..2 {
            self.run(Pass::Hoist, hoist::run);
            let mut unswitched = false;
            self.run(Pass::Version, |function, context| {
                version::run(function, context).inspect(|&lifted_branch| unswitched = lifted_branch).is_some()
            });
            self.simplify();
            self.improve_memory();
            if !unswitched {
                break;
            }
        }
        self.propagate_ranges();
        self.simplify();
        self.run(Pass::Carry, carry::run);
        self.run(Pass::Vectorise, vectorise::run);
        self.run(Pass::Unroll, |function, _| unroll::double(function));
    }
}
