//! Makes tables, and finds, adds and removes keys of any type.

use counterpoint_frontend::types::TypeId;
use counterpoint_ir::layout::KeyKind;

use super::{Descriptor, Kind, Store, Value, ValueLocation};
use crate::heap::Heap;
use crate::object::{Found, Keys, Table, TableHost, TableLayout, Text, as_text};
use crate::{Failure, Outcome};

impl Store<'_> {
    /// An empty map, set or dict of this type.
    pub(crate) fn new_table(&mut self, ty: TypeId) -> Outcome<Table> {
        let layout = match self.table_layouts.get(ty) {
            Some(layout) => layout,
            None => self.lay_out_table(ty)?,
        };
        Table::new(&mut self.heap, layout)
    }

    #[cold]
    fn lay_out_table(&mut self, ty: TypeId) -> Outcome<&'static TableLayout> {
        let descriptor = self.descriptor(ty);
        let Kind::Collection(_, parts) = self.kind(descriptor) else {
            return Err(Failure::internal("a table of a type that is no collection"));
        };
        let (key, value) = (parts.key, parts.value);
        let keys = match self.schema.key_kind(key.ty) {
            KeyKind::Word => Keys::Word,
            KeyKind::Text => Keys::Text,
            KeyKind::Other => self.classify_words(key),
        };
        let key_size = (key.shape.stride as usize).next_multiple_of(8);
        let stride = key_size + (value.shape.stride as usize).next_multiple_of(8);
        let scanned = key.shape.scanned || value.shape.scanned;
        Ok(self.table_layouts.insert(
            ty,
            TableLayout { keys, key_type: key.ty, key_slots: key.places.clone(), key_size, stride, scanned },
        ))
    }

    fn classify_words(&mut self, key: &'static Descriptor) -> Keys {
        let (mut texts, mut floats) = (0, 0);
        let mut pending = vec![key];
        while let Some(part) = pending.pop() {
            match self.kind(part) {
                _ if part.plain => {}
                Kind::Text(place) => texts |= 1 << place.word(),
                Kind::Float(place) => floats |= 1 << place.word(),
                Kind::Flat(fields) => pending.extend(fields.iter().map(|field| field.descriptor)),
                _ => return Keys::General,
            }
        }
        Keys::Words { texts, floats }
    }

    /// The address of the value, or zero.
    ///
    /// # Safety
    /// The slots must be those of a key, or of a value of a supertype with the same representation.
    #[inline]
    pub(crate) unsafe fn table_find(&mut self, table: Table, slots: &[u64]) -> Outcome<u64> {
        // SAFETY: as the caller promises.
        Ok(unsafe { self.locate(table, slots) }?.map_or(0, |found| table.value(found.position)))
    }

    /// # Safety
    /// The slots must be those of a key.
    #[inline]
    pub(crate) unsafe fn table_remove(&mut self, table: Table, slots: &[u64]) -> Outcome<()> {
        // SAFETY: as the caller promises.
        unsafe { self.locate(table, slots) }?.map_or(Ok(()), |found| table.remove(self, found))
    }

    /// The address of a key's value, which is zeroed if the key is new.
    ///
    /// # Safety
    /// The slots must be those of a key.
    pub(crate) unsafe fn table_entry(&mut self, table: Table, slots: &[u64]) -> Outcome<u64> {
        // SAFETY: as the caller promises, and the key is added only if it is not there.
        unsafe {
            match self.table_find(table, slots)? {
                0 => self.table_add(table, slots),
                found => Ok(found),
            }
        }
    }

    /// Adds a key, and gives the address of its zeroed value.
    ///
    /// # Safety
    /// The slots must be those of a key that is not there.
    #[inline(always)]
    pub(crate) unsafe fn table_add(&mut self, table: Table, slots: &[u64]) -> Outcome<u64> {
        // SAFETY: as the caller promises.
        unsafe {
            let hash = match table.layout().keys {
                Keys::Word => slots[0],
                Keys::Text => Text::at(slots[0]).hash(),
                _ => return self.add_packed(table, slots),
            };
            table.append(self, hash, &[slots[0]])
        }
    }

    #[inline(never)]
    unsafe fn add_packed(&mut self, table: Table, slots: &[u64]) -> Outcome<u64> {
        let layout = table.layout();
        // SAFETY: the slots are those of a key.
        unsafe {
            let packed = layout.pack(slots);
            let words = layout.words(&packed);
            let hash = layout.hash(self, words);
            table.append(self, hash, words)
        }
    }

    /// The address of the value whose key is `===` to one of any type, or zero. May allocate.
    pub(crate) fn table_find_value(&mut self, table: Table, key: Value) -> Outcome<u64> {
        let layout = table.layout();
        let found = match (layout.keys, key) {
            (Keys::General, _) => self.locate_value(table, key)?,
            (Keys::Text, Value::Text(text)) => table.locate_text(text),
            _ if !self.test(key, layout.key_type)? => None,
            _ => {
                let descriptor = self.descriptor(layout.key_type);
                let own = self.converted(key, descriptor)?;
                let kept = self.read(own);
                // SAFETY: the slots are those of a key. One that lost entries on the way is another key.
                if self.identical(key, kept)? { unsafe { self.locate(table, &own.slots()) }? } else { None }
            }
        };
        Ok(found.map_or(0, |found| table.value(found.position)))
    }

    #[inline(always)]
    unsafe fn locate(&mut self, table: Table, slots: &[u64]) -> Outcome<Option<Found>> {
        let layout = table.layout();
        // SAFETY: the slots have the representation of a key.
        Ok(unsafe {
            match layout.keys {
                Keys::Word => table.locate_word(slots[0]),
                Keys::Text => as_text(slots[0]).and_then(|text| table.locate_text(text)),
                Keys::Words { texts, .. } => table.locate_words(layout.words(&layout.pack(slots)), texts),
                Keys::General => {
                    let words = layout.pack(slots);
                    let key = self.read_key(layout, &words);
                    self.locate_value(table, key)?
                }
            }
        })
    }

    #[inline(never)]
    fn locate_value(&mut self, table: Table, key: Value) -> Outcome<Option<Found>> {
        let (descriptor, mut failure) = (self.descriptor(table.layout().key_type), None);
        let found = table.probe(self.hash(key), |position| {
            // SAFETY: the position holds an entry.
            let own = self.read(unsafe { ValueLocation::at(descriptor, table.key(position)) });
            self.identical(own, key).map_err(|error| failure = Some(error)).unwrap_or(true)
        });
        failure.map_or(Ok(found), Err)
    }

    /// # Safety
    /// The words must be those of a key, and outlive the value.
    unsafe fn read_key(&mut self, layout: &TableLayout, words: &[u64]) -> Value {
        let descriptor = self.descriptor(layout.key_type);
        // SAFETY: as the caller promises.
        self.read(unsafe { ValueLocation::at(descriptor, words.as_ptr() as u64) })
    }
}

impl TableHost for Store<'_> {
    #[inline(always)]
    fn heap(&mut self) -> &mut Heap {
        &mut self.heap
    }

    unsafe fn hash_by_type(&mut self, layout: &TableLayout, words: &[u64]) -> u64 {
        // SAFETY: as the caller promises.
        let key = unsafe { self.read_key(layout, words) };
        self.hash(key)
    }
}
