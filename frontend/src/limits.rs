//! The stated limits on source text, past which comes error 1202, and on types, past which comes error 2308.

/// The size of one file, in bytes of UTF-8.
pub const MAX_SOURCE_BYTES: usize = 1 << 28;

/// How deeply expressions, blocks, types and patterns may nest; each access or call of a chain is a level.
/// Whatever walks a tree may recurse this deep.
pub const MAX_NESTING: u32 = 1000;

/// How deeply a type may nest once its aliases are spelled out, and how long a chain of aliases may be.
pub const MAX_TYPE_DEPTH: usize = 2000;

/// The items of a tuple that `T[n]` or a splice makes.
pub const MAX_TUPLE_ITEMS: usize = 1 << 17;

/// The members of a union that a type expression gives. All its integers count as one, as do its strings and atoms.
pub const MAX_UNION_MEMBERS: usize = 4096;

/// The members, or the ranges, floats, strings and atoms, that a narrowed type may list and still be kept exactly where
/// paths join. Going past it is no error: the type is widened.
pub const MAX_NARROWED_VALUES: usize = 512;

/// The different instances of generic aliases that one type expression may expand to.
pub const MAX_ALIAS_INSTANCES: usize = 10_000;

/// How long a chain of files that import one another may be. Going past it is error 2104.
pub const MAX_IMPORT_DEPTH: usize = 1000;
