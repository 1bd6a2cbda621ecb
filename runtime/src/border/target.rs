//! Writes one Rust value by its plan.
//!
//! A half-written value must never reach the program. So writing ends in a [`Written`], which only a finished step gives,
//! and whose lifetime ties it to the one [`Target`] that it came from.

use std::marker::PhantomData;

use counterpoint_ir::ssa::Storage;

use super::plan::planned;
use super::writing::{FieldPlan, Scalar, WriteStep};
use super::{Crossed, MAX_DEPTH, Refusal, Writing};
use crate::Runtime;
use crate::cell::quoted;
use crate::heap::Heap;
use crate::object::{List, Table};
use crate::value::{Parts, SlotOffset, Store, Value, ValueLocation, write_float};

/// Where a value is to go.
pub struct Target<'t> {
    cursor: WriteCursor<'t>,
    plan: &'t Writing,
}

/// The proof that a [`Target`] holds a whole value.
pub struct Written<'t>(PhantomData<fn(&'t ()) -> &'t ()>);

/// The base that the slots of a plan are relative to. It is alive, and they hold zeros.
struct WriteCursor<'t> {
    runtime: &'t mut Runtime<'t>,
    base: u64,
    /// How many pointers lead here. At zero the base may be no root, so what is stored in it must be pinned.
    depth: u32,
}

pub struct FieldWriter<'t> {
    cursor: WriteCursor<'t>,
    rest: &'t [FieldPlan],
}

pub struct ItemWriter<'t> {
    cursor: WriteCursor<'t>,
    list: List,
    item: &'t Writing,
}

pub struct PairWriter<'t> {
    cursor: WriteCursor<'t>,
    table: Table,
    parts: &'static Parts,
    plans: [&'t Writing; 2],
    /// Each key is made here, and then copied to the table.
    key: ValueLocation,
}

impl WriteCursor<'_> {
    #[inline(always)]
    fn at<'c>(&'c mut self, base: u64, plan: &'c Writing) -> Target<'c> {
        Target { cursor: WriteCursor { runtime: self.runtime.shortened(), base, depth: self.depth }, plan }
    }

    /// A whole word is the usual case, and should not wait for a jump through a table.
    #[inline(always)]
    fn store(&self, slot: SlotOffset, bits: u64) {
        #[inline(never)]
        unsafe fn store_other(slot: SlotOffset, heap: &Heap, base: u64, bits: u64) {
            // SAFETY: passed on to the caller.
            unsafe { slot.store(heap, base, bits) }
        }
        // SAFETY: the slot is from the plan for this base. A word outside the heap is stored without a barrier.
        unsafe {
            match slot.storage() {
                Some(Storage::I64 | Storage::F64) => slot.store(&self.runtime.heap, self.base, bits),
                _ => store_other(slot, &self.runtime.heap, self.base, bits),
            }
        }
    }

    #[inline(always)]
    fn store_constants(&self, plan: &Writing) {
        for &(slot, bits) in &plan.constants {
            self.store(slot, bits);
        }
    }

    #[inline]
    fn store_object(&mut self, slot: SlotOffset, address: u64) {
        if self.depth == 0 {
            self.runtime.heap.pin(address);
        }
        self.store(slot, address);
    }

    /// Stores a new object, and goes on inside it.
    fn enter(&mut self, slot: SlotOffset, address: u64) -> Crossed<()> {
        self.store_object(slot, address);
        (self.base, self.depth) = (address, self.depth + 1);
        if self.depth > MAX_DEPTH { Err(Refusal::too_deep()) } else { Ok(()) }
    }

    #[inline(always)]
    fn store_scalar<'t>(&self, scalar: &Scalar, bits: u64) -> Written<'t> {
        if let Some(slot) = scalar.offset {
            self.store(slot, bits);
        }
        Written(PhantomData)
    }
}

/// It takes no [`WriteCursor`], so that one can stay in registers.
#[cold]
fn test(store: &Store, scalar: &Scalar, value: Value) -> Crossed<()> {
    if store.scalar_member(value, scalar.ty).is_some() {
        return Ok(());
    }
    let mut shown = String::new();
    match value {
        Value::Bool(truth) => shown = truth.to_string(),
        Value::Int(number) => shown = number.to_string(),
        Value::Float(number) => write_float(&mut shown, number),
        Value::Text(text) => shown = quoted(text.as_str()),
        _ => {}
    }
    Err(outside(store, scalar, &shown))
}

