//! Hashes of 32 bits. An interner keeps one beside each id, so that growing its table reads none of the values.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

#[inline]
pub(crate) fn short_hash(value: &(impl Hash + ?Sized)) -> u32 {
    FxBuildHasher.hash_one(value) as u32
}

/// What the table is given. It looks at both ends of a hash.
#[inline]
pub(crate) fn full_hash(short: u32) -> u64 {
    u64::from(short) << 32 | u64::from(short)
}
