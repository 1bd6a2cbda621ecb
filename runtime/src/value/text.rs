//! Makes strings, without allocating those that are static, and atoms.

use counterpoint_frontend::name::{Name, Names};

use super::Store;
use crate::object::Text;
use crate::{Failure, Outcome};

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

    /// The atom of this name. A new one is never freed, so it counts against the heap's limit for good. May collect.
    pub(crate) fn atom(&mut self, text: &str) -> Outcome<Name> {
        if let Some(known) = self.schema.names.get(text) {
            return Ok(known);
        }
        self.heap.charge(text.len() + Names::OVERHEAD)?;
        self.schema.names.try_intern(text).ok_or_else(Failure::no_working_memory)
    }
}
