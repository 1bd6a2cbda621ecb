//! Allocation sinking for slices: makes each only on the paths that need it as an object, and a short one without a call.
//!
//! ```text
//! t = text_part …               if it is a new key:
//! if it is a new key:      →      t = text_part …
//!   add t                         add t
//! ```

use rustc_hash::FxHashMap;

use super::code::Code;
use super::short;
use crate::abi::text::{SHORT, WORD};
use crate::analysis::{Cfg, Dominators, Loops, for_each_use};
use crate::builtin::Builtin;
use crate::ssa::{Block, Class, Condition, Function, InstData, Op, Storage, Value};

/// A part that more blocks than this would each have to make stays where it is.
const MAX_COPIES: usize = 4;

/// Says whether there are any parts. Strings have no identity, so making one twice cannot be noticed.
pub fn sink(function: &mut Function) -> bool {
    let is_part = |inst: &InstData| inst.op == Op::Builtin(Builtin::TextPart);
    if !function.insts.values().any(is_part) {
        return false;
    }
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let loops = Loops::new(&cfg, &dominators);
    let (mut parts, mut users) = (Vec::new(), FxHashMap::<Value, Vec<Block>>::default());
    for &block in cfg.order() {
        let own = function.blocks[block].insts.iter().filter(|&&inst| is_part(&function.insts[inst]));
        parts.extend(own.map(|&inst| (block, inst)));
        for_each_use(function, block, |value| {
            if function.definition(value).is_some_and(is_part) {
                users.entry(value).or_default().push(block);
            }
        });
    }
    for &(home, inst) in &parts {
        let InstData { op, arguments, results, origin } = function.insts[inst].clone();
        let (part, mut places) = (results[0], Vec::new());
        let users = users.remove(&part).unwrap_or_default();
        for &user in &users {
            if places.len() <= MAX_COPIES && !places.iter().any(|&place| dominators.dominates(place, user)) {
                places.push(user);
            }
        }
        let repeats = |&place: &Block| loops.innermost(place).is_some_and(|id| !loops.contains(id, home));
        if places.len() > MAX_COPIES || places.contains(&home) || places.iter().any(repeats) {
            continue;
        }
        function.blocks[home].insts.retain(|&other| other != inst);
        for place in places {
            let copy = function.add_inst(op.clone(), &arguments, &[Class::Word], origin);
            function.blocks[place].insts.insert(0, copy);
            let copy = function.insts[copy].results[0];
            for &user in users.iter().filter(|&&user| dominators.dominates(place, user)) {
                function.map_uses_in(user, |value| if value == part { copy } else { value });
            }
        }
    }
    !parts.is_empty()
}

pub fn allocate(code: &mut Code, arguments: &[Value]) -> Option<Value> {
    let &[bytes, count, head, _] = arguments else { return None };
    let long = code.side();
    code.require(count, Condition::BelowOrEq, SHORT.into(), long, &[]);
    let second = code.read(bytes, WORD, Storage::I64);
    let text = short::new_string(code, count, &[head, second]);
    Some(code.or_call(text, long))
}
