//! Block placement: how often each edge is taken, and which blocks are rare enough to be moved out of line.
//!
//! Passes copy and add blocks, so the frequencies that they leave do not add up. Here those only say which way each branch
//! leans, and new ones are propagated from the entry, as Wu and Larus do.

use counterpoint_ir::analysis::{Cfg, Dominators, Incoming, Loops};
use counterpoint_ir::ssa::{Block, Function, Terminator};
use cranelift_entity::SecondaryMap;
use smallvec::{SmallVec, smallvec};

/// The share of an edge that leads to cold code.
pub const COLD_SHARE: f32 = 0.001;
/// No other edge is taken to have a smaller one.
const LEAST_SHARE: f32 = 0.005;
const GUESSED_EXIT_SHARE: f32 = 0.1;
/// An arm with a smaller share goes to the end of the function, so that the usual path has no jump.
const UNLIKELY_SHARE: f32 = 0.2;
const MOST_ITERATIONS: f32 = 1000.0;

pub struct Layout {
    blocks: SecondaryMap<Block, Placement>,
}

#[derive(Clone, Default)]
struct Placement {
    /// Of each edge that leaves it. They add up to one.
    shares: SmallVec<[f32; 2]>,
    /// Which of a branch's two edges is unlikely.
    unlikely: Option<usize>,
    frequency: f32,
    /// For the header of a loop, how often it runs each time that the loop is entered.
    iterations: Option<f32>,
    is_out_of_line: bool,
}

impl Layout {
    pub fn new(function: &Function, cfg: &Cfg) -> Self {
        let dominators = Dominators::new(cfg);
        let loops = Loops::new(cfg, &dominators);
        // A loop stays in line, so moving the way to it would only add jumps.
        let mut leads_to_loop = SecondaryMap::<Block, bool>::new();
        for &block in cfg.order().iter().rev() {
            leads_to_loop[block] |= cfg.is_loop_header(block) && !function.blocks[block].cold;
            if let Some(parent) = dominators.parent(block) {
                leads_to_loop[parent] |= leads_to_loop[block];
            }
        }
        let mut layout = Self { blocks: SecondaryMap::with_capacity(function.blocks.len()) };
        for &block in cfg.order() {
            let (shares, data) = (shares(function, cfg, &loops, block), &function.blocks[block]);
            let is_unlikely = |&edge: &usize| {
                let target = data.terminator.edges()[edge].target;
                let is_arm_with_loop = leads_to_loop[target] && cfg.predecessors(target).len() == 1;
                shares[edge] < UNLIKELY_SHARE
                    && !(leaves_loop(&loops, block, target) || is_arm_with_loop || cfg.is_loop_header(target))
            };
            let unlikely = (0..2).filter(|_| matches!(data.terminator, Terminator::Branch(..))).find(is_unlikely);
            let mut entries = cfg.predecessors(block).iter();
            let is_rare = !cfg.is_loop_header(block) && entries.all(|&edge| layout.is_edge_out_of_line(edge));
            let is_out_of_line = block != function.entry() && (data.cold || is_rare);
            layout.blocks[block] = Placement { shares, unlikely, is_out_of_line, ..Placement::default() };
        }
        for id in loops.inner_first() {
            layout.propagate(cfg, &loops[id].blocks);
            let repeats: f32 = loops[id].latches.iter().map(|&latch| layout.edge_frequency(latch)).sum();
            layout.blocks[loops[id].header].iterations = Some(1.0 / (1.0 - repeats).max(1.0 / MOST_ITERATIONS));
        }
        layout.propagate(cfg, cfg.order());
        layout
    }

    /// Sets the frequencies of a region for one run of its first block.
    fn propagate(&mut self, cfg: &Cfg, region: &[Block]) {
        self.blocks[region[0]].frequency = 1.0;
        for &block in &region[1..] {
            let entries = cfg.predecessors(block).iter().filter(|edge| !cfg.is_back_edge(edge.block, block));
            let entered: f32 = entries.map(|&edge| self.edge_frequency(edge)).sum();
            self.blocks[block].frequency = entered * self.blocks[block].iterations.unwrap_or(1.0);
        }
    }

    pub fn frequency(&self, block: Block) -> f32 {
        self.blocks[block].frequency
    }

    pub fn edge_frequency(&self, edge: Incoming) -> f32 {
        self.frequency(edge.block) * self.blocks[edge.block].shares[edge.edge]
    }

    pub fn is_out_of_line(&self, block: Block) -> bool {
        self.blocks[block].is_out_of_line
    }

    pub fn is_edge_out_of_line(&self, edge: Incoming) -> bool {
        self.is_out_of_line(edge.block) || self.blocks[edge.block].unlikely == Some(edge.edge)
    }
}

fn leaves_loop(loops: &Loops, from: Block, to: Block) -> bool {
    loops.innermost(from).is_some_and(|id| !loops.contains(id, to))
}

fn shares(function: &Function, cfg: &Cfg, loops: &Loops, block: Block) -> SmallVec<[f32; 2]> {
    let data = &function.blocks[block];
    let edges = data.terminator.edges();
    let is_cold = |target: Block| function.blocks[target].cold && !data.cold;
    // A target with other entries only bounds the share of this one.
    let bound = |target: Block| {
        let share = function.blocks[target].frequency / data.frequency;
        (share > 0.0 && share.is_finite()).then_some(share.min(1.0))
    };
    let mut weights: SmallVec<[f32; 2]> = if let [yes, no] = edges {
        let targets = [yes.target, no.target];
        let exact = targets.map(|target| bound(target).filter(|_| cfg.predecessors(target).len() == 1));
        let exit = |target: Block| bound(target).map_or(GUESSED_EXIT_SHARE, |share| share.min(0.5));
        let first = match (exact, targets.map(|target| leaves_loop(loops, block, target))) {
            ([Some(yes), Some(no)], _) => yes / (yes + no),
            ([Some(yes), None], _) if yes < 1.0 => yes,
            ([None, Some(no)], _) if no < 1.0 => 1.0 - no,
            (_, [true, false]) => exit(yes.target),
            (_, [false, true]) => 1.0 - exit(no.target),
            _ => bound(yes.target).zip(bound(no.target)).map_or(0.5, |(yes, no)| yes / (yes + no)),
        };
        smallvec![first.max(LEAST_SHARE), (1.0 - first).max(LEAST_SHARE)]
    } else {
        let weight = |target: Block| {
            let entries = cfg.predecessors(target).len() as f32;
            bound(target).unwrap_or(1.0 / edges.len() as f32).max(LEAST_SHARE) / entries
        };
        edges.iter().map(|edge| weight(edge.target)).collect()
    };
    let warm: f32 =
        edges.iter().zip(&weights).filter(|(edge, _)| !is_cold(edge.target)).map(|(_, weight)| weight).sum();
    for (_, weight) in edges.iter().zip(&mut weights).filter(|(edge, _)| warm > 0.0 && is_cold(edge.target)) {
        *weight = COLD_SHARE * warm;
    }
    let total: f32 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}
