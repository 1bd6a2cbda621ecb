//! The heap and its collector.
//!
//! Objects never move and have no headers. The heap is one range of addresses cut into blocks. A block holds cells of one
//! [`SizeClass`], or part of one large object, so arithmetic alone leads from any address to the object around it. That
//! lets the collector be *conservative*: every word on the stack, in a root range or in a scanned object keeps alive
//! whatever it points into, and neither tier has to describe its frames.
//!
//! Allocation bumps a cursor through a [`Run`] of unmarked cells. Marks are *sticky*: a minor collection leaves them set,
//! so it traces only young objects, starting from the roots and from the old objects on dirty cards. Whoever stores a
//! pointer into an object must dirty the card of that address, unless nothing was allocated since the object was.
//!
//! Locals of Rust code are on the stack or in registers, and so are roots. A `Vec` is not: see [`Heap::pin`].

mod block;
mod budget;
mod class;
mod collect;
mod copy_cache;
mod large;
mod mark;
mod mark_stack;
mod resources;
mod roots;
mod space;
#[cfg(test)]
mod tests;
mod working;

use std::cell::Cell;
use std::ops::Range;
use std::ptr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use block::Usage;
use budget::Budget;
pub use class::SizeClass;
use collect::Collection;
use copy_cache::CachedCopy;
use mark_stack::MarkStack;
pub use resources::Resource;
use resources::Resources;
pub use roots::RootRanges;
use roots::Roots;
pub(crate) use roots::{Pins, scrub_stack};
use space::Space;
pub(crate) use working::{TryInsert, TryPush};
pub use working::{require_room, room_to_copy};

use crate::{Failure, Outcome};

/// A card is a byte that stands for `1 << CARD_SHIFT` bytes of the heap.
pub const CARD_SHIFT: u32 = 9;
/// What the write barrier stores in a card.
pub const DIRTY: u8 = 1;
/// A run is charged to the budget in full when it is handed out, so it is kept well below the budget.
const LONGEST_RUN: usize = 8 << 10;

#[derive(Clone, Copy, Debug, Default)]
pub struct HeapOptions {
    /// In bytes. The default is three quarters of the memory that is available.
    pub limit: Option<usize>,
    /// Collects at every allocation, and overwrites what is freed.
    pub stress: bool,
}

/// Free cells side by side. One can be taken while `cursor + size <= limit`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Run {
    pub cursor: usize,
    pub limit: usize,
}

/// Where the next runs of a size class come from.
#[derive(Default)]
struct Supply {
    /// A block, and the first of its cells that has not been handed out.
    current: Option<(usize, usize)>,
    /// Blocks with survivors, and enough room between them.
    recyclable: Vec<u32>,
}

pub struct Heap {
    runs: Box<[Cell<Run>; SizeClass::COUNT]>,
    card_bias: usize,
    supplies: Vec<Supply>,
    space: Space,
    /// The blocks and large objects allocated from since the last collection.
    young: Vec<u32>,
    roots: Roots,
    mark_stack: MarkStack,
    budget: Budget,
    cached_copy: Option<CachedCopy>,
    resources: Resources,
    #[cfg(test)]
    history: Vec<Collection>,
    collecting: Arc<AtomicBool>,
    observer: Option<Box<dyn FnMut(usize)>>,
}

impl Heap {
    pub fn new(options: HeapOptions) -> Outcome<Self> {
        let space = Space::reserve(options.limit).ok_or_else(Failure::cannot_start)?;
        Ok(Self {
            runs: Box::new(std::array::from_fn(|_| Cell::default())),
            card_bias: space.card_bias(),
            supplies: (0..SizeClass::COUNT).map(|_| Supply::default()).collect(),
            mark_stack: MarkStack::new(space.card_bias()),
            space,
            young: Vec::new(),
            roots: Roots::default(),
            budget: Budget::new(options.stress),
            cached_copy: None,
            resources: Resources::default(),
            #[cfg(test)]
            history: Vec::new(),
            collecting: Arc::default(),
            observer: None,
        })
    }

    /// For inline allocation. The address is good as long as the heap is, even if that moves.
    pub fn run(&self, class: SizeClass) -> *mut Run {
        self.runs[class.index()].as_ptr()
    }

    /// The card of an address is the byte at `card_bias + (address >> CARD_SHIFT)`, the sum wrapping.
    pub fn card_bias(&self) -> usize {
        self.card_bias
    }

    /// A flag that is set during each collection, for a profiler to sample.
    pub fn collecting(&self) -> Arc<AtomicBool> {
        self.collecting.clone()
    }

    /// The most bytes that the heap may hold.
    pub fn limit(&self) -> usize {
        self.space.limit()
    }

    /// As [`limit`](Self::limit), for work that would go by it without allocating here. The first call reads files.
    pub fn reviewed_limit(&self) -> usize {
        self.space.review_limit();
        self.limit()
    }

    /// All the bytes of the object that an address points into, if it is in the heap.
    #[inline]
    pub(crate) fn object_around(&self, address: u64) -> Option<Range<u64>> {
        let (block, cell) = self.space.locate(address as usize)?;
        let size = match self.space.blocks[block].usage {
            Usage::Cells(class) => class.size(),
            Usage::Head { blocks } => blocks as usize * block::BLOCK_SIZE,
            Usage::Free | Usage::Tail { .. } => return None,
        };
        let start = self.space.address(block) + cell * size;
        Some(start as u64..(start + size) as u64)
    }

    /// The addresses that are reserved for objects, all of which can be read.
    pub fn addresses(&self) -> Range<usize> {
        self.space.addresses()
    }

