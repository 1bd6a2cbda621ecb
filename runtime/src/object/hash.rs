//! The steps that hashes of values are made of.

use counterpoint_ir::table::secrets;

/// Takes one more word into a hash, under the secrets of this process. Folding the whole product lets every bit count.
#[inline(always)]
pub fn mix(hash: u64, word: u64) -> u64 {
    let [first, second] = secrets().seeds;
    let product = u128::from(hash ^ first) * u128::from(word ^ second);
    product as u64 ^ (product >> 64) as u64
}

/// The bits of a float, the same for every NaN.
#[inline(always)]
pub fn canonical_bits(number: f64) -> u64 {
    if number.is_nan() { f64::NAN } else { number }.to_bits()
}
