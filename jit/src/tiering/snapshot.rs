//! What the optimiser may know of the running program. The program's thread publishes it, and any thread may read it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use counterpoint_ir::opt::{self, History, Profile};
use counterpoint_ir::ssa::{FuncId, Global, Op, Storage};
use counterpoint_runtime::bytecode::{Environment, Prepared};
use counterpoint_runtime::vm::{MemoryWindow, Vm};
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

/// A function this short may be inlined before it has ever run.
const SHORT_FUNCTION: usize = 40;

#[derive(Default)]
struct Facts {
    functions: SecondaryMap<FuncId, Published>,
    /// The address of each string and closure that a published function mentions.
    statics: FxHashMap<Op, u64>,
    /// Fixed globals that have been stored. Any object among them stays alive, since globals are roots.
    globals: FxHashMap<Global, u64>,
    /// Functions in which paths that were cold have since been taken often.
    doubted: FxHashSet<FuncId>,
}

#[derive(Clone, Default)]
enum Published {
    #[default]
    No,
    /// Only what it mentions.
    Uncounted,
    Counted(Arc<Prepared>),
}

/// The program's side.
pub struct Publisher {
    facts: Arc<Mutex<Facts>>,
    /// Functions that have begun to run since the last time.
    started: Vec<FuncId>,
    /// Fixed globals that are mentioned but still zero. A stored zero looks just like no store.
    unset: FxHashSet<Global>,
    /// If every function is to be published, whether it has run or not: how many have been.
    all_up_to: Option<usize>,
}

impl Publisher {
    pub fn new(publishes_all: bool) -> Self {
        let (facts, started, unset) = Default::default();
        Self { facts, started, unset, all_up_to: publishes_all.then_some(0) }
    }

    pub fn has_started(&mut self, id: FuncId) {
        self.started.push(id);
    }

    pub fn doubt(&mut self, id: FuncId) {
        lock(&self.facts).doubted.insert(id);
    }

    /// Brings the facts up to date.
    pub fn publish(&mut self, vm: &mut Vm) -> SharedSnapshot {
        let (shared, module) = (self.facts.clone(), vm.module.clone());
        let mut facts = lock(&shared);
        let mut pending = self.started.clone();
        if let Some(published) = &mut self.all_up_to {
            pending.extend(module.functions.keys().skip(std::mem::replace(published, module.functions.len())));
        }
        let mut addresses = Vec::new();
        while let Some(id) = pending.pop() {
            if !matches!(facts.functions[id], Published::No) {
                continue;
            }
            facts.functions[id] = Published::Uncounted;
            for op in module.functions[id].insts.values().map(|inst| &inst.op) {
                match *op {
                    Op::Text(_) | Op::Closure(_) if let Some(address) = vm.constant(op) => {
                        addresses.extend(facts.statics.insert(op.clone(), address).is_none().then_some(address));
                    }
                    Op::LoadGlobal(global) if module.globals[global].fixed && !facts.globals.contains_key(&global) => {
                        self.unset.insert(global);
                    }
                    Op::Call(callee) if module.functions[callee].insts.len() <= SHORT_FUNCTION => pending.push(callee),
                    _ => {}
                }
            }
        }
        for id in self.started.drain(..) {
            facts.functions[id] = Published::Counted(vm.routine(id).prepared.clone());
        }
        for global in self.unset.extract_if(|&global| vm.global_value(global) != 0) {
            facts.globals.insert(global, vm.global_value(global));
            addresses.push(vm.global_value(global));
        }
        vm.open_window(addresses);
        SharedSnapshot { facts: self.facts.clone(), memory: vm.window() }
    }
}

/// The optimiser's side.
pub struct SharedSnapshot {
    facts: Arc<Mutex<Facts>>,
    memory: MemoryWindow,
}

impl SharedSnapshot {
    pub fn profile(&self, id: FuncId, prepared: &Prepared) -> Profile {
        Profile { counts: prepared.counts(), is_stale: lock(&self.facts).doubted.contains(&id) }
    }

    /// The bits of a constant in a published function.
    pub fn constant(&self, op: &Op) -> Option<u64> {
        match *op {
            Op::Word(word) => Some(word.cast_unsigned()),
            Op::Float(bits) => Some(bits),
            _ => lock(&self.facts).statics.get(op).copied(),
        }
    }
}

impl opt::Snapshot for SharedSnapshot {
    fn global(&self, global: Global) -> Option<u64> {
        lock(&self.facts).globals.get(&global).copied()
    }

    fn read(&self, address: u64, storage: Storage) -> Option<u64> {
        self.memory.read(address, storage)
    }

    fn address(&self, constant: &Op) -> Option<u64> {
        self.constant(constant)
    }

    fn ascii_strings(&self) -> Option<u64> {
        Some(MemoryWindow::ascii_strings())
    }

    fn history(&self, id: FuncId) -> History {
        let published = lock(&self.facts).functions[id].clone();
        match published {
            Published::No => History::NeverRan,
            Published::Uncounted => History::Unknown,
            Published::Counted(prepared) => {
                History::Ran { prepared: prepared.function.clone(), profile: self.profile(id, &prepared) }
            }
        }
    }
}

fn lock(facts: &Mutex<Facts>) -> MutexGuard<'_, Facts> {
    facts.lock().unwrap_or_else(PoisonError::into_inner)
}
