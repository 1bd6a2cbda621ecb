//! The sizes that small objects are rounded up to.

use super::block::BLOCK_SIZE;

const SMALLEST: usize = 16;
const LAST_LINEAR: usize = SizeClass::LAST_LINEAR;
const LINEAR_SIZES: usize = (LAST_LINEAR - SMALLEST) / 8 + 1;
const LARGEST: usize = BLOCK_SIZE / 2;
const SIZE_COUNT: usize = LINEAR_SIZES + 4 * (LARGEST / LAST_LINEAR).ilog2() as usize;

const SIZES: [u16; SIZE_COUNT] = {
    let mut sizes = [0; SIZE_COUNT];
    let (mut position, mut size) = (0, SMALLEST);
    while position < SIZE_COUNT {
        sizes[position] = size as u16;
        size += if size < LAST_LINEAR { 8 } else { 1 << (size.ilog2() - 2) };
        position += 1;
    }
    sizes
};

/// A size of cell, and whether the collector looks for pointers in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SizeClass(u8);

impl SizeClass {
    pub const COUNT: usize = SIZE_COUNT * 2;
    /// Sizes rise by a word up to here, and then by four steps to each doubling.
    pub const LAST_LINEAR: usize = 128;

    /// `None` for a large object.
    #[inline]
    pub const fn of(size: usize, scanned: bool) -> Option<Self> {
        let position = if size <= LAST_LINEAR {
            size.saturating_sub(SMALLEST).div_ceil(8)
        } else if size <= LARGEST {
            let magnitude = (size - 1).ilog2();
            let quarter = ((size - 1) >> (magnitude - 2)) & 3;
            LINEAR_SIZES + 4 * (magnitude - LAST_LINEAR.ilog2()) as usize + quarter
        } else {
            return None;
        };
        Some(Self(position as u8 * 2 + scanned as u8))
    }

    /// The class with this [`index`](Self::index).
    #[inline]
    pub const fn from_index(index: usize) -> Self {
        debug_assert!(index < Self::COUNT);
        Self(index as u8)
    }

    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub const fn size(self) -> usize {
        SIZES[self.0 as usize / 2] as usize
    }

    #[inline]
    pub const fn scanned(self) -> bool {
        self.0 % 2 == 1
    }
}
