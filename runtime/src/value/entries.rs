//! One way to go through a tuple, a record, an object or any collection.

use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::CollectionKind;

use super::{Aggregate, Collection, Store, Value, ValueLocation};
use crate::Outcome;

/// What a container looks like from outside.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// A tuple or list.
    Sequence,
    /// A record, dict or object.
    Named,
    Set,
    Map,
}

#[derive(Clone, Copy)]
pub enum Key {
    None,
    Name(Name),
    /// The key of a map.
    Value(ValueLocation),
}

#[derive(Clone, Copy)]
enum Container {
    Aggregate(Aggregate),
    /// Not a view.
    Collection(Collection),
}

/// A container, and how far it has been gone through.
#[derive(Clone, Copy)]
pub struct Entries {
    container: Container,
    next: usize,
}

impl From<Aggregate> for Entries {
    fn from(aggregate: Aggregate) -> Self {
        Self { container: Container::Aggregate(aggregate), next: 0 }
    }
}

impl Entries {
    pub fn style(&self) -> Style {
        match self.container {
            Container::Aggregate(aggregate) => match aggregate.fields.first().and_then(|field| field.name) {
                Some(_) => Style::Named,
                None => Style::Sequence,
            },
            Container::Collection(collection) => match collection.parts.kind {
                CollectionKind::List => Style::Sequence,
                CollectionKind::Dict => Style::Named,
                CollectionKind::Set => Style::Set,
                CollectionKind::Map => Style::Map,
            },
        }
    }

    pub fn is_aggregate(&self) -> bool {
        matches!(self.container, Container::Aggregate(_))
    }

    pub fn is_finished(mut self) -> bool {
        self.next_location().is_none()
    }

    /// The next key and the location of its value, which is void for an absent entry. A set's elements come as values.
    #[inline]
    pub fn next_location(&mut self) -> Option<(Key, ValueLocation)> {
        let mut position = self.next;
        let entry = match self.container {
            Container::Aggregate(Aggregate { location, fields }) => {
                let field = fields.get(position)?;
                (field.name.map_or(Key::None, Key::Name), location.part(field.descriptor))
            }
            Container::Collection(list) if list.parts.kind == CollectionKind::List => {
                let base = (position < list.count()).then(|| list.list().item(position))?;
                (Key::None, ValueLocation { descriptor: list.parts.value, base })
            }
            Container::Collection(collection) => {
                let (table, parts) = (collection.table(), collection.parts);
                position = table.entry_from(position)?;
                let key = ValueLocation { descriptor: parts.key, base: table.key(position) };
                let value = ValueLocation { descriptor: parts.value, base: table.value(position) };
                match parts.kind {
                    CollectionKind::Set => (Key::None, key),
                    CollectionKind::Dict => (Key::Name(Name::from_index(key.payload() as usize)), value),
                    _ => (Key::Value(key), value),
                }
            }
        };
        self.next = position + 1;
        Some(entry)
    }
}

impl Store<'_> {
    /// `None` unless the value is a container. A view is copied and the copy pinned, for the caller to unpin.
    pub(crate) fn entries(&mut self, value: Value) -> Outcome<Option<Entries>> {
        Ok(match value {
            Value::Aggregate(aggregate) => Some(aggregate.into()),
            Value::Object(object) => Some(object.public_fields().into()),
            Value::Collection(collection) => {
                Some(Entries { container: Container::Collection(self.without_view(collection)?), next: 0 })
            }
            _ => None,
        })
    }

    /// As [`Store::entries`], but with the private fields of an object too.
    pub(super) fn all_entries(&mut self, value: Value) -> Outcome<Option<Entries>> {
        match value {
            Value::Object(object) => Ok(Some(object.fields().into())),
            _ => self.entries(value),
        }
    }

    /// The next entry that is present.
    #[inline]
    pub(crate) fn next_entry(&mut self, entries: &mut Entries) -> Option<(Key, Value)> {
        loop {
            let (key, location) = entries.next_location()?;
            match self.read(location) {
                Value::Void => {}
                value => return Some((key, value)),
            }
        }
    }

    /// How many entries are present, of a container that has not been started on.
    pub(crate) fn count_entries(&mut self, mut entries: Entries) -> usize {
        match entries.container {
            Container::Collection(collection) => collection.count(),
            Container::Aggregate(_) => std::iter::from_fn(|| self.next_entry(&mut entries)).count(),
        }
    }

    /// The value for a key, or void. A record is searched first at the position given.
    pub(super) fn look_up(&mut self, within: &Entries, key: Value, position: usize) -> Outcome<Value> {
        Ok(match (within.container, key) {
            (Container::Aggregate(record), Value::Atom(name)) => self.counterpart(record, position, Some(name)),
            (Container::Aggregate(_), _) => Value::Void,
            (Container::Collection(collection), _) => match self.table_find_value(collection.table(), key)? {
                0 => Value::Void,
                base => self.read(ValueLocation { descriptor: collection.parts.value, base }),
            },
        })
    }

    /// The next key of a set, map, dict or record, with its position and its value; a set's values are `null`.
    pub(super) fn next_pair(&mut self, entries: &mut Entries) -> Option<(Value, usize, Value)> {
        let (key, value) = self.next_entry(entries)?;
        let (key, value) = match key {
            Key::None => (value, Value::Null),
            Key::Name(name) => (Value::Atom(name), value),
            Key::Value(key) => (self.read(key), value),
        };
        Some((key, entries.next - 1, value))
    }

    /// Runs an operation that pins what it makes, with the value that it starts from pinned too.
    pub(crate) fn with_pinned<T>(&mut self, value: Value, operation: impl FnOnce(&mut Self) -> T) -> T {
        let pins = self.heap.pin(match value {
            Value::Text(text) => text.address(),
            Value::Aggregate(aggregate) => aggregate.location.base,
            Value::Collection(collection) => collection.reference(),
            Value::Function(closure, _) => closure.address(),
            Value::Object(object) => object.address(),
            _ => 0,
        });
        let result = operation(self);
        self.heap.unpin(pins);
        result
    }
}
