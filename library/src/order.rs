//! Comparing and sorting. Whatever takes a function is in `order.cp`.

use counterpoint_runtime::native::{Any, Context, List, ListMut};
use counterpoint_runtime::{Outcome, natives};

primitives! {
    /// As `compare`. `otherwise` is evaluated, and given, only if the type is too large to compare in place.
    Order("private order_in_place<T>(a: T, b: T, otherwise: -1 ... 1): -1 ... 1", Pure);

    /// As `order_in_place`, for whether `a` comes first.
    Precedes("private precedes_in_place<T>(a: T, b: T, otherwise: bool): bool", Pure);

    /// The item at a position. Nothing checks it, so it must be in `0 .. this.count`.
    ListGetUnchecked("private List.get_unchecked<T>(this: mut T[], position: int): T", Computes);

    /// Replaces the item at a position. Nothing checks it, so it must be in `0 .. this.count`.
    ListSetUnchecked("private List.set_unchecked<T>(this: mut T[], position: int, item: T): void", Mutates);

    /// Makes the items of another list this one's, without copying them. The other must not be used again.
    ListAdopt("private List.adopt<T>(this: mut T[], other: mut T[]): void", Mutates);

    /// Sorts the list if `compare` can be shown only to compare keys, and gives whether it did.
    ListSortByKeys("private List.sort_by_keys_of<T>(this: mut T[], compare: \\(T, T) => int): bool", Mutates);

    /// One of two values, chosen without a branch.
    Select("private select<T>(condition: bool, if_true: T, if_false: T): T", Pure);
}

natives!(
    /// Puts ordered items in their order. It is stable.
    #[native("List.sort<T narrows Ordered>(this: mut T[]): void", Mutates)]
    fn sort<'h>(cx: &mut Context<'h>, list: ListMut<'h>) -> Outcome<()> {
        cx.sort(list)
    }

    /// Puts the items in the order of their keys, of which there must be as many. It is stable.
    #[native("private List.sort_by_keys<T, K>(this: mut T[], keys: mut K[], descending: bool): void", Mutates)]
    fn sort_by_keys<'h>(cx: &mut Context<'h>, list: ListMut<'h>, keys: ListMut<'h>, descending: bool) -> Outcome<()> {
        cx.sort_by_keys(list, keys, descending)
    }

    /// Starts to bring what some items point to into the cache. Both bounds are clamped.
    #[native("private List.prefetch<T>(this: T[], from: int, to: int): void", Computes)]
    fn prefetch<'h>(cx: &mut Context<'h>, list: List<'h>, from: i64, to: i64) {
        cx.prefetch(list, from.max(0) as usize..to.max(0) as usize);
    }

    /// As `compare`, for any type.
    #[native("private order_of_values(a: anything, b: anything): -1 ... 1", Computes)]
    fn order_of_values<'h>(cx: &mut Context<'h>, a: Any<'h>, b: Any<'h>) -> i64 {
        cx.order(a, b) as i64
    }
);
