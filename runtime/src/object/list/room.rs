//! The room of a list: growing its buffer, giving room back, and moving the items within it.

use counterpoint_ir::abi;

use super::{FIRST_CAPACITY, HEADER_SIZE, List, SPARE_BYTES, buffer_size};
use crate::Outcome;
use crate::heap::Heap;

const SPARSENESS: usize = abi::list::SPARSENESS as usize;
/// A smaller buffer triples, since the call that grows it costs more than the room.
const STEEP_GROWTH_BELOW: usize = 256;
/// A buffer this large grows by remapping, which is cheap enough to do in smaller steps.
const GENTLE_GROWTH_FROM: usize = 4 << 20;
/// A queue with a smaller buffer would slide its items back every few appends.
const LEAST_QUEUE_BYTES: usize = 512;

impl List {
    /// How many items would fit before the first.
    #[inline]
    pub(super) fn front_room(self, heap: &Heap) -> usize {
        let first = self.item(0);
        let header_bytes = |object: u64| if object == self.address() { HEADER_SIZE as u64 } else { 0 };
        let bytes = heap.object_around(first).map_or(0, |object| first - object.start - header_bytes(object.start));
        if bytes == 0 { 0 } else { bytes.checked_div(self.stride() as u64).unwrap_or(0) as usize }
    }

    /// Makes room in a full list for at least one more item, and gives back the excess room of any other.
    #[inline(never)]
    pub fn refit(self, heap: &mut Heap) -> Outcome<()> {
        if self.count() == self.capacity() {
            return self.grow(heap);
        }
        self.shrink_if_sparse(heap);
        Ok(())
    }

    pub(super) fn grow(self, heap: &mut Heap) -> Outcome<()> {
        let (count, front) = (self.count(), self.front_room(heap));
        self.slide_back(heap, front);
        let capacity = self.capacity();
        if front > count / 2 && capacity * self.stride() >= LEAST_QUEUE_BYTES {
            return Ok(());
        }
        let step = match capacity * self.stride() {
            ..STEEP_GROWTH_BELOW => 2 * capacity,
            GENTLE_GROWTH_FROM.. => capacity / 2,
            _ => capacity,
        };
        // Near the heap's limit, a smaller step may still fit.
        self.reserve(heap, (capacity + step).max(FIRST_CAPACITY))
            .or_else(|_| if front > count / 2 { Ok(()) } else { self.reserve(heap, capacity + capacity / 32 + 1) })
    }

    /// Makes room for items that may not come, so it takes only a few megabytes and gives up if there are none. A list that
    /// must move at least doubles, which keeps repeated calls linear.
    pub fn expect(self, heap: &mut Heap, items: usize) {
        let most = GENTLE_GROWTH_FROM / self.stride().max(1);
        let wanted = self.count().saturating_add(items).max(2 * self.capacity()).min(most);
        if wanted >= 2 * self.capacity() && self.front_room(heap) == 0 {
            _ = self.reserve(heap, wanted);
        }
    }

    /// Makes room for this many more items. A list that must move grows by half at least, which keeps repeated calls linear.
    pub fn make_room(self, heap: &mut Heap, items: usize) -> Outcome<()> {
        let needed = self.count().saturating_add(items);
        if needed <= self.capacity() {
            return Ok(());
        }
        self.slide_back(heap, self.front_room(heap));
        let roomy = needed.max(self.count() + self.count() / 2);
        if roomy <= self.capacity() {
            return Ok(());
        }
        self.reserve(heap, roomy).or_else(|_| self.reserve(heap, needed))
    }

    /// Leaves room for as many items again, so that the copy is paid for before the next one.
    pub(super) fn shrink_if_sparse(self, heap: &mut Heap) {
        let Some(spare) = SPARE_BYTES.checked_div(self.stride()) else { return };
        let (count, front) = (self.count(), self.front_room(heap));
        if front + self.capacity() > count * SPARSENESS + spare {
            self.slide_back(heap, front);
            let capacity = (2 * count).max(spare / 2);
            if capacity == 0 {
                self.drop_buffer();
            } else if self.reserve(heap, capacity).is_err() {
                // Removing an item must not fail, nor try again each time.
                self.header().capacity.set(capacity);
            }
        }
    }

    /// Moves the items to a buffer of another size. They must start the present one.
    #[inline]
    fn reserve(self, heap: &mut Heap, mut capacity: usize) -> Outcome<()> {
        let (header, stride) = (self.header(), self.stride());
        let size = Heap::usable_size(buffer_size(heap, capacity, stride)?);
        if let Some(fitting) = size.checked_div(stride) {
            capacity = fitting;
            // SAFETY: the buffer belongs to this list alone, and the header is in the heap.
            unsafe {
                let moved = heap.resize(header.buffer.get(), self.count() * stride, size, self.is_scanned())?;
                // A buffer that is left in the header's object would keep its items alive.
                if header.buffer.get() == self.address() + HEADER_SIZE as u64 {
                    self.forget(0..self.count());
                }
                header.buffer.set(moved);
                heap.remember(self.address());
            }
        }
        header.capacity.set(capacity);
        Ok(())
    }

    pub(super) fn drop_buffer(self) {
        self.header().buffer.set(0);
        self.header().capacity.set(0);
    }

    /// Moves the start of the list within its buffer, and none of the items.
    pub(super) fn move_start(self, by: isize) {
        self.header().buffer.update(|first| first.wrapping_add_signed(by as i64 * self.stride() as i64));
        self.header().capacity.update(|capacity| capacity.wrapping_add_signed(-by));
    }

    /// Moves all items towards the start of the buffer, into room that is there.
    fn slide_back(self, heap: &Heap, by: usize) {
        if by > 0 {
            let count = self.count();
            self.move_start(-(by as isize));
            self.shift(heap, by..by + count, 0);
            self.forget(count.max(by)..by + count);
        }
    }

    /// Puts room for half as many items again before the first, where there is none.
    #[cold]
    pub(super) fn open_front(self, heap: &mut Heap) -> Outcome<()> {
        let count = self.count();
        // The room behind is kept, or adding at each end in turn would move the items every time.
        let (mut front, back) = (count / 2 + 1, (self.capacity() - count).min(count / 2));
        if self.capacity() < front + count + back && self.reserve(heap, front + count + back).is_err() {
            front = count / 32 + 1;
            self.reserve(heap, front + count)?;
        }
        self.shift(heap, 0..count, front);
        self.forget(0..front.min(count));
        self.move_start(front as isize);
        Ok(())
    }
}
