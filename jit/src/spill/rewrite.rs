//! Carries out a plan: adds its loads, stores and copies, and restores SSA form.
//!
//! Each load or copy gives a value a new *name*. A value that has no name at some point is in its web's slot. It is stored
//! there either once, where it is defined, or each time that it is evicted, whichever is rarer.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    BlockArg, Function, Inst, InstBuilder, Opcode, StackSlot, StackSlotData, StackSlotKind, Value,
};
use cranelift_entity::SecondaryMap;
use cranelift_entity::packed_option::PackedOption;
use smallvec::SmallVec;

use super::graph::Graph;
use super::liveness::{Constraint, Liveness, Ranges, Step};
use super::plan::SpillPlan;
use super::webs::{Webs, add_ranges, overlap};
use super::{is_constant, opaque_copy};

pub fn run(function: &mut Function, graph: &Graph, liveness: &Liveness, webs: &Webs, plan: &SpillPlan) {
    let (names, is_in_slot, slots, occupied, exits) = Default::default();
    let mut rewriter = Rewriter { function, graph, liveness, webs, plan, names, is_in_slot, slots, occupied, exits };
    let joined: Vec<_> = (0..graph.nodes.len()).map(|position| rewriter.block(position)).collect();
    for (node, joined) in graph.nodes.iter().zip(joined).filter(|(_, joined)| !joined.is_empty()) {
        for &from in &node.predecessors {
            let (dfg, exit) = (&mut rewriter.function.dfg, &rewriter.exits[from]);
            let jump = &mut dfg.insts[graph.nodes[from].terminator];
            let edge = &mut jump.branch_destination_mut(&mut dfg.jump_tables, &mut dfg.exception_tables)[0];
            edge.extend(joined.iter().map(|&value| name_in(exit, value)), &mut dfg.value_lists);
        }
    }
}

/// The values in registers at the end of a block, with their names.
type ExitNames = SmallVec<[(Value, Value); 16]>;

fn name_in(exit: &ExitNames, value: Value) -> Value {
    exit.iter().find(|named| named.0 == value).expect("every edge brings what a block starts with").1
}

struct Rewriter<'a> {
    function: &'a mut Function,
    graph: &'a Graph,
    liveness: &'a Liveness,
    webs: &'a Webs,
    plan: &'a SpillPlan,
    /// At the point being rewritten, for the values that are live there.
    names: SecondaryMap<Value, PackedOption<Value>>,
    /// Whether a value is in its slot from its definition on.
    is_in_slot: SecondaryMap<Value, bool>,
    /// By the root of a web. Webs that are never live together share a slot, which keeps frames small.
    slots: SecondaryMap<Value, PackedOption<StackSlot>>,
    occupied: Vec<(StackSlot, Ranges)>,
    exits: Vec<ExitNames>,
}

