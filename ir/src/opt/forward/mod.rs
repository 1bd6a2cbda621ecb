//! Load forwarding: replaces loads and lookups by values that were loaded or stored before, carrying them through joins
//! and round loops.
//!
//! ```text
//! store p.count, n  →   store p.count, n
//! m = load p.count      m = n
//! ```
//!
//! Globals, cells and list headers thus live in registers while a loop runs. Stores stay where they are, so memory is
//! right at every exit and error.

mod aliasing;
mod memory;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use self::aliasing::{Ages, BasedWrites};
use self::memory::{Entry, Memory, Read};
use super::Context;
use super::edit::{Aliases, Nest};
use crate::analysis::{Location, Loop, Writes, defining_blocks, is_removable};
use crate::ssa::{Block, BlockData, Class, Function, Inst, InstData, Op, Value};

/// How many reads may be made before one loop on its behalf.
const MAX_EARLY_READS: usize = 16;
/// A changing value is carried round a loop only if it is read in this part of the iterations, since it takes a register,
/// and must be read again after each store that might be to it.
const MIN_CARRIED_SHARE: f32 = 0.1;

/// Says whether anything changed.
pub fn run(function: &mut Function, context: &mut Context) -> bool {
    let (values, mut has_removed) = (function.values.len(), false);
    let nest = Nest::new(function);
    let mut pass = Forwarder {
        at_end: function.block_map(),
        homes: defining_blocks(function, &nest.cfg),
        ages: Ages::new(function, &nest.cfg),
        function,
        context,
        nest: &nest,
        aliases: Aliases::default(),
        carried: Vec::new(),
    };
    for &block in nest.cfg.order() {
        let mut memory = match nest.loops.with_header(block) {
            Some(id) => pass.enter_loop(id),
            None => pass.join(block),
        };
        let mut insts = std::mem::take(&mut pass.function.blocks[block].insts);
        let before = insts.len();
        insts.retain(|&inst| pass.step(&mut memory, inst));
        has_removed |= insts.len() < before;
        pass.function.blocks[block].insts = insts;
        pass.at_end[block] = memory;
    }
    for (id, read) in std::mem::take(&mut pass.carried) {
        for latch in &nest.loops[id].latches {
            let value = pass.value_at_end(latch.block, &read);
            latch.of_mut(pass.function).arguments.push(value);
        }
    }
    pass.aliases.apply(function);
    has_removed || function.values.len() > values
}

struct Forwarder<'a, 'b> {
    function: &'a mut Function,
    context: &'a mut Context<'b>,
    nest: &'a Nest,
    homes: SecondaryMap<Value, Block>,
    ages: Ages,
    aliases: Aliases,
    at_end: SecondaryMap<Block, Memory>,
    /// The reads that were given a parameter of a loop's header, which the back edges must supply.
    carried: Vec<(Loop, Read)>,
}

impl Forwarder<'_, '_> {
    /// Says whether the instruction is still needed.
    fn step(&mut self, memory: &mut Memory, inst: Inst) -> bool {
        self.aliases.resolve_arguments(self.function, inst);
        let data = &self.function.insts[inst];
        if let Some(read) = Read::new(data.op.clone(), &data.arguments) {
            let result = data.results[0];
            let Some(value) = memory.value(&read) else {
                memory.learn(read, result);
                return true;
            };
            self.aliases.set(result, value);
            return false;
        }
        if let Some((read, value)) = Read::after_store(data) {
            if memory.value(&read) == Some(value) {
                return false;
            }
            memory.forget(|other| other.may_overlap(&read, self.function, &self.ages));
            memory.learn(read, value);
        } else if let Op::New { fields, .. } = &data.op {
            for (&field, &value) in fields.iter().zip(&data.arguments).take(MAX_EARLY_READS) {
                Read::new(Op::Load(field), &data.results).into_iter().for_each(|read| memory.learn(read, value));
            }
        } else if !is_removable(&data.op) {
            let mut writes = BasedWrites::default();
            writes.add(&mut self.context.effects, data);
            memory.forget(|read| writes.may_change(self.function, &self.ages, read));
        }
        true
    }

    fn class_of(&self, read: &Read) -> Class {
        match read.location {
            Location::Slot(access) => access.storage.class(),
            Location::Global(global) => self.context.module.globals[global].class,
            Location::Keys => Class::Word,
        }
    }

