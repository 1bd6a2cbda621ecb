//! Prints ordinary floats to a few places exactly, with integers alone. General methods need numbers of any length.

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// A float is its significand, divided by two to the power of this less its biased exponent.
const SHIFT_BIAS: u32 = 1075;
/// A sign, a point, and the digits of a `u64`.
const LONGEST: usize = 22;

/// The number with this many digits after the point, a tie going to the even one. `None` if it is too large or too long.
pub fn fixed_point(x: f64, digits: u32, buffer: &mut [u8; LONGEST]) -> Option<&str> {
    let bits = x.abs().to_bits();
    let shift = SHIFT_BIAS.checked_sub((bits >> FRACTION_BITS) as u32).filter(|&shift| shift > 0)?;
    // Past the limit on the shift, everything rounds to zero, so a zero or a subnormal needs no case of its own.
    let (significand, shift) = (bits & ((1 << FRACTION_BITS) - 1) | 1 << FRACTION_BITS, shift.min(u128::BITS - 1));
    let scaled = u128::from(significand) * u128::from(10u64.checked_pow(digits)?);
    let just_under_half = (1 << (shift - 1)) - 1;
    let mut rest = u64::try_from((scaled + just_under_half + (scaled >> shift & 1)) >> shift).ok()?;

    let (mut start, mut written) = (LONGEST, 0);
    let mut prepend = |byte| {
        start -= 1;
        buffer[start] = byte;
    };
    while rest > 0 || written <= digits {
        if written == digits && digits > 0 {
            prepend(b'.');
        }
        prepend(b'0' + (rest % 10) as u8);
        (rest, written) = (rest / 10, written + 1);
    }
    if x.is_sign_negative() {
        prepend(b'-');
    }
    str::from_utf8(&buffer[start..]).ok()
}

#[cfg(test)]
mod tests {
    use super::fixed_point;

    #[test]
    fn agrees_with_the_general_method() {
        let ties_and_thirds = (0..400).flat_map(|n| [f64::from(n) / 16.0, f64::from(n) / -3.0]);
        let magnitudes = (-330..25).map(|exponent| 1.234_567_890_123_5 * 10f64.powi(exponent));
        let mut handled = 0;
        for x in ties_and_thirds.chain(magnitudes).chain([5e-324, 0.995, 1.005, 4_503_599_627_370_495.5, f64::NAN]) {
            for digits in 0..22 {
                if let Some(text) = fixed_point(x, digits, &mut [0; _]) {
                    assert_eq!(text, format!("{x:.*}", digits as usize));
                    handled += 1;
                }
            }
        }
        assert!(handled > 20_000);
    }
}
