% The methods that loop over a map or a dict.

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
