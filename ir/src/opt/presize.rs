//! Profile-guided presizing: gives a new list room for about as many items as the lists made there have been given.
//!
//! ```text
//! xs = []                      xs = [], with room for 8
//! … push xs, five times   →    … push xs, five times
//! ```
//!
//! A short list then never calls the runtime to grow. The room is small, so a wrong guess wastes little.

use rustc_hash::FxHashMap;

use super::edit::Cursor;
use crate::abi;
use crate::ssa::{Access, Block, Function, InstData, Op, Region, Shape, Storage, Value};

/// With fewer appends than this on average, most such lists may stay as they were made.
const LEAST_APPENDS: f32 = 0.7;
/// Lengths vary, so the room is this many times their average.
const MARGIN: f32 = 1.5;
const MAX_BYTES: u32 = 256;
/// Room that may hold pointers has to be cleared, a word at a time.
const MAX_SCANNED_BYTES: u32 = 128;

pub fn run(function: &mut Function) {
    let mut appends = FxHashMap::<(Value, Shape), f32>::default();
    for data in function.blocks.values().filter(|data| !data.cold) {
        for inst in data.insts.iter().map(|&inst| &function.insts[inst]) {
            if let Op::Push(shape) = inst.op {
                *appends.entry((inst.arguments[0], shape)).or_default() += data.frequency;
            }
        }
    }
    for block in function.blocks.keys().filter(|_| !appends.is_empty()) {
        for inst in std::mem::take(&mut function.blocks[block].insts) {
            // On a path that never runs, a slot of a union can bring any object to a `Push` of any shape.
            if let Some(shape) = function.insts[inst].op.new_list()
                && let Some(total) = appends.get(&(function.insts[inst].results[0], shape))
            {
                let (average, header) = (total / function.blocks[block].frequency, function.insts[inst].clone());
                if let Some([buffer, capacity]) = roomier_buffer(function, block, &header, shape, average) {
                    function.rewrite(inst, header.op, &[buffer, header.arguments[1], capacity]);
                }
            }
            function.blocks[block].insts.push(inst);
        }
    }
}

/// Makes a buffer with the items of a list's own and room for more. Gives it and its capacity.
fn roomier_buffer(
    function: &mut Function,
    block: Block,
    header: &InstData,
    shape: Shape,
    appends: f32,
) -> Option<[Value; 2]> {
    let &[buffer, count, _] = &header.arguments[..] else { return None };
    let count = u32::try_from(function.constant_word(count)?).ok()?;
    let most = if shape.scanned { MAX_SCANNED_BYTES } else { MAX_BYTES }.checked_div(shape.stride)?;
    let capacity = count.saturating_add((appends * MARGIN).ceil() as u32).max(abi::list::FIRST_CAPACITY).min(most);
    (appends >= LEAST_APPENDS && capacity > count).then_some(())?;
    let (mut fields, mut values) = match function.definition(buffer)? {
        InstData { op: Op::New { fields, .. }, arguments, .. } => (fields.to_vec(), arguments.to_vec()),
        InstData { op: Op::Word(0), .. } => Default::default(),
        _ => return None,
    };

    let mut at = Cursor { function, block, origin: header.origin };
    let (size, zero) = (capacity * shape.stride, at.constant(0));
    for offset in (count * shape.stride..size).step_by(Storage::Ref.size() as usize).filter(|_| shape.scanned) {
        fields.push(Access { region: Region::Item(shape), offset, storage: Storage::Ref });
        values.push(zero);
    }
    Some([at.word(Op::New { size, fields: fields.into() }, &values), at.constant(capacity.into())])
}
