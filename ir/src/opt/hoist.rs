//! Loop-invariant code motion: moves what every iteration of a loop would compute alike to before the loop.
//!
//! ```text
//! for i:       →   t = a * b
//!   use a * b      for i: use t
//! ```
//!
//! A check moves only if nothing that could be noticed comes before it, so errors stay in order. A load moves only if
//! its base is sure to be an object, or nothing before it could have been protecting it.

use cranelift_entity::SecondaryMap;

use super::Context;
use super::edit::Nest;
use crate::analysis::{Location, Loop, Writes, defining_blocks, is_removable, is_speculatable};
use crate::builtin::Effect;
use crate::interval::Interval;
use crate::ssa::{Access, Block, Function, InstData, Op, Region, Storage, Value};

/// How sure the first iteration is to reach a point.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// A branch, or a test for an absent value, may turn it away.
    Doubtful,
    /// Only an error that says nothing of what kind a value is may stop it.
    BarringErrors,
    /// Nothing that could be noticed comes before.
    Sure,
}

/// Follows the first iteration of a loop through its blocks, in order.
pub struct FirstIteration<'a> {
    nest: &'a Nest,
    id: Loop,
    writes: Writes,
    /// Of the blocks that run on every iteration.
    so_far: Certainty,
    is_on_every_iteration: bool,
}

impl<'a> FirstIteration<'a> {
    pub fn new(function: &Function, context: &mut Context, nest: &'a Nest, id: Loop) -> Self {
        let writes = context.effects.writes_of_blocks(function, &nest.loops[id].blocks);
        Self { nest, id, writes, so_far: Certainty::Sure, is_on_every_iteration: true }
    }

    pub fn certainty(&self) -> Certainty {
        if self.is_on_every_iteration { self.so_far } else { Certainty::Doubtful }
    }

    pub fn enter(&mut self, block: Block) {
        // An inner loop may never end.
        if self.nest.loops.innermost(block) != Some(self.id) {
            self.so_far = Certainty::Doubtful;
        }
        self.is_on_every_iteration = self.nest.runs_every_iteration(self.id, block);
    }

    /// Goes past an instruction that stays in the loop.
    pub fn pass(&mut self, op: &Op) {
        if matches!(op, Op::Guard(_, fault) if fault.is_void()) {
            self.so_far = Certainty::Doubtful;
        } else if !is_removable(op) {
            self.so_far = self.so_far.min(Certainty::BarringErrors);
        }
    }

    pub fn leave(&mut self, function: &Function, block: Block) {
        if function.blocks[block].terminator.edges().iter().any(|edge| !self.nest.loops.contains(self.id, edge.target))
        {
            self.so_far = Certainty::Doubtful;
        }
    }

    pub fn is_unchanged(&self, op: &Op) -> bool {
        Location::read_by(op).is_none_or(|location| !self.writes.may_change(location))
    }

    /// If an instruction without effects, whose arguments are invariant, can run before the loop: whether its results
    /// keep their ranges there.
    pub fn can_run_early(&self, function: &Function, context: &Context, inst: &InstData) -> Option<bool> {
        if !is_removable(&inst.op) || matches!(inst.op, Op::New { .. }) || !self.is_unchanged(&inst.op) {
            return None;
        }
        match (&inst.op, self.certainty()) {
            (_, Certainty::Sure) | (Op::LoadGlobal(_), _) => Some(true),
            (&Op::Load(access), Certainty::BarringErrors) if is_field(function, access, inst.arguments[0]) => {
                Some(true)
            }
            (&Op::Load(access), _) if is_field(function, access, inst.arguments[0]) => {
                context.is_object(function, inst.arguments[0], &inst.op).then_some(access.region != Region::Fixed)
            }
            (Op::Builtin(builtin), _) => {
                (builtin.effect() == Effect::Pure && self.is_on_every_iteration).then_some(false)
            }
            _ => is_speculatable(function, inst).then_some(false),
        }
    }
}

/// Whether a slot is part of an object itself, so that no bounds check protects it. The bytes of a string are not,
/// and nor is an item of a tuple at a computed position.
fn is_field(function: &Function, access: Access, base: Value) -> bool {
    match access.region {
        Region::List(_) | Region::Table | Region::Cell(_) | Region::Field(_) => true,
        Region::Fixed => {
            let is_indexed = matches!(function.definition(base), Some(InstData { op: Op::Offset { .. }, .. }));
            !is_indexed && (access.storage != Storage::U8 || access.offset > 0)
        }
        Region::Text | Region::Item(_) | Region::Entry(_) => false,
    }
}

/// Says whether anything moved.
pub fn run(function: &mut Function, context: &mut Context) -> bool {
    let nest = Nest::new(function);
    let mut homes = defining_blocks(function, &nest.cfg);
    let mut has_moved = false;
    for id in nest.loops.inner_first() {
        let before = function.blocks[nest.preheader(id)].insts.len();
        hoist(function, context, &nest, id, &mut homes);
        has_moved |= function.blocks[nest.preheader(id)].insts.len() > before;
    }
    has_moved
}

fn hoist(
    function: &mut Function,
    context: &mut Context,
    nest: &Nest,
    id: Loop,
    homes: &mut SecondaryMap<Value, Block>,
) {
    let preheader = nest.preheader(id);
    let mut iteration = FirstIteration::new(function, context, nest, id);
    for &block in &nest.loops[id].blocks {
        iteration.enter(block);
        for inst in std::mem::take(&mut function.blocks[block].insts) {
            let data = &function.insts[inst];
            let is_invariant = data.arguments.iter().all(|&value| !nest.loops.contains(id, homes[value]));
            let keeps_ranges = match data.op {
                _ if !is_invariant || function.blocks[block].cold && !data.op.is_constant() => None,
                Op::Guard(..) | Op::Index => (iteration.certainty() == Certainty::Sure).then_some(true),
                _ => iteration.can_run_early(function, context, data),
            };
            let Some(keeps_ranges) = keeps_ranges else {
                iteration.pass(&data.op);
                function.blocks[block].insts.push(inst);
                continue;
            };
            for &result in &data.results {
                homes[result] = preheader;
                if !keeps_ranges {
                    function.values[result].range = Interval::FULL;
                }
            }
            function.blocks[preheader].insts.push(inst);
        }
        iteration.leave(function, block);
    }
}
