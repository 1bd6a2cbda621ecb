//! What the engine can tell the optimiser about the running program.

use super::frequency::Profile;
use crate::ssa::{FuncId, Function, Global, Op, Storage};

pub trait Snapshot {
    /// The bits of a fixed global, if it has been stored.
    fn global(&self, global: Global) -> Option<u64>;

    /// A slot of an object that never changes, widened as a load would. The address is a constant on a path that may
    /// never run, so it may be any word at all: the answer must be `None` unless it is safe to read.
    fn read(&self, address: u64, storage: Storage) -> Option<u64>;

    /// The word that a constant stands for, which for a string or a closure is its address.
    fn address(&self, constant: &Op) -> Option<u64> {
        if let Op::Word(word) = *constant { Some(word.cast_unsigned()) } else { None }
    }

    /// The address of the first of the static strings of one ASCII character.
    fn ascii_strings(&self) -> Option<u64> {
        None
    }

    fn history(&self, _: FuncId) -> History {
        History::Unknown
    }
}

/// What a function has done so far.
pub enum History {
    /// Nothing was counted, so the optimiser must guess.
    Unknown,
    /// It must not be inlined.
    NeverRan,
    Ran {
        prepared: Function,
        profile: Profile,
    },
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
