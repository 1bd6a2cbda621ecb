//! Typed register bytecode, made from a function's prepared IR when it is first interpreted.
//!
//! A frame is a run of untagged words. The parameters come first, then one slot for each group of SSA values that are
//! never live together. Past the frame lie the header and the arguments of the next one, which between calls serve as
//! scratch space. Constants have no slot: most are built into instructions, and the rest pass through scratch.

mod assembler;
mod control_flow;
mod counter;
mod instruction;
mod release;
mod select;
mod slots;

use std::fmt;
use std::sync::Arc;

use counterpoint_ir::ssa::{Block, FuncId, Function, Global, Op, Origin, Value};
use cranelift_entity::{EntityRef, SecondaryMap};

pub use counter::Counter;
pub use instruction::{BuiltinCall, Field, FrameSlot, Instruction, Link, Operand, Target, Test};

/// The words just below a frame.
#[repr(C)]
pub struct Header {
    /// The instruction that made the call.
    pub call: *const Instruction,
    pub link: Link,
}

pub const HEADER_SLOTS: u32 = (size_of::<Header>() / size_of::<u64>()) as u32;

/// What bytecode needs to know of the machine that will run it.
pub trait Environment {
    /// The bits of the value that an operation gives, if it is a constant.
    fn constant(&mut self, op: &Op) -> Option<u64>;
    fn global(&self, global: Global) -> *mut u64;
    /// Whether blocks count their runs, so as to be compiled when hot.
    fn counts_blocks(&self) -> bool;
}

/// What a routine was made from, and what it has done. The compiler's thread shares it.
pub struct Prepared {
    pub function: Function,
    /// One for each block, or none if nothing is counted.
    counters: Vec<Counter>,
    operands: SecondaryMap<Value, Option<Operand>>,
}

impl Prepared {
    pub fn counter(&self, block: Block) -> &Counter {
        &self.counters[block.index()]
    }

    /// How many times each block has run.
    pub fn counts(&self) -> Vec<u64> {
        self.counters.iter().map(Counter::count).collect()
    }

    /// Where a value is while it is live.
    pub fn operand(&self, value: Value) -> Option<Operand> {
        self.operands[value]
    }
}

/// A function in bytecode.
pub struct Routine {
    pub id: FuncId,
    pub prepared: Arc<Prepared>,
    /// Slots from its frame to a callee's.
    pub distance: u32,
    /// How many slots it touches, those past its frame included.
    pub extent: u32,
    code: Vec<Instruction>,
    origins: Vec<Origin>,
    block_starts: SecondaryMap<Block, u32>,
    _tables: assembler::Tables,
}

impl Routine {
    pub fn new(id: FuncId, mut function: Function, environment: &mut dyn Environment) -> Self {
        control_flow::sink_comparisons(&mut function);
        let frame = slots::allocate(&function, environment);
        let counted = if environment.counts_blocks() { function.blocks.len() } else { 0 };
        let counters: Vec<_> = std::iter::repeat_with(Counter::default).take(counted).collect();
        let assembled = assembler::Assembler::new(id, &function, &frame, environment, &counters).assemble();
        Self {
            id,
            distance: frame.size + HEADER_SLOTS,
            extent: assembled.extent,
            code: assembled.code,
            origins: assembled.origins,
            block_starts: assembled.block_starts,
            _tables: assembled.tables,
            prepared: Arc::new(Prepared { function, counters, operands: frame.operands }),
        }
    }

    pub fn instructions(&self) -> &[Instruction] {
        &self.code
    }

    pub fn start(&self) -> *const Instruction {
        self.code.as_ptr()
    }

    pub fn start_of(&self, block: Block) -> *const Instruction {
        self.start().wrapping_add(self.block_starts[block] as usize)
    }

    /// The position of the instruction at an address, if it is one of this routine's.
    pub fn position_of(&self, address: usize) -> Option<usize> {
        let position = address.checked_sub(self.start().addr())? / size_of::<Instruction>();
        (position < self.code.len()).then_some(position)
    }

    /// The instruction at an address, if it is one of this routine's, and where it came from.
    pub fn instruction_at(&self, address: usize) -> Option<(&Instruction, Origin)> {
        self.position_of(address).map(|position| (&self.code[position], self.origins[position]))
    }
}

impl fmt::Display for Routine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "function {} ({} slots)", self.prepared.function.name, self.distance - HEADER_SLOTS)?;
        self.code.iter().enumerate().try_for_each(|(position, code)| writeln!(f, "{position:5}  {code:?}"))
    }
}
