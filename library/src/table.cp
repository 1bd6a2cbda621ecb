% The methods that loop over a map, a set or a dict.

%%% A new list of the keys, in the order that their entries were added. %%%
public function `Map.keys`<K, V>(this: {K -> V}): mut K[] {
	let keys = List.with_room.<K>(this.count);
	for (key, _) of this do {
		keys.append.(key);
	};
	return keys;
}

%%% A new list of the values, in the order that their entries were added. %%%
public function `Map.values`<K, V>(this: {K -> V}): mut V[] {
	let values = List.with_room.<V>(this.count);
	for (_, value) of this do {
		values.append.(value);
	};
	return values;
}

%%% A new list of the keys, in the order that their entries were added. %%%
public function `Dict.keys`<T>(this: [:T]): mut sym[] {
	let keys = List.with_room.<sym>(this.count);
	for (key, _) of this do {
		keys.append.(key);
	};
	return keys;
}

%%% A new list of the values, in the order that their entries were added. %%%
public function `Dict.values`<T>(this: [:T]): mut T[] {
	let values = List.with_room.<T>(this.count);
	for (_, value) of this do {
		values.append.(value);
	};
	return values;
}

%%% A new list of each key with its value, in the order that they were added. %%%
public function `Map.entries`<K, V>(this: {K -> V}): mut [K, V][] {
	let entries = List.with_room.<[K, V]>(this.count);
	for entry of this do {
		entries.append.(entry);
	};
	return entries;
}

%%% A new list of each key with its value, in the order that they were added. %%%
public function `Dict.entries`<T>(this: [:T]): mut [sym, T][] {
	let entries = List.with_room.<[sym, T]>(this.count);
	for entry of this do {
		entries.append.(entry);
	};
	return entries;
}

%%% A new set of the elements of this one, and then those of the other. %%%
public function `Set.union`<T>(this: T{}, other: T{}): mut T{} {
	let either = Set.<T>();
	for element of this do {
		either.[element] = true;
	};
	for element of other do {
		either.[element] = true;
	};
	return either;
}

%%% A new set of the elements that the other has too, in the order of this one. %%%
public function `Set.intersection`<T>(this: T{}, other: T{}): mut T{} {
	let both = Set.<T>();
	for element of this do {
		if other.has.(element) then {
			both.[element] = true;
		};
	};
	return both;
}

%%% A new set of the elements that the other does not have, in the order of this one. %%%
public function `Set.difference`<T>(this: T{}, other: T{}): mut T{} {
	let rest = Set.<T>();
	for element of this do {
		unless other.has.(element) then {
			rest.[element] = true;
		};
	};
	return rest;
}
