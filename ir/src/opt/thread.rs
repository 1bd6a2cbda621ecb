//! Jump threading: leads an edge straight to where a small block would send it, when the edge's arguments settle the
//! block's branch.
//!
//! ```text
//! b1: jump b3(1)           →   b1: jump b4
//! b3(t): branch t, b4, b5
//! ```
//!
//! This is what turns `&&`, `||` and tests of tags that were just chosen into plain control flow.

use std::cell::LazyCell;

use cranelift_entity::SecondaryMap;

use super::edit::Copies;
use crate::analysis::{Cfg, Incoming, defining_blocks, for_each_use};
use crate::interval::Interval;
use crate::ssa::{Block, Condition, Definition, Function, Op, Terminator, Value};

/// Restoring SSA form may visit every block for each copied value that other blocks use. This bounds the product.
const REPAIR_BUDGET: usize = 20_000;
const MAX_BLOCKS: usize = 3000;
const MAX_DEPTH: u32 = 3;
/// How many edges back a branch may be, and still settle one here.
const MAX_PATH: usize = 4;

/// Copies no block larger than `max_size`. Says whether anything changed.
pub fn run(function: &mut Function, max_size: usize) -> bool {
    let cfg = Cfg::new(function);
    if cfg.order().len() > MAX_BLOCKS {
        return false;
    }
    let (mut plans, mut budget) = (Vec::new(), REPAIR_BUDGET);
    let used_elsewhere = LazyCell::new(|| values_used_elsewhere(function, &cfg));
    for &block in cfg.order() {
        let is_join = cfg.predecessors(block).len() > 1 && !cfg.is_loop_header(block);
        let (Terminator::Branch(tested, _) | Terminator::Switch(tested, _)) = function.blocks[block].terminator else {
            continue;
        };
        if !is_join || function.size_of([block]) > max_size {
            continue;
        }
        let planned = plans.len();
        for &incoming in cfg.predecessors(block) {
            let path = Path { function, cfg: &cfg, block, incoming };
            if let Some(word) = path.range(tested, MAX_DEPTH).as_single() {
                plans.push((block, Some(function.blocks[block].terminator.edge_for(word)), incoming));
            } else if path.brings_comparison(tested) {
                plans.push((block, None, incoming));
            }
        }
        if plans.len() > planned {
            let cost = cfg.order().len() * function.defined_in(block).filter(|&value| used_elsewhere[value]).count();
            match budget.checked_sub(cost) {
                Some(left) => budget = left,
                None => plans.truncate(planned),
            }
        }
    }

    // Later blocks go first, so that copies of earlier ones inherit edges that are already threaded.
    plans.sort_by_key(|&(block, taken, _)| (std::cmp::Reverse(cfg.position(block)), taken));
    let mut copies = Copies::default();
    for group in plans.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1) && a.1.is_some()) {
        let (block, taken, _) = group[0];
        let copy = copies.duplicate(function, &[block])[0];
        if let Some(taken) = taken {
            let edge = function.blocks[copy].terminator.edges()[taken].clone();
            function.blocks[copy].terminator = Terminator::Jump(edge);
        }
        group.iter().for_each(|(_, _, incoming)| incoming.of_mut(function).target = copy);
    }
    copies.repair(function);
    !plans.is_empty()
}

fn values_used_elsewhere(function: &Function, cfg: &Cfg) -> SecondaryMap<Value, bool> {
    let (homes, mut used) = (defining_blocks(function, cfg), function.value_map());
    for &block in cfg.order() {
        for_each_use(function, block, |value| used[value] |= homes[value] != block);
    }
    used
}

/// A block as it runs when entered by one edge.
struct Path<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    block: Block,
    incoming: Incoming,
}

impl Path<'_> {
    fn range(&self, value: Value, depth: u32) -> Interval {
        let function = self.function;
        match function.values[value].definition {
            Definition::Parameter(block) if block == self.block => {
                let position = function.blocks[block].parameters.iter().position(|&parameter| parameter == value);
                position.map_or(Interval::FULL, |position| self.on_edge(self.incoming.of(function).arguments[position]))
            }
            Definition::Result(inst) if depth > 0 && function.blocks[self.block].insts.contains(&inst) => {
                let operand = |position: usize| self.range(function.insts[inst].arguments[position], depth - 1);
                match function.insts[inst].op {
                    Op::Int(op) => operand(0).apply(op, operand(1)),
                    Op::Compare(condition) if function.word_comparison(value).is_some() => operand(0)
                        .decide(condition, operand(1))
                        .map_or(Interval::BOOL, |holds| Interval::single(holds.into())),
                    _ => function.evident_range(value),
                }
            }
            _ => self.on_edge(value),
        }
    }

    /// The range of a value from before the block, narrowed by the branches that led here.
    fn on_edge(&self, value: Value) -> Interval {
        let only_entry = |edge: &Incoming| match self.cfg.predecessors(edge.block) {
            &[entry] => Some(entry),
            _ => None,
        };
        let path = std::iter::successors(Some(self.incoming), only_entry).take(MAX_PATH);
        path.fold(self.function.evident_range(value), |range, edge| self.narrowed(value, range, edge).unwrap_or(range))
    }

    fn narrowed(&self, value: Value, range: Interval, edge: Incoming) -> Option<Interval> {
        let Terminator::Branch(truth, _) = self.function.blocks[edge.block].terminator else { return None };
        let holds = edge.edge == 0;
        match self.function.word_comparison(truth) {
            _ if truth == value => range.where_holds(Condition::Eq, Interval::single(holds.into())),
            Some((condition, a, b)) if a == value => {
                range.where_holds(if holds { condition } else { condition.negated() }, self.function.evident_range(b))
            }
            _ => None,
        }
    }

    /// Whether the block only branches on a comparison that this edge hands it. A copy of it then joins the comparison, and
    /// the truth value need not be made.
    fn brings_comparison(&self, tested: Value) -> bool {
        let data = &self.function.blocks[self.block];
        let position = data.parameters.iter().position(|&parameter| parameter == tested);
        let argument = position.map(|position| self.incoming.of(self.function).arguments[position]);
        let source = argument.and_then(|argument| self.function.definition(argument));
        self.function.size_of([self.block]) == 1 && source.is_some_and(|source| matches!(source.op, Op::Compare(_)))
    }
}
