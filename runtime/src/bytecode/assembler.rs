//! The state of one function's translation to bytecode: the code so far, its labels, and scratch slots.

use counterpoint_ir::ssa::{Block, FuncId, Function, Origin, Value};
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

use super::instruction::BuiltinCall;
use super::slots::FrameLayout;
use super::{Counter, Environment, Field, FrameSlot, HEADER_SLOTS, Instruction, Link, Operand, Target};

/// Enough for every operand of one instruction.
const SCRATCH_SLOTS: u32 = 4;

#[derive(Default)]
pub struct Tables {
    pub fields: Vec<Vec<Field>>,
    pub calls: Vec<Vec<BuiltinCall>>,
}

#[derive(Default)]
pub struct Assembled {
    pub code: Vec<Instruction>,
    pub origins: Vec<Origin>,
    pub block_starts: SecondaryMap<Block, u32>,
    pub tables: Tables,
    pub extent: u32,
}

pub struct Assembler<'a> {
    pub id: FuncId,
    pub function: &'a Function,
    pub frame: &'a FrameLayout,
    pub environment: &'a dyn Environment,
    /// One for each block, or none.
    pub counters: &'a [Counter],
    pub output: Assembled,
    /// Given to each instruction as it is emitted.
    pub origin: Origin,
    /// The position of each label. The first labels are the blocks'.
    labels: Vec<usize>,
    last_label: usize,
    next_scratch: u32,
}

impl<'a> Assembler<'a> {
    pub fn new(
        id: FuncId,
        function: &'a Function,
        frame: &'a FrameLayout,
        environment: &'a dyn Environment,
        counters: &'a [Counter],
    ) -> Self {
        Self {
            id,
            function,
            frame,
            environment,
            counters,
            output: Assembled { extent: frame.size + SCRATCH_SLOTS, ..Assembled::default() },
            origin: function.blocks[function.entry()].terminator_origin,
            labels: vec![0; function.blocks.len()],
            last_label: 0,
            next_scratch: 0,
        }
    }

    pub fn assemble(mut self) -> Assembled {
        for (position, &block) in self.frame.order.iter().enumerate() {
            self.bind(Self::label_of(block));
            self.output.block_starts[block] = self.output.code.len() as u32;
            self.lay_out(block, self.frame.order.get(position + 1).copied());
        }
        for (position, instruction) in self.output.code.iter_mut().enumerate() {
            if let Some(Target(target)) = instruction.target_mut() {
                *target = (self.labels[*target as usize] as i32 - position as i32) * size_of::<Instruction>() as i32;
            }
        }
        self.output
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.output.code.push(instruction);
        self.output.origins.push(self.origin);
    }

    /// The last instruction, unless something jumps to just after it.
    pub fn previous(&mut self) -> Option<&mut Instruction> {
        self.output.code[self.last_label..].last_mut()
    }

    pub fn label_of(block: Block) -> Target {
        Target(block.index() as i32)
    }

    pub fn new_label(&mut self) -> Target {
        self.labels.push(0);
        Target(self.labels.len() as i32 - 1)
    }

    pub fn bind(&mut self, label: Target) {
        self.last_label = self.output.code.len();
        self.labels[label.0 as usize] = self.last_label;
    }

    pub fn operand(&self, value: Value) -> Operand {
        self.frame.operands[value].expect("a value in reachable code has a slot or is constant")
    }

    pub fn constant(&self, value: Value) -> Option<i64> {
        match self.operand(value) {
            Operand::Bits(bits) => Some(bits.cast_signed()),
            Operand::Slot(_) => None,
        }
    }

    pub fn float_constant(&self, value: Value) -> Option<f64> {
        self.constant(value).map(|bits| f64::from_bits(bits.cast_unsigned()))
    }

    /// The slot of a value. A constant is put in a scratch slot, good for the next instruction only.
    pub fn slot(&mut self, value: Value) -> FrameSlot {
        match self.operand(value) {
            Operand::Slot(slot) => slot,
            bits => {
                let to = self.scratch();
                self.copy(to, bits);
                to
            }
        }
    }

    pub fn scratch(&mut self) -> FrameSlot {
        self.next_scratch = (self.next_scratch + 1) % SCRATCH_SLOTS;
        FrameSlot(self.frame.size + self.next_scratch)
    }

    /// A slot of the callee's frame.
    pub fn outgoing(&mut self, position: usize) -> FrameSlot {
        let slot = self.frame.size + HEADER_SLOTS + position as u32;
        self.output.extent = self.output.extent.max(slot + 1);
        FrameSlot(slot)
    }

    pub fn link(&self, to: FrameSlot) -> Link {
        Link { distance: self.frame.size + HEADER_SLOTS, to }
    }

    pub fn copy(&mut self, to: FrameSlot, from: Operand) {
        match from {
            Operand::Slot(a) if a == to => {}
            Operand::Slot(a) => match self.previous() {
                Some(previous @ &mut Instruction::Move { to: first_to, a: first }) => {
                    *previous = Instruction::MoveTwo { to: [first_to, to], from: [first, a] };
                }
                _ => self.emit(Instruction::Move { to, a }),
            },
            Operand::Bits(k) => self.emit(Instruction::Constant { to, k }),
        }
    }

    /// Makes copies to distinct slots as if all at once.
    pub fn copy_together(&mut self, copies: &[(FrameSlot, Operand)]) {
        let mut sources = FxHashMap::default();
        let mut readers = FxHashMap::<FrameSlot, u32>::default();
        for &(to, from) in copies {
            if let Operand::Slot(from) = from {
                sources.insert(to, from);
                *readers.entry(from).or_default() += 1;
            }
        }
        // A slot is written once nothing is left to read it, which may free its own source.
        for &(mut to, _) in copies {
            while readers.get(&to).is_none_or(|&count| count == 0)
                && let Some(from) = sources.remove(&to)
            {
                self.copy(to, Operand::Slot(from));
                readers.entry(from).and_modify(|count| *count -= 1);
                to = from;
            }
        }
        // Only cycles are left.
        for &(first, _) in copies {
            if sources.get(&first).is_some_and(|&from| from != first) {
                let (saved, mut to) = (self.scratch(), first);
                self.copy(saved, Operand::Slot(first));
                while let Some(from) = sources.remove(&to) {
                    self.copy(to, Operand::Slot(if from == first { saved } else { from }));
                    to = from;
                }
            }
        }
        for &(to, from) in copies.iter().filter(|(_, from)| matches!(from, Operand::Bits(_))) {
            self.copy(to, from);
        }
    }
}
