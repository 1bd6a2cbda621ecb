//! Switch formation: turns a run of tests of one word into one `Switch`, which jumps through a table.
//!
//! ```text
//! if x == 3: A
//! else if x == 4: B    →   switch x - 3: A, B, …
//! else if …
//! ```
//!
//! A word with few possible values, such as a byte or a tag, may be tested in any way. Any other must be compared for
//! equality with close constants.

mod chain;
mod tree;

use super::edit::Cursor;
use crate::ssa::{Block, Edge, Function, IntOp, Terminator, Value};

/// With fewer tests, they are predicted better than a jump through a table.
const MIN_TESTS: usize = 5;
/// A table has up to this many unused entries at its start, which spares a subtraction.
const MAX_PADDING: i64 = 16;

/// Says whether any switch was made.
pub fn run(function: &mut Function) -> bool {
    let before = function.insts.len();
    tree::run(function);
    chain::run(function);
    // Each switch adds an instruction for its position.
    function.insts.len() > before
}

/// The word that the first entry of a table stands for, given the least that needs one.
fn table_start(least: i64) -> i64 {
    if (0..=MAX_PADDING).contains(&least) { 0 } else { least }
}

fn make_switch(function: &mut Function, block: Block, word: Value, start: i64, edges: Vec<Edge>) {
    let mut at = Cursor { block, origin: function.blocks[block].terminator_origin, function };
    let position = at.int_with(IntOp::Sub, word, start);
    function.blocks[block].terminator = Terminator::Switch(position, edges);
}
