//! The patterns that this thread has used, so that making one again costs only a lookup.
//!
//! A pattern is parsed when it is made, and compiled when it first searches. Nothing here refers to a program's values.

use std::cell::RefCell;
use std::ops::Range;

use counterpoint_frontend::regex;
use counterpoint_runtime::heap::require_room;
use counterpoint_runtime::native::{RowType, quoted};
use counterpoint_runtime::{Failure, Outcome};
use regex_automata::meta::{Cache, Config, Regex};
use regex_automata::util::captures::Captures;
use regex_automata::util::iter::Searcher;
use regex_automata::{Input, PatternID};
use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

use super::ascii;
use super::greedy::Sequence;

/// Past this much memory, half of the patterns are forgotten.
const KEPT_BYTES: usize = 64 << 20;
/// The memory is added up each time that patterns of about this much have been made.
const REVIEW_BYTES: usize = 4 << 20;
/// A search that may end early does not look through a longer text to see whether it is ASCII.
const SHORT_TEXT_BYTES: usize = 4 << 10;
/// The most memory that parsing takes for a class such as `\w`, and that compiling takes for an item of a pattern's size.
const CLASS_BYTES: usize = 16 << 10;
const ITEM_BYTES: usize = 512;

#[derive(Default)]
struct Patterns {
    by_text: FxHashMap<Box<str>, Box<Pattern>>,
    unreviewed_bytes: usize,
}

pub struct Pattern {
    engines: Engines,
    /// The serial of the row type that it was last read into, and the first slot of the group for each entry.
    binding: Option<(u64, Box<[Option<usize>]>)>,
}

struct Engines {
    hir: Hir,
    /// A guess at the memory that the pattern takes before it is compiled.
    parsed_bytes: usize,
    for_ascii: Option<Box<Engine>>,
    for_any_text: Option<Box<Engine>>,
}

/// A compiled pattern, with the working memory for its searches.
pub struct Engine {
    regex: Regex,
    cache: Cache,
    groups: Captures,
    /// Only an engine for ASCII text has one.
    first_attempt: Option<Sequence>,
}

/// How much of a text a search is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    First,
    All,
}

/// Error 3303 if the pattern is not valid.
#[inline]
pub fn with_pattern<T>(text: &str, act: impl FnOnce(&mut Pattern) -> Outcome<T>) -> Outcome<T> {
    thread_local!(static PATTERNS: RefCell<Patterns> = RefCell::default());
    PATTERNS.with_borrow_mut(|patterns| {
        act(match patterns.by_text.get_mut(text) {
            Some(pattern) => pattern,
            None => patterns.add(text)?,
        })
    })
}

/// The start and end of each group, or -1.
pub fn offsets(groups: &Captures) -> impl Iterator<Item = i64> {
    groups.slots().iter().map(|slot| slot.map_or(-1, |offset| offset.get() as i64))
}

impl Patterns {
    #[cold]
    fn add(&mut self, text: &str) -> Outcome<&mut Pattern> {
        require_room(CLASS_BYTES * text[..text.floor_char_boundary(regex::MAX_BYTES)].matches(['\\', '[']).count())?;
        let hir = regex::parse(text)
            .map_err(|fault| Failure::bad_argument(format!("The pattern {} is not valid: {fault}.", quoted(text))))?;
        let parsed_bytes = (4 << 10) + 64 * text.len() + 8 * regex::size(&hir);
        // Compiling takes several times as much.
        self.unreviewed_bytes += 8 * parsed_bytes;
        if self.unreviewed_bytes > REVIEW_BYTES {
            self.review();
        }
        let engines = Engines { hir, parsed_bytes, for_ascii: None, for_any_text: None };
        Ok(self.by_text.entry(text.into()).or_insert(Box::new(Pattern { engines, binding: None })))
    }

    /// Forgetting at random, unlike forgetting the oldest, keeps some of a cycle of patterns that is too large to keep whole.
    fn review(&mut self) {
        self.unreviewed_bytes = 0;
        if self.by_text.values().map(|pattern| pattern.engines.bytes()).sum::<usize>() > KEPT_BYTES {
            let mut is_kept = true;
            self.by_text.retain(|_, _| {
                is_kept = !is_kept;
                is_kept
            });
        }
    }
}

impl Pattern {
    pub fn group_count(&self) -> usize {
        self.engines.hir.properties().explicit_captures_len() + 1
    }

    #[inline]
    pub fn engine(&mut self, text: &str, reach: Reach) -> Outcome<&mut Engine> {
        self.engines.get(text, reach)
    }

