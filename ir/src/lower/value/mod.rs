//! What can be done with a value that has been computed: storing, converting, testing and comparing it.

mod aggregate;
pub mod collection;
mod convert;
mod dynamic;
pub mod equality;
pub mod reach;
mod removal;
mod table;
mod text;
mod type_test;
pub mod typed;
pub mod weight;
