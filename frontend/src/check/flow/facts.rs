//! What is known of variables, and of paths of entries from them, at the current point of the program.
//!
//! There is one table of facts, and a log by which changes are undone. Another point is described by a [`Path`]: its
//! differences from the point at which it branched off.

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::check::context::Context;
use crate::check::expr::entry::Step;
use crate::hir::VariableId;
use crate::types::{TypeId, Types};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PlaceId(u32);
entity_impl!(PlaceId);

/// The values that a place may hold; with `void` among them, an entry may be absent.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Fact {
    pub ty: TypeId,
    /// The members of `ty` are not the place's own, but what its `Object` or type parameter converts to.
    pub converted: bool,
}

#[derive(Default)]
struct Place {
    fact: Option<Fact>,
    entries: SmallVec<[PlaceId; 4]>,
}

pub(crate) struct Flow {
    pub reachable: bool,
    /// Counts assignments, to tell whether a value that was read earlier may be out of date.
    pub assignments: u32,
    places: PrimaryMap<PlaceId, Place>,
    roots: Vec<VariableId>,
    entries: FxHashMap<(PlaceId, Step), PlaceId>,
    /// Each change, with the fact that it replaced.
    log: Vec<(PlaceId, Option<Fact>)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    log: usize,
    reachable: bool,
}

#[derive(Clone)]
pub(crate) struct Path {
    /// Sorted by place.
    changes: SmallVec<[(PlaceId, Option<Fact>); 2]>,
    pub reachable: bool,
}

/// The ways on from a condition.
pub(crate) struct Outcomes {
    pub yes: Path,
    pub no: Path,
}

/// The paths that leave a run of tests one after another, each from where its test left off.
pub(crate) type Exits = SmallVec<[(Mark, Path); 2]>;

impl Default for Flow {
    fn default() -> Self {
        Self {
            reachable: true,
            assignments: 0,
            places: PrimaryMap::new(),
            roots: Vec::new(),
            entries: FxHashMap::default(),
            log: Vec::new(),
        }
    }
}

impl Outcomes {
    pub fn negated_if(self, negated: bool) -> Self {
        if negated { Self { yes: self.no, no: self.yes } } else { self }
    }
}

impl Flow {
    /// The variables that have a place.
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.roots.iter().copied()
    }

    pub fn new_root(&mut self, variable: VariableId) -> PlaceId {
        self.roots.push(variable);
        self.places.push(Place::default())
    }

    pub fn existing_entry(&self, place: PlaceId, step: Step) -> Option<PlaceId> {
        self.entries.get(&(place, step)).copied()
    }

    pub fn entry(&mut self, place: PlaceId, step: Step) -> PlaceId {
        *self.entries.entry((place, step)).or_insert_with(|| {
            let entry = self.places.push(Place::default());
            self.places[place].entries.push(entry);
            entry
        })
    }

    pub fn fact(&self, place: PlaceId) -> Option<Fact> {
        self.places[place].fact
    }

    pub fn knows_entries(&self, place: PlaceId) -> bool {
        self.places[place].entries.iter().any(|&entry| self.fact(entry).is_some() || self.knows_entries(entry))
    }

    pub fn set(&mut self, place: PlaceId, fact: Option<Fact>) {
        let old = std::mem::replace(&mut self.places[place].fact, fact);
        if old != fact {
            self.log.push((place, old));
        }
    }

    pub fn forget(&mut self, place: PlaceId) {
        self.set(place, None);
        self.forget_entries(place);
    }

    pub fn forget_entries(&mut self, place: PlaceId) {
        for position in 0..self.places[place].entries.len() {
            self.forget(self.places[place].entries[position]);
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { log: self.log.len(), reachable: self.reachable }
    }

    /// The path that changes nothing.
    pub fn here(&self) -> Path {
        Path { changes: SmallVec::new(), reachable: self.reachable }
    }

    /// The path from `mark` to here.
    pub fn since(&self, mark: Mark) -> Path {
        let mut changes = SmallVec::<[_; 2]>::new();
        self.log[mark.log..].iter().for_each(|&(place, _)| changes.push((place, self.fact(place))));
        if changes.len() > 1 {
            changes.sort_unstable_by_key(|change| change.0);
            changes.dedup_by_key(|change| change.0);
        }
        Path { changes, reachable: self.reachable }
    }

    /// Goes back to `mark`, and gives the path that was taken from there.
    pub fn rewind(&mut self, mark: Mark) -> Path {
        let path = self.since(mark);
        for (place, old) in self.log.drain(mark.log..).rev() {
            self.places[place].fact = old;
        }
        self.reachable = mark.reachable;
        path
    }

    pub fn follow(&mut self, path: &Path) {
        for &(place, fact) in &path.changes {
            self.set(place, fact);
        }
        self.reachable = path.reachable;
    }

    /// Goes to where two paths from here meet.
    pub fn meet(&mut self, a: &Path, b: &Path, types: &mut Types) {
        if a.reachable != b.reachable {
            return self.follow(if a.reachable { a } else { b });
        }
        let mut places: SmallVec<[PlaceId; 4]> = a.changes.iter().chain(&b.changes).map(|change| change.0).collect();
        places.sort_unstable();
        places.dedup();
        let mut reshaped: SmallVec<[PlaceId; 2]> = SmallVec::new();
        for place in places {
            let [a, b] = [a, b].map(|path| match path.changes.binary_search_by_key(&place, |change| change.0) {
                Ok(position) => path.changes[position].1,
                Err(_) => self.fact(place),
            });
            let both =
                a.zip(b).map(|(a, b)| Fact { ty: types.union([a.ty, b.ty]), converted: a.converted || b.converted });
            self.set(place, both);
            // The value may now convert to another member than it did, with other entries.
            if a != b && [a, b].iter().flatten().any(|fact| fact.converted) {
                reshaped.push(place);
            }
        }
        reshaped.into_iter().for_each(|place| self.forget_entries(place));
        self.reachable = a.reachable;
    }

    /// Goes to where the current path meets all the exits.
    pub fn gather(&mut self, exits: Exits, types: &mut Types) {
        for (mark, exit) in exits.into_iter().rev() {
            let rest = self.rewind(mark);
            self.meet(&exit, &rest, types);
        }
    }
}

impl Context<'_> {
    /// The path that `action` takes from here. The current point stays as it is.
    pub fn branch(&mut self, action: impl FnOnce(&mut Self)) -> Path {
        let mark = self.flow.mark();
        action(self);
        self.flow.rewind(mark)
    }

    /// Checks code that may or may not run.
    pub fn perhaps<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.flow.mark();
        let checked = check(self);
        let taken = self.flow.rewind(mark);
        self.flow.meet(&taken, &self.flow.here(), self.types);
        checked
    }

    /// Goes on without regard to how a condition came out.
    pub fn either_way(&mut self, outcomes: &Outcomes) {
        self.flow.meet(&outcomes.yes, &outcomes.no, self.types);
    }
}
