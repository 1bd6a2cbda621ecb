//! Facts about a function, computed without changing it. Each is valid until the function's shape changes.
//!
//! Everything here assumes reducible control flow, ignores unreachable blocks, and recurses on nothing that a program
//! can make deep.

mod arithmetic;
mod cfg;
mod dominators;
mod effects;
mod liveness;
mod loops;
mod ranges;

pub use cfg::{Cfg, Incoming};
pub use dominators::{Dominators, Visit};
pub use effects::{Effects, Location, Writes, is_removable, is_repeatable, is_speculatable};
pub use liveness::{Liveness, defining_blocks, for_each_use, use_counts};
pub use loops::{Loop, LoopInfo, Loops};
pub use ranges::{Knowledge, Ranges};
