//! Parses the pattern of a regular expression, and holds it to our limits.
//!
//! The checker does this for a literal pattern and the library for any, so the two refuse the same patterns.

use regex_syntax::hir::{Class, Hir, HirKind};

pub const MAX_BYTES: usize = 100_000;
/// Bounds the time and memory of compiling a pattern.
const MAX_SIZE: usize = 250_000;
/// Bounds the memory of a search, which may keep the span of every group for every state.
const MAX_SIZE_TIMES_GROUPS: usize = 5_000_000;

/// The error says what is wrong and where, as part of a sentence.
pub fn parse(pattern: &str) -> Result<Hir, String> {
    if pattern.len() > MAX_BYTES {
        return Err(format!("it is longer than the limit of {MAX_BYTES} bytes"));
    }
    let hir = regex_syntax::parse(pattern).map_err(|error| {
        let (what, span) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
            other => return other.to_string(),
        };
        format!("{what}, at character {}", pattern[..span.start.offset].chars().count() + 1)
    })?;
    let limit = MAX_SIZE.min(MAX_SIZE_TIMES_GROUPS / hir.properties().explicit_captures_len().max(1));
    if size(&hir) > limit {
        return Err(format!("with its repetitions written out, it is larger than the limit of {limit} items"));
    }
    Ok(hir)
}

/// How many items a pattern has once its counted repetitions are written out. A class has one for each of its ranges.
/// The parser has bounded the depth.
pub fn size(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 1,
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(Class::Unicode(class)) => class.ranges().len().max(1),
        HirKind::Class(Class::Bytes(class)) => class.ranges().len().max(1),
        HirKind::Repetition(repeated) => {
            size(&repeated.sub).saturating_mul(repeated.max.unwrap_or(repeated.min).max(1) as usize)
        }
        HirKind::Capture(group) => size(&group.sub).saturating_add(2),
        HirKind::Concat(parts) | HirKind::Alternation(parts) => parts.iter().map(size).fold(0, usize::saturating_add),
    }
}
