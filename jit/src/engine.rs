//! A program together with all that runs it.

use std::cell::{Ref, RefCell};
use std::io;
use std::num::NonZeroU32;
use std::rc::Rc;
use std::sync::Arc;

use counterpoint_ir::layout::Schema;
use counterpoint_ir::opt;
use counterpoint_ir::ssa::{FuncId, Global, Module};
use counterpoint_runtime::bytecode::Environment;
use counterpoint_runtime::vm::{Interrupt, Raised, Recording, Tiering, Vm};
use counterpoint_runtime::{Outcome, Runtime};

use crate::dump::{self, Emit};
use crate::tiering::{Compilation, Jit, Log, Policy, Settings};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tier {
    /// Interprets, and compiles what gets hot.
    #[default]
    Auto,
    Interpreter,
    /// Compiles each function just before its first call.
    Native,
    /// Runs only baseline code, to test it.
    Baseline,
}

#[derive(Clone, Default)]
pub struct Options {
    pub tier: Tier,
    /// The calls or iterations that make code hot. Compilation is then synchronous.
    pub threshold: Option<NonZeroU32>,
    /// If it has a seed for chaos, that also decides when code changes tier.
    pub optimiser: opt::Options,
    /// Makes every optimisation panic, to test what then happens.
    pub must_fail: bool,
}

pub struct Engine<'io> {
    vm: Vm<'io>,
    jit: Rc<RefCell<Jit>>,
}

impl<'io> Engine<'io> {
    /// No thread is started, nor Cranelift, until something is hot.
    pub fn new(runtime: Runtime<'io>, module: Module, options: Options) -> Outcome<Self> {
        let policy = match (options.tier, options.optimiser.chaos, options.threshold) {
            (Tier::Baseline, ..) => Policy::BaselineOnly,
            (_, Some(seed), _) => Policy::chaos(seed),
            (_, None, Some(threshold)) => Policy::Threshold(threshold),
            (_, None, None) => Policy::adaptive(),
        };
        // Any other choice is made for a test, which should be repeatable and hide no fault.
        let is_default = options.tier == Tier::Auto && matches!(policy, Policy::Adaptive { .. });
        let (compiles_first, must_fail) = (options.tier == Tier::Native, options.must_fail);
        let jit = Jit::new(Settings { policy, in_background: is_default, compiles_first, must_fail });
        let jit = Rc::new(RefCell::new(jit));
        let tiering = (options.tier != Tier::Interpreter).then(|| jit.clone() as Rc<RefCell<dyn Tiering>>);
        let mut vm = Vm::new(runtime, module, options.optimiser, tiering)?;
        vm.compiler_faults_are_fatal = !is_default && options.tier != Tier::Interpreter;
        Ok(Self { vm, jit })
    }

    /// Runs a function that has no parameters. Output is not flushed, and the engine can be used again after an error.
    ///
    /// `stack` is how many bytes of the machine stack are left below the caller.
    pub fn run(&mut self, function: FuncId, stack: usize) -> Result<(), Raised> {
        self.vm.run(function, stack)
    }

    pub fn program(&self) -> (&Module, &Schema) {
        (&self.vm.module, &self.vm.runtime.schema)
    }

    /// For adding to the program between runs. What is already there must not change.
    pub fn program_mut(&mut self) -> (&mut Module, &mut Schema) {
        (Arc::make_mut(&mut self.vm.module), &mut self.vm.runtime.schema)
    }

    #[inline]
    pub fn runtime(&mut self) -> &mut Runtime<'io> {
        &mut self.vm.runtime
    }

    /// For calls to and from a host.
    #[inline]
    pub fn vm(&mut self) -> &mut Vm<'io> {
        &mut self.vm
    }

    pub fn interrupt(&self) -> Interrupt {
        self.vm.interrupt()
    }

    /// What has been compiled so far, and at what cost.
    pub fn log(&self) -> Ref<'_, Log> {
        Ref::map(self.jit.borrow(), |jit| &jit.log)
    }

    /// The first fault in a compiler that the program went on without.
    #[inline]
    pub fn compiler_fault(&self) -> Option<&str> {
        self.vm.compiler_fault.as_deref()
    }

    /// Sets what is told of each compilation, before its code first runs.
    pub fn on_compile(&mut self, listener: impl FnMut(&Compilation) + 'static) {
        self.jit.borrow_mut().log.listener = Some(Box::new(listener));
    }

    /// See [`Vm::start_profile`].
    pub fn start_profile(&mut self, count_allocations: bool) -> io::Result<()> {
        self.vm.start_profile(count_allocations)
    }

    pub fn finish_profile(&mut self) -> Option<Recording> {
        self.vm.finish_profile()
    }

    pub fn global_value(&self, global: Global) -> u64 {
        self.vm.global_value(global)
    }

    /// Lets the collector have what a global holds.
    ///
    /// # Safety
    /// No code that loads the global may run again.
    pub unsafe fn clear_global(&mut self, global: Global) {
        // SAFETY: the address is that of a word of the machine's, and the caller vouches that nothing will read it.
        unsafe { *self.vm.global(global) = 0 };
    }

    /// One stage of the translation of every function, as text.
    pub fn dump(&mut self, emit: Emit) -> Result<String, String> {
        dump::program(&mut self.vm, emit)
    }
}
