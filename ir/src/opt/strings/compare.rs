//! Equality, order and searches. The heads of two strings, which are in their headers, settle most cases.

use super::code::Code;
use crate::abi::text::{SHORT, WORD, head_of};
use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::ssa::Condition::{Eq, Ge, Gt, Le, Ne};
use crate::ssa::IntOp::{Add, And, Min, Mul, Or, Shl, Sub, TrailingZeros, UnsignedShr, Xor};
use crate::ssa::{Access, Op, Storage, Value};

/// The lowest bit of each byte.
const LOW_BITS: i64 = 0x0101_0101_0101_0101;
/// A literal of more bytes than this is searched by the native.
const MAX_SEARCHED: usize = 32;

/// The bits in which a field of two strings differs.
fn difference(code: &mut Code, texts: [Value; 2], access: Access) -> Value {
    let [a, b] = texts.map(|text| code.field(text, access));
    code.int(Xor, a, b)
}

pub fn equal(code: &mut Code, arguments: &[Value]) -> Option<Value> {
    let &[a, b] = arguments else { return None };
    let (done, no, yes) = (code.join(&[Interval::BOOL]), code.constant(0), code.constant(1));
    let [heads, counts] = [Access::TEXT_HEAD, Access::TEXT_COUNT].map(|access| difference(code, [a, b], access));
    let differences = code.int(Or, heads, counts);
    code.require(differences, Eq, 0, done, &[no]);

    if let Some((literal, other)) = code.literal(b).zip(Some(a)).or_else(|| code.literal(a).zip(Some(b))) {
        for (position, chunk) in literal.chunks(WORD as usize).enumerate().skip(1) {
            let offset = code.constant(position as i64 * i64::from(WORD));
            let word = code.word_at(other, offset);
            let word = code.int_with(And, word, mask_of(chunk));
            code.require(word, Eq, head_of(chunk), done, &[no]);
        }
        code.jump(done, &[yes]);
        return Some(code.enter::<1>(done)[0]);
    }

    // Whether a string has more than a head is hard to predict, so that is no branch.
    let count = code.field(a, Access::TEXT_COUNT);
    let last = code.start_of_last(WORD.into(), count);
    let tails = [a, b].map(|text| code.word_at(text, last));
    let (tails, has_tails) = (code.int(Xor, tails[0], tails[1]), code.compare_with(Gt, count, WORD.into()));
    let differences = code.word(Op::Select, &[has_tails, tails, no]);
    code.require(differences, Eq, 0, done, &[no]);
    code.require(count, Gt, SHORT.into(), done, &[yes]);

    let long = code.side();
    code.jump(long, &[]);
    code.block = long;
    let addresses = difference(code, [a, b], Access::TEXT_BYTES);
    code.require(addresses, Ne, 0, done, &[yes]);
    let [a, b] = [a, b].map(|text| code.field(text, Access::TEXT_BYTES));
    let are_equal = code.builtin(Builtin::TextEndsEqual, &[a, b, count]);
    code.jump(done, &[are_equal]);
    Some(code.enter::<1>(done)[0])
}

pub fn order(code: &mut Code, arguments: &[Value]) -> Option<Value> {
    let &[a, b] = arguments else { return None };
    if [a, b].iter().any(|&text| code.literal(text).is_some_and(|literal| literal.len() <= 1)) {
        let [a, b] = [a, b].map(|text| first_byte_and_count(code, text));
        return Some(code.int(Sub, a, b));
    }
    let (done, differing, tied) = (code.join(&[Interval::FULL]), code.join(&[Interval::FULL; 3]), code.side());
    let heads = [a, b].map(|text| code.field(text, Access::TEXT_HEAD));
    let differences = code.int(Xor, heads[0], heads[1]);
    code.require(differences, Ne, 0, tied, &[]);
    let bit = code.int_with(TrailingZeros, differences, 0);
    code.jump(differing, &[heads[0], heads[1], bit]);

    // Names and paths often share a head, so the second word needs no call either.
    code.block = tied;
    let counts = [a, b].map(|text| code.field(text, Access::TEXT_COUNT));
    let (shorter, excess) = (code.int(Min, counts[0], counts[1]), code.int(Sub, counts[0], counts[1]));
    let [a, b] = [a, b].map(|text| code.field(text, Access::TEXT_BYTES));
    let seconds = [a, b].map(|bytes| code.read(bytes, WORD, Storage::I64));
    let differences = code.int(Xor, seconds[0], seconds[1]);
    let bit = code.int_with(TrailingZeros, differences, 0);
    let (same_bytes, covered) = (code.int_with(UnsignedShr, bit, 3), code.int_with(Min, shorter, SHORT.into()));
    let undecided = code.int(Sub, covered, same_bytes);
    code.require(undecided, Le, WORD.into(), differing, &[seconds[0], seconds[1], bit]);
    code.require(shorter, Gt, SHORT.into(), done, &[excess]);
    let sign = code.builtin(Builtin::TextEndsCompare, &[a, counts[0], b, counts[1]]);
    code.jump(done, &[sign]);

    // The first byte is the lowest, so the lowest bit that differs is in the byte that decides.
    let [x, y, bit] = code.enter(differing);
    let shift = code.int_with(And, bit, 56);
    let [x, y] = [x, y].map(|word| {
        let rest = code.int(UnsignedShr, word, shift);
        code.int_with(And, rest, 0xff)
    });
    let sign = code.int(Sub, x, y);
    code.jump(done, &[sign]);
    Some(code.enter::<1>(done)[0])
}

