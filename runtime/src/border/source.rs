//! Reads one value of the program by its plan.
//!
//! What the program shares, Rust gets a copy of each time, so a small value can stand for a vast one. The copy is therefore
//! charged against the heap's limit, and looks out for a request to stop.

use counterpoint_frontend::name::Name;
use counterpoint_ir::ssa::Storage;

use super::plan::planned;
use super::{Crossed, MAX_DEPTH, Reading, Refusal};
use crate::object::{List, Table, Text};
use crate::value::{Collection, Parts, SlotOffset, ValueLocation};
use crate::{Failure, Runtime};

/// Where a value is.
pub struct Source<'s> {
    cursor: ReadCursor<'s>,
    plan: &'s Reading,
}

/// The base that the slots of a plan are relative to. They hold a value, which is alive and cannot change meanwhile.
struct ReadCursor<'s> {
    runtime: &'s mut Runtime<'s>,
    /// The bytes that the crossing has copied so far, as the heap would count them.
    copied: &'s mut usize,
    base: u64,
    depth: u32,
}

pub struct FieldReader<'s> {
    cursor: ReadCursor<'s>,
    rest: &'s [(String, Reading)],
}

pub struct ItemReader<'s> {
    cursor: ReadCursor<'s>,
    list: List,
    item: &'s Reading,
}

pub struct PairReader<'s> {
    cursor: ReadCursor<'s>,
    table: Table,
    parts: &'static Parts,
    plans: [&'s Reading; 2],
}

impl ReadCursor<'_> {
    #[inline(always)]
    fn at<'c>(&'c mut self, base: u64, plan: &'c Reading) -> Source<'c> {
        Source {
            cursor: ReadCursor { runtime: self.runtime.shortened(), copied: self.copied, base, depth: self.depth },
            plan,
        }
    }

    /// A whole word is the usual case, and should not wait for a jump through a table.
    #[inline(always)]
    fn load(&self, slot: SlotOffset) -> u64 {
        #[inline(never)]
        unsafe fn load_other(slot: SlotOffset, base: u64) -> u64 {
            // SAFETY: passed on to the caller.
            unsafe { slot.load(base) }
        }
        // SAFETY: the slot is from the plan for this base.
        unsafe {
            match slot.storage() {
                Some(Storage::I64 | Storage::F64 | Storage::Ref) => slot.load(self.base),
                _ => load_other(slot, self.base),
            }
        }
    }

    #[inline]
    fn charge(&mut self, bytes: usize) -> Crossed<()> {
        *self.copied = self.copied.saturating_add(bytes);
        let limit = self.runtime.heap.limit();
        if *self.copied > limit { Err(Failure::out_of_memory(limit).into()) } else { Ok(()) }
    }

    /// Accounts for following a pointer to this many bytes.
    fn descend(&mut self, bytes: usize) -> Crossed<()> {
        (self.runtime.poll)()?;
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(Refusal::too_deep()) } else { self.charge(bytes) }
    }

    /// The list or table in a slot. A view is copied and the copy pinned.
    fn collection(&mut self, slot: SlotOffset, parts: &'static Parts, stride: u32) -> Crossed<u64> {
        // SAFETY: the slot holds a collection of this type.
        let collection = unsafe { Collection::at(self.load(slot), parts) };
        self.descend(collection.count().saturating_mul(stride.max(1) as usize))?;
        Ok(self.runtime.without_view(collection)?.reference())
    }
}

impl<'s> Source<'s> {
    /// Has `read` take the value at `base`. It may pin objects, for the caller to unpin.
    ///
    /// # Safety
    /// The slots that the plan was made for must be at `base`, and hold a value that stays alive. The heap must be usable
    /// here.
    #[inline(always)]
    pub(crate) unsafe fn take<T>(
        runtime: &mut Runtime,
        base: u64,
        plan: &Reading,
        read: impl FnOnce(Source) -> Crossed<T>,
    ) -> Crossed<T> {
        read(Source { cursor: ReadCursor { runtime: runtime.shortened(), copied: &mut 0, base, depth: 0 }, plan })
    }

    /// Goes through unions and boxes, to the plan for the value itself.
    #[inline(always)]
    fn resolve(self) -> Crossed<(ReadCursor<'s>, &'s Reading)> {
        let Self { mut cursor, mut plan } = self;
        if let Reading::Union(..) | Reading::UnknownAtom(_) | Reading::Boxed(..) | Reading::Indirect(..) = plan {
            // Only a copy is lent, so that the cursor itself can stay in registers.
            let mut copy = cursor.at(cursor.base, plan).cursor;
            plan = Self::follow(&mut copy, plan)?;
            (cursor.base, cursor.depth) = (copy.base, copy.depth);
        }
        Ok((cursor, plan))
    }

