//! Checks code that is no part of the program, in the middle of checking the program.

use std::mem::{replace, take};

use super::Context;
use crate::check::flow::Writes;
use crate::syntax::ast::Block;

impl Context<'_> {
    /// Runs `check` on the declarations of `root`. They see none of the program's names, and an editor sees none of theirs.
    pub fn in_isolation<T>(&mut self, root: &Block, check: impl FnOnce(&mut Self) -> T) -> T {
        let (writes, mentions) = (replace(&mut self.writes, Writes::of(root)), take(&mut self.mentions));
        let (index, advice, hidden) = (self.index.take(), take(&mut self.advice), self.scopes.hide());
        let checked = check(self);
        self.scopes.reveal(hidden);
        (self.writes, self.mentions, self.index, self.advice) = (writes, mentions, index, advice);
        checked
    }
}
