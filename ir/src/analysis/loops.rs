//! The forest of natural loops.

use std::ops::Index;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};

use super::{Cfg, Dominators, Incoming};
use crate::ssa::{Block, Function};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Loop(u32);
entity_impl!(Loop, "cycle");

pub struct LoopInfo {
    pub header: Block,
    pub parent: Option<Loop>,
    /// One for a loop that no other contains.
    pub depth: u32,
    /// In reverse post-order, with those of inner loops.
    pub blocks: Vec<Block>,
    pub is_innermost: bool,
    /// The edges into the header from outside.
    pub entries: Vec<Incoming>,
    /// The back edges.
    pub latches: Vec<Incoming>,
}

pub struct Loops {
    loops: PrimaryMap<Loop, LoopInfo>,
    innermost: SecondaryMap<Block, Option<Loop>>,
}

impl Loops {
    pub fn new(cfg: &Cfg, dominators: &Dominators) -> Self {
        let mut loops = PrimaryMap::<Loop, LoopInfo>::new();
        let mut innermost = SecondaryMap::<Block, Option<Loop>>::new();
        for &header in cfg.order().iter().rev().filter(|&&block| cfg.is_loop_header(block)) {
            let (latches, entries): (Vec<_>, _) =
                cfg.predecessors(header).iter().partition(|edge: &&Incoming| dominators.dominates(header, edge.block));
            let mut pending: Vec<Block> = latches.iter().map(|edge: &Incoming| edge.block).collect();
            let blocks = Vec::new();
            let id =
                loops.push(LoopInfo { header, parent: None, depth: 1, blocks, is_innermost: true, entries, latches });
            innermost[header] = Some(id);
            while let Some(block) = pending.pop() {
                let Some(mut inner) = innermost[block] else {
                    innermost[block] = Some(id);
                    pending.extend(cfg.predecessors(block).iter().map(|edge| edge.block));
                    continue;
                };
                while let Some(parent) = loops[inner].parent {
                    inner = parent;
                }
                if inner != id {
                    loops[inner].parent = Some(id);
                    loops[id].is_innermost = false;
                    pending.extend(loops[inner].entries.iter().map(|edge| edge.block));
                }
            }
        }
        for id in loops.keys().rev() {
            loops[id].depth = loops[id].parent.map_or(1, |parent| loops[parent].depth + 1);
        }
        for &block in cfg.order() {
            let mut around = innermost[block];
            while let Some(id) = around {
                loops[id].blocks.push(block);
                around = loops[id].parent;
            }
        }
        Self { loops, innermost }
    }

    /// Every loop, each before those around it.
    pub fn inner_first(&self) -> impl DoubleEndedIterator<Item = Loop> + use<> {
        self.loops.keys()
    }

    pub fn innermost(&self, block: Block) -> Option<Loop> {
        self.innermost[block]
    }

    pub fn with_header(&self, block: Block) -> Option<Loop> {
        self.innermost[block].filter(|&id| self[id].header == block)
    }

    /// How many loops are around a block.
    pub fn depth(&self, block: Block) -> u32 {
        self.innermost[block].map_or(0, |id| self[id].depth)
    }

    pub fn contains(&self, outer: Loop, block: Block) -> bool {
        let around = std::iter::successors(self.innermost[block], |&id| self[id].parent);
        around.take_while(|&id| id <= outer).any(|id| id == outer)
    }

    /// The edges that leave a loop.
    pub fn exits(&self, id: Loop, function: &Function) -> Vec<Incoming> {
        let edges = self[id].blocks.iter().flat_map(|&block| {
            (0..function.blocks[block].terminator.edges().len()).map(move |edge| Incoming { block, edge })
        });
        edges.filter(|edge| !self.contains(id, edge.of(function).target)).collect()
    }
}

impl Index<Loop> for Loops {
    type Output = LoopInfo;

    fn index(&self, id: Loop) -> &LoopInfo {
        &self.loops[id]
    }
}
