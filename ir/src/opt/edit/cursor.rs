//! Adding instructions to the end of a block.

use crate::ssa::{
    Block, Class, Condition, Edge, Fault, Function, IntOp, Op, Origin, Storage, Terminator, Value, VectorOp,
};

pub struct Cursor<'a> {
    pub function: &'a mut Function,
    pub block: Block,
    pub origin: Origin,
}

impl Cursor<'_> {
    pub fn emit(&mut self, op: Op, arguments: &[Value], class: Class) -> Value {
        self.function.append(self.block, op, arguments, class, self.origin)
    }

    pub fn word(&mut self, op: Op, arguments: &[Value]) -> Value {
        self.emit(op, arguments, Class::Word)
    }

    pub fn effect(&mut self, op: Op, arguments: &[Value]) {
        let inst = self.function.add_inst(op, arguments, &[], self.origin);
        self.function.blocks[self.block].insts.push(inst);
    }

    pub fn vector(&mut self, op: VectorOp, lanes: Storage, arguments: &[Value]) -> Value {
        self.emit(Op::Vector(op, lanes), arguments, Class::Vector)
    }

    pub fn constant(&mut self, word: i64) -> Value {
        self.word(Op::Word(word), &[])
    }

    pub fn int(&mut self, op: IntOp, a: Value, b: Value) -> Value {
        self.word(Op::Int(op), &[a, b])
    }

    pub fn int_with(&mut self, op: IntOp, a: Value, b: i64) -> Value {
        let b = self.constant(b);
        self.int(op, a, b)
    }

    pub fn compare(&mut self, condition: Condition, a: Value, b: Value) -> Value {
        self.word(Op::Compare(condition), &[a, b])
    }

    pub fn compare_with(&mut self, condition: Condition, a: Value, b: i64) -> Value {
        let b = self.constant(b);
        self.compare(condition, a, b)
    }

    /// Checks an index that is known to be negative, and gives its position.
    pub fn position_from_end(&mut self, index: Value, count: Value) -> Value {
        let position = self.int(IntOp::Add, count, index);
        self.effect(Op::Guard(Condition::Below, Fault::IndexFromEnd), &[position, count]);
        position
    }

    /// Takes `otherwise` unless the truth value is 1, and goes on in a new block that has the old terminator.
    pub fn continue_if(&mut self, truth: Value, otherwise: Edge) {
        let rest = self.function.split_off_terminator(self.block);
        let data = &mut self.function.blocks[self.block];
        (data.terminator, data.terminator_origin) =
            (Terminator::Branch(truth, [Edge::to(rest), otherwise]), self.origin);
        self.block = rest;
    }
}
