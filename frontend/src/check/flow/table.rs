//! The facts that hold at the current point of the program.
//!
//! There is one table, and a log by which changes to it are undone. Any other point is described by a [`FlowDelta`], its
//! differences from the point at which it branched off, so a branch costs only what it changes.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::exclusions::Exclusions;
use super::facts::Fact;
use super::fields::{Endings, Watched};
use crate::check::messages::{Lapse, LapseCause};
use crate::hir::{ExprId, VariableId};
use crate::name::Name;
use crate::source::Span;
use crate::types::{Step, TypeId, Types};

/// A variable, or a path of entries from one, that a fact can be about.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PlaceId(u32);
entity_impl!(PlaceId);

#[derive(Default)]
struct TrackedPlace {
    fact: Option<Fact>,
    entries: SmallVec<[PlaceId; 4]>,
    parent: Option<PlaceId>,
    /// Set once its last step has been to a writable field: the name, and whether that field is still writable. It may not
    /// be once a union of classes has been narrowed.
    field: Option<(Name, bool)>,
    /// What last ended a volatile fact here, and whether that is why there is none now.
    lapse: Option<(Lapse, bool)>,
}

#[derive(Clone, Copy)]
struct Change {
    place: PlaceId,
    /// The fact that was replaced, in the log; the one that holds at the end, in a delta.
    fact: Option<Fact>,
    /// The value may be another one now, so that older facts no longer hold.
    invalidates: bool,
}

#[derive(Default)]
pub(crate) struct Flow {
    unreachable: bool,
    assignments: u32,
    places: PrimaryMap<PlaceId, TrackedPlace>,
    variables: SecondaryMap<VariableId, Option<PlaceId>>,
    entries: FxHashMap<(PlaceId, Step), PlaceId>,
    log: Vec<Change>,
    /// The accesses whose key assigns a variable, so that what they show may not be true of their base any more.
    outdated: FxHashSet<ExprId>,
    exclusions: Exclusions,
    defers_exclusions: bool,
    /// Some value has been read with a wider type than exact narrowing might have given it.
    pub is_loose: bool,
    /// The last read that left exclusions unapplied, and whether any narrowing had been loose before it.
    deferred_read: Option<(PlaceId, bool)>,
    ever_excluded: FxHashSet<(PlaceId, TypeId)>,
    pub(super) endings: Endings,
    pub(super) watched: Watched,
}

/// A point that the table can be rewound to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    log: usize,
    unreachable: bool,
}

/// What one path through the program has changed.
#[derive(Clone)]
pub(crate) struct FlowDelta {
    /// Sorted by place.
    changes: SmallVec<[Change; 2]>,
    unreachable: bool,
}

/// The paths on which a condition is true and false.
pub(crate) struct Outcomes {
    pub yes: FlowDelta,
    pub no: FlowDelta,
}

/// The paths that leave a run of tests one after another, each from where its test left off.
pub(crate) type BranchExits = SmallVec<[(Checkpoint, FlowDelta); 2]>;

/// The paths from the head of a loop to each `break` and `continue` so far.
pub(crate) struct LoopExits {
    head: Checkpoint,
    pub breaks: Vec<FlowDelta>,
    pub continues: Vec<FlowDelta>,
}

impl Outcomes {
    pub fn negated_if(self, negated: bool) -> Self {
        if negated { Self { yes: self.no, no: self.yes } } else { self }
    }
}

impl LoopExits {
    /// At `head`, nothing may be known of the variables that the loop assigns.
    pub fn new(head: Checkpoint) -> Self {
        Self { head, breaks: Vec::new(), continues: Vec::new() }
    }

    pub fn add_break(&mut self, flow: &Flow) {
        self.breaks.push(flow.jump(self.head, self.breaks.first()));
    }

    pub fn add_continue(&mut self, flow: &Flow) {
        self.continues.push(flow.jump(self.head, self.continues.first()));
    }
}

impl Flow {
    pub fn is_reachable(&self) -> bool {
        !self.unreachable
    }

