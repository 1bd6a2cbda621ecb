//! Numbers as people write them in cells.

use std::borrow::Cow;

use crate::json::whole_value;

/// With no more digits than this, both a number's digits and its power of ten are exact floats, so one division rounds
/// correctly (Clinger's fast path).
const EXACT_DIGITS: usize = 15;
const POWERS_OF_TEN: [f64; EXACT_DIGITS + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// How the numbers of one source are written. By default, only a point marks decimals.
#[derive(Clone, Default)]
pub struct Notation {
    /// Empty unless a comma may mark decimals too. Then it says, for each entry of a row, whether one has done so.
    has_shown_comma: Box<[bool]>,
}

pub(super) enum Number {
    /// Written as an integer. One too large for 64 bits has only its float.
    Integer(Option<i64>, f64),
    /// Written with a fraction or an exponent, and with its exact value if that is whole.
    Decimal(Option<i64>, f64),
    /// It has one such mark, which could equally separate thousands.
    Ambiguous(char),
}

impl Notation {
    /// For rows of this many entries, in which a comma or a point marks decimals.
    pub fn with_decimal_comma(entries: usize) -> Self {
        Self { has_shown_comma: vec![false; entries].into() }
    }

    /// A float of a few digits with at most one mark, if nothing about it is in doubt.
    #[inline(always)]
    pub(super) fn plain_float(&mut self, text: &str, entry: usize) -> Option<f64> {
        let (is_negative, digits) = without_minus(text);
        if digits.is_empty() || digits.len() > EXACT_DIGITS {
            return None;
        }
        let (mut value, mut mark) = (0, None);
        for (at, &byte) in digits.iter().enumerate() {
            match byte {
                b'0'..=b'9' => value = value * 10 + i64::from(byte - b'0'),
                b'.' | b',' if mark.is_none() && at > 0 => mark = Some(at),
                _ => return None,
            }
        }
        let decimals = mark.map_or(0, |at| digits.len() - at - 1);
        match (mark.map(|at| digits[at]), self.has_shown_comma.get_mut(entry)) {
            (Some(b','), Some(has_shown_comma)) if decimals != 3 => *has_shown_comma = true,
            (Some(b','), _) => return None,
            (Some(_), Some(true)) if decimals == 3 => return None,
            _ => {}
        }
        let magnitude = value as f64 / POWERS_OF_TEN[decimals];
        Some(if is_negative { -magnitude } else { magnitude })
    }

    /// Any number. Where a comma may mark decimals, `1.000` is in doubt if one has, or if the cell must be whole.
    pub(super) fn number(&mut self, text: &str, entry: usize, must_be_whole: bool) -> Option<Number> {
        let mut text = Cow::Borrowed(text);
        match self.has_shown_comma.get_mut(entry) {
            Some(_) if could_be_thousands(&text, ',') => return Some(Number::Ambiguous(',')),
            Some(has_shown_comma) if could_be_thousands(&text, '.') && (*has_shown_comma || must_be_whole) => {
                return Some(Number::Ambiguous('.'));
            }
            Some(has_shown_comma) if text.contains(',') => {
                text = text.replacen(',', ".", 1).into();
                *has_shown_comma |= text.parse::<f64>().is_ok();
            }
            _ => {}
        }
        let float: f64 = text.parse().ok()?;
        if is_digits(text.trim_start_matches(['+', '-'])) {
            Some(Number::Integer(text.parse().ok(), float)).filter(|_| float.is_finite())
        } else if float.is_finite() {
            Some(Number::Decimal(whole_value(text.as_bytes()), float))
        } else {
            // These are the text forms of such floats, which `parse_float` reads too.
            matches!(&*text, "inf" | "-inf" | "nan").then_some(Number::Decimal(None, float))
        }
    }
}

/// An integer that is too short to overflow.
#[inline(always)]
pub(super) fn plain_int(text: &str) -> Option<i64> {
    let (is_negative, digits) = without_minus(text);
    if digits.is_empty() || digits.len() > 18 {
        return None;
    }
    let mut value = 0;
    for &byte in digits {
        value = value * 10 + i64::from(Some(byte.wrapping_sub(b'0')).filter(|&digit| digit < 10)?);
    }
    Some(if is_negative { -value } else { value })
}

#[inline(always)]
fn without_minus(text: &str) -> (bool, &[u8]) {
    match text.as_bytes() {
        [b'-', digits @ ..] => (true, digits),
        digits => (false, digits),
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn could_be_thousands(text: &str, mark: char) -> bool {
    let Some((before, after)) = text.strip_prefix(['+', '-']).unwrap_or(text).split_once(mark) else { return false };
    is_digits(before) && before.len() <= 3 && !before.starts_with('0') && is_digits(after) && after.len() == 3
}

/// What has been added to a number, if this looks like one that was formatted for people to read.
pub(super) fn decoration(text: &str) -> Option<&'static str> {
    let is_mark = |character: char| character.is_whitespace() || ".,'’_".contains(character);
    let rest = text.trim_start_matches(['+', '-']);
    let mut others = rest.chars().filter(|&character| !character.is_ascii_digit() && !is_mark(character));
    let has_thousands = || rest.split(is_mark).skip(1).any(|digits| digits.len() == 3);
    match (others.next(), others.next()) {
        _ if !rest.bytes().any(|byte| byte.is_ascii_digit()) => None,
        (None, _) if rest.parse::<f64>().is_ok() => None,
        (None, _) if has_thousands() => Some("a thousands separator"),
        (Some('$' | '€' | '£' | '¥' | '₹'), None) => Some("a currency sign"),
        (Some('%'), None) => Some("a percent sign"),
        (Some('−' | '–'), None) if text.starts_with(['−', '–']) => Some("a dash for its minus sign"),
        (Some('('), Some(')')) => Some("parentheses for its sign"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_ways_agree_with_the_standard_library() {
        let (mut random, mut floats) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..50_000 {
            let text: String = (0..random.usize(..21))
                .map(|_| char::from(*random.choice(b"0123456789012345678.-").unwrap()))
                .collect();
            if let Some(float) = Notation::default().plain_float(&text, 0) {
                assert_eq!(text.parse().map(f64::to_bits), Ok(float.to_bits()), "{text}");
                floats += 1;
            }
            assert!(plain_int(&text).is_none_or(|int| text.parse() == Ok(int)), "{text}");
        }
        assert!(floats > 10_000);
    }
}