impl Rewriter<'_> {
    /// Gives the values for which it has added parameters.
    fn block(&mut self, position: usize) -> Vec<Value> {
        let (node, plan) = (&self.graph.nodes[position], &self.plan.blocks[position]);
        let joined = self.enter(position);
        let mut evictions = &plan.evictions[..];
        for (index, step) in self.liveness.blocks[position].steps.iter().enumerate() {
            let now = evictions.split_off(..evictions.partition_point(|eviction| eviction.0 == index)).unwrap_or(&[]);
            now.iter().for_each(|&(_, value)| self.save(value, step.inst));
            self.rename_operands(step, self.function.layout.is_cold(node.block));
            now.iter().for_each(|&(_, value)| self.names[value] = None.into());
            if let Some(next) = self.function.layout.next_inst(step.inst) {
                let is_fixed = step.constraint != Constraint::None;
                step.results.iter().for_each(|result| self.define(result.value, is_fixed, next));
            }
        }
        let resident = match node.successors[..] {
            [target] => self.leave(position, target),
            _ => plan.exit.to_vec(),
        };
        let exit = resident.into_iter().map(|value| (value, self.name(value, node.terminator))).collect();
        self.exits.push(exit);
        joined
    }

    fn enter(&mut self, position: usize) -> Vec<Value> {
        let (node, resident) = (&self.graph.nodes[position], &self.plan.blocks[position].entry);
        let first = self.function.layout.first_inst(node.block).unwrap_or(node.terminator);
        let (parameters, others) =
            self.liveness.blocks[position].entry.split_at(self.function.dfg.num_block_params(node.block));
        for parameter in parameters.iter().map(|parameter| parameter.value) {
            if resident.contains(&parameter) {
                self.define(parameter, position == 0, first);
            } else {
                self.function.dfg.remove_block_param(parameter);
                (self.names[parameter], self.is_in_slot[parameter]) = (None.into(), true);
            }
        }
        let mut joined = Vec::new();
        for value in others.iter().map(|incoming| incoming.value) {
            if !resident.contains(&value) {
                self.names[value] = None.into();
                continue;
            }
            let mut name = name_in(&self.exits[node.predecessors[0]], value);
            let may_be_renamed = self.is_in_slot[value] || self.plan.evictions[value] > 0.0;
            let differs = |&from: &usize| self.exits.get(from).is_none_or(|exit| name_in(exit, value) != name);
            if may_be_renamed && node.predecessors[1..].iter().any(differs) {
                let ty = self.function.dfg.value_type(value);
                name = self.function.dfg.append_block_param(node.block, ty);
                joined.push(value);
            }
            self.names[value] = name.into();
        }
        joined
    }

    /// Names a value that has just been defined, perhaps in a fixed register.
    fn define(&mut self, value: Value, is_fixed: bool, next: Inst) {
        let evictions = self.plan.evictions[value];
        if evictions > 0.0 && evictions >= self.liveness.values[value].frequency {
            self.store(value, value, next);
            self.is_in_slot[value] = true;
        }
        let name = if is_fixed && self.webs.must_stay_free(value) { self.copy(value, next) } else { value };
        self.names[value] = name.into();
    }

    fn rename_operands(&mut self, step: &Step, is_cold: bool) {
        let count = self.function.dfg.inst_args(step.inst).len();
        let first_fixed = usize::from(self.function.dfg.insts[step.inst].opcode() == Opcode::CallIndirect);
        for index in 0..count {
            let value = self.function.dfg.inst_args(step.inst)[index];
            if is_constant(self.function, value) {
                continue;
            }
            let (is_fixed, is_kept) = match step.constraint {
                Constraint::None => (false, true),
                Constraint::Division => (index == 0, true),
                Constraint::Call | Constraint::Return => (index >= first_fixed, false),
            };
            let name = match self.names[value].expand() {
                None if !is_kept => self.load(value, step.inst),
                _ => {
                    let name = self.name(value, step.inst);
                    self.names[value] = name.into();
                    let needs_copy = is_fixed && (is_cold || self.webs.must_stay_free(value));
                    if needs_copy { self.copy(name, step.inst) } else { name }
                }
            };
            self.function.dfg.inst_args_mut(step.inst)[index] = name;
        }
    }

    /// Puts values where the target of a jump expects them. Gives those that it is to find in registers, but for its
    /// parameters.
    fn leave(&mut self, position: usize, target: usize) -> Vec<Value> {
        let (jump, resident) = (self.graph.nodes[position].terminator, &self.plan.blocks[target].entry);
        let arguments = self.graph.nodes[position].arguments(self.function);
        let (parameters, others) = self.liveness.blocks[target].entry.split_at(arguments.len());
        let (kept, dropped): (Vec<_>, Vec<_>) =
            others.iter().map(|incoming| incoming.value).partition(|value| resident.contains(value));
        dropped.into_iter().for_each(|value| self.save(value, jump));

        // The arguments are passed all at once, so no slot is written until all have been read.
        let (mut passed, mut stores) = (SmallVec::<[BlockArg; 8]>::new(), Vec::new());
        for (parameter, argument) in parameters.iter().map(|parameter| parameter.value).zip(arguments) {
            let is_constant = is_constant(self.function, argument);
            let shares_slot = !is_constant && self.webs.root(argument) == self.webs.root(parameter);
            let is_resident = resident.contains(&parameter);
            if !is_resident && shares_slot && (self.names[argument].is_none() || self.is_in_slot[argument]) {
                continue;
            }
            let name = if is_constant { argument } else { self.name(argument, jump) };
            if is_resident { passed.push(name.into()) } else { stores.push((parameter, name)) }
        }
        stores.into_iter().for_each(|(parameter, name)| self.store(parameter, name, jump));
        if !parameters.is_empty() {
            let (edge, dfg) =
                (self.function.dfg.block_call(self.graph.nodes[target].block, &passed), &mut self.function.dfg);
            dfg.insts[jump].branch_destination_mut(&mut dfg.jump_tables, &mut dfg.exception_tables)[0] = edge;
        }
        kept
    }

    /// A name for a value before an instruction, loading it if need be.
    fn name(&mut self, value: Value, before: Inst) -> Value {
        self.names[value].expand().unwrap_or_else(|| self.load(value, before))
    }

    /// Makes sure that a value is in its slot.
    fn save(&mut self, value: Value, before: Inst) {
        if let Some(name) = self.names[value].expand().filter(|_| !self.is_in_slot[value]) {
            self.store(value, name, before);
        }
    }

    fn load(&mut self, value: Value, before: Inst) -> Value {
        let (slot, ty) = (self.slot(value), self.function.dfg.value_type(value));
        FuncCursor::new(self.function).at_inst(before).ins().stack_load(I64, ty, slot, 0)
    }

    fn store(&mut self, value: Value, name: Value, before: Inst) {
        let slot = self.slot(value);
        FuncCursor::new(self.function).at_inst(before).ins().stack_store(I64, name, slot, 0);
    }

    /// There is no cheap copy of a float, and a call leaves none in a register anyway.
    fn copy(&mut self, name: Value, before: Inst) -> Value {
        let is_word = [I32, I64].contains(&self.function.dfg.value_type(name));
        if is_word { opaque_copy(&mut FuncCursor::new(self.function).at_inst(before), name) } else { name }
    }

    fn slot(&mut self, value: Value) -> StackSlot {
        let root = self.webs.root(value);
        if let Some(slot) = self.slots[root].expand() {
            return slot;
        }
        let (ranges, size) = (self.webs.ranges(value), self.function.dfg.value_type(value).bytes().max(I64.bytes()));
        let fits = |(slot, taken): &(StackSlot, Ranges)| {
            self.function.sized_stack_slots[*slot].size == size && !overlap(taken, ranges)
        };
        let index = self.occupied.iter().position(fits).unwrap_or_else(|| {
            let data = StackSlotData::new(StackSlotKind::ExplicitSlot, size, size.ilog2() as u8);
            self.occupied.push((self.function.create_sized_stack_slot(data), Ranges::new()));
            self.occupied.len() - 1
        });
        let (slot, taken) = &mut self.occupied[index];
        add_ranges(taken, ranges);
        self.slots[root] = (*slot).into();
        *slot
    }
}