    /// Gives whether the current point was reachable until now.
    pub fn set_reachable(&mut self, reachable: bool) -> bool {
        !std::mem::replace(&mut self.unreachable, !reachable)
    }

    /// Makes the current point unreachable, unless `condition` holds.
    pub fn reachable_only_if(&mut self, condition: bool) {
        self.unreachable |= !condition;
    }

    /// Counts assignments. If it has changed since a value was read, that value may be out of date.
    pub fn assignments(&self) -> u32 {
        self.assignments
    }

    /// Notes that an access may say nothing of its base, since its key assigns a variable.
    pub fn set_outdated(&mut self, access: ExprId) {
        self.outdated.insert(access);
    }

    /// While this is on, reads leave [exclusions](super::exclusions) unapplied.
    pub fn defer_exclusions(&mut self, defers: bool) {
        self.defers_exclusions = defers;
    }

    /// Ends all narrowing of a variable.
    pub fn forget_variable(&mut self, variable: VariableId) {
        if let Some(place) = self.variables[variable] {
            self.forget(place);
        }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { log: self.log.len(), unreachable: self.unreachable }
    }

    /// Starts on the body of a function, which does not run where it is written.
    pub fn enter_function(&mut self, span: Span) -> (Checkpoint, u32, Endings) {
        let outside = (self.checkpoint(), self.assignments, self.set_endings_aside());
        self.end_volatile(None, Lapse { cause: LapseCause::Function, span, in_loop: false });
        self.unreachable = false;
        outside
    }

    pub fn leave_function(&mut self, (start, assignments, endings): (Checkpoint, u32, Endings)) {
        self.undo(start);
        (self.assignments, self.endings) = (assignments, endings);
    }

    /// The path that changes nothing.
    pub fn here(&self) -> FlowDelta {
        FlowDelta { changes: SmallVec::new(), unreachable: self.unreachable }
    }

    /// The path from `start` to here.
    pub fn since(&self, start: Checkpoint) -> FlowDelta {
        let mut changes = SmallVec::<[Change; 2]>::new();
        self.log[start.log..]
            .iter()
            .for_each(|&change| changes.push(Change { fact: self.fact(change.place), ..change }));
        if changes.len() > 1 {
            changes.sort_unstable_by_key(|change| (change.place, !change.invalidates));
            changes.dedup_by_key(|change| change.place);
        }
        FlowDelta { changes, unreachable: self.unreachable }
    }

    /// The path from the head of a loop to a jump. It will be joined with the path to the `first` jump, after which only
    /// the places that are on both can have a new fact. So the others are left out, which spares reading the whole log.
    fn jump(&self, head: Checkpoint, first: Option<&FlowDelta>) -> FlowDelta {
        let Some(first) = first.filter(|first| !first.unreachable) else { return self.since(head) };
        let changes = first.changes.iter().map(|&change| Change { fact: self.fact(change.place), ..change });
        FlowDelta { changes: changes.collect(), unreachable: self.unreachable }
    }

    /// Goes back to `start`, and gives the path that was taken from there.
    pub fn rewind(&mut self, start: Checkpoint) -> FlowDelta {
        let path = self.since(start);
        self.undo(start);
        path
    }

    /// Goes back to `start`.
    pub fn undo(&mut self, start: Checkpoint) {
        while self.log.len() > start.log
            && let Some(change) = self.log.pop()
        {
            self.replace(change.place, change.fact, false);
        }
        self.unreachable = start.unreachable;
    }

    /// Goes to the end of a path from here.
    pub fn follow(&mut self, path: &FlowDelta) {
        path.changes.iter().for_each(|&change| self.apply(change));
        self.unreachable = path.unreachable;
    }

