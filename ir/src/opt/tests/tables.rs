//! The code that is written holds secrets of the process, so these tests look at its shape.

use counterpoint_frontend::types::TypeId;

use super::after;
use crate::layout::Schema;
use crate::opt::{estimate_frequencies, tables};
use crate::table::TableLayout;

/// How many instructions of each kind a lookup becomes: multiplications, and calls.
fn spelt_out(key: impl FnOnce(&mut Schema) -> TypeId, image: &str) -> (usize, usize) {
    let mut schema = Schema::default();
    let key = key(&mut schema);
    let layout = TableLayout::of(&mut schema, key, TypeId::INT).to_word();
    let before = format!(
        "function f -> word {{
        b0(table, a, b):
            value = builtin table_find table, {layout}, {image}
            return value
        }}"
    );
    let text = after(&before, |function, context| {
        estimate_frequencies(function, &crate::opt::Profile::default(), None);
        tables::run(function, context);
    });
    (text.matches(" mul ").count(), text.matches("builtin").count())
}

#[test]
fn numbers_and_tuples_of_them_are_found_without_a_call() {
    assert_eq!(spelt_out(|_| TypeId::INT, "a"), (1, 0));
    assert_eq!(spelt_out(|schema| schema.types.tuple([TypeId::BOOL; 5]), "a"), (1, 0));
    assert_eq!(spelt_out(|schema| schema.types.tuple([TypeId::INT, TypeId::FLOAT]), "a, b"), (3, 0));
}

#[test]
fn a_string_needs_a_call_only_to_be_hashed() {
    assert_eq!(spelt_out(|_| TypeId::STR, "a").1, 1);
}

#[test]
fn a_key_that_goes_by_its_type_is_left_to_the_runtime() {
    assert_eq!(spelt_out(|_| TypeId::OBJECT, "a, b"), (0, 1));
}
