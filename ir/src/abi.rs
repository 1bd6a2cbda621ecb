//! Where things are in heap objects: the agreement between lowered code, both tiers and the runtime.
//!
//! Objects have no header. The collector never moves them, and takes any aligned word that points into an object, on the
//! stack or in a scanned object, as keeping it alive. Pointers to static data are ignored by it.

pub use counterpoint_frontend::types::MAX_COUNT;

/// No object lies below this address, so smaller values in a reference slot can stand for `null` and the like.
pub const FIRST_ADDRESS: i64 = 256;

/// Set in a reference to a collection that is seen through a converting view. Only the runtime looks inside a view.
pub const VIEW_BIT: i64 = 1;

/// A list: a header that points to the first of its items, each in its memory layout. The capacity counts from there. The
/// buffer that they lie in belongs to this list alone, and may be null while the capacity is zero.
pub mod list {
    pub const BUFFER: u32 = 0;
    pub const COUNT: u32 = 8;
    pub const CAPACITY: u32 = 16;
    pub const SIZE: u32 = 24;

    /// A new list whose header and buffer come to no more than this is one object, with the buffer second, which spares an
    /// allocation and a cache miss. The collector reads all of it, so any part that holds no item must start as zeros.
    pub const MAX_JOINT_SIZE: u32 = 128;

    /// The least room that a list gets when it first grows.
    pub const FIRST_CAPACITY: u32 = 4;

    /// A list gives room back once it has more than this many times what its items need, plus [`SPARE_BYTES`].
    pub const SPARSENESS: u32 = 4;
    pub const SPARE_BYTES: u32 = 1024;
}

/// A string. Its bytes start at its head, or lie within another object. The static strings of one ASCII character lie side
/// by side, in the order of their codes.
pub mod text {
    pub const BYTES: u32 = 0;
    /// 32 bits.
    pub const COUNT: u32 = 8;
    /// 32 bits, signed, and the only part that changes. If it is positive, it is a hash. If it is negative, its complement
    /// is how many bytes may be appended in place; a word of slack follows those. It is zero in a string of fewer than
    /// [`SHORT`] bytes.
    pub const STATE: u32 = 12;
    /// The first bytes, as [`head_of`] gives them.
    pub const HEAD: u32 = 16;
    pub const SIZE: u32 = 24;

    /// How many bytes a head holds.
    pub const WORD: u32 = 8;
    /// A *short* string has at most this many bytes, so that its first word and its last cover it.
    pub const SHORT: u32 = 16;
    /// A string of this many bytes or more that is appended to gives one with a room of zero, so that appending to that in
    /// turn moves it to a buffer with room to spare.
    pub const LONG: u32 = 32;
    /// This many bytes can be read after the end of any string, and [`SHORT`] before that end. Those that are not the
    /// string's own may hold anything.
    pub const OVERREAD: u32 = 32;

    /// The first eight bytes, lowest first, with zeros for any that are lacking.
    pub fn head_of(bytes: &[u8]) -> i64 {
        bytes.iter().take(WORD as usize).rev().fold(0, |head, &byte| head << 8 | i64::from(byte))
    }
}

/// A map, set or dict. The rest of it is the runtime's own.
pub mod table {
    pub const COUNT: u32 = 0;
}

/// A function value. Its code takes the closure as first argument.
pub mod closure {
    /// The index of a [`FuncId`](crate::ssa::FuncId), as a word.
    pub const FUNCTION: u32 = 0;
    /// What `===` compares; zero stands for the closure's own address.
    pub const IDENTITY: u32 = 8;
    pub const CAPTURES: u32 = 16;
}

/// What a search for a number accepts, as bits: an item that compares with it in any of these ways, or if negated, any
/// other item. At most one of `LESS` and `GREATER` is set.
pub mod relation {
    pub const LESS: i64 = 1;
    pub const EQUAL: i64 = 2;
    pub const GREATER: i64 = 4;
    pub const NEGATED: i64 = 8;
}
