//! Profile-guided spilling and live-range splitting, on Cranelift's IR just before it is lowered.
//!
//! Cranelift's allocator knows nothing of how often blocks run. And once it has split a variable twice, it gives up and
//! moves it to or from the stack at every use. So the choices that need a profile are made here, in the manner of Braun
//! and Hack, and the allocator is left to colour ranges that already fit:
//!
//! ```text
//! x = …                    x = …
//! loop: a rare call        loop: store x; a rare call; x = load
//!       use x         →          use x
//! ```
//!
//! The result is ordinary IR. A poor estimate of what fits costs time, since the allocator then spills, but is never wrong.
//! Cranelift's own optimiser must not run afterwards: it would undo this work.

mod graph;
mod liveness;
mod plan;
mod rewrite;
mod sink;
mod webs;

use cranelift_codegen::cursor::FuncCursor;
use cranelift_codegen::ir::{Block, Function, InstBuilder, Opcode, Value};
use cranelift_entity::SecondaryMap;

use self::graph::Graph;
use self::liveness::Liveness;
use self::plan::SpillPlan;
use self::webs::Webs;

/// How often each block runs, beside the others of its function.
pub type Frequencies = SecondaryMap<Block, f32>;

/// Enough for the operands of any instruction but a call.
const FEWEST_REGISTERS: usize = 4;

/// How many registers Cranelift can allocate.
#[derive(Clone, Copy)]
pub struct RegisterFile {
    pub words: usize,
    pub floats: usize,
    /// Those of the `words` that a call leaves as they were.
    pub callee_saved: usize,
}

impl RegisterFile {
    /// Some of these registers, so that small programs test spilling too.
    pub fn reduced(self, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let [words, floats] = [self.words, self.floats].map(|all| random.usize(FEWEST_REGISTERS..=all));
        Self { words, floats, callee_saved: random.usize(..=self.callee_saved) }
    }
}

/// Every block must be reachable, and each entry of a jump table must lead to a block that nothing else leads to.
pub fn run(function: &mut Function, frequencies: &mut Frequencies, registers: RegisterFile) {
    let graph = Graph::new(function, frequencies);
    sink::run(function, &graph);
    let Some(liveness) = Liveness::new(function, &graph) else { return };
    let webs = Webs::new(function, &graph, &liveness, registers);
    let plan = SpillPlan::new(function, &graph, &liveness, &webs, registers);
    rewrite::run(function, &graph, &liveness, &webs, &plan);
}

/// Whether a value is made afresh at each use, and so is never kept anywhere.
fn is_constant(function: &Function, value: Value) -> bool {
    let opcode = function.dfg.value_def(value).inst().map(|inst| function.dfg.insts[inst].opcode());
    matches!(opcode, Some(Opcode::Iconst | Opcode::F64const | Opcode::Vconst | Opcode::StackAddr))
}

/// A copy of a word that starts a live range of its own. Cranelift sees through every plainer way of writing one.
fn opaque_copy(at: &mut FuncCursor, word: Value) -> Value {
    at.ins().rotr_imm_u(word, 0)
}
