//! Lists.
//!
//! A header points to the first item, and its capacity counts from there, so compiled code sees a plain array. That item
//! need not start its buffer: removing it only moves the pointer, and leaves room that `insert` can use. The heap knows
//! where each object starts, so the header does not record it. Room without items holds no pointers. A small buffer
//! may lie in the same object as its header.

mod room;

use std::cell::Cell;
use std::mem::offset_of;
use std::ops::Range;
use std::{ptr, slice};

use counterpoint_ir::abi;
use counterpoint_ir::ssa::{Shape, Storage};

use super::slot;
use crate::heap::Heap;
use crate::platform::cpu;
use crate::{Failure, Outcome};

const MAX_COUNT: usize = abi::MAX_COUNT as usize;
const FIRST_CAPACITY: usize = abi::list::FIRST_CAPACITY as usize;
const HEADER_SIZE: usize = abi::list::SIZE as usize;
const MAX_JOINT_SIZE: usize = abi::list::MAX_JOINT_SIZE as usize;
const SPARE_BYTES: usize = abi::list::SPARE_BYTES as usize;

#[repr(C)]
struct Header {
    buffer: Cell<u64>,
    count: Cell<usize>,
    capacity: Cell<usize>,
}

const _: () = assert!(offset_of!(Header, buffer) == abi::list::BUFFER as usize);
const _: () = assert!(offset_of!(Header, count) == abi::list::COUNT as usize);
const _: () = assert!(offset_of!(Header, capacity) == abi::list::CAPACITY as usize);
const _: () = assert!(size_of::<Header>() == HEADER_SIZE);

/// It has just two fields, so that Rust passes it in registers.
#[derive(Clone, Copy)]
pub struct List {
    header: *const Header,
    /// The stride of an item, doubled, plus one if it may hold a pointer.
    packed_shape: usize,
}

impl List {
    /// # Safety
    /// The address must be that of a live list, not a view, with items of this shape.
    #[inline]
    pub unsafe fn at(address: u64, shape: Shape) -> Self {
        Self {
            header: address as *const Header,
            packed_shape: (shape.stride as usize) << 1 | usize::from(shape.scanned),
        }
    }

    #[inline]
    fn stride(self) -> usize {
        self.packed_shape >> 1
    }

    #[inline]
    fn is_scanned(self) -> bool {
        self.packed_shape & 1 == 1
    }

    /// An empty list.
    #[inline]
    pub fn new(heap: &mut Heap, shape: Shape, capacity: usize) -> Outcome<Self> {
        Self::build(heap, shape, 0, capacity, shape.scanned)
    }

    /// A list of items whose bytes are all zero.
    #[inline]
    pub fn zeroed(heap: &mut Heap, shape: Shape, count: usize) -> Outcome<Self> {
        Self::build(heap, shape, count, count, true)
    }

    /// A list of items that the caller is about to write, with no allocation in between.
    #[inline]
    pub fn unwritten(heap: &mut Heap, shape: Shape, count: usize) -> Outcome<Self> {
        Self::build(heap, shape, count, count, false)
    }

    /// A list whose items are each one reference, which `next` makes until it has no more.
    #[inline(always)]
    pub fn of_references(
        heap: &mut Heap,
        capacity: usize,
        mut next: impl FnMut(&mut Heap) -> Outcome<Option<u64>>,
    ) -> Outcome<Self> {
        const SHAPE: Shape = Shape { id: 0, stride: size_of::<u64>() as u32, scanned: true };
        // A buffer of a constant size is cleared without a call.
        let list = match capacity {
            ..=FIRST_CAPACITY => Self::build(heap, SHAPE, 0, FIRST_CAPACITY, true),
            _ => Self::new(heap, SHAPE, capacity),
        }?;
        // The collector reads the whole buffer, so the count need not be kept up to date.
        let (mut item, mut end) = (list.item(0), list.item(list.capacity()));
        while let Some(reference) = next(heap)? {
            if item == end {
                (item, end) = list.grow_when_filled(heap).map(|room| (room.start, room.end))?;
            }
            // SAFETY: the item is in the buffer.
            unsafe { slot::store(heap, Storage::Ref, item as *mut u8, reference) };
            item += u64::from(SHAPE.stride);
        }
        list.header().count.set(((item - list.item(0)) / u64::from(SHAPE.stride)) as usize);
        Ok(list)
    }

