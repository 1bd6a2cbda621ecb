//! Strings. Counts and offsets are in bytes.

use std::iter;

use counterpoint_runtime::native::{Context, Made, Str};
use counterpoint_runtime::{Failure, Outcome, natives};
use memchr::memmem;
use unicode_width::UnicodeWidthStr;

use crate::slice_bounds;

/// In fewer bytes than this, a plain loop is done before a vectorised search has started.
const SHORT_SEARCH: usize = 16;

natives!(
    /// The bytes from `from` up to, but not including, `to` or the end. Bounds are as for a list. Error 3303 if one
    /// falls inside a code point.
    #[native("str.slice(this: str, from: int, to?: int): str", Computes)]
    fn slice<'h>(cx: &mut Context<'h>, text: Str<'h>, from: i64, to: Option<i64>) -> Outcome<Str<'h>> {
        let bounds = slice_bounds(text.len(), from, to);
        match text.get(bounds.clone()) {
            Some(part) => cx.substring(text, part),
            None if text.is_char_boundary(bounds.start) => Err(split_character(&text, bounds.end)),
            None => Err(split_character(&text, bounds.start)),
        }
    }

    /// The pieces between the separators, empty ones included. An empty separator gives the code points.
    #[native("str.split(this: str, separator: str): mut str[]", Computes)]
    fn split<'h>(cx: &mut Context<'h>, text: Str<'h>, separator: &str) -> Outcome<Made<'h>> {
        match separator {
            "" => cx.substrings(text, text.chars().count(), characters(&text)),
            _ => cx.substrings(text, occurrences(&text, separator) + 1, pieces(&text, separator)),
        }
    }

    /// The lines, split at LF, CRLF and CR. A final line end adds no empty line.
    #[native("str.lines(this: str): mut str[]", Computes)]
    fn lines<'h>(cx: &mut Context<'h>, text: Str<'h>) -> Outcome<Made<'h>> {
        let mut rest = text.as_str();
        let lines = iter::from_fn(|| {
            let end = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).or((!rest.is_empty()).then_some(rest.len()))?;
            let (line, after) = rest.split_at(end);
            rest = after.strip_prefix("\r\n").or_else(|| after.get(1..)).unwrap_or_default();
            Some(line)
        });
        cx.substrings(text, occurrences(&text, "\n") + 1, lines)
    }

    /// The text without Unicode white space at either end.
    #[native("str.trim(this: str): str", Computes)]
    fn trim<'h>(cx: &mut Context<'h>, text: Str<'h>) -> Outcome<Str<'h>> {
        cx.substring(text, text.trim())
    }

    /// The offset of the first occurrence of the part, or `null`.
    #[native("str.find(this: str, part: str): Count?", Pure)]
    fn find(text: &str, part: &str) -> Option<usize> {
        search(text, part)
    }

    /// Whether the text starts with the part.
    #[native("str.starts_with(this: str, part: str): bool", Pure)]
    fn starts_with(text: &str, part: &str) -> bool {
        text.starts_with(part)
    }

    /// Whether the text ends with the part.
    #[native("str.ends_with(this: str, part: str): bool", Pure)]
    fn ends_with(text: &str, part: &str) -> bool {
        text.ends_with(part)
    }

    /// The text with every occurrence of `old` replaced. An empty `old` occurs around each code point.
    #[native("str.replace(this: str, old: str, new: str): str", Computes)]
    fn replace<'h>(cx: &mut Context<'h>, text: Str<'h>, old: &str, new: &str) -> Outcome<Str<'h>> {
        let whole = text.as_str();
        let found = if old.is_empty() { whole.chars().count() + 1 } else { occurrences(whole, old) };
        if found == 0 {
            return Ok(text);
        }
        let length = (whole.len() - found * old.len()).saturating_add(found.saturating_mul(new.len()));
        cx.build_text(length, |writer| {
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

    /// The text in upper case, by Unicode's rules and in no locale.
    #[native("str.upper(this: str): str", Computes)]
    fn upper<'h>(cx: &mut Context<'h>, text: Str<'h>) -> Outcome<Str<'h>> {
        change_case(cx, text, u8::is_ascii_lowercase, str::make_ascii_uppercase, str::to_uppercase)
    }

    /// The text in lower case, by Unicode's rules and in no locale.
    #[native("str.lower(this: str): str", Computes)]
    fn lower<'h>(cx: &mut Context<'h>, text: Str<'h>) -> Outcome<Str<'h>> {
        change_case(cx, text, u8::is_ascii_uppercase, str::make_ascii_lowercase, str::to_lowercase)
    }

    /// The text, `count` times over.
    #[native("str.repeat(this: str, count: int): str", Computes)]
    fn repeat<'h>(cx: &mut Context<'h>, text: &str, count: i64) -> Outcome<Str<'h>> {
        let Ok(count) = usize::try_from(count) else {
            return Err(Failure::bad_argument(format!("`repeat` takes a count of zero or more, not {count}.")));
        };
        cx.build_text(text.len().saturating_mul(count), |writer| writer.fill(text))
    }

    /// The text with `fill` repeated before it, to be at least `width` columns wide in a terminal. The last copy is cut
    /// to fit, and a space stands for half a wide character. Error 3303 if `fill` has no width.
    #[native(r#"str.pad_start(this: str, width: int, $fill: str ?= " "): str"#, Computes)]
    fn pad_start<'h>(cx: &mut Context<'h>, text: Str<'h>, width: i64, fill: &str) -> Outcome<Str<'h>> {
        let (missing, fill_width) = (usize::try_from(width).unwrap_or(0).saturating_sub(text.width()), fill.width());
        if fill_width == 0 {
            return Err(Failure::bad_argument("`pad_start` takes a fill that is at least one column wide.".into()));
        } else if missing == 0 {
            return Ok(text);
        }
        let (copies, mut spaces) = (missing / fill_width, missing % fill_width);
        let fitting = characters(fill).map_while(|character| {
            spaces = spaces.checked_sub(character.width())?;
            Some(character.len())
        });
        let cut = &fill[..fitting.sum()];
        let length = copies.saturating_mul(fill.len()).saturating_add(cut.len() + spaces + text.len());
        cx.build_text(length, |writer| {
            let padding = iter::repeat_n(fill, copies).chain([cut]).chain(iter::repeat_n(" ", spaces));
            padding.for_each(|piece| writer.push(piece));
            writer.push(&text);
        })
    }

    /// The string of one character. Error 3303 if no character has that code point.
    #[native("from_code_point(code_point: int): str", Computes)]
    fn from_code_point<'h>(cx: &mut Context<'h>, code_point: i64) -> Outcome<Str<'h>> {
        match u32::try_from(code_point).ok().and_then(char::from_u32) {
            Some(character) => cx.text(character.encode_utf8(&mut [0; 4])),
            None => Err(Failure::bad_argument(format!("{code_point} is not the code point of a character."))),
        }
    }
);

#[inline]
fn search(text: &str, needle: &str) -> Option<usize> {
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
        let end = finder.as_ref().map_or_else(|| search(text, separator), |finder| finder.find(text.as_bytes()));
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

#[inline]
fn change_case<'h>(
    cx: &mut Context<'h>,
    text: Str<'h>,
    changes: impl Fn(&u8) -> bool,
    change_ascii: impl Fn(&mut str),
    change_unicode: impl Fn(&str) -> String,
) -> Outcome<Str<'h>> {
    if !text.is_ascii() {
        return cx.change_case(&text, change_unicode);
    } else if !text.as_bytes().iter().any(changes) {
        return Ok(text);
    }
    cx.write_text(text.len(), |out| {
        out.push_str(&text);
        change_ascii(out);
    })
}

#[cold]
fn split_character(text: &str, offset: usize) -> Box<Failure> {
    let character = &text[text.floor_char_boundary(offset)..text.ceil_char_boundary(offset)];
    Failure::bad_argument(format!("`slice` would split the character \"{character}\" at byte {offset}."))
}
