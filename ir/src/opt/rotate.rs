//! Loop rotation: moves a loop's test from its top to its bottom, with a copy before the loop.
//!
//! ```text
//! while c: body  →   if c: do body while c
//! ```
//!
//! Each iteration then takes one jump, not two, and the preheader only runs if the body will.

use super::edit::{Copies, Nest};
use crate::analysis::{Incoming, Loop, is_speculatable};
use crate::interval::Interval;
use crate::ssa::{Block, Edge, Function, Terminator};

const MAX_TEST_SIZE: usize = 24;
const MAX_STEP_SIZE: usize = 3;

/// Says whether there are any loops, which it may have changed.
pub fn run(function: &mut Function) -> bool {
    let nest = Nest::new(function);
    let mut copies = Copies::default();
    for id in nest.loops.inner_first() {
        let header = nest.loops[id].header;
        let latch = Some(nest.loops[id].latches[0].block).filter(|_| nest.loops[id].latches.len() == 1);
        if function.blocks[header].cold
            || latch.is_some_and(|latch| edge_that_stays(function, &nest, id, latch).is_some())
        {
            continue;
        }
        let Some(onward) =
            edge_that_stays(function, &nest, id, header).filter(|_| function.size_of([header]) <= MAX_TEST_SIZE)
        else {
            latch.inspect(|&latch| step_before_test(function, &nest, id, latch));
            continue;
        };
        let body = function.add_block(function.blocks[header].terminator_origin);
        function.blocks[body].terminator = Terminator::Jump(std::mem::replace(onward.of_mut(function), Edge::to(body)));
        function.blocks[body].header_of = function.blocks[header].header_of.take();
        let first_test = copies.duplicate(function, &[header])[0];
        nest.loops[id].entries[0].of_mut(function).target = first_test;
    }
    copies.repair(function);
    nest.loops.inner_first().next().is_some()
}

/// For a block that branches between going on and leaving, the edge that goes on.
fn edge_that_stays(function: &Function, nest: &Nest, id: Loop, block: Block) -> Option<Incoming> {
    let Terminator::Branch(_, edges) = &function.blocks[block].terminator else { return None };
    match edges.each_ref().map(|edge| nest.loops.contains(id, edge.target)) {
        [true, false] => Some(Incoming { block, edge: 0 }),
        [false, true] => Some(Incoming { block, edge: 1 }),
        _ => None,
    }
}

/// Where only a small step follows a loop's last test, moves the step above it, so that the test ends the iteration.
fn step_before_test(function: &mut Function, nest: &Nest, id: Loop, latch: Block) {
    let ([test], step) = (nest.cfg.predecessors(latch), &function.blocks[latch]) else { return };
    let is_small = function.size_of([latch]) <= MAX_STEP_SIZE
        && step.parameters.is_empty()
        && step.insts.iter().all(|&inst| is_speculatable(function, &function.insts[inst]));
    if is_small
        && nest.loops.innermost(test.block) == Some(id)
        && edge_that_stays(function, nest, id, test.block).is_some()
    {
        for inst in std::mem::take(&mut function.blocks[latch].insts) {
            function.insts[inst].results.iter().for_each(|&value| function.values[value].range = Interval::FULL);
            function.blocks[test.block].insts.push(inst);
        }
    }
}
