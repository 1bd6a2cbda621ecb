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
use crate::analysis::{Cfg, is_removable, use_counts};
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
    let mut pending: Vec<Value> = function.parameters().to_vec();
    let mut positions = function.value_map::<u32>();
    for &block in cfg.order() {
        let data = &function.blocks[block];
        for inst in data.insts.iter().map(|&inst| &function.insts[inst]).filter(|inst| !is_removable(&inst.op)) {
            pending.extend_from_slice(&inst.arguments);
        }
        pending.extend_from_slice(data.terminator.operands());
        data.parameters.iter().zip(0..).for_each(|(&value, position)| positions[value] = position);
    }
    let mut live = function.value_map::<bool>();
    while let Some(value) = pending.pop() {
        if std::mem::replace(&mut live[value], true) {
            continue;
        }
        match function.values[value].definition {
            Definition::Result(inst) => pending.extend_from_slice(&function.insts[inst].arguments),
            Definition::Parameter(block) => {
                let position = positions[value] as usize;
                pending.extend(cfg.predecessors(block).iter().map(|edge| edge.of(function).arguments[position]));
            }
        }
    }

    for &block in cfg.order() {
        function.blocks[block].insts.retain(|&inst| {
            let data = &function.insts[inst];
            !is_removable(&data.op) || data.results.iter().any(|&value| live[value])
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
    let mut onward = SecondaryMap::<Block, Option<Edge>>::new();
    let mut changed = false;
    for &block in cfg.order().iter().rev() {
        let mut terminator = std::mem::replace(&mut function.blocks[block].terminator, Terminator::Unreachable);
        let is_empty = function.blocks[block].insts.is_empty();
        let passes_all_on = is_empty
            && function.blocks[block].parameters.iter().all(|&parameter| {
                uses[parameter] <= 2
                    && terminator.uses().filter(|&value| value == parameter).count() == uses[parameter] as usize
            });
        for edge in terminator.edges_mut() {
            if let Some(next) = &onward[edge.target] {
                let parameters = &function.blocks[edge.target].parameters;
                let given = |value: &Value| parameters.iter().position(|parameter| parameter == value);
                let arguments = next.arguments.iter().map(|value| given(value).map_or(*value, |at| edge.arguments[at]));
                *edge = Edge { target: next.target, arguments: arguments.collect() };
                changed = true;
            }
        }
        if let [first, rest @ ..] = terminator.edges()
            && !matches!(terminator, Terminator::Jump(_))
            && rest.iter().all(|edge| edge == first)
        {
            terminator = Terminator::Jump(first.clone());
            changed = true;
        }
        let data = &mut function.blocks[block];
        if let Terminator::Jump(edge) = &terminator
            && passes_all_on
            && !cfg.is_loop_header(block)
        {
            onward[block] = Some(edge.clone());
        }
        data.terminator = terminator;
    }
    changed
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
