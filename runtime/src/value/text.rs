//! Makes strings, without allocating those that are static.

use super::Store;
use crate::Outcome;
use crate::object::Text;

impl Store<'_> {
    /// The most bytes that a string could have in this heap.
    #[inline]
    pub(crate) fn longest_text(&self) -> usize {
        self.heap.reviewed_limit().min(Text::MAX_BYTES)
    }

    /// A string with a copy of this text.
    #[inline]
    pub(crate) fn text(&mut self, text: &str) -> Outcome<Text> {
        match Text::tiny(text) {
            Some(tiny) => Ok(tiny),
            None => self.heap.build_text(text.len(), |writer| writer.push(text)),
        }
    }
}
