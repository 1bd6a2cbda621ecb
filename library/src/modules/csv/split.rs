//! Splits one row of CSV into its fields.
//!
//! In nearly every row each field is a slice of the text, and such a row is split in place, a word at a time. Any other is
//! unescaped by `csv-core`. That accepts any quoting, so a stray quote would silently swallow rows; we check its reading.

use std::collections::TryReserveError;
use std::ops::Range;

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

const QUOTE: u8 = b'"';

/// How far a row goes, with its line end.
#[derive(Clone, Copy)]
pub struct Extent {
    pub length: usize,
    pub lines: usize,
}

pub enum Split {
    Row(Extent),
    /// The text ends before the row does.
    Unfinished,
    /// The field at this position goes on after its closing quote.
    StrayQuote(usize),
    /// The system has refused the memory for its fields.
    NoMemory,
}

pub struct Splitter {
    pub separator: u8,
    /// Whether CRLF and CR inside quotes stay as they are, rather than being read as LF.
    keeps_line_ends: bool,
    /// The fields of the last row, in `unescaped` if `is_unescaped`, and otherwise in the text.
    spans: Vec<Range<usize>>,
    is_unescaped: bool,
    unescaped: String,
    /// Made when it is first needed.
    unescaper: Option<Box<Unescaper>>,
}

struct Unescaper {
    reader: Reader,
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

/// The fields of a row.
#[derive(Clone, Copy)]
pub struct Fields<'a> {
    text: &'a str,
    spans: &'a [Range<usize>],
}

impl<'a> Fields<'a> {
    pub fn count(self) -> usize {
        self.spans.len()
    }

    #[inline(always)]
    pub fn get(self, column: usize) -> Option<&'a str> {
        self.text.get(self.spans.get(column)?.clone())
    }

    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = &'a str> {
        (0..self.count()).filter_map(move |column| self.get(column))
    }
}

/// Whether a field shows nothing. Old programs end a file with Ctrl-Z.
#[inline(always)]
pub fn is_blank(field: &str) -> bool {
    field.chars().all(|character| character.is_whitespace() || character == '\u{1A}')
}

pub fn count_line_ends(text: &str) -> usize {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n")).count()
}

/// The offset after the line end that starts at this one, or `None` if an LF may yet come.
#[inline(always)]
pub fn after_line_end(text: &str, start: usize) -> Option<usize> {
    match text.as_bytes()[start..] {
        [b'\r'] => None,
        [b'\r', b'\n', ..] => Some(start + 2),
        _ => Some(start + 1),
    }
}

impl Splitter {
    pub fn new(separator: u8, keeps_line_ends: bool) -> Self {
        let (spans, unescaped) = Default::default();
        Self { separator, keeps_line_ends, spans, is_unescaped: false, unescaped, unescaper: None }
    }

    /// Splits the row that the text starts with.
    #[inline(always)]
    pub fn split(&mut self, text: &str) -> Split {
        self.spans.clear();
        self.is_unescaped = false;
        match self.split_in_place(text.as_bytes()) {
            Some(end) => {
                after_line_end(text, end).map_or(Split::Unfinished, |length| Split::Row(Extent { length, lines: 1 }))
            }
            None => self.split_with_escapes(text),
        }
    }

    /// The fields of the row that was last split, which was from this text.
    #[inline(always)]
    pub fn fields<'a>(&'a self, text: &'a str) -> Fields<'a> {
        Fields { text: if self.is_unescaped { &self.unescaped } else { text }, spans: &self.spans }
    }

    /// The offset of the row's line end, unless it has none yet, or a quoted field holds a quote or a line end.
    #[inline(always)]
    fn split_in_place(&mut self, bytes: &[u8]) -> Option<usize> {
        let mut start = 0;
        loop {
            let after = if *bytes.get(start)? == QUOTE {
                let close = find_on_line(bytes, start + 1, QUOTE).filter(|&close| bytes[close] == QUOTE)?;
                self.add_span(start + 1..close)?;
                close + 1
            } else {
                let end = find_on_line(bytes, start, self.separator)?;
                self.add_span(start..end)?;
                end
            };
            match *bytes.get(after)? {
                byte if byte == self.separator => start = after + 1,
                b'\n' | b'\r' => return Some(after),
                _ => return None,
            }
        }
    }

    #[inline(always)]
    fn add_span(&mut self, span: Range<usize>) -> Option<()> {
        self.spans.try_reserve(1).ok().map(|()| self.spans.push(span))
    }

