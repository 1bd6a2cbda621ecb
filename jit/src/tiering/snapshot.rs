//! What the optimiser may read of the running program.

use counterpoint_ir::opt;
use counterpoint_ir::ssa::{Global, Storage};
use counterpoint_runtime::vm::Vm;

pub struct Snapshot<'a, 'io>(pub &'a Vm<'io>);

impl opt::Snapshot for Snapshot<'_, '_> {
    /// A stored zero looks just like no store, and so is not given. Any object given stays alive, the global being a root.
    fn global(&self, global: Global) -> Option<u64> {
        Some(self.0.global_value(global)).filter(|&bits| bits != 0)
    }

    fn read(&self, address: u64, storage: Storage) -> Option<u64> {
        self.0.read(address, storage)
    }
}
