% The methods of lists that look at items or take a function. A call of one runs as the loop written out would.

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

%%% Combines `initial` with the first item, that result with the second, and so on to the last. %%%
public function `List.fold`<T, U>(this: T[], initial: U, combine: \(U, T) => U): U {
	let var total: U = initial;
	for item of this do {
		total = combine.(total, item);
	};
	return total;
}

%%% Whether some item is `==` to this one. %%%
public function `List.contains`<T>(this: T[], item: T): bool {
	for other of this do {
		if other == item then {
			return true;
		};
	};
	return false;
}

%%% The index of the first item that is `==` to this one, or `null`. %%%
public function `List.index_of`<T>(this: T[], item: T): Count? {
	for index from 0 to this.count do {
		if this.[index] == item then {
			return index;
		};
	};
	return null;
}

%%% Sorts by `compare`, which is negative when its first argument comes first. It is stable. %%%
public function `List.sort_by`<T>(this: mut T[], compare: \(T, T) => int): void {
	% A bottom-up merge sort on two private copies. So a comparator that fails leaves the list as it was, and one that
	% changes the list, or contradicts itself, can do no harm.
	let count = this.count;
	let var source = this.slice.(0);
	let var target = this.slice.(0);
	let var width = 1;
	while width < count do {
		let var start = 0;
		while start < count do {
			let middle = min.(start + width, count);
			let end = min.(middle + width, count);
			merge.<T>(source, target, start, middle, end, compare);
			start = end;
		};
		let merged = target;
		target = source;
		source = merged;
		width += width;
	};
	this.adopt.(source);
}

%%% Merges the sorted runs `start .. middle` and `middle .. end` of `source` into the same places of `target`. %%%
function merge<T>(
	source: mut T[],
	target: mut T[],
	start: int,
	middle: int,
	end: int,
	compare: \(T, T) => int,
): void {
	let var left = start;
	let var right = middle;
	let var next = start;
	% With its test at the foot, the loop is sure to read both lists, so their buffers are found once, before it.
	if middle < end then {
		do {
			let a = source.get_unchecked.(left);
			let b = source.get_unchecked.(right);
			% Which run is ahead cannot be predicted, so nothing branches on it.
			let takes_right = compare.(a, b) > 0;
			target.set_unchecked.(next, select.<T>(takes_right, b, a));
			let step = select.<int>(takes_right, 1, 0);
			left += bit_xor.(step, 1);
			right += step;
			next += 1;
		} while left < middle && right < end;
	};
	% One run is used up, and what is left of the other fills the rest.
	let shift = select.<int>(left < middle, left, right) - next;
	for position from next to end do {
		target.set_unchecked.(position, source.get_unchecked.(position + shift));
	};
}
