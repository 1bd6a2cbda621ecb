//! The methods of strings that go by Unicode: its white space, its widths, its normal form and its encodings.

use counterpoint_runtime::heap::require_room;
use counterpoint_runtime::native::{Context, Made, Str};
use counterpoint_runtime::{Failure, Outcome, natives};
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};
use unicode_width::UnicodeWidthStr;

/// The normal form of a longer text is measured before it is made.
const LONG_TEXT: usize = 1 << 16;
const LONG_LINE: usize = 256;

natives!(
    /// The text without Unicode white space at its start.
    #[native("str.trim_start(this: str): str", Computes)]
    fn trim_start<'h>(cx: &mut Context<'h>, text: Str<'h>) -> Outcome<Str<'h>> {
        cx.substring(text, text.trim_start())
    }

    /// The text without Unicode white space at its end.
    #[native("str.trim_end(this: str): str", Computes)]
    fn trim_end<'h>(cx: &mut Context<'h>, text: Str<'h>) -> Outcome<Str<'h>> {
        cx.substring(text, text.trim_end())
    }

    /// The pieces between runs of Unicode white space. None is empty.
    #[native("str.words(this: str): mut str[]", Computes)]
    fn words<'h>(cx: &mut Context<'h>, text: Str<'h>) -> Outcome<Made<'h>> {
        // Spaces may come in runs, so their count is no guide to the room that a long text needs.
        let room = if text.len() <= LONG_LINE { text.piece().count_of_byte(b' ') + 1 } else { 0 };
        cx.pieces(room.min(text.len().div_ceil(2)), text.piece().word_pieces())
    }

    /// The text with `fill` repeated before it, to be at least `width` columns wide in a terminal. The last copy is cut
    /// to fit, and a space stands for half a wide character. Error 3303 if `fill` has no width.
    #[native(r#"str.pad_start(this: str, width: int, $fill: str ?= " "): str"#, Computes)]
    fn pad_start<'h>(cx: &mut Context<'h>, text: Str<'h>, width: i64, fill: &str) -> Outcome<Str<'h>> {
        pad(cx, text, width, fill, Side::Start)
    }

    /// As `pad_start`, with the fill after the text.
    #[native(r#"str.pad_end(this: str, width: int, $fill: str ?= " "): str"#, Computes)]
    fn pad_end<'h>(cx: &mut Context<'h>, text: Str<'h>, width: i64, fill: &str) -> Outcome<Str<'h>> {
        pad(cx, text, width, fill, Side::End)
    }

    /// A new list of the bytes of the text in UTF-8.
    #[native("str.bytes(this: str): mut (0 ... 255)[]", Computes)]
    fn bytes<'h>(cx: &mut Context<'h>, text: &str) -> Outcome<Made<'h>> {
        cx.byte_list(text.as_bytes())
    }

    /// A new list of the code points.
    #[native("str.code_points(this: str): mut int[]", Computes)]
    fn code_points<'h>(cx: &mut Context<'h>, text: &str) -> Outcome<Made<'h>> {
        cx.int_list(text.chars().count(), |items| {
            items.iter_mut().zip(text.chars()).for_each(|(item, character)| *item = u32::from(character).into());
        })
    }

    /// The text in Unicode's normal form C, in which a letter and its accents are one code point wherever they can be.
    #[native("str.normalize(this: str): str", Computes)]
    fn normalize<'h>(cx: &mut Context<'h>, text: Str<'h>) -> Outcome<Str<'h>> {
        if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
            return Ok(text);
        }
        // A run of accents is sorted in a buffer of the normaliser's own, and the result can be longer than the text.
        let mut length = text.len();
        if length > LONG_TEXT {
            let accents = text.split(|character| !is_accent(character)).map(str::len).max();
            require_room(32 * accents.unwrap_or(0))?;
            length = text.as_str().nfc().map(char::len_utf8).sum();
        }
        cx.write_text(length, |out| out.extend(text.as_str().nfc()))
    }
);

/// Whether it combines with what is before it. A few Tibetan vowels do so only once they are decomposed.
fn is_accent(character: char) -> bool {
    canonical_combining_class(character) != 0 || matches!(character, '\u{F73}' | '\u{F75}' | '\u{F81}')
}

#[derive(Clone, Copy)]
enum Side {
    Start,
    End,
}

#[inline(always)]
fn pad<'h>(cx: &mut Context<'h>, text: Str<'h>, width: i64, fill: &str, side: Side) -> Outcome<Str<'h>> {
    let (&[byte @ b' '..=b'~'], true) = (fill.as_bytes(), text.piece().is_printable_ascii()) else {
        return pad_by_columns(cx, text, width, fill, side);
    };
    let missing = usize::try_from(width).unwrap_or(0).saturating_sub(text.len());
    if missing == 0 {
        return Ok(text);
    }
    cx.build_text(text.len() + missing, |writer| match side {
        Side::Start => {
            writer.push_copies(byte, missing);
            writer.push_piece(text.piece());
        }
        Side::End => {
            writer.push_piece(text.piece());
            writer.push_copies(byte, missing);
        }
    })
}

fn pad_by_columns<'h>(cx: &mut Context<'h>, text: Str<'h>, width: i64, fill: &str, side: Side) -> Outcome<Str<'h>> {
    let (name, before, after) = match side {
        Side::Start => ("pad_start", "", text.as_str()),
        Side::End => ("pad_end", text.as_str(), ""),
    };
    let (missing, fill_width) = (usize::try_from(width).unwrap_or(0).saturating_sub(columns(&text)), columns(fill));
    if fill_width == 0 {
        return Err(Failure::bad_argument(format!("`{name}` takes a fill that is at least one column wide.")));
    } else if missing == 0 {
        return Ok(text);
    }
    let (copies, mut spaces) = (missing / fill_width, missing % fill_width);
    let fitting = fill.split_inclusive(|_| true).map_while(|character| {
        spaces = spaces.checked_sub(columns(character))?;
        Some(character.len())
    });
    let cut = &fill[..fitting.sum()];
    let length = copies.saturating_mul(fill.len()).saturating_add(cut.len() + spaces + text.len());
    cx.build_text(length, |writer| {
        writer.push(before);
        (0..copies).for_each(|_| writer.push(fill));
        writer.push(cut);
        (0..spaces).for_each(|_| writer.push(" "));
        writer.push(after);
    })
}

/// The width in a terminal.
#[inline]
fn columns(text: &str) -> usize {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) { text.len() } else { text.width() }
}
