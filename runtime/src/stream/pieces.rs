//! Decodes a text that arrives in pieces, which may end anywhere, and goes on past what is not valid.

use encoding_rs::{Decoder, DecoderResult};

use super::decoding::cause;
use super::{Decoding, InputPosition, Opening};
use crate::{Failure, Outcome};

/// No malformed sequence, with what a decoder has looked at after it, is longer.
const LOOK_BACK: usize = 8;

pub struct PieceDecoder {
    decoder: Decoder,
    /// The last bytes of the pieces so far, where a malformed sequence may have started.
    recent: Vec<u8>,
}

/// Bytes that are not valid, for which the text has U+FFFD.
#[derive(Clone, Copy)]
pub struct Malformed {
    first_byte: u8,
    is_cut_short: bool,
}

impl PieceDecoder {
    /// How many bytes `new` needs to see, unless there are no more.
    pub const OPENING_BYTES: usize = 4;

    /// The decoder for a text that starts with these bytes, and the length of its byte order mark.
    pub fn new(decoding: Decoding, start: &[u8], name: &str) -> Outcome<(Self, usize)> {
        let (opening, mark) = Opening::of(start);
        // This fails if the opening shows an encoding that has to be asked for.
        decoding.decode(opening, &[], &mut String::new(), InputPosition { name, lines_before: 0 })?;
        let decoder = decoding.encoding(opening).new_decoder_without_bom_handling();
        Ok((Self { decoder, recent: Vec::new() }, mark))
    }

    /// Appends the text of a piece, and tells `note` of each offset in it at which something was malformed.
    pub fn decode(
        &mut self,
        piece: &[u8],
        is_last: bool,
        text: &mut String,
        mut note: impl FnMut(usize, Malformed),
    ) -> Outcome<()> {
        let mut done = 0;
        loop {
            let room = piece.len() - done + LOOK_BACK;
            text.try_reserve(room).map_err(|_| Failure::no_working_memory())?;
            let (result, read) = self.decoder.decode_to_string_without_replacement(&piece[done..], text, is_last);
            done += read;
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(length, after) => {
                    let mut backwards = self.recent.iter().chain(&piece[..done]).rev();
                    let first_byte = backwards.nth(usize::from(length + after) - 1).copied().unwrap_or_default();
                    note(text.len(), Malformed { first_byte, is_cut_short: length + after == 1 });
                    text.push(char::REPLACEMENT_CHARACTER);
                }
            }
        }
        self.recent.extend(&piece[piece.len().saturating_sub(LOOK_BACK)..]);
        self.recent.drain(..self.recent.len().saturating_sub(LOOK_BACK));
        Ok(())
    }

    /// What is wrong, as part of a sentence.
    pub fn cause(&self, malformed: Malformed) -> String {
        let bytes = [malformed.first_byte, 0];
        cause(self.decoder.encoding(), if malformed.is_cut_short { &bytes[..1] } else { &bytes })
    }
}
