//! The parts of a file in which a syntax error makes other errors doubtful.
//!
//! That is the innermost statement around the error, if its loss cannot change the types in the statements near it.
//! Otherwise it is the whole top-level statement: a lost `return` or assignment would have narrowed a variable, and a
//! lost bracket moves code into another scope.

use rustc_hash::FxHashSet;

use super::Parsed;
use crate::source::{Sources, Span};

/// Words that may end a path through a function, here or in the language that the writer had in mind.
const EXITS: &[&str] = &["return", "break", "continue", "panic", "exit", "assert", "throw", "raise"];

pub struct Damage<'a> {
    /// In order, and apart from one another.
    spans: Vec<Span>,
    words: FxHashSet<&'a str>,
}

impl<'a> Damage<'a> {
    pub fn of(parsed: &Parsed, sources: &'a Sources) -> Self {
        let mut statements = parsed.damaged_statements.clone();
        statements.sort_unstable();
        statements.retain(|&statement| is_self_contained(sources.snippet(statement)));
        let top_level = parsed.root.statements;
        let errors = parsed.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let spans = errors.map(|error| {
            let at = error.span.start;
            let inner = statements[..statements.partition_point(|statement| statement.start <= at)].last();
            let outer = top_level[..top_level.partition_point(|statement| statement.span.start <= at)].last();
            let statement = inner.copied().filter(|inner| inner.touches(at)).or(outer.map(|outer| outer.span));
            statement.map_or(error.span, |statement| statement.to(error.span))
        });
        let mut spans: Vec<Span> = spans.collect();
        spans.sort_unstable();
        spans.dedup_by(|next, kept| {
            let overlaps = next.start <= kept.end;
            if overlaps {
                *kept = kept.to(*next);
            }
            overlaps
        });
        let words = spans.iter().flat_map(|&span| words(sources.snippet(span))).collect();
        Self { spans, words }
    }

    pub fn covers(&self, offset: u32) -> bool {
        self.spans.get(self.spans.partition_point(|span| span.end < offset)).is_some_and(|span| span.touches(offset))
    }

    /// Whether the damaged text has this word, and so may have been meant to declare it.
    pub fn may_declare(&self, name: &str) -> bool {
        self.words.contains(name)
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_')
}

/// Whether the text of a statement closes its braces, and neither assigns nor leaves the path that it is on.
fn is_self_contained(statement: &str) -> bool {
    let declares = matches!(words(statement).next(), Some("let" | "type"));
    let assigns = statement.replace("==", "").replace("=>", "").matches('=').count() > usize::from(declares);
    statement.matches('{').count() == statement.matches('}').count()
        && !assigns
        && !words(statement).any(|word| EXITS.contains(&word))
}
