//! Puts variables that are set in several blocks into SSA form, adding block parameters on demand.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::analysis::{Cfg, Dominators};
use crate::interval::Interval;
use crate::ssa::{Block, Class, Function, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable(usize);

struct VariableData {
    class: Class,
    range: Interval,
    set_in: Vec<Block>,
}

/// All definitions must be given before the first question, and one must lie on every path to each block asked about.
pub struct Reaching<'a> {
    cfg: &'a Cfg,
    dominators: Dominators,
    variables: Vec<VariableData>,
    at_end: FxHashMap<(Variable, Block), Value>,
    at_start: FxHashMap<(Variable, Block), Value>,
    /// New parameters that have no arguments yet, in the order that they were added.
    unfilled: VecDeque<(Variable, Block)>,
}

impl<'a> Reaching<'a> {
    pub fn new(cfg: &'a Cfg) -> Self {
        let (at_end, at_start) = Default::default();
        Self {
            cfg,
            dominators: Dominators::new(cfg),
            variables: Vec::new(),
            at_end,
            at_start,
            unfilled: VecDeque::new(),
        }
    }

    pub fn add_variable(&mut self, class: Class, range: Interval) -> Variable {
        self.variables.push(VariableData { class, range, set_in: Vec::new() });
        Variable(self.variables.len() - 1)
    }

    /// Says what a variable holds at the end of a block.
    pub fn define(&mut self, variable: Variable, block: Block, value: Value) {
        if self.at_end.insert((variable, block), value).is_none() {
            self.variables[variable.0].set_in.push(block);
        }
    }

    /// What a variable holds at the start of a block. Edges lack arguments until [`Self::finish`].
    pub fn at_start(&mut self, function: &mut Function, variable: Variable, start: Block) -> Value {
        let data = &self.variables[variable.0];
        let mut block = start;
        let value = loop {
            if let Some(&value) = self.at_start.get(&(variable, block)) {
                break value;
            }
            let parent = self.dominators.parent(block).expect("a definition lies on every path");
            let may_intervene = |&set: &Block| set != parent && self.dominators.dominates(parent, set);
            if self.cfg.predecessors(block).len() > 1 && data.set_in.iter().any(may_intervene) {
                let parameter = function.add_parameter(block, data.class);
                function.values[parameter].range = data.range;
                self.at_start.insert((variable, block), parameter);
                self.unfilled.push_back((variable, block));
                break parameter;
            }
            if let Some(&value) = self.at_end.get(&(variable, parent)) {
                break value;
            }
            block = parent;
        };
        self.at_start.insert((variable, start), value);
        value
    }

    pub fn finish(mut self, function: &mut Function) {
        while let Some((variable, block)) = self.unfilled.pop_front() {
            for incoming in self.cfg.predecessors(block) {
                let set = self.at_end.get(&(variable, incoming.block)).copied();
                let value = set.unwrap_or_else(|| self.at_start(function, variable, incoming.block));
                incoming.of_mut(function).arguments.push(value);
            }
        }
    }
}