    /// Counts all the room as items, and gives the addresses of more room.
    #[inline(never)]
    fn grow_when_filled(self, heap: &mut Heap) -> Outcome<Range<u64>> {
        self.header().count.set(self.capacity());
        self.grow(heap)?;
        Ok(self.item(self.count())..self.item(self.capacity()))
    }

    #[inline(always)]
    fn build(heap: &mut Heap, shape: Shape, count: usize, capacity: usize, zeroed: bool) -> Outcome<Self> {
        let (address, buffer) = match buffer_size(heap, capacity, shape.stride as usize)? {
            0 => (heap.allocate(HEADER_SIZE, true)?, 0),
            size if HEADER_SIZE + size <= MAX_JOINT_SIZE => {
                let address = heap.allocate_zeroed(HEADER_SIZE + size, true)?;
                (address, address + HEADER_SIZE as u64)
            }
            size => {
                let buffer = if zeroed {
                    heap.allocate_zeroed(size, shape.scanned)
                } else {
                    heap.allocate(size, shape.scanned)
                }?;
                (heap.allocate(HEADER_SIZE, true)?, buffer)
            }
        };
        let header = Header { buffer: buffer.into(), count: count.into(), capacity: capacity.into() };
        // SAFETY: the object is new, and of this size.
        unsafe {
            (address as *mut Header).write(header);
            Ok(Self::at(address, shape))
        }
    }

    #[inline]
    pub fn address(self) -> u64 {
        self.header as u64
    }

    #[inline]
    fn header<'a>(self) -> &'a Header {
        // SAFETY: the list is alive.
        unsafe { &*self.header }
    }

    #[inline]
    pub fn count(self) -> usize {
        self.header().count.get()
    }

    /// The address of an item, good until the count changes.
    #[inline]
    pub fn item(self, position: usize) -> u64 {
        self.header().buffer.get() + (position * self.stride()) as u64
    }

    /// Lends the items as `T`s to a function that does not allocate, and may write or reorder them.
    ///
    /// # Safety
    /// The stride must be a multiple of the size of `T`, and the items valid as `T`s.
    #[inline]
    pub unsafe fn edit<T>(self, heap: &Heap, edit: impl FnOnce(&mut [T])) {
        let size = self.count() * self.stride();
        if size > 0 {
            // SAFETY: the first item is a whole number of strides from an aligned address, and the buffer belongs to this list alone.
            edit(unsafe { slice::from_raw_parts_mut(self.item(0) as *mut T, size / size_of::<T>()) });
            self.remember(heap, 0..self.count());
        }
    }

    /// Starts to load the objects that some items point to. Positions past the count are ignored.
    pub fn prefetch_referents(self, items: Range<usize>) {
        if self.is_scanned() {
            for address in (self.item(items.start)..self.item(items.end.min(self.count()))).step_by(size_of::<u64>()) {
                // SAFETY: an item that may hold a pointer is whole words.
                let word = unsafe { *(address as *const usize) };
                // Every word is taken for a string, whose head is what is compared. Any other object is as near.
                cpu::prefetch(word.wrapping_add(abi::text::HEAD as usize));
            }
        }
    }

    #[inline]
    fn remember(self, heap: &Heap, items: Range<usize>) {
        if self.is_scanned() {
            // SAFETY: the items are in the buffer.
            unsafe { heap.remember_range(self.item(items.start), items.len() * self.stride()) };
        }
    }

    #[inline]
    fn capacity(self) -> usize {
        self.header().capacity.get()
    }

