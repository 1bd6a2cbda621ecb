//! The values of number and string tokens. Each function takes a token's text and span.

use std::borrow::Cow;

use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::source::Span;

pub(super) fn integer(text: &str, negative: bool, span: Span) -> Result<i64, Diagnostic> {
    // Nearly every integer is a few plain digits.
    if let Ok(small) = text.parse::<u32>() {
        return Ok(if negative { -i64::from(small) } else { small.into() });
    }
    let (radix, digits) = match text.as_bytes() {
        [b'\\', b'b', ..] => (2, &text[2..]),
        [b'\\', b'q', ..] => (4, &text[2..]),
        [b'\\', b'o', ..] => (8, &text[2..]),
        [b'\\', b'd', ..] => (10, &text[2..]),
        [b'\\', b'x', ..] => (16, &text[2..]),
        [b'\\', b'z', ..] => (36, &text[2..]),
        _ => (10, text),
    };
    if digits.is_empty() || !digits.chars().all(|digit| digit == '_' || digit.is_digit(radix)) {
        return Err(malformed(text, radix, span));
    }
    let magnitude = u64::from_str_radix(&without_separators(digits, radix, span)?, radix).ok();
    let value = magnitude.map(i128::from).map(|magnitude| if negative { -magnitude } else { magnitude });
    value.and_then(|value| value.try_into().ok()).ok_or_else(|| {
        let error = |message| Diagnostic::error(Code::BadNumber, span, message);
        let error = match magnitude.filter(|_| !negative).map(u64::cast_signed) {
            Some(signed) => {
                let size = signed.unsigned_abs();
                let same_bits = if radix == 16 { format!("-\\x{size:x}") } else { signed.to_string() };
                error("this integer does not fit in 64 bits with a sign")
                    .hint(format!("the `int` with the same bits is `{same_bits}`"))
            }
            None => error("this integer does not fit in 64 bits"),
        };
        error.note(format!("an `int` is in {} ... {}", i64::MIN, i64::MAX))
    })
}

pub(super) fn float(text: &str, span: Span) -> Result<f64, Diagnostic> {
    if let Some((_, [b'a'..=b'z', b'a'..=b'z', ..])) =
        text.split_once('.').map(|(whole, rest)| (whole, rest.as_bytes()))
    {
        let hint = "for its text, use a template: `\"\"\"{{ 1 }}\"\"\"`; the rest are functions, as in `abs.(1)`";
        return Err(Diagnostic::error(Code::BadNumber, span, "a number has no methods").hint(hint));
    }
    match without_separators(text, 10, span)?.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err(Diagnostic::error(Code::BadNumber, span, "this number is too large for a `float`")),
        Err(_) => Err(malformed(text, 10, span)),
    }
}

fn malformed(text: &str, radix: u32, span: Span) -> Diagnostic {
    let error = Diagnostic::error(Code::BadNumber, span, format!("this is not a number in base {radix}"));
    match text.as_bytes() {
        [b'0', prefix @ (b'x' | b'X' | b'b' | b'o'), ..] => {
            let meant = format!("\\{}{}", prefix.to_ascii_lowercase() as char, &text[2..]);
            let digits = Span { start: span.end.saturating_sub(text.len() as u32), ..span };
            error.hint(format!("a base is written with a backslash: `{meant}`")).fix(Fix::replace(digits, meant))
        }
        [b'\\', _] => error.hint("digits follow the base, as in `\\xff`; a lambda is written `\\(x) => x`"),
        _ => error,
    }
}

fn without_separators(text: &str, radix: u32, span: Span) -> Result<Cow<'_, str>, Diagnostic> {
    if !text.contains('_') {
        return Ok(text.into());
    }
    let is_digit = |character: char| character.is_digit(radix);
    if text.match_indices('_').all(|(at, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit)) {
        return Ok(text.replace('_', "").into());
    }
    Err(Diagnostic::error(Code::BadSeparator, span, "a `_` in a number must stand between two digits")
        .hint("write it as in `1_000_000`"))
}

/// A warning for the first backslash in a string that stands before a letter or digit and escapes nothing.
pub(super) fn idle_escape(text: &str, span: Span) -> Option<Diagnostic> {
    let mut characters = text.char_indices();
    loop {
        let (at, _) = characters.find(|&(_, character)| character == '\\')?;
        let (_, escaped) = characters.next()?;
        if escaped.is_ascii_alphanumeric() && !"nrtsu".contains(escaped) {
            let span = Span::new(span.file, span.start + at as u32, span.start + at as u32 + 2);
            let message = format!("`\\{escaped}` is no escape, so it gives just `{escaped}`");
            let hint = "write `\\\\` for a backslash, or `\\u{41}` for a code point";
            return Some(Diagnostic::warning(Code::SuspiciousEscape, span, message).hint(hint));
        }
    }
}

/// The contents of a string; `text` has its quotes.
pub(super) fn string(text: &str, span: Span) -> Result<Cow<'_, str>, Diagnostic> {
    let mut rest = &text[1..text.len() - 1];
    if !rest.contains('\\') {
        return Ok(rest.into());
    }
    let mut contents = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        contents.push_str(plain);
        let mut characters = escape.chars();
        let escaped = characters.next();
        rest = characters.as_str();
        contents.extend(match escaped {
            Some('n') => Some('\n'),
            Some('t') => Some('\t'),
            Some('r') => Some('\r'),
            Some('s' | '\n') => Some(' '),
            Some('u') if rest.starts_with('{') => {
                let start = span.end - escape.len() as u32 - 2;
                let (character, length) = code_point(rest, Span { start, ..span })?;
                rest = &rest[length..];
                Some(character)
            }
            other => other,
        });
    }
    contents.push_str(rest);
    Ok(contents.into())
}

/// Reads the `{hex}` that `text` starts with, and gives its length too. `span` starts at the backslash.
fn code_point(text: &str, span: Span) -> Result<(char, usize), Diagnostic> {
    let digits = text[1..].bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    let closed = text[1 + digits..].starts_with('}');
    let length = 1 + digits + usize::from(closed);
    let hexadecimal = without_separators(&text[1..1 + digits], 16, span).ok();
    let value =
        if digits == 0 { Some(0) } else { hexadecimal.and_then(|digits| u32::from_str_radix(&digits, 16).ok()) };
    match value.and_then(char::from_u32) {
        Some(character) if closed => Ok((character, length)),
        _ => {
            let span = Span { end: span.start + 2 + length as u32, ..span };
            Err(Diagnostic::error(Code::BadEscape, span, "this escape names no Unicode character")
                .hint("write a code point up to 10ffff in hexadecimal, as in `\\u{e9}`"))
        }
    }
}
