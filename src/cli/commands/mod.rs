//! The commands, one to a file. Each declares its arguments and gives the status that the process ends with.

pub mod build;
pub mod check;
pub mod doc;
pub mod dump;
pub mod explain;
pub mod format;
pub mod profile;
pub mod run;
pub mod test;
