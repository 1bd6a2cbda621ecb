//! Reads an array or object as a tuple, a record or a collection.

use counterpoint_frontend::types::CollectionKind;
use jiter::Peek;
use smallvec::{SmallVec, smallvec};

use super::decoder::{Case, Container, Contents, Decoder, FieldDecoder, Fields};
use super::problem::{Parsed, PathStep, Problem, SHOWN_KEY_BYTES};
use super::read::Reader;
use super::scalar::{store_case, store_scalar, store_string};
use crate::failure::abridged;
use crate::object::{List, Table};
use crate::value::{Parts, Store, Value, ValueLocation};

impl Reader<'_, '_, '_> {
    #[inline(always)]
    pub fn container(&mut self, container: &'static Container, location: ValueLocation, peek: Peek) -> Parsed<()> {
        match container.contents {
            Contents::Record(ref fields) => self.record(container.case, fields, location),
            Contents::Tuple(ref fields) => self.tuple(container.case, fields, location),
            Contents::List(item) => self.list(container.case, item, location),
            Contents::Table { parts, key, value } => self.table(container.case, parts, (key, value), location, peek),
        }
    }

    /// Marks a tuple or record as there, and gives the location that its fields are parts of.
    #[inline(always)]
    fn open(&mut self, case: Case, fields: &Fields, location: ValueLocation) -> Parsed<ValueLocation> {
        let Some(contents) = fields.boxed else {
            store_case(self.store, Case { offset: None, ..case }, location, 0);
            return Ok(location);
        };
        let contents = ValueLocation::allocate(&mut self.store.heap, contents)?;
        store_case(self.store, case, location, contents.base());
        Ok(contents)
    }

    /// Gives false if the field is required.
    #[inline]
    fn leave_out(&mut self, field: &FieldDecoder, location: ValueLocation) -> bool {
        let void = self.decoders.cases(self.store, field.decoder).void;
        self.loss.absent += 1;
        field.optional && store_scalar(self.store, void, location, Value::Void, 0)
    }

    #[inline(never)]
    fn record(&mut self, case: Case, record: &'static Fields, location: ValueLocation) -> Parsed<()> {
        let (start, location) = (self.json.current_index(), self.open(case, record, location)?);
        let mut seen: SmallVec<[u64; 1]> = smallvec![0; record.fields.len().div_ceil(64)];
        let (seen, mut guess, mut seen_count) = (&mut seen[..], &record.first, 0);
        let look = |_: &mut Store, key: &str| record.find(key, guess).inspect(|&at| guess = &record.fields[at].next);
        self.each_key(look, |this, found| {
            let Some(position) = found else { return this.skip_next() };
            let (field, bit) = (&record.fields[position], 1 << (position % 64));
            let location = location.part(field.decoder.descriptor);
            // Of two equal keys, the later wins.
            if seen[position / 64] & bit == 0 {
                seen[position / 64] |= bit;
                seen_count += 1;
            } else {
                location.clear(&this.store.heap);
            }
            if field.optional && this.skip_absent()? {
                this.leave_out(field, location);
                return Ok(());
            }
            this.next_value(field.decoder, location)
                .map_err(|problem| problem.within(PathStep::Key(field.key.to_string())))
        })?;
        if seen_count == record.fields.len() {
            return Ok(());
        }
        for (position, field) in record.fields.iter().enumerate() {
            if seen[position / 64] >> (position % 64) & 1 == 0 && !self.leave_out(field, location) {
                return Err(missing_key(&field.key, start));
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn tuple(&mut self, case: Case, tuple: &'static Fields, location: ValueLocation) -> Parsed<()> {
        let (start, location) = (self.json.current_index(), self.open(case, tuple, location)?);
        let mut given = usize::MAX;
        let count = self.each_item(|this, position, peek| match tuple.fields.get(position) {
            Some(_) if position > given => this.skip(peek),
            Some(field) if field.optional && this.has_only_absent(tuple.fields.len() - position) => {
                given = position;
                Ok(this.json.known_null()?)
            }
            Some(field) => this.value(field.decoder, location.part(field.decoder.descriptor), peek),
            None => this.skip(peek),
        })?;
        if tuple.fields.iter().skip(count.min(given)).all(|field| self.leave_out(field, location)) {
            return Ok(());
        }
        Err(Problem::misfit("the item is missing".to_owned(), start).within(PathStep::Index(count)))
    }

    /// Whether this many items, or as many as the array has left, are `null`s that stand for absent ones. An item of a tuple
    /// can be absent only if all after it are.
    fn has_only_absent(&self, count: usize) -> bool {
        if !self.null_as_absent {
            return false;
        }
        let mut ahead = self.json.clone();
        for _ in 0..count {
            match ahead.next_null().and_then(|()| ahead.array_step()) {
                Ok(Some(_)) => {}
                end => return end.is_ok(),
            }
        }
        true
    }

    #[inline(never)]
    fn list(&mut self, case: Case, item: &'static Decoder, location: ValueLocation) -> Parsed<()> {
        let list = List::new(&mut self.store.heap, item.descriptor.shape, 0)?;
        store_case(self.store, case, location, list.address());
        self.each_item(|this, _, peek| {
            // SAFETY: the item is new, and stays where it is until the next one is pushed.
            let location = unsafe { ValueLocation::at(item.descriptor, list.push(&mut this.store.heap)?) };
            this.value(item, location, peek)
        })?;
        Ok(())
    }

    #[inline(never)]
    fn table(
        &mut self,
        case: Case,
        parts: &Parts,
        decoders: (&'static Decoder, &'static Decoder),
        location: ValueLocation,
        peek: Peek,
    ) -> Parsed<()> {
        let table = self.store.new_table(parts.ty)?;
        store_case(self.store, case, location, table.address());
        // Each key is put together here, and then copied into the table.
        let key = ValueLocation::allocate(&mut self.store.heap, parts.key)?;
        if peek == Peek::Object {
            return self.named_entries(table, decoders, key);
        }
        let count = self.each_item(|this, _, peek| match parts.kind {
            CollectionKind::Set => {
                this.value(decoders.0, key, peek).and_then(|()| this.entry(table, key, decoders.1).map(drop))
            }
            _ => this.pair(table, decoders, key, peek),
        })?;
        self.loss.dropped += count - table.count();
        Ok(())
    }

    fn named_entries(
        &mut self,
        table: Table,
        (keys, values): (&'static Decoder, &'static Decoder),
        key: ValueLocation,
    ) -> Parsed<()> {
        let (start, cases) = (self.json.current_index(), self.decoders.cases(self.store, keys));
        let look = |store: &mut Store, name: &str| {
            if store_string(store, cases, key, name)? {
                return Ok(());
            }
            let expected = store.schema.types.display(keys.descriptor.ty, &store.schema.names);
            let name = abridged(name, SHOWN_KEY_BYTES);
            Err(Problem::misfit(format!("expected a key of type {expected}, but found {name:?}"), start))
        };
        let (mut key_start, admits_null) = (start, self.decoders.cases(self.store, values).null.is_some());
        self.each_key(look, |this, stored| {
            stored?;
            this.require_whole_characters(key_start)?;
            if !admits_null && this.skip_absent()? {
                key.clear(&this.store.heap);
                key_start = this.json.current_index();
                return Ok(());
            }
            let name = this.store.read(key);
            let value = this.entry(table, key, values)?;
            this.next_value(values, value)
                .map_err(|problem| problem.within(PathStep::key(this.store.spelling(name).unwrap_or_default())))?;
            key_start = this.json.current_index();
            Ok(())
        })
    }

    fn pair(
        &mut self,
        table: Table,
        (keys, values): (&'static Decoder, &'static Decoder),
        key: ValueLocation,
        peek: Peek,
    ) -> Parsed<()> {
        let start = self.json.current_index();
        let item = |this: &mut Self, position, peek| match position {
            0 => this.value(keys, key, peek),
            1 => this.entry(table, key, values).and_then(|value| this.value(values, value, peek)),
            _ => this.skip(peek),
        };
        match peek == Peek::Array && self.each_item(item)? == 2 {
            true => Ok(()),
            false => Err(Problem::misfit("expected a pair of a key and a value".to_owned(), start)),
        }
    }

    /// Finds or adds a key, whose location is then cleared, and gives the cleared location of its value.
    fn entry(&mut self, table: Table, key: ValueLocation, values: &'static Decoder) -> Parsed<ValueLocation> {
        // SAFETY: the key is of the table's type.
        let value = unsafe { ValueLocation::at(values.descriptor, self.store.table_entry(table, &key.slots())?) };
        key.clear(&self.store.heap);
        value.clear(&self.store.heap);
        Ok(value)
    }
}

#[cold]
pub fn missing_key(key: &str, offset: usize) -> Box<Problem> {
    Problem::misfit("the key is missing".to_owned(), offset).within(PathStep::Key(key.to_owned()))
}
