//! Standard input or a file, read a piece at a time so that reading lines takes constant memory.
//!
//! Lines are found in the bytes and decoded one by one. So each call can name its own encoding, and a line that cannot be
//! decoded costs no other.

use std::borrow::Cow;
use std::io::Read;

use counterpoint_frontend::diagnostic::{Code, cause_of};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::{Decoding, InputPosition, Opening, Output, persist};
use crate::{Failure, Outcome};

const PIECE_SIZE: usize = 64 << 10;

pub struct Input<'io> {
    reader: Box<dyn Read + 'io>,
    /// What errors call it.
    name: Cow<'static, str>,
    /// Known once enough has been read to tell.
    opening: Option<Opening>,
    /// Room to read into, of which `start..end` has been read and not yet given.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// The last text that was given, if it differs from its bytes.
    decoded: String,
    ended: bool,
    /// The last line ended with CR, so an LF that follows belongs to it.
    after_return: bool,
    lines_read: usize,
}

/// The code units of an encoding. In those of one byte, no other character has the byte of a CR or an LF in it.
#[derive(Clone, Copy)]
enum Units {
    Bytes,
    Pairs(fn([u8; 2]) -> u16),
}

impl Units {
    #[inline]
    fn of(encoding: &'static Encoding) -> Self {
        if encoding == UTF_16LE {
            Self::Pairs(u16::from_le_bytes)
        } else if encoding == UTF_16BE {
            Self::Pairs(u16::from_be_bytes)
        } else {
            Self::Bytes
        }
    }

    #[inline]
    fn size(self) -> usize {
        if matches!(self, Self::Bytes) { 1 } else { 2 }
    }

    #[inline]
    fn first(self, bytes: &[u8]) -> Option<u16> {
        match self {
            Self::Bytes => bytes.first().copied().map(u16::from),
            Self::Pairs(unit) => bytes.first_chunk().copied().map(unit),
        }
    }

    /// The offset of the first CR or LF.
    #[inline]
    fn line_end(self, bytes: &[u8]) -> Option<usize> {
        match self {
            Self::Bytes => memchr::memchr2(b'\n', b'\r', bytes),
            Self::Pairs(unit) => Some(2 * bytes.as_chunks().0.iter().position(|&pair| matches!(unit(pair), 10 | 13))?),
        }
    }
}

impl<'io> Input<'io> {
    pub fn new(reader: Box<dyn Read + 'io>, name: impl Into<Cow<'static, str>>) -> Self {
        Self {
            reader,
            name: name.into(),
            opening: None,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            decoded: String::new(),
            ended: false,
            after_return: false,
            lines_read: 0,
        }
    }

    /// The next line, without its line end. `prompt` is flushed before waiting for input, and a line of more than `limit`
    /// bytes is an error.
    #[inline]
    pub fn line(&mut self, decoding: Decoding, prompt: &mut Output, limit: usize) -> Outcome<Option<&str>> {
        let opening = self.opening(prompt)?;
        let (units, mut searched) = (Units::of(decoding.encoding(opening)), 0);
        let (length, line_end) = loop {
            self.finish_line_end(units);
            let unread = &self.buffer[self.start..self.end];
            if let Some(found) = units.line_end(&unread[searched..]) {
                self.after_return = units.first(&unread[searched + found..]) == Some(b'\r'.into());
                break (searched + found, units.size());
            } else if self.ended && unread.is_empty() {
                // A terminal can give more after its end.
                self.ended = false;
                return Ok(None);
            } else if self.ended {
                break (unread.len(), 0);
            }
            searched = unread.len() - unread.len() % units.size();
            self.fill(prompt, limit)?;
        };
        let (line, origin) =
            (self.start..self.start + length, InputPosition { name: &self.name, lines_before: self.lines_read });
        self.start = line.end + line_end;
        self.lines_read += 1;
        decoding.decode(opening, &self.buffer[line], &mut self.decoded, origin).map(Some)
    }

    /// Reads bytes as they are, from where the last line ended. Gives how many, which is zero at the end.
    pub fn bytes(&mut self, into: &mut [u8], prompt: &mut Output) -> Outcome<usize> {
        let opening = *self.opening.get_or_insert(Opening::Plain);
        loop {
            self.finish_line_end(Units::of(Decoding::default().encoding(opening)));
            if self.start < self.end || std::mem::take(&mut self.ended) {
                break;
            }
            self.fill(prompt, usize::MAX)?;
        }
        let count = into.len().min(self.end - self.start);
        into[..count].copy_from_slice(&self.buffer[self.start..][..count]);
        self.start += count;
        Ok(count)
    }

    /// Gives `take` all that is left, and then lets go of the memory for it.
    pub fn rest<T>(
        &mut self,
        decoding: Decoding,
        prompt: &mut Output,
        limit: usize,
        take: impl FnOnce(&str) -> Outcome<T>,
    ) -> Outcome<T> {
        let opening = self.opening(prompt)?;
        while !self.ended {
            self.fill(prompt, limit)?;
        }
        self.finish_line_end(Units::of(decoding.encoding(opening)));
        let (mut decoded, origin) = (String::new(), InputPosition { name: &self.name, lines_before: self.lines_read });
        // After an error nothing has been consumed, so the program can try another encoding.
        let taken = take(decoding.decode(opening, &self.buffer[self.start..self.end], &mut decoded, origin)?)?;
        (self.buffer, self.start, self.end, self.ended) = (Vec::new(), 0, 0, false);
        Ok(taken)
    }

