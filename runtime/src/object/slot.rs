//! Reads and writes one slot of an object, for the interpreter and the runtime alike.
//!
//! Every function here is unsafe for one reason: the address must hold a slot with the storage that is given.

use counterpoint_ir::ssa::Storage;

use crate::heap::Heap;

#[inline(always)]
pub unsafe fn load(storage: Storage, address: *mut u8) -> i64 {
    // SAFETY: the address holds a slot with this storage.
    unsafe {
        match storage {
            Storage::U8 => (*address).into(),
            Storage::I8 => (*address.cast::<i8>()).into(),
            Storage::U16 => address.cast::<u16>().read_unaligned().into(),
            Storage::I16 => address.cast::<i16>().read_unaligned().into(),
            Storage::U32 => address.cast::<u32>().read_unaligned().into(),
            Storage::I32 => address.cast::<i32>().read_unaligned().into(),
            Storage::I64 | Storage::F64 | Storage::Ref => address.cast::<i64>().read_unaligned(),
        }
    }
}

/// Writes to a new object, which needs no barrier.
#[inline(always)]
pub unsafe fn write(storage: Storage, address: *mut u8, value: u64) {
    // SAFETY: the address holds a slot with this storage.
    unsafe {
        if matches!(storage, Storage::I64 | Storage::F64 | Storage::Ref) {
            address.cast::<u64>().write_unaligned(value);
        } else if matches!(storage, Storage::U8 | Storage::I8) {
            *address = value as u8;
        } else if matches!(storage, Storage::U16 | Storage::I16) {
            address.cast::<u16>().write_unaligned(value as u16);
        } else {
            address.cast::<u32>().write_unaligned(value as u32);
        }
    }
}

/// Writes to an object that may be old.
#[inline(always)]
pub unsafe fn store(heap: &Heap, storage: Storage, address: *mut u8, value: u64) {
    // SAFETY: the address holds a slot with this storage, in the heap.
    unsafe {
        write(storage, address, value);
        if storage == Storage::Ref {
            heap.remember(address as u64);
        }
    }
}
