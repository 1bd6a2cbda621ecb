//! Compares the checks, allocations and calls that a function had with those that are left, to make remarks of them.

use std::iter::successors;

use rustc_hash::FxHashSet;

use super::inline::Inliner;
use super::{Check, InlineObstacle, Remark, RemarkKind};
use crate::analysis::{Cfg, Dominators, Loops};
use crate::builtin::Builtin;
use crate::ssa::{Fault, Function, InstData, Module, Op};

/// The name that lowering gives to the functions that box a value.
const BOXING_FUNCTION: &str = "box";

#[derive(Default)]
pub struct Census {
    seen: FxHashSet<Remark>,
}

fn is_boxing(function: &Function) -> bool {
    function.hidden && function.name == BOXING_FUNCTION
}

fn check(op: &Op) -> Option<Check> {
    match op {
        Op::Index | Op::Guard(_, Fault::Index | Fault::IndexFromEnd) => Some(Check::Bounds),
        Op::Guard(_, fault) if fault.is_void() => Some(Check::Void),
        _ => None,
    }
}

/// What to say of an instruction if it goes.
fn if_removed(&InstData { ref op, origin, .. }: &InstData) -> Option<Remark> {
    let kind =
        check(op).map(RemarkKind::CheckRemoved).or(op.makes_object().then_some(RemarkKind::AllocationRemoved))?;
    Some(Remark { origin, kind })
}

impl Census {
    pub fn take(&mut self, function: &Function) {
        let insts = function.blocks.values().filter(|block| !block.cold).flat_map(|block| &block.insts);
        self.seen.extend(insts.filter_map(|&inst| if_removed(&function.insts[inst])));
    }

    /// Cold blocks do not count, nor does what has left its loop.
    pub fn finish(mut self, function: &Function, module: &Module, inliner: &Inliner) -> Vec<Remark> {
        let cfg = Cfg::new(function);
        let loops = Loops::new(&cfg, &Dominators::new(&cfg));
        let remaining: FxHashSet<_> =
            cfg.order().iter().filter_map(|&block| function.blocks[block].header_of).collect();
        let mut remarks = Vec::new();
        for &block in cfg.order().iter().filter(|&&block| !function.blocks[block].cold) {
            let around = || successors(loops.innermost(block), |&id| loops[id].parent);
            for data in function.blocks[block].insts.iter().map(|&inst| &function.insts[inst]) {
                let place = &function.origins[data.origin];
                let source_loop = || {
                    successors(Some(place), |place| Some(&function.origins[place.caller?]))
                        .find_map(|place| place.within)
                };
                let has_left_loop = || {
                    let is_its_loop = |id| function.blocks[loops[id].header].header_of == source_loop();
                    source_loop().is_some_and(|id| remaining.contains(&id)) && !around().any(is_its_loop)
                };
                let kind = match data.op {
                    Op::CallClosure => RemarkKind::NotInlined(None, InlineObstacle::UnknownTarget),
                    Op::Call(callee) if let Some(obstacle) = inliner.obstacle(data.origin) => {
                        RemarkKind::NotInlined(Some(callee), obstacle)
                    }
                    Op::New { .. } if is_boxing(&module.functions[place.function]) => RemarkKind::Boxing,
                    Op::Builtin(Builtin::Concat) => RemarkKind::Allocation,
                    ref op if op.makes_object() => RemarkKind::Allocation,
                    ref op if let Some(check) = check(op).filter(|_| !has_left_loop()) => {
                        RemarkKind::CheckRemains(check)
                    }
                    _ => continue,
                };
                if_removed(data).inspect(|removed| _ = self.seen.remove(removed));
                remarks.push(Remark { origin: data.origin, kind });
            }
        }
        remarks.extend(self.seen);
        remarks
    }
}
