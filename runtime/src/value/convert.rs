//! Writes a value in the layout of another type that it lies in, dropping the entries which that does not name.

use counterpoint_frontend::types::TypeId;
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::type_test::TestMemo;
use super::{Aggregate, Descriptor, Kind, LocationKey, STEPS_WITHOUT_MEMO, Store, Value, ValueLocation};
use crate::heap::{TryInsert, TryPush};
use crate::object::Closure;
use crate::{Failure, Outcome};

#[derive(Default)]
struct Conversion {
    /// Tuples and records whose fields are yet to be written. Each location is reachable from the outermost.
    pending: SmallVec<[(Aggregate, ValueLocation); 4]>,
    /// The boxes made so far, so that what was shared stays shared.
    boxes: FxHashMap<(LocationKey, TypeId), u64>,
    box_count: usize,
    tests: TestMemo,
}

fn misfit() -> Box<Failure> {
    Failure::internal("a value does not fit the type that it is converted to")
}

impl Store<'_> {
    /// A new object with the value in it. The value must pass the test for the type.
    pub(crate) fn converted(&mut self, value: Value, target: &'static Descriptor) -> Outcome<ValueLocation> {
        self.converted_with(value, target, TestMemo::default())
    }

    /// As [`Store::converted`], for a value that is only to be looked for among keys of this type; `None` if it can be none of
    /// them. An object is the same key whether or not it is `mut`.
    pub(super) fn converted_to_key(
        &mut self,
        value: Value,
        key: &'static Descriptor,
    ) -> Outcome<Option<ValueLocation>> {
        let mut tests = TestMemo::ignoring_mut();
        if self.test_with(value, key.ty, &mut tests)? {
            self.converted_with(value, key, tests).map(Some)
        } else {
            Ok(None)
        }
    }

    fn converted_with(&mut self, value: Value, target: &'static Descriptor, tests: TestMemo) -> Outcome<ValueLocation> {
        self.with_pinned(value, |this| {
            let location = ValueLocation::allocate(&mut this.heap, target)?;
            this.heap.pin(location.base);
            this.write_with(location, value, tests)?;
            Ok(location)
        })
    }

    /// The caller keeps the value and the location alive.
    pub(crate) fn write(&mut self, location: ValueLocation, value: Value) -> Outcome<()> {
        self.write_with(location, value, TestMemo::default())
    }

    fn write_with(&mut self, location: ValueLocation, value: Value, tests: TestMemo) -> Outcome<()> {
        let mut conversion = Conversion { tests, ..Conversion::default() };
        self.write_outside(location, value, &mut conversion)?;
        while let Some((source, location)) = conversion.pending.pop() {
            for (position, field) in self.fields(location.descriptor).iter().enumerate() {
                let entry = self.counterpart(source, position, field.name);
                self.write_outside(location.part(field.descriptor), entry, &mut conversion)?;
            }
        }
        Ok(())
    }

    /// Writes a value, but leaves the fields of a tuple or record for later.
    fn write_outside(&mut self, mut location: ValueLocation, value: Value, conversion: &mut Conversion) -> Outcome<()> {
        if let Kind::Union(union) = self.kind(location.descriptor) {
            let member = self.member_for(value, location.descriptor.ty, &mut conversion.tests)?;
            let (case, mark) = union.cases().find(|(case, _)| Some(case.ty) == member).ok_or_else(misfit)?;
            mark.into_iter().for_each(|mark| location.store(&self.heap, union.selector, mark as u64));
            location = location.part(case);
        }
        let (offset, bits) = match (self.kind(location.descriptor), value) {
            _ if location.descriptor.offsets.is_empty() => return Ok(()),
            (&Kind::Dynamic { ty, payload }, _) => {
                let (own, bits) = self.dynamic(value)?;
                location.store(&self.heap, ty, own.index() as u64);
                (payload, bits)
            }
            (Kind::Flat(_), Value::Aggregate(source)) => {
                conversion.pending.try_push((source, location))?;
                return Ok(());
            }
            (&Kind::Boxed(offset, contents), Value::Aggregate(source)) => {
                (offset, self.boxed(source, contents, conversion)?)
            }
            (Kind::Collection(offset, parts), Value::Collection(source)) => (*offset, self.see_as(source, parts)?),
            (&Kind::Function(offset), Value::Function(closure, ty)) => {
                (offset, self.adapt(closure, ty, location.descriptor.ty)?)
            }
            (&Kind::Bool(offset), Value::Bool(_))
            | (&Kind::Int(offset), Value::Int(_))
            | (&Kind::Float(offset), Value::Float(_))
            | (&Kind::Text(offset), Value::Text(_))
            | (&Kind::Atom(offset), Value::Atom(_))
            | (&Kind::Object(offset, _), Value::Object(_)) => (offset, self.dynamic(value)?.1),
            _ => return Err(misfit()),
        };
        location.store(&self.heap, offset, bits);
        Ok(())
    }

    fn boxed(&mut self, source: Aggregate, contents: &'static Descriptor, conversion: &mut Conversion) -> Outcome<u64> {
        let (own, key) = (source.location.descriptor, (source.location.key(), contents.ty));
        if own.is_contents
            && self.schema.types.is_subtype(own.ty, contents.ty)
            && self.schema.same_representation(own.ty, contents.ty)
        {
            return Ok(source.location.base);
        } else if let Some(&made) = conversion.boxes.get(&key) {
            return Ok(made);
        }
        let location = ValueLocation::allocate(&mut self.heap, contents)?;
        conversion.pending.try_push((source, location))?;
        conversion.box_count += 1;
        if conversion.box_count > STEPS_WITHOUT_MEMO {
            conversion.boxes.try_add((key, location.base))?;
        }
        Ok(location.base)
    }

    fn adapt(&mut self, closure: Closure, from: TypeId, to: TypeId) -> Outcome<u64> {
        if self.schema.same_representation(from, to) {
            return Ok(closure.address());
        }
        let adapter = self.adapters.get(&(from, to)).ok_or_else(|| Failure::internal("a function has no adapter"))?;
        Ok(closure.adapted(*adapter, &mut self.heap)?.address())
    }

    /// The type and payload that `Object` holds a value as.
    fn dynamic(&mut self, value: Value) -> Outcome<(TypeId, u64)> {
        Ok(match value {
            Value::Void => (TypeId::VOID, 0),
            Value::Null => (TypeId::NULL, 0),
            Value::Bool(truth) => (TypeId::BOOL, truth.into()),
            Value::Int(number) => (TypeId::INT, number as u64),
            Value::Float(number) => (TypeId::FLOAT, number.to_bits()),
            Value::Text(text) => (TypeId::STR, text.address()),
            Value::Atom(name) => (TypeId::SYM, name.index() as u64),
            Value::Collection(collection) => (collection.parts.ty, collection.reference()),
            Value::Function(closure, ty) => (ty, closure.address()),
            Value::Object(object) => (object.class.ty, object.address()),
            Value::Aggregate(Aggregate { location, .. }) => (location.descriptor.ty, self.aggregate_payload(location)?),
            Value::Invalid => return Err(misfit()),
        })
    }

    fn aggregate_payload(&mut self, location: ValueLocation) -> Outcome<u64> {
        if location.descriptor.is_contents {
            return Ok(location.base);
        } else if location.descriptor.offsets.len() <= 1 {
            return Ok(location.payload());
        }
        let descriptor = self.descriptor(location.descriptor.ty);
        let copy = ValueLocation::allocate(&mut self.heap, descriptor)?;
        copy.store_slots(&self.heap, location.slots());
        Ok(copy.base)
    }
}
