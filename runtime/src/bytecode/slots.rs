//! Gives each SSA value a slot.
//!
//! Block parameters first join the arguments that feed them wherever their lifetimes do not overlap, which removes the
//! moves from most edges. A linear scan then lets groups that follow one another share a slot.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use counterpoint_ir::analysis::{Cfg, Liveness};
use counterpoint_ir::ssa::{Block, Class, Function, Value};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use super::release::{self, Releases, Tenancy};
use super::{Environment, FrameSlot, Operand};

pub struct FrameLayout {
    pub size: u32,
    /// The order in which blocks are laid out.
    pub order: Vec<Block>,
    pub operands: SecondaryMap<Value, Option<Operand>>,
    pub uses: SecondaryMap<Value, u32>,
    pub releases: Releases,
}

pub fn allocate(function: &Function, environment: &mut dyn Environment) -> FrameLayout {
    let cfg = Cfg::new(function);
    let mut order = cfg.order().to_vec();
    order[1..].sort_by_key(|&block| function.blocks[block].cold);

    let mut operands = SecondaryMap::new();
    for &inst in order.iter().flat_map(|&block| &function.blocks[block].insts) {
        let inst = &function.insts[inst];
        if let Some(bits) = environment.constant(&inst.op) {
            operands[inst.results[0]] = Some(Operand::Bits(bits));
        }
    }

    let mut groups = Groups { lifetimes: lifetimes(function, &cfg, &order, &operands), leaders: SecondaryMap::new() };
    // Going backwards reaches a loop's back edge before its entry.
    for &block in cfg.order().iter().rev() {
        for edge in function.blocks[block].terminator.edges() {
            for (&parameter, &argument) in function.blocks[edge.target].parameters.iter().zip(&edge.arguments) {
                groups.try_join(parameter, argument);
            }
        }
    }
    let mut tenancies = Vec::new();
    let size = groups.assign(function, &mut operands, &mut tenancies).max(function.results.len() as u32);
    let releases = release::find(function, &cfg, &order, &tenancies);
    FrameLayout { size, order, operands, releases, uses: counterpoint_ir::analysis::use_counts(function, &cfg) }
}

/// The stretches of code over which a value is needed: half-open, in order, and not touching.
#[derive(Clone, Default)]
struct Lifetime(SmallVec<[(u32, u32); 2]>);

impl Lifetime {
    fn overlaps(&self, (start, end): (u32, u32)) -> bool {
        self.0.get(self.0.partition_point(|other| other.1 <= start)).is_some_and(|other| other.0 < end)
    }

    /// Adds a stretch that overlaps none.
    fn insert(&mut self, (mut start, mut end): (u32, u32)) {
        let mut at = self.0.partition_point(|other| other.1 <= start);
        if self.0.get(at).is_some_and(|next| next.0 == end) {
            end = self.0.remove(at).1;
        }
        if at > 0 && self.0[at - 1].1 == start {
            at -= 1;
            start = self.0.remove(at).0;
        }
        self.0.insert(at, (start, end));
    }
}

/// An instruction reads at one position and writes at the next, so a result may take the slot of an operand.
fn lifetimes(
    function: &Function,
    cfg: &Cfg,
    order: &[Block],
    constants: &SecondaryMap<Value, Option<Operand>>,
) -> SecondaryMap<Value, Lifetime> {
    let liveness = Liveness::new(function, cfg);
    let mut lifetimes = SecondaryMap::<Value, Lifetime>::with_capacity(function.values.len());
    let mut ends = SecondaryMap::<Value, u32>::with_capacity(function.values.len());
    let mut starts = Vec::new();
    let mut position = 0;
    for &block in order {
        let data = &function.blocks[block];
        starts.extend(liveness.live_in(block).iter().chain(&data.parameters).map(|&value| (value, position)));
        position += 1;
        for &inst in &data.insts {
            let inst = &function.insts[inst];
            inst.arguments.iter().for_each(|&value| ends[value] = position + 1);
            starts.extend(inst.results.iter().map(|&value| (value, position + 1)));
            position += 2;
        }
        position += 1;
        let live_out = data.terminator.edges().iter().flat_map(|edge| liveness.live_in(edge.target)).copied();
        data.terminator.uses().chain(live_out).for_each(|value| ends[value] = position);
        for (value, start) in starts.drain(..).filter(|&(value, _)| constants[value].is_none()) {
            lifetimes[value].insert((start, ends[value].max(start + 1)));
        }
    }
    lifetimes
}

/// Sets of values that share a slot. The leader of each holds the lifetime of all.
struct Groups {
    lifetimes: SecondaryMap<Value, Lifetime>,
    leaders: SecondaryMap<Value, Option<Value>>,
}

impl Groups {
    fn leader(&mut self, value: Value) -> Value {
        let mut leader = value;
        while let Some(next) = self.leaders[leader] {
            leader = next;
        }
        let mut member = value;
        while member != leader {
            member = self.leaders[member].replace(leader).unwrap_or(leader);
        }
        leader
    }

    fn try_join(&mut self, a: Value, b: Value) {
        let mut pair = [self.leader(a), self.leader(b)];
        pair.sort_by_key(|&value| self.lifetimes[value].0.len());
        let [small, large] = pair;
        let stretches = &self.lifetimes[small].0;
        // A constant has no lifetime, and a group overlaps itself.
        if stretches.is_empty() || stretches.iter().any(|&stretch| self.lifetimes[large].overlaps(stretch)) {
            return;
        }
        for stretch in std::mem::take(&mut self.lifetimes[small]).0 {
            self.lifetimes[large].insert(stretch);
        }
        self.leaders[small] = Some(large);
    }

    /// Gives the number of slots used.
    fn assign(
        mut self,
        function: &Function,
        operands: &mut SecondaryMap<Value, Option<Operand>>,
        tenancies: &mut Vec<Tenancy>,
    ) -> u32 {
        // Only the parameters start at zero. They go first and in order, as callers expect.
        let mut queue: Vec<Value> = function.parameters().iter().map(|&value| self.leader(value)).collect();
        let later = self.lifetimes.iter().filter(|(_, life)| life.0.first().is_some_and(|first| first.0 > 0));
        queue.extend(later.map(|(value, _)| value));
        queue.sort_by_key(|&value| self.lifetimes[value].0[0].0);

        let mut busy_until = BinaryHeap::<Reverse<(u32, FrameSlot)>>::new();
        for leader in queue {
            let stretches = &self.lifetimes[leader].0;
            let slot = match busy_until.peek() {
                Some(&Reverse((end, slot))) if end <= stretches[0].0 => {
                    busy_until.pop();
                    slot
                }
                _ => FrameSlot(busy_until.len() as u32),
            };
            let (start, end) = (stretches[0].0, stretches[stretches.len() - 1].1);
            let may_point =
                function.class(leader) == Class::Word && function.values[leader].range.high > u32::MAX.into();
            tenancies.push(Tenancy { slot, start, end, may_point });
            busy_until.push(Reverse((end, slot)));
            operands[leader] = Some(Operand::Slot(slot));
        }
        for value in function.values.keys() {
            operands[value] = operands[self.leader(value)];
        }
        busy_until.len() as u32
    }
}
