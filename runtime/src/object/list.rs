//! Lists.

use std::cell::Cell;
use std::mem::offset_of;
use std::ops::Range;
use std::{ptr, slice};

use counterpoint_ir::abi;
use counterpoint_ir::ssa::Shape;

use crate::heap::Heap;
use crate::{Failure, Outcome};

const MAX_COUNT: usize = abi::MAX_COUNT as usize;
const FIRST_CAPACITY: usize = 4;
/// A buffer this large grows by remapping, which is cheap enough to do in smaller steps.
const GENTLE_GROWTH_FROM: usize = 4 << 20;

#[repr(C)]
struct Header {
    buffer: Cell<u64>,
    count: Cell<usize>,
    capacity: Cell<usize>,
}

const _: () = assert!(offset_of!(Header, buffer) == abi::list::BUFFER as usize);
const _: () = assert!(offset_of!(Header, count) == abi::list::COUNT as usize);
const _: () = assert!(offset_of!(Header, capacity) == abi::list::CAPACITY as usize);
const _: () = assert!(size_of::<Header>() == abi::list::SIZE as usize);

#[derive(Clone, Copy)]
pub struct List {
    header: *const Header,
    stride: u32,
    scanned: bool,
}

impl List {
    /// # Safety
    /// The address must be that of a live list, not a view, with items of this shape.
    #[inline]
    pub unsafe fn at(address: u64, shape: Shape) -> Self {
        Self { header: address as *const Header, stride: shape.stride, scanned: shape.scanned }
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

    #[inline]
    fn build(heap: &mut Heap, shape: Shape, count: usize, capacity: usize, zeroed: bool) -> Outcome<Self> {
        let buffer = match buffer_size(heap, capacity, shape.stride)? {
            0 => 0,
            size if zeroed => heap.allocate_zeroed(size, shape.scanned)?,
            size => heap.allocate(size, shape.scanned)?,
        };
        let address = heap.allocate(size_of::<Header>(), true)?;
        let header = Header { buffer: buffer.into(), count: count.into(), capacity: capacity.into() };
        // SAFETY: the object is new, and of this size.
        unsafe {
            (address as *mut Header).write(header);
            Ok(Self::at(address, shape))
        }
    }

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

    /// The address of an item, good until the list grows.
    #[inline]
    pub fn item(self, position: usize) -> u64 {
        self.header().buffer.get() + (position * self.stride as usize) as u64
    }

    /// Lends the items as `T`s to a function that does not allocate, and may write or reorder them.
    ///
    /// # Safety
    /// The stride must be a multiple of the size of `T`, and the items valid as `T`s.
    #[inline]
    pub unsafe fn edit<T>(self, heap: &Heap, edit: impl FnOnce(&mut [T])) {
        let size = self.count() * self.stride as usize;
        if size > 0 {
            // SAFETY: the buffer is aligned to a word, and belongs to this list alone.
            edit(unsafe { slice::from_raw_parts_mut(self.item(0) as *mut T, size / size_of::<T>()) });
            self.remember(heap, 0..self.count());
        }
    }

    #[inline]
    fn remember(self, heap: &Heap, items: Range<usize>) {
        if self.scanned {
            // SAFETY: the items are in the buffer.
            unsafe { heap.remember_range(self.item(items.start), items.len() * self.stride as usize) };
        }
    }

    /// Makes room for at least one more item.
    pub fn grow(self, heap: &mut Heap) -> Outcome<()> {
        let capacity = self.header().capacity.get();
        let step = if capacity * (self.stride as usize) < GENTLE_GROWTH_FROM { capacity } else { capacity / 2 };
        // Near the heap's limit, a smaller step may still fit.
        self.reserve(heap, (capacity + step).max(FIRST_CAPACITY))
            .or_else(|_| self.reserve(heap, capacity + capacity / 32 + 1))
    }

    fn reserve(self, heap: &mut Heap, mut capacity: usize) -> Outcome<()> {
        let (header, stride) = (self.header(), self.stride as usize);
        let size = Heap::usable_size(buffer_size(heap, capacity, self.stride)?);
        if let Some(fitting) = size.checked_div(stride) {
            capacity = fitting;
            // SAFETY: the buffer belongs to this list alone, and the header is in the heap.
            unsafe {
                header.buffer.set(heap.resize(
                    header.buffer.get(),
                    header.capacity.get() * stride,
                    size,
                    self.scanned,
                )?);
                heap.remember(self.address());
            }
        }
        header.capacity.set(capacity);
        Ok(())
    }

    /// Adds an item of zeros before this position, which is at most the count, and gives its address.
    #[inline]
    pub fn insert(self, heap: &mut Heap, position: usize) -> Outcome<u64> {
        let count = self.count();
        assert!(position <= count);
        if count == self.header().capacity.get() {
            self.grow(heap)?;
        }
        self.header().count.set(count + 1);
        self.shift(heap, position..count, position + 1);
        self.wipe(position..position + 1);
        Ok(self.item(position))
    }

    #[inline]
    pub fn push(self, heap: &mut Heap) -> Outcome<u64> {
        self.insert(heap, self.count())
    }

    pub fn remove(self, heap: &Heap, position: usize) {
        assert!(position < self.count());
        self.shift(heap, position + 1..self.count(), position);
        self.truncate(self.count() - 1);
    }

    pub fn truncate(self, count: usize) {
        assert!(count <= self.count());
        if self.scanned {
            self.wipe(count..self.count());
        }
        self.header().count.set(count);
    }

    /// A new list with a copy of some items.
    pub fn slice(self, heap: &mut Heap, shape: Shape, items: Range<usize>) -> Outcome<Self> {
        assert!(items.end <= self.count() && shape.stride == self.stride);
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
        let size = items.len() * self.stride as usize;
        if size > 0 {
            // SAFETY: callers keep both ranges within the count.
            unsafe { ptr::copy(self.item(items.start) as *const u8, self.item(to) as *mut u8, size) };
            self.remember(heap, to..to + items.len());
        }
    }

    #[inline]
    fn wipe(self, items: Range<usize>) {
        // SAFETY: callers keep the range within the count.
        unsafe {
            match items.len() * self.stride as usize {
                0 => {}
                8 => (self.item(items.start) as *mut u64).write_unaligned(0),
                size => ptr::write_bytes(self.item(items.start) as *mut u8, 0, size),
            }
        }
    }
}

#[inline]
fn buffer_size(heap: &Heap, capacity: usize, stride: u32) -> Outcome<usize> {
    if capacity <= MAX_COUNT { Ok(capacity * stride as usize) } else { Err(Failure::out_of_memory(heap.limit())) }
}