    #[inline]
    fn opening(&mut self, prompt: &mut Output) -> Outcome<Opening> {
        if let Some(opening) = self.opening {
            return Ok(opening);
        }
        while !self.ended && Opening::is_undecided(&self.buffer[..self.end]) {
            self.fill(prompt, usize::MAX)?;
        }
        let (opening, mark) = Opening::of(&self.buffer[..self.end]);
        (self.opening, self.start) = (Some(opening), mark);
        Ok(opening)
    }

    /// Passes over the LF of a CRLF whose CR ended the last line.
    #[inline]
    fn finish_line_end(&mut self, units: Units) {
        if self.after_return
            && let Some(next) = units.first(&self.buffer[self.start..self.end])
        {
            self.after_return = false;
            self.start += if next == b'\n'.into() { units.size() } else { 0 };
        }
    }

    fn fill(&mut self, prompt: &mut Output, limit: usize) -> Outcome<()> {
        if self.end - self.start > limit {
            return Err(Failure::out_of_memory(limit));
        } else if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if let Some(missing) = (self.end + PIECE_SIZE).checked_sub(self.buffer.len()) {
            self.buffer.try_reserve(missing).map_err(|_| Failure::no_working_memory())?;
            self.buffer.resize(self.end + PIECE_SIZE, 0);
        }
        prompt.flush_before_input()?;
        let read = persist(|| self.reader.read(&mut self.buffer[self.end..][..PIECE_SIZE]))
            .map_err(|error| Failure::new(Code::Io, format!("Cannot read {}: {}.", self.name, cause_of(&error))))?;
        (self.end, self.ended) = (self.end + read, read == 0);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::io;

    use super::*;

    /// Gives a few bytes at a time, as a pipe may.
    struct Trickle<'a>(std::slice::Chunks<'a, u8>);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.next().unwrap_or_default().read(buffer)
        }
    }

    /// Each line, or the message of its error.
    fn lines(bytes: &[u8], step: usize, decoding: Decoding) -> Vec<String> {
        let mut input = Input::new(Box::new(Trickle(bytes.chunks(step))), "the input");
        let mut prompt = Output::new(Box::new(io::sink()), "nowhere", false);
        let next = || match input.line(decoding, &mut prompt, usize::MAX).map_err(|failure| *failure) {
            Ok(line) => line.map(str::to_owned),
            Err(Failure::Error { code: Code::Io, message, .. }) => Some(message),
            Err(other) => panic!("{other:?}"),
        };
        std::iter::from_fn(next).collect()
    }

    #[test]
    fn lines_do_not_depend_on_the_encoding_or_on_where_reads_end() {
        let text = "\u{FEFF}é€\r\n😀\u{A0D}\r\r\n\u{FEFF}x\n\nend";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let cases = [
            (text.as_bytes(), None),
            (text.as_bytes(), Some("latin1")),
            (&text.as_bytes()[3..], None),
            (&little, None),
            (&little[2..], Some("utf-16le")),
            (&big, None),
            (&big[2..], Some("UTF-16BE")),
        ];
        for (bytes, label) in cases {
            for step in 1..=bytes.len() {
                let lines = lines(bytes, step, Decoding::new(label, false).unwrap());
                assert_eq!(lines, ["é€", "😀\u{A0D}", "", "\u{FEFF}x", "", "end"], "{step} bytes at a time");
            }
        }
    }

    #[test]
    fn the_lines_before_and_after_a_fault_are_read() {
        let bytes = b"a\nb\r\ncaf\xE9\r\nd\n\x80";
        for step in 1..=bytes.len() {
            let strict = lines(bytes, step, Decoding::default());
            let [a, b, third, d, fifth] = &strict[..] else { panic!("{strict:?}") };
            assert_eq!([a, b, d], ["a", "b", "d"]);
            assert!(third.contains("0xE9") && third.contains("line 3"), "{third}");
            assert!(fifth.contains("0x80") && fifth.contains("line 5"), "{fifth}");
            let lossy = lines(bytes, step, Decoding::new(None, true).unwrap());
            assert_eq!(lossy, ["a", "b", "caf\u{FFFD}", "d", "\u{FFFD}"]);
            let western = lines(bytes, step, Decoding::new(Some("windows-1252"), false).unwrap());
            assert_eq!(western, ["a", "b", "café", "d", "€"]);
        }
    }

    #[test]
    fn a_fault_names_its_cause() {
        let cases: [(&[u8], Option<&str>, &str); 5] = [
            (b"\xFF\xFE\x00\xD8a\0", None, "half of a surrogate pair"),
            (b"\xFF\xFEa\0b", None, "in the middle of a character"),
            (b"a\0b\0", None, "without a byte order mark"),
            (b"\xFF\xFE\0\0a\0\0\0", None, "UTF-32"),
            (b"ok\x81 ", Some("sjis"), "byte 0x81 is not valid Shift_JIS"),
        ];
        for (bytes, label, cause) in cases {
            let lines = lines(bytes, bytes.len(), Decoding::new(label, false).unwrap());
            assert!(matches!(&lines[..], [only] if only.contains(cause)), "{lines:?}");
        }
    }
}
