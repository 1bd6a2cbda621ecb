//! Turns reassigned variables into SSA values, by looking back from each read (Braun et al., 2013).

use cranelift_entity::{PrimaryMap, entity_impl};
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
}

impl Locals {
    pub fn open(&mut self, header: Block) {
        self.open.insert(header, Vec::new());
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
        let value = if self.predecessors[block].is_empty() {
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

    fn incoming(&mut self, local: Local, block: Block) -> Vec<Value> {
        (0..self.predecessors[block].len()).map(|at| self.read_in(local, self.predecessors[block][at].0)).collect()
    }

    fn pass(&mut self, block: Block, values: Vec<Value>) {
        for (&(source, position), value) in self.predecessors[block].iter().zip(values) {
            self.function.blocks[source].terminator.edges_mut()[position].arguments.push(value);
        }
    }
}