    /// The engine, with the first slot of the group for each entry of a record. Error 3303 if one that is needed has none.
    #[inline]
    pub fn engine_for_row(&mut self, text: &str, row: &RowType) -> Outcome<(&[Option<usize>], &mut Engine)> {
        let engine = self.engines.get(text, Reach::First)?;
        let binding = match self.binding.take().filter(|(serial, _)| *serial == row.serial) {
            Some(binding) => binding,
            None => (row.serial, engine.slots_of_entries(row)?),
        };
        Ok((&self.binding.insert(binding).1, engine))
    }
}

impl Engines {
    #[inline]
    fn get(&mut self, text: &str, reach: Reach) -> Outcome<&mut Engine> {
        let is_ascii = (reach == Reach::All || text.len() <= SHORT_TEXT_BYTES) && text.is_ascii();
        Ok(match if is_ascii { &mut self.for_ascii } else { &mut self.for_any_text } {
            Some(engine) => engine,
            none if is_ascii => none.insert(Engine::for_ascii(&self.hir)?),
            none => none.insert(Engine::new(&self.hir)?),
        })
    }

    fn bytes(&self) -> usize {
        let engines = self.for_ascii.iter().chain(&self.for_any_text);
        self.parsed_bytes + engines.map(|engine| engine.bytes()).sum::<usize>()
    }
}

impl Engine {
    #[cold]
    fn new(hir: &Hir) -> Outcome<Box<Self>> {
        require_room(ITEM_BYTES * regex::size(hir))?;
        // The size has been limited already, by a measure that the checker can apply too.
        let config = Config::new().nfa_size_limit(None).pool_capacity(1);
        let built = Regex::builder().configure(config).build_from_hir(hir);
        let regex =
            built.map_err(|error| Failure::bad_argument(format!("The pattern cannot be compiled: {error}.")))?;
        Ok(Box::new(Self { cache: regex.create_cache(), groups: regex.create_captures(), regex, first_attempt: None }))
    }

    #[cold]
    fn for_ascii(hir: &Hir) -> Outcome<Box<Self>> {
        let hir = ascii::specialise(hir);
        let mut engine = Self::new(&hir)?;
        engine.first_attempt = Sequence::new(&hir);
        Ok(engine)
    }

    fn bytes(&self) -> usize {
        let first_attempt = self.first_attempt.as_ref().map_or(0, Sequence::memory_usage);
        self.regex.memory_usage() + self.cache.memory_usage() + first_attempt
    }

    #[inline]
    pub fn is_match(&mut self, text: &str) -> bool {
        self.regex.search_half_with(&mut self.cache, &Input::new(text).earliest(true)).is_some()
    }

    /// The groups of the first match.
    #[inline]
    pub fn first(&mut self, text: &str) -> Option<&Captures> {
        if !self.first_attempt.as_ref().is_some_and(|sequence| sequence.attempt(text.as_bytes(), &mut self.groups)) {
            self.regex.search_captures_with(&mut self.cache, &Input::new(text), &mut self.groups);
        }
        Some(&self.groups).filter(|groups| groups.is_match())
    }

    /// Where each match is, which is quicker to find than its groups.
    pub fn spans(&mut self, text: &str) -> impl Iterator<Item = Range<usize>> {
        let mut searcher = Searcher::new(Input::new(text));
        std::iter::from_fn(move || {
            Some(searcher.advance(|input| Ok(self.regex.search_with(&mut self.cache, input)))?.range())
        })
    }

    pub fn each_match(
        &mut self,
        text: &str,
        mut visit: impl FnMut(Range<usize>, &Captures) -> Outcome<()>,
    ) -> Outcome<()> {
        let mut searcher = Searcher::new(Input::new(text));
        while let Some(found) = searcher.advance(|input| {
            self.regex.search_captures_with(&mut self.cache, input, &mut self.groups);
            Ok(self.groups.get_match())
        }) {
            visit(found.range(), &self.groups)?;
        }
        Ok(())
    }

    #[cold]
    fn slots_of_entries(&self, row: &RowType) -> Outcome<Box<[Option<usize>]>> {
        let slots = row.cells.iter().map(|cell| match self.regex.group_info().to_index(PatternID::ZERO, &cell.key) {
            None if !cell.can_be_left_out() => Err(Failure::bad_argument(format!(
                "The pattern has no group for the entry `{0}`; name one, as in `(?<{0}>…)`.",
                cell.key,
            ))),
            group => Ok(group.map(|group| 2 * group)),
        });
        slots.collect()
    }
}
