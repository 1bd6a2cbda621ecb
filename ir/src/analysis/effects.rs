//! What operations read and write, and so how freely they can be dropped, shared and moved.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtin::Effect;
use crate::ssa::{Access, Block, FuncId, Function, Global, InstData, Module, Op, Region, VectorOp};

/// How many instructions may be read to learn what one call does.
const SUMMARY_BUDGET: usize = 20_000;

/// Whether an operation can be dropped when its results are not used.
pub fn is_removable(op: &Op) -> bool {
    match op {
        Op::Builtin(builtin) => {
            matches!(builtin.effect(), Effect::Pure | Effect::Inspects | Effect::Allocates | Effect::Lookup)
        }
        Op::Guard(..) | Op::Index | Op::Item(_) | Op::Byte | Op::Poll | Op::Call(_) | Op::CallClosure => false,
        Op::Store(_)
        | Op::StoreGlobal(_)
        | Op::Push(_)
        | Op::Grow(_)
        | Op::Reserve(_)
        | Op::Vector(VectorOp::Store(_), _) => false,
        _ => true,
    }
}

/// Whether an operation does nothing new when it runs again with the same arguments, whatever ran in between.
pub fn is_repeatable(op: &Op, module: &Module) -> bool {
    match op {
        Op::Guard(..) | Op::Index | Op::Byte => true,
        Op::New { .. } | Op::Vector(VectorOp::Load(_), _) => false,
        Op::LoadGlobal(global) => module.globals[*global].fixed,
        _ => is_removable(op) && Location::read_by(op).is_none(),
    }
}

/// Whether an instruction is cheap and harmless to run on a path where it did not, whatever its arguments are.
pub fn is_speculatable(function: &Function, inst: &InstData) -> bool {
    match inst.op {
        Op::Int(op) if op.divides() => function.constant_word(inst.arguments[1]).is_some_and(|divisor| divisor != 0),
        Op::Load(_) | Op::LoadGlobal(_) | Op::New { .. } | Op::Builtin(_) | Op::Vector(..) => false,
        _ => is_removable(&inst.op),
    }
}

/// A kind of state that can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    Slot(Access),
    Global(Global),
    /// Which keys tables have.
    Keys,
}

impl Location {
    /// The changeable state that a load or a lookup depends on.
    pub fn read_by(op: &Op) -> Option<Self> {
        match *op {
            Op::Load(access) if access.region != Region::Fixed => Some(Self::Slot(access)),
            Op::LoadGlobal(global) => Some(Self::Global(global)),
            Op::Builtin(builtin) if builtin.effect() == Effect::Lookup => Some(Self::Keys),
            _ => None,
        }
    }
}

/// The locations that some code may write.
#[derive(Clone, Default)]
pub struct Writes {
    locations: FxHashSet<Location>,
    lists: bool,
    tables: bool,
    everything: bool,
}

impl Writes {
    pub fn may_change(&self, location: Location) -> bool {
        let wholesale = match location {
            Location::Slot(Access { region: Region::List(_) | Region::Item(_), .. }) => self.lists,
            Location::Slot(Access { region: Region::Table | Region::Entry(_), .. }) | Location::Keys => self.tables,
            Location::Slot(_) | Location::Global(_) => false,
        };
        self.everything || wholesale || self.locations.contains(&location)
    }

    /// Adds what an operation writes, apart from what a direct call does.
    fn add_own(&mut self, op: &Op) {
        match *op {
            Op::Store(access) => self.locations.extend([Location::Slot(access)]),
            Op::StoreGlobal(global) => self.locations.extend([Location::Global(global)]),
            Op::Grow(shape) | Op::Reserve(shape) => {
                self.locations.extend([Access::list_buffer(shape), Access::list_capacity(shape)].map(Location::Slot));
            }
            Op::Push(shape) => {
                self.add_own(&Op::Grow(shape));
                self.add_own(&Op::Store(Access::list_count(shape)));
            }
            Op::Builtin(builtin) => {
                self.lists |= builtin.effect() == Effect::WritesList;
                self.tables |= builtin.effect() == Effect::WritesTable;
                self.everything |= builtin.effect() == Effect::Anything;
            }
            Op::Vector(VectorOp::Store(_), _) => self.lists = true,
            Op::CallClosure => self.everything = true,
            _ => {}
        }
    }

    fn add_all(&mut self, other: &Self) {
        self.locations.extend(&other.locations);
        self.lists |= other.lists;
        self.tables |= other.tables;
        self.everything |= other.everything;
    }
}

/// What a function does, with all that it calls.
struct Summary {
    writes: Writes,
    is_repeatable: bool,
}

/// Answers questions about operations, looking into the functions that they call when first asked.
pub struct Effects<'a> {
    module: &'a Module,
    summaries: FxHashMap<FuncId, Rc<Summary>>,
}

impl<'a> Effects<'a> {
    pub fn new(module: &'a Module) -> Self {
        Self { module, summaries: FxHashMap::default() }
    }

    /// As [`is_repeatable`], but also true of a call that only computes.
    pub fn is_repeatable(&mut self, op: &Op) -> bool {
        match *op {
            Op::Call(callee) => self.summary(callee).is_repeatable,
            _ => is_repeatable(op, self.module),
        }
    }

    pub fn add_writes(&mut self, op: &Op, writes: &mut Writes) {
        match *op {
            Op::Call(callee) => writes.add_all(&self.summary(callee).writes),
            _ => writes.add_own(op),
        }
    }

    pub fn writes_of_blocks(&mut self, function: &Function, blocks: &[Block]) -> Writes {
        let mut writes = Writes::default();
        for &inst in blocks.iter().flat_map(|&block| &function.blocks[block].insts) {
            self.add_writes(&function.insts[inst].op, &mut writes);
        }
        writes
    }

    fn summary(&mut self, root: FuncId) -> Rc<Summary> {
        let module = self.module;
        self.summaries.entry(root).or_insert_with(|| Rc::new(summarise(module, root))).clone()
    }
}

fn summarise(module: &Module, root: FuncId) -> Summary {
    let mut summary = Summary { writes: Writes::default(), is_repeatable: true };
    let mut seen = FxHashSet::from_iter([root]);
    let mut pending = vec![root];
    let mut cost = 0;
    while let Some(id) = pending.pop() {
        let function = &module.functions[id];
        cost += function.insts.len();
        if cost > SUMMARY_BUDGET || summary.writes.everything {
            return Summary { writes: Writes { everything: true, ..Writes::default() }, is_repeatable: false };
        }
        for InstData { op, .. } in function.insts.values() {
            if let Op::Call(callee) = *op {
                pending.extend(seen.insert(callee).then_some(callee));
            } else {
                summary.writes.add_own(op);
                summary.is_repeatable &= is_repeatable(op, module);
            }
        }
    }
    summary
}
