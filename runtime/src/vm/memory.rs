//! The interpreter's access to frames and objects.
//!
//! What is unsafe here is so for one reason: it trusts its slots and addresses, as well-typed bytecode gives them.

use counterpoint_ir::abi::{list, text};

use crate::bytecode::{Field, FrameSlot, HEADER_SLOTS, Header, Operand};
use crate::object::slot;

#[derive(Clone, Copy)]
pub struct Frame(pub *mut u64);

impl Frame {
    #[inline(always)]
    pub unsafe fn get<T: Copy>(self, slot: FrameSlot) -> T {
        // SAFETY: the slot is within the routine's extent.
        unsafe { *self.0.add(slot.0 as usize).cast() }
    }

    #[inline(always)]
    pub unsafe fn set<T: Copy>(self, slot: FrameSlot, value: T) {
        const { assert!(size_of::<T>() == size_of::<u64>()) };
        // SAFETY: the slot is within the routine's extent.
        unsafe { *self.0.add(slot.0 as usize).cast() = value };
    }

    #[inline(always)]
    pub unsafe fn operand(self, operand: Operand) -> u64 {
        match operand {
            // SAFETY: as for `get`.
            Operand::Slot(slot) => unsafe { self.get(slot) },
            Operand::Bits(bits) => bits,
        }
    }

    #[inline(always)]
    pub fn header(self) -> *mut Header {
        self.0.wrapping_sub(HEADER_SLOTS as usize).cast()
    }
}

#[inline(always)]
pub fn field<T>(base: u64, offset: u32) -> *mut T {
    base.wrapping_add(offset.into()) as *mut T
}

#[inline(always)]
pub unsafe fn initialise(object: u64, fields: &[Field], frame: Frame) {
    for &Field { offset, storage, value } in fields {
        // SAFETY: the object was allocated with room for its fields.
        unsafe { slot::write(storage, field(object, offset), frame.operand(value)) };
    }
}

/// The position that an index stands for, a negative one counting from the end.
#[inline(always)]
pub fn position(index: i64, count: i64) -> Option<u64> {
    if index.cast_unsigned() < count.cast_unsigned() {
        return Some(index.cast_unsigned());
    }
    std::hint::cold_path();
    let position = index.wrapping_add(count);
    (index < 0 && position >= 0).then_some(position.cast_unsigned())
}

#[inline(always)]
pub unsafe fn list_count(list: u64) -> i64 {
    // SAFETY: the word is a list.
    unsafe { *field(list, list::COUNT) }
}

#[inline(always)]
pub unsafe fn list_is_full(list: u64) -> bool {
    // SAFETY: the word is a list.
    unsafe { list_count(list) == *field(list, list::CAPACITY) }
}

#[inline(always)]
pub unsafe fn list_item(list: u64, position: u64, stride: u32) -> u64 {
    // SAFETY: the word is a list.
    unsafe { *field::<u64>(list, list::BUFFER) }.wrapping_add(position.wrapping_mul(stride.into()))
}

/// Adds an item to a list that is not full, and gives its address.
#[inline(always)]
pub unsafe fn list_push(list: u64, stride: u32) -> u64 {
    // SAFETY: the word is a list.
    unsafe {
        let count = list_count(list);
        *field(list, list::COUNT) = count + 1;
        list_item(list, count.cast_unsigned(), stride)
    }
}

#[inline(always)]
pub unsafe fn text_count(text: u64) -> i64 {
    // SAFETY: the word is a string.
    unsafe { *field::<u32>(text, text::COUNT) }.into()
}

#[inline(always)]
pub unsafe fn text_byte(text: u64, position: u64) -> u8 {
    // SAFETY: the word is a string, and the position is within it.
    unsafe { *(*field::<*const u8>(text, text::BYTES)).add(position as usize) }
}
