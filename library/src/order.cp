% Comparing, and the methods of lists that put items in order by a function.

%%% -1 if `a` comes before `b`, 1 if after, and otherwise 0. They are ordered values of one kind. %%%
public function compare<T narrows Ordered>(a: T, b: T): -1 ... 1 =>
	order_in_place.<T>(a, b, order_of_values.(a, b));

%%% Whether `a` comes before `b`. %%%
function precedes<T>(a: T, b: T): bool => precedes_in_place.<T>(a, b, order_of_values.(a, b) < 0);

%%% The first of the items with the least key, or `null` if there are none. `key` is called once for each. %%%
public function `List.min_by_key`<T, K narrows Ordered>(this: T[], key: \(T) => K): T? {
	if this.count == 0 then {
		return null;
	};
	let var best: T = this.[0];
	let var least: K = key.(best);
	let var index = 1;
	while index < this.count do {
		let item = this.[index];
		let own: K = key.(item);
		if precedes.<K>(own, least) then {
			best = item;
			least = own;
		};
		index += 1;
	};
	return best;
}

%%% The first of the items with the greatest key, or `null` if there are none. `key` is called once for each. %%%
public function `List.max_by_key`<T, K narrows Ordered>(this: T[], key: \(T) => K): T? {
	if this.count == 0 then {
		return null;
	};
	let var best: T = this.[0];
	let var greatest: K = key.(best);
	let var index = 1;
	while index < this.count do {
		let item = this.[index];
		let own: K = key.(item);
		if precedes.<K>(greatest, own) then {
			best = item;
			greatest = own;
		};
		index += 1;
	};
	return best;
}

%%% Sorts by the ordered value that `key`, called once for each item, gives. It is stable in either direction. %%%
public function `List.sort_by_key`<T, K narrows Ordered>(
	this: mut T[],
	key: \(T) => K,
	$descending: bool ?= false,
): void {
	% A private copy is sorted, so a `key` that fails leaves the list as it was, and one that changes it can do no harm.
	let items = this.slice.(0);
	items.sort_by_keys.<K>(items.map.<K>(key), descending);
	take_over.<T>(this, items);
}

%%% Sorts by `compare`, which is negative when its first argument comes first. It is stable. %%%
public function `List.sort_by`<T>(this: mut T[], compare: \(T, T) => int): void {
	% Looking into the comparator pays only on a long list.
	if this.count >= 200 && this.sort_by_keys_of.(compare) then {
		return;
	};
	% A bottom-up merge sort on two private copies. So a comparator that fails leaves the list as it was, and one that
	% changes the list, or contradicts itself, can do no harm.
	let count = this.count;
	let first = this.slice.(0);
	let second = this.slice.(0);
	let var source = first;
	let var done = 0;
	% Two runs are merged as soon as both are whole, while their items, and what those point to, are still in the cache.
	while done < count do {
		let block = done;
		done = min.(done + 256, count);
		source = first;
		let var target = second;
		let var width = 1;
		while width < count && (done == count || bit_and.(done, 2 * width - 1) == 0) do {
			let var start = bit_and.(block, -2 * width);
			while start < done do {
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
	};
	take_over.<T>(this, source);
}

%%% Takes the items of a private copy. A short list holds its own beside its header, so those must be let go of first. %%%
function take_over<T>(list: mut T[], copy: mut T[]): void {
	list.clear.();
	list.adopt.(copy);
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
