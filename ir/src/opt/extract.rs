//! Loop outlining, for on-stack replacement: makes a function of one loop, so that a lower tier can hand over in the
//! middle of it.
//!
//! ```text
//! before             function(live values):
//! while c: body  →     while c: body
//! after                return which exit, live values
//! ```

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::edit::{Importer, compact};
use crate::analysis::{Cfg, Dominators, Liveness, Loops, Ranges, defining_blocks, for_each_use};
use crate::interval::Interval;
use crate::ssa::{Block, Class, Edge, Function, Op, Terminator, Value, Values};

/// A larger function may have so many loops that analysing all of it for each would take too long.
const MAX_ANALYSED_SIZE: usize = 3000;

pub struct Extracted {
    /// Runs the loop from the top of its header. Its first result is a position in `exits`.
    pub function: Function,
    /// The values of the base function to pass to it.
    pub inputs: Vec<Value>,
    pub exits: Vec<LoopExit>,
}

pub struct LoopExit {
    /// The block of the base function to go on from.
    pub resume: Block,
    /// The position of a result, and the value of the base function to set to it: the parameters of `resume`, and what
    /// else the loop defines that is live there and is not a constant.
    pub outputs: Vec<(usize, Value)>,
}

/// `fixed` gives the bits of a value from outside the loop if they will be the same whenever the result is called.
///
/// # Panics
/// If `header` is not the header of a loop.
pub fn extract_loop(base: &Function, header: Block, fixed: &dyn Fn(Value) -> Option<u64>) -> Extracted {
    let cfg = Cfg::new(base);
    let dominators = Dominators::new(&cfg);
    let loops = Loops::new(&cfg, &dominators);
    let id = loops.with_header(header).expect("only a loop's header is an entry");
    let homes = defining_blocks(base, &cfg);
    let is_inside = |value: Value| loops.contains(id, homes[value]);

    let mut outside = Vec::new();
    for &block in &loops[id].blocks {
        for_each_use(base, block, |value| outside.extend((!is_inside(value)).then_some(value)));
    }
    outside.sort_unstable();
    outside.dedup();
    let ranges = ranges_on_entry(base, &cfg, header, &outside);
    let range = |value| ranges.get(&value).copied().unwrap_or(base.values[value].range);

    let mut function = Function {
        name: base.name.clone(),
        span: base.span,
        hidden: base.hidden,
        results: vec![Class::Word],
        origins: base.origins.clone(),
        ..Function::default()
    };
    let origin = base.blocks[header].terminator_origin;
    let entry = function.add_block(origin);
    function.blocks[entry].frequency = base.blocks[base.entry()].frequency;
    let mut importer = Importer::new(base);
    let mut inputs = Vec::new();
    let mut pass_in = |function: &mut Function, value: Value| {
        inputs.push(value);
        function.add_parameter(entry, base.class(value))
    };

    let mut arguments = Values::new();
    for &value in &base.blocks[header].parameters {
        let parameter = pass_in(&mut function, value);
        function.values[parameter].range = range(value);
        arguments.push(parameter);
    }
    for value in outside {
        let class = base.class(value);
        let constant = base.constant(value).cloned().or_else(|| fixed(value).map(|bits| Op::from_bits(class, bits)));
        let copy = match constant {
            Some(op) => function.append(entry, op, &[], class, origin),
            None => pass_in(&mut function, value),
        };
        function.values[copy].range = range(value);
        importer.bind(value, copy);
    }

    let liveness = Liveness::new(base, &cfg);
    let mut exits = Vec::new();
    let mut returns = Vec::new();
    let mut seen = SecondaryMap::<Block, bool>::new();
    for edge in loops.exits(id, base) {
        let resume = edge.of(base).target;
        if !std::mem::replace(&mut seen[resume], true) {
            let live = liveness.live_in(resume).iter().filter(|&&value| is_inside(value));
            let values = base.blocks[resume].parameters.iter().chain(live).copied();
            exits.push(LoopExit { resume, outputs: assign_results(&mut function.results, base, values) });
            returns.push(importer.declare(&mut function, resume, |origin| origin));
        }
    }
    importer.import(&mut function, &loops[id].blocks, |origin| origin);
    function.blocks[entry].terminator = Terminator::Jump(Edge { target: importer.block(header), arguments });

    for (number, (exit, block)) in exits.iter().zip(returns).enumerate() {
        let mut results = Values::new();
        for (position, class) in function.results.clone().into_iter().enumerate() {
            let filler = Op::from_bits(class, if position == 0 { number as u64 } else { 0 });
            results.push(function.append(block, filler, &[], class, origin));
        }
        // The block to resume at may head an outer loop, whose parameters the loop itself reads as they were.
        let passed = &function.blocks[block].parameters;
        for (index, &(position, value)) in exit.outputs.iter().enumerate() {
            results[position] = passed.get(index).copied().unwrap_or_else(|| importer.value(value));
        }
        function.blocks[block].terminator = Terminator::Return(results);
        function.blocks[block].header_of = None;
    }
    Extracted { function: compact(&function), inputs, exits }
}

/// What the whole function shows of the header's parameters and some other values, at the top of the loop.
fn ranges_on_entry(base: &Function, cfg: &Cfg, header: Block, others: &[Value]) -> FxHashMap<Value, Interval> {
    let mut ranges = FxHashMap::default();
    if base.insts.len() <= MAX_ANALYSED_SIZE {
        Ranges::new(base, cfg).walk(base, |_, block, knowledge| {
            if block == header {
                let values = base.blocks[header].parameters.iter().chain(others);
                ranges.extend(values.map(|&value| (value, knowledge.markable_range(base, value))));
            }
            base.blocks[block].insts.iter().for_each(|&inst| knowledge.step(base, inst));
        });
    }
    ranges
}

/// Finds each value a result of its class, adding results as needed. The exits share them.
fn assign_results(
    results: &mut Vec<Class>,
    base: &Function,
    values: impl Iterator<Item = Value>,
) -> Vec<(usize, Value)> {
    let (mut last_word, mut last_float) = (0, 0);
    let assign = |value| {
        let class = base.class(value);
        let last = if class == Class::Word { &mut last_word } else { &mut last_float };
        *last = (*last + 1..results.len()).find(|&position| results[position] == class).unwrap_or(results.len());
        if *last == results.len() {
            results.push(class);
        }
        (*last, value)
    };
    values.map(assign).collect()
}
