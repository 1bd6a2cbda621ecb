//! Slices, and strings of one character.

use super::code::Code;
use crate::abi::text::SIZE;
use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::ssa::Condition::{Below, BelowOrEq, Eq, Ge};
use crate::ssa::{Access, Block, Edge, Function, IntOp, Op, Storage, Value};

/// As a signed byte, one that continues a code point is below this.
const LEAST_LEADING_BYTE: i64 = -0x40;

pub fn slice(code: &mut Code, arguments: &[Value]) -> Option<Value> {
    let &[text, from, has_to, to] = arguments else { return None };
    let to = (code.function.constant_word(has_to)? != 0).then_some(to);
    let (bytes, count) = (code.field(text, Access::TEXT_BYTES), code.field(text, Access::TEXT_COUNT));
    // A negative bound that is not a constant is left to the call, as is one out of range.
    let mut position = |bound| match code.function.constant_word(bound) {
        Some(..0) => code.int(IntOp::Add, count, bound),
        _ => bound,
    };
    let (start, mut end) = (position(from), to.map_or(count, position));
    let (mut width, unusual) = (distance(code.function, start, end), code.rare());

    if width == Some(1)
        && let Some(strings) = code.ascii_strings()
    {
        let is_inside = code.compare(Below, start, count);
        code.continue_if(is_inside, Edge::to(unusual));
        let address = code.offset(bytes, start);
        let byte = code.read(address, 0, Storage::U8);
        return Some(character(code, strings, byte, unusual));
    }
    // It is usual to take a prefix of a string that may be shorter.
    if code.function.constant_word(end).is_some() {
        (end, width) = (code.int(IntOp::Min, end, count), None);
    }
    for (low, high) in [(start, end), (end, count)] {
        let is_in_order = code.compare(BelowOrEq, low, high);
        code.continue_if(is_in_order, Edge::to(unusual));
    }
    for bound in [start, end] {
        if bound != count && code.function.constant_word(bound) != Some(0) {
            let address = code.offset(bytes, bound);
            let byte = code.read(address, 0, Storage::I8);
            let (leads, is_end) = (code.compare_with(Ge, byte, LEAST_LEADING_BYTE), code.compare(Eq, bound, count));
            let is_boundary = code.int(IntOp::Or, leads, is_end);
            code.continue_if(is_boundary, Edge::to(unusual));
        }
    }
    let width = if let Some(width) = width { code.constant(width) } else { code.int(IntOp::Sub, end, start) };
    let address = code.offset(bytes, start);
    let word = code.read(address, 0, Storage::I64);
    let head = code.first_bytes(word, width);
    let found = code.join(&Access::TEXT_FIELDS.map(Access::range));
    code.jump(found, &[address, width, head]);

    // The paths meet before the part is made, so that its fields are known wherever it is used.
    code.block = unusual;
    let made = code.call();
    let fields = Access::TEXT_FIELDS.map(|access| code.field(made, access));
    code.jump(found, &fields);
    let [bytes, count, head] = code.enter(found);
    // A part of a part must not need that one to be made.
    let outer = code.function.definition(text).filter(|data| data.op == Op::Builtin(Builtin::TextPart));
    let whole = outer.map_or(text, |data| data.arguments[3]);
    let part = code.builtin(Builtin::TextPart, &[bytes, count, head, whole]);
    code.function.values[part].range = Interval::OBJECT;
    Some(part)
}

pub fn from_code_point(code: &mut Code, arguments: &[Value]) -> Option<Value> {
    let (&[code_point], Some(strings)) = (arguments, code.ascii_strings()) else { return None };
    let wide = code.side();
    Some(character(code, strings, code_point, wide))
}

/// The static string of a code point, if that is ASCII.
fn character(code: &mut Code, strings: i64, code_point: Value, otherwise: Block) -> Value {
    code.require(code_point, Below, 0x80, otherwise, &[]);
    let strings = code.constant(strings);
    let text = code.word(Op::Offset { stride: SIZE }, &[strings, code_point]);
    code.or_call(text, otherwise)
}

/// How much greater one word is than another, if that is always the same.
fn distance(function: &Function, low: Value, high: Value) -> Option<i64> {
    let split = |value| match function.constant_word(value) {
        Some(word) => (None, word),
        None => (Some(function.split_sum(value).0), function.split_sum(value).1),
    };
    let (low, high) = (split(low), split(high));
    (low.0 == high.0).then(|| high.1.wrapping_sub(low.1))
}
