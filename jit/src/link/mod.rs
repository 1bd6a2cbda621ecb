//! The linker: puts machine code in memory, and points its calls at their functions.
//!
//! Every call of a known function is a direct one. Until the function has optimised code, the call leads to a *thunk*,
//! which names the function and jumps to the *bridge* for its signature, which calls the machine. Whenever code arrives,
//! those calls are patched.

mod memory;

use std::io;
use std::ops::Range;

use counterpoint_ir::ssa::{FuncId, Module, Signature};
use counterpoint_runtime::vm::{Addresses, Control, Stub};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use self::memory::CodeMemory;
use crate::assembler::{Assembler, Encode, Patch, Transfer};
use crate::backend::{MachineCode, StubKind};
use crate::baseline;

pub struct Linker {
    addresses: Addresses,
    optimised: CodeMemory,
    /// This lies apart, since stack walks tell optimised code by its address.
    baseline: CodeMemory,
    baseline_stub: Stub,
    stubs: FxHashMap<(StubKind, Signature), usize>,
    targets: SecondaryMap<FuncId, Target>,
}

/// What a call of a function leads to.
#[derive(Clone, Default)]
struct Target {
    /// Of its thunk or its latest code, once either is needed.
    address: Option<usize>,
    /// The sites of the calls that lead there.
    callers: Vec<usize>,
}

impl Linker {
    /// Fails if the system does not let a process run code that it has written.
    pub fn new(addresses: Addresses) -> io::Result<Self> {
        let mut baseline = CodeMemory::reserve()?;
        let stub = baseline.append(baseline::entry_stub(&addresses))?.start;
        baseline.commit()?;
        Ok(Self {
            addresses,
            optimised: CodeMemory::reserve()?,
            baseline,
            // SAFETY: the code is a stub.
            baseline_stub: unsafe { as_stub(stub) },
            stubs: FxHashMap::default(),
            targets: SecondaryMap::new(),
        })
    }

    pub fn addresses(&self) -> &Addresses {
        &self.addresses
    }

    /// Where all optimised code will lie.
    pub fn optimised_range(&self) -> Range<usize> {
        self.optimised.addresses()
    }

    pub fn link_baseline(&mut self, bytes: Vec<u8>) -> io::Result<(Range<usize>, Stub)> {
        let placed = self.baseline.append(bytes)?;
        self.baseline.commit()?;
        Ok((placed, self.baseline_stub))
    }

    /// It can be used once the next function or loop has been linked.
    pub fn add_stub(&mut self, key: (StubKind, Signature), code: MachineCode) -> io::Result<()> {
        self.stubs.insert(key, self.optimised.append(code.bytes)?.start);
        Ok(())
    }

    /// What Rust calls optimised code of this signature through. It must have been added.
    pub fn entry_stub(&self, signature: Signature) -> Stub {
        // SAFETY: a stub of this kind has that type.
        unsafe { as_stub(self.stubs[&(StubKind::Entry, signature)]) }
    }

    /// Places the code of a function, or of a loop if there is no `id`. The bridges that it needs must have been added.
    pub fn link(&mut self, module: &Module, id: Option<FuncId>, code: MachineCode) -> io::Result<Range<usize>> {
        let placed = self.optimised.append(code.bytes)?;
        if let Some(id) = id {
            self.targets[id].address = Some(placed.start);
            self.targets[id]
                .callers
                .clone()
                .into_iter()
                .for_each(|caller| self.point(Transfer::Call, caller, placed.start));
        }
        for (offset, callee) in code.calls {
            let (caller, target) = (placed.start + offset as usize, self.target(module, callee)?);
            self.point(Transfer::Call, caller, target);
            self.targets[callee].callers.push(caller);
        }
        self.optimised.commit()?;
        Ok(placed)
    }

    /// What optimised code can call for a function, whatever its tier.
    pub fn entry_point(&mut self, module: &Module, id: FuncId) -> io::Result<usize> {
        let target = self.target(module, id)?;
        self.optimised.commit()?;
        Ok(target)
    }

    fn target(&mut self, module: &Module, id: FuncId) -> io::Result<usize> {
        if let Some(address) = self.targets[id].address {
            return Ok(address);
        }
        let thunk = self.optimised.append(Assembler::thunk(self.addresses.control + Control::CALLEE, id.as_u32()))?;
        let bridge = self.stubs[&(StubKind::Bridge, module.functions[id].signature())];
        self.point(Transfer::Jump, thunk.end - size_of::<Patch>(), bridge);
        self.targets[id].address = Some(thunk.start);
        Ok(thunk.start)
    }

    /// Makes a call or a jump lead to `target`.
    fn point(&mut self, transfer: Transfer, site: usize, target: usize) {
        self.optimised.patch(site, &Assembler::patch(transfer, site, target));
    }
}

/// # Safety
/// The code at the address must have the convention and the parameters of a stub.
unsafe fn as_stub(address: usize) -> Stub {
    // SAFETY: passed on to the caller.
    unsafe { std::mem::transmute::<usize, Stub>(address) }
}
