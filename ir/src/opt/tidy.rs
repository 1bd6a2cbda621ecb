//! Dead code elimination and control-flow simplification: clears away the needless parameters, unused values, empty
//! blocks and straight-line jumps that other passes leave.
//!
//! ```text
//! b1: unused = add a, b      b1: return a
//!     jump b2(a)         →
//! b2(x): return x
//! ```

use cranelift_entity::SecondaryMap;

use super::edit::Aliases;
use crate::analysis::{Cfg, Incoming, is_removable, use_counts};
use crate::ssa::{Block, BlockData, Definition, Edge, Function, Terminator, Value};

/// Says whether any parameter was replaced by another value, which may give `simplify` more to do.
pub fn run(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    for block in function.blocks.keys().filter(|&block| !cfg.is_reachable(block)) {
        clear(function, block);
    }
    let replaced = replace_trivial_parameters(function, &cfg);
    remove_dead_values(function, &cfg);
    mark_blocks(function, &cfg);
    let cfg = if skip_empty_blocks(function, &cfg) { Cfg::new(function) } else { cfg };
    merge_blocks(function, &cfg) || replaced
}

fn clear(function: &mut Function, block: Block) {
    let data = &mut function.blocks[block];
    (data.insts, data.terminator) = (Vec::new(), Terminator::Unreachable);
}

/// A parameter that is only ever given one value, or itself, is that value. In a reducible graph no others are needless.
fn replace_trivial_parameters(function: &mut Function, cfg: &Cfg) -> bool {
    let mut aliases = Aliases::default();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &block in &cfg.order()[1..] {
            for (position, &parameter) in function.blocks[block].parameters.iter().enumerate() {
                if aliases.is_set(parameter) {
                    continue;
                }
                let given = cfg.predecessors(block).iter().map(|edge| edge.of(function).arguments[position]);
                let mut others = given.map(|value| aliases.resolve(value)).filter(|&value| value != parameter);
                if let Some(first) = others.next()
                    && others.all(|value| value == first)
                {
                    aliases.set(parameter, first);
                    changed = true;
                }
            }
        }
    }
    aliases.apply(function)
}

fn remove_dead_values(function: &mut Function, cfg: &Cfg) {
    let (mut live, mut pending) = (function.value_map::<bool>(), Vec::with_capacity(function.values.len()));
    let mut mark = |pending: &mut Vec<Value>, value: Value| {
        if !std::mem::replace(&mut live[value], true) {
            pending.push(value);
        }
    };
    function.parameters().iter().for_each(|&value| mark(&mut pending, value));
    let mut positions = function.value_map::<u32>();
    for &block in cfg.order() {
        let data = &function.blocks[block];
        for inst in data.insts.iter().map(|&inst| &function.insts[inst]).filter(|inst| !is_removable(&inst.op)) {
            inst.arguments.iter().for_each(|&value| mark(&mut pending, value));
        }
        data.terminator.operands().iter().for_each(|&value| mark(&mut pending, value));
        data.parameters.iter().zip(0..).for_each(|(&value, position)| positions[value] = position);
    }
    while let Some(value) = pending.pop() {
        match function.values[value].definition {
            Definition::Result(inst) => {
                function.insts[inst].arguments.iter().for_each(|&value| mark(&mut pending, value));
            }
            Definition::Parameter(block) => {
                let position = positions[value] as usize;
                for edge in cfg.predecessors(block) {
                    mark(&mut pending, edge.of(function).arguments[position]);
                }
            }
        }
    }

    for &block in cfg.order() {
        function.blocks[block].insts.retain(|&inst| {
            let data = &function.insts[inst];
            data.results.iter().any(|&value| live[value]) || !is_removable(&data.op)
        });
        if function.blocks[block].parameters.iter().all(|&value| live[value]) {
            continue;
        }
        let parameters = std::mem::take(&mut function.blocks[block].parameters);
        for edge in cfg.predecessors(block) {
            let mut kept = parameters.iter().map(|&value| live[value]);
            edge.of_mut(function).arguments.retain(|_| kept.next() == Some(true));
        }
        function.blocks[block].parameters = parameters.into_iter().filter(|&value| live[value]).collect();
    }
}

