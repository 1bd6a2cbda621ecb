//! Templates of strings, numbers and truth values: measures the parts, allocates once, and stores each as whole words.
//!
//! ```text
//! """{{ s }}, {{ n }}"""   →   digits = those of n, in one word
//!                              t = s, with 2 + the count of digits more: in its room, or in a copy
//!                              store ", ", and then digits
//! ```
//!
//! A word may spill past its part. The next part overwrites them, and after the last there is slack.

use counterpoint_frontend::types::TypeId;
use cranelift_entity::EntityRef;

use super::code::Code;
use super::digits::{self, SMALL_INTEGERS};
use super::short::{self, Piece};
use crate::abi::text::{HEAD, LONG, SHORT, SIZE, WORD, head_of};
use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::ssa::Condition::{BelowOrEq, Ge, Gt, Lt, Ne};
use crate::ssa::IntOp::{Add, Max, Sub};
use crate::ssa::{Access, Block, Class, Edge, Op, Storage, Value};

const MAX_PARTS: usize = 12;
/// Beside copying a longer part, a call costs little, and the runtime copies faster.
const MAX_PART_BYTES: i64 = 256;

enum Part {
    Literal(Vec<u8>),
    Text(Value),
    Int(Value),
    /// By its bits.
    Float(Value),
    Bool(Value),
}

pub fn build(code: &mut Code, arguments: &[Value]) -> Option<Value> {
    let mut parts = parts(code, arguments)?;
    let is_slice = |text| code.function.definition(text).is_some_and(|data| data.op == Op::Builtin(Builtin::TextPart));
    // The first part may have any length, since it is appended to.
    let first = match parts[..] {
        [] | [Part::Literal(_) | Part::Text(_)] => return None,
        [Part::Float(bits)] => return Some(float_text(code, bits)),
        [Part::Text(first), ..] if !is_slice(first) => Some(first),
        _ => None,
    };
    parts.drain(..usize::from(first.is_some()));

    let general = code.side();
    let (pieces, added) = measure(code, parts, general);
    if let (None, Some(most)) = (first, short::most_bytes(&pieces)) {
        let text = short::join(code, &pieces, most);
        return Some(code.or_call(text, general));
    }
    let done = code.join(&[code.result_range()]);
    if pieces.iter().all(|piece| matches!(piece, Piece::Text { .. })) {
        match first {
            Some(first) => code.require(added, Ne, 0, done, &[first]),
            None => code.require(added, Ne, 0, general, &[]),
        }
    }
    if let (Some(first), [piece]) = (first, &pieces[..]) {
        short::append(code, first, piece, done);
        if let Piece::Text { text, .. } = *piece {
            let before = code.field(first, Access::TEXT_COUNT);
            code.require(before, Ne, 0, done, &[text]);
        }
    }
    let (text, mut cursor) = allocate(code, first, added);
    for piece in &pieces {
        let count = write(code, piece, cursor);
        cursor = code.offset(cursor, count);
    }
    code.jump(done, &[text]);
    let [text] = code.enter(done);
    Some(code.or_call(text, general))
}

/// Neighbouring literals are joined, and empty ones dropped.
fn parts(code: &Code, arguments: &[Value]) -> Option<Vec<Part>> {
    let mut parts = Vec::new();
    for &[ty, payload] in arguments.as_chunks().0 {
        let ty = TypeId::new(usize::try_from(code.function.constant_word(ty)?).ok()?);
        match (ty, parts.last_mut()) {
            (TypeId::INT, _) => parts.push(Part::Int(payload)),
            (TypeId::FLOAT, _) => parts.push(Part::Float(payload)),
            (TypeId::BOOL, _) => parts.push(Part::Bool(payload)),
            (TypeId::STR, last) => match (code.literal(payload), last) {
                (None, _) => parts.push(Part::Text(payload)),
                (Some(bytes), Some(Part::Literal(before))) => before.extend(bytes),
                (Some(bytes), _) => parts.extend((!bytes.is_empty()).then_some(Part::Literal(bytes))),
            },
            _ => return None,
        }
    }
    (parts.len() <= MAX_PARTS).then_some(parts)
}

/// Gives the pieces and the sum of their counts. Leaves for `general` if any is large.
fn measure(code: &mut Code, parts: Vec<Part>, general: Block) -> (Vec<Piece>, Value) {
    let mut longest = None;
    for part in &parts {
        match *part {
            Part::Literal(_) | Part::Float(_) | Part::Bool(_) => {}
            Part::Text(text) => {
                let count = code.field(text, Access::TEXT_COUNT);
                longest = Some(longest.map_or(count, |so_far| code.int(Max, so_far, count)));
            }
            Part::Int(number) => {
                let rank = code.int_with(Sub, number, SMALL_INTEGERS.low);
                code.require(rank, BelowOrEq, SMALL_INTEGERS.high - SMALL_INTEGERS.low, general, &[]);
            }
        }
    }
    if let Some(longest) = longest {
        code.require(longest, BelowOrEq, MAX_PART_BYTES, general, &[]);
    }
    let (mut pieces, mut literal_bytes, mut sum) = (Vec::new(), 0, code.constant(0));
    for part in parts {
        let piece = match part {
            Part::Literal(bytes) => Piece::Literal(bytes),
            Part::Text(text) => Piece::Text { text, count: code.field(text, Access::TEXT_COUNT) },
            Part::Int(number) => {
                let [word, count] = digits::of(code, number);
                Piece::Word { word, count }
            }
            Part::Float(bits) => {
                let text = float_text(code, bits);
                Piece::Text { text, count: code.field(text, Access::TEXT_COUNT) }
            }
            Part::Bool(truth) => {
                let truth = code.compare_with(Ne, truth, 0);
                let [yes, no] = ["true", "false"].map(|text| code.constant(head_of(text.as_bytes())));
                let longer = code.constant("false".len() as i64);
                Piece::Word { word: code.word(Op::Select, &[truth, yes, no]), count: code.int(Sub, longer, truth) }
            }
        };
        match piece {
            Piece::Literal(ref bytes) => literal_bytes += bytes.len() as i64,
            Piece::Text { count, .. } | Piece::Word { count, .. } => sum = code.int(Add, sum, count),
        }
        pieces.push(piece);
    }
    (pieces, code.int_with(Add, sum, literal_bytes))
}

