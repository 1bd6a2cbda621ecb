//! Takes hot code through the optimiser and the backend, and keeps a record of it.

use std::ops::Range;
use std::rc::Rc;
use std::time::{Duration, Instant};

use counterpoint_frontend::source::Span;
use counterpoint_ir::opt::{self, Remark};
use counterpoint_ir::ssa::{FuncId, Function, LoopId, Origin, OriginData};
use counterpoint_runtime::vm::{Entry, NativeCode, Step, Vm};
use cranelift_entity::{EntityRef, PrimaryMap};

use super::Jit;
use super::loop_entry::HotLoop;
use super::snapshot::Snapshot;
use crate::Tier;
use crate::backend::{Backend, Error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Function(FuncId),
    Loop(LoopId),
}

#[derive(Clone)]
pub struct Compilation {
    pub unit: Unit,
    /// Of the function, or of the one that the loop is in.
    pub name: String,
    pub span: Span,
    /// When it began, counting from when the engine was made.
    pub at: Duration,
    pub cost: Duration,
    pub addresses: Range<usize>,
    pub remarks: Vec<Remark>,
    /// What the remarks refer to.
    pub origins: Rc<PrimaryMap<Origin, OriginData>>,
}

impl Jit {
    /// Gives nothing if the system has no memory for code, and interpreting is allowed.
    pub(super) fn with_backend<T>(
        &mut self,
        vm: &mut Vm,
        work: impl FnOnce(&mut Backend, &mut Vm) -> Result<T, Error>,
    ) -> Step<Option<T>> {
        if self.unavailable {
            return Ok(None);
        }
        let result = vm.compiling(|vm| {
            let backend = match &mut self.backend {
                Some(backend) => backend,
                empty => empty.insert(Backend::new()?),
            };
            vm.set_code_range(backend.addresses());
            work(backend, vm)
        });
        match result {
            Err(Error::Memory(_)) if self.tier == Tier::Auto => {
                self.unavailable = true;
                Ok(None)
            }
            result => Ok(Some(result?)),
        }
    }

    /// Gives the address of the code.
    pub(super) fn compile_function(&mut self, vm: &mut Vm, id: FuncId) -> Step<Option<usize>> {
        let prepare = |vm: &Vm| opt::prepare(&vm.module, &vm.module.functions[id], &vm.options);
        let code = self.compile(vm, Unit::Function(id), Instant::now(), prepare)?;
        // SAFETY: the table has an entry for every function of a loaded module.
        unsafe { *vm.entry_points().add(id.index()) = code.unwrap_or(0) };
        Ok(code)
    }

    /// Gives the number of the loop's entry.
    pub(super) fn compile_loop(
        &mut self,
        vm: &mut Vm,
        id: LoopId,
        hot: &HotLoop,
        frame: &mut [u64],
        specialise: bool,
    ) -> Step<Option<usize>> {
        let start = Instant::now();
        let (function, crossing) = vm.compiling(|_| hot.extract(frame, specialise));
        let signature = function.signature();
        let Some(stub) = self.with_backend(vm, |backend, _| backend.entry_stub(&signature))? else {
            return Ok(None);
        };
        let Some(code) = self.compile(vm, Unit::Loop(id), start, |_| function)? else { return Ok(None) };
        let values = signature.parameters.len().max(signature.results.len());
        Ok(Some(vm.add_loop_entry(vm.module.loops[id].function, Entry { code, stub }, crossing, values)))
    }

    fn compile(
        &mut self,
        vm: &mut Vm,
        unit: Unit,
        start: Instant,
        base: impl FnOnce(&Vm) -> Function,
    ) -> Step<Option<usize>> {
        let at = start - self.started;
        let compilation = self.with_backend(vm, |backend, vm| {
            let opt::Optimised { function, remarks } = opt::optimise(&vm.module, base(vm), &vm.options, &Snapshot(vm));
            let (id, span) = match unit {
                Unit::Function(id) => (Some(id), function.span),
                Unit::Loop(id) => (None, vm.module.loops[id].span),
            };
            let (addresses, sites) = backend.compile(vm, id, &function)?;
            let origins = Rc::new(function.origins);
            let continues_frame = id.is_none();
            vm.add_code(NativeCode { addresses: addresses.clone(), continues_frame, sites, origins: origins.clone() });
            Ok(Compilation { unit, name: function.name, span, at, cost: start.elapsed(), addresses, remarks, origins })
        })?;
        Ok(compilation.map(|compilation| {
            self.listener.iter_mut().for_each(|listener| listener(&compilation));
            self.compilations.push_mut(compilation).addresses.start
        }))
    }
}
