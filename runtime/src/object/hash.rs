//! The steps that hashes of keys and of values are made of.

#[inline(always)]
pub fn mix(hash: u64, word: u64) -> u64 {
    hash.wrapping_add(word).wrapping_mul(0xf135_7aea_2e62_a9c5).rotate_left(26)
}

/// The bits of a float, the same for every NaN.
#[inline(always)]
pub fn canonical_bits(number: f64) -> u64 {
    if number.is_nan() { f64::NAN } else { number }.to_bits()
}
