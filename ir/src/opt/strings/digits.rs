//! The decimal digits of an integer in a template, three at a time from a table.

use super::code::Code;
use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::ssa::Condition::Below;
use crate::ssa::IntOp::{And, Mul, Or, Shl, Sub, TrailingZeros, UnsignedShr};
use crate::ssa::{Op, Storage, Value};

/// What `TextDigits` takes.
pub const SMALL_INTEGERS: Interval = Interval::new(-999_999, 9_999_999);
/// Where the count is, in what `TextDigits` gives.
const COUNT_SHIFT: i64 = 56;
const GROUP: i64 = 1000;
/// Multiplying by this and dropping 32 bits divides any number of two groups by one group.
const RECIPROCAL: i64 = (1 << 32) / GROUP + 1;
const SIX_ZEROS: i64 = 0x3030_3030_3030;

/// The values of the three digits of each number, a byte for each and the first lowest.
static GROUPS: [u32; GROUP as usize] = {
    let (mut groups, mut number) = ([0; _], 0);
    while number < GROUP as u32 {
        groups[number as usize] = (number / 100) | (number / 10 % 10) << 8 | (number % 10) << 16;
        number += 1;
    }
    groups
};

/// The text of one of the [`SMALL_INTEGERS`] as a head, and its count.
pub fn of(code: &mut Code, number: Value) -> [Value; 2] {
    let (done, other) = (code.join(&[Interval::FULL; 2]), code.side());
    code.require(number, Below, GROUP * GROUP, other, &[]);
    let scaled = code.int_with(Mul, number, RECIPROCAL);
    let high = code.int_with(UnsignedShr, scaled, 32);
    let (thousands, table) = (code.int_with(Mul, high, GROUP), code.constant(GROUPS.as_ptr() as i64));
    let [first, second] = [high, code.int(Sub, number, thousands)].map(|group| {
        let address = code.word(Op::Offset { stride: Storage::U32.size() }, &[table, group]);
        code.read(address, 0, Storage::U32)
    });
    let second = code.int_with(Shl, second, 24);
    let digits = code.int(Or, first, second);
    // The last digit stays even if it is a zero.
    let marked = code.int_with(Or, digits, 1 << 40);
    let lowest_bit = code.int_with(TrailingZeros, marked, 0);
    let (zeros, shift) = (code.int_with(UnsignedShr, lowest_bit, 3), code.int_with(And, lowest_bit, 56));
    let (padded, six) = (code.int_with(Or, digits, SIX_ZEROS), code.constant(6));
    let results = [code.int(UnsignedShr, padded, shift), code.int(Sub, six, zeros)];
    code.jump(done, &results);

    code.block = other;
    let packed = code.builtin(Builtin::TextDigits, &[number]);
    let results = [code.int_with(And, packed, (1 << COUNT_SHIFT) - 1), code.int_with(UnsignedShr, packed, COUNT_SHIFT)];
    code.jump(done, &results);
    code.enter(done)
}
