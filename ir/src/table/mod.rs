//! How maps, sets and dicts lie in memory and are searched: the agreement between the runtime, which has every operation
//! on a table, and the optimiser, which spells out their usual cases.
//!
//! A table's *entries* lie side by side in the order of insertion, each as its [`TableLayout`] says. Its *index* is an
//! array of 32-bit *slots*, which is probed linearly:
//!
//! ```text
//! spread = hash * multiplier
//! home   = spread >> shift                      the first slot to look at
//! mask   = all ones >> shift                    the number of slots, less one
//! tag    = 32 bits of (spread >> 8 | mask)      a slot that is taken holds tag ^ position
//! ```
//!
//! Positions are below half the number of slots. So `slot ^ tag` is a position in use only if the slot is taken and agrees
//! with more bits of the hash, and a probe rarely looks at an entry that is not the one.
//!
//! A *tiny* table has no index of its own. Its multiplier is zero, and its slots are a tail of [`SCAN_SLOTS`], which lead
//! the very same probe past each of its entries.

mod hash;
mod layout;

pub use hash::{DIGEST_COUNT_SHIFT, DIGEST_LONG, DIGEST_MASKS, DIGEST_SIZE, Secrets, WordHasher, WordSecret, secrets};
pub use layout::{MAX_KEY_WORDS, TableLayout};

/// A slot that ends a probe.
pub const VACANT: u32 = 0;
/// A slot that once held an entry, so that a probe goes on past it.
pub const VACATED: u32 = 1;
pub const TAG_SHIFT: u32 = 8;

pub const TINY_CAPACITY: usize = 4;
pub const TINY_SHIFT: u8 = 61;
/// The slots for positions 3, 2, 1 and 0 under a tag of 7, and the end of the probe, which may look one slot ahead.
pub static SCAN_SLOTS: [u32; TINY_CAPACITY + 2] = [7 ^ 3, 7 ^ 2, 7 ^ 1, 7, VACANT, VACANT];

/// Marks the stored serial number of an entry that has been removed. The numbers are doubled to leave room for it.
pub const REMOVED: u64 = 1;
/// A table gives room back once its capacity is more than this many times its count, plus [`SPARE_ENTRIES`].
pub const SPARSENESS: usize = 8;
pub const SPARE_ENTRIES: usize = 64;

/// The fields of a table's header. The runtime's `Header` says what each is for.
pub mod header {
    use crate::ssa::{Access, Region, Storage};

    const fn field(offset: u32, storage: Storage) -> Access {
        Access { region: Region::Table, offset, storage }
    }

    pub const COUNT: Access = field(crate::abi::table::COUNT, Storage::I64);
    pub const ENTRIES: Access = field(8, Storage::Ref);
    pub const SLOTS: Access = field(16, Storage::Ref);
    pub const MULTIPLIER: Access = field(24, Storage::I64);
    pub const CREDIT: Access = field(32, Storage::I32);
    pub const SHIFT: Access = field(36, Storage::U8);
    pub const TOLERANCE: Access = field(37, Storage::U8);
    pub const SERIALS: Access = field(40, Storage::Ref);
    pub const SERIAL_OFFSET: Access = field(48, Storage::I64);
    pub const LAYOUT: Access = field(56, Storage::I64);
    /// A part of the layout.
    pub const STRIDE: Access = field(56, Storage::U16);
    /// A part of the layout.
    pub const VALUE_OFFSET: Access = field(58, Storage::U16);
    pub const USED: Access = field(64, Storage::U32);
    pub const CAPACITY: Access = field(68, Storage::U32);
    pub const LAST_VISITED: Access = field(72, Storage::U32);
    pub const KEY_TYPE: Access = field(76, Storage::U32);
    pub const SIZE: u32 = 80;
}
