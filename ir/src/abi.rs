//! Where things are in heap objects: the agreement between lowered code, both tiers and the library.
//!
//! Objects have no header. The collector never moves them, and takes any aligned word that points into an object, on the
//! stack or in a scanned object, as keeping it alive. Pointers to static data are ignored by it.

pub use counterpoint_frontend::types::MAX_COUNT;

/// No object lies below this address, so smaller values in a reference slot can stand for `null` and the like.
pub const FIRST_ADDRESS: i64 = 256;

/// Set in a reference to a collection that is seen through a converting view. Only the library looks inside a view.
pub const VIEW_BIT: i64 = 1;

/// A list: a header that points to the first of its items, each in its memory layout. The capacity counts from there. The
/// buffer that they lie in belongs to this list alone, and may be null while the capacity is zero.
pub mod list {
    pub const BUFFER: u32 = 0;
    pub const COUNT: u32 = 8;
    pub const CAPACITY: u32 = 16;
    pub const SIZE: u32 = 24;

    /// The least room that a list gets when it first grows.
    pub const FIRST_CAPACITY: u32 = 4;

    /// A list gives room back once it has more than this many times what its items need, plus [`SPARE_BYTES`].
    pub const SPARSENESS: u32 = 4;
    pub const SPARE_BYTES: u32 = 1024;
}

/// A string. Its bytes may follow the header or lie within another object. The static strings of one ASCII character lie
/// side by side, in the order of their codes.
pub mod text {
    pub const BYTES: u32 = 0;
    /// 32 bits.
    pub const COUNT: u32 = 8;
    pub const SIZE: u32 = 16;
}

/// A map, set or dict. The rest of it is the library's own.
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
