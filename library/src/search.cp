% The methods that look through a list for one answer. A call of one runs as the loop written out would.

%%% Combines `initial` with the first item, that result with the second, and so on to the last. %%%
public function `List.fold`<T, U>(this: T[], initial: U, combine: \(U, T) => U): U {
	let var total: U = initial;
	for item of this do {
		total = combine.(total, item);
	};
	return total;
}

%%% The items added up from first to last: an `int` for integers, which wraps, and a `float` for floats. %%%
public function `List.sum`<T narrows int | float>(this: T[]): int | float {
	if this.holds_ints.() && this.count >= 64 then {
		return this.sum_in_vectors.();
	};
	if this.holds_ints.() then {
		let var whole = 0;
		for item of this do {
			whole += int item;
		};
		return whole;
	};
	if this.holds_floats.() then {
		let var real = 0.0;
		for item of this do {
			real += float item;
		};
		return real;
	};
	let var total: int | float = 0;
	for item of this do {
		total += item;
	};
	return total;
}

%%% Whether `test` gives `true` for some item. It stops at the first. %%%
public function `List.any`<T>(this: T[], test: \(T) => bool): bool {
	if this.relation_in.(test) != 0 && this.count > 32 then {
		return first_compared.<T>(this, test, true) != null;
	};
	for item of this do {
		if test.(item) then {
			return true;
		};
	};
	return false;
}

%%% Whether `test` gives `true` for every item, as it does of an empty list. It stops at the first `false`. %%%
public function `List.all`<T>(this: T[], test: \(T) => bool): bool {
	if this.relation_in.(test) != 0 && this.count > 32 then {
		return first_compared.<T>(this, test, false) == null;
	};
	for item of this do {
		unless test.(item) then {
			return false;
		};
	};
	return true;
}

%%% The first item for which `test` gives `true`, or `null`. %%%
public function `List.find`<T>(this: T[], test: \(T) => bool): T? {
	if this.relation_in.(test) != 0 && this.count > 32 then {
		let found = first_compared.<T>(this, test, true);
		return if found == null then null else this.[found];
	};
	for item of this do {
		if test.(item) then {
			return item;
		};
	};
	return null;
}

%%% The index of the first item for which `test` gives `true`, or `null`. %%%
public function `List.find_index`<T>(this: T[], test: \(T) => bool): int? {
	if this.relation_in.(test) != 0 && this.count > 32 then {
		return first_compared.<T>(this, test, true);
	};
	let var index = 0;
	for item of this do {
		if test.(item) then {
			return index;
		};
		index += 1;
	};
	return null;
}

%%% The index of the first of many numbers for which a test that is a plain comparison gives what is `wanted`. %%%
function first_compared<T>(items: T[], test: \(T) => bool, wanted: bool): Count? {
	% A match near the start is found sooner than a search in vectors could begin.
	for index from 0 to 24 do {
		if test.(items.[index]) == wanted then {
			return index;
		};
	};
	return items.compare_in_vectors.(items.comparand_in.(test), items.relation_in.(test), wanted);
}

%%% Whether some item is `==` to this one. %%%
public function `List.contains`<T>(this: T[], item: T): bool => this.index_of.(item) != null;

%%% The index of the first item that is `==` to this one, or `null`. %%%
public function `List.index_of`<T>(this: T[], item: T): Count? {
	% A match near the start is found sooner than a search in vectors could begin.
	let near =
		if this.holds_ints.() || this.holds_floats.() then min.(this.count, 24) else this.count;
	for index from 0 to near do {
		if this.[index] == item then {
			return index;
		};
	};
	if (this.holds_ints.() || this.holds_floats.()) && near < this.count then {
		return this.search_in_vectors.(item);
	};
	return null;
}
