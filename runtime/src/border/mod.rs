//! Marshalling: copies values between a host's Rust types and the program's layouts.
//!
//! A Rust type describes itself as a [`Shape`]. That is matched against a type of the program once, which gives a *plan*:
//! where each part goes, and what must be tested on the way. A crossing then follows the plan through a [`Target`] or a
//! [`Source`], with no lookup by name or by type.
//!
//! Those two are handed to code in the host's crate, so they trust nothing: a step that the plan does not have is an error.

mod plan;
mod reading;
mod refusal;
mod shape;
mod source;
mod target;
mod writing;

pub(crate) use plan::{BorderPlanner, BorderPlans};
pub(crate) use reading::Reading;
pub use refusal::{Crossed, Refusal};
pub use shape::{Fields, Named, Shape};
pub use source::{FieldReader, ItemReader, PairReader, Source};
pub use target::{FieldWriter, ItemWriter, PairWriter, Target, Written};
pub(crate) use writing::Writing;

/// How deeply lists, maps and recursive types may nest in a value that crosses. Rust code converts and drops such a value
/// by recursion, and the program's may even be a cycle.
const MAX_DEPTH: u32 = 256;
