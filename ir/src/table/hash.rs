//! How the words of a key are hashed, under secrets that each process draws for itself.
//!
//! The hash is linear in the 32-bit halves of the words, with a secret coefficient for each. That is a universal family:
//! two keys chosen without knowing the secrets collide about once in 2^32 at worst. Being linear, it also turns runs and
//! grids of numbers into lattices, which spread over an index more evenly than chance would.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use super::MAX_KEY_WORDS;

/// The *digest* of a shorter string is this many bytes, which hold all of it: its bytes, zeros, and last its count.
pub const DIGEST_SIZE: usize = 16;
/// Where the count is in the second word of a digest.
pub const DIGEST_COUNT_SHIFT: u32 = 56;
/// The digest of a longer string is its hash, and then this word.
pub const DIGEST_LONG: u64 = (DIGEST_SIZE as u64) << DIGEST_COUNT_SHIFT;
/// By count, the bytes of a digest's second word that are the string's own.
pub static DIGEST_MASKS: [u64; DIGEST_SIZE] = {
    let (mut masks, mut count) = ([0; DIGEST_SIZE], 8);
    while count < DIGEST_SIZE {
        masks[count] = (1 << (8 * (count - 8))) - 1;
        count += 1;
    }
    masks
};

/// The bits of a multiplier that are left to chance, and spread keys that differ only in their high bits.
const FREE_BITS: u32 = 20;

/// The coefficients of a word, and of its upper half.
#[derive(Clone, Copy)]
pub struct WordSecret {
    pub whole: u64,
    pub upper: u64,
}

pub struct Secrets {
    /// For each hashed word but the first.
    pub words: [WordSecret; MAX_KEY_WORDS],
    /// What every index starts with.
    pub multiplier: u64,
    /// For hashes that go by a value's type.
    pub seeds: [u64; 2],
    replacements: u64,
}

#[inline]
pub fn secrets() -> &'static Secrets {
    static SECRETS: LazyLock<Secrets> = LazyLock::new(|| Secrets::new(RandomState::new().hash_one(0)));
    &SECRETS
}

impl Secrets {
    fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        Self {
            words: std::array::from_fn(|_| WordSecret { whole: random.u64(..), upper: random.u64(..) }),
            multiplier: even_spreader(&mut random),
            seeds: [random.u64(..), random.u64(..)],
            replacements: random.u64(..),
        }
    }

    /// Another multiplier, for an index that this one crowds.
    pub fn multiplier_after(&self, multiplier: u64) -> u64 {
        even_spreader(&mut fastrand::Rng::with_seed(self.replacements ^ multiplier))
    }
}

/// A random odd multiplier that keeps consecutive integers apart nearly as well as the golden ratio does. As a fraction of
/// 2^64, its continued fraction starts with only ones and twos, where that of the golden ratio has only ones.
fn even_spreader(random: &mut fastrand::Rng) -> u64 {
    let (mut numerator, mut denominator) = (1u64, 2u64);
    while denominator < 1 << 32 {
        (numerator, denominator) = (denominator, random.u64(1..=2) * denominator + numerator);
    }
    let fraction = ((u128::from(numerator) << 64) / u128::from(denominator)) as u64;
    (fraction ^ random.u64(..1 << FREE_BITS)) | 1
}

/// Takes no more than [`MAX_KEY_WORDS`].
#[derive(Default)]
pub struct WordHasher {
    hash: u64,
    count: usize,
}

impl WordHasher {
    #[inline(always)]
    pub fn add(&mut self, word: u64) {
        let term = match self.count.checked_sub(1) {
            None => word,
            Some(position) => {
                let WordSecret { whole, upper } = secrets().words[position];
                let upper_half = (word.cast_signed() >> 32).cast_unsigned();
                word.wrapping_mul(whole).wrapping_add(upper_half.wrapping_mul(upper))
            }
        };
        (self.hash, self.count) = (self.hash.wrapping_add(term), self.count + 1);
    }

    #[inline(always)]
    pub fn finish(self) -> u64 {
        self.hash
    }
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashSet;

    use super::*;

    #[test]
    fn every_multiplier_gives_consecutive_integers_slots_of_their_own() {
        for seed in 0..100 {
            let multiplier = Secrets::new(seed).multiplier;
            let homes: FxHashSet<_> = (0..4096u64).map(|key| key.wrapping_mul(multiplier) >> 50).collect();
            assert_eq!(homes.len(), 4096, "seed {seed}");
        }
    }

    #[test]
    fn keys_that_differ_only_in_their_top_bits_get_different_hashes() {
        let hash = |number: u64| {
            let mut hasher = WordHasher::default();
            (0..6).for_each(|word| hasher.add((number >> word & 1) << 63));
            hasher.finish()
        };
        let hashes: FxHashSet<_> = (0..64).map(hash).collect();
        assert_eq!(hashes.len(), 64);
    }
}
