//! Reserving: makes room before a counted loop for the item that each of its iterations appends.
//!
//! ```text
//! for i from a to n:         reserve xs, n - a
//!   push xs, f(i)       →    for i from a to n: push xs, f(i)
//! ```
//!
//! The list then need not grow and be copied step by step. Each append keeps its own test, so a wrong guess is harmless.
//! It runs before appends are spelt out, and before loops are rotated.

use super::edit::{Cursor, Nest};
use crate::analysis::{Loop, defining_blocks};
use crate::builtin::Effect;
use crate::ssa::{Access, Condition, Edge, Function, InstData, IntOp, Op, Shape, Terminator, Value};

/// A list with no more items than this is quick enough to grow.
const FEW_ITEMS: i64 = 4;

pub fn run(function: &mut Function) {
    if !function.insts.values().any(|inst| matches!(inst.op, Op::Push(_))) {
        return;
    }
    let nest = Nest::new(function);
    let homes = defining_blocks(function, &nest.cfg);
    let is_invariant = |id: Loop, value: Value| !nest.loops.contains(id, homes[value]);
    for id in nest.hot_innermost(function) {
        let lists = appended_lists(function, &nest, id).into_iter().filter(|&(list, _)| is_invariant(id, list));
        let lists: Vec<_> = lists.collect();
        let Some((start, bound)) = span(function, &nest, id).filter(|_| !lists.is_empty()) else { continue };
        // The header runs at least once, so what it loads can be loaded just before it too.
        let loaded = function.definition(bound).filter(|_| homes[bound] == nest.loops[id].header).cloned();
        let origin = function.blocks[nest.loops[id].header].terminator_origin;
        let mut at = Cursor { block: nest.preheader(id), origin, function };
        let bound = match loaded {
            _ if is_invariant(id, bound) => bound,
            Some(InstData { op: op @ Op::Load(_), arguments, .. })
                if is_invariant(id, arguments[0]) && is_first_step(at.function, &nest, id, bound) =>
            {
                at.word(op, &arguments)
            }
            _ => continue,
        };
        let items = at.int(IntOp::Sub, bound, start);
        lists.into_iter().for_each(|(list, shape)| reserve(&mut at, list, shape, items));
    }
}

/// The lists that every iteration appends to, unless the loop may also take items away. A test for an absent value
/// also rules a loop out, since it may be what shows that there is a list at all.
fn appended_lists(function: &Function, nest: &Nest, id: Loop) -> Vec<(Value, Shape)> {
    let mut lists = Vec::new();
    for &block in &nest.loops[id].blocks {
        for inst in function.blocks[block].insts.iter().map(|&inst| &function.insts[inst]) {
            match inst.op {
                Op::Push(shape) if nest.runs_every_iteration(id, block) => lists.push((inst.arguments[0], shape)),
                Op::Grow(_) => return Vec::new(),
                Op::Guard(_, fault) if fault.is_void() => return Vec::new(),
                Op::Builtin(builtin) if builtin.effect() == Effect::WritesList => return Vec::new(),
                _ => {}
            }
        }
    }
    lists.dedup();
    lists
}

/// The start and the bound of a loop that counts up by one, and that only its header's test leaves.
fn span(function: &Function, nest: &Nest, id: Loop) -> Option<(Value, Value)> {
    let info = &nest.loops[id];
    let Terminator::Branch(truth, [stays, _]) = &function.blocks[info.header].terminator else { return None };
    let (Condition::Lt, counter, bound) = function.word_comparison(*truth)? else { return None };
    let position = function.blocks[info.header].parameters.iter().position(|&parameter| parameter == counter)?;
    let steps_by_one = |next: Value| function.with_constant(IntOp::Add, next) == Some((counter, 1));
    let is_counted = nest.loops.contains(id, stays.target)
        && nest.loops.exits(id, function).len() == 1
        && !nest.loops.contains(id, function.blocks[info.header].terminator.edges()[1].target)
        && info.latches.iter().all(|latch| steps_by_one(latch.of(function).arguments[position]));
    is_counted.then(|| (info.entries[0].of(function).arguments[position], bound))
}

/// Whether nothing but constants comes before a value in the header, so that no guard protects it.
fn is_first_step(function: &Function, nest: &Nest, id: Loop, value: Value) -> bool {
    let mut insts = function.blocks[nest.loops[id].header].insts.iter().map(|&inst| &function.insts[inst]);
    insts.find(|inst| !inst.op.is_constant()).is_some_and(|first| first.results[..] == [value])
}

fn reserve(at: &mut Cursor, list: Value, shape: Shape, items: Value) {
    let done = at.function.split_off_terminator(at.block);
    at.function.blocks[at.block].terminator = Terminator::Jump(Edge::to(done));
    let is_many = at.compare_with(Condition::Gt, items, FEW_ITEMS);
    at.continue_if(is_many, Edge::to(done));

    let count = at.word(Op::Load(Access::list_count(shape)), &[list]);
    let capacity = at.word(Op::Load(Access::list_capacity(shape)), &[list]);
    let room = at.int(IntOp::Sub, capacity, count);
    let is_short = at.compare(Condition::Gt, items, room);
    at.continue_if(is_short, Edge::to(done));
    at.effect(Op::Reserve(shape), &[list, items]);
    at.function.blocks[at.block].cold = true;
    at.block = done;
}
