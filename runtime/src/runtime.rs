//! All the state that a running program has apart from its code and variables.

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::time::Instant;

use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::TypeId;
use counterpoint_ir::layout::Schema;
use counterpoint_ir::ssa::{Constant, FuncId, Module, Shape};
use rustc_hash::FxHashMap;

use crate::Outcome;
use crate::heap::{Heap, HeapOptions};
use crate::json::JsonPlans;
use crate::object::{List, Statics, TablePlans};
use crate::stream::{Input, Output};
use crate::value::{Descriptors, VerifyBudget};

/// The world as a program sees it.
pub struct Host<'io> {
    pub stdin: Box<dyn Read + 'io>,
    pub stdout: Box<dyn Write + 'io>,
    pub stderr: Box<dyn Write + 'io>,
    /// Flushes standard output at each newline, as a terminal needs.
    pub flush_lines: bool,
    pub arguments: Vec<String>,
}

/// No input, no arguments, and output that goes nowhere.
impl Default for Host<'_> {
    fn default() -> Self {
        Self {
            stdin: Box::new(io::empty()),
            stdout: Box::new(io::sink()),
            stderr: Box::new(io::sink()),
            flush_lines: false,
            arguments: Vec::new(),
        }
    }
}

pub struct Runtime<'io> {
    /// May be replaced, but only by one that has grown out of it: the library adds types and names.
    pub schema: Schema,
    pub heap: Heap,
    pub(crate) statics: Statics,
    pub(crate) descriptors: Descriptors,
    pub(crate) table_plans: TablePlans,
    pub(crate) json_plans: JsonPlans,
    pub(crate) verify_budget: VerifyBudget,
    pub(crate) constants: Vec<Arc<[Constant]>>,
    pub(crate) adapters: FxHashMap<(TypeId, TypeId), FuncId>,
    pub(crate) stdin: Input<'io>,
    pub(crate) stdout: Output<'io>,
    pub(crate) stderr: Output<'io>,
    pub(crate) arguments: Vec<String>,
    pub(crate) random: fastrand::Rng,
    pub(crate) started: Instant,
    /// Where a built-in leaves a number whose address it gives.
    pub(crate) lent_number: u64,
    /// Text under construction, kept for its capacity.
    pub(crate) scratch: String,
}

impl<'io> Runtime<'io> {
    pub fn new(schema: Schema, host: Host<'io>, options: HeapOptions) -> Outcome<Self> {
        Ok(Self {
            schema,
            heap: Heap::new(options)?,
            statics: Statics::new(),
            descriptors: Descriptors::default(),
            table_plans: TablePlans::default(),
            json_plans: JsonPlans::default(),
            verify_budget: VerifyBudget::default(),
            constants: Vec::new(),
            adapters: FxHashMap::default(),
            stdin: Input::new(host.stdin),
            stdout: Output::new(host.stdout, "standard output", host.flush_lines),
            stderr: Output::new(host.stderr, "standard error", true),
            arguments: host.arguments,
            random: fastrand::Rng::new(),
            started: Instant::now(),
            lent_number: 0,
            scratch: String::new(),
        })
    }

    /// Takes in what the library needs of a module. Call it again when the module has grown.
    pub fn load(&mut self, module: &Module) {
        self.constants.extend(module.constants.values().skip(self.constants.len()).cloned());
        self.adapters.extend(&module.adapters);
    }

    /// A string that lasts as long as the runtime.
    #[inline]
    pub fn static_text(&mut self, name: Name) -> u64 {
        self.statics.text(name, &self.schema.names).address()
    }

    /// The one closure of a function that captures nothing.
    pub fn static_closure(&mut self, function: FuncId) -> u64 {
        self.statics.closure(function)
    }

    pub fn new_text(&mut self, text: &str) -> Outcome<u64> {
        Ok(self.text(text)?.address())
    }

    /// Makes room in a full list for at least one more item, and gives back the excess room of any other.
    ///
    /// # Safety
    /// `list` must be a live list, not a view, with items of this shape.
    pub unsafe fn grow(&mut self, list: u64, shape: Shape) -> Outcome<()> {
        // SAFETY: as the caller promises.
        unsafe { List::at(list, shape) }.refit(&mut self.heap)
    }

    /// Whether these bytes are in the heap or in a static object, so that reading them cannot fault.
    pub fn is_readable(&self, address: u64, size: usize) -> bool {
        let mut extents = std::iter::once(self.heap.extent()).chain(self.statics.extents_near(address));
        extents.any(|extent| extent.contains(&address) && size as u64 <= extent.end - address)
    }

    /// Has buffered output written even if a signal ends the process. It must be going to the process's standard output.
    pub fn flush_on_signals(&mut self) {
        self.stdout.flush_on_signals();
    }

    /// Writes out what standard output has buffered.
    pub fn flush(&mut self) -> Outcome<()> {
        self.stdout.flush()
    }
}
