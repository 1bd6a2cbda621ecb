//! Where each value is live, and how far off its next use is.
//!
//! Within a block, distance is counted in instructions. Across branches it comes from *urgency*: the chance of reaching a
//! use, discounted by how long that takes. So a use on a rare path is far off, and a use on every path is as near as it
//! looks.

use std::ops::Range;

use cranelift_codegen::ir::{Function, Inst, Opcode, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use super::graph::{Graph, Node};
use super::is_constant;

/// Over this many instructions, urgency falls by a factor of e.
const HORIZON: f32 = 150.0;
/// A call counts as this many instructions, since few values stay in registers across it.
const CALL_LENGTH: f32 = 100.0;
/// What a live value's urgency never falls below.
const LEAST_URGENCY: f32 = 1e-30;
/// How many times urgency is carried round the loops.
const ROUNDS: usize = 3;
/// With more values live at once than this, planning would take longer than it could save.
const MAX_LIVE: usize = 200;

/// A value, and when it is next used, counting from the start of the block. That is infinite if it is dead.
#[derive(Clone, Copy)]
pub struct NextUse {
    pub value: Value,
    pub time: f32,
}

impl NextUse {
    /// For a value at the start of a block.
    pub fn urgency(self) -> f32 {
        (-self.time / HORIZON).exp()
    }
}

/// What an instruction demands of registers, beyond one for each operand and result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constraint {
    None,
    /// Its first operand and its result are in fixed registers.
    Division,
    Return,
    /// All its operands and results are in fixed registers, and it changes those that are not callee-saved.
    Call,
}

/// An instruction, with its operands and results but for constants. A jump's arguments are not operands.
pub struct Step {
    pub inst: Inst,
    pub constraint: Constraint,
    pub operands: SmallVec<[NextUse; 2]>,
    pub results: SmallVec<[NextUse; 1]>,
}

#[derive(Default)]
pub struct BlockLiveness {
    /// Its parameters, and then the other values that are live at its start.
    pub entry: Vec<NextUse>,
    pub steps: Vec<Step>,
}

/// Where a value is live, in order. Two points stand for each instruction: where it reads, and where it writes.
pub type Ranges = SmallVec<[Range<u32>; 2]>;

#[derive(Clone, Default)]
pub struct ValueLiveness {
    pub ranges: Ranges,
    /// How often it would have to be loaded again after a call, if no callee-saved register held it.
    pub calls_crossed: f32,
    /// Whether it is live across an instruction with a constraint.
    pub crosses_constraint: bool,
    /// How many times it must be in a fixed register, outside cold blocks.
    pub fixed_uses: u32,
    /// A bit for each of those registers: the places of arguments in the low half, and of results in the high.
    pub fixed_registers: u32,
    /// How often it is defined.
    pub frequency: f32,
}

impl ValueLiveness {
    fn fix(&mut self, place: usize, is_result: bool) {
        self.fixed_uses += 1;
        self.fixed_registers |= 1 << (place.min(15) + 16 * usize::from(is_result));
    }
}

pub struct Liveness {
    /// By position in the graph.
    pub blocks: Vec<BlockLiveness>,
    pub values: SecondaryMap<Value, ValueLiveness>,
}

impl Liveness {
    /// Gives nothing if too many values are live at once.
    pub fn new(function: &Function, graph: &Graph) -> Option<Self> {
        let blocks = graph.nodes.iter().map(|node| BlockLiveness { entry: Vec::new(), steps: steps(function, node) });
        let values = SecondaryMap::with_capacity(function.dfg.num_values());
        let mut liveness = Self { blocks: blocks.collect(), values };
        let mut analysis = Analysis::new(function, graph, &liveness.blocks)?;
        let has_loops = (0..graph.nodes.len()).any(|position| graph.is_loop_header(position));
        for _ in 0..if has_loops { ROUNDS } else { 1 } {
            (0..graph.nodes.len()).rev().for_each(|position| analysis.update_urgencies(position));
        }
        let mut end = liveness.blocks.iter().map(|block| 2 * block.steps.len() as u32).sum();
        for position in (0..graph.nodes.len()).rev() {
            end = analysis.walk(position, end, &mut liveness)?;
        }
        liveness.values.values_mut().for_each(|value| value.ranges.reverse());
        let parameters = function.dfg.block_params(graph.nodes[0].block).iter().enumerate();
        parameters.for_each(|(place, &value)| liveness.values[value].fix(place, false));
        Some(liveness)
    }
}

pub fn is_word(function: &Function, value: Value) -> bool {
    function.dfg.value_type(value).is_int()
}

