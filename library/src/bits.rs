//! The bits of integers. Each of these is one instruction, and the checker works out the range of its result.

primitives! {
    /// The bits that are set in both.
    BitAnd("bit_and(a: int, b: int): int", Pure);

    /// The bits that are set in either.
    BitOr("bit_or(a: int, b: int): int", Pure);

    /// The bits that are set in just one of the two.
    BitXor("bit_xor(a: int, b: int): int", Pure);

    /// The number with every bit flipped.
    BitNot("bit_not(n: int): int", Pure);

    /// Shifts left. The count is taken modulo 64.
    Shl("shl(n: int, count: int): int", Pure);

    /// Shifts right, keeping the sign. The count is taken modulo 64.
    Shr("shr(n: int, count: int): int", Pure);

    /// Shifts right, bringing in zeros. The count is taken modulo 64.
    Ushr("ushr(n: int, count: int): int", Pure);

    /// How many of the 64 bits are set.
    BitCount("bit_count(n: int): 0 ... 64", Pure);

    /// How many of the 64 bits are clear above the highest that is set.
    LeadingZeros("leading_zeros(n: int): 0 ... 64", Pure);

    /// How many of the 64 bits are clear below the lowest that is set.
    TrailingZeros("trailing_zeros(n: int): 0 ... 64", Pure);

    /// Rotates the low `bits` bits left, by the count modulo `bits`. Below 64, the result is a `0 .. 2 ^ bits`.
    RotateLeft("rotate_left(n: int, count: int, $bits: 8 | 16 | 32 | 64 ?= 64): int", Pure);

    /// As `rotate_left`, to the right.
    RotateRight("rotate_right(n: int, count: int, $bits: 8 | 16 | 32 | 64 ?= 64): int", Pure);
}
