//! The machine that both tiers run on: globals, stacks, calls between tiers, limits and errors.
//!
//! It interprets by itself. Native code comes from a [`Tiering`], which is asked at each call and each turn of a loop.
//!
//! Errors do not unwind. They are values in Rust code until they reach [`Vm::guarded`], which records the trace and jumps
//! to a catch point. So no frame that is running program code, directly or not, may own anything.

mod calls;
mod code_map;
mod control;
mod error;
mod jump;
mod limits;
mod profile;
mod tiering;
mod trace;
mod walk;

use std::cell::RefCell;
use std::ptr;
use std::rc::Rc;
use std::sync::Arc;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::opt;
use counterpoint_ir::ssa::{FuncId, Global, Module, Op, Storage};
use cranelift_entity::{EntityRef, SecondaryMap};

pub(crate) use calls::Route;
use code_map::CodeMap;
pub use code_map::{NativeCode, Place, Site, SiteKind};
pub use control::{Control, Interrupt};
use error::Catcher;
pub(crate) use error::function_of;
pub use error::{Cause, Raised, Step, panic_message};
use limits::Stacks;
use profile::Profiler;
pub use profile::{Activity, Allocations, Recording, Sample};
pub use tiering::{Crossing, Entry, LoopExit, Stub, Tiering};
pub use trace::{Frame, Trace};

use crate::bytecode::{Instruction, Linker, Routine};
use crate::heap::Reservation;
use crate::object::slot;
use crate::{Failure, Outcome, Runtime, library};

/// The most functions, and the most globals, that a program may have.
const TABLE_CAPACITY: usize = 1 << 22;

pub struct Vm<'io> {
    pub runtime: Runtime<'io>,
    pub module: Module,
    pub options: opt::Options,
    pub(crate) control: Arc<Control>,
    /// The bytecode of each function that can be called without asking the tiering; otherwise null.
    pub(crate) direct: Vec<*const Instruction>,
    /// The globals, then each function's native entry point or zero. Neither moves as the module grows.
    tables: Reservation,
    routines: SecondaryMap<FuncId, Option<Rc<Routine>>>,
    tiering: Option<Rc<RefCell<dyn Tiering>>>,
    /// The function that native code is calling through a bridge.
    resolved: FuncId,
    loop_entries: Vec<(Entry, Crossing)>,
    code_map: CodeMap,
    stacks: Stacks,
    catcher: Catcher,
    profiler: Option<Profiler>,
}

impl<'io> Vm<'io> {
    pub fn new(
        mut runtime: Runtime<'io>,
        module: Module,
        options: opt::Options,
        tiering: Option<Rc<RefCell<dyn Tiering>>>,
    ) -> Outcome<Self> {
        let reserved = Reservation::new(2 * TABLE_CAPACITY * size_of::<u64>()).zip(Stacks::new());
        let (tables, stacks) = reserved.ok_or_else(Failure::cannot_start)?;
        let control = Arc::new(Control::default());
        control.frames[0].set(stacks.frames().start);
        control.frames[1].set(stacks.frames().end);

        let (shared, globals) = (control.clone(), tables.start() as *const u64);
        // SAFETY: the ranges lie in the two reservations, which the heap does not outlive.
        unsafe {
            runtime.heap.set_roots(Box::new(move |visit| {
                visit(globals..globals.wrapping_add(shared.global_count.get()));
                let top = shared.frame.get() + shared.extent.get() * size_of::<u64>();
                visit(shared.frames[0].get() as *const u64..top.min(shared.frames[1].get()) as *const u64);
            }));
        }
        control.frame.set(stacks.frames().start);
        Ok(Self {
            runtime,
            module,
            options,
            control,
            direct: Vec::new(),
            tables,
            routines: SecondaryMap::new(),
            tiering,
            resolved: FuncId::new(0),
            loop_entries: Vec::new(),
            code_map: CodeMap::default(),
            stacks,
            catcher: Catcher::default(),
            profiler: None,
        })
    }

    /// Takes account of whatever the module has gained.
    pub fn load(&mut self) -> Outcome<()> {
        if self.module.functions.len().max(self.module.globals.len()) > TABLE_CAPACITY {
            let message = format!("A program may have at most {TABLE_CAPACITY} functions, and as many globals.");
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
        self.load().map_err(|failure| Raised { cause: Cause::Failure(*failure), trace: Trace::default() })?;
        let base = jump::stack_pointer();
        self.reset_stacks(base, stack);
        // SAFETY: all program code runs below this frame, and the base is withdrawn before it returns.
        unsafe { self.runtime.heap.set_stack_base(base) };
        let outcome = self.catch_all(|vm| {
            vm.check_limits(vm.stacks.free)?;
            // SAFETY: the function takes no arguments.
            unsafe { vm.call(function, vm.stacks.free) }
        });
        // SAFETY: zero turns collection off.
        unsafe { self.runtime.heap.set_stack_base(0) };
        outcome
    }

    pub fn interrupt(&self) -> Interrupt {
        Interrupt(self.control.clone())
    }

    /// It stays at one address for the life of the machine.
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// The bytecode of a function, made on first use.
    pub fn routine(&mut self, id: FuncId) -> Rc<Routine> {
        if let Some(routine) = &self.routines[id] {
            return routine.clone();
        }
        let routine = self.compiling(|vm| {
            let base = opt::prepare(&vm.module, &vm.module.functions[id], &vm.options);
            Rc::new(Routine::new(id, base, vm))
        });
        self.make_room_for(routine.extent as usize);
        self.code_map.add_routine(routine.clone());
        self.routines[id] = Some(routine.clone());
        routine
    }

    pub fn global_value(&self, global: Global) -> u64 {
        // SAFETY: the address is in the reservation.
        unsafe { *self.global(global) }
    }

    /// What a load would give, unless the address is not the program's.
    pub fn read(&self, address: u64, storage: Storage) -> Option<u64> {
        let readable = self.runtime.is_readable(address, storage.size() as usize);
        // SAFETY: just checked.
        readable.then(|| unsafe { slot::load(storage, address as *mut u8) }.cast_unsigned())
    }

    /// The native entry points, by function; zero for one that has none.
    pub fn entry_points(&self) -> *mut usize {
        (self.tables.start() as *mut usize).wrapping_add(TABLE_CAPACITY)
    }

    /// # Safety
    /// The arguments must be what the built-in is documented to take.
    #[inline(always)]
    pub unsafe fn builtin(&mut self, builtin: Builtin, arguments: &[u64]) -> Step<u64> {
        match builtin {
            // SAFETY: the caller passes a closure.
            Builtin::Attempt => Ok(unsafe { self.attempt(arguments[0]) }),
            Builtin::CaughtCode => Ok(self.catcher.caught_code.into()),
            Builtin::CaughtMessage => Ok(self.runtime.new_text(&self.catcher.caught_message)?),
            // SAFETY: passed on to the caller.
            _ => Ok(unsafe { library::call(&mut self.runtime, builtin, arguments) }?),
        }
    }
}

impl Linker for Vm<'_> {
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
        assert!(global.index() < TABLE_CAPACITY);
        (self.tables.start() as *mut u64).wrapping_add(global.index())
    }

    fn counts_turns(&self) -> bool {
        self.tiering.is_some()
    }
}