    /// The addresses that have been used for objects.
    pub(crate) fn extent(&self) -> Range<u64> {
        self.space.base as u64..self.space.address(self.space.blocks.len()) as u64
    }

    /// A new object, aligned to a word, with undefined contents. May collect.
    #[inline]
    pub fn allocate(&mut self, size: usize, scanned: bool) -> Outcome<u64> {
        match SizeClass::of(size, scanned) {
            Some(class) => self.allocate_in(class),
            None => self.allocate_large(size, scanned, false),
        }
    }

    /// As [`allocate`](Self::allocate), filled with zeros. Fresh pages are left untouched.
    #[inline]
    pub fn allocate_zeroed(&mut self, size: usize, scanned: bool) -> Outcome<u64> {
        let Some(class) = SizeClass::of(size, scanned) else { return self.allocate_large(size, scanned, true) };
        let object = self.allocate_in(class)?;
        // SAFETY: the cell is new, and of this size.
        unsafe { ptr::write_bytes(object as *mut u8, 0, class.size()) };
        Ok(object)
    }

    #[inline]
    pub fn allocate_in(&mut self, class: SizeClass) -> Outcome<u64> {
        let mut run = self.runs[class.index()].get();
        if run.cursor + class.size() > run.limit {
            self.refill(class)?;
            run = self.runs[class.index()].get();
        }
        self.runs[class.index()].get_mut().cursor = run.cursor + class.size();
        Ok(run.cursor as u64)
    }

    /// How many bytes an object that is asked for with this size really has.
    #[inline]
    pub fn usable_size(size: usize) -> usize {
        SizeClass::of(size, false).map_or_else(|| size.next_multiple_of(block::BLOCK_SIZE), SizeClass::size)
    }

    /// Replaces the run of a class with one that has at least one cell. May collect.
    #[inline(never)]
    pub fn refill(&mut self, class: SizeClass) -> Outcome<()> {
        let run = self.with_room(0, |heap| heap.next_run(class))?;
        self.budget.spend_on_run(run.limit - run.cursor);
        self.runs[class.index()].set(run);
        self.report(class.size());
        Ok(())
    }

    /// Sets what is told the size of each new object. While there is one, every allocation takes the slow path.
    pub(crate) fn observe(&mut self, observer: Option<Box<dyn FnMut(usize)>>) {
        self.runs.iter().for_each(|run| run.set(Run::default()));
        self.observer = observer;
    }

    fn report(&mut self, size: usize) {
        if let Some(observer) = &mut self.observer {
            observer(size);
        }
    }

    /// The write barrier.
    ///
    /// # Safety
    /// The address must lie in an object of this heap.
    #[inline]
    pub unsafe fn remember(&self, address: u64) {
        // SAFETY: every address of the heap has a card.
        unsafe { *self.card(address) = DIRTY };
    }

    /// The write barrier, for every word of a range.
    ///
    /// # Safety
    /// The range must be empty, or lie in an object of this heap.
    #[inline]
    pub unsafe fn remember_range(&self, address: u64, size: usize) {
        if size > 0 {
            let (first, last) = (self.card(address), self.card(address + size as u64 - 1));
            // SAFETY: the cards of consecutive addresses are consecutive.
            unsafe {
                *first = DIRTY;
                if last != first {
                    ptr::write_bytes(first, DIRTY, last as usize - first as usize + 1);
                }
            }
        }
    }

    #[inline]
    fn card(&self, address: u64) -> *mut u8 {
        self.card_bias.wrapping_add(address as usize >> CARD_SHIFT) as *mut u8
    }

    /// Tries to get memory, collecting first if that is due, and again after a full collection if the attempt fails.
    #[inline]
    fn with_room<T>(&mut self, large_size: usize, attempt: impl Fn(&mut Self) -> Option<T>) -> Outcome<T> {
        if let Some(collection) = self.budget.due(large_size) {
            self.collect(collection);
        }
        if let Some(found) = attempt(self) {
            return Ok(found);
        }
        self.collect(Collection::Full);
        // A heap that is all but full would spend its time collecting.
        let worthwhile = self.budget.old_bytes + self.space.charged_bytes < self.limit() - self.limit() / 64;
        worthwhile.then(|| attempt(self)).flatten().ok_or_else(|| self.exhaustion())
    }

    /// The error for a full heap. Only atoms are charged to it, and keeping less data alive would not free those.
    #[cold]
    fn exhaustion(&self) -> Box<Failure> {
        let limit = self.limit();
        if self.space.charged_bytes > limit / 4 {
            Failure::too_many_atoms(limit)
        } else {
            Failure::out_of_memory(limit)
        }
    }

    fn next_run(&mut self, class: SizeClass) -> Option<Run> {
        let singly = self.budget.stress || self.observer.is_some();
        let most = if singly { 1 } else { (LONGEST_RUN >> class.size().ilog2()).max(1) };
        loop {
            let supply = &mut self.supplies[class.index()];
            if let Some((block, next)) = supply.current
                && let Some(cells) = self.space.blocks[block].free_run(next, most)
            {
                supply.current = Some((block, cells.end));
                let start = self.space.address(block);
                return Some(Run {
                    cursor: start + cells.start * class.size(),
                    limit: start + cells.end * class.size(),
                });
            }
            let block = match supply.recyclable.pop() {
                Some(block) => block as usize,
                None => {
                    let block = self.space.admits(1).then(|| self.space.find(1))??;
                    self.space.take(block..block + 1, Usage::Cells(class), class.scanned(), false);
                    block
                }
            };
            supply.current = Some((block, 0));
            self.note_young(block);
        }
    }

    fn note_young(&mut self, block: usize) {
        if !std::mem::replace(&mut self.space.blocks[block].young, true) {
            self.young.push(block as u32);
        }
    }
}
