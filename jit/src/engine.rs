//! A program together with all that runs it.

use std::cell::{Ref, RefCell};
use std::io;
use std::rc::Rc;

use counterpoint_ir::layout::Schema;
use counterpoint_ir::opt;
use counterpoint_ir::ssa::{FuncId, Global, Module};
use counterpoint_runtime::vm::{Interrupt, Raised, Recording, Tiering, Vm};
use counterpoint_runtime::{Outcome, Runtime};

use crate::dump::{self, Emit};
use crate::tiering::{Compilation, Jit};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tier {
    /// Interprets, and compiles what gets hot.
    #[default]
    Auto,
    Interpreter,
    /// Compiles each function just before its first call.
    Native,
}

#[derive(Clone, Default)]
pub struct Options {
    pub tier: Tier,
    /// The calls or loop turns that make code hot.
    pub threshold: Option<u32>,
    pub optimiser: opt::Options,
}

pub struct Engine<'io> {
    vm: Vm<'io>,
    jit: Rc<RefCell<Jit>>,
}

impl<'io> Engine<'io> {
    /// Cranelift is not started until something is to be compiled.
    pub fn new(runtime: Runtime<'io>, module: Module, options: Options) -> Outcome<Self> {
        let jit = Rc::new(RefCell::new(Jit::new(options.tier, options.threshold)));
        let tiering = (options.tier != Tier::Interpreter).then(|| jit.clone() as Rc<RefCell<dyn Tiering>>);
        Ok(Self { vm: Vm::new(runtime, module, options.optimiser, tiering)?, jit })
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
        (&mut self.vm.module, &mut self.vm.runtime.schema)
    }

    pub fn runtime(&mut self) -> &mut Runtime<'io> {
        &mut self.vm.runtime
    }

    pub fn interrupt(&self) -> Interrupt {
        self.vm.interrupt()
    }

    /// What has been compiled so far, in order.
    pub fn compilations(&self) -> Ref<'_, [Compilation]> {
        Ref::map(self.jit.borrow(), Jit::compilations)
    }

    /// Sets what is told of each compilation, before its code first runs.
    pub fn on_compile(&mut self, listener: impl FnMut(&Compilation) + 'static) {
        self.jit.borrow_mut().listener = Some(Box::new(listener));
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

    /// One stage of the translation of every function, as text.
    pub fn dump(&mut self, emit: Emit) -> Result<String, String> {
        dump::program(&mut self.vm, emit)
    }
}