    /// What a read gives at the end of a block that is done, making the read there if need be.
    fn value_at_end(&mut self, block: Block, read: &Read) -> Value {
        self.at_end[block].value(read).unwrap_or_else(|| {
            let (class, origin) = (self.class_of(read), self.function.blocks[block].terminator_origin);
            let value = self.function.append(block, read.op.clone(), &read.arguments, class, origin);
            self.homes[value] = block;
            self.at_end[block].learn(read.clone(), value);
            value
        })
    }

    fn add_parameter(&mut self, block: Block, read: &Read) -> Value {
        let parameter = self.function.add_parameter(block, self.class_of(read));
        self.homes[parameter] = block;
        if let Location::Slot(access) = read.location {
            self.function.values[parameter].range = access.range();
        }
        parameter
    }

    /// Keeps what every edge knows. A cold edge that has lost a value reads it again, so that hot ones need not.
    fn join(&mut self, block: Block) -> Memory {
        let edges = self.nest.cfg.predecessors(block);
        let Some(first) = edges.first() else { return Memory::default() };
        let mut memory = self.at_end[first.block].clone();
        if edges.len() == 1 {
            return memory;
        }
        memory.entries.retain_mut(|Entry { read, value }| {
            let known = edges.iter().map(|edge| self.at_end[edge.block].find(read).map(|entry| entry.value));
            let Some(known) = known.collect::<Option<SmallVec<[_; 4]>>>() else { return false };
            if known.iter().all(|other| other == value) {
                return true;
            }
            let is_cheap =
                edges.iter().zip(known).all(|(edge, known)| known.is_some() || self.function.blocks[edge.block].cold);
            *value = is_cheap.then(|| self.add_parameter(block, read));
            for edge in edges.iter().filter(|_| is_cheap) {
                let argument = self.value_at_end(edge.block, read);
                edge.of_mut(self.function).arguments.push(argument);
            }
            true
        });
        memory
    }

    fn enter_loop(&mut self, id: Loop) -> Memory {
        let (info, preheader) = (&self.nest.loops[id], self.nest.preheader(id));
        let mut writes = BasedWrites::default();
        for &inst in info.blocks.iter().flat_map(|&block| &self.function.blocks[block].insts) {
            writes.add(&mut self.context.effects, &self.function.insts[inst]);
        }
        let hot = || info.blocks.iter().map(|&block| &self.function.blocks[block]).filter(|block| !block.cold);
        let hot_insts: Vec<Inst> = hot().flat_map(|block| &block.insts).copied().collect();
        let least_frequency = MIN_CARRIED_SHARE * self.function.blocks[info.header].frequency;
        let is_rare = |block: &&BlockData| 0.0 < block.frequency && block.frequency < least_frequency;
        let rare_insts: FxHashSet<Inst> = hot().filter(is_rare).flat_map(|block| &block.insts).copied().collect();
        // A value that calls keep changing is best left in memory.
        let mut unseen = Writes::default();
        for op in hot_insts.iter().map(|&inst| &self.function.insts[inst].op) {
            if !matches!(op, Op::Store(_) | Op::StoreGlobal(_)) {
                self.context.effects.add_writes(op, &mut unseen);
            }
        }

        let mut wanted: Vec<Read> = Vec::new();
        for inst in hot_insts {
            self.aliases.resolve_arguments(self.function, inst);
            let InstData { op, arguments, results, .. } = &self.function.insts[inst];
            let Some(read) = Read::new(op.clone(), arguments).filter(Read::is_lasting) else { continue };
            if rare_insts.contains(&inst) && writes.may_change(self.function, &self.ages, &read) {
                continue;
            }
            let is_safe = self.at_end[preheader].find(&read).is_some()
                || arguments.iter().all(|&base| {
                    !self.nest.loops.contains(id, self.homes[base]) && self.context.is_object(self.function, base, op)
                });
            if is_safe && !unseen.may_change(read.location) && wanted.len() < MAX_EARLY_READS && !wanted.contains(&read)
            {
                let (range, is_known) =
                    (self.function.values[results[0]].range, self.at_end[preheader].value(&read).is_some());
                let early = self.value_at_end(preheader, &read);
                if !is_known {
                    self.function.values[early].range = range;
                }
                wanted.push(read);
            }
        }

        let mut memory = self.at_end[preheader].clone();
        memory.forget(|read| writes.may_change(self.function, &self.ages, read));
        wanted.retain(|read| writes.may_change(self.function, &self.ages, read));
        for read in wanted {
            let (start, parameter) = (self.value_at_end(preheader, &read), self.add_parameter(info.header, &read));
            info.entries[0].of_mut(self.function).arguments.push(start);
            memory.learn(read.clone(), parameter);
            self.carried.push((id, read));
        }
        memory
    }
}
