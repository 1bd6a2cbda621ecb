//! Typed register bytecode, made from a function's prepared IR when it is first interpreted.
//!
//! A frame is a run of untagged words. The parameters come first, then one slot for each group of SSA values that are
//! never live together. Past the frame lie the header and the arguments of the next one, which between calls serve as
//! scratch space. Constants have no slot: most are built into instructions, and the rest pass through scratch.

mod assembler;
mod control_flow;
mod instruction;
mod select;
mod slots;

use std::fmt;

use counterpoint_ir::ssa::{Block, FuncId, Function, Global, Op, Origin, Value};
use cranelift_entity::SecondaryMap;

pub use instruction::{Field, Instruction, Link, Operand, Slot, Target};

/// The words just below a frame.
#[repr(C)]
pub struct Header {
    /// The instruction that made the call.
    pub call: *const Instruction,
    pub link: Link,
}

pub const HEADER_SLOTS: u32 = (size_of::<Header>() / size_of::<u64>()) as u32;

/// What bytecode needs to know of the machine that will run it.
pub trait Linker {
    /// The bits of the value that an operation gives, if it is a constant.
    fn constant(&mut self, op: &Op) -> Option<u64>;
    fn global(&self, global: Global) -> *mut u64;
    /// Whether loops count their turns, so as to be compiled when hot.
    fn counts_turns(&self) -> bool;
}

/// A function in bytecode.
pub struct Routine {
    /// The IR that it was made from.
    pub base: Function,
    /// Slots from its frame to a callee's.
    pub distance: u32,
    /// How many slots it touches, those past its frame included.
    pub extent: u32,
    code: Vec<Instruction>,
    origins: Vec<Origin>,
    operands: SecondaryMap<Value, Option<Operand>>,
    block_starts: SecondaryMap<Block, u32>,
    _tables: assembler::Tables,
}

impl Routine {
    pub fn new(id: FuncId, mut base: Function, linker: &mut dyn Linker) -> Self {
        control_flow::sink_comparisons(&mut base);
        let frame = slots::allocate(&base, linker);
        let assembled = assembler::Assembler::new(id, &base, &frame, linker).assemble();
        Self {
            distance: frame.size + HEADER_SLOTS,
            extent: assembled.extent,
            code: assembled.code,
            origins: assembled.origins,
            operands: frame.operands,
            block_starts: assembled.block_starts,
            _tables: assembled.tables,
            base,
        }
    }

    pub fn start(&self) -> *const Instruction {
        self.code.as_ptr()
    }

    pub fn start_of(&self, block: Block) -> *const Instruction {
        self.start().wrapping_add(self.block_starts[block] as usize)
    }

    /// Where a value is while it is live.
    pub fn operand(&self, value: Value) -> Option<Operand> {
        self.operands[value]
    }

    /// The instruction at an address, if it is one of this routine's, and where it came from.
    pub fn instruction_at(&self, address: usize) -> Option<(&Instruction, Origin)> {
        let position = address.checked_sub(self.start().addr())? / size_of::<Instruction>();
        Some((self.code.get(position)?, self.origins[position]))
    }
}

impl fmt::Display for Routine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "function {} ({} slots)", self.base.name, self.distance - HEADER_SLOTS)?;
        self.code.iter().enumerate().try_for_each(|(position, code)| writeln!(f, "{position:5}  {code:?}"))
    }
}
