//! What `search.cp` needs in order to go through long lists of numbers in vectors.

use counterpoint_runtime::native::{Any, Context, List};
use counterpoint_runtime::{Outcome, natives};

primitives! {
    /// Whether the items are stored as integers. The type decides, so this costs nothing.
    ListHoldsInts("private List.holds_ints<T>(this: T[]): bool", Pure);

    /// As `holds_ints`, for floats.
    ListHoldsFloats("private List.holds_floats<T>(this: T[]): bool", Pure);
}

natives!(
    /// As `sum`, for a list that holds integers.
    #[native("private List.sum_in_vectors<T>(this: T[]): int", Computes)]
    fn sum_in_vectors<'h>(cx: &mut Context<'h>, list: List<'h>) -> Outcome<i64> {
        cx.sum(list)
    }

    /// As `index_of`, for a list that holds integers or floats.
    #[native("private List.search_in_vectors<T>(this: T[], item: T): Count?", Computes)]
    fn search_in_vectors<'h>(cx: &mut Context<'h>, list: List<'h>, item: Any<'h>) -> Outcome<Option<usize>> {
        cx.position_of_number(list, item)
    }
);
