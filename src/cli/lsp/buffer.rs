//! The text of an open document, exactly as the editor holds it.
//!
//! It is kept in UTF-16 with its own line ends. An edit may split a surrogate pair or a CR LF, or join one, and any other
//! form would then drift from the editor's.

use std::fmt;

use lsp_types::{Position, Range};
use serde::de::{Deserialize, Deserializer, Visitor};

const LF: u16 = b'\n' as u16;
const CR: u16 = b'\r' as u16;
const BYTE_ORDER_MARK: u16 = 0xFEFF;

#[derive(Debug, PartialEq, Eq)]
pub struct Buffer(Vec<u16>);

impl Buffer {
    pub fn replace(&mut self, range: Range, text: Buffer) {
        let (start, end) = (self.index_of(range.start), self.index_of(range.end));
        self.0.splice(start.min(end)..start.max(end), text.0);
    }

    /// The text for the front end. Each lone surrogate becomes U+FFFD, which takes one column too.
    pub fn to_text(&self) -> String {
        String::from_utf16_lossy(&self.0)
    }

    pub fn has_lone_surrogate(&self) -> bool {
        char::decode_utf16(self.0.iter().copied()).any(|character| character.is_err())
    }

    pub fn has_byte_order_mark(&self) -> bool {
        self.0.first() == Some(&BYTE_ORDER_MARK)
    }

    /// A position past the end of a line, or of the text, stands for that end.
    fn index_of(&self, position: Position) -> usize {
        let line_length = |start: usize| self.0[start..].iter().take_while(|&&unit| unit != LF && unit != CR).count();
        let mut start = 0;
        for _ in 0..position.line {
            start += line_length(start);
            match self.0[start..] {
                [] => break,
                [CR, LF, ..] => start += 2,
                _ => start += 1,
            }
        }
        start + line_length(start).min(position.character as usize)
    }

    /// Decodes WTF-8, which is UTF-8 that may also encode surrogates. Any other stray byte takes one column, as it does
    /// in the editors that send such bytes, and is kept as a lone surrogate.
    fn from_wtf8(mut bytes: &[u8]) -> Self {
        let mut units = Vec::with_capacity(bytes.len());
        while let Some(chunk) = bytes.utf8_chunks().next() {
            units.extend(chunk.valid().encode_utf16());
            bytes = match bytes[chunk.valid().len()..] {
                [0xED, high @ 0xA0..=0xBF, low @ 0x80..=0xBF, ref rest @ ..] => {
                    units.push(0xD000 | u16::from(high & 0x3F) << 6 | u16::from(low & 0x3F));
                    rest
                }
                [stray, ref rest @ ..] => {
                    units.push(0xDC00 | u16::from(stray));
                    rest
                }
                [] => &[],
            };
        }
        Self(units)
    }
}

impl<'de> Deserialize<'de> for Buffer {
    fn deserialize<D: Deserializer<'de>>(text: D) -> Result<Self, D::Error> {
        struct Wtf8;

        impl Visitor<'_> for Wtf8 {
            type Value = Buffer;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a string")
            }

            fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Buffer, E> {
                Ok(Buffer::from_wtf8(bytes))
            }
        }

        // Asked for bytes, `serde_json` gives a string as WTF-8, and does not reject lone surrogates.
        text.deserialize_bytes(Wtf8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_json_string_is_read_unit_for_unit() {
        let read = |json: &[u8]| serde_json::from_slice::<Buffer>(json).unwrap().0;
        assert_eq!(
            read(br#""\ude00\ud83d\ud83d\ude00\ud83d\n\ud83d""#),
            [0xDE00, 0xD83D, 0xD83D, 0xDE00, 0xD83D, LF, 0xD83D]
        );
        assert_eq!(read(b"\"\xC3\xA9\xED\xA0\xBDa\xFF\""), [0xE9, 0xD83D, 0x61, 0xDCFF]);
    }
}
