//! Where a program's values live, with what is needed to make, inspect and print one of any type.

use std::sync::Arc;

use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::TypeId;
use counterpoint_ir::layout::Schema;
use counterpoint_ir::ssa::{Constant, FuncId, Module, Shape};
use rustc_hash::FxHashMap;

use super::Registry;
use super::descriptor::Descriptors;
use super::verify::VerifyBudget;
use crate::Outcome;
use crate::heap::{Heap, scrub_stack};
use crate::object::{List, Statics, TableLayout};
use crate::stream::Output;

/// A list this long is worth a little time to make sure that it can be collected.
const LONG_LIST: usize = 1 << 10;

pub struct Store<'io> {
    /// May be replaced, but only by one that has grown out of it: the runtime adds types and names.
    pub schema: Schema,
    pub heap: Heap,
    pub(crate) statics: Statics,
    /// A large value is written out as it is walked, so printing needs these at hand.
    pub(crate) stdout: Output<'io>,
    pub(crate) stderr: Output<'io>,
    pub(super) descriptors: Descriptors,
    pub(super) table_layouts: Registry<TableLayout>,
    pub(super) verify_budget: VerifyBudget,
    pub(super) constants: Vec<Arc<[Constant]>>,
    pub(super) adapters: FxHashMap<(TypeId, TypeId), FuncId>,
    /// Text under construction, kept for its capacity.
    pub(super) scratch: String,
    /// Where a built-in leaves a number whose address it gives.
    lent_number: u64,
}

impl<'io> Store<'io> {
    pub(crate) fn new(schema: Schema, heap: Heap, stdout: Output<'io>, stderr: Output<'io>) -> Self {
        Self {
            schema,
            heap,
            statics: Statics::new(),
            stdout,
            stderr,
            descriptors: Descriptors::default(),
            table_layouts: Registry::default(),
            verify_budget: VerifyBudget::default(),
            constants: Vec::new(),
            adapters: FxHashMap::default(),
            scratch: String::new(),
            lent_number: 0,
        }
    }

    /// Takes in what the runtime needs of a module. Call it again when the module has grown.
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
        let list = unsafe { List::at(list, shape) };
        list.refit(&mut self.heap)?;
        // Growing goes deeper than most built-ins, whose frames would long keep the list alive by the words left there.
        if list.count() >= LONG_LIST {
            scrub_stack();
        }
        Ok(())
    }

    /// Makes room in a list for items that are likely to be appended, if that is cheap.
    ///
    /// # Safety
    /// As for [`grow`](Self::grow).
    pub unsafe fn expect_items(&mut self, list: u64, shape: Shape, items: usize) {
        // SAFETY: as the caller promises.
        unsafe { List::at(list, shape) }.expect(&mut self.heap, items);
    }

    /// An address that holds the bits until the next call, or zero. A narrower load from it gives the low ones.
    #[inline]
    pub(crate) fn lend_number(&mut self, bits: Option<u64>) -> u64 {
        bits.map_or(0, |bits| {
            self.lent_number = bits;
            &raw const self.lent_number as u64
        })
    }
}