#[cold]
fn outside(Store { schema, .. }: &Store, scalar: &Scalar, shown: &str) -> Refusal {
    Refusal::misfit(format!("{shown} is not in {}", schema.types.display_definition(scalar.ty, &schema.names)))
}

impl<'t> Target<'t> {
    /// Has `write` put a value at `base`. The objects that it makes are pinned, for the caller to unpin.
    ///
    /// # Safety
    /// The slots that the plan was made for must be at `base`, hold zeros, and stay alive. The heap must be usable here.
    #[inline(always)]
    pub(crate) unsafe fn fill(
        runtime: &mut Runtime,
        base: u64,
        plan: &Writing,
        write: impl for<'c> FnOnce(Target<'c>) -> Crossed<Written<'c>>,
    ) -> Crossed<()> {
        let mut cursor = WriteCursor { runtime: runtime.shortened(), base, depth: 0 };
        let (name, plan) = match &plan.step {
            WriteStep::Argument(name, only) => {
                cursor.store_constants(plan);
                (name.as_str(), &**only)
            }
            _ => ("", plan),
        };
        write(cursor.at(base, plan)).map(drop).map_err(|refusal| refusal.within(name))
    }

    #[inline(always)]
    fn begin(self) -> (WriteCursor<'t>, &'t WriteStep) {
        self.cursor.store_constants(self.plan);
        (self.cursor, &self.plan.step)
    }

    #[inline(always)]
    pub fn bool(self, truth: bool) -> Crossed<Written<'t>> {
        let (cursor, WriteStep::Bool(scalar)) = self.begin() else { return Err(Refusal::off_plan()) };
        if scalar.is_narrow {
            test(cursor.runtime, scalar, Value::Bool(truth))?;
        }
        Ok(cursor.store_scalar(scalar, truth.into()))
    }

    #[inline(always)]
    pub fn int(self, number: i128) -> Crossed<Written<'t>> {
        let (cursor, &WriteStep::Int(ref scalar, least, greatest)) = self.begin() else {
            return Err(Refusal::off_plan());
        };
        let Ok(number) = i64::try_from(number) else {
            return Err(outside(cursor.runtime, scalar, &number.to_string()));
        };
        if number < least || number > greatest {
            test(cursor.runtime, scalar, Value::Int(number))?;
        }
        Ok(cursor.store_scalar(scalar, number.cast_unsigned()))
    }

    #[inline(always)]
    pub fn float(self, number: f64) -> Crossed<Written<'t>> {
        let (cursor, WriteStep::Float(scalar)) = self.begin() else { return Err(Refusal::off_plan()) };
        if scalar.is_narrow {
            test(cursor.runtime, scalar, Value::Float(number))?;
        }
        Ok(cursor.store_scalar(scalar, number.to_bits()))
    }

    pub fn text(self, text: &str) -> Crossed<Written<'t>> {
        let (mut cursor, WriteStep::Text(scalar)) = self.begin() else { return Err(Refusal::off_plan()) };
        let text = cursor.runtime.text(text)?;
        if scalar.is_narrow {
            test(cursor.runtime, scalar, Value::Text(text))?;
        }
        scalar.offset.into_iter().for_each(|slot| cursor.store_object(slot, text.address()));
        Ok(Written(PhantomData))
    }

    /// Goes on with one variant of an enum or an `Option`.
    #[inline(always)]
    pub fn variant(self, position: usize) -> Crossed<Self> {
        let (cursor, WriteStep::Choice(variants)) = self.begin() else { return Err(Refusal::off_plan()) };
        Ok(Self { cursor, plan: variants.get(position).ok_or_else(Refusal::off_plan)? })
    }

    /// For a tuple, a struct, a variant or `()`.
    #[inline(always)]
    pub fn fields(self) -> Crossed<FieldWriter<'t>> {
        match self.begin() {
            (cursor, WriteStep::Fields(rest)) => Ok(FieldWriter { cursor, rest }),
            (WriteCursor { runtime, base, depth }, step) => {
                let (base, rest) = Self::enter_box(WriteCursor { runtime: runtime.shortened(), base, depth }, step)?;
                Ok(FieldWriter { cursor: WriteCursor { runtime, base, depth: depth + 1 }, rest })
            }
        }
    }

    /// Gives the address of a new box, and the plans for its fields.
    fn enter_box(mut cursor: WriteCursor, step: &'t WriteStep) -> Crossed<(u64, &'t [FieldPlan])> {
        let &WriteStep::Boxed(slot, contents, inner) = step else { return Err(Refusal::off_plan()) };
        let boxed = ValueLocation::allocate(&mut cursor.runtime.heap, contents)?;
        cursor.enter(slot, boxed.base())?;
        let plan = planned(inner)?;
        cursor.store_constants(plan);
        if let WriteStep::Fields(fields) = &plan.step { Ok((boxed.base(), fields)) } else { Err(Refusal::off_plan()) }
    }

    pub fn list(self, capacity: usize) -> Crossed<ItemWriter<'t>> {
        let (mut cursor, &WriteStep::List(slot, parts, item)) = self.begin() else { return Err(Refusal::off_plan()) };
        let list = List::new(&mut cursor.runtime.heap, parts.value.shape, capacity)?;
        cursor.enter(slot, list.address())?;
        Ok(ItemWriter { cursor, list, item: planned(item)? })
    }

    pub fn map(self) -> Crossed<PairWriter<'t>> {
        let (mut cursor, &WriteStep::Map(slot, parts, key, value)) = self.begin() else {
            return Err(Refusal::off_plan());
        };
        let plans = [planned(key)?, planned(value)?];
        let table = cursor.runtime.new_table(parts.ty)?;
        cursor.enter(slot, table.address())?;
        let key = ValueLocation::allocate(&mut cursor.runtime.heap, parts.key)?;
        cursor.runtime.heap.pin(key.base());
        Ok(PairWriter { cursor, table, parts, plans, key })
    }
}

