//! The order of blocks, and the edges into each.

use std::mem::replace;

use cranelift_entity::EntityRef;

use crate::ssa::{Block, Edge, Function};

const UNREACHED: u32 = u32::MAX;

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
    /// By block.
    nodes: Vec<Node>,
    /// Grouped by target. Every pass makes a graph, so one list is much cheaper than one for each block.
    edges: Vec<Incoming>,
}

#[derive(Clone, Copy)]
struct Node {
    position: u32,
    /// Where the edges into it are.
    start: u32,
    count: u32,
}

impl Cfg {
    pub fn new(function: &Function) -> Self {
        let (entry, blocks) = (function.entry(), function.blocks.len());
        let mut nodes = vec![Node { position: UNREACHED, start: 0, count: 0 }; blocks];
        let (mut order, mut stack) = (Vec::with_capacity(blocks), Vec::with_capacity(blocks));
        let edges_of = |block: Block| function.blocks[block].terminator.edges().iter();
        stack.push((entry, edges_of(entry)));
        nodes[entry.index()].position = 0;
        while let Some((block, untaken)) = stack.last_mut() {
            // Going through the edges backwards puts the target of the first edge first.
            let Some(&Edge { target, .. }) = untaken.next_back() else {
                order.push(*block);
                stack.pop();
                continue;
            };
            let node = &mut nodes[target.index()];
            node.count += 1;
            if replace(&mut node.position, 0) == UNREACHED {
                stack.push((target, edges_of(target)));
            }
        }
        order.reverse();

        let mut total = 0;
        for (&block, position) in order.iter().zip(0..) {
            let node = &mut nodes[block.index()];
            total += replace(node, Node { position, start: total, count: 0 }).count;
        }
        let mut edges = vec![Incoming { block: entry, edge: 0 }; total as usize];
        for &block in &order {
            for (edge, Edge { target, .. }) in edges_of(block).enumerate() {
                let node = &mut nodes[target.index()];
                edges[(node.start + node.count) as usize] = Incoming { block, edge };
                node.count += 1;
            }
        }
        Self { order, nodes, edges }
    }

    /// The reachable blocks in reverse post-order: only the back edge of a loop leads to an earlier block.
    pub fn order(&self) -> &[Block] {
        &self.order
    }

    /// A block that is not reached, or was added since, comes after all the others.
    pub fn position(&self, block: Block) -> usize {
        self.nodes.get(block.index()).map_or(UNREACHED, |node| node.position) as usize
    }

    pub fn is_reachable(&self, block: Block) -> bool {
        self.position(block) != UNREACHED as usize
    }

    /// The edges from reachable blocks, in the order of those blocks.
    pub fn predecessors(&self, block: Block) -> &[Incoming] {
        let Node { start, count, .. } = self.nodes[block.index()];
        &self.edges[start as usize..][..count as usize]
    }

    pub fn is_back_edge(&self, from: Block, to: Block) -> bool {
        self.position(to) <= self.position(from)
    }

    pub fn is_loop_header(&self, block: Block) -> bool {
        self.predecessors(block).last().is_some_and(|incoming| self.is_back_edge(incoming.block, block))
    }
}
