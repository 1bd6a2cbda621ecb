//! Alias analysis by base: which addresses are sure to differ, and so which reads a write leaves as they were.

use cranelift_entity::SecondaryMap;

use super::memory::Read;
use crate::analysis::{Cfg, Effects, Location, Writes};
use crate::ssa::{Access, Function, InstData, Op, Region, Value};

/// A loop with more stores than this is judged by their kinds alone.
const MAX_STORES: usize = 32;

/// The order in which values are defined. Of two that are both in scope, the earlier dominates the later.
pub struct Ages(SecondaryMap<Value, u32>);

impl Ages {
    pub fn new(function: &Function, cfg: &Cfg) -> Self {
        let mut births = function.value_map();
        let values = cfg.order().iter().flat_map(|&block| function.defined_in(block));
        values.zip(1..).for_each(|(value, birth)| births[value] = birth);
        Self(births)
    }

    /// Whether two bases of the same kind are sure to be different objects. One that has just been made is none of those
    /// that were already at hand.
    pub fn are_different_objects(&self, function: &Function, a: Value, b: Value) -> bool {
        let is_made_after = |new: Value, old: Value| {
            function.definition(new).is_some_and(|data| data.op.makes_object())
                && (function.constant(old).is_some() || (1..self.0[new]).contains(&self.0[old]))
        };
        match (function.constant_word(a), function.constant_word(b)) {
            (Some(a), Some(b)) => a != b,
            _ => is_made_after(a, b) || is_made_after(b, a),
        }
    }

    /// As above, but also true of two items of one list, at one moment.
    pub fn are_distinct(&self, function: &Function, a: Value, b: Value) -> bool {
        let distance = function.item_position(a).distance_to(function.item_position(b));
        distance.is_some_and(|items| items != 0) || self.are_different_objects(function, a, b)
    }
}

/// What some instructions may write. Where that is a slot of an object at hand, it remembers the object.
#[derive(Default)]
pub struct BasedWrites {
    stores: Vec<(Access, Value)>,
    others: Writes,
}

impl BasedWrites {
    pub fn add(&mut self, effects: &mut Effects, inst: &InstData) {
        let slots: &[Access] = match inst.op {
            Op::Store(access @ Access { region: Region::List(_) | Region::Cell(_) | Region::Field(_), .. }) => {
                &[access]
            }
            Op::Grow(shape) | Op::Reserve(shape) => &[Access::list_buffer(shape), Access::list_capacity(shape)],
            _ => &[],
        };
        if slots.is_empty() || self.stores.len() >= MAX_STORES {
            return effects.add_writes(&inst.op, &mut self.others);
        }
        self.stores.extend(slots.iter().map(|&slot| (slot, inst.arguments[0])));
    }

    /// The read's base must stay the same while the instructions run.
    pub fn may_change(&self, function: &Function, ages: &Ages, read: &Read) -> bool {
        let may_hit = |&(slot, base): &(Access, Value)| {
            read.location == Location::Slot(slot) && !ages.are_different_objects(function, base, read.arguments[0])
        };
        self.others.may_change(read.location) || self.stores.iter().any(may_hit)
    }
}
