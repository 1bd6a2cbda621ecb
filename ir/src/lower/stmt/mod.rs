//! Control flow and variables.

pub mod control;
mod counting;
pub mod variable;
