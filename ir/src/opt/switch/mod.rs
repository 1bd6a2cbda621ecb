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

use crate::ssa::Function;

/// With fewer tests, they are predicted better than a jump through a table.
const MIN_TESTS: usize = 5;

/// Says whether any switch was made.
pub fn run(function: &mut Function) -> bool {
    let before = function.insts.len();
    tree::run(function);
    chain::run(function);
    // Each switch adds an instruction for its position.
    function.insts.len() > before
}
