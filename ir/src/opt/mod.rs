//! The optimiser.

mod edit;
mod expand;
mod extract;
mod options;
mod remark;

pub use edit::Aliases;
pub use extract::{Extracted, LoopExit, extract_loop};
pub use options::{NoSnapshot, Options, Pass, Snapshot};
pub use remark::{Check, InlineObstacle, Remark, RemarkKind, VectorObstacle};

use crate::ssa::{Function, Module};

pub struct Optimised {
    pub function: Function,
    pub remarks: Vec<Remark>,
}

/// The base form of a lowered function, which the interpreter runs.
pub fn prepare(_module: &Module, lowered: &Function, _options: &Options) -> Function {
    edit::compact(lowered)
}

/// Turns a prepared function, or a loop extracted from one, into what the JIT compiles.
pub fn optimise(_module: &Module, mut function: Function, _options: &Options, _snapshot: &dyn Snapshot) -> Optimised {
    expand::run(&mut function);
    Optimised { function: edit::compact(&function), remarks: Vec::new() }
}
