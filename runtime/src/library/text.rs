//! Templates and the methods of strings.

use std::iter;

use counterpoint_frontend::types::TypeId;
use memchr::memmem;

use super::{Values, slice_bounds};
use crate::object::{List, Text, TextWriter};
use crate::value::{Printer, Sink, Site, Value};
use crate::{Failure, Outcome, Runtime};

/// In fewer bytes than this, a plain loop is done before a vectorised search has started.
const SHORT_SEARCH: usize = 16;

#[inline]
pub fn find(text: &str, needle: &str) -> Option<usize> {
    match *needle.as_bytes() {
        [byte] if text.len() < SHORT_SEARCH => text.bytes().position(|other| other == byte),
        [byte] => memchr::memchr(byte, text.as_bytes()),
        _ => memmem::find(text.as_bytes(), needle.as_bytes()),
    }
}

/// The pieces between the occurrences of a separator that is not empty.
fn pieces<'a>(text: &'a str, separator: &'a str) -> impl Iterator<Item = &'a str> {
    let finder = (separator.len() > 1).then(|| memmem::Finder::new(separator));
    let mut rest = Some(text);
    iter::from_fn(move || {
        let text = rest?;
        let end = finder.as_ref().map_or_else(|| find(text, separator), |finder| finder.find(text.as_bytes()));
        rest = end.map(|end| &text[end + separator.len()..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}

fn occurrences(text: &str, needle: &str) -> usize {
    match *needle.as_bytes() {
        [byte] => memchr::memchr_iter(byte, text.as_bytes()).count(),
        _ => memmem::find_iter(text.as_bytes(), needle).count(),
    }
}

fn characters(text: &str) -> impl Iterator<Item = &str> {
    text.char_indices().map(|(offset, character)| &text[offset..offset + character.len_utf8()])
}

/// The length of the text form of a string or an integer.
#[inline(always)]
pub(super) fn plain_length(value: Value) -> Option<usize> {
    match value {
        Value::Text(text) => Some(text.as_str().len()),
        Value::Int(number) => Some(usize::from(number < 0) + (number.unsigned_abs() | 1).ilog10() as usize + 1),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn write_plain(writer: &mut TextWriter, value: Value) {
    match value {
        Value::Text(text) => writer.push(text.as_str()),
        Value::Int(number) => writer.push(itoa::Buffer::new().format(number)),
        _ => {}
    }
}

impl Runtime<'_> {
    pub(super) fn concat(&mut self, values: Values) -> Outcome<Text> {
        // The string to append to is the first that is not empty, unless something else comes before it.
        let (mut first, mut rest) = (self.text("")?, values);
        while first.as_str().is_empty()
            && rest.count() > 0
            && let Value::Text(text) = rest.get(self, 0)
        {
            (first, rest) = (text, Values(&rest.0[1..]));
        }
        if let Some(length) = rest.plain().try_fold(0, |length, value| Some(length + plain_length(value?)?)) {
            let fill = |writer: &mut _| rest.plain().flatten().for_each(|value| write_plain(writer, value));
            return if length == 0 { Ok(first) } else { self.heap.append_text(first, length, fill) };
        }
        let mut printer = self.printer(Sink::Text);
        for position in 0..rest.count() {
            let value = rest.get(self, position);
            self.render(&mut printer, value)?;
            self.relieve(&mut printer)?;
        }
        let text = self.heap.append_text(first, printer.text.len(), |writer| writer.push(&printer.text));
        self.recycle(printer);
        text
    }

    /// A string of what a printer holds.
    pub(crate) fn printed_text(&mut self, printer: Printer) -> Outcome<Text> {
        let text = self.text(&printer.text);
        self.recycle(printer);
        text
    }

    #[inline]
    pub(super) fn character(&mut self, text: &str, offset: usize) -> Outcome<Text> {
        let length = text.as_bytes()[offset].leading_ones().max(1) as usize;
        self.text(&text[offset..offset + length])
    }

    #[inline]
    pub(super) fn slice_text(&mut self, text: Text, from: i64, to: i64) -> Outcome<Text> {
        let whole = text.as_str();
        let bounds = slice_bounds(whole.len(), from, to);
        match whole.get(bounds.clone()) {
            Some(part) => self.substring(text, part),
            None => Err(split_character(
                whole,
                if whole.is_char_boundary(bounds.start) { bounds.end } else { bounds.start },
            )),
        }
    }

    pub(super) fn split(&mut self, text: Text, separator: &str) -> Outcome<List> {
        let whole = text.as_str();
        match separator {
            "" => self.text_list(whole.chars().count(), characters(whole), Self::text),
            _ => self.text_list(occurrences(whole, separator) + 1, pieces(whole, separator), Self::shared_text),
        }
    }

    pub(super) fn lines(&mut self, text: Text) -> Outcome<List> {
        let mut rest = text.as_str();
        let expected = occurrences(rest, "\n") + 1;
        let lines = iter::from_fn(|| {
            let end = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).or((!rest.is_empty()).then_some(rest.len()))?;
            let (line, after) = rest.split_at(end);
            rest = after.strip_prefix("\r\n").or_else(|| after.get(1..)).unwrap_or_default();
            Some(line)
        });
        self.text_list(expected, lines, Self::shared_text)
    }

    #[inline]
    pub(super) fn text_list<'a>(
        &mut self,
        capacity: usize,
        pieces: impl Iterator<Item = &'a str>,
        make: impl Fn(&mut Self, &str) -> Outcome<Text>,
    ) -> Outcome<List> {
        let item = self.descriptor(TypeId::STR);
        let list = List::new(&mut self.heap, item.shape, capacity)?;
        for piece in pieces {
            let text = make(self, piece)?;
            // SAFETY: the item is new, and the list is one of strings.
            unsafe { Site::at(item, list.push(&mut self.heap)?) }.store_slots(&self.heap, [text.address()]);
        }
        Ok(list)
    }

    /// An empty `old` is found before each code point and at the end.
    pub(super) fn replace(&mut self, text: Text, old: &str, new: &str) -> Outcome<Text> {
        let whole = text.as_str();
        let found = if old.is_empty() { whole.chars().count() + 1 } else { occurrences(whole, old) };
        if found == 0 {
            return Ok(text);
        }
        let length = (whole.len() - found * old.len()).saturating_add(found.saturating_mul(new.len()));
        self.heap.build_text(length, |writer| {
            let mut separator = "";
            let mut write = |piece| {
                writer.push(std::mem::replace(&mut separator, new));
                writer.push(piece);
            };
            match old {
                "" => iter::once("").chain(characters(whole)).chain([""]).for_each(&mut write),
                _ => pieces(whole, old).for_each(&mut write),
            }
        })
    }

    pub(super) fn upper(&mut self, text: Text) -> Outcome<Text> {
        self.change_case(text, u8::is_ascii_lowercase, str::make_ascii_uppercase, str::to_uppercase)
    }

    pub(super) fn lower(&mut self, text: Text) -> Outcome<Text> {
        self.change_case(text, u8::is_ascii_uppercase, str::make_ascii_lowercase, str::to_lowercase)
    }

    #[inline]
    fn change_case(
        &mut self,
        text: Text,
        changes: impl Fn(&u8) -> bool,
        change_ascii: impl Fn(&mut str),
        change_unicode: impl Fn(&str) -> String,
    ) -> Outcome<Text> {
        let whole = text.as_str();
        if !whole.is_ascii() {
            return self.change_unicode_case(whole, change_unicode);
        } else if !whole.as_bytes().iter().any(changes) {
            return Ok(text);
        }
        let mut printer = self.printer(Sink::Text);
        self.reserve_text(&mut printer, whole.len())?;
        printer.text.push_str(whole);
        change_ascii(&mut printer.text);
        self.printed_text(printer)
    }

    pub(super) fn repeat(&mut self, text: &str, times: i64) -> Outcome<Text> {
        let Ok(times) = usize::try_from(times) else {
            return Err(Failure::bad_argument(format!("`repeat` takes a count of zero or more, not {times}.")));
        };
        self.heap.build_text(text.len().saturating_mul(times), |writer| writer.fill(text))
    }

    #[inline]
    pub(super) fn code_point_text(&mut self, code_point: i64) -> Outcome<Text> {
        match u32::try_from(code_point).ok().and_then(char::from_u32) {
            Some(character) => self.text(character.encode_utf8(&mut [0; 4])),
            None => Err(Failure::bad_argument(format!("{code_point} is not the code point of a character."))),
        }
    }
}

#[cold]
fn split_character(text: &str, offset: usize) -> Box<Failure> {
    let character = &text[text.floor_char_boundary(offset)..text.ceil_char_boundary(offset)];
    Failure::bad_argument(format!("`slice` would split the character \"{character}\" at byte {offset}."))
}
