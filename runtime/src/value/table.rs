//! Makes tables, and finds, adds and removes keys of any type.
//!
//! Lowered code gives a key as its *image*: the words that it is in an entry, before any digests.

use counterpoint_frontend::types::TypeId;
use counterpoint_ir::ssa::Storage;
use smallvec::{SmallVec, smallvec};

use super::{Store, Value, ValueLocation};
use crate::Outcome;
use crate::heap::Heap;
use crate::object::{Found, Table, TableHost, TableLayout, canonical_bits};

impl Store<'_> {
    /// An empty map, set or dict of this type.
    pub(crate) fn new_table(&mut self, ty: TypeId) -> Outcome<Table> {
        let parts = self.parts(ty)?;
        let layout = match self.table_layouts.get(ty) {
            Some(layout) => layout,
            None => self.table_layouts.insert(ty, TableLayout::of(&mut self.schema, parts.key.ty, parts.value.ty)),
        };
        Table::new(&mut self.heap, parts.key.ty, *layout, 0)
    }

    /// The address of the value, or zero.
    ///
    /// # Safety
    /// The image must be that of a key, or of a value of a supertype with the same representation.
    #[inline]
    pub(crate) unsafe fn table_find(&mut self, table: Table, image: &[u64]) -> Outcome<u64> {
        // SAFETY: as the caller promises.
        Ok(unsafe { self.locate(table, image) }?.map_or(0, |found| table.value(found.position)))
    }

    /// Adds a key, and gives the address of its value, which must be stored at once.
    ///
    /// # Safety
    /// The image must be that of a key that is not there.
    #[inline]
    pub(crate) unsafe fn table_add(&mut self, table: Table, image: &[u64]) -> Outcome<u64> {
        // SAFETY: as the caller promises.
        unsafe {
            if !table.layout().goes_by_type() {
                return table.add(self, image);
            }
            let hash = self.hash_by_type(table.key_type(), image);
            table.append(self, hash, image)
        }
    }

    /// # Safety
    /// The image must be that of a key.
    #[inline]
    pub(crate) unsafe fn table_remove(&mut self, table: Table, image: &[u64]) -> Outcome<()> {
        // SAFETY: as the caller promises.
        while let Some(found) = unsafe { self.locate(table, image) }? {
            if table.allows_gaps() {
                table.remove(self, found);
                break;
            }
            // This may give the table another index, so the key is looked for again.
            table.allow_gaps(self)?;
        }
        Ok(())
    }

    /// The address of a key's value, which is zeroed if the key is new.
    ///
    /// # Safety
    /// The slots must be those of a key.
    pub(crate) unsafe fn table_entry(&mut self, table: Table, slots: &[u64]) -> Outcome<u64> {
        let (layout, image) = (table.layout(), &self.image_of(table, slots));
        // SAFETY: as the caller promises, and the key is added only if it is not there.
        unsafe {
            if let found @ 1.. = self.table_find(table, image)? {
                return Ok(found);
            }
            let value = self.table_add(table, image)?;
            (value as *mut u8).write_bytes(0, (layout.stride - layout.value_offset).into());
            Ok(value)
        }
    }

    /// The image of a key with these slots.
    pub(super) fn image_of(&mut self, table: Table, slots: &[u64]) -> SmallVec<[u64; 4]> {
        let mut words = smallvec![0; table.layout().image_words.into()];
        for (offset, &bits) in self.descriptor(table.key_type()).offsets.iter().zip(slots) {
            let is_float = offset.storage() == Some(Storage::F64);
            offset.pack(&mut words, if is_float { canonical_bits(f64::from_bits(bits)) } else { bits });
        }
        words
    }

    /// The address of the value whose key is `===` to one of any type, or zero. May allocate.
    pub(crate) fn table_find_value(&mut self, table: Table, key: Value) -> Outcome<u64> {
        let layout = table.layout();
        let found = match key {
            _ if layout.goes_by_type() => self.locate_value(table, key)?,
            // SAFETY: a string is its own image.
            Value::Text(text) if table.key_type() == TypeId::STR => unsafe { table.locate(&[text.address()]) },

            _ => {
                let descriptor = self.descriptor(table.key_type());
                let Some(own) = self.converted_to_key(key, descriptor)? else { return Ok(0) };
                let (kept, image) = (self.read(own), &self.image_of(table, &own.slots()));
                // SAFETY: the image is that of a key. One that lost entries on the way is another key.
                if self.identical(key, kept)? { unsafe { table.locate(image) } } else { None }
            }
        };
        Ok(found.map_or(0, |found| table.value(found.position)))
    }

    #[inline(always)]
    unsafe fn locate(&mut self, table: Table, image: &[u64]) -> Outcome<Option<Found>> {
        // SAFETY: the image has the representation of a key.
        unsafe {
            if !table.layout().goes_by_type() {
                return Ok(table.locate(image));
            }
            let key = self.read_key(table.key_type(), image);
            self.locate_value(table, key)
        }
    }

    #[inline(never)]
    fn locate_value(&mut self, table: Table, key: Value) -> Outcome<Option<Found>> {
        let (descriptor, mut failure) = (self.descriptor(table.key_type()), None);
        let found = table.probe(self.hash(key), |position| {
            // SAFETY: the position holds an entry.
            let own = self.read(unsafe { ValueLocation::at(descriptor, table.key(position)) });
            self.identical(own, key).map_err(|error| failure = Some(error)).unwrap_or(true)
        });
        failure.map_or(Ok(found), Err)
    }

    /// # Safety
    /// The image must be that of a key of this type, and outlive the value.
    #[inline(never)]
    unsafe fn read_key(&mut self, ty: TypeId, image: &[u64]) -> Value {
        let descriptor = self.descriptor(ty);
        // SAFETY: as the caller promises.
        self.read(unsafe { ValueLocation::at(descriptor, image.as_ptr() as u64) })
    }
}

impl TableHost for Store<'_> {
    #[inline(always)]
    fn heap(&mut self) -> &mut Heap {
        &mut self.heap
    }

    unsafe fn hash_by_type(&mut self, ty: TypeId, image: &[u64]) -> u64 {
        // SAFETY: as the caller promises.
        let key = unsafe { self.read_key(ty, image) };
        self.hash(key)
    }
}
