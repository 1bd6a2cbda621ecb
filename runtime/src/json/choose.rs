//! Picks the member of a union that an array or object is read as.
//!
//! A tag decides at once. Otherwise the value is read as each member in turn, noting what that loses at every depth, and
//! the member that loses least is taken. Looking ahead at the outermost entries spares most of those trials.

use std::cell::Cell;
use std::cmp::Reverse;

use jiter::Peek;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::container::missing_key;
use super::decoder::{Container, Contents, Decoder};
use super::problem::{Parsed, PathStep};
use super::read::Reader;
use crate::heap::TryInsert;
use crate::value::ValueLocation;

/// A choice is remembered only if making it again would take this many other choices, or reading this many bytes. That
/// keeps nested trials from being exponential, in a small fraction of the memory that the text takes.
const COSTLY_CHOICES: usize = 16;
const COSTLY_BYTES: usize = 4 << 10;

type Members = &'static [Container];

/// How what has been read differs from the JSON.
#[derive(Clone, Copy, Default)]
pub struct Loss {
    /// Values that were ignored, counting those inside them, and repeated elements of sets.
    pub dropped: usize,
    /// Integers that became floats of another value.
    pub rounded: usize,
    /// All integers that became floats.
    pub floated: usize,
    /// Optional entries that were not given.
    pub absent: usize,
}

/// How badly a member suits a value. The fields are in the order of their importance.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    dropped: usize,
    rounded: usize,
    outermost_kept: Reverse<usize>,
    /// How many entries the member names; a collection counts as naming more than any tuple or record.
    breadth: usize,
    floated: usize,
    absent: usize,
    position: usize,
}

#[derive(Default)]
pub struct Choices {
    /// For a union at an offset, the member that was taken, if any fits.
    known: FxHashMap<(usize, *const Decoder), Option<usize>>,
    /// The choices made so far, counting one that is remembered as one.
    made: usize,
    /// How many choices are being made.
    open: usize,
}

impl Choices {
    pub fn is_trying(&self) -> bool {
        self.open > 0
    }
}

