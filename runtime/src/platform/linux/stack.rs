//! A machine stack of our own, which is cheap to switch to.

use std::ops::Range;

use super::memory::{Reservation, page_size};

/// It takes real memory only as deep as it has been used, and ends in a page that faults.
pub struct Stack {
    memory: Reservation,
    usable: Range<usize>,
}

impl Stack {
    pub fn new(size: usize) -> Option<Self> {
        let (page, size) = (page_size(), size.next_multiple_of(page_size()));
        let memory = Reservation::new(page + size)?;
        let usable = memory.start() + page..memory.start() + page + size;
        // SAFETY: the pages are ours, and hold nothing yet. A huge page would make the first touch cost 2 MiB.
        let is_guarded = unsafe {
            libc::madvise(usable.start as _, size, libc::MADV_NOHUGEPAGE);
            libc::mprotect(memory.start() as _, page, libc::PROT_NONE) == 0
        };
        is_guarded.then_some(Self { memory, usable })
    }

    pub fn addresses(&self) -> Range<usize> {
        self.usable.clone()
    }

    /// Does work on this stack. A panic that leaves `work` ends the process.
    #[inline(always)]
    pub fn run<T>(&mut self, work: impl FnOnce() -> T) -> T {
        // SAFETY: the stack is aligned and guarded, and the borrow shows that nothing else is running on it.
        unsafe { psm::on_stack(self.usable.start as *mut u8, self.usable.len(), work) }
    }

    /// Zeroes it, and gives its memory back.
    pub fn release(&mut self) {
        self.memory.release(self.usable.start, self.usable.len());
    }
}
