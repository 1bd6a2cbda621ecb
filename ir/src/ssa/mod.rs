//! The typed SSA form that the interpreter and the JIT both run.
//!
//! A source value is flattened into the slots of its layout, so an SSA value is only ever a word, a float or a vector.
//! Nothing here refers to source types: what they imply is in value ranges, memory regions and guards.
//!
//! Invariants:
//! - Block 0 is the entry, no edge leads to it, and its parameters are the function's.
//! - Every use is dominated by its definition. Blocks that the entry does not reach mean nothing.
//! - Control flow is reducible, and each source loop that can repeat has one header, marked with its [`LoopId`].
//! - A truth value is the word 0 or 1.
//! - A word in a register is always widened to 64 bits; only memory is narrow.

pub mod builtin;
mod edit;
mod function;
mod memory;
mod module;
pub mod native;
mod op;
mod vector;

pub use edit::ItemPosition;
pub use function::{
    Block, BlockData, Class, Definition, Edge, Function, Inst, InstData, Origin, OriginData, Signature, Terminator,
    Value, ValueData, Values,
};
pub use memory::{Access, Region, Shape, Storage};
pub use module::{Constant, ConstantsId, Counted, FuncId, Global, GlobalData, LoopData, LoopId, Module};
pub use op::{Condition, Fault, FloatOp, FloatUnaryOp, IntOp, Op};
pub use vector::{VECTOR_BYTES, VectorOp};