impl<'t> FieldWriter<'t> {
    #[inline(always)]
    pub fn put(mut self, write: impl for<'c> FnOnce(Target<'c>) -> Crossed<Written<'c>>) -> Crossed<Self> {
        let (entry, plan) = self.rest.split_off_first().ok_or_else(Refusal::off_plan)?;
        if let Some(plan) = plan {
            write(self.cursor.at(self.cursor.base, plan)).map_err(|refusal| refusal.within(entry))?;
        }
        Ok(self)
    }

    #[inline(always)]
    pub fn finish(self) -> Crossed<Written<'t>> {
        if self.rest.is_empty() { Ok(Written(PhantomData)) } else { Err(Refusal::off_plan()) }
    }
}

impl<'t> ItemWriter<'t> {
    #[inline]
    pub fn put(mut self, write: impl for<'c> FnOnce(Target<'c>) -> Crossed<Written<'c>>) -> Crossed<Self> {
        let (list, item) = (self.list, self.list.push(&mut self.cursor.runtime.heap)?);
        write(self.cursor.at(item, self.item)).map_err(|refusal| refusal.within(&format!("[{}]", list.count() - 1)))?;
        Ok(self)
    }

    pub fn finish(self) -> Written<'t> {
        Written(PhantomData)
    }
}

impl<'t> PairWriter<'t> {
    #[inline]
    pub fn put(
        mut self,
        key: impl for<'c> FnOnce(Target<'c>) -> Crossed<Written<'c>>,
        value: impl for<'c> FnOnce(Target<'c>) -> Crossed<Written<'c>>,
    ) -> Crossed<Self> {
        self.key.clear(&self.cursor.runtime.heap);
        key(self.cursor.at(self.key.base(), self.plans[0])).map_err(|refusal| refusal.within(".keys[]"))?;
        // SAFETY: the slots are those of a key, and the table gives the address of its value.
        let entry = unsafe {
            ValueLocation::at(self.parts.value, self.cursor.runtime.table_entry(self.table, &self.key.slots())?)
        };
        // Two keys are one to the program if they differ only in fields that it drops.
        entry.clear(&self.cursor.runtime.heap);
        match value(self.cursor.at(entry.base(), self.plans[1])).map(drop) {
            Ok(()) => Ok(self),
            Err(refusal) => Err(refusal.under_key(self.cursor.runtime, self.key)),
        }
    }

    pub fn finish(self) -> Written<'t> {
        Written(PhantomData)
    }
}
