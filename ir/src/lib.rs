//! Layouts, the typed SSA form that both tiers run, lowering to it, and the optimiser.
//!
//! Internal to Counterpoint: this crate's API may change in any release.

#![forbid(unsafe_code)]

pub mod abi;
pub mod analysis;
pub mod interval;
pub mod layout;
pub mod lower;
pub mod opt;
pub mod ssa;
pub mod table;
pub mod text;
pub mod verify;

pub use ssa::{builtin, native};
