//! Sorts the pieces of a text for colouring. The text need not parse, or even be finished.

use std::ops::Range;

use super::lexer::lex;
use super::token::Kind;
use crate::source::FileId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    Keyword,
    Type,
    Constant,
    Text,
    Comment,
}

/// The bytes that stand out, in order.
pub fn highlights(text: &str) -> Vec<(Range<usize>, Highlight)> {
    let (mut found, mut end, mut previous) = (Vec::new(), 0, Kind::End);
    for token in lex(FileId::default(), text, &[]).tokens {
        let range = token.start as usize..token.end as usize;
        // The lexer skips only space and comments.
        if text.get(end..range.start).is_some_and(|gap| !gap.trim().is_empty()) {
            found.push((end..range.start, Highlight::Comment));
        }
        end = range.end;
        let highlight = match token.kind {
            kind if kind.is_word() && previous.is_dot() => None,
            Kind::Integer | Kind::Decimal | Kind::Null | Kind::True | Kind::False => Some(Highlight::Constant),
            Kind::Never
            | Kind::Void
            | Kind::Bool
            | Kind::Int
            | Kind::Float
            | Kind::Str
            | Kind::Sym
            | Kind::Anything => Some(Highlight::Type),
            Kind::String | Kind::Template | Kind::TemplateHead | Kind::TemplateMiddle | Kind::TemplateTail => {
                Some(Highlight::Text)
            }
            Kind::Error if token.text(text).starts_with(['"', '\'', '}']) => Some(Highlight::Text),
            Kind::Error if token.text(text).starts_with('%') => Some(Highlight::Comment),
            Kind::Name if is_contextual_keyword(token.text(text), &text[end..]) => Some(Highlight::Keyword),
            kind => kind.is_keyword().then_some(Highlight::Keyword),
        };
        found.extend(highlight.map(|highlight| (range, highlight)));
        previous = token.kind;
    }
    found
}

/// Such a word may also be a name, but then no operand follows it.
fn is_contextual_keyword(word: &str, rest: &str) -> bool {
    let starts_operand = |next: char| next.is_alphanumeric() || "_\"'`[(".contains(next);
    super::CONTEXTUAL_KEYWORDS.contains(&word) && rest.starts_with(' ') && rest.trim_start().starts_with(starts_operand)
}

#[cfg(test)]
mod tests {
    use super::Highlight::*;
    use super::*;

    fn pieces(text: &str) -> Vec<(&str, Highlight)> {
        highlights(text).into_iter().map(|(range, highlight)| (text[range].trim(), highlight)).collect()
    }

    #[test]
    fn words_are_told_from_keys_names_and_the_insides_of_strings() {
        let expected =
            [("for", Keyword), ("int", Type), ("of", Keyword), ("'if %'", Text), ("1", Constant), ("% c", Comment)];
        assert_eq!(pieces("for x: int of r.type + 'if %' + to + 1 % c"), expected);
    }

    #[test]
    fn a_constructor_is_told_from_a_name() {
        assert_eq!(pieces("new (n) new.(n)"), [("new", Keyword)]);
    }

    #[test]
    fn unfinished_text_is_coloured_as_what_it_starts() {
        assert_eq!(pieces(r#"f.("""é{{ 1 }} b"#), [(r#""""é{{"#, Text), ("1", Constant), ("}} b", Text)]);
        assert_eq!(pieces("x %% open"), [("%% open", Comment)]);
    }
}
