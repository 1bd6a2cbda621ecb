//! The machine that all tiers run on: globals, stacks, calls between tiers, limits and errors.
//!
//! It interprets by itself. Generated code comes from a [`Tiering`], which hears from it when a counter rings.
//!
//! In Rust code an error is a value. Generated code never tests for one: [`Vm::guarded`] jumps over its frames, which own
//! nothing, to the Rust frame that entered it, and there the error becomes a value again.

mod baseline;
mod calls;
mod code_map;
mod compiler_fault;
mod control;
mod error;
mod exports;
mod host;
mod imports;
mod interpreter;
mod limits;
mod memory;
mod profile;
pub mod service;
mod tables;
mod tiering;
mod trace;
mod walk;
mod window;

use std::cell::RefCell;
use std::ptr;
use std::rc::Rc;
use std::sync::Arc;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::opt;
use counterpoint_ir::ssa::{FuncId, Function, Global, Module, Op};
use cranelift_entity::{PrimaryMap, SecondaryMap};

pub use crate::platform::cpu::Stub;
pub use baseline::{BASELINE_MARK, BaselineCode, baseline_alarm, baseline_step};
use code_map::CodeMap;
pub use code_map::{ActiveCall, CodeSite, NativeCode, Runner, SiteKind};
pub use compiler_fault::{catch_compiler_fault, is_in_compiler};
pub use control::{Control, Interrupt};
use error::Catcher;
pub use error::{Cause, Raised, Step, panic_message};
pub use exports::ExportId;
use host::HostState;
pub use imports::{HostBody, HostCall, HostSignature, Returned};
use limits::Stacks;
use profile::Profiler;
pub use profile::{Activity, Allocations, Recording, Sample};
use tables::{MAX_FUNCTIONS, MAX_GLOBALS, Tables};
pub use tiering::{Addresses, Entry, OsrExit, OsrId, OsrMapping, Tiering};
pub use trace::{Trace, TraceEntry};
pub use window::MemoryWindow;
use window::WindowOwner;

use crate::builtins::Program;
use crate::bytecode::{Environment, Instruction, Routine};
use crate::platform::cpu;
use crate::{Failure, Outcome, Runtime, builtins};

pub struct Vm<'io> {
    /// This comes first so that it is dropped before the heap.
    window: WindowOwner,
    pub runtime: Runtime<'io>,
    /// Shared with the compiler's thread.
    pub module: Arc<Module>,
    pub options: opt::Options,
    /// Whether a fault in a compiler ends the run. Otherwise the run goes on without that code.
    pub compiler_faults_are_fatal: bool,
    /// The first fault in a compiler that a run survived.
    pub compiler_fault: Option<String>,
    control: Arc<Control>,
    tables: Tables,
    /// The bytecode of each function that has been called and has no other code; otherwise null.
    direct: Vec<*const Instruction>,
    routines: SecondaryMap<FuncId, Option<Rc<Routine>>>,
    baseline: SecondaryMap<FuncId, Option<BaselineCode>>,
    optimised: SecondaryMap<FuncId, Option<Entry>>,
    osr_loops: PrimaryMap<OsrId, (Entry, OsrMapping)>,
    calls_from_native: SecondaryMap<FuncId, u64>,
    tiering: Option<Rc<RefCell<dyn Tiering>>>,
    code_map: CodeMap,
    stacks: Stacks,
    catcher: Catcher,
    host: HostState,
    profiler: Option<Profiler>,
}

impl<'io> Vm<'io> {
    pub fn new(
        mut runtime: Runtime<'io>,
        module: Module,
        options: opt::Options,
        tiering: Option<Rc<RefCell<dyn Tiering>>>,
    ) -> Outcome<Self> {
        let (tables, stacks) = Tables::new().zip(Stacks::new()).ok_or_else(Failure::cannot_start)?;
        let control = Arc::new(Control::default());
        control.frames[0].set(stacks.frames().start);
        control.frames[1].set(stacks.frames().end);

        let (shared, globals) = (control.clone(), tables.globals().cast_const());
        // SAFETY: the ranges lie in the two reservations, which the heap does not outlive.
        unsafe {
            runtime.heap.set_roots(Box::new(move |visit| {
                visit(globals..globals.wrapping_add(shared.global_count.get()));
                let top = shared.frame.get() + shared.extent.get() * size_of::<u64>();
                visit(shared.frames[0].get() as *const u64..top.min(shared.frames[1].get()) as *const u64);
            }));
        }
        control.frame.set(stacks.frames().start);
        let shared = control.clone();
        runtime.poll = Rc::new(move || shared.peek_request());
        Ok(Self {
            window: WindowOwner::default(),
            runtime,
            module: Arc::new(module),
            options,
            compiler_faults_are_fatal: false,
            compiler_fault: None,
            control,
            tables,
            direct: Vec::new(),
            routines: SecondaryMap::new(),
            baseline: SecondaryMap::new(),
            optimised: SecondaryMap::new(),
            osr_loops: PrimaryMap::new(),
            calls_from_native: SecondaryMap::new(),
            tiering,
            code_map: CodeMap::default(),
            stacks,
            catcher: Catcher::default(),
            host: HostState::default(),
            profiler: None,
        })
    }

