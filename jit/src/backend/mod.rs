//! Cranelift itself: its settings, and the code that it has made.
//!
//! Compiled functions call one another by the `tail` convention, unless they take thousands of words. All keep a frame
//! pointer, so that stacks can be walked.

mod memory;
pub mod services;
mod stubs;

use std::ops::Range;
use std::{fmt, io};

use counterpoint_frontend::diagnostic::Code;
use counterpoint_ir::ssa::{FuncId, Function, Signature};
use counterpoint_runtime::Failure;
use counterpoint_runtime::vm::{Cause, Site, Vm};
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, print_errors};
use cranelift_entity::SecondaryMap;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId as Symbol, Module, ModuleError, ModuleReloc};
use memory::CodeMemory;
use rustc_hash::FxHashMap;

use crate::translate;

/// Past this many instructions, register allocation would take longer than better code could save.
const HUGE_FUNCTION: usize = 30_000;

pub enum Error {
    Memory(io::Error),
    Cranelift(String),
}

pub struct Backend {
    module: JITModule,
    addresses: Range<usize>,
    context: Context,
    builder: FunctionBuilderContext,
    /// The functions that can be called directly.
    symbols: SecondaryMap<FuncId, Option<Symbol>>,
    entry_stubs: FxHashMap<Signature, usize>,
    bridges: FxHashMap<Signature, usize>,
}

/// Where code lies, and the offset at which each of its sites starts.
pub type Placed = (Range<usize>, Vec<(u32, Site)>);

impl Backend {
    pub fn new() -> Result<Self, Error> {
        let memory = CodeMemory::reserve().map_err(Error::Memory)?;
        let addresses = memory.addresses();
        let mut builder =
            JITBuilder::with_isa(isa("speed", "backtracking")?, cranelift_module::default_libcall_names());
        builder.memory_provider(Box::new(memory));
        Ok(Self {
            module: JITModule::new(builder),
            addresses,
            context: Context::new(),
            builder: FunctionBuilderContext::new(),
            symbols: SecondaryMap::new(),
            entry_stubs: FxHashMap::default(),
            bridges: FxHashMap::default(),
        })
    }

    pub fn addresses(&self) -> Range<usize> {
        self.addresses.clone()
    }

    /// Compiles optimised IR: the whole of a function, if `id` is given.
    pub fn compile(&mut self, vm: &mut Vm, id: Option<FuncId>, function: &Function) -> Result<Placed, Error> {
        let (symbol, sites) = self.translate(vm, id, function)?;
        let addresses = self.define(symbol)?;
        if let Some(id) = id {
            self.symbols[id] = Some(symbol);
        }
        let locations = self.context.compiled_code().into_iter().flat_map(|code| code.buffer.get_srclocs_sorted());
        let (mut located, mut unclaimed) = (Vec::new(), None);
        for location in locations {
            // An instruction that Cranelift makes or copies has no location, but comes just before the one that needs it.
            let start = *unclaimed.get_or_insert(location.start);
            if let Some(&site) = sites.get(location.loc.bits() as usize) {
                located.push((start, site));
                unclaimed = None;
            }
        }
        Ok((addresses, located))
    }

    /// A function as Cranelift's IR, or else as machine instructions.
    pub fn listing(&mut self, vm: &mut Vm, id: FuncId, function: &Function, machine: bool) -> Result<String, Error> {
        self.translate(vm, Some(id), function)?;
        if !machine {
            return Ok(self.context.func.display().to_string());
        }
        self.context.set_disasm(true);
        self.generate()?;
        Ok(self.context.compiled_code().and_then(|code| code.vcode.clone()).unwrap_or_default())
    }

    fn translate(
        &mut self,
        vm: &mut Vm,
        id: Option<FuncId>,
        function: &Function,
    ) -> Result<(Symbol, Vec<Site>), Error> {
        let symbol = self.begin(translate::signature(&function.signature()))?;
        let mut builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder);
        let symbol_of = |callee| if Some(callee) == id { Some(symbol) } else { self.symbols[callee] };
        let sites = translate::function(&mut builder, vm, function, &symbol_of, id.is_some());
        builder.finalize(self.module.target_config());
        Ok((symbol, sites))
    }

    fn begin(&mut self, signature: cranelift_codegen::ir::Signature) -> Result<Symbol, Error> {
        self.context.clear();
        // A translation that panicked leaves this half full.
        self.builder = FunctionBuilderContext::new();
        let symbol = self.module.declare_anonymous_function(&signature)?;
        self.context.func.signature = signature;
        Ok(symbol)
    }

    fn generate(&mut self) -> Result<(), Error> {
        let huge = self.context.func.dfg.num_insts() > HUGE_FUNCTION;
        let hasty = huge.then(|| isa("none", "single_pass")).transpose()?;
        let isa = hasty.as_deref().unwrap_or(self.module.isa());
        match self.context.compile(isa, &mut ControlPlane::default()) {
            Ok(_) => Ok(()),
            Err(error) => Err(Error::Cranelift(print_errors::pretty_error(error.func, error.inner))),
        }
    }

    /// Turns the function in the context into code that can run.
    fn define(&mut self, symbol: Symbol) -> Result<Range<usize>, Error> {
        self.generate()?;
        let code = self.context.compiled_code().expect("it was just compiled");
        let relocations = code.buffer.relocs().iter();
        let relocations: Vec<_> =
            relocations.map(|at| ModuleReloc::from_mach_reloc(at, &self.context.func, symbol)).collect();
        self.module.define_function_bytes(symbol, code.buffer.alignment.into(), code.code_buffer(), &relocations)?;
        self.module.finalize_definitions()?;
        let start = self.module.get_finalized_function(symbol) as usize;
        Ok(start..start + code.code_buffer().len())
    }
}

fn isa(optimisation: &str, register_allocator: &str) -> Result<OwnedTargetIsa, Error> {
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", optimisation),
        ("regalloc_algorithm", register_allocator),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        // Our own optimiser knows far more about what can overlap.
        ("enable_alias_analysis", "false"),
        ("enable_multi_ret_implicit_sret", "true"),
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
    ] {
        flags.set(name, value).map_err(|error| Error::Cranelift(error.to_string()))?;
    }
    let host = cranelift_native::builder().map_err(|error| Error::Cranelift(error.to_owned()))?;
    host.finish(settings::Flags::new(flags)).map_err(|error| Error::Cranelift(error.to_string()))
}

impl From<ModuleError> for Error {
    fn from(error: ModuleError) -> Self {
        match error {
            ModuleError::Allocation { err } => Self::Memory(err),
            other => Self::Cranelift(other.to_string()),
        }
    }
}

impl From<Error> for Box<Cause> {
    fn from(error: Error) -> Self {
        match error {
            Error::Memory(_) => Failure::new(Code::HeapLimit, error.to_string()).into(),
            Error::Cranelift(_) => Self::new(Cause::Internal(error.to_string())),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Memory(error) => write!(f, "The system gave no memory for compiled code: {error}."),
            Self::Cranelift(message) => write!(f, "Cranelift failed: {message}"),
        }
    }
}
