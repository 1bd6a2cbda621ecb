//! Expansion: spells out `Item`, `Byte` and `Push`, so that their loads and checks can be optimised one by one.
//!
//! ```text
//! address = item list, i  →   position = index i, (load list.count)
//!                             address = offset (load list.buffer), position
//! ```

use super::edit::Cursor;
use crate::abi;
use crate::ssa::{Access, Condition, Edge, Function, InstData, IntOp, Op, Region, Shape, Storage, Terminator, Value};

/// An empty list that is made in the same function gets its first buffer without a call, unless its items are larger than this.
const MAX_INLINE_STRIDE: u32 = 32;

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
    let header = at.function.definition(list).filter(|header| header.op.new_list() == Some(shape));
    let is_fresh = header.is_some_and(|header| at.function.constant_word(header.arguments[0]) == Some(0));
    let roomy = at.block;
    let mut growing = Cursor { function: at.function, block: grow, origin: at.origin };
    if is_fresh && (1..=MAX_INLINE_STRIDE).contains(&shape.stride) {
        let first = growing.function.add_block(growing.origin);
        let has_buffer = growing.compare_with(Condition::Ne, capacity, 0);
        growing.continue_if(has_buffer, Edge::to(first));
        let data = &mut growing.function.blocks[first];
        (data.cold, data.terminator) = (true, Terminator::Jump(Edge::to(roomy)));
        first_buffer(&mut Cursor { function: growing.function, block: first, origin: growing.origin }, shape, list);
    }
    growing.effect(Op::Grow(shape), &[list]);

    let longer = at.int_with(IntOp::Add, count, 1);
    at.effect(Op::Store(Access::list_count(shape)), &[list, longer]);
    let buffer = at.word(Op::Load(Access::list_buffer(shape)), &[list]);
    (Op::Offset { stride: shape.stride }, vec![buffer, count])
}

fn first_buffer(at: &mut Cursor, shape: Shape, list: Value) {
    // The collector reads all of a buffer that may hold pointers, so that must start as zeros.
    let size = abi::list::FIRST_CAPACITY * shape.stride;
    let zeroed = (0..if shape.scanned { size } else { 0 }).step_by(Storage::Ref.size() as usize);
    let fields: Box<_> =
        zeroed.map(|offset| Access { region: Region::Item(shape), offset, storage: Storage::Ref }).collect();
    let zeros = vec![at.constant(0); fields.len()];
    let buffer = at.word(Op::New { size, fields }, &zeros);
    let capacity = at.constant(abi::list::FIRST_CAPACITY.into());
    at.effect(Op::Store(Access::list_buffer(shape)), &[list, buffer]);
    at.effect(Op::Store(Access::list_capacity(shape)), &[list, capacity]);
}
