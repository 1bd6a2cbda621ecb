//! When narrowing through a writable field ends.
//!
//! Any alias of an object may write its fields, so a fact whose path has a writable field is *volatile*. It ends at any
//! write to a field of that name, and at any call that may run the program's own code:
//!
//! ```text
//! if box.item != null then { f.(); box.item + 1; };     % `f` may have set it to `null`
//! ```
//!
//! Such a write or call is an *ending*. Expressions are numbered in the order in which they run, so the id of an access says
//! whether it came before one.

use rustc_hash::FxHashMap;

use super::table::PlaceId;
use crate::hir::ExprId;
use crate::name::Name;
use crate::source::Span;

/// A call or a write.
#[derive(Clone, Copy)]
pub(super) struct Event {
    /// The first expression that comes after it.
    pub time: ExprId,
    pub span: Span,
}

/// The latest call in some code, and its latest write to a field of each name.
#[derive(Clone, Default)]
pub(crate) struct Endings {
    pub(super) call: Option<Event>,
    pub(super) writes: FxHashMap<Name, Event>,
}

impl Endings {
    /// Whether a field of this name may have changed since `read` was evaluated.
    pub(super) fn may_have_changed(&self, field: Name, read: ExprId) -> bool {
        self.call.iter().chain(self.writes.get(&field)).any(|event| event.time > read)
    }

    /// Whether any of these fields may have changed.
    pub fn affect(&self, fields: &[Name]) -> bool {
        fields.iter().any(|field| self.call.is_some() || self.writes.contains_key(field))
    }

    /// Takes in those of code that came later.
    pub fn extend(&mut self, later: &Self) {
        self.call = later.call.or(self.call);
        self.writes.extend(&later.writes);
    }
}

/// The places that may have a volatile fact, by the name of each writable field on their path. An ending thus costs
/// only as much as it ends.
#[derive(Default)]
pub(super) struct Watched(FxHashMap<Name, Vec<PlaceId>>);

impl Watched {
    pub fn add(&mut self, field: Name, place: PlaceId) {
        self.0.entry(field).or_default().push(place);
    }

    /// Removes those under one name, or under all.
    pub fn take(&mut self, field: Option<Name>) -> Vec<PlaceId> {
        match field {
            _ if self.0.is_empty() => Vec::new(),
            Some(field) => self.0.remove(&field).unwrap_or_default(),
            None => std::mem::take(&mut self.0).into_values().flatten().collect(),
        }
    }

    /// The names under which some place still has a volatile fact.
    pub fn fields(&mut self, is_volatile: impl Fn(PlaceId) -> bool) -> Vec<Name> {
        self.0.retain(|_, places| {
            while places.pop_if(|&mut place| !is_volatile(place)).is_some() {}
            !places.is_empty()
        });
        self.0.keys().copied().collect()
    }
}