    #[inline(never)]
    fn split_with_escapes(&mut self, text: &str) -> Split {
        if memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_none() {
            return Split::Unfinished;
        }
        let unescaper = self.unescaper.get_or_insert_with(|| {
            let reader = ReaderBuilder::new().delimiter(self.separator).build();
            Box::new(Unescaper { reader, bytes: vec![0; 256], ends: vec![0; 16] })
        });
        let Ok(row) = unescaper.read(text.as_bytes()) else { return Split::NoMemory };
        let Some((read, count)) = row else { return Split::Unfinished };
        let Some(length) = after_line_end(text, read - 1) else { return Split::Unfinished };
        let (mut written, mut start) = (text, 0);
        self.spans.clear();
        self.unescaped.clear();
        self.is_unescaped = true;
        if self.spans.try_reserve(count).and(self.unescaped.try_reserve(read)).is_err() {
            return Split::NoMemory;
        }
        for (column, &end) in unescaper.ends[..count].iter().enumerate() {
            // Only ASCII has been taken out, so the bytes are still text.
            let field = str::from_utf8(&unescaper.bytes[start..end]).unwrap_or_default();
            let Some(rest) = after_field(written, field) else { return Split::StrayQuote(column) };
            let before = self.unescaped.len();
            match !self.keeps_line_ends && field.contains('\r') {
                true => push_with_line_feeds(&mut self.unescaped, field),
                false => self.unescaped.push_str(field),
            }
            self.spans.push(before..self.unescaped.len());
            (written, start) = (rest, end);
        }
        Split::Row(Extent { length, lines: count_line_ends(&text[..length]) })
    }
}

impl Unescaper {
    /// Reads one row, and gives how many bytes it took, with the first of its line end, and how many fields it has.
    fn read(&mut self, text: &[u8]) -> Result<Option<(usize, usize)>, TryReserveError> {
        self.reader.reset();
        // A fresh reader would drop U+FEFF from the start of the row. It passes over a blank line.
        self.reader.read_record(b"\n", &mut self.bytes, &mut self.ends);
        let (mut read, mut written, mut count) = (0, 0, 0);
        while read < text.len() {
            let step = self.reader.read_record(&text[read..], &mut self.bytes[written..], &mut self.ends[count..]);
            (read, written, count) = (read + step.1, written + step.2, count + step.3);
            match step.0 {
                ReadRecordResult::Record => return Ok(Some((read, count))),
                ReadRecordResult::OutputFull => lengthen(&mut self.bytes, (2 * written).min(text.len() + 1))?,
                ReadRecordResult::OutputEndsFull => lengthen(&mut self.ends, 2 * count)?,
                ReadRecordResult::InputEmpty | ReadRecordResult::End => break,
            }
        }
        Ok(None)
    }
}

fn lengthen<T: Copy + Default>(items: &mut Vec<T>, length: usize) -> Result<(), TryReserveError> {
    items.try_reserve_exact(length.saturating_sub(items.len())).map(|()| items.resize(length, T::default()))
}

/// Adds a field with LF in place of each CRLF and CR.
fn push_with_line_feeds(out: &mut String, field: &str) {
    let mut pieces = field.split('\r');
    out.extend(pieces.next());
    for piece in pieces {
        out.extend(["\n", piece.strip_prefix('\n').unwrap_or(piece)]);
    }
}

/// What follows a field and its separator, if the text starts with that field as RFC 4180 would write it.
fn after_field<'a>(written: &'a str, field: &str) -> Option<&'a str> {
    if !written.starts_with('"') {
        return written.get(field.len() + 1..);
    }
    let in_quotes = |rest: &'a str, piece| rest.strip_prefix('"')?.strip_prefix(piece)?.strip_prefix('"');
    field.split('"').try_fold(written, in_quotes)?.get(1..)
}

/// The offset of the first of this byte, CR and LF, from `start` on. Fields are too short for a call of `memchr` to pay.
#[inline(always)]
fn find_on_line(bytes: &[u8], mut start: usize, wanted: u8) -> Option<usize> {
    let splat = |byte| u64::from_le_bytes([byte; 8]);
    while let Some(&word) = bytes.get(start..)?.first_chunk() {
        // This sets the high bit of the first byte that is equal, and of none before it.
        let equal = |byte| {
            let difference = u64::from_le_bytes(word) ^ splat(byte);
            difference.wrapping_sub(splat(1)) & !difference
        };
        let found = (equal(wanted) | equal(b'\n') | equal(b'\r')) & splat(0x80);
        if found != 0 {
            return Some(start + found.trailing_zeros() as usize / 8);
        }
        start += 8;
    }
    Some(start + bytes[start..].iter().position(|&byte| [wanted, b'\n', b'\r'].contains(&byte))?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn described(splitter: &Splitter, text: &str, split: Split) -> String {
        match split {
            Split::Row(Extent { length, lines }) => {
                format!("{length} {lines} {:?}", splitter.fields(text).iter().collect::<Vec<_>>())
            }
            Split::Unfinished => "unfinished".into(),
            Split::NoMemory => "no memory".into(),
            Split::StrayQuote(column) => format!("stray {column}"),
        }
    }

    #[test]
    fn splitting_in_place_agrees_with_csv_core() {
        let (mut splitter, alphabet) = (Splitter::new(b',', true), ["a", "é-ten-bytes", ",", "\"", "\r", "\n"]);
        for number in 0..alphabet.len().pow(6) {
            let text: String = (0..6).map(|place| alphabet[number / 6usize.pow(place) % 6]).chain(["\n"]).collect();
            if !text.starts_with(['\r', '\n']) {
                let [usual, general] = [Splitter::split, Splitter::split_with_escapes].map(|way| {
                    let split = way(&mut splitter, &text);
                    described(&splitter, &text, split)
                });
                assert_eq!(usual, general, "{text:?}");
            }
        }
    }
}