    /// Takes account of whatever the module has gained.
    pub fn load(&mut self) -> Outcome<()> {
        if self.module.functions.len() > MAX_FUNCTIONS || self.module.globals.len() > MAX_GLOBALS {
            let message = format!("A program may have at most {MAX_FUNCTIONS} functions and {MAX_GLOBALS} globals.");
            return Err(Failure::new(Code::HeapLimit, message));
        }
        self.runtime.load(&self.module);
        self.direct.resize(self.module.functions.len(), ptr::null());
        self.control.global_count.set(self.module.globals.len());
        Ok(())
    }

    /// Runs a function that has no parameters, using at most `stack` bytes of the machine stack.
    #[inline(never)]
    pub fn run(&mut self, function: FuncId, stack: usize) -> Result<(), Raised> {
        assert!(
            self.module.functions[function].parameters().is_empty(),
            "only a function without parameters can be run"
        );
        self.load()?;
        let base = cpu::stack_pointer();
        self.reset_stacks(base, stack);
        // SAFETY: all program code runs below this frame, and the base is withdrawn before it returns.
        unsafe { self.runtime.heap.set_stack(base.saturating_sub(stack)..base) };
        let outcome = self.catch_all(|vm| {
            vm.check_limits(vm.stacks.free)?;
            // SAFETY: the function takes no arguments.
            unsafe { vm.call(function, vm.stacks.free) }
        });
        // SAFETY: an empty stack turns collection off.
        unsafe { self.runtime.heap.set_stack(0..0) };
        outcome
    }

    pub fn interrupt(&self) -> Interrupt {
        Interrupt(self.control.clone())
    }

    /// The bytecode of a function, made on first use.
    pub fn routine(&mut self, id: FuncId) -> Rc<Routine> {
        if let Some(routine) = &self.routines[id] {
            return routine.clone();
        }
        let routine = self.compiling(|vm| {
            let prepared = vm.prepare(id);
            Rc::new(Routine::new(id, prepared, vm))
        });
        self.make_room_for(routine.extent as usize);
        self.code_map.add_routine(routine.clone());
        self.routines[id] = Some(routine.clone());
        routine
    }

    /// Optimises a function lightly, or not at all if that fails.
    fn prepare(&mut self, id: FuncId) -> Function {
        let prepare = |options: &opt::Options| opt::prepare(&self.module, &self.module.functions[id], options);
        if self.compiler_faults_are_fatal {
            return prepare(&self.options);
        }
        catch_compiler_fault(|| prepare(&self.options)).unwrap_or_else(|message| {
            self.compiler_fault.get_or_insert(message);
            prepare(&opt::Options::none())
        })
    }

    pub fn global_value(&self, global: Global) -> u64 {
        self.tables.global(global).get() as u64
    }

    /// # Safety
    /// The arguments must be what the built-in is documented to take.
    #[inline(always)]
    pub unsafe fn builtin(&mut self, builtin: Builtin, arguments: &[u64]) -> Step<u64> {
        match builtin {
            // SAFETY: the caller passes a closure.
            Builtin::Attempt => unsafe { self.attempt(arguments[0], self.stacks.free) },
            // SAFETY: passed on to the caller.
            Builtin::Host => unsafe { self.call_import(arguments) },
            Builtin::CaughtCode => Ok(self.catcher.caught_code.into()),
            Builtin::CaughtMessage => Ok(self.runtime.new_text(&self.catcher.caught_message)?),
            Builtin::ListSortByKeys => {
                let (tables, arguments) = (&self.tables, [arguments[0], arguments[1], arguments[2]]);
                let program = Program { module: &self.module, global: &|global| tables.global(global).get() as u64 };
                // SAFETY: passed on to the caller.
                Ok(unsafe { self.runtime.sort_by_comparator(program, arguments) }?.into())
            }
            // SAFETY: passed on to the caller.
            _ => Ok(unsafe { builtins::call(&mut self.runtime, builtin, arguments) }?),
        }
    }
}

impl Environment for Vm<'_> {
    fn constant(&mut self, op: &Op) -> Option<u64> {
        match *op {
            Op::Word(word) => Some(word.cast_unsigned()),
            Op::Float(bits) => Some(bits),
            Op::Text(name) => Some(self.runtime.static_text(name)),
            Op::Closure(function) => Some(self.runtime.static_closure(function)),
            _ => None,
        }
    }

    fn global(&self, global: Global) -> *mut u64 {
        self.tables.global(global).as_ptr().cast()
    }

    fn counts_blocks(&self) -> bool {
        self.tiering.is_some()
    }
}
