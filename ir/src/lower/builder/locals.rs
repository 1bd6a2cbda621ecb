//! Turns reassigned variables into SSA values, by looking back from each read (Braun et al., 2013).
//!
//! Looking back block by block would take time for every pair of a variable and a block. So a look goes up the dominator
//! tree in one stride, over all that was built since the variable was last written.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::FxHashMap;

use crate::interval::Interval;
use crate::lower::builder::Builder;
use crate::ssa::{Block, Class, Value};

/// One slot of a variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Local(u32);
entity_impl!(Local);

#[derive(Default)]
pub struct Locals {
    kinds: PrimaryMap<Local, (Class, Interval)>,
    /// What each holds at the end of a block, as far as that block is built.
    values: FxHashMap<(Local, Block), Value>,
    /// Headers that may yet get back edges, and the locals that their parameters stand for.
    open: FxHashMap<Block, Vec<Local>>,
    /// How many blocks have been started. A block starts after all that lead to it, but for the back edges of a loop.
    clock: u32,
    started: SecondaryMap<Block, Started>,
    /// The times at which each was written, in order.
    writes: SecondaryMap<Local, Vec<u32>>,
}

#[derive(Clone, Copy, Default)]
struct Started {
    at: u32,
    dominator: Option<Block>,
}

impl Locals {
    pub fn open(&mut self, header: Block) {
        self.open.insert(header, Vec::new());
    }

    /// Notes that a block with these predecessors is being built, unless it has been started before.
    pub fn start(&mut self, block: Block, predecessors: &[(Block, usize)]) {
        if self.started[block].dominator.is_some() || predecessors.is_empty() {
            return;
        }
        // Taking the latest first keeps the join of a long `else if` chain linear.
        let sources = predecessors.iter().rev().map(|&(source, _)| Some(source));
        let dominator = sources.reduce(|a, b| self.common_dominator(a?, b?)).flatten();
        self.clock += 1;
        self.started[block] = Started { at: self.clock, dominator };
    }

    fn common_dominator(&self, mut a: Block, mut b: Block) -> Option<Block> {
        while a != b {
            let later = if self.started[a].at > self.started[b].at { &mut a } else { &mut b };
            *later = self.started[*later].dominator?;
        }
        Some(a)
    }
}

impl Builder {
    /// A variable that never holds anything outside `range`.
    pub fn local(&mut self, initial: Value, range: Interval) -> Local {
        let local = self.locals.kinds.push((self.class(initial), range));
        self.write(local, initial);
        local
    }

    pub fn write(&mut self, local: Local, value: Value) {
        self.locals.values.insert((local, self.current), value);
        self.locals.writes[local].push(self.locals.clock);
    }

    pub fn read(&mut self, local: Local) -> Value {
        self.read_in(local, self.current)
    }

    pub fn close_loop(&mut self, header: Block) {
        for local in self.locals.open.remove(&header).unwrap_or_default() {
            let incoming = self.incoming(local, header);
            self.pass(header, incoming);
        }
    }

    fn read_in(&mut self, local: Local, block: Block) -> Value {
        if let Some(&value) = self.locals.values.get(&(local, block)) {
            return value;
        }
        let (class, range) = self.locals.kinds[local];
        let earlier = self.unchanged_since(local, block);
        let value = if earlier != block {
            self.read_in(local, earlier)
        } else if self.predecessors[block].is_empty() {
            self.zero(class)
        } else if self.function.blocks[block].header_of.is_some() {
            // The parameter is recorded first, since looking along a back edge leads here again.
            let parameter = self.function.add_parameter(block, class);
            self.locals.values.insert((local, block), parameter);
            if let Some(waiting) = self.locals.open.get_mut(&block) {
                waiting.push(local);
            } else {
                let incoming = self.incoming(local, block);
                self.pass(block, incoming);
            }
            self.ranged(parameter, range)
        } else {
            let incoming = self.incoming(local, block);
            if let Some(&found_meanwhile) = self.locals.values.get(&(local, block)) {
                found_meanwhile
            } else if incoming.iter().all(|&value| value == incoming[0]) {
                incoming[0]
            } else {
                self.pass(block, incoming);
                self.function.add_parameter(block, class)
            }
        };
        self.locals.values.insert((local, block), value);
        value
    }

    /// The furthest dominator of a block with no write of a local between the two. It stops at the header of a loop, which
    /// later writes may reach.
    fn unchanged_since(&self, local: Local, mut block: Block) -> Block {
        let Locals { started, writes, .. } = &self.locals;
        let before = writes[local].partition_point(|&time| time < started[block].at);
        let last_write = writes[local][..before].last().copied().unwrap_or(0);
        while let Some(dominator) = started[block].dominator
            && self.function.blocks[block].header_of.is_none()
            && started[dominator].at > last_write
        {
            block = dominator;
        }
        block
    }

    fn incoming(&mut self, local: Local, block: Block) -> Vec<Value> {
        (0..self.predecessors[block].len()).map(|at| self.read_in(local, self.predecessors[block][at].0)).collect()
    }

    fn pass(&mut self, block: Block, values: Vec<Value>) {
        for (&(source, position), value) in self.predecessors[block].iter().zip(values) {
            self.function.blocks[source].terminator.edges_mut()[position].arguments.push(value);
        }
    }
}
