//! Cells, read straight into the layout of a type.
//!
//! A *cell* is a piece of text that stands for one value: a field of CSV, a group of a match, or an argument. A *row* is a
//! record, tuple or list of them. How to read a type is planned once, from what `json` has worked out about its layout.
//! Nothing here knows where cells come from, so the caller adds the place to a message.

mod decode;
mod number;
mod plan;

pub(crate) use decode::decode_row;
pub use decode::{Cells, Misfit, RowError, quoted};
pub use number::Notation;
pub(crate) use plan::RowTypes;
pub use plan::{CellType, RowForm, RowType};
