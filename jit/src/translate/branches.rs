//! Terminators. Cranelift lays out the second target of a branch next, so the likelier one is put there.

use counterpoint_ir::analysis::Incoming;
use counterpoint_ir::ssa::{Block, Edge, Storage, Terminator, Value};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, JumpTableData};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Translator;
use crate::services::{self, Unreachable};

/// A switch with no more edges than this is a chain of comparisons.
const CHAINED_EDGES: usize = 4;

impl Translator<'_, '_> {
    pub(super) fn terminator(&mut self, block: Block) {
        match &self.function.blocks[block].terminator {
            Terminator::Jump(edge) => self.jump(edge),
            Terminator::Branch(truth, _) => self.branch(block, *truth),
            Terminator::Switch(selector, edges) if edges.len() <= CHAINED_EDGES => self.chain(block, *selector, edges),
            Terminator::Switch(selector, edges) => self.jump_table(block, *selector, edges),
            Terminator::Return(values) => {
                let values = self.all(values);
                self.builder.ins().return_(&values);
            }
            Terminator::Unreachable => {
                self.service(services::plain::<Unreachable>(), &[], None);
                self.end_path();
            }
        }
    }

    fn jump(&mut self, edge: &Edge) {
        let values: SmallVec<[BlockArg; 8]> = edge.arguments.iter().map(|&value| self.value(value).into()).collect();
        let target = self.block(edge.target);
        self.builder.ins().jump(target, &values);
    }

    fn branch(&mut self, block: Block, truth: Value) {
        let [yes, no] = [0, 1].map(|edge| Incoming { block, edge });
        // A loop ends best in a conditional jump back, which is what an empty block for its back edge leaves.
        let priority = |edge: Incoming| {
            (self.cfg.is_back_edge(block, edge.of(self.function).target), self.layout.edge_frequency(edge))
        };
        let is_negated = priority(yes) > priority(no);
        let (test, edges) =
            if is_negated { (self.falsehood(truth), [no, yes]) } else { (self.truth(truth), [yes, no]) };
        let targets = edges.map(|edge| self.landing(edge));
        self.builder.ins().brif(test, targets[0], &[], targets[1], &[]);
        edges.into_iter().zip(targets).for_each(|(edge, target)| self.finish_landing(edge, target));
    }

    fn chain(&mut self, block: Block, selector: Value, edges: &[Edge]) {
        let Some((last, others)) = edges.split_last() else { return self.end_path() };
        for position in 0..others.len() {
            let edge = Incoming { block, edge: position };
            self.frequency =
                (edge.edge + 1..edges.len()).map(|edge| self.layout.edge_frequency(Incoming { block, edge })).sum();
            let (selector, target, next) = (self.value(selector), self.landing(edge), self.new_block());
            let matches = self.builder.ins().icmp_imm_s(IntCC::Equal, selector, position as i64);
            self.builder.ins().brif(matches, target, &[], next, &[]);
            self.finish_landing(edge, target);
            self.builder.switch_to_block(next);
        }
        self.jump(last);
    }

    fn jump_table(&mut self, block: Block, selector: Value, edges: &[Edge]) {
        let mut position = self.value(selector);
        // A negative position becomes a large one.
        if !Storage::U32.range().hull(Storage::I32.range()).covers(self.function.values[selector].range) {
            let last = self.word(edges.len() as u64 - 1);
            position = self.builder.ins().umin(position, last);
        }
        let position = self.builder.ins().ireduce(I32, position);
        let (mut known, mut landings, mut calls) = (FxHashMap::default(), Vec::new(), Vec::new());
        for (edge, Edge { target, arguments }) in edges.iter().enumerate() {
            let edge = Incoming { block, edge };
            let landing = match known.get(&(target, arguments)) {
                Some(&landing) => {
                    self.frequencies[landing] += self.layout.edge_frequency(edge);
                    landing
                }
                None => {
                    let landing = self.landing(edge);
                    known.insert((target, arguments), landing);
                    landings.push((edge, landing));
                    landing
                }
            };
            calls.push(self.builder.func.dfg.block_call(landing, &[]));
        }
        let last = calls.len() - 1;
        let table = self.builder.create_jump_table(JumpTableData::new(calls[last], &calls[..last]));
        self.builder.ins().br_table(position, table);
        landings.into_iter().for_each(|(edge, landing)| self.finish_landing(edge, landing));
    }

    /// Where one of several edges leads: its target, or a new block on the way if the target has other entries.
    fn landing(&mut self, edge: Incoming) -> ir::Block {
        let Edge { target, arguments } = edge.of(self.function);
        if self.cfg.predecessors(*target).len() == 1 && arguments.is_empty() {
            return self.block(*target);
        }
        let is_out_of_line = self.layout.is_edge_out_of_line(edge) || self.layout.is_out_of_line(*target);
        self.add_block(self.layout.edge_frequency(edge), is_out_of_line)
    }

    fn finish_landing(&mut self, edge: Incoming, landing: ir::Block) {
        let edge = edge.of(self.function);
        if landing != self.block(edge.target) {
            self.builder.switch_to_block(landing);
            self.jump(edge);
        }
    }
}
