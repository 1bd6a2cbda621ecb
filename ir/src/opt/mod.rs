//! The optimiser: the passes that Cranelift lacks, one to a module, and the order that they run in.
//!
//! No pass may change what a program prints, which error it ends in, or where that is reported. The range that a value
//! is marked with holds only where its definition runs, so a pass that runs it anywhere else must drop the mark.

mod carry;
mod census;
mod counted;
mod edit;
mod escape;
mod expand;
mod extract;
mod forward;
mod frequency;
mod hoist;
mod inline;
mod options;
mod pipeline;
mod presize;
mod ranges;
mod remark;
mod reserve;
mod rotate;
mod select;
mod simplify;
mod snapshot;
mod strings;
mod switch;
mod tables;
#[cfg(test)]
mod tests;
mod thread;
mod tidy;
mod ties;
mod unroll;
mod vectorise;
mod version;

pub use extract::{Extracted, LoopExit, extract_loop};
pub use frequency::{Profile, estimate_frequencies};
pub use inline::InlineHistory;
pub use options::{Options, Pass};
pub use pipeline::{Optimised, optimise, prepare};
pub use remark::{Check, InlineObstacle, Remark, RemarkKind, VectorObstacle};
pub use snapshot::{History, NoSnapshot, Snapshot};

use crate::analysis::Effects;
use crate::interval::Interval;
use crate::ssa::{Function, Module, Op, Region, Value};

/// What passes know of the program beyond the function, and what they have to say.
struct Context<'a> {
    module: &'a Module,
    snapshot: &'a dyn Snapshot,
    effects: Effects<'a>,
    remarks: Vec<Remark>,
    /// Takes the decisions that cannot affect results, when they are to be random.
    chaos: Option<fastrand::Rng>,
}

impl<'a> Context<'a> {
    fn new(module: &'a Module, snapshot: &'a dyn Snapshot) -> Self {
        Self { module, snapshot, effects: Effects::new(module), remarks: Vec::new(), chaos: None }
    }

    /// Whether a load from an object's own slots is safe wherever its base is defined.
    fn is_object(&self, function: &Function, base: Value, load: &Op) -> bool {
        let Op::Load(access) = *load else { return false };
        let may_be_view = match access.region {
            Region::List(shape) => self.module.has_views(Some(shape)),
            Region::Table => self.module.has_views(None),
            _ => false,
        };
        let is_readable = |address: i64| {
            let slot = address.cast_unsigned().checked_add(access.offset.into());
            slot.is_some_and(|slot| self.snapshot.read(slot, access.storage).is_some())
        };
        !may_be_view
            && function.constant_word(base).map_or(function.evident_range(base) == Interval::OBJECT, is_readable)
    }
}
