//! Making and changing lists. The methods that look at items, or take a function, are in `list.cp`.

use counterpoint_runtime::native::{Context, List, ListMut, Made, Str};
use counterpoint_runtime::{Failure, Outcome, natives};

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
    fn join<'h>(cx: &mut Context<'h>, list: List<'h>, separator: Str<'h>) -> Outcome<Str<'h>> {
        cx.join(list, separator)
    }

    /// Adds the items of a list at the end. It may be this list.
    #[native("List.extend<T>(this: mut T[], items: T[]): void", Mutates)]
    fn extend<'h>(cx: &mut Context<'h>, list: ListMut<'h>, items: List<'h>) -> Outcome<()> {
        cx.extend(list, items)
    }

    /// Makes room for `count` more items, so that appending them moves nothing. The items stay as they are.
    #[native("List.reserve<T>(this: mut T[], count: int): void", Mutates)]
    fn reserve<'h>(cx: &mut Context<'h>, list: ListMut<'h>, count: i64) -> Outcome<()> {
        match usize::try_from(count) {
            Ok(count) => cx.reserve(list, count),
            Err(_) => Err(Failure::bad_argument(format!("`reserve` takes a count of zero or more, not {count}."))),
        }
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
);
