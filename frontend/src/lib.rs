//! From source text to a checked program: [`source`] decodes it, [`syntax`] parses it, and [`check`] gives the [`hir`],
//! whose [`types`] later stages share. [`mod@format`] and [`doc`] serve the tools.
//!
//! Internal to Counterpoint: this crate's API may change in any release.

#![forbid(unsafe_code)]

pub mod arithmetic;
pub mod check;
pub mod diagnostic;
pub mod doc;
pub mod format;
pub mod hir;
pub mod library;
pub mod limits;
pub mod name;
mod recent;
pub mod regex;
mod short_hash;
pub mod source;
pub mod syntax;
pub mod types;
