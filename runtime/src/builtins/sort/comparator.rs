//! `sort_by` without calling the comparator, where that is proved to do no more than compare keys one after another.
//!
//! The proof is by cases, each a [symbolic run](super::symbolic). With the keys so far assumed equal, the comparator awaits
//! one more. It must then put the items one way round if that key is less, and the other way if it is greater, whatever
//! else is true of them. It has no effects and cannot fail, so no program can tell that it was not called.

use std::cmp::Ordering;

use counterpoint_frontend::types::TypeId;
use cranelift_entity::EntityRef;

use super::keys::{Column, Contents};
use super::symbolic::{Kind, Machine, Program, Requirement, Symbol};
use crate::object::List;
use crate::{Outcome, Runtime};

const MAX_KEYS: usize = 12;

impl Runtime<'_> {
    /// Gives whether the list has been sorted, just as merging by the comparator would have left it.
    ///
    /// # Safety
    /// The list must be a live one with items of that type, and the closure one of the program's that takes two of them.
    pub(crate) unsafe fn sort_by_comparator(
        &mut self,
        program: Program,
        [list, item, closure]: [u64; 3],
    ) -> Outcome<bool> {
        let item = self.element_descriptor(TypeId::new(item as usize));
        // SAFETY: as the caller promises.
        let (list, mut machine) =
            unsafe { (List::at(list, item.shape), Machine::new(program, closure, &item.offsets)) };
        let Some(columns) = columns(&mut machine) else { return Ok(false) };
        for &(path, requirement) in &machine.requirements {
            // SAFETY: the comparator follows this path from any item that meets the earlier requirements.
            let word = |position| unsafe { machine.paths[path].follow(list.item(position)) };
            if !(0..list.count()).all(|position| word(position).is_some_and(|word| meets(word, requirement))) {
                return Ok(false);
            }
        }
        // SAFETY: the comparator follows each path from any item that meets the requirements.
        unsafe { self.sort_by_columns((list, item), (list, item), &columns) }.map(|()| true)
    }
}

fn columns(machine: &mut Machine) -> Option<Vec<Column>> {
    let mut columns = Vec::new();
    while columns.len() < MAX_KEYS {
        let outcome = machine.run();
        let Symbol::Awaits(key @ (path, kind)) = outcome else {
            // A comparator that never gives zero can put each of two equal items after the other.
            columns.extend(exchanges(outcome)?.then_some(Column { contents: Contents::Position, descending: true }));
            return Some(columns);
        };
        let [if_less, if_greater] = [Ordering::Less, Ordering::Greater].map(|order| {
            machine.assumptions.push((key, order));
            let outcome = machine.run();
            machine.assumptions.pop();
            exchanges(outcome)
        });
        let (descending, path) = (if_less?, machine.paths[path].clone());
        (if_greater? != descending).then_some(())?;
        let contents = match kind {
            Kind::Int => Contents::Int(path),
            Kind::Float => Contents::Float(path),
            Kind::Text => Contents::Text(path),
        };
        columns.push(Column { contents, descending });
        machine.assumptions.push((key, Ordering::Equal));
    }
    None
}

/// Whether a result puts the second item first.
fn exchanges(result: Symbol) -> Option<bool> {
    match result {
        Symbol::Known(word) => Some(word > 0),
        Symbol::Signed(order) => Some(order.is_gt()),
        Symbol::Part(..) | Symbol::Awaits(_) | Symbol::Unknown => None,
    }
}

#[inline]
fn meets(word: u64, requirement: Requirement) -> bool {
    match requirement {
        Requirement::Exists => true,
        Requirement::NotNan => !f64::from_bits(word).is_nan(),
        Requirement::Subtractable => word.cast_signed().unsigned_abs() < 1 << 62,
    }
}

#[cfg(test)]
mod tests {
    use counterpoint_ir::interval::Interval;
    use counterpoint_ir::layout::Slot;
    use counterpoint_ir::ssa::Storage;
    use counterpoint_ir::text::parse;

    use super::*;

    /// Whether each key of a comparator of pairs descends. Whether sorting by them is right is for the scripts to test.
    fn directions(body: &str) -> Option<Vec<bool>> {
        let module = parse(&format!("function f -> word {{\nb0(closure, ax, ay, bx, by):\n{body}\n}}")).unwrap();
        let slots = [0, 8].map(|offset| (&Slot { storage: Storage::I64, range: Interval::FULL, offset }).into());
        let (program, closure) = (Program { module: &module, global: &|_| 0 }, [0u64; 2]);
        // SAFETY: the closure is one of the module's only function, which takes two such items.
        let mut machine = unsafe { Machine::new(program, closure.as_ptr() as u64, &slots) };
        Some(columns(&mut machine)?.iter().map(|column| column.descending).collect())
    }

    #[test]
    fn keys_are_found_in_order_with_their_directions() {
        let body = "differ = ne ax, bx
                branch differ, b1, b2
            b1:
                first = sub bx, ax
                return first
            b2:
                second = sub ay, by
                return second";
        assert_eq!(directions(body), Some(vec![true, false]));
    }

    #[test]
    fn what_does_more_than_compare_like_with_like_has_no_keys() {
        assert_eq!(directions("order = sub ax, by\nreturn order"), None);
        assert_eq!(directions("order = ne ax, bx\nreturn order"), None);
        assert_eq!(directions("builtin print 4, ax\norder = sub ax, bx\nreturn order"), None);
    }
}
