//! The loops of a function, in the form that loop passes expect.

use crate::analysis::{Cfg, Dominators, Loop, Loops};
use crate::opt::frequency::work_in;
use crate::ssa::{Block, Edge, Function, Terminator};

/// A loop that does less than this part of its function's work is not worth copying.
const MIN_HOT_SHARE: f32 = 0.01;

/// Each loop is entered by one edge, from a block with no other exit: its preheader.
pub struct Nest {
    pub cfg: Cfg,
    pub dominators: Dominators,
    pub loops: Loops,
}

impl Nest {
    /// Adds any preheaders that are missing.
    pub fn new(function: &mut Function) -> Self {
        let mut cfg = Cfg::new(function);
        let before = function.blocks.len();
        for &header in cfg.order().iter().filter(|&&block| cfg.is_loop_header(block)) {
            let entries: Vec<_> =
                cfg.predecessors(header).iter().filter(|edge| !cfg.is_back_edge(edge.block, header)).collect();
            if matches!(entries[..], [only] if matches!(function.blocks[only.block].terminator, Terminator::Jump(_))) {
                continue;
            }
            let preheader = function.add_block(function.blocks[entries[0].block].terminator_origin);
            let arguments = match entries[..] {
                [only] => std::mem::take(&mut only.of_mut(function).arguments),
                _ => function.add_parameters_like(preheader, header),
            };
            function.blocks[preheader].terminator = Terminator::Jump(Edge { target: header, arguments });
            function.blocks[preheader].cold = function.blocks[header].cold;
            entries.into_iter().for_each(|entry| entry.of_mut(function).target = preheader);
        }
        if function.blocks.len() != before {
            cfg = Cfg::new(function);
        }
        let dominators = Dominators::new(&cfg);
        let loops = Loops::new(&cfg, &dominators);
        Self { cfg, dominators, loops }
    }

    /// The loops that have none inside them and do a fair part of the work, in the order of [`Loops::inner_first`].
    pub fn hot_innermost(&self, function: &Function) -> Vec<Loop> {
        let least_work = MIN_HOT_SHARE * work_in(function, self.cfg.order().iter().copied());
        let is_wanted = |&id: &Loop| {
            let info = &self.loops[id];
            info.is_innermost
                && !function.blocks[info.header].cold
                && work_in(function, info.blocks.iter().copied()) >= least_work
        };
        self.loops.inner_first().filter(is_wanted).collect()
    }

    pub fn preheader(&self, id: Loop) -> Block {
        self.loops[id].entries[0].block
    }

    /// Whether every iteration that leads to another goes through a block.
    pub fn runs_every_iteration(&self, id: Loop, block: Block) -> bool {
        self.loops[id].latches.iter().all(|latch| self.dominators.dominates(block, latch.block))
    }
}
