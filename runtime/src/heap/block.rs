//! What the heap knows about each block: objects have no headers, so all of it is here.

use std::ops::Range;

use super::SizeClass;

pub const BLOCK_SHIFT: u32 = 15;
pub const BLOCK_SIZE: usize = 1 << BLOCK_SHIFT;
const MARK_WORDS: usize = BLOCK_SIZE / SizeClass::from_index(0).size() / 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Free,
    /// Cut into cells of one class.
    Cells(SizeClass),
    /// The start of a large object, whose mark is that of cell zero.
    Head {
        blocks: u32,
    },
    /// The rest of a large object.
    Tail {
        head: u32,
    },
}

#[derive(Clone)]
#[repr(C)]
pub struct Block {
    pub usage: Usage,
    /// Turns division by the cell size into a multiplication.
    reciprocal: u32,
    pub cell_size: u16,
    /// Zero unless the block is cut into cells.
    pub cells: u16,
    pub scanned: bool,
    /// Allocated from since the last collection.
    pub young: bool,
    /// May hold something other than zeros, and so take up real memory.
    pub touched: bool,
    /// The bytes that were marked at the last sweep.
    pub live_bytes: usize,
    marks: [u64; MARK_WORDS],
}

impl Block {
    pub const UNUSED: Self = Self {
        usage: Usage::Free,
        reciprocal: 0,
        cell_size: 0,
        cells: 0,
        scanned: false,
        young: false,
        touched: false,
        live_bytes: 0,
        marks: [0; MARK_WORDS],
    };

    /// Puts a block with no marks to a new use.
    pub fn assign(&mut self, usage: Usage, scanned: bool) {
        (self.usage, self.scanned, self.young, self.live_bytes, self.cells) = (usage, scanned, false, 0, 0);
        self.touched |= usage != Usage::Free;
        if let Usage::Cells(class) = usage {
            self.reciprocal = (1u64 << 32).div_ceil(class.size() as u64) as u32;
            self.cell_size = class.size() as u16;
            self.cells = (BLOCK_SIZE / class.size()) as u16;
        }
    }

    /// The cell that holds this byte of the block; not below `cells` if none does.
    #[inline]
    pub fn cell_at(&self, offset: usize) -> usize {
        (offset * self.reciprocal as usize) >> 32
    }

    #[inline]
    pub fn is_marked(&self, cell: usize) -> bool {
        self.marks[cell / 64 % MARK_WORDS] >> (cell % 64) & 1 == 1
    }

    /// Gives whether the mark is new.
    #[inline]
    pub fn mark(&mut self, cell: usize) -> bool {
        let fresh = !self.is_marked(cell);
        self.marks[cell / 64 % MARK_WORDS] |= 1 << (cell % 64);
        fresh
    }

    pub fn clear_marks(&mut self) {
        self.marks = [0; MARK_WORDS];
    }

    pub fn marked_cells(&self) -> usize {
        self.marks.iter().filter(|&&word| word != 0).map(|word| word.count_ones() as usize).sum()
    }

    /// Roughly how many runs of unmarked cells there are.
    pub fn free_runs(&self) -> usize {
        1 + self.marks.iter().map(|word| (word & !(word >> 1)).count_ones() as usize).sum::<usize>()
    }

    /// The first run of unmarked cells at or after `from`, cut off at `most` cells.
    pub fn free_run(&self, from: usize, most: usize) -> Option<Range<usize>> {
        let cells = usize::from(self.cells);
        let start = self.first_with_mark(false, from..cells);
        (start < cells).then(|| start..self.first_with_mark(true, start..cells.min(start + most)))
    }

    /// The end of the range if there is none.
    fn first_with_mark(&self, marked: bool, cells: Range<usize>) -> usize {
        let mut cell = cells.start;
        while cell < cells.end {
            let word = self.marks[cell / 64];
            let wanted = if marked { word } else { !word } >> (cell % 64);
            if wanted != 0 {
                return cells.end.min(cell + wanted.trailing_zeros() as usize);
            }
            cell = (cell / 64 + 1) * 64;
        }
        cells.end
    }
}
