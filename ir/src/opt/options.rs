//! Which passes run, and what the engine can tell them about the running program.

use crate::ssa::{Global, Storage};

macro_rules! passes {
    ($($variant:ident $name:literal,)*) => {
        /// A pass that can be switched off. Each is described in the module of the same name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Pass { $($variant,)* }

        impl Pass {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

passes! {
    Simplify "simplify",
    Thread "thread",
    Inline "inline",
    Forward "forward",
    Escape "escape",
    Ranges "ranges",
    Select "select",
    Switch "switch",
    Hoist "hoist",
    Rotate "rotate",
    Version "version",
    Carry "carry",
    Vectorise "vectorise",
    Unroll "unroll",
}

impl Pass {
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|pass| pass.name() == name)
    }
}

/// By default every pass runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    disabled: u32,
}

impl Options {
    /// Only what the back ends need.
    pub const fn none() -> Self {
        Self { disabled: u32::MAX }
    }

    #[must_use]
    pub const fn without(self, pass: Pass) -> Self {
        Self { disabled: self.disabled | 1 << pass as u32 }
    }

    pub const fn runs(self, pass: Pass) -> bool {
        self.disabled & 1 << pass as u32 == 0
    }
}

/// What has already been settled for good in the running program.
pub trait Snapshot {
    /// The bits of a fixed global, if it has been stored.
    fn global(&self, global: Global) -> Option<u64>;

    /// A slot of an object that never changes, widened as a load would. The address is a constant on a path that may
    /// never run, so it may be any word at all: the answer must be `None` unless it is safe to read.
    fn read(&self, address: u64, storage: Storage) -> Option<u64>;
}

/// For a program that has not started.
pub struct NoSnapshot;

impl Snapshot for NoSnapshot {
    fn global(&self, _: Global) -> Option<u64> {
        None
    }

    fn read(&self, _: u64, _: Storage) -> Option<u64> {
        None
    }
}
