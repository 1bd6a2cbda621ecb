//! The tables that generated code reads: the globals, and the entry points of functions. None moves as the module grows.

use std::cell::Cell;

use counterpoint_ir::ssa::{FuncId, Global};
use cranelift_entity::EntityRef;

use crate::heap::Reservation;

/// The most functions, and the most globals, that a program may have.
pub const CAPACITY: usize = 1 << 22;

#[derive(Clone, Copy)]
enum Table {
    Globals,
    EntryPoints,
    BaselineEntryPoints,
}

/// Every word starts as zero.
pub struct Tables(Reservation);

impl Tables {
    pub fn new() -> Option<Self> {
        Reservation::new(3 * CAPACITY * size_of::<u64>()).map(Self)
    }

    pub fn globals(&self) -> *mut u64 {
        self.word(Table::Globals, 0).as_ptr().cast()
    }

    pub fn global(&self, global: Global) -> &Cell<usize> {
        self.word(Table::Globals, global.index())
    }

    pub fn entry_point(&self, function: FuncId) -> &Cell<usize> {
        self.word(Table::EntryPoints, function.index())
    }

    pub fn baseline_entry_point(&self, function: FuncId) -> &Cell<usize> {
        self.word(Table::BaselineEntryPoints, function.index())
    }

    fn word(&self, table: Table, index: usize) -> &Cell<usize> {
        assert!(index < CAPACITY);
        // SAFETY: the word is in the reservation, which only this thread touches.
        unsafe { &*(self.0.start() as *const Cell<usize>).add(table as usize * CAPACITY + index) }
    }
}
