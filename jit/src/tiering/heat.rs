//! Measures how much time a function and each of its loops have used, and what optimising them would cost.
//!
//! Both are estimates, in *work*: the time that baseline code takes for one simple instruction.

use std::sync::Arc;

use counterpoint_ir::analysis::{Cfg, Dominators, Loops};
use counterpoint_ir::ssa::{Block, Function, Module, Op};
use counterpoint_runtime::bytecode::{Prepared, Routine};
use cranelift_entity::SecondaryMap;

/// The work that inlining a call would save, besides speeding up the function that it calls.
const CALL_WORK: u64 = 15;
const INLINABLE_LENGTH: usize = 80;
/// The work of passing between optimised code and another tier.
pub const CROSSING_WORK: u64 = 100;
const COST_OF_ANY_REGION: u64 = 600_000;
const COST_PER_INSTRUCTION: u64 = 20_000;
/// The cost for each instruction has doubled at this size.
const DOUBLING_SIZE: u64 = 2000;
/// Keeping this many values alive through a block costs as much to compile as one instruction.
const LIVE_VALUES_PER_INSTRUCTION: u64 = 32;
/// A larger region is never optimised. That bounds the compiler's work, and such code would gain little.
pub const MAX_SIZE: u64 = 20_000;

/// The heat of one function. A region of it is named by the header of its loop, or by `None` for all of it.
pub struct Heat {
    prepared: Arc<Prepared>,
    slots: u64,
    order: Vec<Block>,
    loops: Loops,
    blocks: SecondaryMap<Block, BlockHeat>,
    /// A call of it is over so soon that baseline code would lose time by crossing to optimised code for it.
    pub is_brief: bool,
}

#[derive(Clone, Copy, Default)]
struct BlockHeat {
    size: u64,
    /// The work of running it once.
    weight: u64,
    /// The runs that optimised code has already been made for.
    spent: u64,
    /// The work of entering the optimised loop that starts here.
    crossings: u64,
}

impl Heat {
    pub fn new(module: &Module, routine: &Routine) -> Self {
        let function = &routine.prepared.function;
        let cfg = Cfg::new(function);
        let mut blocks = SecondaryMap::with_capacity(function.blocks.len());
        for &block in cfg.order() {
            let size = function.size_of([block]) as u64;
            blocks[block] =
                BlockHeat { size, weight: size + work_of_calls(module, function, block), ..BlockHeat::default() };
        }
        let (loops, order) = (Loops::new(&cfg, &Dominators::new(&cfg)), cfg.order().to_vec());
        Self {
            prepared: routine.prepared.clone(),
            slots: routine.distance.into(),
            order,
            loops,
            blocks,
            is_brief: is_brief(module, function, 1),
        }
    }

    /// Whether a block that is marked as a loop's header still is one.
    pub fn is_loop(&self, header: Block) -> bool {
        self.loops.with_header(header).is_some()
    }

    /// The region just around a loop.
    pub fn around(&self, header: Block) -> Option<Block> {
        let parent = self.loops.with_header(header).and_then(|id| self.loops[id].parent);
        parent.map(|id| self.loops[id].header)
    }

    /// How many times a function has been called, or a loop has begun an iteration.
    pub fn count(&self, region: Option<Block>) -> u64 {
        self.prepared.counter(region.unwrap_or(self.order[0])).count()
    }

    pub fn blocks_of(&self, region: Option<Block>) -> &[Block] {
        region.and_then(|header| self.loops.with_header(header)).map_or(&self.order, |id| &self.loops[id].blocks)
    }

    /// The work done in a region, with its inner loops, that no optimised code has yet been made for.
    pub fn work(&self, region: Option<Block>) -> u64 {
        let of_block = |&block: &Block| {
            let BlockHeat { weight, spent, crossings, .. } = self.blocks[block];
            (self.prepared.counter(block).count() - spent) * weight + crossings
        };
        self.blocks_of(region).iter().map(of_block).sum()
    }

    pub fn size(&self, region: Option<Block>) -> u64 {
        let blocks = self.blocks_of(region);
        let instructions: u64 = blocks.iter().map(|&block| self.blocks[block].size).sum();
        instructions + blocks.len() as u64 * self.slots / LIVE_VALUES_PER_INSTRUCTION
    }

    pub fn cost(&self, region: Option<Block>) -> u64 {
        let size = self.size(region).min(MAX_SIZE);
        COST_OF_ANY_REGION + COST_PER_INSTRUCTION * size * (DOUBLING_SIZE + size) / DOUBLING_SIZE
    }

    /// Says that a region has been optimised. What it has done so far will earn nothing more, inside it or around it.
    pub fn spend(&mut self, region: Option<Block>) {
        for block in self.blocks_of(region).to_vec() {
            let heat = &mut self.blocks[block];
            (heat.spent, heat.crossings) = (self.prepared.counter(block).count(), 0);
        }
    }

    pub fn count_crossing(&mut self, header: Block) {
        self.blocks[header].crossings += CROSSING_WORK;
    }
}

/// The work that optimising a block would take over from the functions that it calls.
fn work_of_calls(module: &Module, function: &Function, block: Block) -> u64 {
    let work = |op: &Op| match *op {
        Op::Call(callee) => {
            let length = module.functions[callee].insts.len();
            if length <= INLINABLE_LENGTH { CALL_WORK + length as u64 / 2 } else { 0 }
        }
        ref other => CALL_WORK * u64::from(*other == Op::CallClosure),
    };
    function.blocks[block].insts.iter().map(|&inst| work(&function.insts[inst].op)).sum()
}

/// Whether a function is short, has no loop, and calls only such functions, to this depth.
fn is_brief(module: &Module, function: &Function, depth: u32) -> bool {
    let is_brief_step = |op: &Op| match *op {
        Op::Call(callee) => depth > 0 && is_brief(module, &module.functions[callee], depth - 1),
        ref other => *other != Op::CallClosure,
    };
    function.insts.len() <= INLINABLE_LENGTH
        && function.blocks.values().all(|block| block.header_of.is_none())
        && function.insts.values().all(|inst| is_brief_step(&inst.op))
}