/// Spreads coldness, and takes the mark off a loop that can no longer repeat.
fn mark_blocks(function: &mut Function, cfg: &Cfg) {
    for &block in &cfg.order()[1..] {
        let mut entries = cfg.predecessors(block).iter().filter(|edge| !cfg.is_back_edge(edge.block, block));
        let only_from_cold = entries.all(|edge| function.blocks[edge.block].cold);
        // A block that has become the only way on from a warm one runs just as often.
        let always_runs = matches!(cfg.predecessors(block), [only]
            if !only_from_cold && matches!(function.blocks[only.block].terminator, Terminator::Jump(_)));
        let data = &mut function.blocks[block];
        data.cold = data.cold && !always_runs || only_from_cold || data.terminator == Terminator::Unreachable;
        data.header_of = data.header_of.filter(|_| cfg.is_loop_header(block));
    }
}

/// Leads edges past blocks that only jump on, and drops choices between equal edges.
fn skip_empty_blocks(function: &mut Function, cfg: &Cfg) -> bool {
    let may_pass_on = |data: &BlockData| data.insts.is_empty() && !data.parameters.is_empty();
    let needs_uses = cfg.order().iter().any(|&block| may_pass_on(&function.blocks[block]));
    let uses = if needs_uses { use_counts(function, cfg) } else { SecondaryMap::new() };
    let mut is_skipped = function.block_map::<bool>();
    let mut changed = false;
    for &block in cfg.order().iter().rev() {
        let data = &function.blocks[block];
        let passes_all_on = data.insts.is_empty()
            && data.parameters.iter().all(|&parameter| {
                uses[parameter] <= 2
                    && data.terminator.uses().filter(|&value| value == parameter).count() == uses[parameter] as usize
            });
        for edge in (0..data.terminator.edges().len()).map(|edge| Incoming { block, edge }) {
            if is_skipped[edge.of(function).target] {
                *edge.of_mut(function) = onward(function, edge.of(function));
                changed = true;
            }
        }
        let terminator = &mut function.blocks[block].terminator;
        if let [first, rest @ ..] = terminator.edges()
            && !matches!(terminator, Terminator::Jump(_))
            && rest.iter().all(|edge| edge == first)
        {
            *terminator = Terminator::Jump(first.clone());
            changed = true;
        }
        is_skipped[block] = passes_all_on && matches!(terminator, Terminator::Jump(_)) && !cfg.is_loop_header(block);
    }
    changed
}

/// Where an edge leads after its target, which must only jump on.
fn onward(function: &Function, edge: &Edge) -> Edge {
    let BlockData { parameters, terminator, .. } = &function.blocks[edge.target];
    let next = &terminator.edges()[0];
    let given = |value: &Value| parameters.iter().position(|parameter| parameter == value);
    let arguments = next.arguments.iter().map(|value| given(value).map_or(*value, |at| edge.arguments[at]));
    Edge { target: next.target, arguments: arguments.collect() }
}

fn merge_blocks(function: &mut Function, cfg: &Cfg) -> bool {
    let mut aliases = Aliases::default();
    for &block in cfg.order() {
        while let Terminator::Jump(edge) = &function.blocks[block].terminator
            && cfg.predecessors(edge.target).len() == 1
        {
            let Edge { target, arguments } = edge.clone();
            let next = &mut function.blocks[target];
            next.parameters.iter().zip(arguments).for_each(|(&parameter, value)| aliases.set(parameter, value));
            let (insts, origin, frequency) = (std::mem::take(&mut next.insts), next.terminator_origin, next.frequency);
            let terminator = std::mem::replace(&mut next.terminator, Terminator::Unreachable);
            let data = &mut function.blocks[block];
            data.insts.extend(insts);
            // A block that a pass has added has no frequency of its own.
            data.frequency = data.frequency.max(frequency);
            (data.terminator, data.terminator_origin) = (terminator, origin);
        }
    }
    aliases.apply(function)
}
