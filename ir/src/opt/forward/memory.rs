//! What is known to be in memory at one point.

use super::aliasing::Ages;
use crate::analysis::Location;
use crate::ssa::{Access, Function, InstData, Op, Region, Value, Values};

/// The oldest is forgotten beyond this, which keeps the pass linear and spares registers.
const CAPACITY: usize = 48;

/// A load or a lookup, by what it is given.
#[derive(PartialEq, Eq)]
pub struct Read {
    pub arguments: Values,
    pub op: Op,
    pub location: Location,
}

impl Clone for Read {
    /// Every block copies all that is known, and the derived copy of `Values` goes item by item.
    fn clone(&self) -> Self {
        Self { arguments: Values::from_slice(&self.arguments), op: self.op.clone(), location: self.location }
    }
}

impl Read {
    pub fn new(op: Op, arguments: &[Value]) -> Option<Self> {
        Some(Self { location: Location::read_by(&op)?, op, arguments: arguments.into() })
    }

    /// The read that would give back what an instruction stores, and that value.
    pub fn after_store(store: &InstData) -> Option<(Self, Value)> {
        let (&value, base) = store.arguments.split_last()?;
        let load = match store.op {
            Op::Store(access) => Op::Load(access),
            Op::StoreGlobal(global) => Op::LoadGlobal(global),
            _ => return None,
        };
        Some((Self::new(load, base)?, value))
    }

    /// Whether a read that was once safe stays so. The addresses of items and entries go stale.
    pub fn is_lasting(&self) -> bool {
        match self.location {
            Location::Slot(Access { region, .. }) => {
                matches!(region, Region::List(_) | Region::Cell(_) | Region::Field(_) | Region::Table)
            }
            Location::Global(_) => true,
            Location::Keys => false,
        }
    }

    pub fn may_overlap(&self, other: &Self, function: &Function, ages: &Ages) -> bool {
        let mut bases = self.arguments.iter().zip(&other.arguments);
        self.location == other.location && !bases.any(|(&a, &b)| ages.are_distinct(function, a, b))
    }
}

#[derive(Clone)]
pub struct Entry {
    pub read: Read,
    /// `None` for a lasting read whose value may have changed: it is still safe to repeat.
    pub value: Option<Value>,
}

#[derive(Clone, Default)]
pub struct Memory {
    pub entries: Vec<Entry>,
}

impl Memory {
    pub fn find(&self, read: &Read) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.read == *read)
    }

    pub fn value(&self, read: &Read) -> Option<Value> {
        self.find(read)?.value
    }

    pub fn learn(&mut self, read: Read, value: Value) {
        self.entries.retain(|entry| entry.read != read);
        if self.entries.len() == CAPACITY {
            self.entries.remove(0);
        }
        self.entries.push(Entry { read, value: Some(value) });
    }

    pub fn forget(&mut self, mut changed: impl FnMut(&Read) -> bool) {
        self.entries.retain_mut(|entry| {
            entry.value = entry.value.filter(|_| !changed(&entry.read));
            entry.value.is_some() || entry.read.is_lasting()
        });
    }
}
