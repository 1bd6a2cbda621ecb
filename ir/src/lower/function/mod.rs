//! Whole functions, those of the program and those that lowering makes, and calls of them.

mod call;
pub mod expand;
mod helper;
