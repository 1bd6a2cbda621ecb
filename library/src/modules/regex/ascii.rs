//! Specialises a pattern for text that is all ASCII.
//!
//! On such text the result matches exactly as the original does. But `\w` shrinks from hundreds of ranges to four, so it
//! compiles many times faster, and is small enough for the one-pass engine, which is the fastest at finding groups.

use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition};

/// The parser has bounded the depth.
pub fn specialise(hir: &Hir) -> Hir {
    match hir.kind() {
        HirKind::Empty | HirKind::Literal(_) | HirKind::Class(Class::Bytes(_)) => hir.clone(),
        HirKind::Class(Class::Unicode(class)) => {
            let mut ascii = ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]);
            ascii.intersect(class);
            Hir::class(Class::Unicode(ascii))
        }
        &HirKind::Look(look) => Hir::look(match look {
            Look::WordUnicode => Look::WordAscii,
            Look::WordUnicodeNegate => Look::WordAsciiNegate,
            Look::WordStartUnicode => Look::WordStartAscii,
            Look::WordEndUnicode => Look::WordEndAscii,
            Look::WordStartHalfUnicode => Look::WordStartHalfAscii,
            Look::WordEndHalfUnicode => Look::WordEndHalfAscii,
            other => other,
        }),
        HirKind::Repetition(repeated) => {
            let Repetition { min, max, greedy, .. } = *repeated;
            Hir::repetition(Repetition { min, max, greedy, sub: Box::new(specialise(&repeated.sub)) })
        }
        HirKind::Capture(Capture { index, name, sub }) => {
            Hir::capture(Capture { index: *index, name: name.clone(), sub: Box::new(specialise(sub)) })
        }
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(specialise).collect()),
        HirKind::Alternation(parts) => Hir::alternation(parts.iter().map(specialise).collect()),
    }
}

#[cfg(test)]
mod tests {
    use regex_automata::meta::Regex;

    use super::*;

    #[test]
    fn on_ascii_it_finds_what_the_original_finds() {
        let atoms =
            [r"\w+", r"(\d*)", r"\b", r"\B", r"(?i:\u{212A})", r"(é|\p{Greek})?", r"(.+?)", r"(\S|)", r"\<", "[^a]"];
        for pattern in atoms.iter().flat_map(|first| atoms.map(|second| format!("{first}{second}"))) {
            let hir = regex_syntax::parse(&pattern).unwrap();
            let [original, ascii] = [&hir, &specialise(&hir)].map(|hir| {
                let regex = Regex::builder().build_from_hir(hir).unwrap();
                let matches = regex.captures_iter("a1 Kk_\n-22 ,ba");
                matches.map(|groups| groups.iter().collect::<Vec<_>>()).collect::<Vec<_>>()
            });
            assert_eq!(original, ascii, "{pattern}");
        }
    }
}
