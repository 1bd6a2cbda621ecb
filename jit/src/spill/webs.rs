//! Webs: values that jumps pass to one another and that are never live together, so that one place can hold them all.
//!
//! A web has one stack slot, which makes passing a spilled value free. Cranelift gives it one register too, so it is whole
//! webs that are chosen to stay in callee-saved registers across calls.

use cranelift_codegen::ir::{Function, Value};
use cranelift_entity::SecondaryMap;
use cranelift_entity::packed_option::PackedOption;

use super::graph::Graph;
use super::liveness::{Liveness, Ranges, ValueLiveness, is_word};
use super::{RegisterFile, is_constant};

/// Saving a register in the prologue must spare this many loads in each call of the function.
const LEAST_GAIN: f32 = 1.05;
/// Cranelift deals well with a web that must be in fixed registers this many times, or always in the same one.
const EASY_FIXED_USES: u32 = 2;

pub struct Webs {
    /// A forest, whose roots name the webs.
    parents: SecondaryMap<Value, PackedOption<Value>>,
    /// By root.
    liveness: SecondaryMap<Value, ValueLiveness>,
    is_callee_saved: SecondaryMap<Value, bool>,
    /// How many callee-saved registers they take.
    pub registers_saved: usize,
}

impl Webs {
    pub fn new(function: &Function, graph: &Graph, liveness: &Liveness, registers: RegisterFile) -> Self {
        let (parents, is_callee_saved) = Default::default();
        let mut webs = Self { parents, liveness: liveness.values.clone(), is_callee_saved, registers_saved: 0 };
        let mut jumps: Vec<_> = graph.nodes.iter().filter(|node| node.successors.len() == 1).collect();
        jumps.sort_by(|a, b| b.frequency.total_cmp(&a.frequency));
        for jump in jumps {
            let parameters = function.dfg.block_params(graph.nodes[jump.successors[0]].block);
            for (&parameter, argument) in parameters.iter().zip(jump.arguments(function)) {
                if !is_constant(function, argument) {
                    webs.join(parameter, argument);
                }
            }
        }
        webs.choose_callee_saved(function, graph.nodes[0].frequency, registers);
        webs
    }

    pub fn root(&self, mut value: Value) -> Value {
        while let Some(parent) = self.parents[value].expand() {
            value = parent;
        }
        value
    }

    pub fn ranges(&self, value: Value) -> &Ranges {
        &self.liveness[self.root(value)].ranges
    }

    pub fn is_callee_saved(&self, value: Value) -> bool {
        self.is_callee_saved[self.root(value)]
    }

    /// Whether Cranelift would have to split a value's web if that were tied to a fixed register.
    pub fn must_stay_free(&self, value: Value) -> bool {
        let web = &self.liveness[self.root(value)];
        web.crosses_constraint || web.fixed_uses > EASY_FIXED_USES && web.fixed_registers.count_ones() > 1
    }

    fn join(&mut self, a: Value, b: Value) {
        let mut roots = [self.root(a), self.root(b)];
        roots.sort_by_key(|&root| self.liveness[root].ranges.len());
        let [smaller, larger] = roots;
        if smaller == larger || overlap(&self.liveness[smaller].ranges, &self.liveness[larger].ranges) {
            return;
        }
        self.parents[smaller] = larger.into();
        let (added, web) = (std::mem::take(&mut self.liveness[smaller]), &mut self.liveness[larger]);
        add_ranges(&mut web.ranges, &added.ranges);
        web.calls_crossed += added.calls_crossed;
        web.crosses_constraint |= added.crosses_constraint;
        web.fixed_uses += added.fixed_uses;
        web.fixed_registers |= added.fixed_registers;
    }

    /// Packs the webs that gain most into the callee-saved registers.
    fn choose_callee_saved(&mut self, function: &Function, calls: f32, registers: RegisterFile) {
        let crossing = self.liveness.iter().filter(|&(root, web)| web.calls_crossed > 0.0 && is_word(function, root));
        let mut crossing: Vec<_> = crossing.collect();
        crossing.sort_by(|a, b| b.1.calls_crossed.total_cmp(&a.1.calls_crossed));
        let mut taken: Vec<Ranges> = Vec::new();
        for (root, web) in crossing {
            if let Some(register) = taken.iter_mut().find(|taken| !overlap(taken, &web.ranges)) {
                add_ranges(register, &web.ranges);
            } else if taken.len() < registers.callee_saved && web.calls_crossed > LEAST_GAIN * calls {
                taken.push(web.ranges.clone());
            } else {
                continue;
            }
            self.is_callee_saved[root] = true;
        }
        self.registers_saved = taken.len();
    }
}

pub fn overlap(a: &Ranges, b: &Ranges) -> bool {
    let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
    few.iter().any(|range| {
        let first_to_end_later = many.partition_point(|other| other.end <= range.start);
        many.get(first_to_end_later).is_some_and(|other| other.start < range.end)
    })
}

/// The two must not overlap.
pub fn add_ranges(ranges: &mut Ranges, more: &Ranges) {
    for range in more {
        ranges.insert(ranges.partition_point(|other| other.start < range.start), range.clone());
    }
}
