//! Predictive commoning: an item that one iteration stores and the next one loads is handed over in a register.
//!
//! ```text
//! for i:                        →   last = t[0]
//!   t[i] = min(t[i - 1], x[i])      for i: t[i] = last = min(last, x[i])
//! ```
//!
//! That shortens the chain from one iteration to the next. So does taking the least or greatest of several words in the
//! order that leaves the carried one until last.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::Context;
use super::counted::{Counted, Induction};
use super::edit::{Aliases, Cursor, Nest};
use crate::analysis::{Location, Loop, Writes, defining_blocks, is_removable};
use crate::ssa::{Access, Block, Function, Inst, IntOp, ItemPosition, Op, Region, Value};

pub fn run(function: &mut Function, context: &mut Context) -> bool {
    let nest = Nest::new(function);
    let homes = defining_blocks(function, &nest.cfg);
    let mut aliases = Aliases::default();
    let mut changed = Vec::new();
    for id in nest.hot_innermost(function) {
        let info = &nest.loops[id];
        let is_invariant = |value| !nest.loops.contains(id, homes[value]);
        let Some(counted) = Counted::new(function, &nest, id, is_invariant) else { continue };
        let iteration = Iteration { nest: &nest, id, homes: &homes, counted };
        // These run whenever the loop is entered, so they can be made before it.
        let insts = function.blocks[info.header].insts.iter().copied();
        let sure = insts.take_while(|&inst| is_removable(&function.insts[inst].op));
        let handovers: Vec<_> = sure.filter_map(|load| iteration.handover(function, context, load)).collect();
        handovers.iter().for_each(|handover| iteration.hand_over(function, handover, &mut aliases));
        changed.extend((!handovers.is_empty()).then_some((info.header, handovers.len())));
    }
    aliases.apply(function);
    changed.iter().for_each(|&(header, added)| use_carried_last(function, header, added));
    !changed.is_empty()
}

struct Iteration<'a> {
    nest: &'a Nest,
    id: Loop,
    homes: &'a SecondaryMap<Value, Block>,
    counted: Counted,
}

/// A load of the item at `position`, whose index is `induction + shift + position.gap`, and what the iteration before stored.
struct Handover {
    load: Inst,
    position: ItemPosition,
    induction: Induction,
    shift: Option<Value>,
    stored: Value,
}

impl Iteration<'_> {
    fn is_invariant(&self, value: Value) -> bool {
        !self.nest.loops.contains(self.id, self.homes[value])
    }

    fn handover(&self, function: &Function, context: &mut Context, load: Inst) -> Option<Handover> {
        let data = &function.insts[load];
        let Op::Load(access @ Access { region: Region::Item(_), .. }) = data.op else { return None };
        let position = function.item_position(data.arguments[0]);
        let word = position.word.filter(|_| self.is_invariant(position.buffer))?;
        let (counter, shift) = match function.operands_of(IntOp::Add, word) {
            Some((counter, shift) | (shift, counter)) if self.is_invariant(shift) => (counter, Some(shift)),
            _ => (word, None),
        };
        let induction = *self.counted.inductions.iter().find(|induction| induction.parameter == counter)?;

        let blocks = self.nest.loops[self.id].blocks.iter();
        let mut writers = blocks
            .flat_map(|&block| function.blocks[block].insts.iter().map(move |&inst| (block, &function.insts[inst])))
            .filter(|(_, data)| {
                let mut writes = Writes::default();
                context.effects.add_writes(&data.op, &mut writes);
                writes.may_change(Location::Slot(access))
            });
        let (Some((block, store)), None) = (writers.next(), writers.next()) else { return None };
        let next = ItemPosition { gap: position.gap.checked_add(induction.known_step?)?, ..position };
        let feeds = store.op == Op::Store(access)
            && self.nest.runs_every_iteration(self.id, block)
            && function.item_position(store.arguments[0]) == next;
        feeds.then(|| Handover { load, position, induction, shift, stored: store.arguments[1] })
    }

    fn hand_over(&self, function: &mut Function, handover: &Handover, aliases: &mut Aliases) {
        let (info, load) = (&self.nest.loops[self.id], function.insts[handover.load].clone());
        let offset = function.definition(load.arguments[0]).expect("the item has a position").op.clone();
        let (class, range) = (function.class(load.results[0]), function.values[load.results[0]].range);
        let mut before = Cursor { function, block: self.nest.preheader(self.id), origin: load.origin };
        let start = handover.induction.start;
        let word = handover.shift.map_or(start, |shift| before.int(IntOp::Add, start, shift));
        let index = before.int_with(IntOp::Add, word, handover.position.gap);
        let address = before.word(offset, &[handover.position.buffer, index]);
        let first = before.emit(load.op, &[address], class);

        let carried = function.add_parameter(info.header, class);
        (function.values[first].range, function.values[carried].range) = (range, range);
        info.entries[0].of_mut(function).arguments.push(first);
        info.latches[0].of_mut(function).arguments.push(handover.stored);
        aliases.set(load.results[0], carried);
    }
}

/// Turns `min(min(late, a), b)` into `min(late, min(a, b))`, where `late` comes from the header's last parameters.
fn use_carried_last(function: &mut Function, header: Block, carried: usize) {
    let mut late: FxHashSet<Value> = function.blocks[header].parameters.iter().rev().take(carried).copied().collect();
    for inst in std::mem::take(&mut function.blocks[header].insts) {
        let data = function.insts[inst].clone();
        let late_first = |(a, b)| [(a, b), (b, a)].into_iter().find(|(a, b)| late.contains(a) && !late.contains(b));
        if let Op::Int(op @ (IntOp::Min | IntOp::Max)) = data.op
            && let Some((inner, b)) = late_first((data.arguments[0], data.arguments[1]))
            && let Some((last, a)) = function.operands_of(op, inner).and_then(late_first)
        {
            let early = Cursor { function, block: header, origin: data.origin }.int(op, a, b);
            function.rewrite(inst, Op::Int(op), &[last, early]);
        }
        if data.arguments.iter().any(|value| late.contains(value)) {
            late.extend(data.results);
        }
        function.blocks[header].insts.push(inst);
    }
}
