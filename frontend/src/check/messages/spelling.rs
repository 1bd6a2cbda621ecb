//! Guesses at what a misspelt name was meant to be.

use super::wording::MAX_QUOTED;
use crate::diagnostic::{Diagnostic, Fix};

/// Comparing two names takes quadratic time, so no guess is made for one of more bytes than this.
const MAX_COMPARED: usize = 200;

/// The candidate that `written` is most likely a misspelling of.
pub(crate) fn nearest<'a>(written: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    if written.len() > MAX_COMPARED {
        return None;
    }
    let (most, folded) = (written.len() / 3, written.to_lowercase());
    let similar =
        candidates.filter(|candidate| *candidate != written && candidate.len().abs_diff(written.len()) <= most);
    let scored = similar.map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate));
    scored.filter(|&(distance, _)| distance <= most).min().map(|(_, candidate)| candidate)
}

/// Whether `written` is more likely a slip for `meant` than another word, as `exists` is beside `exit`, or `now` beside
/// `pow`. Two edits make another word of a short name, and so does a change of its first letter.
fn is_slip(written: &str, meant: &str) -> bool {
    let [written, meant] = [written, meant].map(|name| name.to_lowercase().replace('_', ""));
    let length = written.len().min(meant.len());
    let replaces_initial = written.get(..1) != meant.get(..1) && written.get(1..) == meant.get(1..);
    strsim::osa_distance(&written, &meant) <= (length / 3).max(1) && (length > 4 || !replaces_initial)
}

/// The candidate that is worth suggesting for `written`.
pub(super) fn likely_meant<'a>(written: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    nearest(written, candidates).filter(|meant| written.len() <= MAX_QUOTED && is_slip(written, meant))
}

/// For an error whose span holds the word that is `written`.
pub(super) fn with_nearest<'a>(
    error: Diagnostic,
    written: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let Some(meant) = likely_meant(written, candidates) else { return error };
    let fix = respelling(&error, written, meant);
    error.hint(format!("did you mean `{meant}`?")).fix(fix)
}

/// For an error at a key or label, or at its value.
pub(super) fn with_key_meant(error: Diagnostic, meant: &str) -> Diagnostic {
    let fix = Fix::RespellKey { at: error.span, meant: meant.to_owned() };
    error.hint(format!("did you mean `{meant}`?")).fix(fix)
}

pub(super) fn respelling(error: &Diagnostic, written: &str, meant: &str) -> Fix {
    Fix::Respell { within: error.span, written: written.to_owned(), meant: meant.to_owned() }
}
