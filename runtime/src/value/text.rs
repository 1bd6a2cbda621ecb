//! Makes strings, without allocating those that are static.

use super::Store;
use crate::Outcome;
use crate::object::Text;

/// A slice this short is cheaper to copy than to share.
const SHORT: usize = 32;

impl Store<'_> {
    /// The most bytes that a string could have in this heap.
    #[inline]
    pub(crate) fn longest_text(&self) -> usize {
        self.heap.reviewed_limit().min(Text::MAX_BYTES)
    }

    /// A string with a copy of this text.
    #[inline]
    pub(crate) fn text(&mut self, text: &str) -> Outcome<Text> {
        match self.statics.tiny_text(text) {
            Some(tiny) => Ok(tiny),
            None => self.heap.build_text(text.len(), |writer| writer.push(text)),
        }
    }

    /// A string of some text that lies within another string. It keeps little more than itself alive.
    #[inline]
    pub(crate) fn shared_text(&mut self, part: &str) -> Outcome<Text> {
        if part.len() <= SHORT { self.text(part) } else { self.heap.slice_text(part) }
    }

    /// A string of `part`, which lies within `whole`.
    #[inline]
    pub(crate) fn substring(&mut self, whole: Text, part: &str) -> Outcome<Text> {
        if whole.as_str().len() == part.len() { Ok(whole) } else { self.shared_text(part) }
    }
}
