//! Hashes text. The seeds differ from run to run, so that input cannot be chosen to collide.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use super::{Piece, SHORT, WORD};

static SEEDS: LazyLock<[u64; 2]> = LazyLock::new(|| [0, 1].map(|which: u8| RandomState::new().hash_one(which)));

/// Both halves of the product, so that every bit of the result depends on every bit of the factors.
#[inline(always)]
fn folded_product(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    product as u64 ^ (product >> 64) as u64
}

#[inline(always)]
pub(super) fn spread(bits: u64) -> u64 {
    folded_product(bits, 0xf135_7aea_2e62_a9c5)
}

#[inline(always)]
pub(super) fn of_short(head: u64, piece: Piece) -> u64 {
    let seeds = *SEEDS;
    spread(folded_product(head ^ seeds[0], piece.tail() ^ seeds[1]) ^ piece.count as u64)
}

/// A positive hash of a piece of at least [`SHORT`] bytes.
pub(super) fn digest(piece: Piece) -> i32 {
    let (seeds, last) = (*SEEDS, piece.count - SHORT);
    let absorb = |hash, offset| folded_product(piece.word(offset) ^ hash, piece.word(offset + WORD) ^ seeds[1]);
    let hash = (0..last).step_by(SHORT).fold(spread(piece.count as u64 ^ seeds[0]), absorb);
    (absorb(hash, last) as i32 & i32::MAX).max(1)
}
