//! What the optimiser did and what it left, for the profiler to show.

use crate::ssa::{FuncId, Origin};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Remark {
    /// In the optimised function. For a remark on a whole loop, its `within` is that loop.
    pub origin: Origin,
    pub kind: RemarkKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RemarkKind {
    /// Proved needless, or made once before the loop.
    CheckRemoved(Check),
    CheckRemains(Check),
    Allocation,
    AllocationRemoved,
    /// An allocation made only to pass a value as `anything` or `Object`.
    Boxing,
    Inlined(FuncId),
    /// The callee is `None` when it is not known.
    NotInlined(Option<FuncId>, InlineObstacle),
    Vectorised {
        lanes: u32,
    },
    NotVectorised(VectorObstacle),
    Unrolled {
        times: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    Bounds,
    Void,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum InlineObstacle {
    UnknownTarget,
    TooLarge,
    Recursive,
    Cold,
    NotWorthIt,
    CallerTooLarge,
}

impl InlineObstacle {
    pub const fn reason(self) -> &'static str {
        match self {
            Self::UnknownTarget => "the function is not known until the call runs",
            Self::TooLarge => "the function is too large",
            Self::Recursive => "the function is recursive",
            Self::Cold => "the call rarely runs",
            Self::NotWorthIt => "the call itself takes little of the time",
            Self::CallerTooLarge => "the caller has grown too large",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VectorObstacle {
    NotCounted,
    Branches,
    Calls,
    Checks,
    NoLists,
    Scattered,
    Dependence,
    FloatOrder,
    Operation,
    NoGain,
}

impl VectorObstacle {
    pub const fn reason(self) -> &'static str {
        match self {
            Self::NotCounted => "it does not count up by one to a fixed bound",
            Self::Branches => "its body branches",
            Self::Calls => "its body calls, appends or allocates",
            Self::Checks => "a check remains in its body",
            Self::NoLists => "it does not go through a list",
            Self::Scattered => "it does not use neighbouring numbers of a list in order",
            Self::NoGain => "vectors would not make it faster",
            Self::Dependence => "an iteration depends on the one before",
            Self::FloatOrder => "reordering float arithmetic would change the result",
            Self::Operation => "an operation has no vector form",
        }
    }
}