/// A word that orders any string against one of at most one byte.
fn first_byte_and_count(code: &mut Code, text: Value) -> Value {
    let (head, count) = (code.field(text, Access::TEXT_HEAD), code.field(text, Access::TEXT_COUNT));
    let byte = code.int_with(And, head, 0xff);
    let high = code.int_with(Shl, byte, u32::BITS.into());
    code.int(Or, high, count)
}

pub fn starts_with(code: &mut Code, arguments: &[Value]) -> Option<Value> {
    let &[text, prefix] = arguments else { return None };
    let head = code.field(text, Access::TEXT_HEAD);
    // Padding cannot match a prefix that does not end in a zero.
    if let Some(prefix) = code.literal(prefix).filter(|bytes| bytes.len() <= WORD as usize && bytes.last() != Some(&0))
    {
        return Some(begins(code, head, &prefix));
    }
    let (done, long, no) = (code.join(&[Interval::BOOL]), code.side(), code.constant(0));
    let [count, wanted] = [text, prefix].map(|text| code.field(text, Access::TEXT_COUNT));
    let (start, expected) = (code.first_bytes(head, wanted), code.field(prefix, Access::TEXT_HEAD));
    let differences = code.int(Xor, start, expected);
    code.require(differences, Eq, 0, done, &[no]);
    code.require(wanted, Le, WORD.into(), long, &[]);
    let fits = code.compare(Le, wanted, count);
    let truth = code.or_call(fits, long);
    code.jump(done, &[truth]);
    Some(code.enter::<1>(done)[0])
}

pub fn ends_with(code: &mut Code, arguments: &[Value]) -> Option<Value> {
    let &[text, suffix] = arguments else { return None };
    let suffix = code.literal(suffix).filter(|suffix| suffix.len() <= WORD as usize)?;
    let count = code.field(text, Access::TEXT_COUNT);
    let start = code.start_of_last(suffix.len() as i64, count);
    let word = code.word_at(text, start);
    let (fits, matches) = (code.compare_with(Ge, count, suffix.len() as i64), begins(code, word, &suffix));
    let truth = code.int(And, fits, matches);
    code.function.values[truth].range = Interval::BOOL;
    Some(truth)
}

/// Finds a character in a literal, as in `"aeiou".contains.(c)`.
pub fn find(code: &mut Code, arguments: &[Value]) -> Option<Value> {
    let &[text, part, from] = arguments else { return None };
    code.function.constant_word(from).filter(|&from| from == 0)?;
    let mut literal = code.literal(text).filter(|literal| literal.len() <= MAX_SEARCHED)?;
    // No text has this byte.
    literal.resize(literal.len().next_multiple_of(WORD as usize), u8::MAX);
    let (done, other) = (code.join(&[code.result_range()]), code.side());
    let (count, byte) = (code.field(part, Access::TEXT_COUNT), code.field(part, Access::TEXT_HEAD));
    code.require(count, Eq, 1, other, &[]);
    let copies = code.int_with(Mul, byte, LOW_BITS);
    for (chunk, start) in literal.chunks(WORD as usize).zip((0..).step_by(WORD as usize)) {
        // Subtracting one from each byte sets the high bit of the first that is zero, and of none before it that lacked it.
        let differences = code.int_with(Xor, copies, head_of(chunk));
        let (lowered, flipped) = (code.int_with(Sub, differences, LOW_BITS), code.int_with(Xor, differences, -1));
        let gained = code.int(And, lowered, flipped);
        let marks = code.int_with(And, gained, LOW_BITS << 7);
        let next = code.join(&[]);
        code.require(marks, Ne, 0, next, &[]);
        let bit = code.int_with(TrailingZeros, marks, 0);
        let within = code.int_with(UnsignedShr, bit, 3);
        let offset = code.int_with(Add, within, start);
        code.jump(done, &[offset]);
        code.block = next;
    }
    let absent = code.constant(-1);
    let offset = code.or_call(absent, other);
    code.jump(done, &[offset]);
    Some(code.enter::<1>(done)[0])
}

fn begins(code: &mut Code, word: Value, bytes: &[u8]) -> Value {
    let start = code.int_with(And, word, mask_of(bytes));
    code.compare_with(Eq, start, head_of(bytes))
}

/// The bits of a word that at most eight bytes take up.
fn mask_of(bytes: &[u8]) -> i64 {
    head_of(&[u8::MAX; WORD as usize][..bytes.len()])
}
