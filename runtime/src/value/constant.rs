//! Builds a fresh collection from the data that lowering made of a constant literal.
//!
//! This recurses only as deeply as the literal nests, which the parser limits. What is half built is kept alive by the
//! frames that are building it.

use counterpoint_frontend::types::{CollectionKind, TypeId};
use counterpoint_ir::ssa::{Constant, ConstantsId};
use cranelift_entity::EntityRef;

use super::{Descriptor, Store, ValueLocation};
use crate::object::{List, slot};
use crate::{Failure, Outcome};

type Data<'a> = std::slice::Iter<'a, Constant>;

fn malformed() -> Box<Failure> {
    Failure::internal("the data of a literal does not suit its type")
}

impl Store<'_> {
    /// The address of a new list, set, map or dict with this many entries.
    pub(crate) fn collection_of_constants(&mut self, ty: TypeId, id: ConstantsId, count: usize) -> Outcome<u64> {
        let (parts, constants) = (self.parts(ty)?, self.constants[id.index()].clone());
        let data = &mut constants.iter();
        if parts.kind == CollectionKind::List {
            let list = List::zeroed(&mut self.heap, parts.value.shape, count)?;
            for position in 0..count {
                self.write_constant(parts.value, list.item(position), data)?;
            }
            return Ok(list.address());
        }
        let (table, key) = (self.new_table(ty)?, ValueLocation::allocate(&mut self.heap, parts.key)?);
        for _ in 0..count {
            self.write_constant(parts.key, key.base, data)?;
            // SAFETY: the key is of the table's type.
            let value = unsafe { self.table_entry(table, &key.slots()) }?;
            self.write_constant(parts.value, value, data)?;
        }
        Ok(table.address())
    }

    fn write_constant(&mut self, descriptor: &'static Descriptor, base: u64, data: &mut Data) -> Outcome<()> {
        for &place in &descriptor.offsets {
            let bits = self.next_constant(data)?;
            ValueLocation { descriptor, base }.store(&self.heap, place, bits);
        }
        Ok(())
    }

    /// The bits of one slot.
    fn next_constant(&mut self, data: &mut Data) -> Outcome<u64> {
        match *data.next().ok_or_else(malformed)? {
            Constant::Bits(bits) => Ok(bits),
            Constant::Text(name) => Ok(self.static_text(name)),
            Constant::Collection { ty, entries, count } => self.collection_of_constants(ty, entries, count as usize),
            Constant::Object { size, fields, scanned } => {
                let object = self.heap.allocate_zeroed(size as usize, scanned)?;
                for _ in 0..fields {
                    let Some(&Constant::Field { offset, storage }) = data.next() else { return Err(malformed()) };
                    let bits = self.next_constant(data)?;
                    // SAFETY: lowering puts each field within its object.
                    unsafe { slot::store(&self.heap, storage, (object + u64::from(offset)) as *mut u8, bits) };
                }
                Ok(object)
            }
            Constant::Field { .. } => Err(malformed()),
        }
    }
}
