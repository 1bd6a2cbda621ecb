//! A first attempt at a match, for patterns that are a plain sequence of fields, as those for lines of data usually are.
//!
//! It starts at the start of the text, and lets each repetition take all that it can. That is the path that a
//! backtracking search prefers to every other, so if it reaches the end of the pattern, it is the match. If it does not,
//! nothing is known, and the general engine decides. It is several times faster than an automaton, in which each byte
//! waits for the state that the one before led to.
//!
//! The pattern has been [specialised](super::ascii), and the text is all ASCII.

use regex_automata::PatternID;
use regex_automata::util::captures::Captures;
use regex_automata::util::primitives::NonMaxUsize;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// Longer patterns are left to the general engine, which bounds the memory of this one.
const MOST_STEPS: usize = 128;

pub struct Sequence {
    steps: Vec<Step>,
}

enum Step {
    Literal(Box<[u8]>),
    /// The first of these that the text goes on with.
    Choice(Box<[Box<[u8]>]>),
    /// As many bytes of a class as there are, up to `most`.
    Run {
        class: Box<[bool; 256]>,
        least: usize,
        most: usize,
    },
    /// Notes the position as the start or end of a group.
    Save {
        slot: usize,
    },
    AtStart,
    AtEnd,
}

impl Sequence {
    /// `None` if the pattern is not such a sequence.
    pub fn new(hir: &Hir) -> Option<Self> {
        let mut sequence = Self { steps: Vec::new() };
        sequence.add_group(0, hir)?;
        Some(sequence)
    }

    pub fn memory_usage(&self) -> usize {
        self.steps.len() * (size_of::<Step>() + size_of::<[bool; 256]>())
    }

    /// Whether the attempt succeeds. If it does, `groups` holds the match.
    #[inline]
    pub fn attempt(&self, text: &[u8], groups: &mut Captures) -> bool {
        let is_match = self.follow(text, groups.slots_mut()).is_some();
        groups.set_pattern(is_match.then_some(PatternID::ZERO));
        is_match
    }

    fn follow(&self, text: &[u8], slots: &mut [Option<NonMaxUsize>]) -> Option<()> {
        let mut rest = text;
        for step in &self.steps {
            match *step {
                Step::Literal(ref literal) => rest = after(literal, rest)?,
                Step::Choice(ref literals) => rest = literals.iter().find_map(|literal| after(literal, rest))?,
                Step::Run { ref class, least, most } => {
                    let within = &rest[..rest.len().min(most)];
                    let length = within.iter().position(|&byte| !class[usize::from(byte)]).unwrap_or(within.len());
                    rest = (length >= least).then(|| &rest[length..])?;
                }
                Step::Save { slot } => *slots.get_mut(slot)? = NonMaxUsize::new(text.len() - rest.len()),
                Step::AtStart => (rest.len() == text.len()).then_some(())?,
                Step::AtEnd => rest.is_empty().then_some(())?,
            }
        }
        Some(())
    }

    fn add_group(&mut self, index: usize, hir: &Hir) -> Option<()> {
        self.steps.push(Step::Save { slot: 2 * index });
        self.add(hir)?;
        self.steps.push(Step::Save { slot: 2 * index + 1 });
        Some(())
    }

    /// The parser has bounded the depth.
    fn add(&mut self, hir: &Hir) -> Option<()> {
        let step = match hir.kind() {
            HirKind::Empty => return Some(()),
            HirKind::Concat(parts) => return parts.iter().try_for_each(|part| self.add(part)),
            HirKind::Capture(group) => return self.add_group(group.index as usize, &group.sub),
            HirKind::Literal(literal) => Step::Literal(literal.0.clone()),
            HirKind::Alternation(parts) => Step::Choice(parts.iter().map(literal_of).collect::<Option<_>>()?),
            HirKind::Class(_) => Step::Run { class: class_of(hir)?, least: 1, most: 1 },
            HirKind::Repetition(repeated) if repeated.greedy => Step::Run {
                class: class_of(&repeated.sub)?,
                least: repeated.min as usize,
                most: repeated.max.map_or(usize::MAX, |most| most as usize),
            },
            HirKind::Look(Look::Start) => Step::AtStart,
            HirKind::Look(Look::End) => Step::AtEnd,
            HirKind::Repetition(_) | HirKind::Look(_) => return None,
        };
        self.steps.push(step);
        (self.steps.len() <= MOST_STEPS).then_some(())
    }
}

/// What follows a literal at the start of the text. Literals are mostly a byte or two, so a call would cost more.
#[inline]
fn after<'t>(literal: &[u8], text: &'t [u8]) -> Option<&'t [u8]> {
    let (start, rest) = text.split_at_checked(literal.len())?;
    start.iter().zip(literal).all(|(found, wanted)| found == wanted).then_some(rest)
}

fn literal_of(hir: &Hir) -> Option<Box<[u8]>> {
    let HirKind::Literal(literal) = hir.kind() else { return None };
    Some(literal.0.clone())
}

/// Which bytes a pattern matches, if it matches exactly one.
fn class_of(hir: &Hir) -> Option<Box<[bool; 256]>> {
    let mut members = Box::new([false; 256]);
    match hir.kind() {
        HirKind::Literal(literal) if literal.0.len() == 1 => members[usize::from(literal.0[0])] = true,
        HirKind::Class(Class::Unicode(class)) => {
            for range in class.to_byte_class()?.iter() {
                members[usize::from(range.start())..=usize::from(range.end())].fill(true);
            }
        }
        _ => return None,
    }
    Some(members)
}

#[cfg(test)]
mod tests {
    use regex_automata::meta::Regex;

    use super::super::ascii::specialise;
    use super::*;

    #[test]
    fn a_match_that_it_finds_is_that_of_the_general_engine() {
        let atoms = [
            r"\w+", r"(\d*)", "(a|a1|1)", "(?:a1|a)", "a?", "(.{1,2})", "^", "$", " ", r"([^ ]+)", r"(\S+?)", "(a1)?",
            "(b){0}", "é",
        ];
        let texts = ["", "a", "a1", "a1 ", "1a1 a", "aa11 22", " a1", "a\n1"];
        let (mut found, mut left) = (0, 0);
        let pairs = atoms.iter().flat_map(|first| atoms.map(|second| format!("{first}{second}")));
        for pattern in pairs.flat_map(|pair| atoms.map(|third| format!("{pair}{third}"))) {
            let hir = specialise(&regex_syntax::parse(&pattern).unwrap());
            let Some(sequence) = Sequence::new(&hir) else { continue };
            let regex = Regex::builder().build_from_hir(&hir).unwrap();
            let (mut attempted, mut expected) = (regex.create_captures(), regex.create_captures());
            for text in texts {
                regex.captures(text, &mut expected);
                if sequence.attempt(text.as_bytes(), &mut attempted) {
                    assert!(attempted.iter().eq(expected.iter()), "{pattern} on {text:?}");
                    found += 1;
                } else {
                    left += usize::from(expected.is_match());
                }
            }
        }
        assert!(found > 1000 && left > 100, "{found} found, and {left} left to the general engine");
    }
}
