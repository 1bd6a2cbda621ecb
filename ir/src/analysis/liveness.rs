//! Where values are defined, used and live.

use cranelift_entity::SecondaryMap;

use super::Cfg;
use crate::ssa::{Block, Function, Value};

/// Calls `visit` once for each use of a value in a block.
pub fn for_each_use(function: &Function, block: Block, mut visit: impl FnMut(Value)) {
    let data = &function.blocks[block];
    for &inst in &data.insts {
        function.insts[inst].arguments.iter().for_each(|&value| visit(value));
    }
    data.terminator.uses().for_each(visit);
}

pub fn use_counts(function: &Function, cfg: &Cfg) -> SecondaryMap<Value, u32> {
    let mut counts = function.value_map();
    for &block in cfg.order() {
        for_each_use(function, block, |value| counts[value] += 1);
    }
    counts
}

/// The block that defines each value. Values that no reachable block defines are given the entry.
pub fn defining_blocks(function: &Function, cfg: &Cfg) -> SecondaryMap<Value, Block> {
    let mut homes = SecondaryMap::with_default(function.entry());
    homes.resize(function.values.len());
    for &block in cfg.order() {
        function.defined_in(block).for_each(|value| homes[value] = block);
    }
    homes
}

/// Takes time in proportion to the size of the answer, by walking back from each use to the definition. Constants are
/// left out: they take no room, and there may be as many as there are blocks.
pub struct Liveness {
    live_in: SecondaryMap<Block, Vec<Value>>,
}

impl Liveness {
    pub fn new(function: &Function, cfg: &Cfg) -> Self {
        let homes = defining_blocks(function, cfg);
        let mut uses = Vec::new();
        for &block in cfg.order() {
            for_each_use(function, block, |value| {
                if homes[value] != block && function.constant(value).is_none() {
                    uses.push((value, block));
                }
            });
        }
        uses.sort_unstable();

        let mut live_in = SecondaryMap::<Block, Vec<Value>>::new();
        let mut pending = Vec::new();
        for (value, block) in uses {
            pending.push(block);
            while let Some(block) = pending.pop() {
                if block != homes[value] && live_in[block].last() != Some(&value) {
                    live_in[block].push(value);
                    pending.extend(cfg.predecessors(block).iter().map(|edge| edge.block));
                }
            }
        }
        Self { live_in }
    }

    /// The values of other blocks that this block or a later one may use, in increasing order.
    pub fn live_in(&self, block: Block) -> &[Value] {
        &self.live_in[block]
    }
}
