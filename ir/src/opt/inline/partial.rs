//! Partial inlining: tests for a function's base case before calling it.
//!
//! ```text
//! r = call depth node    →    if node == null: r = 0
//!                             else: r = call depth node
//! ```
//!
//! Half the calls of a function that walks a tree end at once, yet each would set up a frame and save its registers.

use crate::analysis::is_removable;
use crate::ssa::{Block, Edge, FuncId, Function, Op, Terminator};

const MAX_SIZE: usize = 10;
/// The base case must end at least this part of all calls.
const MIN_FREQUENCY: f32 = 0.2;

/// A function that does just the base case of `function`, and calls it for any other. The frequencies of both are those
/// of one call.
pub fn base_case(function: &Function, id: FuncId) -> Option<Function> {
    let entry = function.entry();
    let Terminator::Branch(_, edges) = &function.blocks[entry].terminator else { return None };
    // The test runs again in the call, so it must do nothing that could be noticed.
    let only_computes = |block: Block| {
        let mut ops = function.blocks[block].insts.iter().map(|&inst| &function.insts[inst].op);
        ops.all(|op| is_removable(op) && !op.makes_object() && !matches!(op, Op::Builtin(_)))
    };
    let ends_at_once = |edge: &Edge| {
        let target = &function.blocks[edge.target];
        matches!(target.terminator, Terminator::Return(_))
            && target.frequency >= MIN_FREQUENCY
            && function.size_of([entry, edge.target]) <= MAX_SIZE
            && only_computes(edge.target)
    };
    let base = edges.iter().position(ends_at_once).filter(|_| only_computes(entry))?;

    let (mut head, origin) = (function.clone(), function.blocks[entry].terminator_origin);
    let rest = head.add_block(origin);
    let call = head.add_inst(Op::Call(id), function.parameters(), &function.results, origin);
    let data = &mut head.blocks[rest];
    (data.insts, data.terminator) = (vec![call], Terminator::Return(head.insts[call].results.clone()));
    data.frequency = function.blocks[edges[1 - base].target].frequency;
    head.blocks[entry].terminator.edges_mut()[1 - base] = Edge::to(rest);
    Some(head)
}
