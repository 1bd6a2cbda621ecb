//! Intrinsics for strings: replaces the calls that do little work on short text by that work, where they are hot.
//!
//! ```text
//! t = str.slice s, i, i + 3        if the bounds are plain: bytes, count, head = …  else: call str.slice
//! r = text_equal t, u         →    t = text_part bytes, count, head, s
//!                                  r = head == u.head && count == u.count && …
//! ```
//!
//! The interpreter keeps the calls, which are one step each, and every expansion keeps its call for the cases that it
//! does not handle, errors included. There are two stages. [`read`] follows inlining, so that the other passes see what
//! it makes. A slice becomes a `TextPart`, whose fields they can read without it. [`write`] comes last, since its stores
//! overlap. It allocates the parts that are still wanted, and builds templates.

mod code;
mod compare;
mod digits;
mod part;
mod short;
mod slice;
mod template;

use self::code::Code;
use super::edit::{Aliases, Cursor};
use super::frequency::work_in;
use super::{Context, tidy};
use crate::analysis::Cfg;
use crate::builtin::Builtin;
use crate::ssa::{Function, InstData, Op, Terminator, Value};

/// A call is expanded if it is made at least once for this many instructions that its function runs.
const MAX_WORK_FOR_CALL: f32 = 1500.0;
/// How many calls one stage may expand.
const MAX_EXPANSIONS: usize = 48;

/// Emits the code for a call and gives its result, or declines before it has emitted anything.
type Expansion = fn(&mut Code, &[Value]) -> Option<Value>;

/// Expands what reads strings, and says whether there was any.
pub fn read(function: &mut Function, context: &mut Context) -> bool {
    expand(function, context, |builtin| match builtin {
        Builtin::TextEqual => Some(compare::equal),
        Builtin::TextCompare => Some(compare::order),
        Builtin::Native(native) => match native.name {
            "str.slice" => Some(slice::slice),
            "str.starts_with" => Some(compare::starts_with),
            "str.ends_with" => Some(compare::ends_with),
            "str.find" => Some(compare::find),
            "from_code_point" => Some(slice::from_code_point),
            _ => None,
        },
        _ => None,
    })
}

/// Expands what makes strings, and says whether there was any.
pub fn write(function: &mut Function, context: &mut Context) -> bool {
    let has_templates = expand(function, context, |builtin| (builtin == Builtin::Concat).then_some(template::build));
    if has_templates {
        tidy::run(function);
    }
    let has_parts = part::sink(function);
    if has_parts {
        expand(function, context, |builtin| (builtin == Builtin::TextPart).then_some(part::allocate));
    }
    has_templates || has_parts
}

fn expand(function: &mut Function, context: &mut Context, expansion_of: fn(Builtin) -> Option<Expansion>) -> bool {
    let expansion = |inst: &InstData| if let Op::Builtin(builtin) = inst.op { expansion_of(builtin) } else { None };
    if !function.insts.values().any(|inst| expansion(inst).is_some()) {
        return false;
    }
    let cfg = Cfg::new(function);
    let work = work_in(function, cfg.order().iter().copied());
    let mut calls = Vec::new();
    for &block in cfg.order() {
        let data = &function.blocks[block];
        let is_hot = !data.cold && data.frequency * MAX_WORK_FOR_CALL >= work;
        let own = data.insts.iter().filter(|&&inst| expansion(&function.insts[inst]).is_some());
        let chosen = own.filter(|_| context.chaos.as_mut().map_or(is_hot, |random| random.u32(..4) > 0));
        calls.extend(chosen.map(|&inst| (data.frequency, block, inst)));
    }
    calls.sort_by(|a, b| b.0.total_cmp(&a.0));
    calls.truncate(MAX_EXPANSIONS);

    let mut aliases = Aliases::default();
    for &first in cfg.order().iter().filter(|&&block| calls.iter().any(|call| call.1 == block)) {
        let data = &mut function.blocks[first];
        let terminator = (std::mem::replace(&mut data.terminator, Terminator::Unreachable), data.terminator_origin);
        let mut block = first;
        for inst in std::mem::take(&mut data.insts) {
            aliases.resolve_arguments(function, inst);
            let call = &function.insts[inst];
            if let Some(expansion) = expansion(call).filter(|_| calls.iter().any(|call| call.2 == inst)) {
                let call = call.clone();
                let mut code = Code::new(Cursor { function, block, origin: call.origin }, context.snapshot, &call);
                if let Some(result) = expansion(&mut code, &call.arguments) {
                    block = code.block;
                    aliases.set(call.results[0], result);
                    continue;
                }
            }
            function.blocks[block].insts.push(inst);
        }
        (function.blocks[block].terminator, function.blocks[block].terminator_origin) = terminator;
    }
    aliases.apply(function)
}
