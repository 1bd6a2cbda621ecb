//! Turns bytes that a program reads into text, by the WHATWG Encoding Standard.

use counterpoint_frontend::diagnostic::Code;
use counterpoint_frontend::source::DecodeCause;
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::failure::abridged;
use crate::{Failure, Outcome};

const MARKS: [(&[u8], Opening); 5] = [
    (b"\xFF\xFE\0\0", Opening::Unsupported(DecodeCause::Utf32)),
    (b"\0\0\xFE\xFF", Opening::Unsupported(DecodeCause::Utf32)),
    (b"\xEF\xBB\xBF", Opening::Marked(UTF_8)),
    (b"\xFF\xFE", Opening::Marked(UTF_16LE)),
    (b"\xFE\xFF", Opening::Marked(UTF_16BE)),
];

/// How a program asked for bytes to be read.
#[derive(Clone, Copy, Default)]
pub struct Decoding {
    encoding: Option<&'static Encoding>,
    /// Puts U+FFFD for what is not valid, and so never fails.
    lossy: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineEnds {
    Kept,
    /// CRLF and CR are read as LF.
    Normalised,
}

/// What the first bytes of a text say of its encoding.
#[derive(Clone, Copy)]
pub enum Opening {
    Plain,
    /// A byte order mark, which overrides the encoding that was asked for.
    Marked(&'static Encoding),
    /// A sign that it is not UTF-8. That is an error unless the program has said how to read it.
    Unsupported(DecodeCause),
}

/// Where some bytes come from, for an error: its name, and how many lines of it have been read before them.
#[derive(Clone, Copy)]
pub struct InputPosition<'a> {
    pub name: &'a str,
    pub lines_before: usize,
}

impl Opening {
    /// With the length of the mark, which is no part of the text.
    pub fn of(bytes: &[u8]) -> (Self, usize) {
        match (MARKS.into_iter().find(|(mark, _)| bytes.starts_with(mark)), bytes) {
            (Some((mark, marked @ Self::Marked(_))), _) => (marked, mark.len()),
            (Some((_, unsupported)), _) => (unsupported, 0),
            (None, [1..=127, 0, 1..=127, 0, ..] | [0, 1..=127, 0, 1..=127, ..]) => {
                (Self::Unsupported(DecodeCause::Utf16WithoutMark), 0)
            }
            (None, _) => (Self::Plain, 0),
        }
    }

    /// Whether more bytes could make these a mark, or a longer one.
    pub fn is_undecided(bytes: &[u8]) -> bool {
        MARKS.iter().any(|(mark, _)| mark.len() > bytes.len() && mark.starts_with(bytes))
    }
}

impl Decoding {
    /// Without a label, text is UTF-8 unless it has a byte order mark.
    #[inline]
    pub fn new(label: Option<&str>, lossy: bool) -> Outcome<Self> {
        let named = |label: &str| {
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
                let hint = "Give a WHATWG label, such as \"utf-8\", \"windows-1252\", \"shift_jis\" or \"utf-16le\".";
                Failure::hinted(
                    Code::Panic,
                    format!("{:?} is not the name of an encoding.", abridged(label, 100)),
                    hint,
                )
            })
        };
        Ok(Self { encoding: label.map(named).transpose()?, lossy })
    }

    #[inline]
    pub(super) fn encoding(self, opening: Opening) -> &'static Encoding {
        match opening {
            Opening::Marked(encoding) => encoding,
            Opening::Plain | Opening::Unsupported(_) => self.encoding.unwrap_or(UTF_8),
        }
    }

    /// The text of whole characters that follow any mark. It is put in the buffer only if it differs from the bytes.
    #[inline]
    pub(crate) fn decode<'a>(
        self,
        opening: Opening,
        bytes: &'a [u8],
        buffer: &'a mut String,
        origin: InputPosition,
    ) -> Outcome<&'a str> {
        if let (Opening::Unsupported(cause), None, false) = (opening, self.encoding, self.lossy) {
            return Err(origin.fault(&cause.to_string(), ""));
        }
        let encoding = self.encoding(opening);
        if (encoding == UTF_8 || encoding.is_ascii_compatible()) && bytes.is_ascii() {
            // SAFETY: ASCII is UTF-8.
            return Ok(unsafe { str::from_utf8_unchecked(bytes) });
        } else if encoding == UTF_8
            && let Ok(text) = str::from_utf8(bytes)
        {
            return Ok(text);
        }
        self.transcode(encoding, bytes, buffer, origin).map(|()| buffer.as_str())
    }

    fn transcode(
        self,
        encoding: &'static Encoding,
        bytes: &[u8],
        text: &mut String,
        origin: InputPosition,
    ) -> Outcome<()> {
        let (mut decoder, mut piece, mut done) = (encoding.new_decoder_without_bom_handling(), [0; 1024], 0);
        text.clear();
        loop {
            let (result, read, written) = decoder.decode_to_utf8_without_replacement(&bytes[done..], &mut piece, true);
            done += read;
            text.try_reserve(written + char::REPLACEMENT_CHARACTER.len_utf8())
                .map_err(|_| Failure::no_working_memory())?;
            // SAFETY: a decoder writes whole characters of UTF-8.
            text.push_str(unsafe { str::from_utf8_unchecked(&piece[..written]) });
            match result {
                DecoderResult::InputEmpty => return Ok(()),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) if self.lossy => text.push(char::REPLACEMENT_CHARACTER),
                DecoderResult::Malformed(length, after) => {
                    let start = done.saturating_sub(usize::from(length + after));
                    return Err(origin.fault(&cause(encoding, &bytes[start..]), text));
                }
            }
        }
    }
}

/// What is wrong with bytes that start with something malformed.
pub(super) fn cause(encoding: &'static Encoding, rest: &[u8]) -> String {
    let byte = rest.first().copied().unwrap_or_default();
    match rest.len() {
        _ if encoding == UTF_8 => DecodeCause::InvalidUtf8(byte).to_string(),
        _ if encoding != UTF_16LE && encoding != UTF_16BE => {
            format!("byte 0x{byte:02X} is not valid {}", encoding.name())
        }
        1 => DecodeCause::TruncatedUtf16.to_string(),
        _ => DecodeCause::UnpairedSurrogate.to_string(),
    }
}

impl InputPosition<'_> {
    /// The error for what follows some text that could be decoded.
    #[cold]
    fn fault(self, cause: &str, before: &str) -> Box<Failure> {
        let line = self.lines_before + before.matches(['\n', '\r']).count() - before.matches("\r\n").count() + 1;
        let hint = "Name its encoding, as in `encoding= \"windows-1252\"`, or pass `lossy= true` to put U+FFFD there.";
        Failure::hinted(Code::Io, format!("Cannot read {}: {cause} on line {line}.", self.name), hint)
    }
}
