//! Reads the bytes of a source, which may be endless, as a device or a pipe is.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::limits::MAX_SOURCE_BYTES;

/// Whether a path has the extension of a source file.
pub fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "cp" || extension == "cpl")
}

/// As [`read`], from the disk.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    read(File::open(path)?)
}

/// Stops early only if what it has read is sure to decode to more than the limit, which the parser then reports.
pub fn read(input: impl Read) -> io::Result<Vec<u8>> {
    read_within(input, MAX_SOURCE_BYTES)
}

fn read_within(mut input: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    // There is room for a byte order mark, and for one byte too many.
    let (mut bytes, enough) = (Vec::new(), limit + 4);
    input.by_ref().take(enough as u64).read_to_end(&mut bytes)?;
    // Decoding may halve UTF-16, and halves each CRLF.
    let is_utf16 = matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    if bytes.len() == enough && (is_utf16 || bytes.contains(&b'\r')) {
        input.take(3 * limit as u64).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::read_within;
    use crate::source::decode;

    #[test]
    fn a_source_is_read_whole_or_is_past_the_limit() {
        const LIMIT: usize = 20;
        for unit in ["a", "\r\n", "a\r\n"] {
            for count in 0..5 * LIMIT {
                let text = format!("\u{FEFF}{}", unit.repeat(count));
                let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
                for bytes in [text.into_bytes(), utf16] {
                    let read = read_within(&bytes[..], LIMIT).unwrap();
                    assert!(read.len() <= 4 * LIMIT + 4);
                    assert!(read == bytes || decode(read).unwrap().len() > LIMIT, "{count} of {unit:?}");
                }
            }
        }
    }
}
