//! Emits the branches and the accesses to strings that the expansions are made of.

use std::ops::{Deref, DerefMut};

use crate::abi::text::WORD;
use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::opt::Snapshot;
use crate::opt::edit::Cursor;
use crate::ssa::{Access, Block, Class, Condition, Edge, InstData, IntOp, Op, Region, Storage, Terminator, Value};

/// A constant string of more bytes than this is treated as any other.
const MAX_LITERAL: u64 = 64;
/// The share of the time that a slower path is taken to be needed.
const SIDE_SHARE: f32 = 0.05;

/// The code that takes the place of one call. The block that it has reached has no terminator yet.
pub struct Code<'a> {
    at: Cursor<'a>,
    snapshot: &'a dyn Snapshot,
    call: &'a InstData,
    /// Of the block that had the call.
    frequency: f32,
    cold: bool,
}

impl<'a> Deref for Code<'a> {
    type Target = Cursor<'a>;

    fn deref(&self) -> &Self::Target {
        &self.at
    }
}

impl DerefMut for Code<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.at
    }
}

/// Control flow.
impl<'a> Code<'a> {
    pub fn new(at: Cursor<'a>, snapshot: &'a dyn Snapshot, call: &'a InstData) -> Self {
        let (frequency, cold) = (at.function.blocks[at.block].frequency, at.function.blocks[at.block].cold);
        Self { at, snapshot, call, frequency, cold }
    }

    /// A block that runs about as often as the call did, with a parameter for each range.
    pub fn join(&mut self, ranges: &[Interval]) -> Block {
        let block = self.at.function.add_block(self.at.origin);
        let data = &mut self.at.function.blocks[block];
        (data.frequency, data.cold) = (self.frequency, self.cold);
        for &range in ranges {
            let parameter = self.function.add_parameter(block, Class::Word);
            self.function.values[parameter].range = range;
        }
        block
    }

    /// A block for a case that is less usual, though some programs will always have it.
    pub fn side(&mut self) -> Block {
        let block = self.join(&[]);
        self.function.blocks[block].frequency *= SIDE_SHARE;
        block
    }

    pub fn rare(&mut self) -> Block {
        let block = self.side();
        self.function.blocks[block].cold = true;
        block
    }

    /// Goes on in a block, and gives its parameters.
    pub fn enter<const N: usize>(&mut self, block: Block) -> [Value; N] {
        self.block = block;
        std::array::from_fn(|position| self.function.blocks[block].parameters[position])
    }

    pub fn jump(&mut self, target: Block, arguments: &[Value]) {
        self.at.function.blocks[self.at.block].terminator =
            Terminator::Jump(Edge { target, arguments: arguments.into() });
    }

    /// Leaves for the target unless the condition holds between a word and a constant.
    pub fn require(&mut self, word: Value, condition: Condition, constant: i64, target: Block, arguments: &[Value]) {
        let truth = self.compare_with(condition, word, constant);
        self.continue_if(truth, Edge { target, arguments: arguments.into() });
    }

    pub fn builtin(&mut self, builtin: Builtin, arguments: &[Value]) -> Value {
        self.word(Op::Builtin(builtin), arguments)
    }

    /// Makes the call after all.
    pub fn call(&mut self) -> Value {
        let result = self.at.word(self.call.op.clone(), &self.call.arguments);
        self.function.values[result].range = self.result_range();
        result
    }

    pub fn result_range(&self) -> Interval {
        self.function.values[self.call.results[0]].range
    }

    /// Gives the result of the current path, or that of the call if `otherwise` is taken.
    pub fn or_call(&mut self, result: Value, otherwise: Block) -> Value {
        let done = self.join(&[self.result_range()]);
        self.jump(done, &[result]);
        self.block = otherwise;
        let result = self.call();
        self.jump(done, &[result]);
        self.enter::<1>(done)[0]
    }
}

/// Strings.
impl Code<'_> {
    pub fn ascii_strings(&self) -> Option<i64> {
        self.snapshot.ascii_strings().map(u64::cast_signed)
    }

    /// The bytes of a string that is constant, and not long.
    pub fn literal(&self, text: Value) -> Option<Vec<u8>> {
        let header = self.snapshot.address(self.function.constant(text)?)?;
        let read = |base: u64, offset, storage| self.snapshot.read(base.checked_add(offset)?, storage);
        let field = |access: Access| read(header, access.offset.into(), access.storage);
        let count = field(Access::TEXT_COUNT).filter(|&count| count <= MAX_LITERAL)?;
        let bytes = field(Access::TEXT_BYTES)?;
        (0..count).map(|offset| Some(read(bytes, offset, Storage::U8)? as u8)).collect()
    }

    pub fn field(&mut self, text: Value, access: Access) -> Value {
        self.word(Op::Load(access), &[text])
    }

    pub fn offset(&mut self, bytes: Value, offset: Value) -> Value {
        self.word(Op::Offset { stride: 1 }, &[bytes, offset])
    }

    /// Reads from an address that is within a string or at its end.
    pub fn read(&mut self, address: Value, offset: u32, storage: Storage) -> Value {
        self.word(Op::Load(Access { region: Region::Text, offset, storage }), &[address])
    }

    pub fn write(&mut self, address: Value, offset: u32, word: Value) {
        self.effect(Op::Store(Access { region: Region::Text, offset, storage: Storage::I64 }), &[address, word]);
    }

    /// Where the last `size` of so many bytes start, or zero if there are fewer.
    pub fn start_of_last(&mut self, size: i64, count: Value) -> Value {
        let start = self.int_with(IntOp::Sub, count, size);
        self.int_with(IntOp::Max, start, 0)
    }

    /// The word at an offset in a string. Any bytes past the end hold anything.
    pub fn word_at(&mut self, text: Value, offset: Value) -> Value {
        let bytes = self.field(text, Access::TEXT_BYTES);
        let address = self.offset(bytes, offset);
        self.read(address, 0, Storage::I64)
    }

    /// The first `count` bytes of a word, or all of them, padded with zeros.
    pub fn first_bytes(&mut self, word: Value, count: Value) -> Value {
        let (all, bits) = (self.constant(-1), self.int_with(IntOp::Shl, count, 3));
        let unwanted = self.int(IntOp::Shl, all, bits);
        let wanted = self.int(IntOp::Xor, unwanted, all);
        let is_partial = self.compare_with(Condition::Lt, count, WORD.into());
        let mask = self.word(Op::Select, &[is_partial, wanted, all]);
        self.int(IntOp::And, word, mask)
    }
}
