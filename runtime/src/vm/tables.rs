//! The tables that generated code reads: the globals, and the entry points of functions. None moves as the module grows.

use std::cell::Cell;
use std::ops::Range;

use counterpoint_ir::ssa::{FuncId, Global};
use cranelift_entity::EntityRef;

use crate::platform::Reservation;

pub const MAX_GLOBALS: usize = 1 << 22;
pub const MAX_FUNCTIONS: usize = 1 << 21;

/// The words of each table, within the reservation.
const GLOBALS: Range<usize> = 0..MAX_GLOBALS;
const ENTRY_POINTS: Range<usize> = GLOBALS.end..GLOBALS.end + MAX_FUNCTIONS;
const BASELINE_ENTRY_POINTS: Range<usize> = ENTRY_POINTS.end..ENTRY_POINTS.end + MAX_FUNCTIONS;

/// Every word starts as zero.
pub struct Tables(Reservation);

impl Tables {
    pub fn new() -> Option<Self> {
        Reservation::new(BASELINE_ENTRY_POINTS.end * size_of::<u64>()).map(Self)
    }

    pub fn globals(&self) -> *mut u64 {
        self.word(GLOBALS, 0).as_ptr().cast()
    }

    pub fn global(&self, global: Global) -> &Cell<usize> {
        self.word(GLOBALS, global.index())
    }

    pub fn entry_point(&self, function: FuncId) -> &Cell<usize> {
        self.word(ENTRY_POINTS, function.index())
    }

    pub fn baseline_entry_point(&self, function: FuncId) -> &Cell<usize> {
        self.word(BASELINE_ENTRY_POINTS, function.index())
    }

    fn word(&self, table: Range<usize>, index: usize) -> &Cell<usize> {
        assert!(index < table.len());
        // SAFETY: the word is in the reservation, which only this thread touches.
        unsafe { &*(self.0.start() as *const Cell<usize>).add(table.start + index) }
    }
}
