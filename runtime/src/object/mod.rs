//! Handles to the objects that the runtime makes: strings, lists, tables and closures.
//!
//! A handle is an address. Making one from a bare word is unsafe; using it is safe for as long as it stays where the
//! collector sees it, which a local does. Kept only in a `Vec`, it must be reachable some other way, or pinned.

mod bytes;
mod hash;
mod list;
mod offset;
pub(crate) mod slot;
mod statics;
mod table;
mod text;

pub(crate) use bytes::same_bytes;
use counterpoint_ir::abi;
use counterpoint_ir::ssa::FuncId;
use cranelift_entity::EntityRef;
pub(crate) use hash::{canonical_bits, mix};
pub(crate) use list::List;
pub(crate) use offset::SlotOffset;
pub(crate) use statics::Statics;
pub(crate) use table::{Found, Table, TableHost, TableLayout};
pub use text::{Case, Piece, TextWriter};
pub(crate) use text::{Text, decimal_length, packed_digits};

use crate::Outcome;
use crate::heap::Heap;

#[derive(Clone, Copy)]
pub(crate) struct Closure(u64);

impl Closure {
    /// # Safety
    /// The address must be that of a live closure.
    pub unsafe fn at(address: u64) -> Self {
        Self(address)
    }

    pub fn address(self) -> u64 {
        self.0
    }

    /// What `===` compares.
    pub fn identity(self) -> u64 {
        // SAFETY: every closure has this field.
        match unsafe { *((self.0 + u64::from(abi::closure::IDENTITY)) as *const u64) } {
            0 => self.0,
            identity => identity,
        }
    }

    /// The same function, called through an adapter.
    pub fn adapted(self, adapter: FuncId, heap: &mut Heap) -> Outcome<Self> {
        const { assert!(abi::closure::FUNCTION == 0 && abi::closure::IDENTITY == 8 && abi::closure::CAPTURES == 16) };
        let address = heap.allocate(24, true)?;
        // SAFETY: the object is new, and of this size.
        unsafe { *(address as *mut [u64; 3]) = [adapter.index() as u64, self.identity(), self.0] };
        Ok(Self(address))
    }
}
