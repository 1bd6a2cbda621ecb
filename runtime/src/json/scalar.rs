//! Stores a scalar that has been read as the member of a type that has it.

use counterpoint_frontend::types::{Type, Units};

use super::decoder::{Case, Cases};
use super::problem::Parsed;
use crate::value::{Store, Value, ValueLocation};

#[inline(always)]
pub fn store_case(store: &Store, case: Case, location: ValueLocation, bits: u64) {
    if let Some((offset, mark)) = case.mark {
        location.store(&store.heap, offset, mark);
    }
    if let Some(offset) = case.offset {
        location.store(&store.heap, offset, bits);
    }
}

/// Gives whether the case has the value.
#[inline(always)]
pub fn store_scalar(store: &Store, case: Option<Case>, location: ValueLocation, value: Value, bits: u64) -> bool {
    let case = case.filter(|case| case.has_every_value || store.scalar_member(value, case.ty).is_some());
    case.inspect(|&case| store_case(store, case, location, bits)).is_some()
}

/// Stores a string, or else the atom of that name. Gives whether the type has either.
#[inline(always)]
pub fn store_string(store: &mut Store, cases: &Cases, location: ValueLocation, string: &str) -> Parsed<bool> {
    if let Some(case) = cases.text.filter(|case| case.has_every_value) {
        let text = store.text(string)?;
        store_case(store, case, location, text.address());
        return Ok(true);
    }
    store_name(store, cases, location, string)
}

#[inline(never)]
fn store_name(store: &mut Store, cases: &Cases, location: ValueLocation, string: &str) -> Parsed<bool> {
    let any_atom = cases.atom.is_some_and(|case| case.has_every_value);
    let name = if any_atom { Some(store.atom(string)?) } else { store.schema.names.get(string) };
    let Some(name) = name else { return Ok(false) };
    if let Some(case) = cases.text
        && matches!(store.schema.types.get(case.ty), Type::Str(Units::Only(names)) if names.binary_search(&name).is_ok())
    {
        let text = store.static_text(name);
        store_case(store, case, location, text);
        return Ok(true);
    }
    Ok(store_scalar(store, cases.atom, location, Value::Atom(name), name.index() as u64))
}

/// The exact value of a JSON number, if that is whole and fits 64 bits. A float would have rounded it.
pub fn whole_value(number: &[u8]) -> Option<i64> {
    let number = str::from_utf8(number).ok()?;
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = whole.bytes().chain(fraction.bytes()).filter(u8::is_ascii_digit);
    let Some(zeros) = digits.clone().rev().position(|digit| digit != b'0') else { return Some(0) };
    let scale = exponent.parse::<i64>().ok()?.checked_add(zeros as i64 - fraction.len() as i64)?;
    let significant = digits.clone().take(digits.count() - zeros);
    let mut significant = significant.map(|digit| u64::from(digit - b'0'));
    let magnitude = significant.try_fold(0u64, |value, digit| value.checked_mul(10)?.checked_add(digit))?;
    let magnitude = i128::from(magnitude.checked_mul(10u64.checked_pow(scale.try_into().ok()?)?)?);
    (if whole.starts_with('-') { -magnitude } else { magnitude }).try_into().ok()
}
