//! The stated limits on source text. Going past one is error 1202.

/// The size of one file, in bytes of UTF-8.
pub const MAX_SOURCE_BYTES: usize = 1 << 30;

/// How deeply expressions, blocks, types and patterns may nest; each access or call of a chain is a level.
/// Whatever walks a tree may recurse this deep.
pub const MAX_NESTING: u32 = 1000;
