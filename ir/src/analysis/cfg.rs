//! The order of blocks, and the edges into each.

use cranelift_entity::{EntityRef, SecondaryMap};
use smallvec::SmallVec;

use crate::ssa::{Block, Edge, Function};

const UNREACHED: usize = usize::MAX;

/// An edge, named by where it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Incoming {
    pub block: Block,
    /// The position among the edges of the block's terminator.
    pub edge: usize,
}

impl Incoming {
    pub fn of(self, function: &Function) -> &Edge {
        &function.blocks[self.block].terminator.edges()[self.edge]
    }

    pub fn of_mut(self, function: &mut Function) -> &mut Edge {
        &mut function.blocks[self.block].terminator.edges_mut()[self.edge]
    }
}

pub struct Cfg {
    order: Vec<Block>,
    positions: SecondaryMap<Block, usize>,
    predecessors: Vec<SmallVec<[Incoming; 2]>>,
}

impl Cfg {
    pub fn new(function: &Function) -> Self {
        let mut positions = SecondaryMap::with_default(UNREACHED);
        positions.resize(function.blocks.len());
        let mut order = Vec::with_capacity(function.blocks.len());
        let mut stack = vec![(function.entry(), 0)];
        positions[function.entry()] = 0;
        while let Some((block, taken)) = stack.last_mut() {
            // Going through the edges backwards puts the target of the first edge first.
            match function.blocks[*block].terminator.edges().iter().nth_back(*taken) {
                Some(edge) => {
                    *taken += 1;
                    if positions[edge.target] == UNREACHED {
                        positions[edge.target] = 0;
                        stack.push((edge.target, 0));
                    }
                }
                None => {
                    order.push(*block);
                    stack.pop();
                }
            }
        }
        order.reverse();

        let mut predecessors = vec![SmallVec::new(); function.blocks.len()];
        for (position, &block) in order.iter().enumerate() {
            positions[block] = position;
            for (edge, Edge { target, .. }) in function.blocks[block].terminator.edges().iter().enumerate() {
                predecessors[target.index()].push(Incoming { block, edge });
            }
        }
        Self { order, positions, predecessors }
    }

    /// The reachable blocks in reverse post-order: only the back edge of a loop leads to an earlier block.
    pub fn order(&self) -> &[Block] {
        &self.order
    }

    pub fn position(&self, block: Block) -> usize {
        self.positions[block]
    }

    pub fn is_reachable(&self, block: Block) -> bool {
        self.positions[block] != UNREACHED
    }

    /// The edges from reachable blocks, in the order of those blocks.
    pub fn predecessors(&self, block: Block) -> &[Incoming] {
        &self.predecessors[block.index()]
    }

    pub fn is_back_edge(&self, from: Block, to: Block) -> bool {
        self.position(to) <= self.position(from)
    }

    pub fn is_loop_header(&self, block: Block) -> bool {
        self.predecessors(block).last().is_some_and(|incoming| self.is_back_edge(incoming.block, block))
    }
}
