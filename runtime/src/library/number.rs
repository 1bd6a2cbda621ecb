//! The number functions that are not single instructions.

use crate::Runtime;

impl Runtime<'_> {
    /// An address that holds the bits until the next call, or zero. A narrower load from it gives the low ones.
    #[inline]
    pub(crate) fn lend_number(&mut self, bits: Option<u64>) -> u64 {
        bits.map_or(0, |bits| {
            self.lent_number = bits;
            &raw const self.lent_number as u64
        })
    }
}
