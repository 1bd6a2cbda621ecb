//! Loop unrolling: writes out every iteration of a small loop that is known to make only a few, so that its counter
//! becomes constants.
//!
//! ```text
//! for i from 0 to 3: f(i)  →   f(0); f(1); f(2)
//! ```
//!
//! Other small loops are written out twice, once nothing more is to be learnt from their shape.

use super::counted::Counted;
use super::edit::{Copies, Nest};
use super::{Context, Remark, RemarkKind};
use crate::analysis::defining_blocks;
use crate::ssa::{Function, Op};

const MAX_ITERATIONS: usize = 8;
const MAX_UNROLLED_SIZE: usize = 256;
const BUDGET: usize = 1000;
const MAX_DOUBLED_SIZE: usize = 24;
const DOUBLING_BUDGET: usize = 100;

/// Says whether any loop was unrolled. The copies keep their tests, for simplification to fold.
pub fn run(function: &mut Function, context: &mut Context) -> bool {
    let nest = Nest::new(function);
    let homes = defining_blocks(function, &nest.cfg);
    let mut copies = Copies::default();
    let mut spent = 0;
    for id in nest.hot_innermost(function) {
        let info = &nest.loops[id];
        let counted = Counted::new(function, &nest, id, |value| !nest.loops.contains(id, homes[value]));
        let Some(iterations) = counted.and_then(|counted| counted.iterations(function, MAX_ITERATIONS)) else {
            continue;
        };
        let size = iterations * function.size_of(info.blocks.iter().copied());
        if size > MAX_UNROLLED_SIZE || spent + size > BUDGET {
            continue;
        }
        spent += size;
        let (latch, mut entry) = (info.latches[0], info.entries[0]);
        for _ in 0..iterations {
            let iteration = copies.duplicate(function, &info.blocks);
            entry.of_mut(function).target = iteration[0];
            entry = latch;
            entry.block = iteration[info.blocks.iter().take_while(|&&block| block != latch.block).count()];
        }
        // The last copy never repeats.
        let terminator = &mut function.blocks[entry.block].terminator;
        *terminator = crate::ssa::Terminator::Jump(terminator.edges()[1 - entry.edge].clone());
        let origin = function.blocks[info.header].terminator_origin;
        context.remarks.push(Remark { origin, kind: RemarkKind::Unrolled { times: iterations as u32 } });
    }
    copies.repair(function)
}

/// Has each small loop make two iterations for every jump back, each with its own tests. A processor takes at most one jump
/// in a cycle, and the jump back is also where values are moved into place.
pub fn double(function: &mut Function) -> bool {
    let nest = Nest::new(function);
    let mut copies = Copies::default();
    let mut spent = 0;
    for id in nest.hot_innermost(function) {
        let info = &nest.loops[id];
        let size = function.size_of(info.blocks.iter().copied());
        let mut insts = info.blocks.iter().flat_map(|&block| &function.blocks[block].insts);
        let is_heavy =
            |op: &Op| matches!(op, Op::Call(_) | Op::CallClosure | Op::Builtin(_) | Op::New { .. } | Op::Vector(..));
        if size > MAX_DOUBLED_SIZE
            || spent + size > DOUBLING_BUDGET
            || insts.any(|&inst| is_heavy(&function.insts[inst].op))
        {
            continue;
        }
        spent += size;
        let second = copies.duplicate(function, &info.blocks);
        function.blocks[second[0]].header_of = None;
        for (&block, &copy) in info.blocks.iter().zip(&second) {
            for (from, old, new) in [(block, info.header, second[0]), (copy, second[0], info.header)] {
                let edges = function.blocks[from].terminator.edges_mut().iter_mut();
                edges.filter(|edge| edge.target == old).for_each(|edge| edge.target = new);
            }
        }
    }
    copies.repair(function)
}
