//! Turns bytes, as people save them, into text with LF line ends.

use std::fmt;

/// Why some bytes are not text, and on which line (from 1) that shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DecodeError {
    pub cause: DecodeCause,
    pub line: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeCause {
    /// This byte starts no valid UTF-8 sequence.
    InvalidUtf8(u8),
    UnpairedSurrogate,
    TruncatedUtf16,
    Utf16WithoutMark,
    Utf32,
}

impl fmt::Display for DecodeCause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidUtf8(byte) => {
                write!(f, "byte 0x{byte:02X} is not valid UTF-8 (another encoding, or binary data)")
            }
            Self::UnpairedSurrogate => f.write_str("the UTF-16 text has half of a surrogate pair"),
            Self::TruncatedUtf16 => f.write_str("the UTF-16 text ends in the middle of a character"),
            Self::Utf16WithoutMark => f.write_str("the encoding looks like UTF-16 without a byte order mark"),
            Self::Utf32 => f.write_str("the encoding is UTF-32, not UTF-8 or UTF-16"),
        }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on line {}", self.cause, self.line)
    }
}

impl std::error::Error for DecodeError {}

/// Decodes UTF-8, with or without a byte order mark, or UTF-16 with one. CRLF and CR become LF.
/// A `Vec` of plain UTF-8 is reused, not copied.
pub fn decode(bytes: impl Into<Vec<u8>>) -> Result<String, DecodeError> {
    let (text, fault) = decode_partly(bytes.into());
    let text = normalise(text);
    match fault {
        None => Ok(text),
        Some(cause) => Err(DecodeError { cause, line: text.matches('\n').count() as u32 + 1 }),
    }
}

/// The text up to the first fault, and that fault.
pub fn decode_partly(bytes: Vec<u8>) -> (String, Option<DecodeCause>) {
    match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => (String::new(), Some(DecodeCause::Utf32)),
        [0xFF, 0xFE, ref units @ ..] => decode_utf16(units, u16::from_le_bytes),
        [0xFE, 0xFF, ref units @ ..] => decode_utf16(units, u16::from_be_bytes),
        [1..=127, 0, 1..=127, 0, ..] | [0, 1..=127, 0, 1..=127, ..] => {
            (String::new(), Some(DecodeCause::Utf16WithoutMark))
        }
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => {
                let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
                (String::from_utf8_lossy(valid).into_owned(), Some(DecodeCause::InvalidUtf8(rest[0])))
            }
        },
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Option<DecodeCause>) {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match decoded {
            Ok(character) => text.push(character),
            Err(_) => return (text, Some(DecodeCause::UnpairedSurrogate)),
        }
    }
    (text, (!odd_byte.is_empty()).then_some(DecodeCause::TruncatedUtf16))
}

/// Drops a byte order mark and turns CRLF and CR into LF.
pub fn normalise(mut text: String) -> String {
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    let mut pieces = text.split('\r');
    let mut normal = String::with_capacity(text.len());
    normal.extend(pieces.next());
    for piece in pieces {
        if !piece.starts_with('\n') {
            normal.push('\n');
        }
        normal.push_str(piece);
    }
    normal
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_accepted_encoding_gives_the_same_text() {
        let text = "\u{FEFF}é\r\n😀\r\r\nx\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.as_bytes(), &text.as_bytes()[3..], &little, &big] {
            assert_eq!(decode(bytes).unwrap(), "é\n😀\n\nx\n");
        }
    }

    #[test]
    fn a_fault_names_its_cause_and_line() {
        let cases: [(&[u8], DecodeCause, u32); 5] = [
            (b"a\rb\r\n\xE9", DecodeCause::InvalidUtf8(0xE9), 3),
            (b"\xFF\xFE\n\0\x00\xD8a\0", DecodeCause::UnpairedSurrogate, 2),
            (b"\xFF\xFEa\0b", DecodeCause::TruncatedUtf16, 1),
            (b"a\0b\0", DecodeCause::Utf16WithoutMark, 1),
            (b"\xFF\xFE\0\0a\0\0\0", DecodeCause::Utf32, 1),
        ];
        for (bytes, cause, line) in cases {
            assert_eq!(decode(bytes), Err(DecodeError { cause, line }));
        }
    }
}
