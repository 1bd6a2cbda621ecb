//! Spots `a % b`, which reads as a remainder but is `a` and a comment.
//!
//! A comment is suspect when it follows an operand and reads as the rest of that expression, not as prose.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::lexer::{Lexed, lex};
use super::token::{Kind, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// A warning at the `%` of each suspect comment, in order.
pub(super) fn warnings(text: &str, lexed: &Lexed) -> Vec<Diagnostic> {
    let names = LazyCell::new(|| -> FxHashSet<&str> {
        let names = lexed.tokens.iter().filter(|token| token.kind == Kind::Name);
        names.map(|token| token.text(text).trim_matches('`')).chain(["args", "PI"]).collect()
    });
    let mut warnings = Vec::new();
    for &(operand, comment) in &lexed.comments_after_operands {
        // Whatever follows a second `%` is dropped: the start decides.
        let Some(words) = text[comment.range()].split('%').nth(1) else { continue };
        let tokens = lex(comment.file, words, &[]).tokens;
        let is_known = |at: usize| {
            let is_called =
                matches!(tokens[at + 1..], [Token { kind: Kind::Dot, .. }, next, ..] if next.kind == Kind::OpenParen);
            is_called || names.contains(tokens[at].text(words).trim_matches('`'))
        };
        let next = lexed.tokens[operand + 1].kind;
        let has_own_line = text[lexed.tokens[operand].end as usize..comment.start as usize].contains('\n');
        let suspect = match reading(&tokens, words) {
            Reading::Prose => false,
            // The last statement, item or case may simply have been commented out.
            Reading::RestOfStatement => !(has_own_line && (next.is_closer() || next == Kind::Case)),
            Reading::Expression => {
                let mut variables = (0..tokens.len()).filter(|&at| at == 0 || !tokens[at - 1].kind.is_dot());
                variables.all(|at| tokens[at].kind != Kind::Name || is_known(at))
                    && !(next.is_closer() && item_above_has_comment(text, &lexed.tokens[..=operand]))
            }
        };
        if suspect {
            let percent = Span { end: comment.start + 1, ..comment };
            warnings.push(
                Diagnostic::warning(
                    Code::SuspiciousComment,
                    percent,
                    "`%` starts a comment; a remainder is `mod.(a, b)`",
                )
                .label("the rest of this line is ignored")
                .hint("`rem.(a, b)` is C's remainder; if this is meant as a comment, write `%% … %%`"),
            );
        }
    }
    warnings
}

enum Reading {
    Prose,
    /// Well-formed, but so is a note of one word.
    Expression,
    /// It goes on to a `;`, a `then`, or a bracket that closes one opened before the comment.
    RestOfStatement,
}

fn reading(tokens: &[Token], text: &str) -> Reading {
    use Kind::*;
    if !matches!(tokens[0].kind, Name | Integer | Decimal | OpenParen | Minus | Int | Float | Equal) {
        return Reading::Prose;
    }
    let heads_loop = tokens.iter().any(|token| token.kind == Do) && tokens.iter().any(|token| token.kind == OpenBrace);
    let mut open = 0;
    for pair in tokens.windows(2) {
        let after_operand = pair[0].kind.ends_number();
        open += i32::from(pair[0].kind.is_opener()) - i32::from(pair[0].kind.is_closer());
        match pair[1].kind {
            Name if after_operand && heads_loop && matches!(pair[1].text(text), "to" | "by") => {
                return Reading::RestOfStatement;
            }
            Name | Integer | Decimal | String | OpenParen if after_operand => return Reading::Prose,
            Semicolon | Then | Else | Do if after_operand => return statement_or_sentence(tokens, pair[1], text),
            CloseParen | CloseBracket | CloseBrace | TemplateTail if open == 0 => return Reading::RestOfStatement,
            End if pair[0].kind == Comma && tokens.len() == 3 => return Reading::RestOfStatement,
            Error | Colon => return Reading::Prose,
            _ => {}
        }
    }
    Reading::Expression
}

/// Tells `b; print.(c);` from `metres; never negative`, by whether two plain words follow `pivot` in a row.
fn statement_or_sentence(tokens: &[Token], pivot: Token, text: &str) -> Reading {
    let ends_as_code =
        text.trim_end().ends_with([';', '{', '}', ')', ',']) || text.trim_end().len() == pivot.end as usize;
    let after = &tokens[tokens.partition_point(|token| token.start < pivot.end)..];
    let has_prose = after.windows(2).any(|pair| pair[0].kind == Kind::Name && pair[1].kind == Kind::Name);
    match (ends_as_code, has_prose) {
        (true, _) => Reading::RestOfStatement,
        (false, true) => Reading::Prose,
        (false, false) => Reading::Expression,
    }
}

/// Whether the line above that of the last token ends in `, % …`: then this is the last of a list of annotated items.
fn item_above_has_comment(text: &str, tokens: &[Token]) -> bool {
    let gaps = tokens.windows(2).rev().map(|pair| (pair[0].kind, &text[pair[0].end as usize..pair[1].start as usize]));
    gaps.into_iter()
        .find(|(_, gap)| gap.contains('\n'))
        .is_some_and(|(before, gap)| before == Kind::Comma && gap.trim_start_matches([' ', '\t']).starts_with('%'))
}