fn float_text(code: &mut Code, bits: Value) -> Value {
    let number = code.emit(Op::BitsToFloat, &[bits], Class::Float);
    let text = code.builtin(Builtin::TextOfFloat, &[number]);
    code.function.values[text].range = Interval::OBJECT;
    text
}

/// A string of `first` and more bytes, and the address of those.
fn allocate(code: &mut Code, first: Option<Value>, added: Value) -> (Value, Value) {
    let Some(first) = first else { return blank(code, added) };
    let (made, growing, general) = (code.join(&[Interval::FULL; 2]), code.join(&[]), code.side());
    let (before, state) = (code.field(first, Access::TEXT_COUNT), code.field(first, Access::TEXT_STATE));
    let count = code.int(Add, before, added);
    let arrive = |code: &mut Code, text, bytes| {
        let cursor = code.offset(bytes, before);
        code.jump(made, &[text, cursor]);
    };

    code.require(state, Ge, 0, growing, &[]);
    code.require(before, BelowOrEq, MAX_PART_BYTES, general, &[]);
    let (text, bytes) = blank(code, count);
    let (is_long, zero) = (code.compare_with(Ge, before, LONG.into()), code.constant(0));
    let new_state = code.int(Sub, zero, is_long);
    code.effect(Op::Store(Access::TEXT_STATE), &[text, new_state]);
    write(code, &Piece::Text { text: first, count: before }, bytes);
    arrive(code, text, bytes);

    code.block = growing;
    let state = code.int(Add, state, added);
    code.require(state, Lt, 0, general, &[]);
    let (bytes, head) = (code.field(first, Access::TEXT_BYTES), code.field(first, Access::TEXT_HEAD));
    let fields = [Access::TEXT_BYTES, Access::TEXT_COUNT, Access::TEXT_STATE, Access::TEXT_HEAD].into();
    let text = code.word(Op::New { size: SIZE, fields }, &[bytes, count, state, head]);
    let no_room = code.constant(0);
    code.effect(Op::Store(Access::TEXT_STATE), &[first, no_room]);
    arrive(code, text, bytes);

    code.block = general;
    let text = code.builtin(Builtin::TextExtend, &[first, added]);
    let bytes = code.field(text, Access::TEXT_BYTES);
    arrive(code, text, bytes);
    code.enter::<2>(made).into()
}

/// A string whose bytes are yet to be written, and their address. The back end allocates a small one without a call.
fn blank(code: &mut Code, count: Value) -> (Value, Value) {
    let (text, start) = (code.builtin(Builtin::TextBlank, &[count]), code.constant(HEAD.into()));
    (text, code.offset(text, start))
}

/// Gives the count of the piece.
fn write(code: &mut Code, piece: &Piece, cursor: Value) -> Value {
    match *piece {
        Piece::Literal(ref bytes) => {
            for (chunk, offset) in bytes.chunks(WORD as usize).zip((0..).step_by(WORD as usize)) {
                let word = code.constant(head_of(chunk));
                code.write(cursor, offset, word);
            }
            code.constant(bytes.len() as i64)
        }
        Piece::Text { text, count } => {
            write_middle(code, text, count, cursor);
            write_ends(code, text, count, cursor);
            count
        }
        Piece::Word { word, count } => {
            code.write(cursor, 0, word);
            count
        }
    }
}

/// Writes the first and the last word of a string, which cover a short one.
fn write_ends(code: &mut Code, text: Value, count: Value, cursor: Value) {
    // If the head has all the bytes, it overwrites the other word.
    let last = code.start_of_last(WORD.into(), count);
    let (tail, head) = (code.word_at(text, last), code.field(text, Access::TEXT_HEAD));
    let end = code.offset(cursor, last);
    code.write(end, 0, tail);
    code.write(cursor, 0, head);
}

/// Writes what lies between those words, two words at a time.
fn write_middle(code: &mut Code, text: Value, count: Value, cursor: Value) {
    let (header, done, zero) = (code.side(), code.join(&[]), code.constant(0));
    let offset = code.function.add_parameter(header, Class::Word);
    let (bytes, length) = (code.field(text, Access::TEXT_BYTES), code.int_with(Sub, count, SHORT.into()));
    code.require(length, Gt, 0, done, &[]);
    code.jump(header, &[zero]);

    code.block = header;
    let (from, to) = (code.offset(bytes, offset), code.offset(cursor, offset));
    for start in [WORD, 2 * WORD] {
        let word = code.read(from, start, Storage::I64);
        code.write(to, start, word);
    }
    let next = code.int_with(Add, offset, (2 * WORD).into());
    let has_more = code.compare(Lt, next, length);
    code.continue_if(has_more, Edge::to(done));
    code.jump(header, &[next]);
    code.block = done;
}
