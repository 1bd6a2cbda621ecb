//! The part of a CSV text that has been read and decoded, but not yet taken. Its size follows that of the longest row.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{ErrorKind, Read};

use counterpoint_frontend::diagnostic::{Code, cause_of};
use counterpoint_runtime::native::{Context, Decoding, Malformed, PieceDecoder};
use counterpoint_runtime::{Failure, Outcome};

const PIECE_BYTES: usize = 64 << 10;

/// Files that are often taken for CSV, by their first bytes.
const OTHER_FORMATS: [(&[u8], &str); 3] = [
    (b"PK\x03\x04", "it is a workbook or a ZIP archive, not text; save the sheet as CSV"),
    (b"\xD0\xCF\x11\xE0", "it is an Excel workbook, not text; save the sheet as CSV"),
    (b"\x1F\x8B", "it is compressed with gzip; decompress it first"),
];

pub enum Source<'a> {
    Text(&'a str),
    File(File),
    Stdin,
}

pub struct Window<'a> {
    /// What messages call the text.
    pub name: String,
    /// `None` once all has been read.
    source: Option<Source<'a>>,
    decoding: Decoding,
    decoder: Option<PieceDecoder>,
    piece: Vec<u8>,
    text: String,
    /// How much of `text` has been taken.
    taken: usize,
    /// The offsets in `text` of what could not be decoded, in order.
    faults: VecDeque<(usize, Malformed)>,
    has_open_line: bool,
}

impl<'a> Window<'a> {
    pub fn new(name: String, source: Source<'a>, decoding: Decoding) -> Self {
        let source = match source {
            Source::Text(text) => Source::Text(text.strip_prefix('\u{FEFF}').unwrap_or(text)),
            bytes => bytes,
        };
        let (piece, text, faults) = Default::default();
        Self {
            name,
            source: Some(source),
            decoding,
            decoder: None,
            piece,
            text,
            taken: 0,
            faults,
            has_open_line: false,
        }
    }

    /// Once all has been read, this ends with LF unless it is empty.
    #[inline(always)]
    pub fn text(&self) -> &str {
        &self.text[self.taken..]
    }

    #[inline(always)]
    pub fn take(&mut self, length: usize) {
        self.taken += length;
        while self.faults.front().is_some_and(|&(offset, _)| offset < self.taken) {
            self.faults.pop_front();
        }
    }

    /// The error for the first thing within this length that could not be decoded. The text starts on `line`.
    #[inline(always)]
    pub fn fault(&self, length: usize, line: usize) -> Option<Box<Failure>> {
        let &(offset, malformed) = self.faults.front().filter(|&&(offset, _)| offset < self.taken + length)?;
        let line = line + super::split::count_line_ends(&self.text[self.taken..offset]);
        let (name, cause) = (&self.name, self.decoder.as_ref()?.cause(malformed));
        let way_out = "Save it as UTF-8, or name its encoding, as in `encoding= \"windows-1252\"`.";
        Some(Failure::new(Code::Io, format!("Cannot read {name}: {cause} on line {line}. {way_out}")))
    }

    /// Reads more, and gives whether there may have been any. A long row makes it read half as much again, so that scanning the
    /// row afresh each time is still linear. After an error, nothing is left.
    #[inline(never)]
    pub fn fill(&mut self, cx: &mut Context) -> Outcome<bool> {
        self.text.drain(..self.taken);
        self.faults.iter_mut().for_each(|(offset, _)| *offset -= self.taken);
        self.taken = 0;
        let pending = self.text.len();
        let wanted = pending + if pending < PIECE_BYTES { 1 } else { pending / 2 };
        let had_source = self.source.is_some();
        while self.source.is_some() && self.text.len() < wanted {
            if let Err(failure) = cx.poll().and_then(|()| self.add_piece(cx)) {
                (self.source, self.text, self.faults) = Default::default();
                return Err(failure);
            }
        }
        Ok(had_source)
    }

    fn add_piece(&mut self, cx: &mut Context) -> Outcome<()> {
        let before = self.text.len();
        // Decoding makes at most three bytes of one, and a text that has one fault may have any number.
        let faults = if self.faults.is_empty() { 0 } else { PIECE_BYTES };
        if before > PIECE_BYTES && self.text.try_reserve(4 * PIECE_BYTES).and(self.faults.try_reserve(faults)).is_err()
        {
            return Err(Failure::no_working_memory());
        }
        let is_last = if let Some(Source::Text(rest)) = &mut self.source {
            let (piece, after) = rest.split_at(rest.floor_char_boundary(PIECE_BYTES));
            self.text.push_str(piece);
            *rest = after;
            after.is_empty()
        } else {
            self.decode_piece(cx)?
        };
        if self.text.len() > before {
            self.has_open_line = !self.text.ends_with('\n');
        }
        if is_last {
            self.source = None;
            self.text.extend(self.has_open_line.then_some('\n'));
        }
        Ok(())
    }

    /// Gives whether the piece was the last.
    fn decode_piece(&mut self, cx: &mut Context) -> Outcome<bool> {
        self.piece.resize(PIECE_BYTES, 0);
        let least = if self.decoder.is_some() { 1 } else { PieceDecoder::OPENING_BYTES };
        let (mut length, mut is_last) = (0, false);
        while length < least && !is_last {
            let read = self.read(cx, length)?;
            (length, is_last) = (length + read, read == 0);
        }
        let mut piece = &self.piece[..length];
        let decoder = match &mut self.decoder {
            Some(decoder) => decoder,
            None => {
                if let Some((_, cause)) = OTHER_FORMATS.iter().find(|(start, _)| piece.starts_with(start)) {
                    return Err(Failure::new(Code::Io, format!("Cannot read {}: {cause}.", self.name)));
                }
                let (decoder, mark) = PieceDecoder::new(self.decoding, piece, &self.name)?;
                piece = &piece[mark..];
                self.decoder.insert(decoder)
            }
        };
        decoder.decode(piece, is_last, &mut self.text, |offset, fault| self.faults.push_back((offset, fault)))?;
        Ok(is_last)
    }

    /// Reads into the piece, from this offset on.
    fn read(&mut self, cx: &mut Context, offset: usize) -> Outcome<usize> {
        let room = &mut self.piece[offset..];
        let Some(Source::File(file)) = &mut self.source else { return cx.read_stdin_bytes(room) };
        loop {
            match file.read(room) {
                Ok(read) => return Ok(read),
                Err(error) if error.kind() == ErrorKind::Interrupted => cx.poll()?,
                Err(error) => {
                    return Err(Failure::new(Code::Io, format!("Cannot read {}: {}.", self.name, cause_of(&error))));
                }
            }
        }
    }
}
