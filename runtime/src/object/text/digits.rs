//! The decimal digits of integers.

/// Numbers below this have at most a word of digits.
pub(super) const WORD_OF_DIGITS: u64 = 100_000_000;

#[inline(always)]
pub fn decimal_length(number: i64) -> usize {
    let digits = match u32::try_from(number.unsigned_abs() | 1) {
        Ok(small) => small.ilog10(),
        Err(_) => number.unsigned_abs().ilog10(),
    };
    usize::from(number < 0) + digits as usize + 1
}

/// The digits of a number below [`WORD_OF_DIGITS`], first lowest and padded with zeros, and their count.
#[inline(always)]
pub(super) fn digits(number: u64) -> (u64, usize) {
    // Each step halves every group of digits at once, dividing by a multiplication.
    let fours = (number / 10_000) | (number % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
    let ones = tens | (twos - 10 * tens) << 8;
    let leading_zeros = (ones | 1 << 56).trailing_zeros() / 8;
    ((ones | 0x3030_3030_3030_3030) >> (8 * leading_zeros), 8 - leading_zeros as usize)
}

/// The text of a number that takes at most seven characters, with their count in the highest byte.
#[inline(always)]
pub fn packed_digits(number: i64) -> u64 {
    let (word, count) = digits(number.unsigned_abs());
    let sign = u64::from(number < 0);
    word << (8 * sign) | (sign * u64::from(b'-')) | (count as u64 + sign) << 56
}
