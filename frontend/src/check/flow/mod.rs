//! Flow-sensitive typing: what tests and assignments prove about a variable, or about a path of entries from one.
//!
//! ```text
//! function f(p: [x: int?]): int {
//!     if p.x == null then { return 0; };    % on the path that goes on, `p.x` is an `int`
//!     return p.x + 1;
//! }
//! ```
//!
//! [`Flow`] is the table of facts, and moves between points of the program. A [`Narrower`] turns observations into
//! facts, and facts into types. [`Writes`] tells ahead of time what loops and nested functions assign.

mod exclusions;
mod facts;
mod fields;
mod narrow;
mod places;
mod table;
mod volatile;
mod writes;

pub(super) use self::fields::Endings;
pub(super) use self::narrow::Narrower;
pub(super) use self::table::{BranchExits, Checkpoint, Flow, FlowDelta, LoopExits, Outcomes};
pub(super) use self::writes::Writes;