fn steps(function: &Function, node: &Node) -> Vec<Step> {
    let dfg = &function.dfg;
    let tracked = |&value: &Value| (!is_constant(function, value)).then_some(NextUse { value, time: f32::INFINITY });
    let step = |inst| {
        let constraint = match dfg.insts[inst].opcode() {
            Opcode::Udiv | Opcode::Sdiv | Opcode::Urem | Opcode::Srem | Opcode::Umulhi | Opcode::Smulhi => {
                Constraint::Division
            }
            Opcode::Return => Constraint::Return,
            _ => match dfg.call_signature(inst).map(|signature| dfg.signatures[signature].call_conv) {
                None | Some(CallConv::PreserveAll) => Constraint::None,
                Some(_) => Constraint::Call,
            },
        };
        let operands = dfg.inst_args(inst).iter().filter_map(tracked).collect();
        Step { inst, constraint, operands, results: dfg.inst_results(inst).iter().filter_map(tracked).collect() }
    };
    let makes_constant = |&inst: &Inst| dfg.inst_results(inst).first().is_some_and(|&it| is_constant(function, it));
    function.layout.block_insts(node.block).filter(|inst| !makes_constant(inst)).map(step).collect()
}

fn fixed_operands<'a>(function: &'a Function, step: &Step) -> &'a [Value] {
    match step.constraint {
        Constraint::None => &[],
        Constraint::Division => &function.dfg.inst_args(step.inst)[..1],
        Constraint::Return | Constraint::Call => function.dfg.inst_variable_args(step.inst),
    }
}

fn length(step: &Step) -> f32 {
    if step.constraint == Constraint::Call { CALL_LENGTH } else { 1.0 }
}

/// A value at the start of a block.
struct Incoming {
    value: Value,
    urgency: f32,
    /// Whether the block itself uses it, which settles its urgency.
    is_used: bool,
}

struct Analysis<'a> {
    function: &'a Function,
    graph: &'a Graph,
    entries: Vec<Vec<Incoming>>,
    lengths: Vec<f32>,
    /// The values that are live at the point being looked at, and a number for each. It is zero for all others.
    live: Vec<Value>,
    numbers: SecondaryMap<Value, f32>,
}

impl<'a> Analysis<'a> {
    /// Finds what is live at the start of each block, by walking back from each use to the definition.
    fn new(function: &'a Function, graph: &'a Graph, blocks: &[BlockLiveness]) -> Option<Self> {
        let mut homes = SecondaryMap::with_capacity(function.dfg.num_values());
        let (mut entries, mut uses) = (Vec::new(), Vec::new());
        let incoming = |value| Incoming { value, urgency: LEAST_URGENCY, is_used: false };
        for (position, (node, block)) in graph.nodes.iter().zip(blocks).enumerate() {
            let parameters = function.dfg.block_params(node.block);
            entries.push(parameters.iter().copied().map(incoming).collect::<Vec<_>>());
            let results = block.steps.iter().flat_map(|step| &step.results).map(|result| result.value);
            parameters.iter().copied().chain(results).for_each(|value| homes[value] = position);
            let operands = block.steps.iter().flat_map(|step| &step.operands).map(|operand| operand.value);
            let arguments = node.arguments(function).into_iter().filter(|&value| !is_constant(function, value));
            uses.extend(operands.chain(arguments).filter(|&value| homes[value] != position).map(|it| (it, position)));
        }
        uses.sort_unstable();
        let mut pending = Vec::new();
        for (value, position) in uses {
            pending.push(position);
            while let Some(position) = pending.pop() {
                let entry = &mut entries[position];
                if position != homes[value] && entry.last().is_none_or(|last| last.value != value) {
                    (entry.len() < MAX_LIVE).then(|| entry.push(incoming(value)))?;
                    pending.extend(&graph.nodes[position].predecessors);
                }
            }
        }

        let mut numbers = SecondaryMap::<Value, f32>::with_capacity(function.dfg.num_values());
        let mut lengths = Vec::new();
        for (entry, block) in entries.iter_mut().zip(blocks) {
            let mut time = 1.0;
            for step in &block.steps {
                for operand in &step.operands {
                    if numbers[operand.value] == 0.0 {
                        numbers[operand.value] = time;
                    }
                }
                time += length(step);
            }
            for incoming in entry.iter_mut().filter(|incoming| numbers[incoming.value] != 0.0) {
                incoming.is_used = true;
                incoming.urgency = (-numbers[incoming.value] / HORIZON).exp().max(LEAST_URGENCY);
            }
            block.steps.iter().flat_map(|step| &step.operands).for_each(|operand| numbers[operand.value] = 0.0);
            lengths.push(time);
        }
        Some(Self { function, graph, entries, lengths, live: Vec::new(), numbers })
    }

