//! The optimiser.

mod edit;
mod expand;
mod extract;
mod options;
mod remark;
mod simplify;
mod thread;
mod tidy;

pub use edit::{Nest, Variable};
pub use extract::{Extracted, LoopExit, extract_loop};
pub use options::{NoSnapshot, Options, Pass, Snapshot};
pub use remark::{Check, InlineObstacle, Remark, RemarkKind, VectorObstacle};

use crate::analysis::Effects;
use crate::ssa::{Function, Module};

pub struct Optimised {
    pub function: Function,
    pub remarks: Vec<Remark>,
}

struct Context<'a> {
    module: &'a Module,
    snapshot: &'a dyn Snapshot,
    effects: Effects<'a>,
}

/// The base form of a lowered function, which the interpreter runs.
pub fn prepare(module: &Module, lowered: &Function, options: &Options) -> Function {
    let mut function = lowered.clone();
    let mut context = Context { module, snapshot: &NoSnapshot, effects: Effects::new(module) };
    tidy::run(&mut function);
    if options.runs(Pass::Simplify) {
        simplify::run(&mut function, &mut context, simplify::Sharing::None);
        tidy::run(&mut function);
    }
    if options.runs(Pass::Thread) && thread::run(&mut function, 4) {
        tidy::run(&mut function);
    }
    edit::compact(&function)
}

/// Turns a prepared function, or a loop extracted from one, into what the JIT compiles.
pub fn optimise(_module: &Module, mut function: Function, _options: &Options, _snapshot: &dyn Snapshot) -> Optimised {
    expand::run(&mut function);
    Optimised { function: edit::compact(&function), remarks: Vec::new() }
}
