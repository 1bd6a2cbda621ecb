//! Maps, sets and dicts, which are all tables. The methods that loop over one are in `table.cp`.

// These are primitives so that the optimiser knows which keys a table has, and can share one lookup between them and
// an access.
primitives! {
    /// Whether the map has the key.
    TableHas("Map.has<K, V>(this: {K -> V}, key: K): bool", Computes);

    /// Whether the set has the element.
    TableHas("Set.has<T>(this: T{}, key: T): bool", Computes);

    /// Whether the dict has the key.
    TableHas("Dict.has<T>(this: [:T], key: sym): bool", Computes);

    /// Removes every entry.
    TableClear("Map.clear<K, V>(this: mut {K -> V}): void", Mutates);

    /// Removes every element.
    TableClear("Set.clear<T>(this: mut T{}): void", Mutates);

    /// Removes every entry.
    TableClear("Dict.clear<T>(this: mut [:T]): void", Mutates);
}
