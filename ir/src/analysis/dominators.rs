//! The dominator tree.

use cranelift_entity::{EntityRef, SecondaryMap};

use super::Cfg;
use crate::ssa::Block;

#[derive(Clone, Copy, Default)]
struct Node {
    parent: Option<Block>,
    /// The position in a pre-order walk, in which the subtree takes up `size` positions.
    first: u32,
    size: u32,
}

pub struct Dominators {
    nodes: SecondaryMap<Block, Node>,
    preorder: Vec<Block>,
}

/// A step of a walk over the tree.
#[derive(Clone, Copy)]
pub enum Visit {
    Enter(Block),
    /// Of the latest block that was entered and not yet left.
    Leave,
}

impl Dominators {
    pub fn new(cfg: &Cfg) -> Self {
        let order = cfg.order();
        let blocks = order.iter().map(|block| block.index() + 1).max().unwrap_or(0);
        let mut nodes = SecondaryMap::<Block, Node>::new();
        nodes.resize(blocks);
        // Back edges add nothing in a reducible graph, so one sweep is enough. Taking the latest predecessor first
        // keeps the join of a long `else if` chain linear.
        for &block in order {
            let sources = cfg.predecessors(block).iter().rev().map(|incoming| incoming.block);
            nodes[block].parent = sources.filter(|&from| !cfg.is_back_edge(from, block)).reduce(|mut a, mut b| {
                while a != b {
                    let later = if cfg.position(a) > cfg.position(b) { &mut a } else { &mut b };
                    *later = nodes[*later].parent.unwrap_or(order[0]);
                }
                a
            });
        }
        for &block in order.iter().rev() {
            nodes[block].size += 1;
            if let Some(parent) = nodes[block].parent {
                nodes[parent].size += nodes[block].size;
            }
        }
        let mut preorder = order.to_vec();
        let mut next_free = SecondaryMap::<Block, u32>::new();
        next_free.resize(blocks);
        for &block in order {
            if let Some(parent) = nodes[block].parent {
                nodes[block].first = next_free[parent];
                next_free[parent] += nodes[block].size;
            }
            next_free[block] = nodes[block].first + 1;
            preorder[nodes[block].first as usize] = block;
        }
        Self { nodes, preorder }
    }

    /// The immediate dominator.
    pub fn parent(&self, block: Block) -> Option<Block> {
        self.nodes[block].parent
    }

    /// Whether every path to `b` goes through `a`, which may be `b` itself. False if either is unreachable.
    pub fn dominates(&self, a: Block, b: Block) -> bool {
        let (a, b) = (self.nodes[a], self.nodes[b]);
        b.size > 0 && b.first.wrapping_sub(a.first) < a.size
    }

    /// Walks the tree depth first. Each block is entered after all its predecessors but those on back edges.
    pub fn walk(&self) -> Vec<Visit> {
        let mut visits = Vec::with_capacity(2 * self.preorder.len());
        let mut open = Vec::new();
        for &block in &self.preorder {
            while open.pop_if(|last| !self.dominates(*last, block)).is_some() {
                visits.push(Visit::Leave);
            }
            open.push(block);
            visits.push(Visit::Enter(block));
        }
        visits.extend(open.iter().map(|_| Visit::Leave));
        visits
    }
}
