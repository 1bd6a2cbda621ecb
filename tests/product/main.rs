//! Tests of the product as a whole: its commands, its limits, the code that it emits, and its Rust API.

mod api;
mod build;
mod classes;
mod code;
mod coercion;
mod commands;
mod cookbook;
mod data;
mod deny;
mod examples;
mod files;
mod format;
mod layers;
mod limits;
mod lints;
mod lsp;
mod process;
mod profile;
mod proportion;
mod repl;
mod saving;
mod support;
mod system;
mod terminal;
mod test_runner;
mod tiering;
