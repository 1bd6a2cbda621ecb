//! Terminators. Cranelift lays out the second target of a branch next, so the likelier one is put there.

use counterpoint_ir::analysis::Incoming;
use counterpoint_ir::ssa::{Block, Edge, Terminator, Value};
use cranelift_codegen::ir::{self, BlockArg, InstBuilder};
use smallvec::SmallVec;

use super::Translator;
use crate::services::{self, Unreachable};

impl Translator<'_, '_> {
    pub(super) fn terminator(&mut self, block: Block) {
        match &self.function.blocks[block].terminator {
            Terminator::Jump(edge) => self.jump(edge),
            Terminator::Branch(truth, _) => self.branch(block, *truth),
            Terminator::Switch(selector, edges) => self.switch(block, *selector, edges),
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

    pub(super) fn jump(&mut self, edge: &Edge) {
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

    /// Where one of several edges leads: its target, or a new block on the way if the target has other entries.
    pub(super) fn landing(&mut self, edge: Incoming) -> ir::Block {
        let Edge { target, arguments } = edge.of(self.function);
        if self.cfg.predecessors(*target).len() == 1 && arguments.is_empty() {
            return self.block(*target);
        }
        let is_out_of_line = self.layout.is_edge_out_of_line(edge) || self.layout.is_out_of_line(*target);
        self.add_block(self.layout.edge_frequency(edge), is_out_of_line)
    }

    pub(super) fn finish_landing(&mut self, edge: Incoming, landing: ir::Block) {
        let edge = edge.of(self.function);
        if landing != self.block(edge.target) {
            self.builder.switch_to_block(landing);
            self.jump(edge);
        }
    }
}
