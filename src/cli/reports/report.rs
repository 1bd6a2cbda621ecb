//! What a profile says. This is also the JSON format, so its names are fixed. Every share is of all samples, from 0 to 1.

use counterpoint_frontend::source::FileId;
use serde::Serialize;

#[derive(Serialize)]
pub struct Report {
    pub program: String,
    pub duration_ms: f64,
    pub samples: usize,
    /// There are too few samples for the shares to mean anything.
    pub too_short: bool,
    pub interrupted: bool,
    pub split: Split,
    pub compiler: Compiler,
    /// Hottest first.
    pub loops: Vec<Hotspot>,
    pub functions: Vec<Hotspot>,
    /// In source order.
    pub lines: Vec<Line>,
    #[serde(flatten)]
    pub allocated: Option<Allocated>,
}

#[derive(Default, Serialize)]
pub struct Split {
    pub jit: f64,
    pub interp: f64,
    pub builtins: f64,
    pub collector: f64,
    pub compiler: f64,
}

/// What the compilers did. Most of that is on a thread of their own, which is not sampled.
#[derive(Default, Serialize)]
pub struct Compiler {
    pub cost_ms: f64,
    /// How long the program stood still for them, in all and at once.
    pub waited_ms: f64,
    pub longest_wait_ms: f64,
    /// The part of [`Split::jit`] that was spent in baseline code.
    pub baseline_share: f64,
    /// Dearest first.
    pub compilations: Vec<CompilationCost>,
}

#[derive(Serialize)]
pub struct CompilationCost {
    pub kind: &'static str,
    pub name: String,
    pub file: String,
    pub line: u32,
    pub at_ms: f64,
    pub cost_ms: f64,
    pub bytes: usize,
}

/// A loop or a function.
#[derive(Serialize)]
pub struct Hotspot {
    /// The function's name; for a loop, that of the function around it.
    pub name: String,
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub source: String,
    /// With all that it calls, and all loops inside it.
    pub share: f64,
    /// Without the functions that it calls, inlined or not; for a loop, without the loops inside it too.
    pub self_share: f64,
    /// Where most of its time was spent, if it was ever sampled.
    pub tier: Tier,
    /// When the code that it spent most time in was compiled.
    pub compiled_at_ms: Option<f64>,
    /// The part of `self_share` that was not spent in its own code, most first.
    pub costs: Vec<Cost>,
    pub remarks: Vec<Note>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub calls: Option<u64>,
    #[serde(rename = "turns", skip_serializing_if = "Option::is_none")]
    pub iterations: Option<u64>,
    #[serde(flatten)]
    pub allocated: Option<Allocated>,
    /// The share of time in the code that its remarks are about. A short report ranks remarks by this.
    #[serde(skip)]
    pub remarked_share: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Tier {
    Interp,
    Jit,
}

#[derive(Serialize)]
pub struct Cost {
    pub name: String,
    pub share: f64,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Allocated {
    pub allocations: u64,
    pub allocated_bytes: u64,
}

/// One kind of thing that the optimiser did or left, on one line.
#[derive(Clone, PartialEq, Serialize)]
pub struct Note {
    pub file: String,
    pub line: u32,
    pub kind: &'static str,
    pub count: usize,
    pub message: String,
    /// It names a cost that is still there.
    #[serde(skip)]
    pub remains: bool,
}

#[derive(Serialize)]
pub struct Line {
    pub file: String,
    pub line: u32,
    pub source: String,
    pub share: f64,
    pub self_share: f64,
    #[serde(flatten)]
    pub allocated: Option<Allocated>,
    #[serde(skip)]
    pub file_id: FileId,
}
