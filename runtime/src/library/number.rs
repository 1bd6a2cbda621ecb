//! The number functions that are not single instructions.

use std::fmt::Write;

use crate::object::Text;
use crate::value::{Sink, write_float};
use crate::{Failure, Outcome, Runtime};

/// No float has more digits than this after its point.
const MAX_DIGITS: i64 = 1074;

/// Reads decimal notation that is within range, and the three words that floats are printed as.
pub fn parse_float(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite() || matches!(text, "inf" | "-inf" | "nan"))
}

impl Runtime<'_> {
    pub(super) fn fixed(&mut self, number: f64, digits: i64) -> Outcome<Text> {
        if !(0..=MAX_DIGITS).contains(&digits) {
            return Err(Failure::bad_argument(format!("`fixed` takes 0 ... {MAX_DIGITS} digits, not {digits}.")));
        }
        let mut printer = self.printer(Sink::Text);
        if number.is_finite() {
            _ = write!(printer.text, "{number:.*}", digits as usize);
        } else {
            write_float(&mut printer.text, number);
        }
        self.printed_text(printer)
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
