//! Finds the calls whose inlining would copy a cycle of the call graph.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ssa::{FuncId, InstData, Module, Op};

/// How many functions are followed from one. A cycle longer than this cannot be inlined all the way round.
const MAX_FOLLOWED: usize = 64;

pub enum Recursion {
    /// It is in no cycle, or is the first step along one from the function being compiled.
    None,
    /// The function being compiled calls itself, from within this many copies of itself.
    Direct { depth: usize },
    /// The callee calls itself, so its own code will do nearly all of its work.
    Elsewhere,
    /// It would be a further step round a cycle of several functions.
    Mutual,
}

/// The direct calls of the module, read as they are needed.
#[derive(Default)]
pub struct CallGraph {
    callees: FxHashMap<FuncId, Vec<FuncId>>,
}

impl CallGraph {
    /// `stack` is the function that the call is written in, and then those that this has been inlined into.
    pub fn recursion(&mut self, module: &Module, stack: &[FuncId], callee: FuncId) -> Recursion {
        let Some((&root, inlined)) = stack.split_last() else { return Recursion::None };
        if stack.iter().all(|&around| around == callee) {
            Recursion::Direct { depth: stack.len() }
        } else if self.callees(module, callee).contains(&callee) {
            Recursion::Elsewhere
        } else if callee == root
            || inlined.iter().any(|&around| self.reaches(module, around, root)) && self.reaches(module, callee, root)
        {
            Recursion::Mutual
        } else {
            Recursion::None
        }
    }

    fn callees(&mut self, module: &Module, id: FuncId) -> &[FuncId] {
        let called = |inst: &InstData| if let Op::Call(callee) = inst.op { Some(callee) } else { None };
        self.callees.entry(id).or_insert_with(|| module.functions[id].insts.values().filter_map(called).collect())
    }

    fn reaches(&mut self, module: &Module, from: FuncId, to: FuncId) -> bool {
        let (mut queue, mut seen) = (vec![from], FxHashSet::default());
        for next in 0..MAX_FOLLOWED {
            let Some(&id) = queue.get(next).filter(|_| !seen.contains(&to)) else { break };
            queue.extend(self.callees(module, id).iter().filter(|&&callee| seen.insert(callee)));
        }
        seen.contains(&to)
    }
}
