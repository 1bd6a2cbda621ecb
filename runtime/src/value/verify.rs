//! The checking mode's test that a value, at every depth, lies in the type that it is held as.
//!
//! The value of every expression is tested, so walking a whole list at each mention would be quadratic. Instead each test
//! earns the right to walk a few entries, and a container is passed over until enough has been saved for it. Its entries
//! are still tested whenever the program stores or reads one.

use counterpoint_frontend::types::TypeId;
use smallvec::SmallVec;

use super::visited::Visited;
use super::{Entries, Key, Store, Value, ValueLocation};
use crate::heap::TryPush;
use crate::{Failure, Outcome};

/// Enough for a short run to be tested in full.
const FIRST_BUDGET: usize = 1 << 20;
const ENTRIES_PER_TEST: usize = 16;
/// What a field costs, in entries. One object often leads to all the others, so each test would spend all that it earns.
const ENTRIES_PER_FIELD: usize = 8 * ENTRIES_PER_TEST;

/// How many entries may yet be walked.
pub struct VerifyBudget(usize);

impl Default for VerifyBudget {
    fn default() -> Self {
        Self(FIRST_BUDGET)
    }
}

impl Store<'_> {
    pub(crate) fn verify(&mut self, location: ValueLocation) -> Outcome<()> {
        let pins = self.heap.pin(location.base);
        let verified = self.verify_all(location);
        self.heap.unpin(pins);
        verified
    }

    fn verify_all(&mut self, root: ValueLocation) -> Outcome<()> {
        self.verify_budget.0 += ENTRIES_PER_TEST;
        let mut visited = Visited::default();
        let mut open: SmallVec<[Entries; 4]> = SmallVec::new();
        let mut locations: SmallVec<[ValueLocation; 2]> = SmallVec::from_slice(&[root]);
        loop {
            while let Some(location) = locations.pop() {
                match self.read(location) {
                    container @ (Value::Aggregate(_) | Value::Collection(_) | Value::Object(_)) => {
                        let price = if matches!(container, Value::Object(_)) { ENTRIES_PER_FIELD } else { 1 };
                        if let Some(left) = self.verify_budget.0.checked_sub(price * container.breadth())
                            && visited.enter([container], container.breadth(), open.len())?
                            && let Some(entries) = self.all_entries(container)?
                        {
                            self.verify_budget.0 = left;
                            open.try_push(entries)?;
                        }
                    }
                    Value::Function(..) => {}
                    scalar => self.verify_scalar(scalar, location.descriptor.ty)?,
                }
            }
            let Some(entries) = open.last_mut() else { return Ok(()) };
            match entries.next_location() {
                Some((Key::Value(key), value)) => locations.extend([key, value]),
                Some((_, value)) => locations.push(value),
                None => drop(open.pop()),
            }
        }
    }

    fn verify_scalar(&mut self, value: Value, ty: TypeId) -> Outcome<()> {
        if self.scalar_member(value, ty).is_some() {
            return Ok(());
        }
        let (value, ty) = (self.excerpt(value)?, self.schema.types.display(ty, &self.schema.names));
        Err(Failure::internal(&format!("a place of type `{ty}` holds {value}")))
    }
}
