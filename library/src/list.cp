% The methods that make lists and maps from the items of a list. A call of one runs as the loop written out would.

%%% A new list of what `change` gives for each item. %%%
public function `List.map`<T, U>(this: T[], change: \(T) => U): mut U[] {
	let changed = List.with_room.<U>(this.count);
	for item of this do {
		changed.append.(change.(item));
	};
	return changed;
}

%%% A new list of the items for which `keep` gives `true`. %%%
public function `List.filter`<T>(this: T[], keep: \(T) => bool): mut T[] {
	let kept = List.<T>();
	for item of this do {
		if keep.(item) then {
			kept.append.(item);
		};
	};
	return kept;
}

%%% A new list of the items of each list that `change` gives, one after another. %%%
public function `List.flat_map`<T, U>(this: T[], change: \(T) => U[]): mut U[] {
	let joined = List.<U>();
	for item of this do {
		for part of change.(item) do {
			joined.append.(part);
		};
	};
	return joined;
}

%%% A new map from each key to the items that have it. Keys and items are in the order that they were met. %%%
public function `List.group_by`<T, K>(this: T[], key: \(T) => K): mut {K -> mut T[]} {
	let groups = Map.<K, mut T[]>();
	for item of this do {
		let name: K = key.(item);
		let group = groups?.[name];
		if group != null then {
			group.append.(item);
		} else {
			let first = List.<T>();
			first.append.(item);
			groups.[name] = first;
		};
	};
	return groups;
}

%%% A new list of each index with its item. %%%
public function `List.enumerate`<T>(this: T[]): mut [int, T][] {
	let pairs = List.with_room.<[int, T]>(this.count);
	for index from 0 to this.count do {
		pairs.append.([index, this.[index]]);
	};
	return pairs;
}

%%% A new list of the items at each index of both lists, as long as the shorter. %%%
public function `List.zip`<T, U>(this: T[], other: U[]): mut [T, U][] {
	let count = min.(this.count, other.count);
	let pairs = List.with_room.<[T, U]>(count);
	for index from 0 to count do {
		pairs.append.([this.[index], other.[index]]);
	};
	return pairs;
}

%%% A list of what `make` gives for each index in `0 .. count`, in that order. %%%
public function `List.generate`<T>(count: int, make: \(int) => T): mut T[] {
	if count < 0 then {
		panic.("""`List.generate` takes a count of zero or more, not {{ count }}.""");
	};
	let items = List.with_room.<T>(count);
	for index from 0 to count do {
		items.append.(make.(index));
	};
	return items;
}
