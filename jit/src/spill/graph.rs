//! The control-flow graph, with room for code on every edge. Blocks are named by their positions in reverse post-order.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::{Block, BlockArg, BlockCall, Function, Inst, InstBuilder, Opcode, Value};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use super::{Frequencies, is_constant};

/// No block counts as never running, nor as running more than the inverse of this, so that any two have a ratio.
const LEAST_FREQUENCY: f32 = 1e-12;
const SELDOM_SHARE: f32 = 0.4;

pub struct Graph {
    pub nodes: Vec<Node>,
    positions: SecondaryMap<Block, usize>,
}

/// Only a jump leads to a block with several predecessors or with parameters, unless that block raises an error.
pub struct Node {
    pub block: Block,
    pub terminator: Inst,
    pub frequency: f32,
    /// In order, so back edges come last.
    pub predecessors: SmallVec<[usize; 2]>,
    pub successors: SmallVec<[usize; 2]>,
}

impl Graph {
    pub fn new(function: &mut Function, frequencies: &mut Frequencies) -> Self {
        split_critical_edges(function, frequencies);
        let order = reverse_post_order(function);
        let mut positions = SecondaryMap::with_capacity(function.dfg.num_blocks());
        order.iter().enumerate().for_each(|(position, &block)| positions[block] = position);
        let node = |&block: &Block| Node {
            block,
            terminator: terminator(function, block),
            frequency: if frequencies[block] > LEAST_FREQUENCY {
                frequencies[block].min(1.0 / LEAST_FREQUENCY)
            } else {
                LEAST_FREQUENCY
            },
            predecessors: SmallVec::new(),
            successors: SmallVec::new(),
        };
        let mut nodes: Vec<Node> = order.iter().map(node).collect();
        for (from, &block) in order.iter().enumerate() {
            for to in function.block_successors(block).map(|target| positions[target]) {
                if nodes[to].predecessors.last() != Some(&from) {
                    nodes[to].predecessors.push(from);
                    nodes[from].successors.push(to);
                }
            }
        }
        Self { nodes, positions }
    }

    pub fn position(&self, block: Block) -> usize {
        self.positions[block]
    }

    /// How often an instruction runs.
    pub fn frequency_of(&self, function: &Function, inst: Inst) -> f32 {
        let block = function.layout.inst_block(inst).expect("the instruction is in a block");
        self.nodes[self.position(block)].frequency
    }

    /// Whether a block is left out of most iterations of the innermost loop that spans it.
    pub fn is_seldom(&self, position: usize) -> bool {
        let spans = |header: &&Node| header.predecessors.last().is_some_and(|&latch| latch >= position);
        let header = self.nodes[..=position].iter().rev().find(spans);
        header.is_some_and(|header| self.nodes[position].frequency < SELDOM_SHARE * header.frequency)
    }

    pub fn is_loop_header(&self, position: usize) -> bool {
        self.nodes[position].predecessors.last().is_some_and(|&last| last >= position)
    }
}

impl Node {
    /// What its jump passes on. No other terminator passes anything.
    pub fn arguments(&self, function: &Function) -> SmallVec<[Value; 8]> {
        let edge = edges(function, self.terminator).first();
        edge.into_iter().flat_map(|edge| edge.args(&function.dfg.value_lists)).filter_map(|a| a.as_value()).collect()
    }
}

fn terminator(function: &Function, block: Block) -> Inst {
    function.layout.last_inst(block).expect("every block ends in a terminator")
}

fn edges(function: &Function, terminator: Inst) -> &[BlockCall] {
    function.dfg.insts[terminator].branch_destination(&function.dfg.jump_tables, &function.dfg.exception_tables)
}

/// The entries of a jump table already lead to blocks of their own.
fn split_critical_edges(function: &mut Function, frequencies: &mut Frequencies) {
    let blocks: Vec<Block> = function.layout.blocks().collect();
    let mut entries = SecondaryMap::<Block, u32>::with_capacity(function.dfg.num_blocks());
    blocks.iter().flat_map(|&block| function.block_successors(block)).for_each(|target| entries[target] += 1);
    for block in blocks {
        let branch = terminator(function, block);
        if function.dfg.insts[branch].opcode() != Opcode::Brif {
            continue;
        }
        for side in 0..2 {
            let edge = edges(function, branch)[side];
            let target = edge.block(&function.dfg.value_lists);
            if function.dfg.num_block_params(target) == 0 && (entries[target] == 1 || only_raises(function, target)) {
                continue;
            }
            let between = function.dfg.make_block();
            function.layout.append_block(between);
            frequencies[between] = frequencies[block].min(frequencies[target]);
            if function.layout.is_cold(block) || function.layout.is_cold(target) {
                function.layout.set_cold(between);
            }
            let arguments: SmallVec<[BlockArg; 8]> = edge.args(&function.dfg.value_lists).collect();
            FuncCursor::new(function).at_bottom(between).ins().jump(target, &arguments);
            let (edge, dfg) = (function.dfg.block_call(between, &[]), &mut function.dfg);
            dfg.insts[branch].branch_destination_mut(&mut dfg.jump_tables, &mut dfg.exception_tables)[side] = edge;
        }
    }
}

/// Whether a block leads nowhere and uses only constants, so that no edge into it can need any code.
fn only_raises(function: &Function, block: Block) -> bool {
    let mut operands = function.layout.block_insts(block).flat_map(|inst| function.dfg.inst_args(inst));
    function.dfg.insts[terminator(function, block)].opcode() == Opcode::Trap
        && operands.all(|&operand| is_constant(function, operand))
}

fn reverse_post_order(function: &Function) -> Vec<Block> {
    let mut is_seen = SecondaryMap::<Block, bool>::with_capacity(function.dfg.num_blocks());
    let mut order = Vec::new();
    let enter = |block| (block, function.block_successors(block));
    let mut stack: Vec<_> = function.layout.entry_block().map(enter).into_iter().collect();
    while let Some((block, successors)) = stack.last_mut() {
        match successors.find(|&successor| !std::mem::replace(&mut is_seen[successor], true)) {
            Some(successor) => stack.push(enter(successor)),
            None => {
                order.push(*block);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}