impl Reader<'_, '_, '_> {
    #[inline(never)]
    pub fn one_of(
        &mut self,
        decoder: &'static Decoder,
        members: Members,
        location: ValueLocation,
        peek: Peek,
    ) -> Parsed<()> {
        let (start, loss) = (self.json.clone(), self.loss);
        if let Some(tag) = self.decoders.cases(self.store, decoder).tag.as_deref().filter(|_| peek == Peek::Object) {
            let member = self.by_tag(members, tag)?;
            (self.json, self.loss) = (start, loss);
            return self.container(member, location, peek);
        }
        let (key, made) = ((start.current_index(), std::ptr::from_ref(decoder)), self.choices.made);
        self.choices.made += 1;
        match self.choices.known.get(&key) {
            Some(&Some(position)) => return self.container(&members[position], location, peek),
            Some(None) => return Err(self.skip(peek).map(|()| self.misfit(decoder.descriptor.ty, key.0))?),
            None => {}
        }
        self.choices.open += 1;
        let chosen = self.by_trial(members, location, peek);
        self.choices.open -= 1;
        if chosen.as_ref().is_err_and(|problem| problem.is_misfit()) {
            self.json = start;
            self.skip(peek)?;
        }
        let length = self.json.current_index().saturating_sub(key.0);
        if self.choices.open == 0 {
            // Nothing before this point will be read again.
            self.choices.known = FxHashMap::default();
        } else if self.choices.made - made > COSTLY_CHOICES || length > COSTLY_BYTES {
            self.choices.known.try_add((key, chosen.as_ref().ok().copied()))?;
            self.choices.made = made + 1;
        }
        chosen.map(drop)
    }

    /// Reads the value as the member that costs least, and gives its position. If none fits, the problem is that of the
    /// member which names the most outermost entries.
    fn by_trial(&mut self, members: Members, location: ValueLocation, peek: Peek) -> Parsed<usize> {
        let (start, before) = (self.json.clone(), self.loss);
        let (mut best, mut likeliest, mut in_location): (Option<Cost>, _, _) = (None, None, None);
        for least in self.least_costs(members, peek)? {
            if best.is_some_and(|best| best < least) {
                continue;
            }
            (self.json, self.loss, in_location) = (start.clone(), Loss::default(), None);
            location.clear(&self.store.heap);
            match self.container(&members[least.position], location, peek) {
                Ok(()) => {
                    let Loss { dropped, rounded, floated, absent } = self.loss;
                    let cost = Cost { dropped, rounded, floated, absent, ..least };
                    (best, in_location) = (Some(best.map_or(cost, |best| best.min(cost))), Some(least.position));
                }
                Err(problem) if problem.is_misfit() => likeliest = likeliest.or(Some(problem)),
                Err(problem) => return Err(problem),
            }
        }
        let Some(best) = best else { return Err(likeliest.expect("a union has members, and each has failed")) };
        if in_location != Some(best.position) {
            self.json = start;
            location.clear(&self.store.heap);
            self.container(&members[best.position], location, peek)?;
        }
        self.loss = Loss {
            dropped: before.dropped + best.dropped,
            rounded: before.rounded + best.rounded,
            floated: before.floated + best.floated,
            absent: before.absent + best.absent,
        };
        Ok(best.position)
    }

    /// Reads ahead as far as the tag of a record.
    #[inline(never)]
    fn by_tag(&mut self, members: Members, tag: &str) -> Parsed<&'static Container> {
        let start = self.json.current_index();
        let mut next = self.json.known_object()?;
        while next.ok_or_else(|| missing_key(tag, start))? != tag {
            self.skip_next()?;
            next = self.json.next_key()?;
        }
        let peek = self.json.peek()?;
        let before = self.json.clone();
        let tags = members.iter().filter_map(|member| match &member.contents {
            Contents::Record(record) => Some((member, record.named(tag)?.ty)),
            _ => None,
        });
        for (member, ty) in tags.clone() {
            self.json = before.clone();
            if self.fits(ty, peek)? {
                return Ok(member);
            }
        }
        let any_tag = self.store.schema.types.union(tags.map(|(_, ty)| ty));
        Err(self.misfit(any_tag, before.current_index()).within(PathStep::Key(tag.to_owned())))
    }

    /// The least that each member can cost, going by the outermost entries alone, in the order to try them.
    #[inline(never)]
    fn least_costs(&mut self, members: Members, peek: Peek) -> Parsed<SmallVec<[Cost; 2]>> {
        let breadth = |member: &Container| match &member.contents {
            Contents::Record(fields) | Contents::Tuple(fields) => fields.fields.len(),
            Contents::List(_) | Contents::Table { .. } => usize::MAX,
        };
        let start = |(position, member)| Cost { position, breadth: breadth(member), ..Cost::default() };
        let mut costs: SmallVec<[Cost; 2]> = members.iter().enumerate().map(start).collect();
        let mut tally = |key: Option<&str>, position: usize| {
            for (cost, member) in costs.iter_mut().zip(members) {
                let is_kept = match &member.contents {
                    Contents::Record(record) => key.is_some_and(|key| record.find(key, &Cell::new(0)).is_some()),
                    Contents::Tuple(tuple) => position < tuple.fields.len(),
                    Contents::List(_) | Contents::Table { .. } => true,
                };
                cost.outermost_kept.0 += usize::from(is_kept);
                cost.dropped += usize::from(!is_kept);
            }
        };
        if peek == Peek::Object {
            self.each_key(|_, key| tally(Some(key), 0), |this, ()| this.skip_next())?;
        } else {
            (0..self.each_item(|this, _, peek| this.skip(peek))?).for_each(|position| tally(None, position));
        }
        costs.sort_unstable();
        Ok(costs)
    }
}