    /// Makes `live` the values at the end of a block, and `numbers` their urgencies.
    fn look_at_exit(&mut self, position: usize) {
        self.live.drain(..).for_each(|value| self.numbers[value] = 0.0);
        let (nodes, node) = (&self.graph.nodes, &self.graph.nodes[position]);
        let total: f32 = node.successors.iter().map(|&successor| nodes[successor].frequency).sum();
        let arguments = node.arguments(self.function);
        for &successor in &node.successors {
            let share = nodes[successor].frequency / total;
            for (index, incoming) in self.entries[successor].iter().enumerate() {
                let value = match arguments.get(index) {
                    Some(&argument) if is_constant(self.function, argument) => continue,
                    Some(&argument) => argument,
                    None => incoming.value,
                };
                let urgency = &mut self.numbers[value];
                self.live.extend((*urgency == 0.0).then_some(value));
                *urgency = (*urgency + share * incoming.urgency).clamp(LEAST_URGENCY, 1.0);
            }
        }
    }

    fn update_urgencies(&mut self, position: usize) {
        self.look_at_exit(position);
        let discount = (-self.lengths[position] / HORIZON).exp();
        for incoming in self.entries[position].iter_mut().filter(|incoming| !incoming.is_used) {
            incoming.urgency = discount * self.numbers[incoming.value];
        }
    }

    /// Goes backwards through a block whose last point is before `end`, with the times of next uses in `numbers`. Gives its
    /// first point.
    fn walk(&mut self, position: usize, end: u32, liveness: &mut Liveness) -> Option<u32> {
        self.look_at_exit(position);
        let (function, node) = (self.function, &self.graph.nodes[position]);
        let Liveness { blocks, values } = liveness;
        let (block, is_cold) = (&mut blocks[position], function.layout.is_cold(node.block));
        let (start, mut point, mut now) = (end - 2 * block.steps.len() as u32, end, self.lengths[position]);
        let extend = |ranges: &mut Ranges, to: u32| match ranges.last_mut() {
            Some(last) if last.start == to => last.start = start,
            _ => ranges.push(start..to),
        };
        for &value in &self.live {
            self.numbers[value] = now - HORIZON * self.numbers[value].ln();
            extend(&mut values[value].ranges, end);
        }
        let next_use = |time: f32| if time == 0.0 { f32::INFINITY } else { time };

        for step in block.steps.iter_mut().rev() {
            let is_fixed = step.constraint != Constraint::None && !is_cold;
            for (place, result) in step.results.iter_mut().enumerate() {
                result.time = next_use(std::mem::take(&mut self.numbers[result.value]));
                let data = &mut values[result.value];
                data.frequency = node.frequency;
                if is_fixed {
                    data.fix(place, true);
                }
                if let Some(index) = self.live.iter().rposition(|&value| value == result.value) {
                    self.live.swap_remove(index);
                    data.ranges.last_mut()?.start = point - 1;
                }
            }
            for &value in self.live.iter().filter(|_| step.constraint != Constraint::None) {
                values[value].crosses_constraint = true;
                if step.constraint == Constraint::Call {
                    values[value].calls_crossed +=
                        node.frequency * ((now - self.numbers[value]) / HORIZON).exp().sqrt();
                }
            }
            (point, now) = (point - 2, now - length(step));
            step.operands.iter_mut().for_each(|operand| operand.time = next_use(self.numbers[operand.value]));
            for (place, &value) in fixed_operands(function, step).iter().enumerate().filter(|_| is_fixed) {
                values[value].fix(place, step.constraint != Constraint::Call);
            }
            for operand in &step.operands {
                if std::mem::replace(&mut self.numbers[operand.value], now.max(1.0)) == 0.0 {
                    (self.live.len() < MAX_LIVE).then(|| self.live.push(operand.value))?;
                    values[operand.value].ranges.push(start..point + 1);
                }
            }
        }

        for &parameter in function.dfg.block_params(node.block) {
            values[parameter].frequency = node.frequency;
            if self.numbers[parameter] == 0.0 {
                values[parameter].ranges.push(start..start + 1);
            }
        }
        let entry = self.entries[position].iter().map(|incoming| incoming.value);
        block.entry = entry.map(|value| NextUse { value, time: next_use(self.numbers[value]) }).collect();
        Some(start)
    }
}
