//! The order of values: numbers with `nan` last, strings by their bytes, `false` before `true`, and tuples item by item.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::Runtime;
use crate::value::{Entries, Value};

const SIGN: u64 = 1 << 63;

/// A word that orders as the integer does.
#[inline]
pub fn int_key(number: i64) -> u64 {
    number.cast_unsigned() ^ SIGN
}

/// A word that orders as the float does. The two zeros are equal, and so are all NaNs.
#[inline]
pub fn float_key(number: f64) -> u64 {
    let bits = (number + 0.0).to_bits();
    if number.is_nan() { u64::MAX } else { bits ^ ((bits.cast_signed() >> 63).cast_unsigned() | SIGN) }
}

/// Two words that order integers and floats together: the nearest float, and then what rounding to it loses.
#[inline]
pub fn number_keys(number: Value) -> [u64; 2] {
    match number {
        Value::Int(number) => [float_key(number as f64), int_key((i128::from(number) - number as f64 as i128) as i64)],
        Value::Float(number) => [float_key(number), int_key(0)],
        _ => [0; 2],
    }
}

/// Orders values of different kinds. An absent item comes first, as the end of a shorter tuple does.
fn rank(value: Value) -> u8 {
    match value {
        Value::Void => 0,
        Value::Bool(_) => 1,
        Value::Int(_) | Value::Float(_) => 2,
        Value::Text(_) => 3,
        Value::Aggregate(_) => 4,
        _ => 5,
    }
}

impl Runtime<'_> {
    /// A total order, whatever the values are: those that have no order of their own are equal. It does not collect.
    pub(crate) fn order(&mut self, mut a: Value, mut b: Value) -> Ordering {
        let mut open: SmallVec<[(Entries, Entries); 4]> = SmallVec::new();
        loop {
            let order = match (a, b) {
                (Value::Bool(a), Value::Bool(b)) => a.cmp(&b),
                (Value::Int(a), Value::Int(b)) => a.cmp(&b),
                (Value::Int(_) | Value::Float(_), Value::Int(_) | Value::Float(_)) => {
                    number_keys(a).cmp(&number_keys(b))
                }
                (Value::Text(a), Value::Text(b)) => a.as_str().cmp(b.as_str()),
                (Value::Aggregate(a), Value::Aggregate(b)) => {
                    open.push((a.into(), b.into()));
                    Ordering::Equal
                }
                _ => rank(a).cmp(&rank(b)),
            };
            if order.is_ne() {
                return order;
            }
            (a, b) = loop {
                let Some((left, right)) = open.last_mut() else { return Ordering::Equal };
                match (self.next_entry(left), self.next_entry(right)) {
                    (Some((_, a)), Some((_, b))) => break (a, b),
                    (None, None) => _ = open.pop(),
                    (left, right) => return left.is_some().cmp(&right.is_some()),
                }
            };
        }
    }
}
