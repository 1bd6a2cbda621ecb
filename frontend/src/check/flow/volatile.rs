//! The operations of the table of facts that end narrowing through [writable fields](super::fields).

use super::fields::{Endings, Event};
use super::table::{Flow, PlaceId};
use crate::check::messages::{Lapse, LapseCause};
use crate::hir::ExprId;
use crate::name::Name;
use crate::source::Span;

impl Flow {
    /// Notes a call that may run the program's own code. `now` is the id of the next expression.
    pub fn end_at_call(&mut self, now: ExprId, span: Span) {
        self.endings.call = Some(Event { time: now, span });
        self.end_volatile(None, Lapse { cause: LapseCause::Call, span, in_loop: false });
    }

    pub(super) fn end_at_write(&mut self, field: Name, now: ExprId, span: Span) {
        self.endings.writes.insert(field, Event { time: now, span });
        self.end_volatile(Some(field), Lapse { cause: LapseCause::Write, span, in_loop: false });
    }

    /// Ends the volatile facts that have a field of this name on their path, or all of them.
    pub fn end_volatile(&mut self, field: Option<Name>, lapse: Lapse) {
        for place in self.watched.take(field) {
            if self.fact(place).is_some_and(|fact| fact.volatile) {
                self.lapse(place, lapse);
            }
        }
    }

    /// Starts to collect the endings of some code apart from those before it, which it gives.
    pub fn set_endings_aside(&mut self) -> Endings {
        std::mem::take(&mut self.endings)
    }

    /// Goes back to the endings that were set aside, and gives those that have been collected since.
    pub fn resume_endings(&mut self, earlier: Endings) -> Endings {
        std::mem::replace(&mut self.endings, earlier)
    }

    /// Notes endings whose effect on the facts is in the table already.
    pub fn note_endings(&mut self, endings: &Endings) {
        self.endings.extend(endings);
    }

    /// Ends the facts that these calls and writes may change. `in_loop` says that they ran in an earlier iteration.
    pub fn apply_endings(&mut self, endings: &Endings, in_loop: bool) {
        for (&field, event) in &endings.writes {
            self.end_volatile(Some(field), Lapse { cause: LapseCause::Write, span: event.span, in_loop });
        }
        if let Some(event) = endings.call {
            self.end_volatile(None, Lapse { cause: LapseCause::Call, span: event.span, in_loop });
        }
    }

    /// The names of the writable fields that some fact depends on.
    pub fn narrowed_fields(&mut self) -> Vec<Name> {
        let mut watched = std::mem::take(&mut self.watched);
        let fields = watched.fields(|place: PlaceId| self.fact(place).is_some_and(|fact| fact.volatile));
        self.watched = watched;
        fields
    }
}