    /// Goes to where two paths from here join.
    pub fn join(&mut self, a: &FlowDelta, b: &FlowDelta, types: &mut Types) {
        if a.unreachable != b.unreachable {
            return self.follow(if a.unreachable { b } else { a });
        }
        let mut places: SmallVec<[PlaceId; 4]> =
            a.changes.iter().chain(&b.changes).map(|change| change.place).collect();
        places.sort_unstable();
        places.dedup();
        let mut reshaped: SmallVec<[PlaceId; 2]> = SmallVec::new();
        for place in places {
            let before = self.fact(place);
            let [a, b] = [a, b].map(|path| match path.changes.binary_search_by_key(&place, |change| change.place) {
                Ok(position) => path.changes[position],
                Err(_) => Change { place, fact: before, invalidates: false },
            });
            let invalidates = a.invalidates || b.invalidates;
            let fact = match a.fact.zip(b.fact) {
                // Growing a large union by one member for each case of a `switch` would take quadratic time.
                Some((a, b))
                    if a != b && !invalidates && (types.has_many_members(a.ty) || types.has_many_members(b.ty)) =>
                {
                    before
                }
                both => both.map(|(a, b)| a.join(b, before.filter(|_| !invalidates), types)),
            };
            let volatile = [a.fact, b.fact].iter().flatten().any(|fact| fact.volatile);
            let fact = fact.map(|fact| Fact { volatile: volatile || fact.volatile, ..fact });
            self.apply(Change { place, fact, invalidates });
            // The value may now convert to another member than it did, with other entries.
            if a.fact != b.fact && [a.fact, b.fact].iter().flatten().any(|fact| fact.converted) {
                reshaped.push(place);
            }
        }
        reshaped.into_iter().for_each(|place| self.forget_entries(place));
        self.unreachable = a.unreachable;
    }

    /// Goes to where the current path joins all the exits.
    pub fn join_exits(&mut self, exits: BranchExits, types: &mut Types) {
        for (start, exit) in exits.into_iter().rev() {
            if !exit.unreachable || self.unreachable {
                let rest = self.rewind(start);
                self.join(&exit, &rest, types);
            }
        }
    }

    /// Goes to where any number of paths from here join.
    pub fn join_all(&mut self, paths: Vec<FlowDelta>, types: &mut Types) {
        let start = self.checkpoint();
        let joined = paths.into_iter().reduce(|a, b| {
            self.join(&a, &b, types);
            self.rewind(start)
        });
        joined.iter().for_each(|path| self.follow(path));
        self.unreachable |= start.unreachable;
    }

    pub(super) fn is_outdated(&self, access: ExprId) -> bool {
        self.outdated.contains(&access)
    }

    pub(super) fn count_assignment(&mut self) {
        self.assignments += 1;
    }

    pub(super) fn existing_variable(&self, variable: VariableId) -> Option<PlaceId> {
        self.variables[variable]
    }

    pub(super) fn variable(&mut self, variable: VariableId) -> PlaceId {
        *self.variables[variable].get_or_insert_with(|| self.places.push(TrackedPlace::default()))
    }

    pub(super) fn existing_entry(&self, place: PlaceId, step: Step) -> Option<PlaceId> {
        self.entries.get(&(place, step)).copied()
    }

    pub(super) fn entry(&mut self, place: PlaceId, step: Step) -> PlaceId {
        *self.entries.entry((place, step)).or_insert_with(|| {
            let entry = self.places.push(TrackedPlace { parent: Some(place), ..TrackedPlace::default() });
            self.places[place].entries.push(entry);
            entry
        })
    }

    /// Says whether the step that has just led to a place was to a writable field.
    pub(super) fn set_writable(&mut self, place: PlaceId, field: Option<Name>) {
        let known = &mut self.places[place].field;
        *known = field.map(|name| (name, true)).or(known.map(|(name, _)| (name, false)));
    }

    /// The steps on the path to a place that have ever been to a writable field.
    pub(super) fn fields_on_path(&self, place: PlaceId) -> impl Iterator<Item = (Name, bool)> {
        std::iter::successors(Some(place), |&place| self.places[place].parent)
            .filter_map(|place| self.places[place].field)
    }

