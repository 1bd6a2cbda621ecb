//! Switch lowering: tests for the likeliest cases, and a jump table only where many cases remain.
//!
//! An indirect jump takes several more instructions than a test, and is found to be mispredicted later.

use std::collections::hash_map::Entry;

use counterpoint_ir::analysis::Incoming;
use counterpoint_ir::interval::Interval;
use counterpoint_ir::ssa::{Block, Edge, Storage, Value};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{self, InstBuilder, JumpTableData};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Translator;

/// A switch with no more cases than this needs no table.
const MAX_CHAINED_CASES: usize = 4;
/// Nor does one with a few more, if no more than this many tests would run on average.
const MAX_AVERAGE_TESTS: f32 = 2.2;
const MAX_SKEWED_CASES: usize = 8;

/// The edges of a switch that lead to one block with the same arguments.
struct Case {
    /// The first of them, which stands for all.
    edge: Incoming,
    /// In rising order.
    positions: SmallVec<[usize; 2]>,
    frequency: f32,
}

impl Case {
    fn is_contiguous(&self) -> bool {
        self.positions.last() == Some(&(self.edge.edge + self.positions.len() - 1))
    }
}

impl Translator<'_, '_> {
    pub(super) fn switch(&mut self, block: Block, selector: Value, edges: &[Edge]) {
        let mut cases = self.cases(block, edges);
        cases.sort_by(|a, b| b.frequency.total_cmp(&a.frequency));
        let fits_masks = edges.len() <= u64::BITS as usize || cases.iter().all(Case::is_contiguous);
        if fits_masks && suits_chain(&cases) {
            self.chain(selector, edges.len(), &cases);
        } else {
            self.jump_table(selector, edges.len(), &cases);
        }
    }

    fn cases(&self, block: Block, edges: &[Edge]) -> Vec<Case> {
        let (mut cases, mut known) = (Vec::<Case>::new(), FxHashMap::<_, usize>::default());
        for (position, Edge { target, arguments }) in edges.iter().enumerate() {
            let edge = Incoming { block, edge: position };
            let frequency = self.layout.edge_frequency(edge);
            match known.entry((target, arguments)) {
                Entry::Occupied(number) => {
                    let case = &mut cases[*number.get()];
                    case.positions.push(position);
                    case.frequency += frequency;
                }
                Entry::Vacant(number) => {
                    number.insert(cases.len());
                    cases.push(Case { edge, positions: smallvec![position], frequency });
                }
            }
        }
        cases
    }

    /// The selector, or the last position if it may lie outside `harmless`. A negative one counts as a large one.
    fn position(&mut self, selector: Value, edges: usize, harmless: Interval) -> ir::Value {
        let position = self.value(selector);
        if harmless.covers(self.range(selector)) {
            return position;
        }
        let last = self.word(edges as u64 - 1);
        self.builder.ins().umin(position, last)
    }

    fn chain(&mut self, selector: Value, edges: usize, cases: &[Case]) {
        let Some((last, others)) = cases.split_last() else { return self.end_path() };
        for (number, case) in others.iter().enumerate() {
            let matches = self.is_case(selector, edges, case);
            self.frequency = cases[number + 1..].iter().map(|later| later.frequency).sum();
            let (target, next) = (self.case_landing(case), self.new_block());
            self.builder.ins().brif(matches, target, &[], next, &[]);
            self.finish_landing(case.edge, target);
            self.builder.switch_to_block(next);
        }
        self.jump(last.edge.of(self.function));
    }

    fn is_case(&mut self, selector: Value, edges: usize, case: &Case) -> ir::Value {
        let (first, count) = (case.edge.edge, case.positions.len());
        if !case.is_contiguous() {
            let position = self.position(selector, edges, Interval::new(0, edges as i64 - 1));
            let mask = self.word(case.positions.iter().map(|position| 1u64 << position).sum());
            let shifted = self.builder.ins().ushr(mask, position);
            return self.builder.ins().band_imm_u(shifted, 1);
        }
        let word = self.value(selector);
        let (condition, word, bound) = match (first, count) {
            _ if first + count == edges => (IntCC::UnsignedGreaterThanOrEqual, word, first),
            (_, 1) => (IntCC::Equal, word, first),
            (0, _) => (IntCC::UnsignedLessThan, word, count),
            _ => (IntCC::UnsignedLessThan, self.builder.ins().iadd_imm_s(word, -(first as i64)), count),
        };
        self.builder.ins().icmp_imm_s(condition, word, bound as i64)
    }

    fn jump_table(&mut self, selector: Value, edges: usize, cases: &[Case]) {
        let position = self.position(selector, edges, Storage::U32.range().hull(Storage::I32.range()));
        let position = self.builder.ins().ireduce(I32, position);
        let landings: Vec<_> = cases.iter().map(|case| self.case_landing(case)).collect();
        let mut targets = vec![landings[0]; edges];
        for (case, &landing) in cases.iter().zip(&landings) {
            case.positions.iter().for_each(|&position| targets[position] = landing);
        }
        let calls: Vec<_> = targets.into_iter().map(|target| self.builder.func.dfg.block_call(target, &[])).collect();
        let table = self.builder.create_jump_table(JumpTableData::new(calls[edges - 1], &calls[..edges - 1]));
        self.builder.ins().br_table(position, table);
        cases.iter().zip(landings).for_each(|(case, landing)| self.finish_landing(case.edge, landing));
    }

    fn case_landing(&mut self, case: &Case) -> ir::Block {
        let landing = self.landing(case.edge);
        self.frequencies[landing] = case.frequency;
        landing
    }
}

/// The cases must be in falling order of frequency.
fn suits_chain(cases: &[Case]) -> bool {
    let runs: f32 = cases.iter().map(|case| case.frequency).sum();
    let tests: f32 = cases.iter().enumerate().map(|(earlier, case)| case.frequency * (earlier + 1) as f32).sum();
    cases.len() <= MAX_CHAINED_CASES || cases.len() <= MAX_SKEWED_CASES && tests <= MAX_AVERAGE_TESTS * runs
}
