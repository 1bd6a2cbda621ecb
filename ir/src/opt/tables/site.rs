//! The place of one call of a built-in, while code is being written to stand for it.

use crate::interval::Interval;
use crate::opt::edit::Cursor;
use crate::ssa::{
    Access, Block, Class, Condition, Definition, Edge, Function, InstData, IntOp, Op, Region, Shape, Storage,
    Terminator, Value,
};

pub struct Site<'a> {
    pub at: Cursor<'a>,
    pub call: InstData,
    /// What followed the call. Its parameters are the call's results.
    rest: Block,
    /// The block that makes the call after all, once there is one.
    fallback: Option<Block>,
}

/// A part of a table's entries or other arrays. Its shape is that of no value, so nothing is assumed of what it holds.
pub const fn part(offset: u32, storage: Storage) -> Access {
    Access { region: Region::Entry(Shape { id: u32::MAX, stride: 0, scanned: false }), offset, storage }
}

impl<'a> Site<'a> {
    /// Takes the call out of its block. Every path from there must then be finished.
    pub fn open(function: &'a mut Function, block: Block, position: usize) -> Self {
        let rest = function.split_off_terminator(block);
        function.blocks[rest].insts = function.blocks[block].insts.split_off(position + 1);
        let call = function.blocks[block].insts.remove(position);
        let call = function.insts[call].clone();
        for &result in &call.results {
            function.values[result].definition = Definition::Parameter(rest);
            function.blocks[rest].parameters.push(result);
        }
        Self { at: Cursor { function, block, origin: call.origin }, call, rest, fallback: None }
    }

    pub fn block(&mut self) -> Block {
        let block = self.at.function.add_block(self.at.origin);
        let blocks = &mut self.at.function.blocks;
        (blocks[block].cold, blocks[block].frequency) = (blocks[self.rest].cold, blocks[self.rest].frequency);
        block
    }

    pub fn terminate(&mut self, terminator: Terminator) {
        let data = &mut self.at.function.blocks[self.at.block];
        (data.terminator, data.terminator_origin) = (terminator, self.at.origin);
    }

    pub fn jump(&mut self, target: Block, arguments: &[Value]) {
        self.terminate(Terminator::Jump(Edge { target, arguments: arguments.into() }));
    }

    /// Goes on where the condition holds, and gives a new block for where it does not.
    pub fn split(&mut self, condition: Condition, a: Value, b: Value) -> Block {
        let otherwise = self.block();
        self.proceed_if(condition, a, b, otherwise);
        otherwise
    }

    pub fn proceed_if(&mut self, condition: Condition, a: Value, b: Value, otherwise: Block) {
        let (truth, next) = (self.at.compare(condition, a, b), self.block());
        self.terminate(Terminator::Branch(truth, [Edge::to(next), Edge::to(otherwise)]));
        self.at.block = next;
    }

    /// Leaves the work to the built-in unless the condition holds. Nothing that it relies on may have been changed yet.
    pub fn expect(&mut self, condition: Condition, a: Value, b: Value) {
        let fallback = self.fallback.unwrap_or_else(|| self.make_fallback());
        self.proceed_if(condition, a, b, fallback);
    }

    pub fn expect_with(&mut self, condition: Condition, a: Value, b: i64) {
        let b = self.at.constant(b);
        self.expect(condition, a, b);
    }

    fn make_fallback(&mut self) -> Block {
        let (block, InstData { op, arguments, results, origin }) = (self.block(), self.call.clone());
        let function = &mut *self.at.function;
        let call = function.add_inst(op, &arguments, &[Class::Word][..results.len()], origin);
        let data = &mut function.blocks[block];
        data.insts.push(call);
        data.terminator = Terminator::Jump(Edge { target: self.rest, arguments: function.insts[call].results.clone() });
        (data.cold, data.frequency) = (true, 0.0);
        *self.fallback.insert(block)
    }

    /// Starts a loop over one word, and gives its header and that word.
    pub fn open_loop(&mut self, start: Value) -> (Block, Value) {
        let header = self.block();
        self.jump(header, &[start]);
        self.at.block = header;
        (header, self.at.function.add_parameter(header, Class::Word))
    }

    /// Ends the path with the call's results.
    pub fn finish(&mut self, results: &[Value]) {
        self.jump(self.rest, results);
    }

    /// Ends the path with a result that is not zero. Saying so lets a test of it be threaded.
    pub fn finish_with_positive(&mut self, result: Value) {
        self.at.function.values[result].range = Interval::new(1, i64::MAX);
        self.finish(&[result]);
    }

    pub fn finish_with_zero(&mut self) {
        let zero = self.at.constant(0);
        self.finish(&[zero][..self.call.results.len()]);
    }

    pub fn load(&mut self, access: Access, base: Value) -> Value {
        self.at.word(Op::Load(access), &[base])
    }

    pub fn store(&mut self, access: Access, base: Value, value: Value) {
        self.at.effect(Op::Store(access), &[base, value]);
    }

    pub fn offset(&mut self, base: Value, position: Value, stride: u32) -> Value {
        self.at.word(Op::Offset { stride }, &[base, position])
    }

    /// Loads from the header of the table, which is the call's first argument.
    pub fn field(&mut self, field: Access) -> Value {
        self.load(field, self.call.arguments[0])
    }

    pub fn set_field(&mut self, field: Access, value: Value) {
        self.store(field, self.call.arguments[0], value);
    }

    pub fn add_to_field(&mut self, field: Access, amount: i64) {
        let old = self.field(field);
        let new = self.at.int_with(IntOp::Add, old, amount);
        self.set_field(field, new);
    }
}
