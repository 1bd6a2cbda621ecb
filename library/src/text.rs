//! Strings. Counts and offsets are in bytes.
//!
//! The optimiser's `strings` pass knows `slice`, `find`, `starts_with`, `ends_with` and `from_code_point` by name, and
//! does their usual cases without a call. Those that often have little to do are inlined into their entries.

use counterpoint_runtime::native::{Case, Context, Made, Piece, Str, TextWriter};
use counterpoint_runtime::{Failure, Outcome, natives};

use crate::slice_bounds;

natives!(
    /// The bytes from `from` up to, but not including, `to` or the end. Bounds are as for a list. Error 3303 if one
    /// falls inside a code point.
    #[native("str.slice(this: str, from: int, to?: int): str", Computes)]
    #[inline(always)]
    fn slice<'h>(cx: &mut Context<'h>, text: Str<'h>, from: i64, to: Option<i64>) -> Outcome<Str<'h>> {
        let bounds = slice_bounds(text.len(), from, to);
        match text.piece().part(bounds.clone()) {
            Some(part) => cx.part(text, part),
            None if text.is_char_boundary(bounds.start) => Err(split_character(&text, bounds.end)),
            None => Err(split_character(&text, bounds.start)),
        }
    }

    /// The pieces between the separators, empty ones included. An empty separator gives the code points.
    #[native("str.split(this: str, separator: str): mut str[]", Computes)]
    fn split<'h>(cx: &mut Context<'h>, text: Str<'h>, separator: Str<'h>) -> Outcome<Made<'h>> {
        let (text, separator) = (text.piece(), separator.piece());
        match *separator.as_bytes() {
            [] => cx.pieces(text.chars().count(), text.code_points()),
            [byte] => cx.pieces(text.room_for_pieces(byte), text.pieces_between_bytes(byte)),
            _ => cx.pieces(text.count_of(separator) + 1, text.pieces_between(separator)),
        }
    }

    /// The lines, split at LF, CRLF and CR. A final line end adds no empty line.
    #[native("str.lines(this: str): mut str[]", Computes)]
    fn lines<'h>(cx: &mut Context<'h>, text: Str<'h>) -> Outcome<Made<'h>> {
        cx.pieces(text.piece().count_of_byte(b'\n') + 1, text.piece().line_pieces())
    }

    /// The text without Unicode white space at either end.
    #[native("str.trim(this: str): str", Computes)]
    #[inline(always)]
    fn trim<'h>(cx: &mut Context<'h>, text: Str<'h>) -> Outcome<Str<'h>> {
        cx.part(text, text.piece().trimmed())
    }

    /// The offset of the first occurrence of the part that is not before `from`, or `null`. A negative `from` counts
    /// from the end.
    #[native("str.find(this: str, part: str, $from: int ?= 0): Count?", Pure)]
    #[inline(always)]
    fn find<'h>(text: Str<'h>, part: Str<'h>, from: i64) -> Option<usize> {
        if from == 0 {
            return text.piece().search(part.piece());
        }
        (from <= text.len() as i64).then_some(())?;
        let start = text.ceil_char_boundary(slice_bounds(text.len(), from, None).start);
        Some(start + text.piece().part(start..text.len())?.search(part.piece())?)
    }

    /// The offset of the last occurrence of the part, or `null`.
    #[native("str.find_last(this: str, part: str): Count?", Pure)]
    fn find_last(text: &str, part: &str) -> Option<usize> {
        match *part.as_bytes() {
            [byte] => memchr::memrchr(byte, text.as_bytes()),
            _ => memchr::memmem::rfind(text.as_bytes(), part.as_bytes()),
        }
    }

    /// Whether the text starts with the part.
    #[native("str.starts_with(this: str, part: str): bool", Pure)]
    #[inline(always)]
    fn starts_with<'h>(text: Str<'h>, part: Str<'h>) -> bool {
        text.piece().has_prefix(part.piece())
    }

    /// Whether the text ends with the part.
    #[native("str.ends_with(this: str, part: str): bool", Pure)]
    #[inline(always)]
    fn ends_with<'h>(text: Str<'h>, part: Str<'h>) -> bool {
        text.piece().has_suffix(part.piece())
    }

    /// The text with every occurrence of `old` replaced. An empty `old` occurs around each code point.
    #[native("str.replace(this: str, old: str, new: str): str", Computes)]
    #[inline(always)]
    fn replace<'h>(cx: &mut Context<'h>, text: Str<'h>, old: Str<'h>, new: Str<'h>) -> Outcome<Str<'h>> {
        match text.piece().search(old.piece()) {
            Some(_) => replace_all(cx, text.piece(), old.piece(), new.piece()),
            None => Ok(text),
        }
    }

    /// The text in upper case, by Unicode's rules and in no locale.
    #[native("str.upper(this: str): str", Computes)]
    #[inline(always)]
    fn upper<'h>(cx: &mut Context<'h>, text: Str<'h>) -> Outcome<Str<'h>> {
        change_case(cx, text, Case::Upper, str::to_uppercase)
    }

    /// The text in lower case, by Unicode's rules and in no locale.
    #[native("str.lower(this: str): str", Computes)]
    #[inline(always)]
    fn lower<'h>(cx: &mut Context<'h>, text: Str<'h>) -> Outcome<Str<'h>> {
        change_case(cx, text, Case::Lower, str::to_lowercase)
    }

    /// The text, `count` times over.
    #[native("str.repeat(this: str, count: int): str", Computes)]
    #[inline(always)]
    fn repeat<'h>(cx: &mut Context<'h>, text: Str<'h>, count: i64) -> Outcome<Str<'h>> {
        let Ok(count) = usize::try_from(count) else {
            return Err(Failure::bad_argument(format!("`repeat` takes a count of zero or more, not {count}.")));
        };
        cx.build_text(text.len().saturating_mul(count), |writer| writer.fill(text.piece()))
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

/// It is kept apart, since most calls of `replace` find nothing.
#[inline(never)]
fn replace_all<'h>(cx: &mut Context<'h>, text: Piece<'h>, old: Piece<'h>, new: Piece<'h>) -> Outcome<Str<'h>> {
    let found = if old.is_empty() { text.chars().count() + 1 } else { text.count_of(old) };
    let length = (text.len() - found * old.len()).saturating_add(found.saturating_mul(new.len()));
    cx.build_text(length, |writer| match *old.as_bytes() {
        [] => {
            writer.push_piece(new);
            text.code_points().flat_map(|character| [character, new]).for_each(|piece| writer.push_piece(piece));
        }
        [byte] => write_joined(writer, text.pieces_between_bytes(byte), new),
        _ => write_joined(writer, text.pieces_between(old), new),
    })
}

#[inline(always)]
fn write_joined<'h>(writer: &mut TextWriter, pieces: impl Iterator<Item = Piece<'h>>, separator: Piece) {
    for (position, piece) in pieces.enumerate() {
        if position > 0 {
            writer.push_piece(separator);
        }
        writer.push_piece(piece);
    }
}

#[inline(always)]
fn change_case<'h>(
    cx: &mut Context<'h>,
    text: Str<'h>,
    case: Case,
    change_unicode: impl Fn(&str) -> String,
) -> Outcome<Str<'h>> {
    // Programs often change one character at a time, and such strings are static.
    if let [byte] = *text.as_bytes() {
        let changed = match case {
            Case::Lower => byte.to_ascii_lowercase(),
            Case::Upper => byte.to_ascii_uppercase(),
        };
        return cx.text(char::from(changed & 0x7f).encode_utf8(&mut [0]));
    }
    match text.piece().changes_in(case) {
        Some(false) => Ok(text),
        Some(true) => cx.build_text(text.len(), |writer| writer.push_in_case(text.piece(), case)),
        None => cx.change_case(&text, change_unicode),
    }
}

#[cold]
fn split_character(text: &str, offset: usize) -> Box<Failure> {
    let character = &text[text.floor_char_boundary(offset)..text.ceil_char_boundary(offset)];
    Failure::bad_argument(format!("`slice` would split the character \"{character}\" at byte {offset}."))
}
