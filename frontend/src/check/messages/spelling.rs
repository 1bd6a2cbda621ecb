//! Guesses at what a misspelt name was meant to be.

use super::wording::MAX_QUOTED;
use crate::diagnostic::Diagnostic;

/// The candidate that `written` is most likely a misspelling of.
pub(crate) fn nearest<'a>(written: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (most, folded) = (written.len() / 3, written.to_lowercase());
    let similar =
        candidates.filter(|candidate| *candidate != written && candidate.len().abs_diff(written.len()) <= most);
    let scored = similar.map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate));
    scored.filter(|&(distance, _)| distance <= most).min().map(|(_, candidate)| candidate)
}

pub(super) fn with_nearest<'a>(
    error: Diagnostic,
    written: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    match nearest(written, candidates).filter(|_| written.len() <= MAX_QUOTED) {
        Some(meant) => error.hint(format!("did you mean `{meant}`?")),
        None => error,
    }
}