    /// Adds copies of the items of a list of the same shape, which may be this one.
    pub fn extend(self, heap: &mut Heap, other: Self) -> Outcome<()> {
        assert!(other.stride() == self.stride());
        let (count, added) = (self.count(), other.count());
        self.make_room(heap, added)?;
        let size = added * self.stride();
        if size > 0 {
            // SAFETY: there is room for these bytes, after the last item of this list and so outside the items of either.
            unsafe { ptr::copy_nonoverlapping(other.item(0) as *const u8, self.item(count) as *mut u8, size) };
            self.remember(heap, count..count + added);
        }
        self.header().count.set(count + added);
        Ok(())
    }

    /// Adds an item of zeros before this position, which is at most the count, and gives its address. The items on the
    /// shorter side move.
    pub fn insert(self, heap: &mut Heap, position: usize) -> Outcome<u64> {
        let count = self.count();
        assert!(position <= count);
        if position < count / 2 && self.stride() > 0 {
            if self.front_room(heap) == 0 {
                self.open_front(heap)?;
            }
            self.move_start(-1);
            self.shift(heap, 1..position + 1, 0);
        } else {
            if count == self.capacity() {
                self.grow(heap)?;
            }
            self.shift(heap, position..count, position + 1);
        }
        self.header().count.set(count + 1);
        self.wipe(position..position + 1);
        Ok(self.item(position))
    }

    /// Adds a last item of zeros, and gives its address.
    #[inline]
    pub fn push(self, heap: &mut Heap) -> Outcome<u64> {
        let count = self.count();
        if count == self.capacity() {
            self.grow(heap)?;
        }
        self.header().count.set(count + 1);
        self.wipe(count..count + 1);
        Ok(self.item(count))
    }

    /// The items on the shorter side move. The only item counts as the last, so the start never leaves its buffer.
    pub fn remove(self, heap: &mut Heap, position: usize) {
        let count = self.count();
        assert!(position < count);
        if position < count / 2 {
            self.shift(heap, 0..position, 1);
            self.forget(0..1);
            self.move_start(1);
        } else {
            self.shift(heap, position + 1..count, position);
            self.forget(count - 1..count);
        }
        self.header().count.set(count - 1);
        self.shrink_if_sparse(heap);
    }

    /// Keeps only a small buffer.
    pub fn clear(self, heap: &Heap) {
        if (self.front_room(heap) + self.capacity()) * self.stride() > SPARE_BYTES {
            self.drop_buffer();
        } else {
            self.forget(0..self.count());
        }
        self.header().count.set(0);
    }

    /// A new list with a copy of some items.
    #[inline]
    pub fn slice(self, heap: &mut Heap, shape: Shape, items: Range<usize>) -> Outcome<Self> {
        assert!(items.end <= self.count() && shape.stride as usize == self.stride());
        let copy = Self::unwritten(heap, shape, items.len())?;
        let source = self.item(items.start) as *const u8;
        // SAFETY: the source has as many bytes as the copy.
        unsafe {
            copy.edit(heap, |bytes: &mut [u8]| ptr::copy_nonoverlapping(source, bytes.as_mut_ptr(), bytes.len()))
        };
        Ok(copy)
    }

    #[inline]
    fn shift(self, heap: &Heap, items: Range<usize>, to: usize) {
        let size = items.len() * self.stride();
        if size > 0 {
            // SAFETY: callers keep both ranges within the capacity.
            unsafe { ptr::copy(self.item(items.start) as *const u8, self.item(to) as *mut u8, size) };
            self.remember(heap, to..to + items.len());
        }
    }

    /// Lets go of what some positions point to.
    #[inline]
    fn forget(self, items: Range<usize>) {
        if self.is_scanned() {
            self.wipe(items);
        }
    }

    #[inline]
    fn wipe(self, items: Range<usize>) {
        // SAFETY: callers keep the range within the capacity.
        unsafe {
            match items.len() * self.stride() {
                0 => {}
                8 => (self.item(items.start) as *mut u64).write_unaligned(0),
                size => ptr::write_bytes(self.item(items.start) as *mut u8, 0, size),
            }
        }
    }
}

#[inline]
fn buffer_size(heap: &Heap, capacity: usize, stride: usize) -> Outcome<usize> {
    if capacity <= MAX_COUNT { Ok(capacity * stride) } else { Err(Failure::out_of_memory(heap.limit())) }
}
