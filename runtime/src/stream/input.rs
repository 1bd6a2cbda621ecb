//! Standard input, decoded a piece at a time so that reading lines takes constant memory.

use std::io::Read;

use counterpoint_frontend::diagnostic::{Code, cause_of};
use counterpoint_frontend::source::{DecodeCause, DecodeError, decode_partly};

use super::{Output, persist};
use crate::{Failure, Outcome};

const PIECE_SIZE: usize = 64 << 10;
const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";
const LITTLE_ENDIAN_MARK: &[u8] = b"\xFF\xFE";
const BIG_ENDIAN_MARK: &[u8] = b"\xFE\xFF";

/// Starts with the little-endian mark of UTF-16.
const UTF32_MARK: &[u8] = b"\xFF\xFE\0\0";

pub struct Input<'io> {
    reader: Box<dyn Read + 'io>,
    /// The byte order mark of the encoding, once that is known.
    mark: Option<&'static [u8]>,
    /// Room to read into; it starts with the `undecoded` bytes of a character that is not yet whole.
    raw: Vec<u8>,
    undecoded: usize,
    /// Decoded text, unread from `start` on.
    text: String,
    start: usize,
    /// What ended the decoding. It is reported when the text before it has been read.
    fault: Option<DecodeCause>,
    ended: bool,
    /// The last line ended with CR, so an LF that follows belongs to it.
    after_return: bool,
    lines_read: u32,
}

impl<'io> Input<'io> {
    pub fn new(reader: Box<dyn Read + 'io>) -> Self {
        Self {
            reader,
            mark: None,
            raw: Vec::new(),
            undecoded: 0,
            text: String::new(),
            start: 0,
            fault: None,
            ended: false,
            after_return: false,
            lines_read: 0,
        }
    }

    /// The next line, and whether it had a line end. `prompt` is flushed before waiting for input, and a line of more
    /// than `limit` bytes is an error.
    pub fn line(&mut self, prompt: &mut Output, limit: usize) -> Outcome<Option<(&str, bool)>> {
        let mut searched = 0;
        loop {
            if self.after_return && self.start < self.text.len() {
                self.after_return = false;
                self.start += usize::from(self.text.as_bytes()[self.start] == b'\n');
            }
            let (start, unread) = (self.start, &self.text.as_bytes()[self.start..]);
            if let Some(found) = memchr::memchr2(b'\n', b'\r', &unread[searched..]) {
                let length = searched + found;
                self.after_return = unread[length] == b'\r';
                self.start += length + 1;
                self.lines_read = self.lines_read.saturating_add(1);
                return Ok(Some((&self.text[start..start + length], true)));
            }
            searched = unread.len();
            if let Some(cause) = self.fault {
                return Err(unreadable(DecodeError { cause, line: self.lines_read.saturating_add(1) }.to_string()));
            } else if self.ended {
                // A terminal can give more after its end.
                (self.start, self.ended) = (self.text.len(), searched > 0);
                return Ok((searched > 0).then(|| (&self.text[start..], false)));
            } else if searched > limit {
                return Err(Failure::out_of_memory(limit));
            }
            prompt.flush_before_input()?;
            self.fill()?;
        }
    }

    fn fill(&mut self) -> Outcome<()> {
        self.raw.resize(PIECE_SIZE, 0);
        let read = persist(|| self.reader.read(&mut self.raw[self.undecoded..]));
        let read = read.map_err(|error| unreadable(cause_of(&error)))?;
        self.ended = read == 0;
        self.undecoded += read;
        let raw = &self.raw[..self.undecoded];

        // Each piece is decoded as a file of its own, so all but the first are given the mark that the first implied.
        let prefix = self.mark.unwrap_or_default();
        let may_become = |mark: &&[u8]| mark.len() > raw.len() && mark.starts_with(raw);
        if self.mark.is_none() && !self.ended && [UTF8_MARK, BIG_ENDIAN_MARK, UTF32_MARK].iter().any(may_become) {
            return Ok(());
        }
        let marks = [LITTLE_ENDIAN_MARK, BIG_ENDIAN_MARK];
        let mark = self.mark.or_else(|| marks.into_iter().find(|mark| raw.starts_with(mark))).unwrap_or(UTF8_MARK);
        let whole = if self.ended { raw.len() } else { whole_characters(raw, mark) };
        let (piece, fault) = decode_partly([prefix, &raw[..whole]].concat());
        (self.mark, self.fault) = (Some(mark), fault);
        self.raw.copy_within(whole..self.undecoded, 0);
        self.undecoded -= whole;

        self.text.drain(..self.start);
        self.start = 0;
        self.text.try_reserve(piece.len()).map_err(|_| Failure::out_of_memory(self.text.len()))?;
        // Only the mark of UTF-8 is left in the text.
        self.text.push_str(piece.strip_prefix('\u{FEFF}').filter(|_| mark == UTF8_MARK).unwrap_or(&piece));
        Ok(())
    }
}

/// How many of the bytes are left without a character at their end that is still to be completed.
fn whole_characters(bytes: &[u8], mark: &[u8]) -> usize {
    if mark == UTF8_MARK {
        let is_cut = |&back: &usize| bytes[bytes.len() - back].leading_ones() as usize > back;
        return bytes.len() - (1..=bytes.len().min(3)).find(is_cut).unwrap_or(0);
    }
    let even = bytes.len() & !1;
    let high_byte = even.checked_sub(if mark == BIG_ENDIAN_MARK { 2 } else { 1 }).map(|at| bytes[at]);
    if matches!(high_byte, Some(0xD8..=0xDB)) { even - 2 } else { even }
}

fn unreadable(cause: String) -> Box<Failure> {
    Failure::new(Code::Io, format!("Cannot read standard input: {cause}."))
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

    fn lines(bytes: &[u8], step: usize) -> (Vec<String>, Option<Failure>) {
        let mut input = Input::new(Box::new(Trickle(bytes.chunks(step))));
        let mut prompt = Output::new(Box::new(io::sink()), "nowhere", false);
        let mut lines = Vec::new();
        loop {
            match input.line(&mut prompt, usize::MAX) {
                Ok(Some((line, _))) => lines.push(line.to_owned()),
                end => return (lines, end.err().map(|failure| *failure)),
            }
        }
    }

    #[test]
    fn lines_do_not_depend_on_the_encoding_or_on_where_reads_end() {
        let text = "\u{FEFF}é€\r\n😀\r\r\n\u{FEFF}x\n\nend";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.as_bytes(), &text.as_bytes()[3..], &little, &big] {
            for step in 1..=bytes.len() {
                let (lines, failure) = lines(bytes, step);
                assert_eq!(lines, ["é€", "😀", "", "\u{FEFF}x", "", "end"], "{step} bytes at a time");
                assert_eq!(failure, None);
            }
        }
    }

    #[test]
    fn the_lines_before_a_fault_are_read() {
        for step in 1..12 {
            let (lines, failure) = lines(b"a\nb\r\ncaf\xE9\nd\n", step);
            assert_eq!(lines, ["a", "b"]);
            let Some(Failure::Error { code: Code::Io, message, .. }) = failure else { panic!("{failure:?}") };
            assert!(message.contains("0xE9") && message.contains("line 3"), "{message}");
        }
    }
}
