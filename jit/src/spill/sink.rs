//! Code sinking: puts each computation where the machine will do it, so that the live ranges in the IR are the true ones.
//!
//! ```text
//! a = iadd base, (ishl i, 3)        load (iadd base, (ishl i, 3))
//! load a; …; store a           →    …; store (iadd base, (ishl i, 3))
//! ```
//!
//! Cranelift folds an address into each access, so it is `base` and `i` that stay alive. Work that only a rarer block
//! needs moves there, and work that nothing needs goes.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::{Function, Inst, InstructionData, Opcode, Value};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::Graph;
use super::{is_constant, opaque_copy};

/// One block is rarer than another if it runs less than this part as often.
const RARER: f32 = 0.5;
/// An address can scale its index by two to this power.
const LARGEST_SCALE: i64 = 3;

pub fn run(function: &mut Function, graph: &Graph) {
    let mut uses = SecondaryMap::with_capacity(function.dfg.num_values());
    let insts = graph.nodes.iter().flat_map(|node| function.layout.block_insts(node.block));
    insts.flat_map(|inst| function.dfg.inst_values(inst)).for_each(|value| uses[value] += 1);
    let mut sinker = Sinker { function, graph, uses, shields: FxHashMap::default() };
    sinker.walk_backwards(Sinker::remove_if_dead);
    sinker.walk_backwards(Sinker::gather_operands);
}

struct Sinker<'a> {
    function: &'a mut Function,
    graph: &'a Graph,
    uses: SecondaryMap<Value, u32>,
    /// Copies of addresses that were computed before a loop, which keep Cranelift from computing them again inside it.
    shields: FxHashMap<Value, Value>,
}

impl Sinker<'_> {
    /// `visit` gives the instruction that is now before the one that it was given.
    fn walk_backwards(&mut self, visit: fn(&mut Self, Inst) -> Option<Inst>) {
        for node in self.graph.nodes.iter().rev() {
            let mut next = Some(node.terminator);
            while let Some(inst) = next {
                next = visit(self, inst);
            }
        }
    }

    fn remove_if_dead(&mut self, inst: Inst) -> Option<Inst> {
        let (dfg, before) = (&self.function.dfg, self.function.layout.prev_inst(inst));
        if dfg.inst_results(inst).iter().all(|&result| self.uses[result] == 0) && is_pure(dfg.insts[inst].opcode()) {
            dfg.inst_args(inst).iter().for_each(|&operand| self.uses[operand] -= 1);
            self.function.layout.remove_inst(inst);
        }
        before
    }

    fn gather_operands(&mut self, user: Inst) -> Option<Inst> {
        let mut operands: SmallVec<[Value; 8]> = self.function.dfg.inst_values(user).collect();
        let mut has_changed = false;
        for (position, operand) in operands.iter_mut().enumerate() {
            let gathered = self.gather(user, position, *operand);
            has_changed |= std::mem::replace(operand, gathered) != gathered;
        }
        if has_changed {
            self.function.dfg.overwrite_inst_values(user, operands.into_iter());
        }
        self.function.layout.prev_inst(user)
    }

    /// Gives what is to stand for one operand.
    fn gather(&mut self, user: Inst, position: usize, operand: Value) -> Value {
        let dfg = &self.function.dfg;
        let Some(source) = dfg.value_def(operand).inst().filter(|&inst| is_pure(dfg.insts[inst].opcode())) else {
            return operand;
        };
        if is_constant(self.function, operand) {
            let [from, to] = [source, user].map(|inst| self.function.layout.inst_block(inst));
            return if from == to && self.uses[operand] > 1 { operand } else { self.bring(source, user) };
        }
        let [here, there] = [user, source].map(|inst| self.graph.frequency_of(self.function, inst));
        let (opcode, is_only_use) = (dfg.insts[user].opcode(), self.uses[operand] == 1);
        let is_address = opcode.can_load() && position == 0 || opcode.can_store() && position == 1;
        let is_folded = match dfg.insts[source].opcode() {
            Opcode::Iadd => is_address || opcode == Opcode::Iadd && (is_only_use || self.immediate(source).is_some()),
            Opcode::Ishl => opcode == Opcode::Iadd && self.immediate(source).is_some_and(|by| by <= LARGEST_SCALE),
            _ => false,
        };
        let is_hoisted = there < RARER * here;
        if is_folded && !is_hoisted || is_only_use && here < RARER * there {
            self.bring(source, user)
        } else if is_folded && is_address {
            self.shield(source)
        } else {
            operand
        }
    }

    /// The second operand of an instruction, if that is a constant word.
    fn immediate(&self, inst: Inst) -> Option<i64> {
        let dfg = &self.function.dfg;
        match dfg.insts[dfg.value_def(dfg.inst_args(inst)[1]).inst()?] {
            InstructionData::UnaryImm { imm, .. } => Some(imm.bits()),
            _ => None,
        }
    }

    /// Moves an instruction to just before a user, or copies it there if it has others.
    fn bring(&mut self, source: Inst, user: Inst) -> Value {
        let result = self.function.dfg.first_result(source);
        if self.uses[result] == 1 {
            if self.function.layout.next_inst(source) != Some(user) {
                self.function.layout.remove_inst(source);
                self.function.layout.insert_inst(source, user);
            }
            return result;
        }
        let copy = self.function.dfg.clone_inst(source);
        self.function.layout.insert_inst(copy, user);
        self.function.dfg.inst_args(copy).iter().for_each(|&operand| self.uses[operand] += 1);
        let copied = self.function.dfg.first_result(copy);
        self.uses[result] -= 1;
        self.uses[copied] = 1;
        copied
    }

    fn shield(&mut self, source: Inst) -> Value {
        let address = self.function.dfg.first_result(source);
        let shield = *self.shields.entry(address).or_insert_with(|| {
            let shield = opaque_copy(&mut FuncCursor::new(self.function).after_inst(source), address);
            let copy = self.function.dfg.value_def(shield).unwrap_inst();
            self.function.dfg.inst_args(copy).iter().for_each(|&operand| self.uses[operand] += 1);
            shield
        });
        self.uses[address] -= 1;
        self.uses[shield] += 1;
        shield
    }
}

fn is_pure(opcode: Opcode) -> bool {
    !(opcode.can_load()
        || opcode.can_store()
        || opcode.can_trap()
        || opcode.is_call()
        || opcode.is_terminator()
        || opcode.other_side_effects()
        || opcode == Opcode::GetStackPointer)
}
