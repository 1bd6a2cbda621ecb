//! Lists. The methods that look at items, or take a function, are in `list.cp`.

use counterpoint_runtime::native::{Context, List, ListMut, Made, Str};
use counterpoint_runtime::{Outcome, natives};

use crate::slice_bounds;

// These move an item between registers and a list, which takes code for the item's layout.
primitives! {
    /// A list of `count` items. Every one is that one value: a collection is not copied.
    ListFilled("List.filled<T>(count: int, item: T): mut T[]", Computes);

    /// Adds an item at the end.
    ListAppend("List.append<T>(this: mut T[], item: T): void", Mutates);

    /// Removes the last item, and gives it. Error 3100 if there is none.
    ListPop("List.pop<T>(this: mut T[]): T", Mutates);

    /// Adds an item before the one at the index, or last if that is the count. Otherwise error 3100. Near either end,
    /// it takes constant time on average.
    ListInsert("List.insert<T>(this: mut T[], index: int, item: T): void", Mutates);

    /// Removes the item at the index, and gives it. Error 3100 outside the list. Near either end, it takes constant time
    /// on average.
    ListRemoveAt("List.remove_at<T>(this: mut T[], index: int): T", Mutates);

    /// An empty list with room for this many items.
    ListWithRoom("private List.with_room<T>(count: int): mut T[]", Computes);

    /// The item at a position. Nothing checks it, so it must be in `0 .. this.count`.
    ListGetUnchecked("private List.get_unchecked<T>(this: mut T[], position: int): T", Computes);

    /// Replaces the item at a position. Nothing checks it, so it must be in `0 .. this.count`.
    ListSetUnchecked("private List.set_unchecked<T>(this: mut T[], position: int, item: T): void", Mutates);

    /// Makes the items of another list this one's, without copying them. The other must not be used again.
    ListAdopt("private List.adopt<T>(this: mut T[], other: mut T[]): void", Mutates);

    /// One of two values, chosen without a branch.
    Select("private select<T>(condition: bool, if_true: T, if_false: T): T", Pure);
}

natives!(
    /// A copy of the items from `from` up to, but not including, `to` or the end. Both bounds are clamped.
    #[native("List.slice<T>(this: T[], from: int, to?: int): mut T[]", Computes)]
    fn slice<'h>(cx: &mut Context<'h>, list: List<'h>, from: i64, to: Option<i64>) -> Outcome<Made<'h>> {
        let positions = slice_bounds(cx.count(list), from, to);
        cx.copy_items(list, positions)
    }

    /// The text forms of the items, with the separator between them.
    #[native("List.join<T>(this: T[], separator: str): str", Computes)]
    fn join<'h>(cx: &mut Context<'h>, list: List<'h>, separator: &str) -> Outcome<Str<'h>> {
        cx.join(list, separator)
    }

    /// Removes every item.
    #[native("List.clear<T>(this: mut T[]): void", Mutates)]
    fn clear<'h>(cx: &mut Context<'h>, list: ListMut<'h>) {
        cx.clear(list);
    }

    /// Puts the items in the opposite order.
    #[native("List.reverse<T>(this: mut T[]): void", Mutates)]
    fn reverse<'h>(cx: &mut Context<'h>, list: ListMut<'h>) {
        cx.reverse(list);
    }

    /// Sorts numbers, with `nan` last, or strings by their bytes. It is stable.
    #[native("List.sort<T narrows Ordered>(this: mut T[]): void", Mutates)]
    fn sort<'h>(cx: &mut Context<'h>, list: ListMut<'h>) -> Outcome<()> {
        cx.sort(list)
    }
);
