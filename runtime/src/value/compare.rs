//! `==`, `===`, and a hash that agrees with `===`. None of them depends on how a value is laid out.

use smallvec::SmallVec;

use super::visited::Visited;
use super::{Entries, Key, Store, Style, Value};
use crate::Outcome;
use crate::heap::TryPush;
use crate::object::{canonical_bits, mix};

/// A hash takes in this many values at most, so that sharing cannot make it exponential.
const HASHED_VALUES: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sameness {
    Equal,
    Identical,
}

/// The answer, unless it depends on what two containers hold.
#[inline]
pub(super) fn compare_outsides(a: Value, b: Value, sameness: Sameness) -> Option<bool> {
    let equal = sameness == Sameness::Equal;
    Some(match (a, b) {
        (Value::Void, Value::Void) | (Value::Null, Value::Null) => true,
        (Value::Bool(a), Value::Bool(b)) => a == b,
        (Value::Int(a), Value::Int(b)) => a == b,
        (Value::Float(a), Value::Float(b)) if equal => a == b,
        (Value::Float(a), Value::Float(b)) => canonical_bits(a) == canonical_bits(b),
        (Value::Int(int), Value::Float(float)) | (Value::Float(float), Value::Int(int)) => equal && int as f64 == float,
        (Value::Text(a), Value::Text(b)) => a.equals(b),
        (Value::Atom(a), Value::Atom(b)) => a == b,
        (Value::Function(a, _), Value::Function(b, _)) => a.identity() == b.identity(),
        (Value::Object(a), Value::Object(b)) if equal => return (!a.has_class_of(b)).then_some(false),
        (Value::Object(a), Value::Object(b)) => a.address() == b.address(),
        (Value::Aggregate(a), Value::Aggregate(b)) if !equal && a.location.key() == b.location.key() => true,
        (Value::Aggregate(_), Value::Aggregate(_)) => return None,
        (Value::Aggregate(_) | Value::Collection(_), Value::Aggregate(_) | Value::Collection(_)) if equal => {
            return None;
        }
        (Value::Collection(a), Value::Collection(b)) => a.identity() == b.identity(),
        _ => false,
    })
}

impl Store<'_> {
    /// `==`. May allocate.
    #[inline]
    pub(crate) fn equal(&mut self, a: Value, b: Value) -> Outcome<bool> {
        if let Some(answer) = compare_outsides(a, b, Sameness::Equal) {
            return Ok(answer);
        }
        let compare = |this: &mut Self| match this.equal_flat_lists(a, b)? {
            Some(answer) => Ok(answer),
            None => this.compare_insides(a, b, Sameness::Equal),
        };
        self.with_pinned(a, |this| this.with_pinned(b, compare))
    }

    /// `===`. It does not look into collections or objects, so it allocates nothing in the heap.
    #[inline]
    pub(crate) fn identical(&mut self, a: Value, b: Value) -> Outcome<bool> {
        compare_outsides(a, b, Sameness::Identical).map_or_else(|| self.compare_insides(a, b, Sameness::Identical), Ok)
    }

    fn compare_insides(&mut self, a: Value, b: Value, sameness: Sameness) -> Outcome<bool> {
        let mut open: SmallVec<[(Entries, Entries); 4]> = SmallVec::new();
        // A pair that comes up again is either being compared or has been found equal.
        let mut visited = Visited::default();
        let mut containers = Some((a, b));
        loop {
            if let Some((a, b)) = containers.take() {
                // A chain through last entries, as in a linked list, needs no stack.
                if open.last().is_some_and(|(left, _)| left.is_finished()) {
                    open.pop();
                }
                if visited.enter([a, b], a.breadth().max(b.breadth()), open.len())? {
                    match self.equal_flat_lists(a, b)? {
                        Some(true) => {}
                        Some(false) => return Ok(false),
                        None => {
                            let Some(pair) = self.open_alike(a, b)? else { return Ok(false) };
                            open.try_push(pair)?;
                        }
                    }
                }
            }
            let Some((left, right)) = open.last_mut() else { return Ok(true) };
            let Some((a, b)) = self.next_to_compare(left, right)? else {
                open.pop();
                continue;
            };
            match compare_outsides(a, b, sameness) {
                Some(true) => {}
                Some(false) => return Ok(false),
                None => containers = Some((a, b)),
            }
        }
    }

    /// `None` if the containers differ in style or count.
    fn open_alike(&mut self, a: Value, b: Value) -> Outcome<Option<(Entries, Entries)>> {
        let (Some(left), Some(right)) = (self.all_entries(a)?, self.all_entries(b)?) else { return Ok(None) };
        let count = self.count_entries(left);
        // `[]` is also the empty record.
        let is_blank = |entries: &Entries| count == 0 && entries.is_aggregate() && entries.style() == Style::Sequence;
        let alike = left.style() == right.style()
            || is_blank(&left) && right.style() == Style::Named
            || is_blank(&right) && left.style() == Style::Named;
        Ok((alike && count == self.count_entries(right)).then_some((left, right)))
    }

    #[inline]
    fn next_to_compare(&mut self, left: &mut Entries, right: &mut Entries) -> Outcome<Option<(Value, Value)>> {
        if left.style() == Style::Sequence {
            return Ok(self.next_entry(left).zip(self.next_entry(right)).map(|((_, a), (_, b))| (a, b)));
        }
        let Some((key, position, value)) = self.next_pair(left) else { return Ok(None) };
        Ok(Some((value, self.look_up(right, key, position)?)))
    }

    pub(crate) fn hash(&mut self, mut value: Value) -> u64 {
        let mut open: SmallVec<[Entries; 4]> = SmallVec::new();
        let mut hash = 0;
        for _ in 0..HASHED_VALUES {
            let (kind, word) = match value {
                Value::Void | Value::Null | Value::Invalid => (1, 0),
                Value::Bool(truth) => (2, truth.into()),
                Value::Int(number) => (3, number as u64),
                Value::Float(number) => (4, canonical_bits(number)),
                Value::Text(text) => (5, text.hash()),
                Value::Atom(name) => (6, name.index() as u64),
                Value::Collection(collection) => (7, collection.identity()),
                Value::Function(closure, _) => (8, closure.identity()),
                Value::Object(object) => (11, object.address()),
                Value::Aggregate(aggregate) => {
                    open.push(aggregate.into());
                    (9, 0)
                }
            };
            hash = mix(mix(hash, kind), word);
            value = loop {
                let Some(entries) = open.last_mut() else { return hash };
                match self.next_entry(entries) {
                    Some((key, value)) => {
                        hash = mix(hash, if let Key::Name(name) = key { name.index() as u64 } else { 0 });
                        break value;
                    }
                    None => {
                        open.pop();
                        hash = mix(hash, 10);
                    }
                }
            };
        }
        hash
    }

    /// The `?` operator.
    pub(crate) fn is_empty(&mut self, value: Value) -> bool {
        match value {
            Value::Void | Value::Null | Value::Bool(false) | Value::Int(0) | Value::Float(0.0) => true,
            Value::Text(text) => text.as_str().is_empty(),
            Value::Aggregate(aggregate) => self.next_entry(&mut aggregate.into()).is_none(),
            Value::Collection(collection) => collection.count() == 0,
            _ => false,
        }
    }
}
