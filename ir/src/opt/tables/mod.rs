//! Intrinsic expansion for tables: spells out the usual case of each hot operation on a map, set or dict, for the layout
//! of its keys. Any other case goes to the built-in that was there.
//!
//! ```text
//! a = table_find t, layout, x, y   →   slot, tag = home of (x + y * secret …) * t.multiplier
//!                                      loop: position = t.slots[slot] ^ tag
//!                                            if position < t.used and that entry starts with x, y then a = its value
//!                                            else if the slot or the next is vacant then a = 0 else go on to the next
//! ```
//!
//! Until now an operation has been one instruction with a known effect, which is what lets other passes share and move
//! lookups, and what keeps the lower tiers small. The accesses made here do not keep to the rules of their regions, so no
//! pass that reasons about memory may run afterwards.

mod key;
mod operations;
mod site;

use rustc_hash::FxHashSet;

use self::site::Site;
use super::Context;
use super::frequency::work_in;
use crate::analysis::Cfg;
use crate::builtin::Builtin;
use crate::ssa::{Function, Inst, InstData, Op};
use crate::table::{TINY_CAPACITY, TableLayout};

/// An operation is spelt out if it runs at least once for this many instructions of its function.
const RARITY: f32 = 4000.0;
/// Each takes a few dozen instructions, so this bounds what a function can cost to compile.
const MAX_OPERATIONS: usize = 48;
/// Beside a longer key, a call costs little.
const MAX_KEY_SIZE: u16 = 80;

#[derive(Clone, Copy)]
enum Operation {
    New { layout: TableLayout, room: u32 },
    Find(TableLayout),
    Add(TableLayout),
    Remove(TableLayout),
    Next,
    Key,
    Value,
}

/// Says whether anything was spelt out.
pub fn run(function: &mut Function, context: &mut Context) -> bool {
    let chosen = choose(function, context);
    for block in function.blocks.keys() {
        // Splitting a block leaves the earlier positions in it good.
        for position in (0..function.blocks[block].insts.len()).rev() {
            let inst = function.blocks[block].insts[position];
            let is_chosen = |_: &Operation| chosen.contains(&inst);
            let Some(operation) = operation(function, &function.insts[inst]).filter(is_chosen) else { continue };
            let mut site = Site::open(function, block, position);
            match operation {
                Operation::New { layout, room } => site.new_table(layout, room),
                Operation::Find(layout) => site.find(layout),
                Operation::Add(layout) => site.add(layout),
                Operation::Remove(layout) => site.remove(layout),
                Operation::Next => site.next_cursor(),
                Operation::Key => site.visited_key(),
                Operation::Value => site.visited_value(),
            }
        }
    }
    !chosen.is_empty()
}

/// The operations that run most often.
fn choose(function: &Function, context: &mut Context) -> FxHashSet<Inst> {
    let cfg = Cfg::new(function);
    let least = work_in(function, cfg.order().iter().copied()) / RARITY;
    let mut candidates = Vec::new();
    for block in cfg.order().iter().map(|&block| &function.blocks[block]) {
        for &inst in block.insts.iter().filter(|&&inst| operation(function, &function.insts[inst]).is_some()) {
            if context.chaos.as_mut().map_or(!block.cold && block.frequency >= least, fastrand::Rng::bool) {
                candidates.push((block.frequency, inst));
            }
        }
    }
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
    candidates.into_iter().take(MAX_OPERATIONS).map(|(_, inst)| inst).collect()
}

/// What an instruction does, if it can be spelt out.
fn operation(function: &Function, inst: &InstData) -> Option<Operation> {
    let Op::Builtin(builtin) = inst.op else { return None };
    let constant = |position: usize| function.constant_word(inst.arguments[position]);
    let keyed = || {
        let layout = TableLayout::from_word(constant(1)?);
        (!layout.goes_by_type() && layout.value_offset <= MAX_KEY_SIZE).then_some(layout)
    };
    match builtin {
        Builtin::TableNew => Some(Operation::New {
            layout: TableLayout::from_word(constant(1)?),
            room: constant(2).filter(|&room| room <= TINY_CAPACITY as i64)? as u32,
        }),
        Builtin::TableFind => keyed().map(Operation::Find),
        Builtin::TableAdd => keyed().map(Operation::Add),
        Builtin::TableRemove => keyed().map(Operation::Remove),
        Builtin::TableNext => Some(Operation::Next),
        Builtin::TableKey => Some(Operation::Key),
        Builtin::TableValue => Some(Operation::Value),
        _ => None,
    }
}
