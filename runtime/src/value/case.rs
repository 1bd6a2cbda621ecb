//! Changes the case of text of any length, by a function that allocates its result.

use super::{Sink, Store};
use crate::Outcome;
use crate::object::Text;

const CHUNK_BYTES: usize = 4 << 10;

/// Whether `to_lowercase` looks past this character for the letters that decide if a sigma ends a word.
fn is_case_ignorable(character: char) -> bool {
    let ends_word = |after: &str| format!("aΣ{character}{after}").to_lowercase().starts_with("aς");
    ends_word("") && !ends_word("a")
}

impl Store<'_> {
    /// Works a chunk at a time, so that running out of memory is an error like any other.
    pub(crate) fn change_unicode_case(&mut self, text: &str, change: impl Fn(&str) -> String) -> Outcome<Text> {
        if text.len() <= CHUNK_BYTES {
            return self.text(&change(text));
        }
        // Only a sigma depends on its neighbours, so a chunk ends between two characters that no sigma looks past.
        let is_barrier = |character| character != 'Σ' && !is_case_ignorable(character);
        let (mut printer, mut rest) = (self.printer(Sink::Text), text);
        let has_sigma = text.contains('Σ');
        while !rest.is_empty() {
            let can_end = |&end: &usize| {
                let sides = rest
                    .split_at_checked(end)
                    .map(|(before, after)| before.chars().next_back().zip(after.chars().next()));
                sides.flatten().is_some_and(|(before, after)| !has_sigma || is_barrier(before) && is_barrier(after))
            };
            let (chunk, after) = rest.split_at((CHUNK_BYTES..rest.len()).find(can_end).unwrap_or(rest.len()));
            // The change itself cannot report a refusal. Its result is at most three times as long.
            drop(self.heap.workspace::<u8>(4 * chunk.len())?);
            self.write_text(&mut printer, &change(chunk))?;
            self.flush_or_reserve(&mut printer)?;
            rest = after;
        }
        self.printed_text(printer)
    }
}
