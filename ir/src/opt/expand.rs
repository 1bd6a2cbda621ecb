//! Expansion: spells out `Item`, `Byte` and `Push`, so that their loads and checks can be optimised one by one.
//!
//! ```text
//! address = item list, i  →   position = index i, (load list.count)
//!                             address = offset (load list.buffer), position
//! ```

use super::edit::Cursor;
use crate::abi;
use crate::ssa::{Access, Condition, Edge, Function, InstData, IntOp, Op, Region, Shape, Storage, Terminator, Value};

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
            let mut at = Cursor { function, block, origin };
            let last = match op {
                Op::Item(shape) => Some(item(&mut at, shape, arguments[0], arguments[1])),
                Op::Byte => Some(byte(&mut at, arguments[0], arguments[1])),
                Op::Push(shape) => Some(push(&mut at, shape, arguments[0])),
                _ => None,
            };
            block = at.block;
            if let Some((op, arguments)) = last {
                function.rewrite(inst, op, &arguments);
            }
            function.blocks[block].insts.push(inst);
        }
    }
}

/// The last step of an expansion, which takes the place of the original and keeps its result.
type Last = (Op, Vec<Value>);

fn item(at: &mut Cursor, shape: Shape, list: Value, index: Value) -> Last {
    let count = at.word(Op::Load(Access::list_count(shape)), &[list]);
    let position = at.word(Op::Index, &[index, count]);
    let buffer = at.word(Op::Load(Access::list_buffer(shape)), &[list]);
    (Op::Offset { stride: shape.stride }, vec![buffer, position])
}

fn byte(at: &mut Cursor, text: Value, index: Value) -> Last {
    let load = |offset, storage| Op::Load(Access { region: Region::Fixed, offset, storage });
    let count = at.word(load(abi::text::COUNT, Storage::U32), &[text]);
    let position = at.word(Op::Index, &[index, count]);
    let bytes = at.word(load(abi::text::BYTES, Storage::Ref), &[text]);
    let address = at.word(Op::Offset { stride: 1 }, &[bytes, position]);
    (load(0, Storage::U8), vec![address])
}

fn push(at: &mut Cursor, shape: Shape, list: Value) -> Last {
    let count = at.word(Op::Load(Access::list_count(shape)), &[list]);
    let capacity = at.word(Op::Load(Access::list_capacity(shape)), &[list]);
    let has_room = at.compare(Condition::Ne, count, capacity);

    let grow = at.function.add_block(at.origin);
    at.continue_if(has_room, Edge::to(grow));
    at.function.blocks[grow].cold = true;
    at.function.blocks[grow].terminator = Terminator::Jump(Edge::to(at.block));
    Cursor { function: at.function, block: grow, origin: at.origin }.effect(Op::Grow(shape), &[list]);

    let longer = at.int_with(IntOp::Add, count, 1);
    at.effect(Op::Store(Access::list_count(shape)), &[list, longer]);
    let buffer = at.word(Op::Load(Access::list_buffer(shape)), &[list]);
    (Op::Offset { stride: shape.stride }, vec![buffer, count])
}
