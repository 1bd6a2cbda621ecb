//! The readable form of a function, and a parser for it so that tests can be written as text.
//!
//! ```text
//! function sum -> word {
//! b0(v0 object, v1 float):
//!     v2 0...255 = load fixed+8:u8 v0
//!     guard ne division_by_zero v2, 0
//!     v3 = div 1000, v2
//!     return v3
//! }
//! ```
//! A definition may be followed by its class, unless that is `word`, or by its range. Numbers are written where they
//! are used. A shape is `id:stride`, with `*` after it if it is scanned. Vector operations are printed but not read.

mod parse;
mod print;
mod words;

pub use parse::parse;
pub use print::print;