    fn follow(cursor: &mut ReadCursor, mut plan: &'s Reading) -> Crossed<&'s Reading> {
        loop {
            plan = match plan {
                Reading::Union(selector, marked, otherwise) => {
                    let selected = cursor.load(*selector);
                    marked.iter().find(|(mark, _)| *mark == selected).map_or(otherwise, |(_, plan)| plan)
                }
                &Reading::UnknownAtom(slot) => {
                    let atom = cursor.runtime.schema.names.text(Name::from_index(cursor.load(slot) as usize));
                    return Err(Refusal::misfit(format!(".{atom} is no variant of the Rust enum")));
                }
                &Reading::Boxed(slot, contents, inner) => {
                    cursor.descend(contents.shape.stride as usize)?;
                    cursor.base = cursor.load(slot);
                    planned(inner)?
                }
                Reading::Indirect(slot, inner) => {
                    cursor.base = cursor.load(*slot);
                    inner
                }
                _ => return Ok(plan),
            }
        }
    }

    /// Of a `bool`, an integer or a float.
    #[inline(always)]
    pub fn bits(self) -> Crossed<u64> {
        match self.resolve()? {
            (cursor, &Reading::Bits(slot)) => Ok(cursor.load(slot)),
            (_, &Reading::Constant(bits)) => Ok(bits),
            _ => Err(Refusal::off_plan()),
        }
    }

    #[inline]
    pub fn text(self) -> Crossed<&'s str> {
        let (mut cursor, plan) = self.resolve()?;
        let address = match *plan {
            Reading::Text(slot) => cursor.load(slot),
            Reading::ConstantText(name) => cursor.runtime.static_text(name),
            _ => return Err(Refusal::off_plan()),
        };
        // SAFETY: it is a string, and part of the value.
        let text = unsafe { Text::at(address) }.as_str();
        cursor.charge(text.len())?;
        Ok(text)
    }

    /// Which variant of an enum or an `Option` it is, and what that holds.
    #[inline(always)]
    pub fn variant(self) -> Crossed<(usize, Self)> {
        let (cursor, Reading::Variant(position, plan)) = self.resolve()? else { return Err(Refusal::off_plan()) };
        Ok((*position, Self { cursor, plan }))
    }

    /// For a tuple, a struct, a variant or `()`.
    #[inline(always)]
    pub fn fields(self) -> Crossed<FieldReader<'s>> {
        let (cursor, Reading::Fields(rest)) = self.resolve()? else { return Err(Refusal::off_plan()) };
        Ok(FieldReader { cursor, rest })
    }

    pub fn list(self) -> Crossed<ItemReader<'s>> {
        let (mut cursor, &Reading::List(slot, parts, item)) = self.resolve()? else { return Err(Refusal::off_plan()) };
        let shape = parts.value.shape;
        // SAFETY: it is a list with items of that shape.
        let list = unsafe { List::at(cursor.collection(slot, parts, shape.stride)?, shape) };
        Ok(ItemReader { cursor, list, item: planned(item)? })
    }

    pub fn map(self) -> Crossed<PairReader<'s>> {
        let (mut cursor, &Reading::Map(slot, parts, key, value)) = self.resolve()? else {
            return Err(Refusal::off_plan());
        };
        // SAFETY: it is a table.
        let table =
            unsafe { Table::at(cursor.collection(slot, parts, parts.key.shape.stride + parts.value.shape.stride)?) };
        Ok(PairReader { cursor, table, parts, plans: [planned(key)?, planned(value)?] })
    }
}

impl FieldReader<'_> {
    #[inline(always)]
    pub fn take<T>(&mut self, read: impl FnOnce(Source) -> Crossed<T>) -> Crossed<T> {
        let (entry, plan) = self.rest.split_off_first().ok_or_else(Refusal::off_plan)?;
        read(self.cursor.at(self.cursor.base, plan)).map_err(|refusal| refusal.within(entry))
    }
}

impl ItemReader<'_> {
    #[inline]
    pub fn collect<T>(mut self, read: impl Fn(Source) -> Crossed<T>) -> Crossed<Vec<T>> {
        let mut items = Vec::new();
        items.try_reserve_exact(self.list.count()).map_err(|_| Failure::no_working_memory())?;
        for position in 0..self.list.count() {
            let item = read(self.cursor.at(self.list.item(position), self.item));
            items.push(item.map_err(|refusal| refusal.within(&format!("[{position}]")))?);
        }
        Ok(items)
    }
}

impl PairReader<'_> {
    #[inline]
    pub fn collect<K, V, M: FromIterator<(K, V)>>(
        mut self,
        key: impl Fn(Source) -> Crossed<K>,
        value: impl Fn(Source) -> Crossed<V>,
    ) -> Crossed<M> {
        let table = self.table;
        let pair = |position| {
            // SAFETY: the position holds an entry.
            let own_key = unsafe { ValueLocation::at(self.parts.key, table.key(position)) };
            let key =
                key(self.cursor.at(own_key.base(), self.plans[0])).map_err(|refusal| refusal.within(".keys[]"))?;
            let value = value(self.cursor.at(table.value(position), self.plans[1]));
            Ok((key, value.map_err(|refusal| refusal.under_key(self.cursor.runtime, own_key))?))
        };
        std::iter::successors(table.entry_from(0), |position| table.entry_from(position + 1)).map(pair).collect()
    }
}
