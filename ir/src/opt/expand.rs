//! Spells out `Item`, `Byte` and `Push`, so that their loads and checks can be optimised one by one.

use crate::abi;
use crate::ssa::{
    Access, Block, Class, Condition, Edge, Exit, Function, InstData, IntOp, Op, Origin, Region, Shape, Storage, Value,
};

pub fn run(function: &mut Function) {
    for first in function.blocks.keys() {
        let is_compound = |&inst| matches!(function.insts[inst].op, Op::Item(_) | Op::Byte | Op::Push(_));
        if !function.blocks[first].insts.iter().any(is_compound) {
            continue;
        }
        let mut block = first;
        for inst in std::mem::take(&mut function.blocks[first].insts) {
            let InstData { ref op, ref arguments, origin, .. } = function.insts[inst];
            let (op, arguments) = (op.clone(), arguments.clone());
            let mut steps = Steps { function, block, origin };
            let last = match op {
                Op::Item(shape) => Some(steps.item(shape, arguments[0], arguments[1])),
                Op::Byte => Some(steps.byte(arguments[0], arguments[1])),
                Op::Push(shape) => Some(steps.push(shape, arguments[0])),
                _ => None,
            };
            block = steps.block;
            if let Some((op, arguments)) = last {
                function.rewrite(inst, op, &arguments);
            }
            function.blocks[block].insts.push(inst);
        }
    }
}

/// Emits all but the last step of an expansion, which takes the place of the original and keeps its result.
struct Steps<'a> {
    function: &'a mut Function,
    block: Block,
    origin: Origin,
}

impl Steps<'_> {
    fn word(&mut self, op: Op, arguments: &[Value]) -> Value {
        self.function.append(self.block, op, arguments, Class::Word, self.origin)
    }

    fn effect(&mut self, block: Block, op: Op, arguments: &[Value]) {
        let inst = self.function.add_inst(op, arguments, &[], self.origin);
        self.function.blocks[block].insts.push(inst);
    }

    fn item(&mut self, shape: Shape, list: Value, index: Value) -> (Op, Vec<Value>) {
        let count = self.word(Op::Load(Access::list_count(shape)), &[list]);
        let position = self.word(Op::Index, &[index, count]);
        let buffer = self.word(Op::Load(Access::list_buffer(shape)), &[list]);
        (Op::Offset { stride: shape.stride }, vec![buffer, position])
    }

    fn byte(&mut self, text: Value, index: Value) -> (Op, Vec<Value>) {
        let load = |offset, storage| Op::Load(Access { region: Region::Fixed, offset, storage });
        let count = self.word(load(abi::text::COUNT, Storage::U32), &[text]);
        let position = self.word(Op::Index, &[index, count]);
        let bytes = self.word(load(abi::text::BYTES, Storage::Ref), &[text]);
        let address = self.word(Op::Offset { stride: 1 }, &[bytes, position]);
        (load(0, Storage::U8), vec![address])
    }

    fn push(&mut self, shape: Shape, list: Value) -> (Op, Vec<Value>) {
        let count = self.word(Op::Load(Access::list_count(shape)), &[list]);
        let capacity = self.word(Op::Load(Access::list_capacity(shape)), &[list]);
        let has_room = self.word(Op::Compare(Condition::Ne), &[count, capacity]);

        let rest = self.function.split_off_exit(self.block);
        let grow = self.function.add_block(self.origin);
        self.effect(grow, Op::Grow(shape), &[list]);
        self.function.blocks[grow].cold = true;
        self.function.blocks[grow].exit = Exit::Jump(Edge::to(rest));
        self.function.blocks[self.block].exit = Exit::Branch(has_room, [Edge::to(rest), Edge::to(grow)]);
        self.function.blocks[self.block].exit_origin = self.origin;
        self.block = rest;

        let one = self.word(Op::Word(1), &[]);
        let longer = self.word(Op::Int(IntOp::Add), &[count, one]);
        self.effect(rest, Op::Store(Access::list_count(shape)), &[list, longer]);
        let buffer = self.word(Op::Load(Access::list_buffer(shape)), &[list]);
        (Op::Offset { stride: shape.stride }, vec![buffer, count])
    }
}
