//! Runs IR, written as text, in every tier. The last function of a module is run, and leaves its answers in globals.

mod calls;
mod errors;
mod loops;
mod operations;
mod registers;

use std::num::NonZeroU32;

use counterpoint_ir::layout::Schema;
use counterpoint_ir::ssa::{FuncId, LoopData, Module};
use counterpoint_ir::{opt, text, verify};
use counterpoint_jit::{Cause, Engine, Options, Raised, Tier, Unit};
use counterpoint_runtime::{Failure, HeapOptions, Host, Runtime};

const STACK: usize = 512 << 20;

/// Without the optimiser, so that the tiers see the IR just as it is written.
fn options(tier: Tier, threshold: u32) -> Options {
    Options { tier, threshold: NonZeroU32::new(threshold), optimiser: opt::Options::none(), must_fail: false }
}

fn every_tier() -> [Options; 4] {
    [options(Tier::Interpreter, 1), options(Tier::Baseline, 1), options(Tier::Native, 1), options(Tier::Auto, 3)]
}

fn module(globals: usize, functions: &str) -> Module {
    let mut module = text::parse(&("global word\n".repeat(globals) + functions)).unwrap();
    for (id, function) in &module.functions {
        for _ in function.blocks.values().filter_map(|block| block.header_of) {
            module.loops.push(LoopData { span: function.span, function: id, parent: None });
        }
    }
    module.functions.values().for_each(|function| verify::verify(function, &module).unwrap());
    module
}

fn engine(module: &Module, options: Options) -> Engine<'static> {
    let runtime = Runtime::new(Schema::default(), Host::default(), HeapOptions::default()).unwrap();
    Engine::new(runtime, module.clone(), options).unwrap()
}

fn run_function(engine: &mut Engine<'_>, function: FuncId) -> Result<Vec<i64>, Raised> {
    stacker::grow(STACK, || engine.run(function, stacker::remaining_stack().unwrap()))?;
    Ok(engine.program().0.globals.keys().map(|global| engine.global_value(global).cast_signed()).collect())
}

fn run(engine: &mut Engine<'_>) -> Result<Vec<i64>, Raised> {
    let last = engine.program().0.functions.last().unwrap().0;
    run_function(engine, last)
}

#[track_caller]
fn assert_answers(functions: &str, expected: &[i64]) {
    let module = module(expected.len(), functions);
    for options in every_tier() {
        let tier = options.tier;
        let answers = run(&mut engine(&module, options)).unwrap();
        let wrong = answers.iter().zip(expected).position(|(answer, expected)| answer != expected);
        assert_eq!(wrong.map(|at| (at, answers[at], expected[at])), None, "in {tier:?}");
    }
}

/// What the optimiser has compiled, in order.
fn optimised(engine: &Engine<'_>) -> Vec<Unit> {
    let log = engine.log();
    log.compilations.iter().map(|made| made.unit).filter(|unit| !matches!(unit, Unit::Baseline(_))).collect()
}

fn code(raised: &Raised) -> u16 {
    match &raised.cause {
        Cause::Failure(Failure::Error { code, .. }) => code.number(),
        other => panic!("{other:?} has no code"),
    }
}

fn joined(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(", ")
}
