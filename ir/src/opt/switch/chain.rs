//! Makes a `Switch` of a chain of tests of one word for equality with close constants.

use super::{MIN_TESTS, make_switch, table_start};
use crate::analysis::{Cfg, use_counts};
use crate::ssa::{Block, Condition, Edge, Function, Terminator, Value};

/// How many entries of the table there may be for each case.
const MAX_SPARSENESS: usize = 8;

struct Test {
    word: Value,
    constant: i64,
    equal: Edge,
    unequal: Edge,
}

fn test(function: &Function, block: Block) -> Option<Test> {
    let Terminator::Branch(truth, [yes, no]) = &function.blocks[block].terminator else { return None };
    let (condition, word, constant) = function.word_comparison(*truth)?;
    let (equal, unequal) = match condition {
        Condition::Eq => (yes.clone(), no.clone()),
        Condition::Ne => (no.clone(), yes.clone()),
        _ => return None,
    };
    Some(Test { word, constant: function.constant_word(constant)?, equal, unequal })
}

pub fn run(function: &mut Function) {
    let cfg = Cfg::new(function);
    let uses = use_counts(function, &cfg);
    let mut chained = cranelift_entity::SecondaryMap::<Block, bool>::new();
    for &first in cfg.order() {
        let Some(Test { word, constant, equal, unequal: mut otherwise }) = test(function, first) else { continue };
        if chained[first] {
            continue;
        }
        let mut cases = vec![(constant, equal)];
        while let Some(next) = test(function, otherwise.target).filter(|next| next.word == word)
            && let data = &function.blocks[otherwise.target]
            && cfg.predecessors(otherwise.target).len() == 1
            && data.parameters.is_empty()
            && data.insts.iter().all(|&inst| function.insts[inst].results[..] == *data.terminator.operands())
            && function.defined_in(otherwise.target).all(|truth| uses[truth] == 1)
        {
            chained[otherwise.target] = true;
            cases.push((next.constant, next.equal));
            otherwise = next.unequal;
        }

        let (least, greatest) =
            cases.iter().fold((constant, constant), |(low, high), case| (low.min(case.0), high.max(case.0)));
        let least = table_start(least);
        if cases.len() < MIN_TESTS || greatest.abs_diff(least) >= (cases.len() * MAX_SPARSENESS) as u64 {
            continue;
        }
        let mut edges = vec![otherwise; greatest.abs_diff(least) as usize + 2];
        cases.into_iter().rev().for_each(|(constant, edge)| edges[constant.abs_diff(least) as usize] = edge);
        make_switch(function, first, word, least, edges);
    }
}
