//! Makes a `Switch` of any tree of tests on a word with few values, by trying each value in turn.

use std::cell::LazyCell;
use std::iter::repeat_n;
use std::mem::take;

use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{MIN_TESTS, make_switch, table_start};
use crate::analysis::{Cfg, Dominators, is_speculatable, use_counts};
use crate::interval::Interval;
use crate::ssa::{Block, Class, Edge, Function, InstData, Op, Terminator, Value};

const MAX_VALUES: u64 = 256;
/// How many tests must run on average for a table to be quicker.
const MIN_AVERAGE_TESTS: f32 = 2.5;
/// A value that needs more tests than this is left to go on from there.
const MAX_TESTS: usize = 64;
/// How far back from a branch to look for the word that it tests.
const MAX_DEPTH: u32 = 4;

pub fn run(function: &mut Function) {
    let cfg = Cfg::new(function);
    let uses = use_counts(function, &cfg);
    let dominators = LazyCell::new(|| Dominators::new(&cfg));
    let mut is_in_tree = SecondaryMap::<Block, bool>::new();
    for &first in cfg.order() {
        let Terminator::Branch(truth, _) = function.blocks[first].terminator else { continue };
        let Some(word) = tested_word(function, truth, MAX_DEPTH).filter(|_| !is_in_tree[first]) else { continue };
        let is_chain = |edge: &Edge| {
            matches!(function.blocks[edge.target].terminator, Terminator::Branch(next, _)
            if tested_word(function, next, MAX_DEPTH) == Some(word))
        };
        if !function.blocks[first].terminator.edges().iter().any(is_chain) {
            continue;
        }
        let range = function.values[word].range;
        let (tests, shared) = Default::default();
        let mut tree =
            Tree { function, cfg: &cfg, dominators: &dominators, uses: &uses, word, tests, shared, deepest: 0 };
        let edges: Option<Vec<_>> = (range.low..=range.high).map(|value| tree.destination(first, value)).collect();

        let (frequency, Tree { tests, shared, deepest, .. }) = (|block: Block| function.blocks[block].frequency, tree);
        let runs: f32 = tests.iter().map(|&block| frequency(block)).sum();
        let is_worthwhile = deepest >= MIN_TESTS && runs >= MIN_AVERAGE_TESTS * frequency(first);
        let Some(edges) = edges.filter(|_| is_worthwhile) else { continue };
        tests.iter().for_each(|&block| is_in_tree[block] = true);
        for inst in shared.into_iter().flat_map(|block| take(&mut function.blocks[block].insts)).collect::<Vec<_>>() {
            function.values[function.insts[inst].results[0]].range = Interval::FULL;
            function.blocks[first].insts.push(inst);
        }
        let start = table_start(range.low);
        let unused = repeat_n(edges[0].clone(), range.low.abs_diff(start) as usize);
        make_switch(function, first, word, start, unused.chain(edges).collect());
    }
}

/// The word with few values that a truth value is computed from, found by way of first operands.
fn tested_word(function: &Function, value: Value, depth: u32) -> Option<Value> {
    let data = function.definition(value).filter(|data| matches!(data.op, Op::Int(_) | Op::Compare(_)));
    let earlier =
        data.zip(depth.checked_sub(1)).and_then(|(data, depth)| tested_word(function, data.arguments[0], depth));
    let range = function.values[value].range;
    let has_few_values = (2..MAX_VALUES).contains(&range.high.abs_diff(range.low));
    earlier.or((has_few_values && function.class(value) == Class::Word).then_some(value))
}

struct Tree<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    dominators: &'a Dominators,
    uses: &'a SecondaryMap<Value, u32>,
    word: Value,
    /// The blocks whose tests some value has passed through, and the most that any one did.
    tests: FxHashSet<Block>,
    deepest: usize,
    /// Those of them whose results are also used elsewhere, and so must be computed before the switch, in this order.
    shared: Vec<Block>,
}

impl<'a> Tree<'a> {
    /// The edge by which this value of the word leaves the tree.
    fn destination(&mut self, first: Block, value: i64) -> Option<Edge> {
        let mut edge = self.taken(first, value)?;
        self.tests.insert(first);
        for depth in 2..=MAX_TESTS {
            let block = edge.target;
            let Some(next) = self.taken(block, value).filter(|_| block != first) else { break };
            if !self.tests.contains(&block) {
                if !self.only_tests(block) {
                    break;
                }
                if self.shares_results(block) {
                    if !self.dominators.dominates(first, block) {
                        break;
                    }
                    self.shared.push(block);
                }
                self.tests.insert(block);
            }
            (self.deepest, edge) = (self.deepest.max(depth), next);
        }
        Some(edge.clone())
    }

    fn taken(&self, block: Block, value: i64) -> Option<&'a Edge> {
        let terminator = &self.function.blocks[block].terminator;
        let Terminator::Branch(truth, edges) = terminator else { return None };
        Some(&edges[terminator.edge_for(self.evaluate(*truth, value, 2 * MAX_DEPTH)?)])
    }

    /// Whether a block can be skipped: it heads no loop, and does only a little arithmetic.
    fn only_tests(&self, block: Block) -> bool {
        let (function, data) = (self.function, &self.function.blocks[block]);
        let is_arithmetic =
            |inst: &InstData| is_speculatable(function, inst) && matches!(inst.op, Op::Int(_) | Op::Compare(_));
        data.parameters.is_empty()
            && !self.cfg.is_loop_header(block)
            && data.insts.len() <= 2 * MAX_DEPTH as usize
            && data.insts.iter().all(|&inst| is_arithmetic(&function.insts[inst]))
    }

    /// Whether a block computes anything that more than its own branch needs.
    fn shares_results(&self, block: Block) -> bool {
        let (function, data) = (self.function, &self.function.blocks[block]);
        let insts = || data.insts.iter().map(|&inst| &function.insts[inst]);
        let mut own_uses = FxHashMap::<Value, u32>::default();
        for &used in insts().flat_map(|inst| &inst.arguments).chain(data.terminator.operands()) {
            *own_uses.entry(used).or_default() += 1;
        }
        function.defined_in(block).any(|value| own_uses.get(&value) != Some(&self.uses[value]))
    }

    /// What a word is when the tested one has this value, if it depends on nothing else.
    fn evaluate(&self, word: Value, value: i64, depth: u32) -> Option<i64> {
        if word == self.word {
            return Some(value);
        }
        let data = self.function.definition(word)?;
        let operand = |position: usize| self.evaluate(data.arguments[position], value, depth.checked_sub(1)?);
        match data.op {
            Op::Word(constant) => Some(constant),
            Op::Int(op) => op.evaluate(operand(0)?, operand(1)?),
            Op::Compare(condition) => Some(condition.holds_for_words(operand(0)?, operand(1)?).into()),
            _ => None,
        }
    }
}
