//! Decides where to zero slots whose values have died.
//!
//! The collector takes every word of a frame for a root, so a dead slot would keep its object for as long as the function
//! runs. That matters in a function that goes through phases, such as a script's top level. Such slots are zeroed before
//! each call and each loop, unless that is itself inside a loop, where slots are soon written again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use counterpoint_ir::analysis::{Cfg, Dominators, Loops};
use counterpoint_ir::ssa::{Block, Function, Op, Terminator};
use rustc_hash::FxHashMap;

use super::FrameSlot;

/// A slot is zeroed at this many points at most, while none of them is certain to have been passed.
const MAX_ATTEMPTS: u32 = 8;

/// The stretch of positions over which a slot is given to one group of values.
pub struct Tenancy {
    pub slot: FrameSlot,
    pub start: u32,
    pub end: u32,
    pub may_point: bool,
}

/// The slots to zero in a block: before the call with this many calls before it, or after all of them at the terminator.
pub type Releases = FxHashMap<(Block, usize), Vec<FrameSlot>>;

pub fn is_call(op: &Op) -> bool {
    matches!(op, Op::Call(_) | Op::CallClosure)
}

/// The tenancies are in the order of their starts. Positions are counted as for lifetimes.
pub fn find(function: &Function, cfg: &Cfg, order: &[Block], tenancies: &[Tenancy]) -> Releases {
    let mut releases = Releases::default();
    let is_procedure = function.parameters().is_empty() && function.results.is_empty();
    if !is_procedure && order.iter().all(|&block| function.blocks[block].header_of.is_none()) {
        return releases;
    }
    let dominators = Dominators::new(cfg);
    let loops = Loops::new(cfg, &dominators);
    let (mut tenancies, mut occupied) = (tenancies.iter().peekable(), BinaryHeap::new());
    // For each dead slot, the block that last zeroed it, and how many have.
    let mut dead: FxHashMap<FrameSlot, (Option<Block>, u32)> = FxHashMap::default();
    let mut release_at = |position: u32, block: Block, calls: usize| {
        loop {
            let next = tenancies.next_if(|tenancy| tenancy.start <= position);
            while let Some(&Reverse((end, slot, may_point))) = occupied.peek()
                && end <= next.map_or(position, |next| next.start)
            {
                occupied.pop();
                dead.extend(bool::then_some(may_point, (slot, (None, 0))));
            }
            let Some(next) = next else { break };
            // A value on one path may leave the slot as it was on another.
            let was_dead = dead.remove(&next.slot).is_some();
            occupied.push(Reverse((next.end, next.slot, next.may_point || was_dead)));
        }
        let mut slots = Vec::new();
        dead.retain(|&slot, (last, attempts)| {
            if !last.is_some_and(|last| dominators.dominates(last, block)) {
                slots.push(slot);
                *last = Some(block);
            }
            *attempts += 1;
            *attempts < MAX_ATTEMPTS
        });
        releases.extend((!slots.is_empty()).then_some(((block, calls), slots)));
    };
    let mut start = 0;
    for &block in order {
        let data = &function.blocks[block];
        let terminator = start + 1 + 2 * data.insts.len() as u32;
        if loops.innermost(block).is_none() && !data.cold {
            let positions = (start + 1..).step_by(2).zip(&data.insts);
            let calls: Vec<_> = positions.filter(|&(_, &inst)| is_call(&function.insts[inst].op)).collect();
            calls.iter().enumerate().for_each(|(earlier, &(position, _))| release_at(position, block, earlier));
            if matches!(&data.terminator, Terminator::Jump(edge) if loops.with_header(edge.target).is_some()) {
                release_at(terminator, block, calls.len());
            }
        }
        start = terminator + 1;
    }
    releases
}
