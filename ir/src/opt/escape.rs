//! Scalar replacement: an object that is only loaded from and stored to does not escape, so its fields become plain
//! values and it need not be made.
//!
//! ```text
//! p = new [a, b]  →   x = b
//! x = load p.1
//! ```

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::edit::{Aliases, Reaching, Variable};
use crate::analysis::Cfg;
use crate::interval::Interval;
use crate::ssa::{Access, Function, InstData, Op, Value};

type ObjectField = (Value, Access);

/// Says whether any object was replaced.
pub fn run(function: &mut Function) -> bool {
    if !function.insts.values().any(|inst| matches!(inst.op, Op::New { .. })) {
        return false;
    }
    let cfg = Cfg::new(function);
    let escapes = find_escapes(function, &cfg);
    let is_local = |function: &Function, value: Value| !escapes[value] && fields(function, value).is_some();
    let mut reaching = None;
    let mut variables = FxHashMap::<ObjectField, Variable>::default();
    let mut aliases = Aliases::default();
    let mut loads_from_earlier_blocks = Vec::new();

    for &block in cfg.order() {
        let mut current = FxHashMap::<ObjectField, Value>::default();
        let mut insts = std::mem::take(&mut function.blocks[block].insts);
        insts.retain(|&inst| {
            let InstData { op, arguments, results, .. } = &function.insts[inst];
            let mut set = |field: ObjectField, value| {
                let reaching = reaching.get_or_insert_with(|| Reaching::new(&cfg));
                let add = || reaching.add_variable(field.1.storage.class(), Interval::FULL);
                let variable = *variables.entry(field).or_insert_with(add);
                reaching.define(variable, block, value);
                current.insert(field, value);
            };
            match op {
                Op::New { fields, .. } if is_local(function, results[0]) => {
                    fields.iter().zip(arguments).for_each(|(&field, &value)| set((results[0], field), value));
                }
                &Op::Store(access) if is_local(function, arguments[0]) => set((arguments[0], access), arguments[1]),
                &Op::Load(access) if is_local(function, arguments[0]) => match current.get(&(arguments[0], access)) {
                    Some(&value) => aliases.set(results[0], value),
                    None => loads_from_earlier_blocks.push((block, (arguments[0], access), results[0])),
                },
                _ => return true,
            }
            false
        });
        function.blocks[block].insts = insts;
    }

    let Some(mut reaching) = reaching else { return false };
    for (block, field, result) in loads_from_earlier_blocks {
        aliases.set(result, reaching.at_start(function, variables[&field], block));
    }
    reaching.finish(function);
    aliases.apply(function);
    true
}

fn fields(function: &Function, object: Value) -> Option<&[Access]> {
    match &function.definition(object)?.op {
        Op::New { fields, .. } => Some(fields),
        _ => None,
    }
}

/// Marks each value that is used as anything but the base of an access to one of its own fields.
fn find_escapes(function: &Function, cfg: &Cfg) -> SecondaryMap<Value, bool> {
    let mut escapes = function.value_map();
    for data in cfg.order().iter().map(|&block| &function.blocks[block]) {
        for InstData { op, arguments, .. } in data.insts.iter().map(|&inst| &function.insts[inst]) {
            let is_field = matches!(op, Op::Load(access) | Op::Store(access)
                if fields(function, arguments[0]).is_some_and(|fields| fields.contains(access)));
            arguments.iter().skip(is_field.into()).for_each(|&value| escapes[value] = true);
        }
        data.terminator.uses().for_each(|value| escapes[value] = true);
    }
    escapes
}
