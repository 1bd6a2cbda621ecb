//! What `search.cp` needs in order to go through long lists of numbers in vectors.

use counterpoint_ir::abi::relation;
use counterpoint_runtime::native::{Any, Context, List};
use counterpoint_runtime::{Outcome, natives};

primitives! {
    /// Whether the items are stored as integers. The type decides, so this costs nothing.
    ListHoldsInts("private List.holds_ints<T>(this: T[]): bool", Pure);

    /// As `holds_ints`, for floats.
    ListHoldsFloats("private List.holds_floats<T>(this: T[]): bool", Pure);

    /// How a test compares an item with a fixed number, if it is a lambda that does only that; otherwise 0. It costs nothing.
    ListRelation("private List.relation_in<T>(this: T[], test: \\(T) => bool): int", Pure);

    /// That number.
    ListComparand("private List.comparand_in<T>(this: T[], test: \\(T) => bool): anything", Pure);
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
        cx.position_of_number(list, item, relation::EQUAL)
    }

    /// The first item of such a list that has a relation to a number, or unless `wanted`, the first that has not.
    #[native(
        "private List.compare_in_vectors<T>(this: T[], number: anything, relation: int, wanted: bool): Count?",
        Computes
    )]
    fn compare_in_vectors<'h>(
        cx: &mut Context<'h>,
        list: List<'h>,
        number: Any<'h>,
        relation: i64,
        wanted: bool,
    ) -> Outcome<Option<usize>> {
        cx.position_of_number(list, number, if wanted { relation } else { relation ^ relation::NEGATED })
    }
);
