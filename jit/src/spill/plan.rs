//! Decides which values are in registers at each point, by Belady's rule: the one whose next use is furthest makes room.
//!
//! A join keeps in registers what mostly arrives in them, so that loads and stores fall on its rarer edges. What arrives
//! over a back edge is only known afterwards, so a function with loops is planned again with what was found.

use cranelift_codegen::ir::{Function, Opcode, Value};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use super::graph::Graph;
use super::liveness::{Constraint, Liveness, NextUse, Step, is_word};
use super::webs::Webs;
use super::{FEWEST_REGISTERS, RegisterFile, is_constant};

const ROUNDS: usize = 3;
/// Registers that are left free for constants, and for what Cranelift needs within an instruction.
const SPARE: usize = 1;
/// A function is brief if none of its blocks runs more often than this in a call.
const BRIEF_REPEATS: f32 = 1.5;
/// An edge that is taken less often than this may load even what is not needed soon.
const NEGLIGIBLE_SHARE: f32 = 0.01;
/// With no more words than this in registers, Cranelift can move them out of the way of a division.
const MOST_ACROSS_DIVISION: usize = 6;

pub type Resident = SmallVec<[Value; 16]>;

#[derive(Clone, Default)]
pub struct BlockPlan {
    /// The values in registers at its start, and before its jump passes anything on.
    pub entry: Resident,
    pub exit: Resident,
    /// The live values that leave their registers, by the position of the step that needs the room.
    pub evictions: Vec<(usize, Value)>,
}

pub struct SpillPlan {
    /// By position in the graph.
    pub blocks: Vec<BlockPlan>,
    /// How often each value leaves its register while it is live.
    pub evictions: SecondaryMap<Value, f32>,
}

impl SpillPlan {
    pub fn new(function: &Function, graph: &Graph, liveness: &Liveness, webs: &Webs, registers: RegisterFile) -> Self {
        let mut registers = registers;
        // Saving a register costs a store and a load on every call, where spilling costs them only on the paths that need it.
        if graph.nodes.iter().all(|node| node.frequency <= BRIEF_REPEATS * graph.nodes[0].frequency) {
            registers.words =
                (registers.words.saturating_sub(registers.callee_saved) + webs.registers_saved).max(FEWEST_REGISTERS);
        }
        let mut planner = SpillPlanner { function, graph, liveness, webs, registers, blocks: Vec::new() };
        let has_loops = (0..graph.nodes.len()).any(|position| graph.is_loop_header(position));
        for _ in 0..if has_loops { ROUNDS } else { 1 } {
            let mut has_changed = false;
            for position in 0..graph.nodes.len() {
                has_changed |= planner.plan(position);
            }
            if !has_changed || planner.blocks.iter().all(|block| block.evictions.is_empty()) {
                break;
            }
        }
        Self { evictions: planner.count_evictions(), blocks: planner.blocks }
    }
}

struct SpillPlanner<'a> {
    function: &'a Function,
    graph: &'a Graph,
    liveness: &'a Liveness,
    webs: &'a Webs,
    registers: RegisterFile,
    /// As far as the first round has come.
    blocks: Vec<BlockPlan>,
}

/// The values in the registers of one class.
type Bank = SmallVec<[NextUse; 16]>;