    /// Ends a volatile fact, and keeps the reason for messages.
    pub(super) fn lapse(&mut self, place: PlaceId, lapse: Lapse) {
        self.places[place].lapse = Some((lapse, true));
        self.apply(Change { place, fact: None, invalidates: true });
    }

    /// What has ended the narrowing of a place, on the way here.
    pub(super) fn lapse_of(&self, place: PlaceId) -> Option<Lapse> {
        self.places[place].lapse.and_then(|(lapse, is_current)| is_current.then_some(lapse))
    }

    pub(super) fn fact(&self, place: PlaceId) -> Option<Fact> {
        self.places[place].fact
    }

    /// The fact that a read of the place goes by.
    pub(super) fn fact_for_read(&mut self, place: PlaceId, types: &mut Types) -> Option<Fact> {
        let mut fact = self.fact(place)?;
        if fact.widened || fact.excluded.is_some() {
            self.is_loose |= fact.widened;
            self.deferred_read = None;
        }
        match fact.excluded {
            Some(_) if self.defers_exclusions => {
                self.deferred_read = Some((place, std::mem::replace(&mut self.is_loose, true)));
            }
            Some(excluded) => match self.exclusions.apply(fact.ty, excluded, types) {
                Some(left) => fact.ty = left,
                None => self.is_loose = true,
            },
            None => {}
        }
        Some(fact)
    }

    pub(super) fn knows_entries(&self, place: PlaceId) -> bool {
        self.places[place].entries.iter().any(|&entry| self.fact(entry).is_some() || self.knows_entries(entry))
    }

    pub(super) fn set(&mut self, place: PlaceId, fact: Fact) {
        let volatile = self.fields_on_path(place).any(|(_, is_writable)| is_writable);
        self.apply(Change { place, fact: Some(Fact { volatile, ..fact }), invalidates: false });
    }

    /// Rules some scalars out of a place that is known to be of type `ty`.
    pub(super) fn exclude(&mut self, place: PlaceId, ty: TypeId, values: TypeId, types: &Types) {
        let fact = self.fact(place).unwrap_or(Fact::of(ty));
        let is_new = self.ever_excluded.insert((place, values)) || values == TypeId::NEVER;
        // A test for one new value among many comes out the same whatever else is excluded, so its read lost nothing.
        if let Some((earlier, (read, was_loose))) = fact.excluded.zip(self.deferred_read.take())
            && read == place
            && is_new
            && types.has_more_values_than(ty, self.exclusions.length(earlier) + 1)
        {
            self.is_loose = was_loose;
        }
        self.is_loose |= !types.is_unit(values) && values != TypeId::NEVER;
        let excluded = Some(self.exclusions.push(values, fact.excluded));
        self.set(place, Fact { excluded, ..fact });
    }

    pub(super) fn forget_entries(&mut self, place: PlaceId) {
        for position in 0..self.places[place].entries.len() {
            self.forget(self.places[place].entries[position]);
        }
    }

    fn forget(&mut self, place: PlaceId) {
        self.places[place].lapse = None;
        self.apply(Change { place, fact: None, invalidates: true });
        self.forget_entries(place);
    }

    /// Every change to a fact, forwards or back, goes through here. Gives the old one.
    fn replace(&mut self, place: PlaceId, fact: Option<Fact>, invalidates: bool) -> Option<Fact> {
        let tracked = &mut self.places[place];
        let old = std::mem::replace(&mut tracked.fact, fact);
        if let Some((_, is_current)) = tracked.lapse.as_mut().filter(|_| old != fact) {
            *is_current = invalidates && fact.is_none();
        }
        if fact.is_some_and(|fact| fact.volatile) {
            let fields: SmallVec<[_; 4]> = self.fields_on_path(place).collect();
            fields.into_iter().for_each(|(field, _)| self.watched.add(field, place));
        }
        old
    }

    fn apply(&mut self, change: Change) {
        let old = self.replace(change.place, change.fact, change.invalidates);
        if old != change.fact || change.invalidates && old.is_some() {
            self.log.push(Change { fact: old, ..change });
        }
    }
}
