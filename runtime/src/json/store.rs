//! Stores a scalar that has been read as the member of a type that has it.

use super::plan::{Case, Cases};
use super::problem::Reading;
use crate::Runtime;
use crate::value::{Site, Value};

#[inline(always)]
pub fn store(runtime: &Runtime, case: Case, site: Site, bits: u64) {
    if let Some((place, mark)) = case.mark {
        site.store(&runtime.heap, place, mark);
    }
    if let Some(place) = case.place {
        site.store(&runtime.heap, place, bits);
    }
}

/// Gives whether the case has the value.
#[inline(always)]
pub fn store_scalar(runtime: &Runtime, case: Option<Case>, site: Site, value: Value, bits: u64) -> bool {
    let case = case.filter(|case| case.is_whole || runtime.scalar_member(value, case.ty).is_some());
    case.inspect(|&case| store(runtime, case, site, bits)).is_some()
}

/// Stores a string, or else the atom of that name. Gives whether the type has either.
#[inline(always)]
pub fn store_string(runtime: &mut Runtime, cases: &Cases, site: Site, string: &str) -> Reading<bool> {
    if let Some(case) = cases.text.filter(|case| case.is_whole) {
        let text = runtime.text(string)?;
        store(runtime, case, site, text.address());
        return Ok(true);
    }
    Ok(store_name(runtime, cases, site, string))
}

#[inline(never)]
fn store_name(runtime: &mut Runtime, cases: &Cases, site: Site, string: &str) -> bool {
    let any_atom = cases.atom.is_some_and(|case| case.is_whole);
    let names = &mut runtime.schema.names;
    let Some(name) = (if any_atom { Some(names.intern(string)) } else { names.get(string) }) else { return false };
    let text = cases.text.map(|_| runtime.statics.text(name, names));
    text.is_some_and(|text| store_scalar(runtime, cases.text, site, Value::Text(text), text.address()))
        || store_scalar(runtime, cases.atom, site, Value::Atom(name), name.index() as u64)
}