impl SpillPlanner<'_> {
    /// Says whether the block's plan is new.
    fn plan(&mut self, position: usize) -> bool {
        let mut banks = [Bank::new(), Bank::new()];
        self.choose_entry(position, &mut banks);
        let resident = |banks: &[Bank; 2]| banks.iter().flatten().map(|occupant| occupant.value).collect::<Resident>();
        let mut block = BlockPlan { entry: resident(&banks), ..BlockPlan::default() };
        if self.blocks.get(position).is_some_and(|before| before.entry == block.entry) {
            return false;
        }
        banks.iter_mut().for_each(|bank| bank.retain(|occupant| occupant.time.is_finite()));
        for (index, step) in self.liveness.blocks[position].steps.iter().enumerate() {
            let evict = &mut |value| block.evictions.push((index, value));
            let is_crowded = banks[0].len() > MOST_ACROSS_DIVISION;
            if step.constraint == Constraint::Division && is_crowded && self.graph.is_seldom(position) {
                clear_for_division(step, &mut banks[0], evict);
            }
            self.step(step, &mut banks, evict);
        }
        block.exit = resident(&banks);
        match self.blocks.get_mut(position) {
            Some(before) => *before = block,
            None => self.blocks.push(block),
        }
        true
    }

    fn class(&self, value: Value) -> usize {
        usize::from(!is_word(self.function, value))
    }

    fn capacities(&self) -> [usize; 2] {
        [self.registers.words - SPARE, self.registers.floats - SPARE]
    }

    fn choose_entry(&self, position: usize, banks: &mut [Bank; 2]) {
        let (nodes, entry) = (&self.graph.nodes, &self.liveness.blocks[position].entry);
        let predecessors = &nodes[position].predecessors;
        let total: f32 = predecessors.iter().map(|&from| nodes[from].frequency).sum();
        // For each value, the part of the time that it would have to be loaded on the way in.
        let mut missing: SmallVec<[f32; 32]> = SmallVec::from_elem(0.0, entry.len());
        for (&from, before) in predecessors.iter().filter_map(|from| Some((from, self.blocks.get(*from)?))) {
            let arguments = nodes[from].arguments(self.function);
            for (index, incoming) in entry.iter().enumerate() {
                let source = arguments.get(index).copied().unwrap_or(incoming.value);
                if !before.exit.contains(&source) && !is_constant(self.function, source) {
                    missing[index] += nodes[from].frequency / total;
                }
            }
        }
        for (&incoming, missing) in entry.iter().zip(missing) {
            if missing == 0.0 || missing < 0.5 && missing < incoming.urgency() + NEGLIGIBLE_SHARE {
                banks[self.class(incoming.value)].push(incoming);
            }
        }
        if predecessors.len() > 1 {
            banks.iter_mut().zip(self.capacities()).for_each(|(bank, room)| make_room(bank, room, &mut |_| ()));
        }
    }

    fn step(&self, step: &Step, banks: &mut [Bank; 2], evict: &mut impl FnMut(Value)) {
        let mut capacities = self.capacities();
        capacities[0] -= match self.function.dfg.insts[step.inst].opcode() {
            Opcode::BrTable => 2,
            _ => usize::from(step.constraint == Constraint::Division),
        };
        // What a call is given is loaded straight into place, and is not kept.
        let keeps_operands = !matches!(step.constraint, Constraint::Call | Constraint::Return);
        let mut has_loaded = false;
        for operand in &step.operands {
            let bank = &mut banks[self.class(operand.value)];
            match bank.iter_mut().find(|occupant| occupant.value == operand.value) {
                Some(occupant) => occupant.time = 0.0,
                None if keeps_operands => {
                    bank.push(NextUse { value: operand.value, time: 0.0 });
                    has_loaded = true;
                }
                None => {}
            }
        }
        if has_loaded || capacities != self.capacities() {
            banks.iter_mut().zip(capacities).for_each(|(bank, room)| make_room(bank, room, evict));
        }
        for operand in &step.operands {
            let bank = &mut banks[self.class(operand.value)];
            match bank.iter().position(|occupant| occupant.value == operand.value) {
                Some(index) if operand.time.is_finite() => bank[index].time = operand.time,
                Some(index) => _ = bank.swap_remove(index),
                None => {}
            }
        }
        if step.constraint == Constraint::Call {
            for bank in banks.iter_mut() {
                keep_only(bank, |value| self.webs.is_callee_saved(value), evict);
            }
        }
        for (class, (bank, room)) in banks.iter_mut().zip(self.capacities()).enumerate() {
            let results = step.results.iter().filter(|result| self.class(result.value) == class);
            make_room(bank, room.saturating_sub(results.clone().count()), evict);
            bank.extend(results.filter(|result| result.time.is_finite()).copied());
        }
    }

    fn count_evictions(&self) -> SecondaryMap<Value, f32> {
        let mut counts = SecondaryMap::new();
        for (node, block) in self.graph.nodes.iter().zip(&self.blocks) {
            block.evictions.iter().for_each(|&(_, value)| counts[value] += node.frequency);
            let &[target] = &node.successors[..] else { continue };
            let arguments = node.arguments(self.function);
            for (index, incoming) in self.liveness.blocks[target].entry.iter().enumerate() {
                let source = arguments.get(index).copied().unwrap_or(incoming.value);
                if block.exit.contains(&source)
                    && !self.blocks[target].entry.contains(&incoming.value)
                    && self.webs.root(source) == self.webs.root(incoming.value)
                {
                    counts[source] += node.frequency;
                }
            }
        }
        counts
    }
}

/// A division needs two particular registers. Cranelift has by then given those to the longest webs, and if no other is
/// free all along, it breaks such a web at every use. So where registers are scarce, no web crosses a division in one.
fn clear_for_division(step: &Step, words: &mut Bank, evict: &mut impl FnMut(Value)) {
    keep_only(words, |value| step.operands.iter().any(|operand| operand.value == value), evict);
}

fn keep_only(bank: &mut Bank, stays: impl Fn(Value) -> bool, evict: &mut impl FnMut(Value)) {
    bank.iter().filter(|occupant| !stays(occupant.value)).for_each(|occupant| evict(occupant.value));
    bank.retain(|occupant| stays(occupant.value));
}

fn make_room(bank: &mut Bank, room: usize, evict: &mut impl FnMut(Value)) {
    if bank.len() > room {
        bank.sort_by(|a, b| a.time.total_cmp(&b.time));
        bank.drain(room..).for_each(|occupant| evict(occupant.value));
    }
}
