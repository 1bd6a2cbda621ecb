//! Strings of at most two words, which are put together in registers.
//!
//! Overlapping stores take fewer instructions, but a load of the head must then wait until they have all reached the
//! cache. That is the very next thing that happens to a key, or to a string that grows by a character at a time.

use super::code::Code;
use crate::abi::text::{BYTES, COUNT, HEAD, SHORT, WORD, head_of};
use crate::ssa::Condition::{Eq, Lt};
use crate::ssa::IntOp::{Add, And, Max, Or, Shl, Sub, UnsignedShr, Xor};
use crate::ssa::{Access, Block, Op, Region, Storage, Value};

/// The most bytes in a [`Piece::Word`].
const MAX_IN_WORD: u32 = 7;

/// A part of a template that has been measured.
pub enum Piece {
    Literal(Vec<u8>),
    Text {
        text: Value,
        count: Value,
    },
    /// It is padded with zeros.
    Word {
        word: Value,
        count: Value,
    },
}

/// The first bytes of a string, padded with zeros.
struct Words {
    low: Value,
    high: Value,
    count: Value,
    /// The count is no more than this.
    most: u32,
}

impl Words {
    /// There must be fewer than [`SHORT`] bytes so far, and room for these.
    fn push(&mut self, code: &mut Code, word: Value, count: Value, most: u32) {
        let bits = code.int_with(Shl, self.count, 3);
        let shift = code.int_with(And, bits, 63);
        let (mut low, zero) = (code.int(Shl, word, shift), code.constant(0));
        // Two shifts, since one of 64 bits would do nothing.
        let (halved, rest) = (code.int_with(UnsignedShr, word, 1), code.int_with(Xor, shift, 63));
        let mut high = code.int(UnsignedShr, halved, rest);
        if self.most >= WORD {
            let starts_low = code.compare_with(Lt, self.count, WORD.into());
            high = code.word(Op::Select, &[starts_low, high, low]);
            low = code.word(Op::Select, &[starts_low, low, zero]);
        }
        self.most += most;
        if self.most > WORD {
            self.high = code.int(Or, self.high, high);
        }
        (self.low, self.count) = (code.int(Or, self.low, low), code.int(Add, self.count, count));
    }
}

/// The most bytes that the pieces can have, if they are sure to be short.
pub fn most_bytes(pieces: &[Piece]) -> Option<u32> {
    let most = |piece: &Piece| match piece {
        Piece::Literal(bytes) => u32::try_from(bytes.len()).ok(),
        Piece::Word { .. } => Some(MAX_IN_WORD),
        Piece::Text { .. } => None,
    };
    pieces.iter().map(most).sum::<Option<u32>>().filter(|&sum| sum <= SHORT)
}

/// A string of pieces, none of them empty, that have [`most_bytes`].
pub fn join(code: &mut Code, pieces: &[Piece], most: u32) -> Value {
    let zero = code.constant(0);
    let mut words = Words { low: zero, high: zero, count: zero, most: 0 };
    for piece in pieces {
        match *piece {
            Piece::Literal(ref bytes) => bytes.chunks(WORD as usize).for_each(|chunk| {
                let (word, count) = (code.constant(head_of(chunk)), code.constant(chunk.len() as i64));
                words.push(code, word, count, chunk.len() as u32);
            }),
            Piece::Word { word, count } => words.push(code, word, count, MAX_IN_WORD),
            Piece::Text { .. } => unreachable!("a string may be long"),
        }
    }
    new_string(code, words.count, &[words.low, words.high][..most.div_ceil(WORD) as usize])
}

/// Takes a string with a piece appended to `done`, if the piece is less than a word and the whole less than two.
/// Otherwise it goes on.
pub fn append(code: &mut Code, first: Value, piece: &Piece, done: Block) {
    let (word, added) = match *piece {
        Piece::Literal(ref bytes) if bytes.len() >= WORD as usize => return,
        Piece::Literal(ref bytes) => (code.constant(head_of(bytes)), code.constant(bytes.len() as i64)),
        Piece::Text { text, count } => (code.field(text, Access::TEXT_HEAD), count),
        Piece::Word { word, count } => (word, count),
    };
    let (longer, count) = (code.join(&[]), code.field(first, Access::TEXT_COUNT));
    let (total, doubled) = (code.int(Add, count, added), code.int_with(Shl, added, 1));
    // One test does for both limits.
    let excess = code.int(Or, total, doubled);
    let excess = code.int_with(UnsignedShr, excess, SHORT.ilog2().into());
    code.require(excess, Eq, 0, longer, &[]);

    let (low, bytes) = (code.field(first, Access::TEXT_HEAD), code.field(first, Access::TEXT_BYTES));
    let (second, past_head) = (code.read(bytes, WORD, Storage::I64), code.int_with(Sub, count, WORD.into()));
    let past_head = code.int_with(Max, past_head, 0);
    let mut words = Words { low, high: code.first_bytes(second, past_head), count, most: SHORT - 1 };
    words.push(code, word, added, MAX_IN_WORD);
    let text = new_string(code, total, &[words.low, words.high]);
    code.jump(done, &[text]);
    code.block = longer;
}

/// A string whose bytes are in these words.
pub fn new_string(code: &mut Code, count: Value, words: &[Value]) -> Value {
    let field = |offset| Access { region: Region::Fixed, offset, storage: Storage::I64 };
    // The count is written as a whole word, which clears the state.
    let offsets = [COUNT, HEAD, HEAD + WORD].into_iter().take(1 + words.len());
    let new = Op::New { size: HEAD + WORD * words.len() as u32, fields: offsets.map(field).collect() };
    let (text, start) = (code.word(new, &[&[count], words].concat()), code.constant(HEAD.into()));
    let bytes = code.offset(text, start);
    code.write(text, BYTES, bytes);
    text
}
